"""The gain of every misreport at once, in integers, to find the few that need an exact evaluation.

Adding one report to fixed others changes each anchor's sums by one summand, so a report takes work linear in
the number of sites. Quotients are rounded down in fixed point, and the total error has a proven bound.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from operator import mul
from typing import NamedTuple

from .mechanisms import GlobalPair, Mechanism, Mixture, Proportional, TwoExtremes
from .profiles import Profile
from .quantities import ONE, ZERO, as_integers
from .spaces import Site

Lie = tuple[int, int]  # the index of an occupied site, and of a report
# A cost under Proportional is the mean over n agents of at most n rounded summands, rounded once more.
# So each cost is too low by less than 2, and a difference of two is wrong by less than 2.
ROUNDING = 2


class Estimates(NamedTuple):
    """Gains, all times one positive number, each within `error` of its true value."""

    gains: dict[Lie, int]
    error: int


def estimate_gains(mechanism: Mechanism, profile: Profile, reports: tuple[Site, ...]) -> Estimates | None:
    """None if a distance or the mixture's weight is irrational, or the mechanism has no shortcut."""
    if mechanism == TwoExtremes():
        return _two_extremes(profile, reports)
    known: dict[Mechanism, Fraction] = {Proportional(): ONE, GlobalPair(): ZERO}
    weight = mechanism.weight if isinstance(mechanism, Mixture) else known.get(mechanism)
    if not isinstance(weight, Fraction) or (both := _both_gains(profile, reports)) is None:
        return None
    share, rest = weight.numerator, weight.denominator - weight.numerator
    return Estimates(
        {lie: share * a + rest * b for lie, (a, b) in both.items()}, ROUNDING * weight.denominator
    )


@lru_cache(maxsize=1)  # the three mechanisms are usually asked about in turn
def _both_gains(profile: Profile, reports: tuple[Site, ...]) -> dict[Lie, tuple[int, int]] | None:
    """Under Proportional and under Global Pair."""
    scaled = as_integers([*profile._distances, *map(profile._distances_to, reports)])
    counts = as_integers([profile.masses])
    if scaled is None or counts is None:
        return None
    masses, count = counts[0][0], len(profile.sites)
    between, to_reports = scaled[0][:count], scaled[0][count:]
    precision = 100 + 3 * sum(masses).bit_length()
    pulls = [list(map(mul, masses, row)) for row in between]
    gains = {}
    for home in range(count):
        others = _Others(home, masses, between[home], pulls, precision)
        truthful = others.costs(between[home])
        for index, row in enumerate(to_reports):
            if row[home]:
                lying = others.costs(row)
                gains[home, index] = truthful[0] - lying[0], truthful[1] - lying[1]
    return gains


class _Others:
    """All agents but one, who lives at site `home`, at distances `away` from the sites."""

    def __init__(
        self, home: int, masses: list[int], away: list[int], pulls: list[list[int]], precision: int
    ) -> None:
        self.home, self.away, self.precision, self.size = home, away, precision, sum(masses)
        self.masses = [mass - (i == home) for i, mass in enumerate(masses)]
        # For an anchor at each site: the weight of all second draws, and the same weighted by her cost.
        self.degrees = [sum(row) - gap for row, gap in zip(pulls, away, strict=True)]
        self.paid = [sum(map(mul, row, _capped(away, gap))) for row, gap in zip(pulls, away, strict=True)]
        self.all_degrees = sum(map(mul, self.masses, self.degrees))
        self.all_paid = sum(map(mul, self.masses, self.paid))

    def costs(self, report: list[int]) -> tuple[int, int]:
        """Her cost under each mechanism, times 2^precision, given her report's distances to the sites."""
        shift, own_degree = self.precision, sum(map(mul, self.masses, report))
        if not own_degree:  # all reports coincide
            return report[self.home] << shift, report[self.home] << shift
        added = list(map(mul, report, _capped(self.away, report[self.home])))
        own_paid = sum(map(mul, self.masses, added))
        anchors = zip(self.masses, self.paid, added, self.degrees, report, strict=True)
        by_others = sum(
            [(mass * (paid + more) << shift) // (degree + gap) for mass, paid, more, degree, gap in anchors]
        )
        return (
            (by_others + (own_paid << shift) // own_degree) // self.size,
            (self.all_paid + 2 * own_paid << shift) // (self.all_degrees + 2 * own_degree),
        )


def _capped(distances: Sequence[int], cap: int) -> list[int]:
    return [distance if distance < cap else cap for distance in distances]


def _two_extremes(profile: Profile, reports: Sequence[Site]) -> Estimates | None:
    if (scaled := as_integers([profile.sites, reports])) is None:
        return None
    (sites, lies), gains = scaled[0], {}
    for home, site in enumerate(sites):
        others = [other for other in sites if other != site or profile.masses[home] != 1]
        ends = [min(others), max(others)] if others else []
        truthful, *lying = (
            min(abs(site - min([*ends, y])), abs(site - max([*ends, y]))) for y in [site, *lies]
        )
        gains.update({(home, k): truthful - cost for k, cost in enumerate(lying) if lies[k] != site})
    return Estimates(gains, 0)
