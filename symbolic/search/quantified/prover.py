"""Prove a goal by taking it apart until only arithmetic is left.

A comparison is tried, in turn, with the facts as they stand; with instances of the facts about all points;
with pointwise facts summed; pointwise itself; and by cases on which indices are equal. The search is
incomplete by design: a longer argument belongs in the steps of a script.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from symbolic.kernel.logic import negate, plain
from symbolic.kernel.rules import alternatives, meaning
from symbolic.kernel.terms import FALSE, Term
from symbolic.search.arithmetic import refute
from symbolic.search.budget import Budget
from symbolic.search.pruning import prune
from symbolic.search.shapes import closed_subterms, is_ground, opened, replaced

from . import sums
from .branch import Branch
from .congruence import HOLE, rewrite_atoms, splits
from .matching import ground_facts, instantiate

COMPARISONS = ("<", "<=", "=")
Guesses = dict[Term, Callable[[Branch], bool]]  # a fact that may be true -> a way to add it


@dataclass(frozen=True)
class Prover:
    budget: Budget
    effort: float  # for one question of arithmetic
    sums_left: int = 4
    splits_left: int = 4
    widely: bool = False

    def establish(self, branch: Branch, goal: Term, *, shown: bool = True) -> bool:
        """Add the goal to the branch, if a proof is found."""
        self.budget.spend(0.2)
        if branch.has(goal):
            if shown and goal in branch.known.known:
                branch.show(goal)
            return True
        if goal.op == "and":
            return all(self.establish(branch, part, shown=shown) for part in goal.args)
        inner = branch.supposing(negate(goal), shown=False)
        if goal.op == "forall":
            self._close_by(inner, opened(goal, inner.witness(negate(goal), shown=False)))
        elif goal.op == "or" and goal.args:
            for other in goal.args[:-1]:
                inner.show(negate(other))
            self._close_by(inner, goal.args[-1])
        else:
            self._close(inner, goal)
        if inner.closed:
            branch.have(goal, inner.proof, shown=shown)
        return inner.closed

    def _close_by(self, branch: Branch, goal: Term) -> None:
        if self.establish(branch, goal):
            branch.close_by(goal)

    def _close(self, branch: Branch, goal: Term) -> bool:
        """Close a branch on which the negation of the goal is known."""
        if goal.op == "exists":
            branch.show(negate(goal))
        if self._arithmetic(branch, goal, ()):
            return True
        if self._enrich(branch, goal) and self._arithmetic(branch, goal, ()):
            return True
        if self.sums_left and self._with_sums(branch, goal):
            return True
        split = next(splits(branch, goal), None) if self.splits_left else None
        return split is not None and self._by_cases(branch, split, goal)

    def _arithmetic(self, branch: Branch, goal: Term, guesses: Guesses | tuple[()]) -> bool:
        """Guesses are offered as facts, and only those that a certificate uses are then proved."""
        pending = dict(guesses)
        while not branch.closed:
            self.budget.spend(0.5)
            trial = Branch([*branch.shown, *pending])
            trial.shown.pop(negate(goal), None)
            trial.show(negate(goal))
            facts = ground_facts(trial)
            proof = () if Branch(facts).closed else refute(facts, self.budget.part(self.effort))
            if proof is None:
                return False
            proof, needs = prune(facts, proof)
            wanted = [guess for guess in pending if guess in needs]
            if all(pending.pop(guess)(branch) for guess in wanted):
                branch.close(proof or (("have", next(f for f in facts if f in needs), ()),))
        return True

    def _enrich(self, branch: Branch, goal: Term) -> bool:
        before = list(branch.shown)
        focus = [goal, *filter(is_ground, branch.shown)]
        instantiate(
            branch,
            focus if self.widely or goal is FALSE else self._near(branch, goal),
            self.budget,
            widely=self.widely,
        )
        rewrite_atoms(
            branch, [goal, *filter(is_ground, branch.shown)] if self.widely else [goal], self.budget
        )
        return list(branch.shown) != before

    def _near(self, branch: Branch, goal: Term) -> list[Term]:
        """The goal, and the facts that mention one of its applications."""
        applications = {part for part in closed_subterms(goal) if part.op == "apply"}
        facts = filter(is_ground, branch.shown)
        return [goal, *(fact for fact in facts if not applications.isdisjoint(closed_subterms(fact)))]

    def _by_cases(self, branch: Branch, split: Term, goal: Term) -> bool:
        proofs = []
        for case in alternatives(split):
            inner = branch.supposing(case)
            if not replace(self, splits_left=self.splits_left - 1)._close(inner, goal):
                return False
            proofs.append(inner.proof)
        if not branch.has(split):
            branch.have(split, ())
        branch.close_by_cases(split, proofs)
        return True

    def _with_sums(self, branch: Branch, goal: Term) -> bool:
        deeper = replace(self, sums_left=self.sums_left - 1)
        written = sums.sums_in(goal, *filter(is_ground, branch.shown))
        if not written:
            return False
        self._take_out(branch, goal)
        guesses = dict(_summed_facts(branch, written))
        if self._arithmetic(branch, goal, guesses):
            return True
        if goal.op in COMPARISONS and sums.has_sum(goal):
            choice = next((part for part in reversed(closed_subterms(goal)) if _chooses_a_sum(part)), None)
            if choice is not None and self._by_choice(branch, goal, choice):
                return True
            for pointwise in sums.pointwise_goals(goal):
                if deeper._by_summing(branch, goal, pointwise, guesses):
                    return True
        if self._arithmetic(branch, goal, {**guesses, **dict(deeper._signs(branch, goal, written))}):
            return True
        symmetric = sums.symmetric_goal(goal) if goal.op in COMPARISONS and not branch.witnesses else None
        return symmetric is not None and deeper._by_summing(branch, goal, symmetric, guesses)

    def _by_summing(self, branch: Branch, goal: Term, pointwise: Term, guesses: Guesses) -> bool:
        if not self.establish(branch, pointwise, shown=False):
            return False
        for which in range(len(sums.totals(pointwise))):
            sums.add_total(branch, pointwise, which)
        return self._arithmetic(branch, goal, guesses)

    def _by_choice(self, branch: Branch, goal: Term, choice: Term) -> bool:
        """Prove the goal with each branch of an `if` in its place."""
        cases = meaning(choice)
        gap = sums.difference(goal.args[1], goal.args[0])
        proofs = []
        for case in cases.args:
            test, equation = case.args
            inner = branch.supposing(case, shown=False)
            inner.show(test)
            simpler = plain(replaced(goal, choice, equation.args[1]))
            if not self.establish(inner, simpler):
                return False
            same = inner.make("equal", equation, HOLE, replaced(gap, choice, HOLE))
            proof = () if inner.closed else refute([same, simpler, negate(goal)], self.budget)
            if proof is None:
                return False
            inner.close(proof)
            proofs.append(inner.proof)
        branch.make("unfold", choice)
        branch.close_by_cases(cases, proofs)
        return True

    def _take_out(self, branch: Branch, goal: Term) -> None:
        """Where a sum singles out one index, take that term out of the sums."""
        written = sums.sums_in(goal)
        for total in written:
            for element in branch.members(total.args[1]) if total.op == "sum" else ():
                tests = {Term(op, element, element) for op in ("=", "!=")}
                if any(tests.intersection(closed_subterms(opened(other, element))) for other in written):
                    index, domain, summand = total.args
                    branch.make("take_out", total, element)
                    if summand.op == "if":
                        branch.make("take_out", Term("sum", index, domain, summand.args[1]), element)

    def _signs(
        self, branch: Branch, goal: Term, written: list[Term]
    ) -> Iterator[tuple[Term, Callable[[Branch], bool]]]:
        """A sum of nonnegative terms is nonnegative, and is at least any one of them."""
        for total in written:
            yield sums.nonnegative(total), partial(self._add_sign, total=total)
            for element in branch.members(total.args[1]) if total.op == "sum" else ():
                bound = Term("<=", opened(total, element), total)
                yield bound, partial(self._add_term_bound, bound=bound, element=element)

    def _add_sign(self, branch: Branch, total: Term) -> bool:
        found = self.establish(branch, sums.pointwise_sign(total), shown=False)
        if found:
            branch.make("sum_sign", total)
        return found

    def _add_term_bound(self, branch: Branch, bound: Term, element: Term) -> bool:
        total = bound.args[1]
        if not self.establish(branch, sums.pointwise_sign(total), shown=False):
            return False
        index, domain, summand = total.args
        others = plain(
            Term("forall", index, domain, Term("or", Term("=", index, element), sums.nonnegative(summand)))
        )
        inner = branch.supposing(negate(others))
        inner.make("instance", sums.pointwise_sign(total), inner.witness(negate(others)))
        branch.have(others, inner.proof, shown=False)
        sums.add_total(branch, others, 0, shown=False)
        split = branch.make("take_out", total, element, shown=False)
        rest = plain(sums.nonnegative(sums.totals(others)[0]))
        branch.have(bound, sums.contradiction([negate(bound), rest], [(-1, split)]))
        return True


def _chooses_a_sum(term: Term) -> bool:
    return term.op == "if" and any(map(sums.has_sum, term.args[1:]))


def _summed_facts(branch: Branch, written: list[Term]) -> Iterator[tuple[Term, Callable[[Branch], bool]]]:
    def add(branch: Branch, fact: Term, which: int) -> bool:
        sums.add_total(branch, fact, which)
        return True

    atoms = set().union(*map(sums.sum_atoms, written))
    for fact in branch.shown:
        for which, total in enumerate(sums.totals(fact) if fact.op == "forall" else ()):
            if not atoms.isdisjoint(sums.sum_atoms(plain(total))):
                yield plain(sums.nonnegative(total)), partial(add, fact=fact, which=which)
