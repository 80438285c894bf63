"""What compiled kernels need. They cache this code, so delete `__pycache__` after changing it."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from pickle import UnpicklingError
from threading import RLock
from typing import Any, TypeVar, cast

import numba
from filelock import FileLock
from llvmlite import ir
from numba import types
from numba.core import cgutils, event
from numba.extending import intrinsic, register_jitable

from cyclemod._utils.cache_advice import advise_on_cache, announce_compiling

Function = TypeVar("Function", bound=Callable[..., Any])

_CACHE_FAULTS = (OSError, EOFError, UnpicklingError)
_kernels: set[Any] = set()
_one_at_a_time = RLock()


class _Announcer(event.Listener):
    """Hears when numba starts to compile, which it does not for code from the cache."""

    def on_start(self, started: event.Event) -> None:
        if started.data["dispatcher"] in _kernels:
            announce_compiling()

    def on_end(self, ended: event.Event) -> None:
        pass


event.register("numba:compile", _Announcer())


def kernel(function: Function) -> Function:
    """Compile a function on first use, and cache it where a cache can be written.

    numba watches only a kernel's own file, so kernels that call each other share a file.
    """
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        dispatcher: Any = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # No folder for the cache can be written.
        dispatcher = numba.njit(**options)(function)
    compile_for = dispatcher.compile

    @cache  # numba asks again at every call with a read-only array.
    def compile_once(signature: tuple[Any, ...]) -> Any:
        writable = tuple(map(_writable, signature))
        with _one_at_a_time:
            return _despite_faults(dispatcher, partial(compile_for, writable))

    dispatcher.compile = compile_once
    _kernels.add(dispatcher)
    return cast(Function, dispatcher)


def _despite_faults(dispatcher: Any, load_or_compile: Callable[[], Any]) -> Any:
    """numba's cache would end the run on a full disk or a damaged file.

    It also takes no lock, so two first runs could file their code under each other's signatures.
    """
    known = len(dispatcher.signatures)
    if folder := dispatcher.stats.cache_path:
        with suppress(*_CACHE_FAULTS), FileLock(Path(folder, "cyclemod.lock"), is_singleton=True):
            return load_or_compile()
        with suppress(*_CACHE_FAULTS):
            for index in Path(folder).glob(f"*.{dispatcher.__name__}-*.nbi"):
                index.unlink()  # It is damaged, or points to code that was not saved.
            if len(dispatcher.signatures) == known:
                return load_or_compile()
    advise_on_cache()
    return load_or_compile()  # Code that could not be saved is in memory by now.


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
