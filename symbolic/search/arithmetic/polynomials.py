"""Polynomials in a form that is quick to multiply.

The kernel's atoms are numbered as they appear. A monomial is one integer, whose lowest field is its degree
and whose other fields are the exponents, so that multiplying is adding and comparing is a monomial order.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm

from symbolic.kernel import polynomials as kernel
from symbolic.kernel.limits import MAX_EXPONENT, TooLarge
from symbolic.kernel.terms import ONE, ZERO, Term, number
from symbolic.search.budget import Budget

Number = int | Fraction
Poly = dict[int, Number]  # never changed once built; no coefficient is zero
Key = frozenset[tuple[int, Number]]

MAX_ATOMS = 2000
_WIDTH = 16
_FIELD = (1 << _WIDTH) - 1
_BORROWS = int.from_bytes(b"\x80\x00" * (MAX_ATOMS + 1))
_OPEN = ("/", "sqrt", "min", "max", "abs", "if")


def monomial_of(atom: int) -> int:
    return (1 << _WIDTH * (atom + 1)) | 1


def exponent(monomial: int, atom: int) -> int:
    return monomial >> _WIDTH * (atom + 1) & _FIELD


def degree(monomial: int) -> int:
    return monomial & _FIELD


def top_degree(poly: Poly) -> int:
    return max([monomial & _FIELD for monomial in poly], default=0)


def height(poly: Poly) -> int:
    """The size of the largest coefficient, if they are integers."""
    return max((abs(value.numerator) for value in poly.values()), default=1)


def divides(divisor: int, monomial: int) -> bool:
    return monomial >= divisor and not (monomial - divisor) & _BORROWS


@lru_cache(maxsize=1 << 16)
def powers(monomial: int) -> tuple[tuple[int, int], ...]:
    """Each atom with its exponent, the last atom first."""
    found = []
    while monomial:
        atom = (monomial.bit_length() - 1) // _WIDTH - 1
        found.append((atom, power := exponent(monomial, atom)))
        monomial -= power * monomial_of(atom)
    return tuple(found)


def atoms_of(poly: Iterable[int]) -> frozenset[int]:
    return frozenset(atom for monomial in poly for atom, _ in powers(monomial))


def scaled(poly: Poly, factor: Number, shift: int = 0) -> Poly:
    """The polynomial times a number and a monomial."""
    return {monomial + shift: factor * value for monomial, value in poly.items()} if factor else {}


def total(polys: Iterable[Poly]) -> Poly:
    result: Poly = {}
    for poly in polys:
        for monomial, value in poly.items():
            result[monomial] = result.get(monomial, 0) + value
    return {monomial: value for monomial, value in result.items() if value}


def ratio(numerator: Number, denominator: Number) -> Number:
    """The exact quotient; an int where possible, since those are far quicker."""
    if type(numerator) is int and type(denominator) is int and not numerator % denominator:
        return numerator // denominator
    quotient = Fraction(numerator, denominator)
    return quotient.numerator if quotient.denominator == 1 else quotient


def content(values: Iterable[Number]) -> Number:
    """The positive number that divides these into coprime integers."""
    listed = list(values)
    common = gcd(*[value.numerator for value in listed]) or 1
    return ratio(common, lcm(*[value.denominator for value in listed]))


def primitive(poly: Poly) -> tuple[Number, Poly]:
    """A positive scale, and coprime integer coefficients."""
    scale = content(poly.values())
    up, down = scale.denominator, scale.numerator
    return scale, {m: value.numerator * up // (value.denominator * down) for m, value in poly.items()}


def standard(poly: Poly) -> Poly:
    """The same for all nonzero multiples of a polynomial."""
    whole = primitive(poly)[1]
    return scaled(whole, -1) if whole and whole[max(whole)] < 0 else whole


def key(poly: Poly) -> Key:
    return frozenset(poly.items())


class Ring:
    """The atoms of one search, and the operations that are dear enough to charge to its budget."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.atoms: list[Term] = []
        self.leaves: list[frozenset[int]] = []  # for each atom, the opaque atoms that its value depends on
        self._numbers: dict[Term, int] = {}

    def read(self, polynomial: kernel.Polynomial) -> Poly:
        self.budget.spend(0.005 + 0.003 * len(polynomial))
        return {
            sum(monomial_of(self._number(atom)) for atom in monomial): (
                value.numerator if value.denominator == 1 else value
            )
            for monomial, value in polynomial.items()
        }

    def argument(self, atom: int) -> Poly:
        """The denominator of an inverse, or the radicand of a root."""
        return self.read(kernel.normal_form(self.atoms[atom].args[-1]))

    def can_unfold(self, atom: int) -> bool:
        return self.atoms[atom].op in _OPEN

    def is_surd(self, atom: int) -> bool:
        term = self.atoms[atom]
        return term.op == "sqrt" and term.args[0].op == "num" and term.args[0].value > 0

    def leaves_of(self, atoms: Iterable[int]) -> frozenset[int]:
        return frozenset().union(*(self.leaves[atom] for atom in atoms))

    def _number(self, atom: Term) -> int:
        if atom not in self._numbers:
            inner = [self._number(found) for found in _inner_atoms(atom)]
            if len(self.atoms) >= MAX_ATOMS:
                raise TooLarge(f"the facts have more than {MAX_ATOMS} atoms")
            own = self._numbers[atom] = len(self.atoms)
            self.atoms.append(atom)
            is_leaf = atom.op not in _OPEN or (atom.op == "if" and not inner)
            self.leaves.append(frozenset([own]) if is_leaf else self.leaves_of(inner))
        return self._numbers[atom]

    def term(self, poly: Poly) -> Term:
        summands = []
        for monomial in sorted(poly, key=lambda m: (-degree(m), m)):
            factors = [] if poly[monomial] == 1 and monomial else [number(poly[monomial])]
            for atom, power in reversed(powers(monomial)):
                factors.append(self.atoms[atom] if power == 1 else Term("^", self.atoms[atom], number(power)))
            summands.append(factors[0] if len(factors) == 1 else Term("*", *factors))
        if poly == {0: 1}:
            return ONE
        return Term("+", *summands) if len(summands) > 1 else summands[0] if summands else ZERO

    def times(self, left: Poly, right: Poly) -> Poly:
        self.budget.spend(0.003 + len(left) * len(right) * max(_term_cost(left), _term_cost(right)))
        result: Poly = {}
        for first, a in left.items():
            for second, b in right.items():
                monomial = first + second
                result[monomial] = result.get(monomial, 0) + a * b
        return {monomial: value for monomial, value in result.items() if value}

    def product(self, polys: Iterable[Poly]) -> Poly:
        result: Poly = {0: 1}
        for poly in polys:
            result = self.times(result, poly)
            if top_degree(result) > MAX_EXPONENT:
                raise TooLarge(f"a polynomial has a degree beyond {MAX_EXPONENT}")
        return result

    def quotient(self, poly: Poly, divisor: Poly) -> Poly | None:
        """The exact quotient, if there is one."""
        self.budget.spend(0.002 + 0.0002 * len(poly))
        if not poly or not divides(min(divisor), min(poly)):
            return None
        if len(divisor) == 1:
            ((monomial, value),) = divisor.items()
            return (
                scaled(poly, ratio(1, value), -monomial) if all(divides(monomial, m) for m in poly) else None
            )
        lead, rest, result = max(divisor), dict(poly), {}
        while rest:
            self.budget.spend(0.006 + 0.001 * len(divisor) + 0.00005 * len(rest))
            if not divides(lead, top := max(rest)):
                return None
            result[top - lead] = factor = ratio(rest[top], divisor[lead])
            for monomial, value in scaled(divisor, factor, top - lead).items():
                rest[monomial] = rest.get(monomial, 0) - value
                if not rest[monomial]:
                    del rest[monomial]
        return result


def _term_cost(poly: Poly) -> float:
    """Of one multiplication, judged by one term: fractions and long numbers are slow."""
    value = next(reversed(poly.values()), 0)
    bits = value.numerator.bit_length() + value.denominator.bit_length()
    return (0.0003 if type(value) is int else 0.004) * (1 + (bits / 600) ** 2)


def _inner_atoms(atom: Term) -> list[Term]:
    arguments = atom.args if atom.op in _OPEN else ()
    if atom.op == "if":
        arguments = atom.args[0].args if atom.args[0].op in ("<", "=") else ()
    return [inner for part in arguments for monomial in kernel.normal_form(part) for inner in monomial]
