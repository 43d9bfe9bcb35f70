"""The C++ inner loops, as the module ``kernels``. ``_kernels.pyi`` lists what it holds."""

from importlib import import_module
from importlib.util import find_spec
from pkgutil import extend_path
from typing import TYPE_CHECKING

if find_spec(f"{__name__}._kernels") is None:  # In a checkout, borrow the installed one.
    __path__ = extend_path(__path__, __name__)
    if find_spec(f"{__name__}._kernels") is None:
        raise ImportError("lpwarm's C++ module is not built: run `pip install .` in the checkout")


def _best_build() -> str:
    """Some compilers give a second one, for AVX2. ``CMakeLists.txt`` says which."""
    has_second = find_spec(f"{__name__}._kernels_avx2") is not None
    is_quicker = has_second and import_module(f"{__name__}._cpu").has_avx2()
    return "_kernels_avx2" if is_quicker else "_kernels"


if TYPE_CHECKING:
    from lpwarm.native import _kernels as kernels
else:
    kernels = import_module(f"{__name__}.{_best_build()}")

from lpwarm.native.capsules import link_blas  # noqa: E402

link_blas()

__all__ = ["kernels"]
