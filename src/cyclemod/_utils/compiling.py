"""What compiled kernels need. They cache this code, so delete `__pycache__` after changing it."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
from filelock import FileLock
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.caching import FunctionCache, NullCache
from numba.extending import intrinsic, register_jitable

from cyclemod._utils.cache_advice import advise_on_cache, announce_compiling

Function = TypeVar("Function", bound=Callable[..., Any])

_CACHE_FAULTS = (OSError, EOFError, UnpicklingError)


class _NoCache(NullCache):
    def load_overload(self, sig: Any, target_context: Any) -> None:
        announce_compiling()

    def save_overload(self, sig: Any, cres: Any) -> None:
        advise_on_cache()


class _ForgivingCache(FunctionCache):
    """numba's own cache ends the run on a full disk or a damaged file.

    It also takes no lock, so two first runs could file their code under each other's signatures.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            with self._lock():
                if (compiled := super().load_overload(sig, target_context)) is not None:
                    return compiled
        except _CACHE_FAULTS:
            self._forget()
        announce_compiling()
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            with self._lock():
                super().save_overload(sig, data)
        except _CACHE_FAULTS:
            self._forget()  # The index is written first, and may now point to older code.
            advise_on_cache()

    def _lock(self) -> FileLock:
        return FileLock(Path(self.cache_path, "cyclemod.lock"))

    def _forget(self) -> None:
        with suppress(OSError):
            self.flush()


def kernel(function: Function) -> Function:
    """Compile a function on first use, and cache it where a cache can be written.

    numba watches only a kernel's own file, so kernels that call each other share a file.
    """
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    compiled: Any = numba.njit(**options)(function)
    try:
        compiled._cache = _ForgivingCache(function)  # Where `cache=True` puts numba's own.
    except (RuntimeError, OSError):
        compiled._cache = _NoCache()
    compile_for = compiled.compile

    @cache  # numba asks again at every call with a read-only array.
    def compile_once(signature: tuple[Any, ...]) -> Any:
        return compile_for(tuple(map(_writable, signature)))

    compiled.compile = compile_once
    return cast(Function, compiled)


def _writable(kind: Any) -> Any:
    """Let one machine code serve read-only arrays too. Each variant would compile on its own."""
    if isinstance(kind, types.Tuple | types.UniTuple):
        return types.BaseTuple.from_types([_writable(part) for part in kind])
    return kind.copy(readonly=False) if isinstance(kind, types.Array) else kind


def subroutine(function: Function) -> Function:
    """Mark a function that only kernels call. It compiles into them, and may create no array.

    numba would otherwise count the references to its arrays at every call, with a lock each.
    """
    return cast(Function, register_jitable(_nrt=False, error_model="numpy")(function))


@intrinsic
def _prefetch(_typing: Any, array: Any, index: Any) -> Any:
    """Fetch the element at a flat index of a contiguous array. Any index is harmless."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], index, types.int64)
        address = builder.bitcast(builder.gep(data, [offset]), cgutils.voidptr_t)
        flag = ir.IntType(32)
        form = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, flag, flag, flag])
        call = cgutils.get_or_insert_function(builder.module, form, "llvm.prefetch.p0")
        builder.call(call, [address, flag(0), flag(3), flag(1)])  # Read, keep close, data.
        return context.get_dummy_value()

    return types.void(array, index), emit


#: prefetch(array, index) asks for memory ahead of its use, which large graphs would wait for.
prefetch: Any = _prefetch
