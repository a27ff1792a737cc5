"""scripts/slurm.sh under a real SLURM on three test hosts, with a requeue. Run it as root.

It needs Debian's slurmctld, slurmd, slurm-client and munge, but none of their services or settings.
"""

import os
import secrets
from pathlib import Path

from network import Host, check, hosts_named, wait_until

from cnp_islands import Result, verify

SCRIPT = Path(__file__).resolve().parents[1] / "slurm.sh"
SEARCH_SECONDS = 20
SETTINGS = """
ClusterName=trial
SlurmctldHost=n1
SlurmUser=root
AuthInfo=socket={folder}/munge.socket,cred_expire=10
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=n[1-3] CPUs=1
PartitionName=all Nodes=ALL Default=YES
"""


def start_slurm(hosts: list[Host]) -> None:
    first, folder = hosts[0], Path.cwd()
    Path("slurm.conf").write_text(SETTINGS.format(folder=folder))
    os.environ["SLURM_CONF"] = str(folder / "slurm.conf")
    Path("munge.key").touch(0o600)
    Path("munge.key").write_bytes(secrets.token_bytes(128))
    files = [f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "seed")]
    first.start("munged.log", "munged", "--foreground", "--force", f"--socket={folder}/munge.socket", *files)
    wait_until(Path("munge.socket").exists, "munged is up", seconds=20)
    first.start("slurmctld.log", "slurmctld", "-D")
    for host in hosts:
        host.start(f"slurmd-{host.name}.log", "slurmd", "-D")
    wait_until(lambda: first.run("sinfo", "-h", "-o", "%D %T") == "3 idle", "SLURM has three nodes", 60)


def main() -> None:
    with hosts_named("n1", "n2", "n3") as hosts:
        start_slurm(hosts)
        run = hosts[0].run
        where = ["--parsable", "--nodes=3", "--cpus-per-task=1", "--output=job.json", "--error=job.log"]
        what = ["run", "graph.txt", "--budget=150", f"--time={SEARCH_SECONDS}"]
        job = run("sbatch", *where, SCRIPT, *what, "--output", "answer.json", "--report=page.html", "--json")

        def is_in(state: str) -> bool:
            return f"JobState={state}" in run("scontrol", "show", "job", job)

        wait_until(Path("run/best.json").exists, "the job has an answer")
        run("scontrol", "requeue", job)
        wait_until(lambda: is_in("PENDING"), "it is requeued")
        saved = Result.load("run/best.json")
        check(saved.stopped_by == "SIGTERM", "it saved on SIGTERM")
        run("scontrol", "update", f"JobId={job}", "StartTime=now")
        wait_until(lambda: is_in("COMPLETED") or is_in("FAILED"), "it has run again")
        check(is_in("COMPLETED"), "with exit code 0")

        result = Result.load("answer.json")
        check(result.stopped_by == "time" and "resuming after" in Path("job.log").read_text(), "it resumed")
        check(Path("job.json").read_text().endswith(result.to_json() + "\n"), "--json agrees with --output")
        check(Path("page.html").exists(), "--report is written")
        check({island.host for island in result.islands} == {"n1", "n2", "n3"}, "each node had an island")
        check(result.objective <= saved.objective, f"{result.objective} is no worse than {saved.objective}")
        check(verify("graph.txt", result), "the answer is verified")
        wait_until(lambda: all("ray" not in host.run("ps", "-eo", "comm") for host in hosts), "Ray has ended")


if __name__ == "__main__":
    main()
