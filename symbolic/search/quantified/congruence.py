"""Equal arguments give equal values. Arithmetic cannot see inside an atom, so it is told."""

from collections.abc import Iterator
from itertools import combinations

from symbolic.kernel.logic import negate, plain
from symbolic.kernel.polynomials import normal_form
from symbolic.kernel.terms import Term, variable
from symbolic.search.budget import Budget
from symbolic.search.shapes import closed_subterms, is_ground, replaced

from .branch import Branch

HOLE = variable("?")
ATOMS = {"apply", "min", "max", "abs", "sqrt", "sum", "expect"}


def rewrite_atoms(branch: Branch, focus: list[Term], budget: Budget) -> None:
    """For each atom with the larger side of a known equation inside it, add its equation with the smaller."""
    rules: dict[Term, tuple[Term, Term]] = {}
    queue = [part for formula in focus for part in closed_subterms(formula) if part.op in ATOMS]
    for fact in branch.shown:
        if fact.op == "=":
            small, large = sorted(fact.args, key=lambda side: (side.op != "num", side.size, side.digest))
            if large.op in ("var", "apply") and large not in closed_subterms(small):
                rules.setdefault(large, (small, fact))
    seen = set()
    while queue and rules and not branch.closed:
        atom = queue.pop()
        old = next((part for part in closed_subterms(atom)[:-1] if part in rules), None)
        if atom in seen or old is None:
            continue
        seen.add(atom)
        budget.spend(0.2 + atom.size / 200)
        new, equation = rules[old]
        branch.make("equal", equation, HOLE, replaced(atom, old, HOLE))
        queue += [part for part in closed_subterms(plain(replaced(atom, old, new))) if part.op in ATOMS]


def splits(branch: Branch, goal: Term) -> Iterator[Term]:
    """Disjunctions whose cases would let atoms be rewritten: i = j or i != j, or x(i) = a or x(i) = b."""
    applications = [part for part in closed_subterms(goal) if part.op == "apply"]
    inside = {
        part for atom in closed_subterms(goal) if atom.op in ATOMS for part in closed_subterms(atom)[:-1]
    }
    arguments = {argument for application in applications for argument in application.args[1:]}
    for fact in branch.shown:
        equations = [case for case in fact.args if case.op == "="] if fact.op == "or" else []
        is_open = not any(case in branch.shown for case in fact.args)
        if is_open and is_ground(fact) and any(side in inside for case in equations for side in case.args):
            yield fact
    tests = [
        part for formula in [goal, *filter(is_ground, branch.shown)] for part in closed_subterms(formula)
    ]
    for test in tests:
        if test.op in ("<", "<=", "=", "!=") and arguments.issuperset(test.args):
            yield from _whether_equal(branch, *test.args)
    for first, second in combinations(applications, 2) if len(applications) <= 4 else ():
        if first.args[0] is second.args[0] and len(first.args) == len(second.args):
            for left, right in zip(first.args[1:], second.args[1:], strict=True):
                yield from _whether_equal(branch, left, right)


def _whether_equal(branch: Branch, left: Term, right: Term) -> Iterator[Term]:
    decided = (Term(op, *sides) for op in ("=", "!=", "<") for sides in ((left, right), (right, left)))
    if normal_form(left) != normal_form(right) and not any(map(branch.has, decided)):
        yield Term("or", Term("=", left, right), negate(Term("=", left, right)))
