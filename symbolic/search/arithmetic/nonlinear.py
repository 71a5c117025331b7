"""Shares the budget among the ways to refute the polynomial constraints of one branch.

Each way is a stream of ever dearer attempts on one view of the constraints: those about the goal's own
variables or all that are linked to them, with the denominators cleared or left as atoms. The next attempt
comes from the stream that will then have cost least, so an easy proof is found on a small budget.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from math import inf

from symbolic.kernel.polynomials import normal_form
from symbolic.kernel.terms import Term

from . import products, squares, written
from .branch import Branch
from .denominators import Denominators
from .derivation import Constraint
from .polynomials import Poly, key, standard, top_degree
from .signs import Signs
from .system import Attempt, Outcome, System

_Start = Callable[[], Iterator[Attempt]]


@dataclass
class _Stream:
    attempts: Iterator[Attempt]
    handicap: float
    spent: float = 0
    next: Attempt = Attempt(0, lambda: None)  # noqa: RUF009 (a tuple)

    @property
    def priority(self) -> float:
        return self.handicap * (self.spent + self.next.cost)


class Nonlinear:
    def __init__(self, branch: Branch, signs: Signs, linked: frozenset[int]) -> None:
        self.branch, self.ring, self.signs = branch, branch.ring, signs
        ring = self.ring
        near = ring.leaves_of(branch.goal_atoms) or linked
        views = [
            [c for c in branch.constraints if ring.leaves_of(c.atoms) <= leaves] for leaves in (near, linked)
        ]
        self._streams: list[_Stream] = []
        self._add_streams(views[0], 1 if len(views[0]) == len(views[1]) else 1.5, 0)
        if len(views[1]) > len(views[0]):
            self._add_streams(views[1], 1, 1)
        others = [c for c in branch.constraints if not ring.leaves_of(c.atoms) <= linked]
        if any(top_degree(constraint.poly) > 1 for constraint in others):  # they may clash by themselves
            attempts = _within(20, lambda: products.directed(self._system(others, clear=True)))
            self._streams.append(_Stream(attempts, 4, 3))

    def run(self, limit: float = inf) -> Outcome | None:
        """Go on until the next attempt would take its stream beyond the limit."""
        budget = self.ring.budget
        while self._streams:
            stream = min(self._streams, key=lambda stream: stream.priority)
            if stream.priority > limit:
                break
            before = budget.work
            affordable = stream.next.cost < 2 * budget.work
            if affordable and (outcome := stream.next.run()):
                return outcome
            if affordable and (attempt := next(stream.attempts, None)):
                stream.next = attempt
                stream.spent += before - budget.work
            else:
                self._streams.remove(stream)
        return None

    def _add_streams(self, constraints: Sequence[Constraint], handicap: float, delay: float) -> None:
        cleared = cache(lambda: self._system(constraints, clear=True))

        def add(start: _Start, factor: float, wait: float) -> None:
            self._streams.append(_Stream(_within(inf, start), handicap * factor, delay + wait))

        add(lambda: products.directed(cleared()), 1.5, 0)
        add(lambda: products.exhaustive(cleared()), 1, 3)
        add(lambda: products.exhaustive(cleared(), with_differences=True), 3, 3)
        add(lambda: squares.attempts(cleared(), 6, True), 0.7, 15)
        add(lambda: squares.attempts(cleared(), 1, False), 1.5, 15)
        if any(self.ring.atoms[atom].op == "/" for constraint in constraints for atom in constraint.atoms):
            add(lambda: products.directed(self._system(constraints, clear=False)), 3, 1)

    def _system(self, constraints: Sequence[Constraint], clear: bool) -> System:
        if clear:
            constraints = [self._denominators.divided(self._denominators.cleared(c)) for c in constraints]
        atoms = frozenset().union(*(constraint.atoms for constraint in constraints))
        signs = [sign for atom in sorted(atoms) if (sign := self.signs.of_atom(atom))]
        roots = self._read(root for root, squared in self._written if squared)
        return System(self.ring, [*constraints, *signs], roots)

    @cached_property
    def _written(self) -> list[tuple[Term, bool]]:
        self.ring.budget.spend(0.01 * len(self.branch.constraints))
        given = [c for c in self.branch.constraints if any(map(self.ring.leaves.__getitem__, c.atoms))]
        return [found for constraint in given for found in written.factors(constraint.fact.formula)]

    @cached_property
    def _denominators(self) -> Denominators:
        return Denominators(self.signs, self._read(factor for factor, _ in self._written))

    def _read(self, terms: Iterable[Term]) -> list[Poly]:
        polys = [standard(self.ring.read(normal_form(term))) for term in dict.fromkeys(terms)]
        return sorted({key(poly): poly for poly in polys if len(poly) > 1}.values(), key=top_degree)


def _within(limit: float, start: _Start) -> Iterator[Attempt]:
    for attempt in start():
        if (limit := limit - attempt.cost) < 0:
            return
        yield attempt
