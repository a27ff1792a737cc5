"""The `solve` command."""

from pathlib import Path
from typing import Annotated

from .. import options
from ..options import option, time_option


def solve(
    graph: options.GraphFile,
    variant: Annotated[
        str | None, option("--variant", "NAME", "From cnp1a to cnp3b. Default: as the limit implies.")
    ] = None,
    measure: options.Measure = None,
    budget: options.Budget = None,
    max_pairs: Annotated[
        str | None, option("--max-pairs", "P", "The most pairs that may stay connected, or a percentage.")
    ] = None,
    max_size: Annotated[
        str | None, option("--max-size", "L", "The largest component that may remain, or a percentage.")
    ] = None,
    min_components: Annotated[
        str | None, option("--min-components", "N", "The fewest components that must remain.")
    ] = None,
    costs: options.Costs = None,
    keep: options.Keep = None,
    weights: options.Weights = None,
    links: options.Links = False,
    hops: options.Hops = None,
    time: options.Time = None,
    epochs: options.Epochs = None,
    target: Annotated[float | None, option("--target", "VALUE", "Stop at an objective this good.")] = None,
    prove: Annotated[
        float | None, time_option("--prove", "Then take so long to prove how far from optimal it can be.")
    ] = None,
    islands: options.Islands = None,
    seed: options.Seed = None,
    topology: Annotated[
        str | None,
        option("--topology", "NAME", "Where migrants go: team (default), ring, full, random, none."),
    ] = None,
    migration_interval: Annotated[
        int | None, option("--migration-interval", "N", "Epochs between migrations.")
    ] = None,
    migration_count: Annotated[
        int | None, option("--migration-count", "N", "Solutions that an island sends each time.")
    ] = None,
    backend: options.Backend = None,
    address: options.Address = None,
    config: options.Config = None,
    run_dir: Annotated[Path | None, option("--run-dir", "DIR", "Keep checkpoints here for `resume`.")] = None,
    initial: Annotated[Path | None, option("--initial", "FILE", "Start from this earlier result.")] = None,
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
    quiet: options.Quiet = False,
) -> None:
    """Find the critical nodes of a graph.

    Give one limit. --budget minimises the connected pairs (cnp1a), or with --measure the largest
    component (cnp2a), or maximises the components (cnp3a). --max-pairs (cnp1b), --max-size (cnp2b) and
    --min-components (cnp3b) minimise the cost of the deletions.
    """
    import cnp_islands
    from cnp_islands.formats import load_graph
    from cnp_islands.options.keywords import Reading
    from cnp_islands.options.settings_file import merge_options

    from ..delivery import Delivery, Exports
    from ..inputs import files_read, is_pipe
    from ..views.progress import watching

    reading = Reading(
        format=format,
        columns=columns,
        encoding=encoding,
        separator=separator,
        sheet=sheet,
        network=network,
        nodes=nodes,
    )
    files = merge_options(
        {**reading, "costs": costs, "keep": keep, "weights": weights, "run_dir": run_dir}, config
    )
    delivery = Delivery(output, report, as_json, files.get("run_dir"), Exports(csv, graphml, geojson))
    delivery.check(*files_read(graph, files, config))
    in_memory = None
    with watching(quiet=quiet) as progress:
        if geojson or (delivery.needs_graph and is_pipe(graph)):
            in_memory = load_graph(graph, files, progress)
            delivery.check_graph(in_memory)
        result = cnp_islands.solve(
            in_memory or graph,
            variant,
            measure=measure,
            budget=budget,
            max_pairs=max_pairs,
            max_size=max_size,
            min_components=min_components,
            costs=costs,
            keep=keep,
            weights=weights,
            links=links or None,
            hops=hops,
            time=time,
            epochs=epochs,
            target=target,
            prove=prove,
            islands=islands,
            seed=seed,
            topology=topology,
            migration_interval=migration_interval,
            migration_count=migration_count,
            backend=backend,
            address=address,
            config=config,
            run_dir=run_dir,
            initial=initial,
            progress=progress,
            **reading,
        )
    delivery.hand_over(result, in_memory)
