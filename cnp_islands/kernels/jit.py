"""The ways in which kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

from cnp_islands.kernels import cache

Function = TypeVar("Function", bound=Callable[..., Any])


class _ForgivingCache(FunctionCache):
    """Numba's own raises on a damaged file or a full disk."""

    def load_overload(self, sig: object, target_context: object) -> object:
        try:
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:  # unpickling can raise anything
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, sig: object, data: object) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def _compile(function: Function, **options: bool | str) -> Function:
    njit: Any = numba.njit
    return cast(Function, njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function))


def _compile_and_cache(function: Function, **options: bool | str) -> Function:
    compiled: Any = _compile(function, nogil=True, **options)
    if folder := cache.folder():
        # Numba reads the folder as it makes a cache; the caller's own kernels keep their setting.
        config: Any = numba.config
        previous, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            with suppress(OSError, RuntimeError):  # the second: Numba could not write there
                compiled._cache = _ForgivingCache(function)  # type: ignore[no-untyped-call]
        finally:
            config.CACHE_DIR = previous
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Called from Python, and cached on disk."""
    return _compile_and_cache(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so can do without reference counts on its arrays."""
    return _compile_and_cache(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A helper that allocates nothing and is only ever called from compiled code."""
    return _compile(function, forceinline=True, no_cpython_wrapper=True, _nrt=False)


def pasted(function: Function) -> Function:
    """A helper copied into its caller before compiling, which lets it return a view. Keep it tiny."""
    return _compile(function, inline="always")
