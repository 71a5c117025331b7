"""Facts that remember why they hold, and the kernel's moves for those that a proof needs.

A refutation is a fact whose formula is FALSE. Most derived facts are never used, so formulas and moves are
built only on demand. A move is placed outside every case that it does not depend on.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from math import prod
from typing import NamedTuple

from symbolic.kernel.logic import negate
from symbolic.kernel.rules import Move, Proof
from symbolic.kernel.terms import FALSE, Term, number

from .polynomials import Number, Poly, Ring, atoms_of, content, primitive, ratio, scaled, total

_LARGEST_COMMON_FACTOR = 10**6


class Step(NamedTuple):
    needs: tuple[Fact, ...] = ()
    move: Move | None = None  # None where the kernel knows the fact as soon as it knows the needs


class Fact:
    """With no step, it is a supposition."""

    def __init__(self, formula: Term | Callable[[], Term], step: Callable[[], Step] | None = None) -> None:
        self._formula, self._step = formula, step

    @cached_property
    def formula(self) -> Term:
        return self._formula if isinstance(self._formula, Term) else self._formula()

    @cached_property
    def step(self) -> Step:
        return self._step() if self._step else Step()

    @cached_property
    def suppositions(self) -> frozenset[Fact]:
        if self._step is None:
            return frozenset([self])
        return frozenset().union(*[need.suppositions for need in self.step.needs])


class Constraint:
    """`0 relation poly`. The slack of the fact's formula is `scale * poly`."""

    def __init__(self, fact: Fact, relation: str, poly: Poly, scale: Number, is_goal: bool = False) -> None:
        self.fact, self.relation, self.poly, self.scale, self.is_goal = fact, relation, poly, scale, is_goal
        self.strict, self.is_equation = relation == "<", relation == "="

    @cached_property
    def atoms(self) -> frozenset[int]:
        return atoms_of(self.poly)


class Product(NamedTuple):
    """A positive weight, times inequalities, times the squares of the roots."""

    weight: Number
    inequalities: tuple[Constraint, ...] = ()
    roots: tuple[Poly, ...] = ()


Multiple = tuple[Poly, Constraint]  # any polynomial, times an equation
Case = tuple[Fact, Fact]  # a supposition and its refutation


def is_positive(product: Product) -> bool:
    return all(factor.strict for factor in product.inequalities) and not any(map(any, product.roots))


def implied(formula: Term, *needs: Fact) -> Fact:
    """A fact that takes no move: a given, a part of a conjunction, or the clash of two opposites."""
    return Fact(formula, lambda: Step(needs))


def proof_of(refutation: Fact, supposition: Fact | None = None) -> tuple[Proof, tuple[Fact, ...]]:
    """The moves that depend on the supposition (all, if there is none), and the other facts they need."""
    moves: list[Move] = []
    outside: list[Fact] = []
    seen: set[Fact] = set()

    def visit(fact: Fact) -> None:
        if fact in seen:
            return
        seen.add(fact)
        if supposition is not None and supposition not in fact.suppositions:
            outside.append(fact)
            return
        for need in fact.step.needs:
            visit(need)
        if fact.step.move is not None:
            moves.append(fact.step.move)

    visit(refutation)
    return tuple(moves), tuple(outside)


def by_contradiction(formula: Term | Callable[[], Term], refute: Callable[[Fact], Fact]) -> Fact:
    """The formula, given a way to refute its negation."""

    def step() -> Step:
        opposite = Fact(negate(fact.formula))
        proof, needs = proof_of(refute(opposite), opposite)
        return Step(needs, ("have", fact.formula, proof))

    fact: Fact = Fact(formula, step)
    return fact


def negation(supposition: Fact, refutation: Fact) -> Fact:
    """The opposite of a supposition that has been refuted."""

    def step() -> Step:
        proof, needs = proof_of(refutation, supposition)
        return Step(needs, ("have", negate(supposition.formula), proof))

    return Fact(lambda: negate(supposition.formula), step)


def by_cases(clause: Fact, cases: Sequence[Case]) -> Fact:
    def step() -> Step:
        parts = [proof_of(refutation, supposition) for supposition, refutation in cases]
        needs = (clause, *(need for _, outside in parts for need in outside))
        return Step(needs, ("cases", clause.formula, tuple(proof for proof, _ in parts)))

    return Fact(FALSE, step)


def combine(ring: Ring, products: Sequence[Product], multiples: Sequence[Multiple] = ()) -> Fact:
    """The refutation by terms whose sum is a negative number, or zero though one of them is positive."""

    def step() -> Step:
        rows = []
        for weight, inequalities, roots in products:
            size, root = primitive(ring.product(roots))
            if root and (inequalities or any(root)):
                scale = prod(inequality.scale for inequality in inequalities)
                rows.append((ratio(weight * size * size, scale), root, inequalities))
        merged: dict[Constraint, Poly] = {}
        for multiplier, equation in multiples:
            merged[equation] = total([merged.get(equation, {}), scaled(multiplier, ratio(1, equation.scale))])
        merged = {equation: multiplier for equation, multiplier in merged.items() if multiplier}
        # A positive constant is left out, which only makes the sum more negative.
        common = content([*(row[0] for row in rows), *(v for poly in merged.values() for v in poly.values())])
        factor = ratio(1, common) if common.denominator <= _LARGEST_COMMON_FACTOR else 1
        cited = [*(inequality for row in rows for inequality in row[2]), *merged]
        ring.budget.spend(0.03 * sum(map(len, [*(row[1] for row in rows), *merged.values()])))
        move = (
            "combine",
            tuple(
                (number(weight * factor), ring.term(root), tuple(used.fact.formula for used in inequalities))
                for weight, root, inequalities in rows
            ),
            tuple((ring.term(scaled(poly, factor)), used.fact.formula) for used, poly in merged.items()),
        )
        return Step(tuple(used.fact for used in cited), move)

    return Fact(FALSE, step)


def comparison(ring: Ring, relation: str, poly: Poly) -> Term:
    """`0 relation poly`, with the negative terms moved to the left."""
    ring.budget.spend(0.03 * len(poly))
    left = {monomial: -value for monomial, value in poly.items() if value < 0}
    right = {monomial: value for monomial, value in poly.items() if value > 0}
    return Term(relation, ring.term(left), ring.term(right))


def either_sign(nonzero: Fact, poly: Poly, scale: Number, refute: Callable[[Constraint, int], Fact]) -> Fact:
    """Refute `left != right`, whose slack is scale * poly, from `0 < sign * poly` for each sign."""
    left, right = nonzero.formula.args
    sides = [(Fact(Term("<", left, right)), 1), (Fact(Term("<", right, left)), -1)]
    return by_cases(
        nonzero,
        [(side, refute(Constraint(side, "<", scaled(poly, sign), scale), sign)) for side, sign in sides],
    )


def lemma(
    ring: Ring, relation: str, poly: Poly, refute: Callable[[Constraint], Fact], is_goal: bool = False
) -> Constraint:
    """The inequality `0 relation poly`, given a way to refute the opposite one about -poly."""
    size, whole = primitive(poly)
    opposite = "<=" if relation == "<" else "<"
    fact = by_contradiction(
        lambda: comparison(ring, relation, whole),
        lambda supposed: refute(Constraint(supposed, opposite, scaled(poly, -1), ratio(1, size))),
    )
    return Constraint(fact, relation, whole, 1, is_goal)


def sum_of(ring: Ring, *products: Product) -> Constraint:
    """The inequality that products without roots add up to."""
    poly = total(scaled(ring.product(f.poly for f in factors), weight) for weight, factors, _ in products)
    relation = "<" if any(map(is_positive, products)) else "<="
    is_goal = any(factor.is_goal for product in products for factor in product.inequalities)
    return lemma(ring, relation, poly, lambda no: combine(ring, [Product(1, (no,)), *products]), is_goal)


def restated(
    ring: Ring,
    old: Constraint,
    poly: Poly,
    multiples: Callable[[], list[Multiple]],
    positive: tuple[Constraint, ...] = (),
) -> Constraint:
    """The same relation for `poly`, where the positive factors times old = poly + the multiples."""

    def refute(opposite: Constraint, sign: int) -> Fact:
        terms = [(scaled(multiplier, -sign), equation) for multiplier, equation in multiples()]
        if old.is_equation:
            terms.append((scaled(ring.product(factor.poly for factor in positive), sign), old))
            return combine(ring, [Product(1, (opposite,))], terms)
        return combine(ring, [Product(1, (opposite,)), Product(1, (old, *positive))], terms)

    if not old.is_equation:
        return lemma(ring, old.relation, poly, lambda opposite: refute(opposite, 1), old.is_goal)
    size, whole = primitive(poly)
    fact = by_contradiction(
        lambda: comparison(ring, "=", whole),
        lambda nonzero: either_sign(nonzero, poly, ratio(1, size), lambda side, sign: refute(side, -sign)),
    )
    return Constraint(fact, "=", whole, 1, old.is_goal)
