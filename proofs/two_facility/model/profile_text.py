"""Splitting "0^10, 1/100, 1" into sites and masses. The notation's parser reads the numbers later.

The first ^ outside brackets starts the mass, so 1/2^3 is three agents at 1/2, and 0^10^6 is a million at 0.
"""

import re
import unicodedata

from symbolic.notation.tokens import MAX_LENGTH, SUPERSCRIPTS

from .errors import ModelError, quoted
from .spaces import Euclidean, FiniteMetric, Space

CLOSERS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩"}
WrittenSite = str | tuple[str, ...]


def split_profile(text: str, named: bool) -> list[tuple[WrittenSite, str]]:
    """Each site with its mass. `named` says that sites are names, and not numbers or coordinates."""
    entries: list[tuple[WrittenSite, str]] = []
    for item in _items(text, named):
        site, *powers = _split(item.replace("**", "^"), "^")
        mass = "^".join(powers) if powers else "1"
        if not powers and (bare := site.rstrip(SUPERSCRIPTS)) != site:
            site, mass = bare, unicodedata.normalize("NFKC", site[len(bare) :])
        if not site or not mass:
            raise ModelError(f"{quoted(item)} needs a site before ^ and a mass after it")
        entries.append((_site(site, named), _inside(mass) or mass))
    return entries


def split_sites(text: str, space: Space) -> list[WrittenSite]:
    """A list of sites without masses."""
    named = isinstance(space, FiniteMetric)
    items = _items(text, named)
    sites = [_site(item, named) for item in items]
    if isinstance(space, Euclidean) and not any(isinstance(site, tuple) for site in sites):
        return [tuple(items)]  # the brackets held one point, and not the list
    return sites


def _items(text: str, named: bool) -> list[str]:
    if len(text) > MAX_LENGTH:
        raise ModelError(f"the list of sites is longer than {MAX_LENGTH} characters")
    items = _split(text, ",")
    if len(items) == 1 and (inside := _inside(items[0])) and len(_split(inside, ",")) > 1:
        text, items = inside, _split(inside, ",")  # brackets around the whole list, as in the paper
    if items[1:] and not items[-1]:
        items.pop()
    if not all(items):
        raise ModelError(f"a site is missing in {quoted(text)}; write, for example, 0^10, 1/100, 1")
    if not named and not any(len(_split(_inside(_split(item, "^")[0]) or "", ",")) > 1 for item in items):
        tight = re.search(r"[0-9]{1,20},[0-9]{1,20}", text)
        if tight and (re.search(r",\s+\S", text) or re.search(r"[0-9],0[0-9]", text)):
            raise ModelError(
                f"{quoted(tight[0])} is ambiguous: write one number without a comma (0.5, 1000), "
                "or put a space after every comma between sites"
            )
    return items


def _site(text: str, named: bool) -> WrittenSite:
    inside = _inside(text)
    if named or inside is None:
        return inside or text
    coordinates = _split(inside, ",")
    return tuple(coordinates) if coordinates[1:] else inside


def _inside(text: str) -> str | None:
    """What one pair of brackets around the whole text holds."""
    if text[:1] not in CLOSERS or 0 in _depths(text)[:-1]:
        return None
    return text[1:-1].strip()


def _split(text: str, separator: str) -> list[str]:
    cuts = [at for at, depth in enumerate(_depths(text)) if depth == 0 and text[at] == separator]
    return [text[start + 1 : end].strip() for start, end in zip([-1, *cuts], [*cuts, len(text)], strict=True)]


def _depths(text: str) -> list[int]:
    """How many brackets are open after each character."""
    expected, depths = [], []
    for character in text:
        if character in CLOSERS:
            expected.append(CLOSERS[character])
        elif character in CLOSERS.values() and (not expected or expected.pop() != character):
            raise ModelError(f"{character!r} closes no bracket in {quoted(text)}")
        depths.append(len(expected))
    if expected:
        raise ModelError(f"{expected[-1]!r} is missing in {quoted(text)}")
    return depths
