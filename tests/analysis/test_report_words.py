"""What the terminal, Python and the pages say under each model, and of a bound."""

import html
import re
from dataclasses import replace

import networkx as nx
import pytest
from cnp_islands.cli.views.summary import print_summary

import cnp_islands
from cnp_islands.checkpoints.state import RunState
from cnp_islands.driver.scorer import Scorer, unranked
from cnp_islands.measures.words import assurance, figure
from cnp_islands.options.request import Request
from cnp_islands.records import GraphRecord
from cnp_islands.settings import Settings

BARBELL = nx.from_edgelist(["ab", "ac", "bc", "cd", "de", "ef", "eg", "fg"])
WEIGHTS = dict.fromkeys(BARBELL, 2.5)


def scored(elements, stopped_by="time", **options):
    problem = Request(**options).read_problem(BARBELL, lambda _: None)
    scorer = Scorer(problem, GraphRecord.of(problem.graph))
    state = RunState(problem.variant.maximises, scorer.score(elements))
    return scorer.result(state, Settings(seed=1), stopped_by, None, 0)


@pytest.fixture
def page(tmp_path):
    def words(subject):
        cnp_islands.write_report(subject, tmp_path / "page.html", BARBELL)
        text = re.sub(r"<[^>]*>", " ", (tmp_path / "page.html").read_text().partition("<main>")[2])
        return " ".join(html.unescape(text).split())

    return words


@pytest.fixture
def terminal(capsys):
    def words(result):
        print_summary(result, None)
        return " ".join(capsys.readouterr().out.split())

    return words


@pytest.mark.parametrize(
    ("objective", "bound", "maximises", "words"),
    [
        (83, 83, False, "optimal"),
        (0, 0, False, "optimal"),
        (103.1, 100, False, "at most 3.1% above the optimum"),
        (10_301, 10_000, False, "at most 3.1% above the optimum"),
        (10**9 + 1, 10**9, False, "at most 0.0000001% above the optimum"),
        (300, 100, False, "at most 200% above the optimum"),
        (12, 0, False, "at most 12 above the optimum"),
        (2, 3, True, "at most 33.4% below the optimum"),
        (3, 3, True, "optimal"),
    ],
)
def test_a_gap_is_rounded_up(objective, bound, maximises, words):
    assert assurance(objective, bound, maximises) == words


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (12.0, "12"),
        (1e-9, "1e-09"),
        (1234.56789, "1,234.568"),
        (11384336550.4, "11,384,336,550"),
        (10**30, "1e+30"),
    ],
)
def test_figures(value, text):
    assert figure(value) == text


def test_a_bound_shows_everywhere(page, terminal):
    result = scored([3], budget=1)
    assert "Proved" not in page(result) + terminal(result)
    loose, tight = replace(result, bound=5), replace(result, bound=6)
    for shown in page(loose), terminal(loose), loose.summary(), loose._repr_html_():
        assert "at most 20% above the optimum" in shown
    assert "Proved: optimal" in terminal(tight)
    assert "No better choice exists" in page(tight)
    assert "50% below" in replace(scored([3], variant="cnp3a", budget=1), bound=4).summary()


def test_a_weight_is_not_called_nodes(page, terminal):
    result = scored([3], max_size=8, weights=WEIGHTS)
    assert "shrinks the largest component by weight from 17.5 to 7.5." in page(result)
    assert "no component above weight 8" in page(result)
    assert "components of weight 8" in terminal(result)
    assert result.ranking[0].returns == 10


def test_links_are_named_by_their_ends(page, terminal, tmp_path):
    result = scored([3], budget=1, links=True)
    assert terminal(result).startswith("Delete 1 of 8 links, at cost 1: c -- d")
    assert "1 c -- d 12 d -- e 0" in terminal(result)
    assert "Deleting 1 of the 8 links cuts the connected pairs by 57%, from 21 to 9." in page(result)
    assert "1 c \N{EN DASH} d 12 d \N{EN DASH} e 0" in page(result)
    result.save(tmp_path / "r.json")
    assert cnp_islands.Result.load(tmp_path / "r.json").ranking == result.ranking
    row = {"link": ("c", "d"), "cost": 1, "returns": 12, "substitute": ("d", "e"), "loss": 0}
    assert result.to_frame().to_dict("index") == {1: row}


def test_hops(page, terminal):
    result = scored([3], budget=1, hops=2)
    assert "cuts the pairs within 2 hops from 13 to 6 (54% less)." in page(result)
    assert "fewest pairs within 2 hops for a budget of 1" in terminal(result)


def test_the_terminal_lists_the_most_important_first_and_removed_keeps_its_order(terminal):
    result = scored([0, 4], budget=2)
    assert result.removed == ["a", "e"]
    assert terminal(result).startswith("Delete 2 of 7 nodes, at cost 2: e, a What matters most")


def test_only_a_final_result_is_ranked_and_the_page_ranks_any(page, terminal):
    with unranked():
        assert scored([3], budget=1).ranking is None
    running = scored([3], "running", budget=1)
    assert running.ranking is None
    assert "not ranked" in terminal(running)
    assert "1 d 15 c 1" in page(running)


def test_without_the_survivors_costs_no_substitute_is_claimed(page):
    assert "(not looked for)" in page(scored([3], "running", budget=2, costs=[2] * 7))


def test_a_notebook_shows_labels_as_text(awkward):
    shown = awkward[1]._repr_html_()
    assert "&lt;b&gt;x&lt;/b&gt;" in shown
    assert "<img" not in shown


@pytest.mark.parametrize(
    ("model", "on_curve", "on_comparison"),
    [
        ({"links": True}, "The links to delete", "Deleted links are red"),
        ({"weights": WEIGHTS}, "by weight from 131.25 to 37.5", "largest component by weight"),
    ],
    ids=["links", "weights"],
)
def test_curves_and_comparisons(model, on_curve, on_comparison, page, quick, tmp_path):
    assert on_curve in page(cnp_islands.curve(BARBELL, budgets=[1], **model, **quick))
    comparison = cnp_islands.compare(BARBELL, budget=1, **model, **quick)
    assert on_comparison in page(comparison)
    cnp_islands.write_report(comparison, graph=BARBELL, csv=tmp_path / "rows.csv")
    assert len((tmp_path / "rows.csv").read_text().splitlines()) == 1 + (8 if comparison.links else 7)
