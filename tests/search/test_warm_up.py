"""Nothing is compiled once the clock runs."""

import importlib
import pkgutil
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from numba.core.dispatcher import Dispatcher

from cnp_islands import kernels
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.island import Island
from cnp_islands.evolution.messages import Orders
from cnp_islands.evolution.warmup import warm_up


def signatures():
    names = (module.name for module in pkgutil.walk_packages(kernels.__path__, "cnp_islands.kernels."))
    found = (one for name in names for one in vars(importlib.import_module(name)).values())
    return {
        (one.__name__, str(kind)) for one in found if isinstance(one, Dispatcher) for kind in one.signatures
    }


def compiled_late(instances):
    warm_up()
    before = signatures()
    for instance in instances:
        Island(instance, 1, 0).step(Orders(600, epochs_left=1))
    return sorted(name for name, _ in signatures() - before)


def test_a_new_process_needs_no_kernel_beyond_those_of_the_warm_up(random_problem, coauthors):
    """In this process, other tests have long since called every kernel."""
    limits = [("cnp1b", 3000), ("cnp2a", 20), ("cnp2b", 60), ("cnp3a", 20), ("cnp3b", 80)]
    problems = [random_problem(1, 400, variant, limit, costs=True, keep=True) for variant, limit in limits]
    instances = [Instance.from_problem(problem) for problem in (*problems, coauthors(1))]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert pool.submit(compiled_late, instances).result() == []
