"""The one entry to the search for proofs."""

from collections.abc import Sequence
from contextlib import suppress

from symbolic.kernel.limits import TooLarge
from symbolic.kernel.logic import negate
from symbolic.kernel.rules import Proof
from symbolic.kernel.terms import Term

from .arithmetic import refute
from .budget import Budget, OutOfBudget
from .pruning import conjuncts, prune
from .quantified.branch import Branch
from .quantified.prover import Prover
from .shapes import is_arithmetic

# The work for one question of arithmetic, and whether to try what seldom helps.
ROUNDS = [(40, False), (250, False), (100, True), (2000, True)]


def certify(facts: Sequence[Term], goal: Term, budget: Budget) -> tuple[Proof, set[Term]] | None:
    """Refute the plain facts with the negation of the goal. Also tell which of their conjuncts were used."""
    everything = [*facts, negate(goal)]
    with suppress(OutOfBudget, TooLarge):
        if Branch(everything).closed:
            return prune(everything, ())
        if is_arithmetic(everything):
            proof = refute(list(dict.fromkeys(c for fact in everything for c in conjuncts(fact))), budget)
            return None if proof is None else prune(everything, proof)
        branch = Branch(facts)
        for effort, widely in ROUNDS:
            if Prover(budget, effort, widely=widely).establish(branch, goal):
                return prune(everything, (*branch.proof, ("have", goal, ())))
    return None
