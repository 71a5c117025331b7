"""LaTeX source to located formulas, and formulas to terms. docs/latex.md says what is read."""

from .decimals import Decimal, read_decimal
from .document import read_paper
from .meaning import Symbols
from .paper import Formula, Paper, Result
from .table import read_formula
from .tokens import LatexError, Unread
from .tree import Link, Node

__all__ = [
    "Decimal",
    "Formula",
    "LatexError",
    "Link",
    "Node",
    "Paper",
    "Result",
    "Symbols",
    "Unread",
    "read_decimal",
    "read_formula",
    "read_paper",
]
