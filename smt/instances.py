"""Look for a small instance of formulas about sets, laws, sums and unknown functions.

The formulas are written out for sets of growing size, and Z3 is asked for the numbers. It gets the linear
constraints first, and a nonlinear one only once a candidate breaks it. The result is evaluated exactly
against the formulas as written. Sets have at most four members, and finding nothing proves nothing.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product
from typing import Any, NamedTuple

from symbolic.evaluate import CannotEvaluate, Point, satisfies
from symbolic.exact import Number
from symbolic.kernel.limits import TooLarge, allowance
from symbolic.kernel.logic import holds
from symbolic.kernel.terms import BINDERS, Term, substitute
from symbolic.notation.printer import subterms
from symbolic.search.budget import Budget, OutOfBudget
from symbolic.search.counterexample import find_point

from .grounding import Grounding
from .solver import solve

MAX_MEMBERS = 4
MAX_SHAPES = 5000
MAX_WORK = 1_500_000  # of writing out one instance
FIRST_EFFORT = 60
ROUNDS = 4


class _Shape(NamedTuple):
    sizes: dict[Term, int]
    free_members: bool
    free_laws: bool


def find_instance(formulas: Sequence[Term], budget: Budget, hint: Point | None = None) -> Point | None:
    """A point where each formula is exactly true, and that agrees with the hint."""
    hint = hint or Point()
    with suppress(OutOfBudget, TooLarge):
        with allowance(MAX_WORK):
            wanted = [holds(_with_definitions(formula, hint)) for formula in formulas]
        if any(part.op in BINDERS and part.args[1].op == "reals" for part in subterms(*wanted)):
            return None
        search = _Search(formulas, sorted(wanted, key=lambda formula: formula.size), hint, budget)
        shapes, effort = search.shapes(), FIRST_EFFORT
        while shapes:  # each pass gives more effort to the shapes that were not settled
            unsettled = []
            for shape in shapes:
                with suppress(TooLarge, CannotEvaluate):
                    found = search.attempt(shape, effort)
                    if isinstance(found, Point):
                        return found
                    unsettled += [shape] * found
                budget.spend(0.1)
            shapes, effort = unsettled, 5 * effort
    return None


def _with_definitions(formula: Term, hint: Point) -> Term:
    for _ in hint.functions:  # one definition may mention another
        given = {
            symbol: hint.functions.get(symbol.name) for symbol in formula.free if symbol.op == "function"
        }
        formula = substitute(formula, {symbol: f for symbol, f in given.items() if isinstance(f, Term)})
    return formula


class _Search:
    def __init__(self, formulas: Sequence[Term], wanted: list[Term], hint: Point, budget: Budget) -> None:
        self.formulas, self.wanted, self.hint, self.budget = formulas, wanted, hint, budget
        symbols = frozenset[Term]().union(*(formula.free for formula in [*formulas, *wanted]))
        self.symbols = sorted(symbols, key=lambda symbol: (symbol.name, symbol.op))

    def shapes(self) -> list[_Shape]:
        """Smallest first. Free members come last, unless the formulas compute with members."""
        domains = [
            symbol
            for symbol in self.symbols
            if symbol.sort in "FLS"
            and symbol.name not in (self.hint.laws if symbol.op == "law" else self.hint.sets)
        ]
        arithmetic = _computes_with_members(self.wanted)
        ranked: dict[tuple[Any, ...], _Shape] = {}
        for most in range(MAX_MEMBERS + 1):
            ranges = [range(1, max(most, 1) + 1) if d.op == "law" else range(most + 1) for d in domains]
            for sizes in islice(product(*ranges), MAX_SHAPES // MAX_MEMBERS):
                by_domain = dict(zip(domains, sizes, strict=True))
                weighted = any(domain.op == "law" and size > 1 for domain, size in by_domain.items())
                for free_members, free_laws in (False, False), (False, weighted), (any(sizes), weighted):
                    late = free_members and not arithmetic
                    rank = (MAX_MEMBERS in sizes, late, sum(sizes), max(sizes, default=0), sizes)
                    ranked[*rank, free_members, free_laws] = _Shape(by_domain, free_members, free_laws)
        return [ranked[rank] for rank in sorted(ranked)]

    def attempt(self, shape: _Shape, effort: float) -> Point | bool:
        """An instance of this shape, or else whether more effort might find one."""
        grounding = Grounding(shape.sizes, self.hint, self.symbols, shape.free_members, shape.free_laws)
        try:
            with allowance(MAX_WORK):
                if not all(map(grounding.add, self.wanted)):
                    return False
                constraints = list(dict.fromkeys([*grounding.constraints, *grounding.consistency()]))
        finally:
            self.budget.spend(grounding.size / 50)
        active = [constraint for constraint in constraints if _is_linear(constraint)]
        for _ in range(ROUNDS):
            answer = solve(active, self.budget.part(effort), many_cases=True)
            self.budget.spend(len(active) / 25)
            if answer.point is None:
                if answer.verdict != "unknown":
                    return False
                break
            if found := self.confirmed(grounding, answer.point):
                return found
            candidate = grounding.completed(answer.point)
            broken = [c for c in constraints if not _is_linear(c) and not satisfies(candidate, [c])]
            self.budget.spend(len(constraints) / 25)
            if set(broken) <= set(active):
                return False
            active = list(dict.fromkeys([*active, *broken]))
        guess = find_point(constraints, self.budget.part(effort))
        return (guess and self.confirmed(grounding, guess)) or True

    def confirmed(self, grounding: Grounding, solution: Point) -> Point | None:
        point = grounding.point(solution)
        zeros: dict[str, Number] = {s.name: Fraction(0) for s in self.symbols if s.op == "var"}
        tables = {s.name: point.functions.get(s.name, {}) for s in self.symbols if s.op == "function"}
        padded = {name: _Padded(table) for name, table in tables.items() if not isinstance(table, Term)}
        values = {name: point.values.get(name, zero) for name, zero in zeros.items()} | dict(self.hint.values)
        point = replace(point, values=values, functions={**point.functions, **padded})
        self.budget.spend(grounding.size / 150)
        if not satisfies(point, self.formulas):
            return None
        complete = {name: dict(sorted(table.items())) for name, table in padded.items()}
        return replace(point, functions={**point.functions, **complete})


class _Padded(dict[Any, Any]):
    """A table that gains a zero where it is read, as a formula may read an entry that does not matter."""

    def get(self, place: Any, default: Any = None) -> Any:
        return self.setdefault(place, Fraction(0))


@lru_cache(maxsize=1 << 16)
def _is_linear(term: Term) -> bool:
    if term.op in ("sqrt", "^") or (term.op == "/" and term.args[1].op != "num"):
        return False
    return (term.op != "*" or sum(arg.op != "num" for arg in term.args) < 2) and all(
        map(_is_linear, term.args)
    )


def _computes_with_members(formulas: Sequence[Term]) -> bool:
    """Whether a member of a set is more than a label."""
    parts = list(subterms(*formulas))
    members = {part.args[0] for part in parts if part.op in BINDERS or part.op == "in"}
    return any(
        part.op not in {*BINDERS, "apply", "in"}
        and not members.isdisjoint(part.args)
        and (part.sort == "r" or any(arg.op not in ("var", "apply") for arg in part.args))
        for part in parts
    )
