"""Finds proofs that facts of real arithmetic contradict each other. Nothing here is trusted.

search splits cases. In each case, branch draws the linear consequences (simplex, equations), and nonlinear
shares the budget among the ways to an identity that shows the contradiction. derivation turns what was
used into the kernel's moves.
"""

from .search import refute

__all__ = ["refute"]
