"""Shortens a goal by subtracting multiples of equations.

A step of a calculation often quotes a long expression whose value an earlier step gave. Once that is put in,
the atoms of the long expression need no cases and no common denominator.
"""

from collections import Counter
from collections.abc import Sequence

from .derivation import Constraint, Multiple, restated
from .polynomials import Number, Poly, Ring, degree, divides, ratio, scaled, total

_SHORT = 6


def shortened(ring: Ring, goal: Constraint, equations: Sequence[Constraint]) -> Constraint | None:
    """An equivalent constraint, if a much shorter one is found."""
    if len(goal.poly) < _SHORT:
        return None
    poly = goal.poly
    multiples: list[Multiple] = []
    for equation in sorted(equations, key=lambda equation: -len(equation.poly)):
        while multiplier := _best_multiplier(ring, poly, equation.poly):
            poly = total([poly, ring.times(scaled(multiplier, -1), equation.poly)])
            multiples.append((multiplier, equation))
    return restated(ring, goal, poly, lambda: multiples) if 3 * len(poly) <= 2 * len(goal.poly) else None


def _best_multiplier(ring: Ring, poly: Poly, equation: Poly) -> Poly | None:
    """A term whose multiple of the equation cancels its highest term, and more terms than it brings."""
    if len(equation) >= 2 * len(poly):
        return None
    lead = max(equation, key=lambda monomial: (degree(monomial), monomial))
    shifts = [monomial - lead for monomial in poly if divides(lead, monomial)]
    ring.budget.spend(0.003 + 0.0002 * len(poly) + 0.002 * len(shifts) * len(equation))
    gains: Counter[tuple[int, Number]] = Counter()
    for shift in shifts:
        factor = ratio(poly[lead + shift], equation[lead])
        for monomial, value in equation.items():
            own = poly.get(monomial + shift)
            gains[shift, factor] += -1 if own is None else own == factor * value
    return next(({shift: factor} for (shift, factor), gain in gains.most_common(1) if gain > 0), None)
