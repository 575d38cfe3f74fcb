"""Decorators for the hot loops, which Numba compiles once and keeps on disk."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Records = NDArray[np.void]

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Sums may be reordered, so that loops vectorise; infinities keep their meaning.
_FAST_MATH = {"reassoc", "contract", "arcp", "nsz"}


def kernel(function: _Function) -> _Function:
    """A compiled function that releases the interpreter lock, so threads use every core."""
    return _compile(function)


def step(function: _Function) -> _Function:
    """A kernel's inner step. It may not allocate, which spares it all reference counting."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True)


def _compile(function: _Function, **options: bool) -> _Function:
    # Numba checks only a function's own file before it trusts the cache. Naming the entry
    # after the kernels that the file imports makes an upgrade of those recompile this one.
    function.__qualname__ += f"_{_imported_kernels_digest(function):08x}"
    njit: Any = numba.njit
    compiled = njit(
        function,
        cache=True,
        nogil=True,
        fastmath=_FAST_MATH,
        error_model="numpy",
        no_cfunc_wrapper=True,
        **options,
    )
    # Numba would compile anew for each width of integer, and each constant, that a caller passes.
    template_for = compiled.get_call_template
    compiled.get_call_template = lambda args, kws: template_for(tuple(map(_widened, args)), kws)
    return cast(_Function, compiled)


def _widened(kind: Any) -> Any:
    return numba.int64 if isinstance(kind, numba.types.Integer) else numba.types.unliteral(kind)


def _imported_kernels_digest(function: Callable[..., Any]) -> int:
    imported = {
        value.py_func.__code__.co_filename: value.py_func
        for value in function.__globals__.values()
        if hasattr(value, "py_func") and value.py_func.__module__ != function.__module__
    }
    return zlib.crc32(
        b"".join(
            Path(path).read_bytes() + other.__qualname__[-8:].encode()
            for path, other in sorted(imported.items())
        )
    )
