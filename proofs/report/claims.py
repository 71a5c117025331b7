"""What a checked bundle proves, rendered from the terms that the kernel checked."""

import re
from collections.abc import Iterator
from typing import Any

from symbolic.kernel.bundle import Bundle
from symbolic.kernel.limits import allowance, spend
from symbolic.kernel.terms import Term
from symbolic.kernel.theory import Theorem
from symbolic.notation.printer import LETTERS
from symbolic.notation.rendering import render

RENDERING_WORK = 3_000_000
MAX_QUOTED = 500  # characters of a name or a reason
# Controls, right-to-left letters and blanks can all make a terminal show something else.
MISLEADING = re.compile(rf"[^ -~{LETTERS}\u00c0-\u017f]|(?<= ) ")


def all_certified(bundle: Bundle) -> bool:
    return bool(bundle.claims) and not bundle.omitted and not _assumptions(bundle)


def _assumptions(bundle: Bundle) -> list[Theorem]:
    names = set().union(*(claim.assumptions for claim in bundle.claims))
    return [theorem for name, theorem in bundle.theory.theorems.items() if name in names]


def _status(theorem: Theorem) -> str:
    return "assumed" if theorem.assumptions else "certified"


def as_json(bundle: Bundle) -> dict[str, Any]:
    def entry(theorem: Theorem) -> dict[str, Any]:
        symbols, definitions, (*hypotheses, claim) = render([*theorem.hypotheses, theorem.claim])
        _spend_on_names(theorem)
        return {
            "id": theorem.name,
            "status": _status(theorem),
            "symbols": symbols,
            "definitions": [text for _, text in definitions.values()],
            "hypotheses": hypotheses,
            "claim": claim,
            "assumes": sorted(theorem.assumptions),
        }

    with allowance(RENDERING_WORK):
        return {
            "format": 1,
            "ok": all_certified(bundle),
            "claims": [entry(claim) for claim in bundle.claims],
            "assumptions": [entry(theorem) | {"reason": theorem.reason} for theorem in _assumptions(bundle)],
            "omitted": list(bundle.omitted),
        }


def as_text(bundle: Bundle) -> str:
    latest: dict[str, tuple[Term, str]] = {}
    with allowance(RENDERING_WORK):
        lines = [
            line
            for theorem in dict.fromkeys([*bundle.claims, *_assumptions(bundle)])
            for line in _statement(theorem, latest)
        ]
    lines += [f"not proved: {_quoted(name)}" for name in bundle.omitted]
    certified = sum(not claim.assumptions for claim in bundle.claims)
    total, assumed = len(bundle.claims) + len(bundle.omitted), len(_assumptions(bundle))
    verdict = "VERIFIED" if all_certified(bundle) else "NOT ALL CERTIFIED"
    return "\n".join(
        [*lines, f"{verdict}: {certified} of {total} claims certified; assumptions: {assumed or 'none'}"]
    )


def _statement(theorem: Theorem, latest: dict[str, tuple[Term, str]]) -> Iterator[str]:
    symbols, definitions, (*hypotheses, claim) = render([*theorem.hypotheses, theorem.claim])
    yield f"{_status(theorem)}: {_quoted(theorem.name)}"
    if symbols:
        yield "  for all " + "; ".join(f"{kind} {', '.join(names)}" for kind, names in symbols.items())
    repeated = {name: None for term, (name, text) in definitions.items() if latest.get(name) == (term, text)}
    if repeated:
        yield f"  with {', '.join(repeated)} as last defined"
    for term, (name, text) in definitions.items():
        if name not in repeated:
            latest[name] = term, text
            yield f"  let   {text}"
    yield from (f"  given {hypothesis}" for hypothesis in hypotheses)
    yield f"  then  {claim}"
    if theorem.proof is None:
        yield f"  taken on trust: {_quoted(theorem.reason)}"
    elif theorem.assumptions:
        _spend_on_names(theorem)
        yield f"  assuming {', '.join(map(_quoted, sorted(theorem.assumptions)))}"
    yield ""


def _spend_on_names(theorem: Theorem) -> None:
    spend(sum(1 + len(name) // 16 for name in theorem.assumptions))


def harmless(text: str) -> str:
    """A stranger's text, which must not pass for a line of ours."""
    shown = text if len(text) <= MAX_QUOTED else f"{text[: MAX_QUOTED // 2]}...{text[-MAX_QUOTED // 2 :]}"
    return MISLEADING.sub(lambda found: f"\\u{ord(found.group()):04x}", shown)


def _quoted(text: str) -> str:
    return harmless(repr(text))
