"""The kernels under a SciPy whose BLAS has other signatures. Its own routines do the sums."""

import ctypes
import re
import subprocess
import sys

import pytest
import scipy
from scipy.linalg import cython_blas

import lpwarm
from lpwarm.compare import generate
from lpwarm.native.capsules import link_blas

from support import close, plain_highs

PROBLEM = generate("mixed", 300)
OPTIMUM = plain_highs(PROBLEM)[1]
METHODS = ["auxiliary", "barrier"]
ROUTINES = ["dgemv", "dgemm"]


def python_api(name, result, *arguments):
    return ctypes.PYFUNCTYPE(result, *arguments)((name, ctypes.pythonapi))


name_of = python_api("PyCapsule_GetName", ctypes.c_char_p, ctypes.py_object)
address_of = python_api("PyCapsule_GetPointer", ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
new_capsule = python_api(
    "PyCapsule_New", ctypes.py_object, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_void_p
)


class OtherBlas:
    """Routines that read 64-bit integers, under a signature with ``old`` changed to ``new``."""

    def __init__(self, old, new):
        self.called, self.integers, self._alive = set(), set(), []
        self.capsules = {name: self._capsule(name, old, new) for name in ROUTINES}

    def _capsule(self, name, old, new):
        stock = cython_blas.__pyx_capi__[name]
        types = name_of(stock).split(b", ")
        prototype = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * len(types))
        routine = prototype(address_of(stock, name_of(stock)))

        @prototype
        def narrowing(*pointers):
            self.called.add(name)
            pairs = zip(types, pointers, strict=True)
            routine(*(self._narrowed(p) if kind.startswith(b"int ") else p for kind, p in pairs))

        signature = re.sub(old, new, name_of(stock).decode()).encode()
        self._alive += [narrowing, signature]
        return new_capsule(narrowing, signature, None)

    def _narrowed(self, pointer):
        self.integers.add(value := ctypes.c_int64.from_address(pointer).value)
        return ctypes.byref(ctypes.c_int(value))


@pytest.fixture
def use_blas(monkeypatch):
    if b"int *" not in name_of(cython_blas.__pyx_capi__["dgemv"]):
        pytest.skip("needs a SciPy with 32-bit integers to build on")

    def use(capsules):
        with monkeypatch.context() as patch:
            patch.setattr(cython_blas, "__pyx_capi__", capsules)
            link_blas()

    yield use
    link_blas()


@pytest.mark.parametrize("method", METHODS)
def test_the_installed_blas_is_linked(method):
    assert lpwarm.solve(PROBLEM, method).report.fallback is None


@pytest.mark.parametrize("integer", ["int64_t", "npy_int64"])
def test_64_bit_integers_work(use_blas, integer):
    blas = OtherBlas(r"\bint\b", integer)
    use_blas(blas.capsules)
    for method in METHODS:
        solution = lpwarm.solve(PROBLEM, method)
        assert (solution.objective, solution.report.fallback) == (close(OPTIMUM), None)
    assert blas.called == set(ROUTINES)
    assert 0 < min(blas.integers) <= max(blas.integers) <= sum(PROBLEM.A.shape)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r"\bint\b", "blas_int"),
        (r"int \*\)", "int64_t *)"),
        (r"\)", ", size_t)"),
        (r"\w+_d\b", "float"),
    ],
)
def test_an_unknown_signature_is_never_called(not_strict, use_blas, method, old, new):
    blas = OtherBlas(old, new)
    use_blas(blas.capsules)
    solution = lpwarm.solve(PROBLEM, method)
    assert solution.objective == close(OPTIMUM)
    assert f"SciPy {scipy.__version__}" in solution.report.fallback
    assert new in solution.report.fallback and not blas.called


def test_lpwarm_imports_and_solves_without_the_capsules(not_strict):
    program = """
import scipy.linalg.cython_blas, scipy.sparse.linalg, scipy.sparse.csgraph
del scipy.linalg.cython_blas.__pyx_capi__
import lpwarm
solution = lpwarm.solve(lpwarm.Problem([-3, -2], [[1, 1], [1, 3]], None, [4, 6]), "auxiliary")
print(solution.objective, solution.report.fallback)
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.startswith("-12.0 auxiliary: ")
    assert "__pyx_capi__['dgemv'] is missing" in printed
