"""The factors and squares that a statement shows, and that its normal form has multiplied out."""

from functools import lru_cache

from symbolic.kernel.terms import BINDERS, Term


@lru_cache(maxsize=1 << 14)
def factors(term: Term) -> tuple[tuple[Term, bool], ...]:
    """Each sum that occurs as a factor, base or denominator, and whether it is squared there."""
    if term.op in BINDERS or term.op in ("apply", "in"):
        return ()
    own: list[tuple[Term, bool]] = []
    if term.op == "^":
        own = [(term.args[0], abs(term.args[1].value) > 1)]
    elif term.op in ("*", "/"):
        own = [(factor, term.args.count(factor) > 1) for factor in term.args if factor.op == "+"]
    inner = [found for argument in term.args for found in factors(argument)]
    return tuple(dict.fromkeys([*inner, *(found for found in own if found[0].args)]))
