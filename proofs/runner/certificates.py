"""Find the proof of an obligation, and the facts that it uses."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from proofs.script.obligation import Obligation, Statement
from symbolic.kernel.logic import all_of, holds, negate, plain
from symbolic.kernel.rules import Move, Proof
from symbolic.kernel.terms import Term, body_at, number, substitute
from symbolic.search.budget import Budget
from symbolic.search.certify import by_arithmetic, certify
from symbolic.search.opaque import abstracted, restored
from symbolic.search.pruning import conjuncts
from symbolic.search.shapes import is_arithmetic, is_ground

from .outcome import Outcome

GLANCE = 12  # units of work; see symbolic.search.budget
OPAQUE = 30
LARGE = 2000  # definitions of this size leave little hope once they are written out
Found = tuple[Proof, set[Term]]


def certificate(obligation: Obligation, budget: Budget) -> Outcome | None:
    facts, scope = ([fact.meaning for fact in part] for part in (obligation.facts, obligation.scope))
    goal = obligation.goal.meaning
    moves: list[Move] = []
    needs: set[Term] = set()
    derived: set[Term] = set()

    def have(formula: Term, found: Found) -> None:
        moves.append(("have", formula, found[0]))
        needs.update(found[1] - derived)
        derived.update(set(conjuncts(formula)) - found[1])
        facts.append(formula)

    for condition in definedness(obligation.goal) if obligation.background else ():
        if (found := certify([*scope, *facts[len(obligation.facts) :]], condition, budget)) is None:
            return None
        have(condition, found)
    written, meanings = abstracted([*(fact.written for fact in obligation.facts), obligation.goal.written])
    found = certify(facts, goal, budget.part(GLANCE)) if meanings else None
    if meanings and found is None:
        opaque_goal = all_of(filter(is_ground, conjuncts(holds(written.pop()))))
        is_large = sum(formula.size for formula in meanings.values()) > LARGE
        share = 2 if is_large else 20 if is_arithmetic([goal]) else 8
        if opaque := _opaque_proof(
            facts, written, opaque_goal, meanings, budget.part(budget.work / share + OPAQUE)
        ):
            have(plain(substitute(opaque_goal, meanings)), opaque)
    if (found := found or certify(facts, goal, budget)) is None:
        return None
    return Outcome("certified", (*moves, *found[0]), _positions(scope, needs | (found[1] - derived)))


def _opaque_proof(
    facts: list[Term], written: list[Term], goal: Term, meanings: dict[Term, Term], budget: Budget
) -> Found | None:
    known = {part for fact in facts for part in conjuncts(fact)}
    candidates = [*(part for formula in written for part in conjuncts(holds(formula))), *conjuncts(goal)]
    real = {part: plain(substitute(part, meanings)) for part in candidates if is_ground(part)}
    usable = [part for part in real if real[part] in known]
    found = by_arithmetic(usable, goal, budget) if goal.free & meanings.keys() else None
    if found is None:
        return None
    return restored(found[0], meanings), {real[part] for part in found[1].intersection(usable)}


def definedness(goal: Statement) -> list[Term]:
    """The conditions without which some comparison that the goal asserts is undefined."""
    stated = [part for part in conjuncts(plain(goal.written)) if part.op not in ("or", "forall", "exists")]
    return list(dict.fromkeys(c for part in stated for c in conjuncts(holds(part)) if c is not part))


def _positions(scope: Sequence[Term], needs: set[Term]) -> tuple[int, ...]:
    """For each conjunct that is needed, the first fact that has it."""
    first: dict[Term, int] = {}
    for at, fact in enumerate(scope):
        for part in conjuncts(fact):
            first.setdefault(part, at)
    return tuple(sorted({first[part] for part in needs if part in first}))


def existence(statement: Statement, values: Mapping[str, object], budget: Budget) -> Proof | None:
    """Prove `exists x, y, ...` by rational values for them."""
    written, meaning = statement.written, statement.meaning
    moves: list[Move] = []
    while written.op == "exists":
        value = values.get(written.args[0].name)
        if not isinstance(value, Fraction | int):
            return None
        moves.append(("instance", negate(meaning), number(value)))
        meaning, written = plain(body_at(meaning, number(value))), written.args[2]
    found = certify([], meaning, budget) if is_arithmetic([meaning]) else None
    return None if found is None else (*moves, *found[0])
