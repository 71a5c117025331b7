"""The semidefinite program for a sum of squares, in floating point.

The program maximises the least eigenvalue of all Gram matrices. A positive margin leaves room to round.
A margin of zero means that the inequality is tight somewhere, so that every solution is singular.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt, sqrt
from typing import NamedTuple

import clarabel
import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from symbolic.search.budget import Budget

Matrix = NDArray[np.float64]
Floats = dict[int, float]  # a polynomial
_MAX_ITERATIONS = 60


class Solution(NamedTuple):
    margin: float
    grams: list[Matrix]
    duals: list[Matrix]
    free: list[float]


def solve(
    blocks: Sequence[Sequence[Floats]],
    counted: Sequence[bool],
    free: Sequence[Floats],
    cost: float,
    budget: Budget,
) -> Solution | None:
    """Gram matrices and free weights under which the polynomials add up to zero.

    A block lists what each entry of a lower triangle multiplies, row by row. The counted blocks have one
    entry, and are the ones that must not all vanish. Each iteration is charged the cost.
    """
    sizes = [isqrt(2 * len(block)) for block in blocks]
    matrix, trace = _matrix(blocks, counted, free)
    # Redundant equations and free weights cost the solver most of its accuracy.
    needed = _independent(matrix[: len(free)].T)
    kept = np.concatenate([needed, np.arange(len(free), len(trace))])
    matrix, trace = matrix[kept], trace[kept]
    matrix = matrix[:, np.concatenate([[0], 1 + _independent(matrix[:, 1:])])]
    unknowns = matrix.shape[1]
    # Clarabel is given the dual, whose unknowns are one for each monomial and the margin.
    constraints = sparse.vstack([sparse.csr_matrix(trace @ matrix), -matrix], format="csc")
    bounds, objective = np.zeros(constraints.shape[0]), np.zeros(unknowns)
    bounds[0] = objective[0] = 1
    cones = [clarabel.ZeroConeT(1 + len(needed))]
    cones += [clarabel.PSDTriangleConeT(n) if n > 1 else clarabel.NonnegativeConeT(1) for n in sizes]
    budget.spend(1 + 2 * cost + 0.002 * matrix.nnz)
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.chordal_decomposition_enable = False, 1, False
    settings.direct_solve_method = "faer" if max(sizes) > 12 or unknowns > 200 else "qdldl"
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = 1e-11
    settings.static_regularization_constant = 1e-6
    settings.max_iter = int(min(_MAX_ITERATIONS, budget.work / cost + 1))
    settings.time_limit = budget.seconds_left
    # Stored zeros make the unknowns look coupled. The factorisation then takes the cones first, one by one,
    # instead of merging them all into one dense block, which is several times slower.
    nothing = sparse.csc_matrix(np.triu(np.ones((unknowns, unknowns))))
    nothing.data[:] = 0
    try:
        result = clarabel.DefaultSolver(nothing, objective, constraints, bounds, cones, settings).solve()
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # how Clarabel reports a failed factorisation
            raise
        return None
    budget.spend(cost * result.iterations)
    weights, slacks = np.array(result.z), np.array(result.s)
    if "Infeasible" in str(result.status) or not np.isfinite([weights, slacks]).all():
        return None
    margin, start, grams, duals = -weights[0], 1 + len(needed), [], []
    for block, size in zip(blocks, sizes, strict=True):
        part = slice(start, start := start + len(block))
        grams.append(_square(weights[part], size) + margin * np.eye(size))
        duals.append(_square(slacks[part], size))
    free_weights = np.zeros(len(free))
    free_weights[needed] = weights[1 : 1 + len(needed)]
    return Solution(float(margin), grams, duals, list(free_weights))


def _independent(matrix: sparse.spmatrix) -> NDArray[np.intp]:
    """The positions of some columns that span them all."""
    if not matrix.nnz:
        return np.arange(0)
    _, order, rank, _ = linalg.lapack.dpstrf((matrix.T @ matrix).toarray(), tol=1e-11)
    return np.sort(order[:rank].astype(np.intp) - 1)


def _matrix(
    blocks: Sequence[Sequence[Floats]], counted: Sequence[bool], free: Sequence[Floats]
) -> tuple[sparse.csr_matrix, Matrix]:
    """A row for each weight and a column for each monomial; and which weights lie on a diagonal."""
    columns = {-1: 0}
    starts, trace = [0], []
    indices: list[int] = []
    values: list[float] = []

    def add(poly: Floats, factor: float, on_diagonal: bool) -> None:
        indices.extend(columns.setdefault(monomial, len(columns)) for monomial in poly)
        values.extend(value * factor for value in poly.values())
        starts.append(len(indices))
        trace.append(float(on_diagonal))

    for poly in free:
        add(poly, 1, False)
    for block, is_counted in zip(blocks, counted, strict=True):
        diagonal = {n * (n + 3) // 2 for n in range(isqrt(2 * len(block)))}
        for index, poly in enumerate(block):
            add(
                {-1: 1, **poly} if is_counted else poly,
                1 if index in diagonal else sqrt(2),
                index in diagonal,
            )
    return sparse.csr_matrix((values, indices, starts)), np.array(trace)


def _square(triangle: Matrix, size: int) -> Matrix:
    lower = np.zeros((size, size))
    lower[np.tril_indices(size)] = triangle / sqrt(2)
    matrix = lower + lower.T
    matrix[np.diag_indices(size)] /= sqrt(2)
    return matrix
