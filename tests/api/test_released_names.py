"""A program written against the first release. It must keep passing as it is: add to it, but edit nothing."""

import json
import logging
from importlib import import_module

import networkx as nx
import pytest

import cnp_islands

HOMES = {
    "errors": ["CnpError", "InputError", "InfeasibleError", "ClusterError"],
    "graph": ["Graph"],
    "result": ["Result"],
    "solve": ["solve", "resume"],
    "verification": ["evaluate", "verify"],
    "formats": ["read_graph"],
    "analysis": ["curve", "compare"],
    "report": ["write_report"],
    "cluster.session": ["Session"],
}
QUICK = {"epochs": 1, "seed": 1, "islands": 1, "backend": "inline"}


@pytest.fixture
def bowtie(tmp_path):
    """Two triangles that share the node c."""
    path = tmp_path / "bowtie.csv"
    path.write_text("from,to,km\na,b,1.5\nb,c,2.5\nc,a,1.5\nc,d,0.5\nd,e,1.5\ne,c,3.5\n")
    return path


@pytest.mark.parametrize("module", HOMES)
def test_each_name_is_in_the_package_and_in_its_module(module):
    for name in HOMES[module]:
        assert getattr(import_module(f"cnp_islands.{module}"), name) is getattr(cnp_islands, name)


def test_reading_and_scoring(bowtie):
    graph = cnp_islands.read_graph(bowtie, format="edgelist", columns=("from", "to"), encoding="utf-8")
    assert (list(graph.labels), graph.nodes, graph.edges) == (list("abcde"), 5, 6)
    assert graph.origin.format == "csv"
    assert any("dropped" in notice for notice in graph.notices)
    measures = cnp_islands.evaluate(graph, ["c"])
    assert (measures.pairs, measures.largest, measures.components) == (2, 2, 2)


@pytest.mark.parametrize(
    ("variant", "limit", "objective"),
    [
        ("cnp1a", {"budget": 1}, 2),
        ("cnp1b", {"max_pairs": 2}, 1),
        ("cnp2a", {"budget": "20%"}, 2),
        ("cnp2b", {"max_size": 2}, 1),
        ("cnp3a", {"budget": 1}, 2),
        ("cnp3b", {"min_components": 2}, 1),
    ],
)
def test_the_six_variants(bowtie, variant, limit, objective):
    result = cnp_islands.solve(bowtie, variant, **limit, **QUICK)
    assert (result.removed, result.objective, result.feasible) == (["c"], objective, True)


def test_every_keyword_of_a_run_and_its_result(bowtie, tmp_path):
    from cnp_islands.progress import Notice, Phase, Snapshot

    (tmp_path / "settings.toml").write_text('topology = "none"\n')
    events = []
    with cnp_islands.Session(backend="inline", address=None) as session:
        result = cnp_islands.solve(
            graph=bowtie,
            variant="cnp1a",
            budget=2,
            costs={"a": 1, "b": 1, "c": 2, "d": 1, "e": 1},
            keep=["a"],
            time=60,
            epochs=1,
            target=0,
            islands=2,
            seed=7,
            topology="full",
            migration_interval=1,
            migration_count=2,
            annealing=True,
            crossover=True,
            checkpoint_interval=5,
            island_timeout=60,
            config=tmp_path / "settings.toml",
            run_dir=tmp_path / "run",
            initial=["b"],
            format="edgelist",
            columns="from,to",
            encoding="utf-8",
            progress=events.append,
            session=session,
        )
        resumed = cnp_islands.resume(
            tmp_path / "run", epochs=1, islands=1, graph=bowtie, progress=events.append, session=session
        )
    assert {type(event) for event in events} == {Notice, Phase, Snapshot}
    assert (resumed.removed, resumed.epochs) == (["c"], 2)
    assert (result.pairs, result.largest, result.components, result.cost) == (2, 2, 2, 2)
    assert (result.before.pairs, result.stopped_by, result.interrupted) == (10, "epochs", False)
    assert "cnp1a" in result.summary()

    result.save(tmp_path / "answer.json")
    stored, loaded = (
        json.loads((tmp_path / "answer.json").read_text()),
        cnp_islands.Result.load(tmp_path / "answer.json"),
    )
    assert [key for key in stored if not hasattr(loaded, key)] == ["format_version"]
    assert cnp_islands.verify(bowtie, tmp_path / "answer.json").ok
    verdict = cnp_islands.verify(bowtie, loaded, costs=[1, 1, 2, 1, 1], keep=["c"])
    assert (verdict.ok, len(verdict.problems)) == (False, 1)


def test_curves_comparisons_and_reports(bowtie, tmp_path):
    curve = cnp_islands.curve(bowtie, "pairs", budgets=[1, 2], **QUICK)
    assert [(point.budget, point.answer.pairs) for point in curve.points] == [(1, 2), (2, 1)]
    comparison = cnp_islands.compare(bowtie, budget=1, **QUICK)
    assert list(comparison.common) == comparison.answers["largest"].removed == ["c"]
    assert comparison.overlap("pairs", "largest") == (1, 1.0)
    curve.save(tmp_path / "curve.json")
    cnp_islands.write_report(tmp_path / "curve.json", tmp_path / "curve.html", csv=tmp_path / "curve.csv")
    cnp_islands.write_report(comparison, graph=bowtie, graphml=tmp_path / "nodes.graphml")
    assert "budget" in (tmp_path / "curve.csv").read_text()
    assert len(nx.read_graphml(tmp_path / "nodes.graphml")) == 5


def test_errors_and_the_logger(bowtie, caplog):
    with pytest.raises(cnp_islands.InputError):
        cnp_islands.solve(bowtie)
    with caplog.at_level(logging.INFO, "cnp_islands"), pytest.raises(cnp_islands.InfeasibleError):
        cnp_islands.solve(bowtie, min_components=4, **QUICK)
    assert "dropped" in caplog.text
    assert issubclass(cnp_islands.ClusterError, cnp_islands.CnpError)
