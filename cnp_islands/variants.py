"""The six variants. Each is a measure and a side: a budget on cost, or a threshold on the measure."""

from dataclasses import dataclass
from typing import Literal

Measure = Literal["pairs", "largest", "components"]
MEASURES: tuple[Measure, ...] = ("pairs", "largest", "components")
MEASURE_NAMES: dict[str, str] = {
    "pairs": "connected pairs",
    "largest": "largest component",
    "components": "components",
}


@dataclass(frozen=True)
class Variant:
    name: str
    measure: Measure
    option: str  # the keyword that gives its limit

    @property
    def budgeted(self) -> bool:
        return self.option == "budget"

    @property
    def maximises(self) -> bool:
        return self.budgeted and self.measure == "components"


VARIANTS = {
    variant.name: variant
    for variant in (
        Variant("cnp1a", "pairs", "budget"),
        Variant("cnp1b", "pairs", "max_pairs"),
        Variant("cnp2a", "largest", "budget"),
        Variant("cnp2b", "largest", "max_size"),
        Variant("cnp3a", "components", "budget"),
        Variant("cnp3b", "components", "min_components"),
    )
}
