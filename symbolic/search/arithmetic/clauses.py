"""A formula taken apart into constraints, disjunctions and opaque literals."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from symbolic.kernel.polynomials import slack
from symbolic.kernel.rules import alternatives
from symbolic.kernel.terms import FALSE

from .derivation import Constraint, Fact, by_cases, by_contradiction, implied
from .polynomials import Poly, Ring, primitive

_slack = lru_cache(maxsize=1 << 12)(slack)  # the steps of a lemma share most of their facts


@dataclass(eq=False)
class Conjunction:
    fact: Fact
    constraints: list[Constraint] = field(default_factory=list)
    clauses: list[Clause] = field(default_factory=list)
    literals: list[Fact] = field(default_factory=list)

    @cached_property
    def atoms(self) -> frozenset[int]:
        parts = [*(part.atoms for part in self.constraints), *(part.atoms for part in self.clauses)]
        return frozenset().union(*parts)


@dataclass(frozen=True, eq=False)
class Clause:
    """An `or`, or a `!=`. The fact of each case is a supposition."""

    fact: Fact
    cases: tuple[Conjunction, ...]
    refutations: tuple[Fact | None, ...]  # of the cases that are already excluded
    is_goal: bool
    atoms: frozenset[int]
    defines: int | None  # the atom whose meaning this is

    @property
    def open_cases(self) -> list[Conjunction]:
        return [case for case, refutation in zip(self.cases, self.refutations, strict=True) if not refutation]

    @property
    def nonzero(self) -> Poly | None:
        return self.cases[0].constraints[0].poly if self.fact.formula.op == "!=" else None

    def without(self, case: Conjunction, refutation: Fact) -> Clause:
        pairs = zip(self.cases, self.refutations, strict=True)
        return replace(self, refutations=tuple(refutation if own is case else old for own, old in pairs))

    def refutation(self) -> Fact:
        """For when no case is open."""
        pairs = zip(self.cases, self.refutations, strict=True)
        return by_cases(self.fact, [(case.fact, refutation) for case, refutation in pairs if refutation])

    def last_case(self) -> Fact:
        """For when one case is open."""
        (case,) = self.open_cases
        return by_contradiction(
            case.fact.formula,
            lambda opposite: self.without(case, implied(FALSE, case.fact, opposite)).refutation(),
        )


def take_apart(ring: Ring, whole: Fact, is_goal: bool = False, defines: int | None = None) -> Conjunction:
    parts = Conjunction(whole)

    def visit(fact: Fact) -> None:
        formula = fact.formula
        ring.budget.spend(0.015)
        if formula.op == "and":
            for part in formula.args:
                visit(implied(part, whole))
        elif formula.op in ("<", "<=", "="):
            scale, poly = primitive(ring.read(_slack(formula)))
            parts.constraints.append(Constraint(fact, formula.op, poly, scale, is_goal))
        elif formula.op in ("or", "!="):
            cases = tuple(take_apart(ring, Fact(case), is_goal) for case in alternatives(formula))
            atoms = frozenset().union(*(case.atoms for case in cases))
            parts.clauses.append(Clause(fact, cases, (None,) * len(cases), is_goal, atoms, defines))
        else:
            parts.literals.append(fact)

    visit(whole)
    return parts
