"""Pieces of MathML, with the places where a line may break.

Browsers break no formula themselves. So a long one is set as a row of short <math> elements, which wrap.
"""

import re
import unicodedata
from typing import NamedTuple

from .markup import Markup, joined, tag

UNBROKEN, STRETCHED = 26, 40  # the widest unbroken row and tall brackets; widths are roughly in characters
GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
    upsilon phi chi psi omega"""
LETTERS = {
    name: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('mbd', 'md')}")
    for case, names in (("SMALL", GREEK), ("CAPITAL", "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"))
    for name in names.split()
}
NAME = re.compile(r"([^\W\d_]+)(?:_(\w+)|([0-9]+))?('*)")


class Box(NamedTuple):
    pieces: tuple[tuple[Markup, int], ...]  # each with its width; a line may break between two
    tall: bool = False

    @property
    def width(self) -> int:
        return sum(width for _, width in self.pieces)

    @property
    def whole(self) -> Markup:
        return tag("mrow", (markup for markup, _ in self.pieces))


BREAK = Box(((Markup(), 0), (Markup(), 0)))


def box(markup: Markup, width: int, tall: bool = False) -> Box:
    return Box(((markup, width),), tall)


def row(*boxes: Box) -> Box:
    """Side by side. It can break only at a BREAK, and not at all if it is short."""
    pieces = [(Markup(), 0)]
    for (first, width), *rest in (part.pieces for part in boxes):
        pieces[-1] = joined(pieces[-1][0], first), pieces[-1][1] + width
        pieces += rest
    found = Box(tuple(pieces), any(part.tall for part in boxes))
    if found.width <= UNBROKEN:
        return box(joined(markup for markup, _ in pieces), found.width, found.tall)
    return found


def infix(sign: str, boxes: list[Box]) -> Box:
    return row(*[part for item in boxes for part in (operator(sign), BREAK, item)][2:])


def operator(sign: str) -> Box:
    if sign.isalpha():
        return box(tag("mtext.word", sign), len(sign) + 2)
    if sign == ":":
        return box(tag("mo", sign, lspace="0.2em", rspace="0.35em"), 2)
    return box(tag("mo", sign, form="infix"), 1 if sign == "," else 2)


def symbol(sign: str) -> Box:
    """With no space around it, and at its own size."""
    return box(tag("mo", sign, lspace="0", rspace="0", stretchy="false"), 1)


def fenced(left: str, inner: Box, right: str) -> Box:
    if not inner.tall or inner.width > STRETCHED:
        return row(symbol(left), inner, symbol(right))
    opening, closing = (
        tag("mo", sign, lspace="0", rspace="0", stretchy="true", symmetric="true") for sign in (left, right)
    )
    return box(tag("mrow", opening, inner.whole, closing), inner.width + 2, True)


def spelling(name: str) -> tuple[str, str, int]:
    """A name's stem, subscript and number of primes. Two names may have the same."""
    found = NAME.fullmatch(name)
    if found is None:
        stem = name.rstrip("'")
        return stem, "", len(name) - len(stem)
    stem, subscript = found[1], found[2] or found[3] or ""
    return LETTERS.get(stem, stem), LETTERS.get(subscript, subscript), len(found[4])


def typeset_name(name: str, literally: bool = False) -> Box:
    if literally:
        return box(tag("mtext.literal", name), len(name))
    stem, subscript, primes = spelling(name)
    name = tag("mi", stem, mathvariant="normal" if "Α" <= stem <= "Ω" else None)
    if subscript:
        name = tag("msub", name, tag("mn" if subscript.isdecimal() else "mi", subscript))
    # A font's prime is raised already; as a superscript, Chromium would raise and shrink it again.
    return box(joined(name, tag("mtext", "′" * primes) if primes else None), len(stem) + len(subscript))


def as_html(formula: Box) -> Markup:
    return tag("span.math", (tag("math", markup) for markup, _ in formula.pieces if markup))
