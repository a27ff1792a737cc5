"""The look that all pictures share, and their way into the page."""

import base64
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.figure import Figure
from numpy.typing import NDArray

INK = "#1c2733"
MUTED = "#5d6b79"
FAINT = "#b9c3cd"
BLUE = "#2667b5"
RED = "#d02b35"  # kept for deleted nodes
PALETTE = (
    *(BLUE, "#e9a020", "#2a9d78", "#8a63c4", "#3fb3d6", "#a8763e"),
    *("#8fb83a", "#dd8fc0", "#1d6f78", "#d6c23e", "#5661a8", "#6fc7a8"),
)

_STYLE = {
    "axes.axisbelow": True,
    "axes.edgecolor": FAINT,
    "axes.grid": True,
    "axes.labelcolor": MUTED,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "figure.constrained_layout.use": True,
    "font.size": 10,
    "grid.color": "#e9edf1",
    "legend.frameon": False,
    "svg.fonttype": "none",  # the browser draws the text, so labels in any script have glyphs
    "svg.hashsalt": "cnp-islands",
    "text.color": INK,
    "text.parse_math": False,  # a label such as $x$ is text
    "xtick.color": MUTED,
    "ytick.color": MUTED,
}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw inside this. The caller's own Matplotlib settings neither apply nor change."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing from|Matplotlib currently does not")
        yield


def component_colours(sizes: NDArray[np.int64]) -> NDArray[np.float64]:
    """The palette in turn, and grey for a node on its own."""
    colours: NDArray[np.float64] = to_rgba_array(PALETTE)[np.arange(len(sizes)) % len(PALETTE)]
    colours[sizes == 1] = to_rgba("#9aa6b2")
    return colours


def new_axes(width: float, height: float) -> Axes:
    return Figure(figsize=(width, height)).add_subplot()


def data_url(axes: Axes, kind: Literal["svg", "png"] = "svg") -> str:
    """The picture as the source of an <img>, where nothing in it can run or load."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    file = io.BytesIO()
    figure.savefig(file, format=kind, dpi=180, metadata={"Date": None} if kind == "svg" else None)
    media = "image/svg+xml" if kind == "svg" else "image/png"
    return f"data:{media};base64,{base64.b64encode(file.getvalue()).decode()}"
