"""The best build of the kernels for this CPU. ``CMakeLists.txt`` says where there are two."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

__all__ = ["kernels"]


def _best() -> str:
    has_second = find_spec("lpwarm.native._kernels_avx2") is not None
    is_quicker = has_second and import_module("lpwarm.native._cpu").has_avx2()
    return "_kernels_avx2" if is_quicker else "_kernels"


if TYPE_CHECKING:
    from lpwarm.native import _kernels as kernels
else:
    kernels = import_module(f"lpwarm.native.{_best()}")
