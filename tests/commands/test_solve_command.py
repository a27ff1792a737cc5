import io
import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from cnp_islands import InputError, Result
from cnp_islands.options.settings_file import read_config

QUICK = "--backend inline --islands 1 --epochs 1 --seed 1"
PRESETS = Path(__file__).parents[2] / "configs"


def test_help_loads_nothing_heavy():
    code = "import sys; from cnp_islands.cli import main; main([]); print(*sys.modules, file=sys.stderr)"
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert {"solve", "campaign", "curve", "report", "info"} <= set(ran.stdout.split())
    assert not {"numpy", "numba", "ray", "igraph", "pydantic"} & set(ran.stderr.split())


@pytest.mark.parametrize(
    ("limit", "variant", "objective"),
    [
        ("--budget 1", "cnp1a", 6),
        ("--max-pairs 6", "cnp1b", 1),
        ("--variant cnp2a --budget 15%", "cnp2a", 3),
        ("--max-size 1", "cnp2b", 3),
        ("--variant cnp3a --budget 2", "cnp3a", 3),
        ("--min-components 4", "cnp3b", 3),
    ],
)
def test_json_is_alone_on_stdout_and_verifies(command, limit, variant, objective):
    ran = command(f"solve path.txt {limit} {QUICK} --json --output answer.json")
    assert (ran.code, ran.json["variant"], ran.json["objective"]) == (0, variant, objective)
    assert json.loads(Path("answer.json").read_text()) == ran.json
    assert command("verify path.txt answer.json").code == 0


def test_summary_names_the_nodes_and_all_three_measures(command):
    ran = command(f"solve path.txt --budget 1 {QUICK} --quiet")
    lines = [" ".join(line.split()) for line in ran.out.splitlines()]
    assert lines[:2] == ["Delete 1 of 7 nodes, at cost 1:", "n3"]
    assert {"connected pairs 21 6 -71.4%", "largest component 7 3 -57.1%", "components 1 2 +1"} <= set(lines)
    assert ran.err == ""


def test_labels_stay_text(command):
    hub = "[red]:smile:\x1b[2J"
    Path("odd.csv").write_text("source,target\n" + "".join(f"{hub},{leaf}\n" for leaf in "abc"))
    ran = command(f"solve odd.csv --budget 1 {QUICK}")
    assert "[red]:smile:\\x1b[2J" in ran.out
    assert "\x1b" not in ran.out + ran.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("path.txt", "give a limit"),
        ("path.txt --budget -1", "negative"),
        ("path.txt --budget 1 --max-size 2", "--max-size"),
        ("path.txt --budget 1 --time soon", "--time"),
        ("path.txt --budget 1 --time nan", "--time"),
        ("path.txt --budgte 1", "--budgte"),
        ("absent.txt --budget 1", "absent.txt"),
        ("path.txt --budget 1 --output absent/answer.json", "absent/answer.json"),
        ("path.txt --budget 1 --output ./path.txt", "would overwrite"),
        ("path.txt --budget 1 --output same --report same", "would overwrite"),
        ("path.txt --budget 1 --keep keep.txt", "stranger"),
        ("path.txt --budget 1 --config typo.toml", "ilands"),
    ],
)
def test_bad_input_gets_one_line_before_the_search(command, words, cause):
    Path("keep.txt").write_text("n1\nstranger\n")
    Path("typo.toml").write_text("ilands = 2\n")
    ran = command(f"solve {words} --backend inline")
    ran.assert_refused(cause)
    assert "searching" not in ran.err


def test_an_impossible_threshold_is_said_to_be_proved(command):
    command(f"solve path.txt --min-components 8 {QUICK}").assert_refused("prove", code=3)


def test_a_threshold_that_was_only_not_reached_says_so(command):
    # At most every third node can remain, and the quick bounds do not see that.
    Path("ring.txt").write_text("".join(f"v{v} v{(v + step) % 40}\n" for v in range(40) for step in (1, 2)))
    ran = command(f"solve ring.txt --min-components 14 {QUICK} --json")
    assert (ran.code, ran.json["feasible"]) == (3, False)
    assert "does not prove" in ran.err


def test_the_answer_survives_a_failed_write(command, monkeypatch):
    def refuse(result, path):
        raise InputError(f"cannot write {path}: No space left on device")

    monkeypatch.setattr(Result, "save", refuse)
    ran = command(f"solve path.txt --budget 1 {QUICK} --json --output answer.json")
    assert (ran.code, ran.json["removed"]) == (2, ["n3"])
    assert "No space left" in ran.err


def test_a_graph_from_stdin_gets_its_report(command, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path("star.txt").read_bytes())))
    assert command(f"solve - --budget 1 {QUICK} --report page.html").code == 0
    assert "hub" in Path("page.html").read_text()


def test_verify_names_a_false_claim_and_a_wrong_graph(command):
    answer = command(f"solve path.txt --budget 1 {QUICK} --json --output answer.json").json
    Path("forged.json").write_text(json.dumps(answer | {"removed": ["n0"]}))
    forged = command("verify path.txt forged.json --json")
    assert (forged.code, forged.json["ok"]) == (1, False)
    assert "pairs is 15" in forged.err
    assert "another graph" in command("verify star.txt answer.json").err


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_the_best_answer_and_resume_goes_on(command, spawn, grid_file, stop):
    child = spawn("solve grid.txt --budget 12 --backend inline --islands 1 --time 600 --run-dir run --json")
    assert any("connected pairs" in line for line in child.stderr)
    child.send_signal(stop)
    out, err = child.communicate(timeout=60)
    assert child.returncode == 128 + stop
    assert "cnp-islands resume run" in err
    resumed = command("resume run --time 0.2 --json --output answer.json")
    assert resumed.code == 0
    assert resumed.json["objective"] <= json.loads(out)["objective"]
    assert command("verify grid.txt answer.json").code == 0


def test_resume_refuses_a_folder_without_a_run(command):
    command("resume nowhere").assert_refused("nowhere")


def test_demo_solves_a_thousand_nodes_or_more(command):
    answer = command("demo --backend inline --islands 1 --time 0.3 --json").json
    assert answer["graph"]["nodes"] >= 1000
    assert answer["pairs"] < answer["before"]["pairs"] / 2


@pytest.mark.parametrize("preset", ["laptop", "cluster", "long"])
def test_presets_load(preset):
    assert read_config(PRESETS / f"{preset}.toml")["time"] > 0
