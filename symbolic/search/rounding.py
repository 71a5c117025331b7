"""Simple rationals near a point, so that a counterexample can be checked by hand."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from symbolic.evaluate import Point, satisfies
from symbolic.exact import Number, approximation
from symbolic.kernel.terms import Term

from .budget import Budget, OutOfBudget

DENOMINATORS = (1, 2, 4, 10, 30, 100, 1000, 10**4, 10**6, 10**9)
SIMPLE = 200  # a rational whose numerator times denominator is below this is left alone
OPERATIONS_PER_UNIT = 400


def is_simple(number: Number) -> bool:
    return isinstance(number, Fraction) and abs(number.numerator) * number.denominator < SIMPLE


def roundings(values: Mapping[str, Number]) -> Iterator[dict[str, Number]]:
    """Other points near this one, the simplest first."""
    near = {name: approximation(number) for name, number in values.items()}
    previous = None
    for denominator in DENOMINATORS:
        rounded: dict[str, Number] = {name: x.limit_denominator(denominator) for name, x in near.items()}
        if all(isinstance(x, Fraction) and x == rounded[name] for name, x in values.items()):
            return
        if rounded != previous:
            yield rounded
        previous = rounded


def confirms(values: Mapping[str, Number], formulas: Sequence[Term], budget: Budget) -> bool:
    """Whether all the formulas are exactly true here. Raises OutOfBudget."""
    operations = sum(min(formula.size, 2000) for formula in formulas)
    rational = all(isinstance(number, Fraction) for number in values.values())
    budget.spend(operations / OPERATIONS_PER_UNIT * (1 if rational else 10))
    return satisfies(Point(values), formulas, work=50_000 + 20 * operations)


def simpler(point: Point, formulas: Sequence[Term], budget: Budget) -> Point:
    """The point, rounded wherever the formulas are exactly true after rounding."""
    values = dict(point.values)
    with suppress(OutOfBudget):
        for names in [list(values), *([name] for name in values)]:
            awkward = {name: values[name] for name in names if not is_simple(values[name])}
            for rounded in roundings(awkward):
                if confirms(values | rounded, formulas, budget):
                    values |= rounded
                    break
    return Point(values)
