"""The page needs libraries that the solver does not."""

from importlib.util import find_spec

from cnp_islands.errors import InputError


def require_extra() -> None:
    """Call this before a search, so that a missing library costs no search time."""
    if missing := [name for name in ("jinja2", "matplotlib") if find_spec(name) is None]:
        names = " ".join(missing)
        raise InputError(
            f"an HTML report needs {' and '.join(missing)}: run `pip install {names}`, "
            'or `pip install ".[report]"` in a checkout'
        )
