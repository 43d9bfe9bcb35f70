"""The C++ inner loops, as the module ``kernels``. ``_kernels.pyi`` lists what it holds."""

import sys
from importlib.util import find_spec
from pkgutil import extend_path

if find_spec(f"{__name__}._kernels") is None:
    # Python started in a checkout finds the source folder first. That has neither the compiled
    # module nor the adapters, so borrow both from the installed package.
    _package = sys.modules["lpwarm"]
    _package.__path__ = extend_path(_package.__path__, "lpwarm")
    __path__ = extend_path(__path__, __name__)
    if find_spec(f"{__name__}._kernels") is None:
        raise ImportError("lpwarm's C++ module is not built: run `pip install .` in the checkout")

from lpwarm.native import _kernels as kernels
from lpwarm.native.capsules import link_blas

link_blas()

__all__ = ["kernels"]
