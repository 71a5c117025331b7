"""Turns a floating-point solution of linear equations into an exact one."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd

from symbolic.search.budget import Budget

from .polynomials import Number, Poly, primitive


def null_vector(columns: Sequence[Poly], guesses: Sequence[Number], budget: Budget) -> list[Number]:
    """Weights under which the columns add up to zero. Those that the equations leave free are the guesses.

    Sparse elimination in integers. It solves for the earliest columns that it can, so put first those whose
    weights can best bear a correction.
    """
    equations: dict[int, Poly] = {}
    for index, column in enumerate(columns):
        for monomial, value in column.items():
            equations.setdefault(monomial, {})[index] = value
    waiting: dict[int, list[dict[int, int]]] = {}  # by their first column
    for equation in equations.values():
        whole = {index: value.numerator for index, value in primitive(equation)[1].items()}
        waiting.setdefault(min(whole), []).append(whole)
    pivots = []
    for index in range(len(columns)):
        if rows := waiting.pop(index, None):
            pivot = min(rows, key=len)
            pivots.append((index, pivot))
            for row in rows:
                if row is not pivot and (rest := _eliminated(row, pivot, index, budget)):
                    waiting.setdefault(min(rest), []).append(rest)
    weights = list(guesses)
    for index, pivot in reversed(pivots):
        budget.spend(0.003 * len(pivot))
        others = sum(value * weights[other] for other, value in pivot.items() if other != index)
        weights[index] = Fraction(-others, pivot[index])
    return weights


def _eliminated(row: dict[int, int], pivot: dict[int, int], index: int, budget: Budget) -> dict[int, int]:
    common = gcd(pivot[index], row[index])
    keep, take = pivot[index] // common, row[index] // common
    budget.spend(0.004 + 0.0002 * (len(row) + len(pivot)) * (1 + (keep.bit_length() / 200) ** 1.5))
    result = {other: keep * value for other, value in row.items()}
    for other, value in pivot.items():
        if updated := result.get(other, 0) - take * value:
            result[other] = updated
        else:
            del result[other]
    common = gcd(*result.values())
    return result if common == 1 else {other: value // common for other, value in result.items()}
