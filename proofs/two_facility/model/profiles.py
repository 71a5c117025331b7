"""A profile: distinct sites, each with a number of agents. The work depends on the sites alone.

Sites that are written alike are merged. Two symbolic sites may still be equal, which no formula minds.
A symbolic mass is not checked: the caller must assume that it is not negative.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations_with_replacement
from operator import mul
from typing import Any

from .errors import ModelError, quoted
from .profile_text import split_profile
from .quantities import (
    ONE,
    ZERO,
    Quantity,
    as_integers,
    as_text,
    is_symbolic,
    is_zero,
    least,
    quantity,
    total,
)
from .spaces import Euclidean, FiniteMetric, Line, Site, Space, site_text

Pair = tuple[Site, Site]


class Profile:
    """From text ("0^m, e, 1"), a mapping from site to mass, or a list of one site for each agent.

    The space defaults to the line, or to Euclidean space when the sites are tuples of coordinates.
    """

    def __init__(
        self, agents: str | Mapping[Any, object] | Iterable[object], space: Space | None = None
    ) -> None:
        entries: Sequence[tuple[object, object]]
        if isinstance(agents, str):
            entries = split_profile(agents, named=isinstance(space, FiniteMetric))
        else:
            entries = (
                list(agents.items()) if isinstance(agents, Mapping) else [(site, ONE) for site in agents]
            )
        first = entries[0][0] if entries else None
        self.space = space or (Euclidean(len(first)) if isinstance(first, tuple | list) else Line())
        merged: dict[Site, Quantity] = {}
        for written, given in entries:
            if isinstance(self.space, Line) and isinstance(written, tuple | list):
                raise ModelError(f"{quoted(site_text(written))} is not a site on the line")
            site, mass = self.space.site(written), quantity(given)
            if not (
                is_symbolic(mass) or (isinstance(mass, Fraction) and mass >= 0 and mass.denominator == 1)
            ):
                raise ModelError(f"the mass {quoted(as_text(mass))} is not a whole number of agents")
            if not is_zero(mass):
                merged[site] = merged[site] + mass if site in merged else mass
        if not merged:
            raise ModelError("the profile has no agents")
        self.sites: tuple[Site, ...] = tuple(merged)
        self.masses: tuple[Quantity, ...] = tuple(merged.values())
        self._index = {site: index for index, site in enumerate(merged)}

    def __str__(self) -> str:
        def bracketed(text: str) -> str:
            return text if text.lstrip("-").isalnum() else f"({text})"

        entries = []
        for site, mass in zip(self.sites, map(as_text, self.masses), strict=True):
            text = site_text(site)
            if not isinstance(site, tuple) and (mass != "1" or "^" in text or "," in text):
                text = bracketed(text)
            alone = isinstance(site, tuple) and len(self.sites) == 1  # (1, 2) alone reads as two sites
            entries.append(text if mass == "1" and not alone else f"{text}^{bracketed(mass)}")
        return ", ".join(entries)

    def __repr__(self) -> str:
        return f"Profile({str(self)!r})"

    @property
    def size(self) -> Quantity:
        """The number of agents."""
        return total(self.masses)

    def index(self, site: object) -> int:
        """Where an occupied site stands in `sites` and `masses`."""
        if (found := self._index.get(self.space.site(site))) is None:
            raise ModelError(f"no agent is at {quoted(site_text(site))}")
        return found

    def moved(self, site: object, report: object) -> Profile:
        """The reports when one agent at `site` claims to be at `report`."""
        masses = dict(zip(self.sites, self.masses, strict=True))
        masses[self.sites[self.index(site)]] -= 1
        target = self.space.site(report)
        masses[target] = masses.get(target, ZERO) + 1
        return Profile(masses, self.space)

    def cost(self, pair: Iterable[object]) -> Quantity:
        """The social cost of opening these two facilities, which may be anywhere in the space."""
        first, second = map(self._distances_to, self._pair(pair))
        return self._served(first, second)

    def _pair(self, pair: Iterable[object]) -> Pair:
        sites = [] if isinstance(pair, str) else list(pair)
        if len(sites) != 2:
            raise ModelError("a pair of facilities is two sites")
        return self.space.site(sites[0]), self.space.site(sites[1])

    def _distances_to(self, place: Site) -> list[Quantity]:
        return [self.space.distance(place, site) for site in self.sites]

    def _served(self, first: Sequence[Quantity], second: Sequence[Quantity]) -> Quantity:
        return total(mass * nearer(a, b) for mass, a, b in zip(self.masses, first, second, strict=True))

    @cached_property
    def _distances(self) -> list[list[Quantity]]:
        rows: list[list[Quantity]] = []
        for i, site in enumerate(self.sites):
            rows.append(
                [*(row[i] for row in rows), *(self.space.distance(site, to) for to in self.sites[i:])]
            )
        return rows

    @cached_property
    def _pulls(self) -> list[list[Quantity]]:
        """At [i][j], the distances from one agent at site i to all the agents at site j, added up."""
        return [list(map(mul, self.masses, row)) for row in self._distances]

    @cached_property
    def _site_pair_costs(self) -> dict[tuple[int, int], Quantity]:
        return self._pair_costs(self.sites)

    def _pair_costs(self, places: Sequence[Site]) -> dict[tuple[int, int], Quantity]:
        """The social cost of opening places i and j, for i <= j."""
        rows = self._distances if places is self.sites else list(map(self._distances_to, places))
        pairs = combinations_with_replacement(range(len(places)), 2)
        distances, masses = as_integers(rows), as_integers([self.masses])
        if distances is None or masses is None:
            return {(i, j): self._served(rows[i], rows[j]) for i, j in pairs}
        # The same sum in integers, which is some fifty times quicker.
        paid = [[mass * gap for mass, gap in zip(masses[0][0], row, strict=True)] for row in distances[0]]
        return {
            (i, j): Fraction(
                sum([a if a < b else b for a, b in zip(paid[i], paid[j], strict=True)]), distances[1]
            )
            for i, j in pairs
        }


def nearer(first: Quantity, second: Quantity) -> Quantity:
    """The smaller of two distances. None is negative, so 0 needs no comparison."""
    if type(first) is Fraction and type(second) is Fraction:
        return second if second < first else first
    return ZERO if is_zero(first) or is_zero(second) else least(first, second)
