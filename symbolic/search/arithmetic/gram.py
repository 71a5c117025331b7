"""Exact sums of squares for given bases: solve, shrink to the face that the solutions lie on, and round."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import frexp
from typing import TYPE_CHECKING, NamedTuple

from symbolic.search.budget import Budget

from .derivation import Multiple, Product
from .exact import Equations
from .polynomials import Number, Poly, primitive, ratio, scaled, total
from .system import Factor, Outcome, System, product_of

if TYPE_CHECKING:
    from .faces import Face
    from .semidefinite import Solution

_MAX_REDUCTIONS = 8
_NOISE = 1e-7  # a margin below this may really be zero


class Block(NamedTuple):
    """A product of factors, times a sum of squares of combinations of the basis."""

    factors: tuple[Factor, ...]
    poly: Poly
    basis: list[Poly]
    counted: bool = False  # some counted block must have a positive weight


Free = tuple[int, int, Poly]  # a monomial, the position of an equation, and their product


def iteration_cost(sizes: Sequence[int], rows: int) -> float:
    """For Gram matrices of these sizes, and this many monomials."""
    entries = [size * (size + 1) // 2 for size in sizes]
    dense = sum(n * n * (3e-5 + 5e-8 * n) + 6e-8 * n * min(rows, 3 * n) ** 2 for n in entries)
    return (
        0.1
        + dense
        + 0.004 * sum(entries)
        + 0.02 * sum(n > 1 for n in entries)
        + 2e-5 * rows**2
        + 2e-8 * rows**3
    )


def find(system: System, blocks: list[Block], free: Sequence[Free]) -> Outcome | None:
    from . import faces, semidefinite

    budget = system.ring.budget
    for _ in range(_MAX_REDUCTIONS):
        if not any(block.counted for block in blocks):
            return None
        entries = [_entries(system, block) for block in blocks]
        # Each polynomial of a basis is divided by a power of two, so that its square has terms near one.
        scales = [[_power_of_two(row[-1], 2) for row in rows] for rows in entries]
        free_scales = [_power_of_two(poly, 1) for _, _, poly in free]
        floats = [
            [_divided(poly, own[i] * own[j]) for i, row in enumerate(rows) for j, poly in enumerate(row)]
            for rows, own in zip(entries, scales, strict=True)
        ]
        others = [_divided(poly, scale) for (_, _, poly), scale in zip(free, free_scales, strict=True)]
        monomials = {monomial for polys in floats for poly in polys for monomial in poly}
        cost = iteration_cost([len(block.basis) for block in blocks], len(monomials))
        solution = semidefinite.solve(floats, [block.counted for block in blocks], others, cost, budget)
        if solution is None or solution.margin < -10 * _NOISE:
            return None
        if solution.margin > _NOISE / 100:
            outcome = _rounded(system, blocks, free, entries, solution, scales, free_scales)
            if outcome:
                return outcome
        parts = zip(solution.grams, solution.duals, scales, strict=True)
        found = [faces.face(*part, budget) for part in parts]
        if all(face is None for face in found):
            return None
        blocks = [_restricted(block, face) for block, face in zip(blocks, found, strict=True) if face != []]
    return None


def _entries(system: System, block: Block) -> list[list[Poly]]:
    """What each entry in the lower triangle of the Gram matrix multiplies."""
    halves = [system.times(block.poly, poly) for poly in block.basis]
    return [[system.times(half, poly) for poly in block.basis[: i + 1]] for i, half in enumerate(halves)]


def _power_of_two(poly: Poly, root: int) -> float:
    return 2.0 ** (frexp(max((abs(float(value)) for value in poly.values()), default=1))[1] // root)


def _divided(poly: Poly, scale: float) -> dict[int, float]:
    return {monomial: value / scale for monomial, value in poly.items()}


def _restricted(block: Block, face: Face | None) -> Block:
    if face is None:
        return block
    basis = [total(scaled(block.basis[index], weight) for index, weight in vector.items()) for vector in face]
    return block._replace(basis=[primitive(poly)[1] for poly in basis])


def _rounded(
    system: System,
    blocks: list[Block],
    free: Sequence[Free],
    entries: list[list[list[Poly]]],
    solution: Solution,
    scales: list[list[float]],
    free_scales: list[float],
) -> Outcome | None:
    """Round most weights, coarsely if that will do, and solve exactly for the others."""
    budget = system.ring.budget
    places = [(k, i, j) for k, rows in enumerate(entries) for i in range(len(rows)) for j in range(i + 1)]
    columns = [poly for _, _, poly in free] + [scaled(entries[k][i][j], 1 + (i != j)) for k, i, j in places]
    guesses = solution.free + [solution.grams[k][i, j] for k, i, j in places]
    divisors = [*map(Fraction, free_scales), *(Fraction(scales[k][i] * scales[k][j]) for k, i, j in places)]
    order = sorted(range(len(columns)), key=lambda index: (index >= len(free), len(columns[index])))
    equations = Equations([columns[index] for index in order], budget)
    coarsest = max(0, -frexp(solution.margin)[1])
    for digits in (coarsest, coarsest + 3, coarsest + 7, coarsest + 14, coarsest + 24):
        budget.spend(0.006 * len(columns))
        rounded = [Fraction(round(guesses[i] * 2**digits), 2**digits) / divisors[i] for i in order]
        weights = dict(zip(order, equations.solution(rounded), strict=True))
        grams: list[list[list[Number]]] = [[[] for _ in rows] for rows in entries]
        for index, (k, i, _) in enumerate(places, len(free)):
            grams[k][i].append(weights[index])
        products: list[Product] = []
        counts = False
        for block, gram in zip(blocks, grams, strict=True):
            if (squares := _squares(gram, block.basis, budget)) is None:
                break
            products += [product_of(weight, block.factors, root) for weight, root in squares]
            counts |= block.counted and bool(squares)
        else:
            multiples: list[Multiple] = [
                ({m: weights[i]}, system.equations[e]) for i, (m, e, _) in enumerate(free) if weights[i]
            ]
            if counts:
                return system.conclude(products, multiples)
    return None


def _squares(
    lower: list[list[Number]], basis: list[Poly], budget: Budget
) -> list[tuple[Number, Poly]] | None:
    """Weights and roots by completing squares, from the last of the basis; None if a weight is negative."""
    scale, flat = primitive(dict(enumerate(value for row in lower for value in row)))
    values = iter(flat.values())
    rows = [[next(values).numerator for _ in row] for row in lower]
    found, previous = [], 1
    while rows:  # Bareiss's elimination, which stays in the integers
        last = rows.pop()
        pivot = last[-1]
        budget.spend(0.01 + 0.0004 * len(last) ** 2 * (1 + (pivot.bit_length() / 300) ** 2))
        if pivot < 0 or (not pivot and any(last)):
            return None
        if pivot:
            size, root = primitive(
                total(scaled(poly, value) for poly, value in zip(basis, last, strict=False))
            )
            found.append((ratio(scale * size * size, pivot * previous), root))
            rows = [
                [(pivot * value - last[i] * last[j]) // previous for j, value in enumerate(row)]
                for i, row in enumerate(rows)
            ]
            previous = pivot
    return found
