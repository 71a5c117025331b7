"""Numbers as spreadsheets write them: 1.5, 1,5, 1 234,5, 1,234.5, 2E-03, 3/2 and 1 1/2.

A file has one decimal mark. Its cells, or a comma as the separator, must show which: 1,234 alone is refused.
"""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .errors import ModelError, quoted

MAX_DIGITS = 100
GROUPED = r"[1-9][0-9]{0,2}(?:[%s '’][0-9]{3})+"
DECIMALS = {
    mark: re.compile(
        rf"[-+]?(?=[.,]?[0-9])(?:{GROUPED % other}|[0-9]*)(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]{{1,2}})?"
    )
    for mark, other in (".,", ",.")
}
FRACTION = re.compile(r"(-?)(?:([0-9]+) +)?([0-9]+) ?/ ?([1-9][0-9]*)")
DATE = re.compile(r"[0-9]+([-/.])[0-9]+\1[0-9]+.*|[0-9]{1,2}[-. ]+[^\W\d]{3}\.?|[^\W\d]{3}[- ][0-9]{2}")


class Cell(NamedTuple):
    text: str
    line: int
    column: int

    def refusal(self, cause: str) -> ModelError:
        return ModelError(f"line {self.line}, column {self.column}: {quoted(self.text)} {cause}")


def reading(text: str, mark: str) -> Fraction | None:
    """The value if `mark` is the decimal mark, or None if it is then no number."""
    if len(text) > MAX_DIGITS:
        return None
    if not text.isascii():
        spaced = re.sub(r"(?=[¼-¾⅐-⅞])", " ", text).strip()
        if any(unicodedata.decomposition(character).startswith("<super>") for character in text):
            return None
        text = unicodedata.normalize("NFKC", spaced).replace("−", "-").replace("⁄", "/")
    if match := FRACTION.fullmatch(text):
        size = int(match[2] or 0) + Fraction(int(match[3]), int(match[4]))
        return -size if match[1] else size
    if not DECIMALS[mark].fullmatch(text):
        return None
    return Fraction(re.sub(rf"[^-+0-9eE{mark}]", "", text).replace(mark, "."))


def is_number(text: str) -> bool:
    return any(reading(text, mark) is not None for mark in DECIMALS)


def read_numbers(cells: Sequence[Cell], separator: str, mark: str | None) -> dict[str, Fraction]:
    """The value of each text among the cells."""
    firsts = list({cell.text: cell for cell in reversed(cells)}.values())
    firsts.sort(key=lambda cell: (cell.line, cell.column))
    readings = {mark: {cell.text: reading(cell.text, mark) for cell in firsts} for mark in DECIMALS}
    for cell in firsts:
        if all(values[cell.text] is None for values in readings.values()):
            if len(cell.text) > MAX_DIGITS:
                raise cell.refusal(f"is longer than the limit of {MAX_DIGITS} characters")
            hint = (
                "; a spreadsheet may have turned a fraction into a date" if DATE.fullmatch(cell.text) else ""
            )
            raise cell.refusal("is not a number" + hint)
    if mark is None:
        possible = [mark for mark, values in readings.items() if None not in values.values()] or ["."]
        mark = possible[0]
        for cell in firsts if len(possible) == 2 else []:
            differs = readings["."][cell.text] != readings[","][cell.text]
            if differs and ("," in cell.text or separator not in ", "):
                raise cell.refusal('is ambiguous; give the decimal mark with --decimal "." or --decimal ","')
    for cell in firsts:
        if readings[mark][cell.text] is None:
            raise cell.refusal(f"is not a number with the decimal mark {mark!r}, and a file has only one")
    return {text: value for text, value in readings[mark].items() if value is not None}
