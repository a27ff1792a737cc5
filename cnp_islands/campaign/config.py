"""A campaign file, read into the trials that it asks for."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

from cnp_islands.campaign.keys import SESSION_KEYS, SOLVE_KEYS, checked, located
from cnp_islands.campaign.trials import Trial
from cnp_islands.errors import InputError
from cnp_islands.formats import read_text
from cnp_islands.options.limits import LIMIT_NAMES, choose_limit
from cnp_islands.options.settings_file import parse_toml, settings_in

FORMAT_VERSION = 1
OWN_KEYS = ("format_version", "name", "references", "graphs", "cases", "arms")
CASE_KEYS = ("name", "graph", "reference")

Table = dict[str, Any]


@dataclass(frozen=True)
class Campaign:
    name: str
    references: str
    stop_at_reference: bool
    backend: str
    address: str | None
    arms: list[str]
    trials: list[Trial]


def read_campaign(
    path: Path, data: Path, overrides: Mapping[str, Any] | None = None, *, stop_at_reference: bool = False
) -> Campaign:
    """Settings at the top yield to a case's, those to an arm's, and all of them to `overrides`."""
    given = {key: value for key, value in (overrides or {}).items() if value is not None}
    given = checked(given, (*SOLVE_KEYS, *SESSION_KEYS))
    settings_in(given | {"time": None})
    text = read_text(path)
    with located(path):
        top = checked(parse_toml(text, FORMAT_VERSION), (*OWN_KEYS, *SOLVE_KEYS, *SESSION_KEYS))
        shared = {key: value for key, value in top.items() if key not in OWN_KEYS}
        session = settings_in(_overlay(shared, given) | {"time": None})
        arms = dict(_arms(top))
        trials = []
        for name, case in _named(list(_cases(top)), shared):
            own = {key: value for key, value in case.items() if key not in CASE_KEYS}
            reference = case.get("reference")
            for arm, settings in arms.items():
                options = reduce(_overlay, (own, settings, given), shared)
                if stop_at_reference and reference is not None:
                    options["target"] = reference
                with located(f"case {name}" + (f", arm {arm}" if len(arms) > 1 else "")):
                    trials += Trial.for_each_seed(name, arm, data, case["graph"], reference, options)
    name, references = top.get("name", path.stem), top.get("references", "").strip()
    return Campaign(name, references, stop_at_reference, session.backend, session.address, list(arms), trials)


def _overlay(base: Table, top: Table) -> Table:
    """A limit replaces any other limit, and so do the two ways to stop."""
    displaced = {key for rivals in (LIMIT_NAMES, ("time", "epochs")) if top.keys() & rivals for key in rivals}
    if top.get("backend") == "inline":
        displaced.add("address")
    return {key: value for key, value in base.items() if key not in displaced} | top


def _arms(top: Table) -> Iterator[tuple[str, Table]]:
    for name, table in top.get("arms", {"default": {}}).items():
        with located(f"arm {name}"):
            settings = checked(table, SOLVE_KEYS)
            if changed := settings.keys() & {
                "variant",
                "costs",
                "keep",
                "nodes",
                "sheet",
                "network",
                *LIMIT_NAMES,
            }:
                raise InputError(f"{min(changed)} changes the problem, so it belongs in a case")
        yield name, settings


def _cases(top: Table) -> Iterator[Table]:
    """A case that names no graph is run on each of `graphs`."""
    for number, table in enumerate(top.get("cases", [{}]), start=1):
        with located(f"case {number}"):
            case = checked(table, (*CASE_KEYS, *SOLVE_KEYS))
            graphs = [case["graph"]] if "graph" in case else top.get("graphs")
            if not graphs:
                raise InputError("no graph: give each case a graph, or list graphs at the top")
            if "reference" in case and len(graphs) > 1:
                raise InputError("a reference belongs to one graph, so this case must name it")
        for graph in graphs:
            prefixed = "name" in case and "graph" not in case
            yield case | {"graph": graph} | ({"name": f"{_stem(graph)}-{case['name']}"} if prefixed else {})


def _named(cases: list[Table], shared: Table) -> Iterator[tuple[str, Table]]:
    """A case is called after its graph, with the variant and limit added where that is not enough."""
    uses = Counter(_stem(case["graph"]) for case in cases)
    taken = set()
    for case in cases:
        name = case.get("name", _stem(case["graph"]))
        if "name" not in case and uses[name] > 1:
            options = _overlay(shared, case)
            with located(f"case {name}"):
                variant = choose_limit(options).variant
            name += f"-{variant.name}-{options[variant.option]}"
        if name in taken:
            raise InputError(f"two cases are called {name}; give each its own name")
        taken.add(name)
        yield name, case


def _stem(graph: str) -> str:
    name = Path(graph)
    return (name.with_suffix("") if name.suffix in (".gz", ".bz2", ".xz") else name).stem
