"""Case analysis: when to split, on what, and when to look for a nonlinear certificate instead.

The goal's own cases come first. After that a disjunction is split if the solution of the linear constraints
violates it, or if a short nonlinear search fails without it; those nearest to the goal first. A split that
the proof of a case did not use is dropped. The first case that cannot be closed ends the search.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from symbolic.kernel.limits import TooLarge
from symbolic.kernel.logic import plain
from symbolic.kernel.rules import Proof
from symbolic.kernel.terms import FALSE, Term
from symbolic.search.budget import Budget, OutOfBudget

from .branch import Branch
from .clauses import Clause, take_apart
from .derivation import Fact, implied, negation, proof_of
from .nonlinear import Nonlinear
from .polynomials import Ring, top_degree
from .signs import Signs
from .system import Outcome

MAX_SPLITS = 100  # one inside another
_MOST_WORK = 1e9
_GLANCE, _LOOK = 8, 60  # the work for a stream of attempts before a split near the goal, and far from it


def refute(facts: Sequence[Term], budget: Budget) -> Proof | None:
    """Moves that take the kernel from these plain facts to a contradiction, or None if none were found.

    The search is directed by the last fact, which should be the negated goal.
    """
    ring = Ring(budget.part(_MOST_WORK))
    try:
        branch = Branch(ring)
        for position, formula in enumerate(reversed(facts)):
            if refutation := branch.add(take_apart(ring, implied(plain(formula)), is_goal=not position)):
                break
        else:
            refutation = _close(branch, 0, 0)
        return proof_of(refutation)[0] if refutation else None
    except (OutOfBudget, TooLarge, RecursionError, OverflowError):
        return None


def _close(branch: Branch, depth: int, tried: float) -> Fact | None:
    """`tried` is the work that a nonlinear search was given since the last split near the goal."""
    if refutation := branch.settle():
        return refutation
    if depth > MAX_SPLITS:
        return None
    if goal := next((clause for clause in branch.clauses if clause.is_goal), None):
        return _split(branch, goal, depth, 0)
    signs, distances = Signs(branch), _distances(branch)
    linked = frozenset(distances)
    ring = branch.ring

    def distance(clause: Clause) -> float:
        if clause.defines in branch.goal_atoms:
            return -1
        return max((distances.get(leaf, inf) for leaf in ring.leaves_of(clause.atoms)), default=0)

    clauses = sorted((c for c in branch.clauses if not _is_idle(c, signs)), key=distance)
    violated = [clause for clause in clauses if not branch.satisfies(clause)]
    curved = [c for c in branch.nonlinear if ring.leaves_of(c.atoms) <= linked]
    if not branch.nonlinear and not any(_is_curved(clause) for clause in clauses):
        return _split(branch, violated[0], depth, tried) if violated else None
    near = [c for c in clauses if distance(c) < inf and (curved or _is_curved(c) or c in violated)]
    clause = min(near, key=lambda c: (distance(c), c not in violated), default=None)
    clause = clause or next(iter(violated), None)
    limit = inf if clause is None else _GLANCE if distance(clause) <= 0 else _LOOK
    if clause in violated and not any(constraint.is_goal for constraint in curved):
        limit = _GLANCE
    outcome: Outcome | None = None
    if limit > tried or clause is None:
        outcome = Nonlinear(branch, signs, linked).run(limit)
    if isinstance(outcome, list):
        for fact in outcome:
            if refutation := branch.add(take_apart(ring, fact)):
                return refutation
        if outcome[0].formula.op == "or" and branch.clauses and branch.clauses[-1].fact is outcome[0]:
            return _split(branch, branch.clauses[-1], depth, 0)
        return _close(branch, depth + 10, 0)
    if outcome or clause is None:
        return outcome
    return _split(branch, clause, depth, max(tried, limit) if distance(clause) >= 0 else 0)


def _split(branch: Branch, clause: Clause, depth: int, tried: float) -> Fact | None:
    branch.clauses.remove(clause)
    lessons = []
    for case in clause.open_cases:
        inner = branch.copy()
        refutation = inner.add(case) or _close(inner, depth + 1, tried)
        if refutation is None or case.fact not in refutation.suppositions:
            return refutation
        clause = clause.without(case, refutation)
        # The later cases need to know that a denominator is not zero, and a radicand not negative.
        if clause.is_goal and not clause.nonzero and case.fact.formula.op in ("=", "<", "<="):
            lessons.append((case, lesson := negation(case.fact, refutation)))
            if clause.open_cases and (refutation := branch.add(take_apart(branch.ring, lesson))):
                return refutation
    used = _used(clause)
    for case, lesson in lessons:
        if lesson in used:  # then the case need not be refuted a second time
            clause = clause.without(case, implied(FALSE, case.fact, lesson))
    return clause.refutation()


def _used(clause: Clause) -> set[Fact]:
    waiting = [refutation for refutation in clause.refutations if refutation]
    found = set(waiting)
    while waiting:
        new = [need for need in waiting.pop().step.needs if need not in found]
        found.update(new)
        waiting += new
    return found


def _is_idle(clause: Clause, signs: Signs) -> bool:
    """Whether it only says that something is not zero which is plainly positive or negative."""
    sign = clause.nonzero and signs.of(clause.nonzero)
    return bool(sign and sign.strict)


def _is_curved(clause: Clause) -> bool:
    return any(
        any(top_degree(constraint.poly) > 1 for constraint in case.constraints)
        or any(map(_is_curved, case.clauses))
        for case in clause.open_cases
    )


def _distances(branch: Branch) -> dict[int, int]:
    """For each variable that is linked to the goal, through how many facts."""
    ring = branch.ring
    groups = [ring.leaves_of(part.atoms) for part in branch.constraints]
    groups += [ring.leaves_of(clause.atoms) for clause in branch.clauses]
    ring.budget.spend(0.05 + 0.01 * len(groups))
    reached = ring.leaves_of(branch.goal_atoms) or frozenset().union(*groups)
    distances: dict[int, int] = {}
    steps = 0
    while reached:
        distances.update(dict.fromkeys(reached, steps))
        reached = frozenset().union(*(g for g in groups if not g.isdisjoint(reached))).difference(distances)
        steps += 1
    return distances
