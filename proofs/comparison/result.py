"""What comparing a paper with its scripts found."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    file: str
    line: int
    printed: str  # the paper's formula, as plain LaTeX
    reason: str
    lemma: str | None = None  # or an erratum's id
    step: str | None = None
    script: str | None = None  # the script's formula, in the notation
    witness: dict[str, str] | None = None  # where the printed formula is false


@dataclass(frozen=True)
class Comparison:
    formulas: int  # the relations in the paper's results and proofs
    matched: int
    unmatched: tuple[Finding, ...] = ()
    drift: tuple[Finding, ...] = ()
    errata: tuple[Finding, ...] = ()  # printed wrongly, and known to be
    skipped: tuple[str, ...] = ()  # files of the paper that were not read, each with the cause
    notes: tuple[Finding, ...] = ()  # what a lemma supposes or claims, and its result was not seen to say
