"""Workers that have only the libraries which the manual asks of a worker node."""

import os

import pytest

from cnp_islands import Session, solve, verify

DRIVER_ONLY = ["highspy", "igraph", "matplotlib", "pydantic", "pyscipopt", "python_calamine", "rich", "typer"]
HIDING = f"""
import sys
if "default_worker.py" in " ".join(sys.orig_argv):
    sys.modules.update(dict.fromkeys({DRIVER_ONLY}))
    open(__file__ + ".used", "w").close()
"""


@pytest.fixture(scope="module")
def bare_session(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bare")
    (folder / "sitecustomize.py").write_text(HIDING)
    with pytest.MonkeyPatch.context() as patch, Session() as session:
        patch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
        yield session
    assert (folder / "sitecustomize.py.used").exists()


@pytest.mark.parametrize(
    "question",
    [
        {"budget": 60},
        {"max_pairs": 2000},
        {"budget": 60, "variant": "cnp2a"},
        {"max_size": 40},
        {"budget": 60, "variant": "cnp3a"},
        {"min_components": 12},
        {"budget": 60, "weights": {node: 1 + node % 5 for node in range(300)}},
        {"budget": 60, "links": True},
        {"budget": 20, "hops": 3},
    ],
    ids=lambda question: question.get("variant", list(question)[-1]),
)
def test_they_search_every_variant_and_model(bare_session, small_world, question, warnings_in):
    events, effort = [], {"epochs": 2, "seed": 1, "islands": 2}
    result = solve(small_world, session=bare_session, progress=events.append, **question, **effort)
    assert not warnings_in(events)
    assert result.removed == solve(small_world, backend="inline", **question, **effort).removed


def test_a_proof_goes_on_without_them(bare_session, small_world, warnings_in):
    events = []
    result = solve(small_world, budget=60, epochs=1, prove=4, session=bare_session, progress=events.append)
    warnings = warnings_in(events)
    assert any("the proof goes on without it" in text for text in warnings) == (bare_session.cores > 1)
    assert 0 < result.bound <= result.objective
    assert verify(small_world, result)
