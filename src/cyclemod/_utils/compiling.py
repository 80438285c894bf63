"""What compiled kernels need. They cache this code, so delete `__pycache__` after changing it."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function on first use, and cache it where a cache can be written.

    numba watches only a kernel's own file, so kernels that call each other share a file.
    """
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**options)(function))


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
