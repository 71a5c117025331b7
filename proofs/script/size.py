"""Refuse at once a statement that the kernel could never expand."""

from functools import lru_cache
from math import comb, prod
from typing import NamedTuple

from symbolic.kernel.limits import MAX_BITS, MAX_EXPONENT, TooLarge
from symbolic.kernel.terms import Term, bits

MAX_MONOMIALS = 500_000


class Size(NamedTuple):
    """Of the expansion, if nothing cancels."""

    degree: int
    bits: int  # of a coefficient, roughly
    monomials: int
    atoms: frozenset[Term]


@lru_cache(maxsize=1 << 16)
def checked_size(term: Term) -> Size:
    """The term or formula is plain."""
    if term.op == "num":
        return Size(0, bits(term.value) - 1, 1, frozenset())
    parts = [checked_size(arg) for arg in term.args]
    if term.op == "^":
        base, power = parts[0], abs(int(term.args[1].value))
        size = Size(
            base.degree * power, base.bits * power, comb(base.monomials + power - 1, power), base.atoms
        )
    elif term.op in ("+", "neg", "*"):
        degrees, lengths, counts, atoms = zip(*parts, strict=True)
        joined, counted = (sum, prod) if term.op == "*" else (max, sum)
        size = Size(joined(degrees), joined(lengths), counted(counts), frozenset().union(*atoms))
    elif term.op == "/":
        top, bottom = parts
        size = Size(top.degree, top.bits + bottom.bits, top.monomials, top.atoms)
        if bottom.degree:
            size = size._replace(degree=top.degree + 1, atoms=top.atoms | {term})
    else:
        return Size(1, 0, 1, frozenset([term]))
    if size.degree > MAX_EXPONENT:
        raise TooLarge(f"the degree is beyond the limit of {MAX_EXPONENT}")
    if size.bits > MAX_BITS:
        raise TooLarge(f"a number is beyond the limit of {MAX_BITS} bits")
    monomials = min(size.monomials, comb(len(size.atoms) + size.degree, size.degree))
    if monomials > MAX_MONOMIALS:
        raise TooLarge(f"expanding this gives more than the limit of {MAX_MONOMIALS} terms")
    return size._replace(monomials=monomials)
