"""The two-facility game in exact arithmetic, with numbers or symbols. docs/model.md is the manual."""

from .csv_metric import metric_from_csv
from .errors import ModelError, Undecided
from .mechanisms import Anchored, GlobalPair, Mechanism, Mixture, Proportional, TwoExtremes
from .misreports import Misreport, best_misreport
from .optimum import dispersion, optimal_cost, optimal_pair
from .profiles import Profile
from .quantities import Expression, as_sympy, as_term, as_text
from .spaces import Euclidean, FiniteMetric, Line, metric_violation, ptolemy_violation

__all__ = [
    "Anchored",
    "Euclidean",
    "Expression",
    "FiniteMetric",
    "GlobalPair",
    "Line",
    "Mechanism",
    "Misreport",
    "Mixture",
    "ModelError",
    "Profile",
    "Proportional",
    "TwoExtremes",
    "Undecided",
    "as_sympy",
    "as_term",
    "as_text",
    "best_misreport",
    "dispersion",
    "metric_from_csv",
    "metric_violation",
    "optimal_cost",
    "optimal_pair",
    "ptolemy_violation",
]
