"""Terms and proofs as JSON, in the form that the kernel's bundle reader takes."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from symbolic.kernel.bundle import KIND, VERSION
from symbolic.kernel.terms import Term
from symbolic.kernel.theory import Theory


class TermTable:
    """Each distinct term is written once, after its arguments."""

    def __init__(self) -> None:
        self.rows: list[list[Any]] = []
        self._numbers: dict[Term, int] = {}

    def encode(self, data: Any) -> Any:
        if not isinstance(data, Term):
            return data if isinstance(data, str) else [self.encode(item) for item in data]
        if data not in self._numbers:
            self.rows.append([data.op, data.name, *map(self.encode, data.args)])
            self._numbers[data] = len(self.rows) - 1
        return self._numbers[data]


def bundle_text(theory: Theory, claims: Sequence[str], omitted: Iterable[str]) -> str:
    table, theorems = TermTable(), []
    for theorem in theory.theorems.values():
        entry = {
            "name": theorem.name,
            "hypotheses": table.encode(theorem.hypotheses),
            "claim": table.encode(theorem.claim),
        }
        support = (
            {"assumed": theorem.reason} if theorem.proof is None else {"proof": table.encode(theorem.proof)}
        )
        theorems.append(entry | support)
    head = {"kind": KIND, "version": VERSION, "claims": list(claims), "omitted": list(omitted)}
    return json.dumps(head | {"terms": table.rows, "theorems": theorems}, separators=(",", ":")) + "\n"
