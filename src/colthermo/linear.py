"""Gaussian elimination for the small dense systems inside kernels.

numba's `np.linalg` allocates on each call, raises on a singular matrix and is slow to compile.
"""

from colthermo.arrays import Array, IntArray
from colthermo.jit import kernel


@kernel(inner=True, allocates=False)
def _eliminate_column(matrix: Array, k: int) -> int:
    """One step of LU factorization with row pivoting. Returns the pivot's row, or -1 if there is none."""
    n = matrix.shape[0]
    pivot = k
    for i in range(k + 1, n):
        if abs(matrix[i, k]) > abs(matrix[pivot, k]):
            pivot = i
    if not abs(matrix[pivot, k]) > 0.0:
        return -1
    if pivot != k:
        for j in range(k, n):
            matrix[k, j], matrix[pivot, j] = matrix[pivot, j], matrix[k, j]
    inverse = 1.0 / matrix[k, k]
    for i in range(k + 1, n):
        factor = matrix[i, k] * inverse
        matrix[i, k] = factor
        if factor != 0.0:
            for j in range(k + 1, n):
                matrix[i, j] -= factor * matrix[k, j]
    return pivot


@kernel(inner=True, allocates=False)
def _substitute_forward(factors: Array, k: int, pivot: int, b: Array) -> None:
    b[k], b[pivot] = b[pivot], b[k]
    for i in range(k + 1, factors.shape[0]):
        b[i] -= factors[i, k] * b[k]


@kernel(inner=True, allocates=False)
def _substitute_back(factors: Array, b: Array) -> None:
    n = factors.shape[0]
    for i in range(n - 1, -1, -1):
        total = b[i]
        for j in range(i + 1, n):
            total -= factors[i, j] * b[j]
        b[i] = total / factors[i, i]


@kernel(inner=True, allocates=False)
def lu_factor(matrix: Array, pivots: IntArray) -> bool:
    """Overwrite a square matrix with its LU factors. False if it is singular."""
    for k in range(matrix.shape[0]):
        pivots[k] = _eliminate_column(matrix, k)
        if pivots[k] < 0:
            return False
    return True


@kernel(inner=True, allocates=False)
def lu_solve(factors: Array, pivots: IntArray, b: Array) -> None:
    """Overwrite b with the solution of A x = b, from what `lu_factor` made of A."""
    for k in range(factors.shape[0]):
        _substitute_forward(factors, k, pivots[k], b)
    _substitute_back(factors, b)


@kernel(inner=True, allocates=False)
def solve_in_place(matrix: Array, b: Array) -> bool:
    """Overwrite b with the solution of A x = b, and spoil A. False if it is singular."""
    for k in range(matrix.shape[0]):
        pivot = _eliminate_column(matrix, k)
        if pivot < 0:
            return False
        _substitute_forward(matrix, k, pivot, b)
    _substitute_back(matrix, b)
    return True
