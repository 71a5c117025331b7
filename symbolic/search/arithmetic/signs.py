"""Signs that are plain to see: by linear arithmetic, because all terms agree, or from those of factors."""

from __future__ import annotations

from symbolic.kernel.logic import negate
from symbolic.kernel.terms import FALSE, Term

from .branch import Branch
from .derivation import (
    Constraint,
    Fact,
    Product,
    by_contradiction,
    combine,
    comparison,
    either_sign,
    implied,
    is_positive,
    lemma,
    sum_of,
)
from .polynomials import Key, Poly, key, monomial_of, powers, primitive, ratio, scaled, top_degree, total
from .written import WrittenFactors


class Signs:
    def __init__(self, branch: Branch, factors: WrittenFactors) -> None:
        self.branch, self.ring, self.factors = branch, branch.ring, factors
        self._found: dict[Key, Constraint | None] = {}

    def of(self, poly: Poly) -> Constraint | None:
        """An inequality whose polynomial is a multiple of this one; a strict one if possible."""
        whole = primitive(poly)[1]
        if key(whole) not in self._found:
            self._found[key(whole)] = self._find(whole)
        return self._found[key(whole)]

    def of_atom(self, atom: int) -> Constraint | None:
        return self.of({monomial_of(atom): 1})

    def inverse(self, atom: int) -> Constraint | None:
        """The equation `atom * denominator = 1`, if the atom is an inverse and that is known."""
        if self.ring.atoms[atom].op != "/":
            return None
        return self.branch.equation(total([scaled(self.ring.argument(atom), 1, monomial_of(atom)), {0: -1}]))

    def is_evident(self, constraint: Constraint) -> bool:
        """Whether it says no more than the signs of its atoms do, and is not one of them."""
        is_simple = len(constraint.poly) == 1 == top_degree(constraint.poly)
        return not (
            constraint.is_equation or is_simple or not self._termwise(constraint.relation, constraint.poly)
        )

    def cases(self, poly: Poly) -> Fact:
        """A disjunction in each case of which more is known about the sign."""
        ring, sign = self.ring, self.of(poly)
        if not sign:
            positive = comparison(ring, "<", primitive(poly)[1])
            return by_contradiction(Term("or", positive, negate(positive)), lambda no: implied(FALSE, no))
        positive, zero = comparison(ring, "<", sign.poly), comparison(ring, "=", sign.poly)

        def refute(neither: Fact) -> Fact:
            at_most = Constraint(implied(negate(positive), neither), "<=", scaled(sign.poly, -1), 1)

            def deny(side: Constraint, direction: int) -> Fact:
                return combine(ring, [Product(1, (side,)), Product(1, (at_most if direction > 0 else sign,))])

            return either_sign(implied(negate(zero), neither), sign.poly, 1, deny)

        return by_contradiction(Term("or", positive, zero), refute)

    def _find(self, poly: Poly) -> Constraint | None:
        for relation in ("<", "<="):
            for side in (poly, scaled(poly, -1)):
                if found := self.branch.simplex.prove(relation, side):
                    return found
                if top_degree(poly) > 1 or len(poly) > 1:
                    found = self._termwise(relation, side)
                elif relation == "<" and any(poly):
                    found = self._of_inverse(side)
                if found:
                    return found
            if (found := self._by_factors(poly)) and found.relation == relation:
                return found
        return None

    def _by_factors(self, poly: Poly) -> Constraint | None:
        ring = self.ring
        for factor in self.factors.candidates(poly) if len(poly) > 1 < top_degree(poly) else ():
            if (rest := ring.quotient(poly, factor)) and any(rest) and (first := self.of(factor)):
                if not (second := self.of(rest)):
                    return None
                return sum_of(ring, Product(1, (first, second)))
        return None

    def _termwise(self, relation: str, poly: Poly) -> Constraint | None:
        products = []
        for monomial, weight in poly.items():
            factors: list[Constraint] = []
            roots: list[Poly] = []
            for atom, power in powers(monomial):
                sign = self.of_atom(atom)
                if sign and sign.strict:
                    factors += [sign] * power
                    weight *= sign.poly[monomial_of(atom)] ** power
                    continue
                roots += [{monomial_of(atom): 1}] * (power // 2)
                if power % 2:
                    if not sign:
                        return None
                    factors.append(sign)
                    weight *= sign.poly[monomial_of(atom)]
            if weight < 0:
                return None
            products.append(Product(weight, tuple(factors), tuple(roots)))
        if relation == "<" and not any(map(is_positive, products)):
            return None
        return lemma(self.ring, relation, poly, lambda no: combine(self.ring, [Product(1, (no,)), *products]))

    def _of_inverse(self, side: Poly) -> Constraint | None:
        ((monomial, direction),) = side.items()
        ((atom, _),) = powers(monomial)
        if not (equation := self.inverse(atom)):
            return None
        denominator = self.ring.argument(atom)
        if not denominator or not (sign := self.of(denominator)):
            return None
        lead = max(denominator)
        weight = ratio(direction * denominator[lead], sign.poly[lead])

        def refute(opposite: Constraint) -> Fact:
            multiple = ({0: ratio(-1, equation.poly[0])}, equation)
            return combine(self.ring, [Product(weight, (opposite, sign))], [multiple])

        return lemma(self.ring, "<", side, refute) if weight > 0 else None
