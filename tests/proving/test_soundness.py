"""No bound passes the optimum that brute force finds, by whichever way it is reached and whenever it ends.

Set SOUNDNESS_CASES for a longer sweep.
"""

import os
import random
from itertools import count
from time import monotonic

import pytest

from cnp_islands.proving import splitting, strategy
from cnp_islands.proving.enumerating import enumeration
from cnp_islands.proving.formulations import pairs
from cnp_islands.proving.job_pool import JobPool
from cnp_islands.proving.programmes import relaxation, settling
from cnp_islands.proving.question import Watch
from cnp_islands.variants import VARIANTS

CASES = int(os.environ.get("SOUNDNESS_CASES", 300))
NO_ENUMERATION = [(enumeration, "SLICED_NODES", 0), (enumeration, "MOST_SETS", 0)]
DISTRICTS = [(settling, "SMALL_NODES", 0), (settling, "FIRST_DISTRICT", 4), (settling, "DISTRICT_REACHES", 0)]
# Limits that send a graph of ten nodes the way of a large one, and whether that way ends in a proof.
WAYS = {
    "bit slices": ([], True),
    "last deletion": ([(enumeration, "SLICED_NODES", 0)], True),
    "programme": (NO_ENUMERATION, True),
    "tree alone": ([*NO_ENUMERATION, (relaxation.Relaxation, "tighten", lambda *_: False)], True),
    "districts": ([*NO_ENUMERATION, *DISTRICTS], True),
    "interior point": (
        [*NO_ENUMERATION, *DISTRICTS, (relaxation, "LARGE_NODES", 0), (pairs, "MOST_PAIRS", 0)],
        True,
    ),
    "few pair columns": ([*NO_ENUMERATION, (pairs, "MOST_PAIRS", 5), (splitting, "BUNDLE_NODES", 1)], True),
    "pieces": ([*NO_ENUMERATION, (splitting, "WHOLE_NODES", 0), (splitting, "PIECE_NODES", 5)], False),
}


def go_about(case, way, halted=lambda: False):
    with pytest.MonkeyPatch.context() as patch:
        for limit in WAYS[way][0]:
            patch.setattr(*limit)
        ledger = case.ledger()
        strategy.pursue(ledger, Watch(lambda: ledger.closed or halted(), monotonic() + 600), JobPool())
    return ledger


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_proof_from_a_poor_answer_ends_at_the_optimum(awkward_case, variant):
    for seed in range(CASES):
        case, way = awkward_case(variant, seed), list(WAYS)[seed % len(WAYS)]
        print(seed, way)
        ledger = go_about(case, way)
        bound = case.check(ledger)
        if WAYS[way][1]:
            assert bound == case.optimum


@pytest.mark.parametrize(
    ("variant", "seed"), [("cnp1a", 376), ("cnp1a", 679), ("cnp1b", 991), ("cnp2a", 668), ("cnp2a", 1056)]
)
@pytest.mark.parametrize("way", WAYS)
def test_cases_that_turn_on_the_last_digits(awkward_case, variant, seed, way):
    case = awkward_case(variant, seed)
    case.check(go_about(case, way))


@pytest.mark.parametrize("variant", VARIANTS)
def test_programmes_agree_with_enumeration_where_they_must_branch(branching_case, variant):
    for seed in range(CASES // 50):
        case = branching_case(variant, seed)
        best, case.optimum = go_about(case, "last deletion").balance()
        assert best.objective == case.optimum
        way = ("districts", "few pair columns", "interior point", "pieces")[seed % 4]
        print(seed, way)
        assert case.check(go_about(case, way)) == case.optimum or way == "pieces"


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_proof_cut_short_at_any_moment_is_still_true(awkward_case, variant):
    unfinished = 0
    for seed in range(-CASES // 4, 0):
        case, way = awkward_case(variant, seed), list(WAYS)[seed % len(WAYS)]
        looks, last = count(), 2 ** random.Random(seed).uniform(2, 7)
        print(seed, way)
        ledger = go_about(case, way, lambda looks=looks, last=last: next(looks) > last)
        unfinished += case.check(ledger) != case.optimum
    assert unfinished
