"""The `demo` command."""

import random
from itertools import product

from . import options
from .terminal import notify

ROWS, COLUMNS = 40, 50
SHARE_OF_STREETS = 0.75
BUDGET = 60
SECONDS = 5.0


def street_map() -> list[tuple[str, str]]:
    """A grid of crossings with some streets missing, the same every time."""
    chance = random.Random(0).random
    return [
        (f"r{row}c{column}", f"r{row + down}c{column + right}")
        for row, column, (down, right) in product(range(ROWS), range(COLUMNS), ((0, 1), (1, 0)))
        if row + down < ROWS and column + right < COLUMNS and chance() < SHARE_OF_STREETS
    ]


def demo(
    time: options.Time = None,
    islands: options.Islands = None,
    seed: options.Seed = None,
    backend: options.Backend = None,
    output: options.Output = None,
    report: options.Report = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Solve a generated street map, to see the solver at work."""
    import cnp_islands

    from .delivery import Delivery
    from .progress import watching

    delivery = Delivery(output, report, as_json)
    delivery.check()
    graph = cnp_islands.read_graph(street_map())
    if not quiet:
        notify(f"A town has {graph.nodes:,} crossings. Which {BUDGET}, if closed, cut off the most trips?")
    with watching(quiet=quiet) as progress:
        result = cnp_islands.solve(
            graph,
            budget=BUDGET,
            time=SECONDS if time is None else time,
            islands=islands,
            seed=seed,
            backend=backend,
            progress=progress,
        )
    delivery.hand_over(result, graph)
