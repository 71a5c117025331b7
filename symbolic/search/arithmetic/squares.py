"""Chooses the shape of a sum-of-squares certificate, degree by degree.

Each product of distinct facts gets a sum of squares, and the negated goal gets a multiplier: a combination
of products of facts and squared atoms. A monomial leaves a basis when its square has a term that nothing
could cancel, which for a lone polynomial leaves half of its Newton polytope.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, product
from math import comb

from . import gram
from .gram import Block, Free
from .linear_program import Choice, Products
from .polynomials import divides, monomial_of
from .products import monomials, multiset_counts, multisets, shifts_of
from .system import Attempt, Factor, System

MAX_BASIS = 75  # the memory of the solver grows with its fourth power
MAX_ENTRIES = 9000  # of all Gram matrices
_MAX_CANDIDATES = 400  # monomials in a basis before it is pruned
_MAX_PRODUCTS = 250
_ITERATIONS = 25


def attempts(system: System, most_facts: int, multiplier: bool) -> Iterator[Attempt]:
    """`most_facts` bounds the number of facts in a product with a sum of squares."""
    yield Attempt(0.1 * len(system.factors), lambda: None)
    factors = [*system.essential, *(s for s in system.plain_squares if len(s.poly) == 1)]
    products = Products(system, factors)
    facts = [i for i, f in enumerate(factors) if f.source.inequalities and not f.is_goal and f.degree]
    if not system.atoms or (most_facts == 1 and len(facts) < 2):
        return
    lowest = max((factor.degree for factor in system.goals), default=2)
    shapes = set()
    for top in range(max(lowest, 2), lowest + 7):
        if comb(len(system.atoms) + top // 2 - system.is_homogeneous, top // 2) > _MAX_CANDIDATES:
            return
        bases = _bases(system, top // 2)
        wanted = [top] if system.is_homogeneous else list(range(top + 1))
        blocks = []
        for choice in _subsets(factors, facts, top, most_facts):
            rooms = [d - sum(factors[i].degree for i in choice) for d in wanted]
            basis = [m for room in rooms if room >= 0 and room % 2 == 0 for m in bases[room // 2]]
            blocks.append((choice, basis, False))
        blocks += [(choice, [0], True) for choice in _counted(system, factors, wanted, multiplier)]
        size = sum(len(basis) ** 2 * len(products.poly(choice)) for choice, basis, _ in blocks)
        yield Attempt(0.001 * size, lambda: None)
        free = [(m, e, products.shifted((m, e))) for m, e in shifts_of(system, wanted)]
        full = [
            Block(tuple(factors[i] for i in choice), products.poly(choice), [{m: 1} for m in basis], counted)
            for choice, basis, counted in blocks
        ]
        kept, free, rows = _pruned(system, full, free)
        sizes = [len(block.basis) for block in kept]
        if max(sizes, default=0) > MAX_BASIS or sum(size * size for size in sizes) > 2 * MAX_ENTRIES:
            return
        shape = (tuple(sizes), len(free))
        if shape not in shapes and any(block.counted for block in kept) and max(sizes) > 1:
            from .semidefinite import iteration_cost

            shapes.add(shape)
            yield Attempt(_ITERATIONS * iteration_cost(sizes, rows), partial(gram.find, system, kept, free))


def _bases(system: System, top: int) -> list[list[int]]:
    """By degree, the monomials that no equation reduces."""
    leads = [max(e.poly, key=lambda m: (system.degree([m]), m)) for e in system.equations]
    surds = [0, *map(monomial_of, system.surds)]
    return [
        [m + surd for m in found for surd in surds if not any(divides(lead, m + surd) for lead in leads)]
        for found in monomials(system, top)
    ]


def _subsets(factors: Sequence[Factor], facts: list[int], top: int, most: int) -> list[Choice]:
    found: list[Choice] = [()]
    last = found
    for size in range(most):
        last = [
            (*choice, i)
            for choice in last
            for i in facts
            if (not choice or i > choice[-1]) and sum(factors[j].degree for j in (*choice, i)) <= top
        ]
        if size and len(found) + len(last) > _MAX_PRODUCTS:
            break
        found = found + last
    return found


def _counted(system: System, factors: Sequence[Factor], wanted: list[int], multiplier: bool) -> list[Choice]:
    """The goal times its multipliers, and what else is strictly positive."""
    goals = [i for i, factor in enumerate(factors) if factor.is_goal and factor.degree]
    degrees = [0 if factor.is_goal else factor.degree for factor in factors]
    found: list[Choice] = []
    for goal in goals:
        room = wanted[-1] - factors[goal].degree if multiplier or system.is_homogeneous else 0
        counts = multiset_counts(degrees, room)
        while (
            room
            and sum(counts[d] for d in range(room + 1) if d + factors[goal].degree in wanted) > _MAX_PRODUCTS
        ):
            room -= 1
        by_degree = multisets(degrees, room)
        found += [
            (goal, *c) for d in range(room + 1) if d + factors[goal].degree in wanted for c in by_degree[d]
        ]
    if not any(factors[goal].strict for goal in goals):
        found += [(i,) for i, f in enumerate(factors) if f.strict and not f.is_goal and f.degree in wanted]
        found += [()] * (0 in wanted)
    return found


def _pruned(system: System, blocks: list[Block], free: list[Free]) -> tuple[list[Block], list[Free], int]:
    """Without what is forced to have weight zero; and the number of monomials in the rest."""
    while True:
        squares = [[system.times(block.poly, system.times(m, m)) for m in block.basis] for block in blocks]
        mixed: set[int] = set()
        for block in blocks:
            sums = {a + b for (a,), (b,) in combinations(block.basis, 2)}
            system.ring.budget.spend(0.0002 * (len(block.basis) ** 2 + len(sums) * len(block.poly)))
            if system.surds:
                mixed.update(m for shift in sums for m in system.times({shift: 1}, block.poly))
            else:
                mixed.update(a + b for a, b in product(sums, block.poly))
        terms = [term for polys in squares for poly in polys for term in poly.items()]
        positive, negative = {m for m, value in terms if value > 0}, {m for m, value in terms if value < 0}
        possible = mixed | (positive & negative)
        once = positive | negative
        for _, _, poly in free:
            possible.update(once.intersection(poly))
            once.update(poly)
        before = len(free) + sum(len(block.basis) for block in blocks)
        free = [entry for entry in free if possible.issuperset(entry[2])]
        blocks = [
            block._replace(basis=basis)
            for block, polys in zip(blocks, squares, strict=True)
            if (basis := [m for m, poly in zip(block.basis, polys, strict=True) if possible.issuperset(poly)])
        ]
        if before == len(free) + sum(len(block.basis) for block in blocks):
            return blocks, free, len(possible)
