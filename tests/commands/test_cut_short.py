"""Work that was cut short, or left out, says so."""

import signal
import threading
from pathlib import Path

from cnp_islands import solve
from cnp_islands.evolution.operators import constructions
from cnp_islands.workers.host import Host


def test_ctrl_c_in_python_warns_and_shows_in_the_repr(small_world, monkeypatch, caplog):
    options, step = {"budget": 60, "epochs": 1, "backend": "inline"}, Host.step
    assert "stopped_by" not in repr(solve(small_world, **options))
    assert caplog.messages == []
    monkeypatch.setattr(Host, "step", lambda *task: signal.raise_signal(signal.SIGINT) or step(*task))
    result = solve(small_world, **options | {"epochs": 1000})
    assert repr(result).endswith("stopped_by='SIGINT')")
    assert caplog.messages == ["Ctrl-C cut the search short; its answer is the best so far"]


def test_ctrl_c_during_a_curves_baselines_gives_every_output(command, monkeypatch):
    test_is_over = threading.Event()

    def endless_compile(_problem):
        signal.raise_signal(signal.SIGINT)
        test_is_over.wait()

    monkeypatch.setattr(constructions, "greedy_answers", endless_compile)
    ran = command("curve path.txt --budgets 1,2 --json --output c.json --csv c.csv --report c.html")
    test_is_over.set()
    assert (ran.code, ran.json["stopped_by"]) == (130, "SIGINT")
    first, second = ran.json["points"]
    assert list(first["baselines"]) == ["degree", "adaptive_degree", "pagerank", "betweenness"]
    assert (first["answer"]["pairs"], first["searched"], second["searched"]) == (6, False, False)
    assert all(Path(name).stat().st_size for name in ("c.json", "c.csv", "c.html"))


def test_only_counts_the_runs_that_it_leaves_out_apart_and_whether_or_not_their_graphs_are_there(command):
    cases = ", ".join(f'{{ graph = "{name}.txt", budget = 1 }}' for name in ("path", "star", "absent"))
    Path("study.toml").write_text(f'backend = "inline"\ntime = 0.05\nseeds = [1, 2]\ncases = [{cases}]\n')
    ran = command("campaign study.toml --out out --only path --json")
    assert (ran.code, ran.json["pending"]) == (0, 4)
    assert "0 of the 2 that --only chose, and 4 in the cases that it leaves out" in ran.err
