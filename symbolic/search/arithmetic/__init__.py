"""Finds proofs that facts of real arithmetic contradict each other. Nothing here is trusted.

search splits cases. In each case, branch draws the linear consequences (simplex, equations), and nonlinear
shares the budget among the ways to an identity that shows the contradiction. derivation turns what was
used into the kernel's moves.

The search is complete for linear arithmetic with min, max, abs and indicators, budget allowing. It is not
for nonlinear arithmetic: it misses certificates of high degree in many variables, and most of those that
would need irrational weights. It never looks inside a sum, an unknown function or a quantifier.
"""

from .search import refute

__all__ = ["refute"]
