"""The settings of one anneal: read off a parent where it knows better, and otherwise drawn from a range."""

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context
from cnp_islands.evolution.operators.annealing import NO_BUDGET, Recipe
from cnp_islands.kernels.types import Mask, Potential

GIANT = 1 / 6  # of the nodes


def typical_cost(context: Context, removed: Mask) -> float:
    for costs in (context.net.cost[removed], context.net.cost):
        if costs.any():
            return float(costs[costs > 0].mean())
    return 1.0


def capped_recipe(context: Context, parent: Candidate, cap: float, heat: float, work: int) -> Recipe:
    """Least cost with no label above `cap`.

    A small charge on pairs keeps room for hubs to come back. Nothing smaller than a node is at stake, so
    it runs warmer than a steered anneal.
    """
    unit = typical_cost(context, parent.removed)
    crowding = context.draw(0.5, 0.2 * cap if cap > 100 else 2)
    firmness = context.draw(0.5 if cap > GIANT * context.nodes else 0.2, 1.0)
    potential = Potential(per_pair=crowding / cap**2, per_excess=firmness, cap=cap)
    return Recipe(
        potential=potential,
        budget=NO_BUDGET,
        unit=unit,
        price=1 / unit,
        work=work,
        hot=heat + 0.1,
        cold=0.115,
        **_draw_habits(context, parent),
    )


def steered_recipe(
    context: Context, parent: Candidate, budget: float, heat: float, work: int, afresh: bool
) -> Recipe:
    """Least potential at `budget`, from about the parent's price. An anneal `afresh` strays further."""
    goal, unit = parent.goal, typical_cost(context, parent.removed)
    modest, steep = goal.measure.prices(parent.tally, unit)
    # The price of an anneal that never came down to its budget has run away, and is not passed on in full.
    price = min(parent.price or modest, 8 * steep)
    if afresh:  # from a low price, walls form between small components, and fusion then keeps the best walls
        price = context.draw(0.5 * min(price, 3 * modest), 3 * min(price, 8 * modest))
    else:
        price *= context.draw(1.1, 1.3)
    return Recipe(
        potential=goal.measure.potential(cap=goal.limit, per_excess=goal.limit),
        budget=float(budget),
        unit=unit,
        price=float(price),
        work=work,
        hot=heat,
        cold=context.draw(0.045, 0.09),
        ramp=context.draw(1, 4) if afresh else 1.0,
        **_draw_habits(context, parent),
    )


def _draw_habits(context: Context, parent: Candidate) -> dict[str, float]:
    """Merges build small components, but undo the peeling of a giant one."""
    peeling = parent.tally.largest > GIANT * context.nodes
    return {
        "merge_share": context.draw(0.002, 0.2) if peeling else context.draw(0.08, 0.5),
        "delete_share": context.draw(0.08, 0.6) if peeling else context.draw(0.06, 0.2),
        "fusing_from": context.rng.uniform(0, 0.15),
        "sweeps_per_survey": context.draw(1.5, 6 if peeling else 3.5),
    }
