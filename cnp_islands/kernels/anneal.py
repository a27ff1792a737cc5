"""One slice of label annealing, at one temperature."""

from cnp_islands.kernels.chance import EXPONENTIAL, below, random_bits
from cnp_islands.kernels.components import degree
from cnp_islands.kernels.jit import inlined, lean_kernel
from cnp_islands.kernels.labels import DELETED, Labelling
from cnp_islands.kernels.moves import NEVER, try_delete, try_shift
from cnp_islands.kernels.splitting import survey
from cnp_islands.kernels.steering import Schedule, steer
from cnp_islands.kernels.types import Network, Nodes, Record

MOVES_PER_ROUND = 32  # between two corrections of the price
WORK_PER_MOVE = 6
# A dear merge is far easier to make than to undo, so only `merge_share` of the shifts may make one.
CHEAP_MERGE = 0.25


@inlined
def _pick_home(net: Network, state: Labelling, node: int) -> int:
    """The label of a random surviving neighbour or, now and then, DELETED for a new label."""
    bits = random_bits(state.totals)
    for _ in range(min(degree(net, node), bits & 7)):
        home = state.label[net.indices[net.indptr[node] + below(bits, degree(net, node))]]
        if home != DELETED:
            return home  # type: ignore[no-any-return]
        bits = random_bits(state.totals)
    return DELETED  # type: ignore[return-value]


@inlined
def _record(net: Network, state: Labelling, schedule: Schedule, chain: Record, best: Nodes) -> None:
    """Keep the least potential within the budget or, with no budget, the least cost under the cap."""
    totals, potential = state.totals, schedule.potential
    if schedule.budget < 0:
        # One more deletion mends each node in excess, at worst. Pairs only break ties.
        deletions = totals.deleted + 1.01 * totals.excess + 0.01 * totals.pairs / len(best) ** 2
        value = (
            deletions * totals.cost / totals.deleted if totals.deleted else 1e300 * min(1.0, totals.excess)
        )
    else:
        if totals.cost > schedule.budget:
            return
        value = (
            potential.per_pair * totals.pairs
            + potential.per_excess * totals.excess
            - potential.per_component * totals.components
            + 0.5 * net.grain * net.grain * totals.cost / (schedule.budget + 1e-300)  # ties go to the cheaper
        )
    if value < chain.best_value and totals.work >= chain.next_record:
        chain.best_value, chain.best_count = value, totals.deleted
        for slot in range(totals.deleted):
            best[slot] = state.deleted[slot]
        chain.next_record = totals.work + totals.deleted // 8  # copying must not crowd out the search


@lean_kernel
def anneal(
    net: Network, state: Labelling, schedule: Schedule, chain: Record, best: Nodes, until: int
) -> None:
    """Make moves until the work counter reaches `until`."""
    totals = state.totals
    merge_below, delete_below = int(256 * schedule.merge_share), int(256 * schedule.delete_share)
    while totals.work < until:
        if totals.work >= chain.next_survey:
            survey(net, state, schedule, chain)
            _record(net, state, schedule, chain, best)
            chain.next_survey = totals.work + schedule.survey_every
        potential = steer(state, schedule, chain, schedule.drift)
        for _ in range(MOVES_PER_ROUND):
            bits = random_bits(state.totals)
            allowed = schedule.temperature * EXPONENTIAL[bits >> 16 & 1023]
            if bits >> 8 & 255 < delete_below or totals.deleted == 0:
                try_delete(net, state, potential, below(bits, len(state.label)), allowed)
            else:
                slot = below(bits, totals.deleted)
                node = state.deleted[slot]
                merge_limit = NEVER if bits & 255 < merge_below else CHEAP_MERGE * net.cost[node]
                home = _pick_home(net, state, node)
                try_shift(net, state, potential, slot, home, merge_limit, allowed)
            _record(net, state, schedule, chain, best)
        totals.work += MOVES_PER_ROUND * WORK_PER_MOVE
