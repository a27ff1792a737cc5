"""What tests in several folders need."""

import networkx as nx
import pytest


@pytest.fixture(scope="session", autouse=True)
def no_outside_cluster():
    """A developer's RAY_ADDRESS must not send the tests to a real cluster."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("RAY_ADDRESS", raising=False)
        yield


@pytest.fixture(scope="session")
def small_world():
    """Hard enough that a search neither proves an optimum nor settles within a few epochs."""
    return nx.connected_watts_strogatz_graph(300, 6, 0.2, seed=1)


@pytest.fixture
def small_world_file(small_world, tmp_path):
    nx.write_edgelist(small_world, tmp_path / "world.txt", data=False)
    return tmp_path / "world.txt"


@pytest.fixture(scope="session")
def measures_by_networkx():
    def measures(graph, removed):
        gone = set(map(str, removed))
        rest = graph.subgraph(node for node in graph if str(node) not in gone)
        sizes = [len(component) for component in nx.connected_components(rest)]
        return sum(size * (size - 1) // 2 for size in sizes), max(sizes, default=0), len(sizes)

    return measures
