"""Signs that are plain to see: by linear arithmetic, or because all terms have the same one."""

from __future__ import annotations

from .branch import Branch
from .derivation import Constraint, Fact, Product, combine, lemma
from .polynomials import Key, Poly, key, monomial_of, powers, primitive, ratio, scaled, top_degree, total


class Signs:
    def __init__(self, branch: Branch) -> None:
        self.branch, self.ring = branch, branch.ring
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


def is_positive(product: Product) -> bool:
    return all(factor.strict for factor in product.inequalities) and not any(map(any, product.roots))
