"""The `evaluate` command."""

from typing import Annotated

from .. import options
from ..options import option


def evaluate(
    graph: options.GraphFile,
    remove: Annotated[
        str, option("--remove", "LIST|FILE", "Nodes as a,b or links as a:b,c:d; or a file, or a result.")
    ],
    measure: options.Measure = None,
    costs: options.Costs = None,
    weights: options.Weights = None,
    links: options.Links = False,
    hops: options.Hops = None,
    format: options.Format = None,
    columns: options.Columns = None,
    encoding: options.Encoding = None,
    separator: options.Separator = None,
    sheet: options.Sheet = None,
    network: options.Network = None,
    nodes: options.Nodes = None,
    output: options.Output = None,
    report: options.Report = None,
    csv: options.Csv = None,
    graphml: options.GraphMl = None,
    geojson: options.GeoJson = None,
    as_json: options.Json = False,
) -> None:
    """Score deletions of your own, with no search."""
    import json

    from cnp_islands.analysis.findings import write_file
    from cnp_islands.evaluation import Evaluation, read_deletions
    from cnp_islands.options.keywords import Reading

    from ..delivery import Delivery, Exports
    from ..terminal import print_json
    from ..views.evaluation import print_evaluation

    delivery = Delivery(output, report, as_json, exports=Exports(csv, graphml, geojson))
    delivery.check(graph, remove, costs, weights, nodes)
    reading = Reading(
        format=format,
        columns=columns,
        encoding=encoding,
        separator=separator,
        sheet=sheet,
        network=network,
        nodes=nodes,
    )
    chosen = read_deletions(
        graph, remove, reading, measure=measure, costs=costs, weights=weights, links=links, hops=hops
    )
    delivery.check_graph(chosen.graph)
    evaluation = Evaluation(chosen)
    if output:
        write_file(output, json.dumps(evaluation.to_dict()) + "\n")
    if as_json:
        print_json(evaluation.to_dict())
    else:
        print_evaluation(evaluation)
    if delivery.needs_graph:
        from cnp_islands.report import write_evaluation

        write_evaluation(
            chosen.graph,
            chosen.model,
            chosen.elements,
            chosen.costs,
            measure=chosen.measure,
            output=report,
            csv=csv,
            graphml=graphml,
            geojson=geojson,
        )
