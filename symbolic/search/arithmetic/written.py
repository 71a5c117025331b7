"""The factors and squares that the facts show, and that their normal form has multiplied out.

They stand in for factorisation, which would cost more than the proof of most steps.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

from symbolic.kernel.polynomials import normal_form
from symbolic.kernel.terms import BINDERS, Term

from .polynomials import Poly, Ring, atoms_of, exponent, key, monomial_of, standard, top_degree


class WrittenFactors:
    def __init__(self, ring: Ring, formulas: Sequence[Term]) -> None:
        self._ring, self._formulas = ring, formulas

    @cached_property
    def squared(self) -> list[Poly]:
        return self._read(term for f in self._formulas for term, is_squared in _factors(f) if is_squared)

    @cached_property
    def _all(self) -> list[tuple[Poly, frozenset[int]]]:
        polys = self._read(term for formula in self._formulas for term, _ in _factors(formula))
        return [(poly, atoms_of(poly)) for poly in polys]

    def candidates(self, poly: Poly) -> list[Poly]:
        """What might divide the polynomial, the simplest first."""
        atoms = atoms_of(poly)
        self._ring.budget.spend(0.005 + 0.001 * len(poly) + 0.0002 * len(self._all))
        common = [atom for atom in sorted(atoms) if all(exponent(monomial, atom) for monomial in poly)]
        sums = [factor for factor, own in self._all if own <= atoms] if len(poly) > 1 else []
        singles: list[Poly] = [{monomial_of(atom): 1} for atom in common]
        return singles + sums

    def _read(self, terms: Iterable[Term]) -> list[Poly]:
        polys = [standard(self._ring.read(normal_form(term))) for term in dict.fromkeys(terms)]
        return sorted({key(poly): poly for poly in polys if len(poly) > 1}.values(), key=top_degree)


@lru_cache(maxsize=1 << 14)
def _factors(term: Term) -> tuple[tuple[Term, bool], ...]:
    """Each sum that occurs as a factor, base or denominator, and whether it is squared there."""
    if term.op in BINDERS or term.op in ("apply", "in"):
        return ()
    own: list[tuple[Term, bool]] = []
    if term.op == "^":
        own = [(term.args[0], abs(term.args[1].value) > 1)]
    elif term.op in ("*", "/"):
        own = [(factor, term.args.count(factor) > 1) for factor in term.args if factor.op == "+"]
    inner = [found for argument in term.args for found in _factors(argument)]
    return tuple(dict.fromkeys([*inner, *(found for found in own if found[0].args)]))
