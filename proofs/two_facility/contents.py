"""The paper's scripts, in the order in which `check all` lists them."""

from importlib import import_module

from proofs.script.loader import lemmas_of

SCRIPTS = [
    "eta",
    "triple",
    "metric_triple",
    "scalar",
    "lower_bound",
    "counting",
    "basics",
    "optimum",
    "strategyproof",
    "global_pair",
    "fixed_anchor",
    "slack",
    "proportional",
    "families",
    "tightness",
    "frontier",
    "any_mechanism",
    "k23",
    "asides",
    "errata",
    "places",
]

LEMMAS = [lemma for name in SCRIPTS for lemma in lemmas_of(import_module(f"{__package__}.{name}"))]

UNCHECKED = (
    "The cited literature, including that Euclidean spaces other than the line are Ptolemaic.",
    "That an optimal pair exists. The cost theorems suppose one, as the paper's do.",
    "That a bound within C/m of a constant, for every whole number m, gives that constant in the limit.",
    "Mechanisms whose expected cost is infinite, for which the lower bound is trivial.",
)
