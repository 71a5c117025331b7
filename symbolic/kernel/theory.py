"""The one place that makes theorems. A proof can cite only earlier ones, so nothing is circular."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from .limits import Rejected, allowance, spend
from .logic import holds, negate
from .rules import Facts, Proof, refute
from .terms import Term

WORK_PER_THEOREM = 3_000_000


@dataclass(frozen=True, eq=False)
class Theorem:
    """For all values of its symbols: where every hypothesis is defined and true, so is the claim."""

    name: str
    hypotheses: tuple[Term, ...]
    claim: Term
    assumptions: frozenset[str]  # the unproved theorems that it rests on; certified means none
    proof: Proof | None = None
    reason: str = ""  # why it is taken on trust, if it has no proof


class Theory:
    def __init__(self) -> None:
        self._theorems: dict[str, Theorem] = {}
        self.theorems: Mapping[str, Theorem] = MappingProxyType(self._theorems)

    def prove(self, name: str, hypotheses: Sequence[Term], claim: Term, proof: Proof) -> Theorem:
        """Add a theorem if the proof refutes its hypotheses together with the failure of its claim."""
        self._check_statement(name, [*hypotheses, claim])
        cited: dict[str, Theorem] = {}

        def cite(earlier: str) -> tuple[tuple[Term, ...], Term]:
            if earlier not in self._theorems:
                raise Rejected(f"the proof cites {earlier!r}, which is not an earlier theorem")
            theorem = cited[earlier] = self._theorems[earlier]
            spend(4 * len(theorem.assumptions))
            return tuple(map(holds, theorem.hypotheses)), holds(theorem.claim)

        with allowance(WORK_PER_THEOREM):
            facts = Facts()
            for formula in [*map(holds, hypotheses), negate(holds(claim))]:
                facts.add(formula)
            refute(facts, proof, cite)
        inherited = frozenset().union(*(theorem.assumptions for theorem in cited.values()))
        self._theorems[name] = Theorem(name, tuple(hypotheses), claim, inherited, proof)
        return self._theorems[name]

    def assume(self, name: str, hypotheses: Sequence[Term], claim: Term, reason: str) -> Theorem:
        """Add a theorem on trust. It and all that cites it carry its name among their assumptions."""
        self._check_statement(name, [*hypotheses, claim])
        self._theorems[name] = Theorem(name, tuple(hypotheses), claim, frozenset([name]), reason=reason)
        return self._theorems[name]

    def _check_statement(self, name: str, formulas: list[Term]) -> None:
        if name in self._theorems:
            raise Rejected(f"two theorems are named {name!r}")
        if any(formula.sort != "p" for formula in formulas):
            raise Rejected("hypotheses and claims must be formulas")
