"""Text to terms, and terms to text. docs/notation.md describes the notation."""

from .parser import Indices, Names, parse, parse_definition, parse_formula, parse_indices, parse_term
from .printer import show
from .tokens import NotationError

__all__ = [
    "Indices",
    "Names",
    "NotationError",
    "parse",
    "parse_definition",
    "parse_formula",
    "parse_indices",
    "parse_term",
    "show",
]
