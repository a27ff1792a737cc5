"""The ways in which kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from cnp_islands.kernels import cache

Function = TypeVar("Function", bound=Callable[..., Any])


def _compile(function: Function, **options: bool | str) -> Function:
    # Numba reads the folder as it wraps a function; the caller's own kernels keep their setting.
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, str(cache.folder())
    try:
        njit: Any = numba.njit
        return cast(Function, njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function))
    finally:
        config.CACHE_DIR = previous


def kernel(function: Function) -> Function:
    """Called from Python, and cached on disk."""
    return _compile(function, cache=True, nogil=True)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so can do without reference counts on its arrays."""
    return _compile(function, cache=True, nogil=True, _nrt=False)


def inlined(function: Function) -> Function:
    """A helper that allocates nothing and is only ever called from compiled code."""
    return _compile(function, forceinline=True, no_cpython_wrapper=True, _nrt=False)


def pasted(function: Function) -> Function:
    """A helper copied into its caller before compiling, which lets it return a view. Keep it tiny."""
    return _compile(function, inline="always")
