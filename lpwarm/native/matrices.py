"""Hand SciPy's matrices to the kernels."""

import numpy as np
from scipy import sparse

from lpwarm.native import kernels


def compressed(matrix: sparse.csc_array | sparse.csr_array) -> kernels.Sparse:
    """A view of ``matrix``, whose lines are its columns if it is CSC and its rows if it is CSR."""
    return kernels.Sparse(
        matrix.indptr.astype(np.int32, copy=False),
        matrix.indices.astype(np.int32, copy=False),
        matrix.data,
        matrix.shape[0 if matrix.format == "csc" else 1],
    )
