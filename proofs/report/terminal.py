"""The record as text: one screen, then each failure. Colour only on a terminal."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from textwrap import shorten

from proofs.runner.outcome import Status, weakest
from proofs.runner.record import LemmaResult, Record, StepResult
from symbolic.notation import show

from . import coverage
from .advice import advice

GREEN, YELLOW, RED = 32, 33, 31
COLOURS = {"certified": GREEN, "solver": YELLOW, "assumed": YELLOW, "open": YELLOW}


def is_styled(stream: object) -> bool:
    plain = "NO_COLOR" in os.environ or os.environ.get("TERM") == "dumb"
    return not plain and bool(getattr(stream, "isatty", bool)())


def coloured(status: Status, width: int = 0) -> str:
    text = f"{status:{width}}"
    return f"\x1b[{COLOURS.get(status, RED)}m{text}\x1b[0m" if is_styled(sys.stdout) else text


def show_progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        line = f"checking: {done} of {total} obligations"
        print(f"\r{line}" if done < total else f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)


def point_text(witness: Mapping[str, str]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in witness.items())


def plural(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def report(record: Record, verbose: bool) -> Iterator[str]:
    for lemma in [*record.lemmas, *(erratum.correction for erratum in record.errata)] if verbose else ():
        yield from _details(lemma)
    if record.lemmas:
        yield from _table(record.lemmas)
    yield from _errata(record, verbose)
    for lemma, step in record.failures():
        yield from ["", *failure(lemma, step)]
    for lemma in record.lemmas:
        yield from [f"\n{only_if_empty(lemma)}"] if lemma.empty_sets else []
        for step in lemma.steps:
            if step.own_status == "assumed" and record.passes("assumed"):
                yield f"\nAssumed in {lemma.id}: {step.statement} ({step.note})"
    yield from coverage.report(record.tex, verbose) if record.tex else ()
    yield f"\n{verdict(record)} ({record.seconds:.1f} s)"


def only_if_empty(lemma: LemmaResult) -> str:
    return f"The hypotheses of {lemma.id} were seen to hold only with {', '.join(lemma.empty_sets)} empty."


def verdict(record: Record) -> str:
    def share(statuses: list[Status], noun: str) -> str:
        return f"{statuses.count('certified')} of {plural(len(statuses), noun)}"

    counts = []
    if record.results:
        counts.append(
            share([weakest(x.status for x in group) for group in record.results.values()], "result")
        )
    if record.lemmas:
        counts.append(share([lemma.status for lemma in record.lemmas], "lemma"))
        counts.append(share([step.status for x in record.lemmas for step in x.steps], "step") + " certified")
    assumed = len({name for lemma in record.lemmas for name in lemma.assumes})
    counts.append(plural(assumed, "assumption") if assumed else "no assumptions")
    if record.errata:
        confirmed = sum(map(record.stands, record.errata))
        counts.append(f"{confirmed} of {plural(len(record.errata), 'erratum', 'errata')} confirmed")
    if record.tex and record.tex.drift:
        counts.append(f"{plural(len(record.tex.drift), 'difference')} from the paper")
    return f"{'PASS' if record.ok else 'FAIL'}: {', '.join(counts)}"


def _table(lemmas: Sequence[LemmaResult]) -> Iterator[str]:
    families: dict[str, list[LemmaResult]] = {}
    for lemma in lemmas:
        families.setdefault(lemma.family, []).append(lemma)
    width = max(len("lemma"), *map(len, families))
    yield f"{'lemma':{width}}  steps  SymPy     Z3  automatic  one shot  status"
    for family, members in families.items():
        steps = [step for lemma in members for step in lemma.steps]
        sympy, z3 = sum(s.sympy == "proved" for s in steps), sum(s.z3 == "proved" for s in steps)
        tried = [lemma.one_shot for lemma in members if lemma.one_shot is not None]
        one_shot = f"{sum(tried)}/{len(tried)}" if tried else "-"
        counts = f"{len(steps):5}  {sympy:5}  {z3:5}  {sum(s.automatic for s in steps):9}  {one_shot:>8}"
        labels = " ".join(dict.fromkeys(label for x in members if x.result for label in x.labels[:1]))
        status = coloured(weakest(lemma.status for lemma in members), 9 if labels else 0)
        yield f"{family:{width}}  {counts}  {status}  {labels}".rstrip()


def _errata(record: Record, verbose: bool) -> Iterator[str]:
    if record.errata:
        yield from [""] * bool(record.lemmas)
        yield "Errata (refuted as printed, and proved as corrected):"
    width = max((len(erratum.correction.id) for erratum in record.errata), default=0)
    for erratum in record.errata:
        correction = erratum.correction
        warning = "" if record.stands(erratum) else "NOT CONFIRMED: "
        yield f"  {correction.id:{width}}  {warning}{correction.title}"
        if verbose or len(record.errata) == 1:
            for step in erratum.printed:
                yield f"    printed:   {step.statement}"
                yield from [f"    fails at:  {point_text(step.witness)}"] if step.witness else []
                yield from [f"               {step.note}"] if step.note else []
            yield from [f"    corrected: {show(correction.claim)}"] if correction.claim else []
            yield from [f"    affects:   {erratum.affects}"] if erratum.affects else []


def failure(lemma: LemmaResult, step: StepResult) -> Iterator[str]:
    yield f"{step.location}: {coloured(step.own_status)}: {lemma.id}, step {step.id}"
    yield from [f"    {shorten(step.statement, 600, placeholder=' ...')}"] if step.statement else []
    yield from [f"    where {' and '.join(map(show, step.conditions))}"] if step.conditions else []
    yield from [f"    counterexample: {point_text(step.witness)}"] if step.witness else []
    yield from [f"    {step.note}"] if step.note else []
    yield from [f"    next: {advice(step)}"] if advice(step) else []


def _details(lemma: LemmaResult) -> Iterator[str]:
    yield f"{lemma.id}: {lemma.title}  [{coloured(lemma.status)}]  {' '.join(lemma.labels)}".rstrip()
    for hypothesis in lemma.hypotheses:
        text = show(hypothesis.formula)
        named = text if hypothesis.name == text else f"{hypothesis.name}: {text}"
        yield f"  given {named}{ {True: '  (used)', False: '  (not used)', None: ''}[hypothesis.used] }"
    if lemma.witness:
        yield f"  these hold at {point_text(lemma.witness)}"
    conditions: tuple[object, ...] = ()
    for step in lemma.steps:
        if step.conditions != conditions:
            yield (
                f"  where {' and '.join(map(show, step.conditions))}:" if step.conditions else "  in general:"
            )
            conditions = step.conditions
        yield f"    {coloured(step.status, 9)} {step.id}: {step.statement}"
        sources = [*step.uses, *([f"the lemma {step.applies}"] if step.applies else [])]
        yield f"{'':14}SymPy {step.sympy}, Z3 {step.z3}" + (f"; from {', '.join(sources)}" if sources else "")
        lines = [line for part in step.parts for line in part.outcome.derivation]
        witness = [f"at {point_text(step.witness)}"] if step.witness else []
        yield from (f"{'':14}{line}" for line in dict.fromkeys([*lines, *witness, step.note]) if line)
    yield ""
