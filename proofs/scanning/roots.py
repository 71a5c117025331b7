"""Close bounds on the square roots of rational numbers, with their proofs.

Given these, a claim about the digits of a sum of roots is linear, and is decided exactly. A search in
floating point cannot tell so small a margin from none.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import isqrt

from symbolic.kernel.logic import negate, plain
from symbolic.kernel.polynomials import as_constant, normal_form
from symbolic.kernel.rules import Move, meaning
from symbolic.kernel.terms import ONE, Term, number
from symbolic.notation.printer import subterms

SCALE = 10**40


def root_bounds(claim: Term) -> Iterator[tuple[Term, Move]]:
    for root in subterms(plain(claim)):
        radicand = as_constant(normal_form(root.args[0])) if root.op == "sqrt" else None
        if radicand is None or radicand * SCALE**2 < 1:
            continue
        low = Fraction(isqrt(int(radicand * SCALE**2)), SCALE)
        high = low + Fraction(1, SCALE)
        negative, is_root = (cases := meaning(root)).args
        nonnegative, squared = is_root.args
        above, below = Term("<=", number(low), root), Term("<=", root, number(high))
        # If r < low then (low - r)(r + low) > 0; if high < r then (r - high)(r + high) > 0.
        for bound, end, sign in ((above, low, -1), (below, high, 1)):
            products = ((ONE, ONE, (negate(bound), nonnegative)), (number(end), ONE, (negate(bound),)))
            proofs = (
                (("combine", ((ONE, ONE, (negative,)),), ()),),
                (("combine", products, ((number(sign), squared),)),),
            )
            yield bound, ("have", bound, (("unfold", root), ("cases", cases, proofs)))
