"""Everything that `proofs instance` says about one profile of numbers, with limits that keep it quick."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from .errors import ModelError
from .mechanisms import GlobalPair, Mechanism, Mixture, Proportional, TwoExtremes
from .misreports import Misreport, best_misreport, default_candidates
from .optimum import dispersion, optimal_pair
from .profiles import Pair, Profile
from .quantities import Expression, Quantity, as_integers, estimate
from .spaces import Euclidean, FiniteMetric, Line, Site, ptolemy_violation

MAX_SITES = 300
MAX_IRRATIONAL_SITES = 10
MAX_REPORTS = 400
MAX_TOTAL_BITS = 200_000  # sites times the length of a distance and a mass: about the length of a result
MAX_SITES_WITH_COSTS = 30  # the cost at one site takes as long as the social cost
MAX_PTOLEMY_POINTS = 60


@dataclass(frozen=True)
class Outcome:
    """One mechanism on the profile. The ratio and its bound are None when OPT = 0."""

    distribution: dict[Pair, Quantity]
    agent_costs: list[Quantity] | None
    social_cost: Quantity
    ratio: Quantity | None
    bound: Quantity | None
    bound_formula: str
    within_bound: bool
    misreport: Misreport | None
    manipulable: bool


@dataclass(frozen=True)
class Evaluation:
    profile: Profile
    weight: Quantity
    opt: Quantity
    opt_among: str
    pair: Pair
    dispersion: Quantity | None
    outcomes: dict[str, Outcome]
    reports: Sequence[Site]
    reports_chosen: str
    ptolemaic: bool | None  # None if the metric is too large to check
    ptolemy_witness: tuple[Site, ...] | None

    @property
    def ok(self) -> bool:
        return all(outcome.within_bound and not outcome.manipulable for outcome in self.outcomes.values())


def evaluate(
    profile: Profile, weight: object, pair: Sequence[object] | None, reports: Sequence[object] | None
) -> Evaluation:
    mixture, space = Mixture(weight), profile.space
    chosen = None if pair is None else profile._pair(pair)
    given = None if reports is None else list(dict.fromkeys(map(space.site, reports)))
    _check_numeric(profile, [mixture.weight, *(chosen or ()), *(given or ())])
    tried, how = default_candidates(profile) if given is None else (given, "those given")
    _check_size(profile, tried, mixture.weight)

    among, opt_among = None, "the line" if isinstance(space, Line) else "the points of the metric"
    if isinstance(space, Euclidean):  # the bounds hold in every metric space, so in this finite one too
        among = [*profile.sites, *(chosen or ())]
        opt_among = "the occupied sites" + (" and the given pair" if chosen else "")
    best = chosen or optimal_pair(profile, among)
    opt, h = profile.cost(best), dispersion(profile, best, among)

    def outcome(mechanism: Mechanism, bound: Quantity | None, formula: str) -> Outcome:
        social_cost = mechanism.social_cost(profile)
        few = len(profile.sites) <= MAX_SITES_WITH_COSTS
        misreport = best_misreport(mechanism, profile, tried)
        return Outcome(
            distribution=mechanism.distribution(profile),
            agent_costs=[mechanism.cost(profile, site) for site in profile.sites] if few else None,
            social_cost=social_cost,
            ratio=None if bound is None else social_cost / opt,
            bound=bound,
            bound_formula=formula,
            within_bound=not social_cost > (0 if bound is None else bound * opt),
            misreport=misreport,
            manipulable=misreport is not None and misreport.gain > 0,
        )

    def paper_bound(share: Quantity) -> Quantity | None:
        """The bounds 4 - h/2 of Proportional and 3 + h of Global Pair, mixed."""
        if h is None:
            return None
        return 3 + share if share == Fraction(2, 3) else 3 + share + (1 - 3 * share / 2) * h

    outcomes = {
        "proportional": outcome(Proportional(), paper_bound(Fraction(1)), "4 - h/2"),
        "global-pair": outcome(GlobalPair(), paper_bound(Fraction(0)), "3 + h"),
        "mixture": outcome(mixture, paper_bound(mixture.weight), "the two, mixed"),
    }
    if isinstance(space, Line):
        outcomes["two-extremes"] = outcome(TwoExtremes(), None if h is None else profile.size - 2, "n - 2")
    unchecked = isinstance(space, FiniteMetric) and len(space.points) > MAX_PTOLEMY_POINTS
    witness = ptolemy_violation(space) if isinstance(space, FiniteMetric) and not unchecked else None
    ptolemaic = None if unchecked else witness is None
    return Evaluation(
        profile, mixture.weight, opt, opt_among, best, h, outcomes, tried, how, ptolemaic, witness
    )


def _check_numeric(profile: Profile, others: Sequence[Site]) -> None:
    for entry in (*profile.sites, *profile.masses, *others):
        for part in entry if isinstance(entry, tuple) else [entry]:
            if isinstance(part, Expression) and part.term.free:
                name = min(symbol.name for symbol in part.term.free)
                raise ModelError(
                    f"{name!r} is not a number; named sites need --metric, and symbols need the library "
                    "(docs/model.md)"
                )


def _check_size(profile: Profile, reports: Sequence[Site], weight: Quantity) -> None:
    count = len(profile.sites)
    if count > MAX_SITES or len(reports) > MAX_REPORTS:
        raise ModelError(f"the limits are {MAX_SITES} distinct sites and {MAX_REPORTS} reports to try")
    scaled = as_integers([*profile._distances, *map(profile._distances_to, reports)])
    if scaled is None or not isinstance(weight, Fraction):
        if count > MAX_IRRATIONAL_SITES or len(reports) > 3 * MAX_IRRATIONAL_SITES:
            raise ModelError(
                f"with irrational numbers, the limits are {MAX_IRRATIONAL_SITES} distinct sites "
                f"and {3 * MAX_IRRATIONAL_SITES} reports to try"
            )
        return
    bits = max(scaled[1], *map(max, scaled[0])).bit_length() + estimate(profile.size).numerator.bit_length()
    if count * bits > MAX_TOTAL_BITS:
        raise ModelError(
            f"the numbers are too long: over a common denominator they take {bits} bits, "
            f"and the limit for {count} sites is {MAX_TOTAL_BITS // count}"
        )
