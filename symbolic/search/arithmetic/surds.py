"""Rational bounds on the square root of a number."""

from fractions import Fraction
from math import isqrt

from .derivation import Constraint, Fact, Product, combine, lemma
from .polynomials import Number, Ring, monomial_of, ratio, total


def bounds(ring: Ring, atom: int, root: Constraint, square: Constraint, accuracy: int) -> list[Constraint]:
    """A lower and an upper bound, from `0 <= atom` and the equation for its square.

    They are the first two convergents of its continued fraction that differ by less than 1/accuracy of it.
    """
    radicand, unknown = ring.atoms[atom].args[0].value, monomial_of(atom)
    low, high = _convergents(radicand, accuracy)

    def bound(value: Number, side: int) -> Constraint:
        def refute(beyond: Constraint) -> Fact:
            products = [Product(1, (beyond, root)), Product(value, (beyond,))]
            return combine(ring, products, [({0: ratio(side, square.poly[2 * unknown])}, square)])

        return lemma(ring, "<=", total([{unknown: side}, {0: -side * value}]), refute)

    return [bound(low, 1), bound(high, -1)] if low else [bound(high, -1)]


def _convergents(radicand: Fraction, accuracy: int) -> tuple[Fraction, Fraction]:
    square = radicand.numerator * radicand.denominator
    whole = isqrt(square)
    if whole * whole == square:
        return Fraction(whole, radicand.denominator), Fraction(whole, radicand.denominator)
    # What remains of the continued fraction is (offset + sqrt(square)) / divisor.
    offset, divisor = 0, radicand.denominator
    earlier, last = (0, 1), (1, 0)
    while earlier[0] * last[1] < accuracy:
        digit = (offset + whole) // divisor
        earlier, last = last, (digit * last[0] + earlier[0], digit * last[1] + earlier[1])
        offset = digit * divisor - offset
        divisor = (square - offset * offset) // divisor
    low, high = sorted([Fraction(*earlier), Fraction(*last)])
    return low, high
