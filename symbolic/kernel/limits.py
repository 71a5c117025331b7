"""The kernel's two ways to say no, and the bounds that make it stop on any input."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

MAX_DEPTH = 200  # nesting of one term
MAX_SIZE = 1_000_000  # nodes of one term, written out as a tree
MAX_EXPONENT = 1_000  # also the degree of a monomial
MAX_BITS = 13_000  # of a numerator or denominator; just under what Python will print
MAX_INDICES = 6  # of one multiple sum, whose normal form tries every order of them


class Rejected(Exception):
    """A term is ill-formed, or a proof does not prove its statement."""


class TooLarge(Rejected):
    """A limit was passed, so nothing was decided."""


_work_left: float = inf


def spend(work: int) -> None:
    """Count work, in units of about one product of two monomials."""
    global _work_left
    _work_left -= work
    if _work_left < 0:
        raise TooLarge("checking this takes more work than the limit allows")


@contextmanager
def allowance(work: int) -> Iterator[None]:
    """Bound the work inside the block. It counts against any enclosing allowance too."""
    global _work_left
    granted = min(_work_left, work)
    held_back, _work_left = _work_left - granted, granted
    try:
        yield
    except RecursionError:
        raise TooLarge("this is nested more deeply than the limit allows") from None
    finally:
        _work_left += held_back
