"""What scripts/slurm.sh asks for, with stand-ins for the commands. scripts/hosts/ runs it under SLURM."""

import os
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "scripts" / "slurm.sh"
STAND_INS = {
    "scontrol": 'if [ "$2" = node ]; then echo "NodeAddr=first Port=1"; else printf "first\\nsecond\\n"; fi',
    "srun": 'shift 4; exec "$@"',
    "getent": 'echo "127.0.0.5 STREAM $2"',
    "cnp-islands": 'printf "%s|" "$@" >> calls; echo >> calls; [ "$1" != node ] || echo 127.0.0.5:40000',
}
OPTIONS = ["--budget", "5", "--output", "my answer.json", "--time=9", "--report=r.html", "--json"]


@pytest.mark.parametrize(
    ("requeued", "solver"),
    [
        (False, ["solve", "big.txt", *OPTIONS, "--run-dir", "."]),
        (True, ["resume", ".", "--output", "my answer.json", "--report=r.html", "--json"]),
    ],
)
def test_the_answer_goes_to_the_same_places_after_a_requeue(tmp_path, requeued, solver):
    for name, text in STAND_INS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / name).chmod(0o755)
    if requeued:
        (tmp_path / "run.json").touch()
    job = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "SLURM_JOB_NODELIST": "", "SLURM_CPUS_PER_TASK": "2"}
    subprocess.run(["bash", SCRIPT, ".", "big.txt", *OPTIONS], cwd=tmp_path, env=job, check=True)
    assert [line.split("|")[:-1] for line in (tmp_path / "calls").read_text().splitlines()] == [
        ["node", "--cpus=2", "--head", "--ip=127.0.0.5", "--port=0"],
        ["node", "--cpus=2", "--address=127.0.0.5:40000"],
        [*solver, "--address", "127.0.0.5:40000"],
    ]
