"""Statements that papers make in a word."""

import re

from .reading import Text
from .steps import ScriptError


def triangle(a: Text, b: Text, c: Text) -> str:
    """Three lengths are the sides of a triangle, which may be flat. It follows that none is negative."""
    return f"({a}) <= ({b}) + ({c}) and ({b}) <= ({a}) + ({c}) and ({c}) <= ({a}) + ({b})"


def rounds_to(value: Text, decimal: str) -> str:
    """The decimal is the value, rounded to as many places as it shows."""
    return f"abs(({value}) - ({decimal})) <= 1/(2*10^{_places(decimal)})"


def starts_with(value: Text, decimal: str) -> str:
    """The value's decimal expansion starts with these digits."""
    size = f"-({value})" if decimal.startswith("-") else f"({value})"
    digits = decimal.removeprefix("-")
    return f"{digits} <= {size} < {digits} + 1/10^{_places(decimal)}"


def _places(decimal: str) -> int:
    if not isinstance(decimal, str) or not re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", decimal):
        raise ScriptError(f'expected a decimal as text, such as "3.667", not {decimal!r}')
    return len(decimal.partition(".")[2])
