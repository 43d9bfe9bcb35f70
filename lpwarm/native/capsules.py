"""Hand SciPy's BLAS to the kernels, if it is one that they can call.

``scipy.linalg.cython_blas`` exports each routine in a capsule, whose name is its C signature. A
call by any other signature would crash. So a routine that we cannot make out is refused: a kernel
that needs it raises ``Breakdown``, and a solve falls back on HiGHS.
"""

import ctypes
import re

import scipy

from lpwarm.native.builds import kernels
from lpwarm.native.room import check_room_to_load_blas

_ARGUMENTS = {"dgemv": "ciiddididdi", "dgemm": "cciiiddididdi"}
"""Each argument points to a character, an integer or a double."""

_DOUBLE = r"(?:double|__pyx_t_\w+cython_blas_d)"

_INTEGER_BYTES = {
    **dict.fromkeys(["int", "int32_t", "npy_int32"], 4),
    **dict.fromkeys(["int64_t", "npy_int64", "long long", "PY_LONG_LONG"], 8),
    "long": ctypes.sizeof(ctypes.c_long),
}


def link_blas() -> None:
    """Link or refuse each routine that the kernels call."""
    check_room_to_load_blas()
    from scipy.linalg import cython_blas

    capsules = getattr(cython_blas, "__pyx_capi__", {})
    for name, arguments in _ARGUMENTS.items():
        routine, capsule = getattr(kernels, name), capsules.get(name)
        signature = repr(capsule).partition('"')[2].rpartition('"')[0]
        if size := _integer_bytes(signature, arguments):
            routine.link(capsule, size == 8)
        else:
            fault = f"has the unknown signature {signature!r}" if signature else "is missing"
            place = f"scipy.linalg.cython_blas.__pyx_capi__[{name!r}]"
            routine.refuse(f"the BLAS of SciPy {scipy.__version__} is of no use: {place} {fault}")


def _integer_bytes(signature: str, arguments: str) -> int | None:
    """The size of the integers in ``signature``, if it takes just these ``arguments``."""
    for integer, size in _INTEGER_BYTES.items():
        types = {"c": "char", "i": integer, "d": _DOUBLE}
        pointers = ", ".join(rf"{types[kind]}(?: const)? \*" for kind in arguments)
        if re.fullmatch(rf"void \({pointers}\)", signature):
            return size
    return None
