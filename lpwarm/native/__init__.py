"""The C++ inner loops, as the module ``kernels``. ``_kernels.pyi`` lists what it holds."""

from importlib.util import find_spec
from pkgutil import extend_path

if find_spec(f"{__name__}._kernels") is None:  # In a checkout, borrow the installed one.
    __path__ = extend_path(__path__, __name__)
    if find_spec(f"{__name__}._kernels") is None:
        raise ImportError("lpwarm's C++ module is not built: run `pip install .` in the checkout")

from lpwarm.native.builds import kernels
from lpwarm.native.capsules import link_blas

link_blas()

__all__ = ["kernels"]
