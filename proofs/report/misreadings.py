"""Names that their writer may have meant otherwise, since every name is a variable of its own."""

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from proofs.script.obligation import Obligation, Statement

CONSTANTS = {"pi", "π", "e", "oo", "inf", "infty", "infinity"}
MAX_LETTERS = 12


def _variables(statements: Iterable[Statement]) -> set[str]:
    return {
        symbol.name for statement in statements for symbol in statement.written.free if symbol.op == "var"
    }


def products(obligation: Obligation) -> Iterator[str]:
    """As in `2ab`, beside `a` and `b`."""
    names = _variables([*obligation.scope, obligation.goal])
    for name in sorted(name for name in names if 1 < len(name) <= MAX_LETTERS):
        others = sorted(names - {name}, key=lambda other: (-len(other), other))
        factors = re.findall("|".join(map(re.escape, others)), name)
        if "".join(factors) == name:
            yield f"{name} is one variable here; for a product, write {'*'.join(factors)}"


def strangers(obligation: Obligation) -> Iterator[str]:
    """Variables of which no fact speaks, and that look like a constant or a misspelling."""
    known, own = _variables(obligation.scope), _variables([obligation.goal])
    for name in sorted(own - known):
        if name in CONSTANTS:
            yield f"{name} is a variable here; if it is the constant, suppose bounds for it"
        elif len(name) > 3 and (near := get_close_matches(name, sorted(known), n=1, cutoff=0.75)):
            yield f"nothing is known of {name}; did you mean {near[0]}?"
