"""What a lemma supposes, and the result that it claims to be does not.

Words and earlier text can carry a hypothesis too. So a missing one is drift only if the statement's words are
all plain ones, the hypothesis is about a variable of the statement's own, and the claim fails without it.
Otherwise it is noted.
"""

import re
from collections.abc import Iterator, Sequence

from proofs.scanning.guesses import name_of
from proofs.scanning.prose import PLAIN_WORDS
from proofs.script.lemma import Lemma
from symbolic.kernel.terms import ONE, ZERO, Term, variable
from symbolic.latex import Paper, Result

from .matching import Entry
from .paper_side import Passage
from .reader import Reader
from .relations import conjuncts, key
from .result import Finding
from .script_side import Item
from .witnesses import failing_point, hypotheses_without

LOGICAL_WORDS = re.compile(
    r"\b(?:for|all|every|any|each|arbitrary|let|be|are|if|and|with|where|whenever|when|suppose|assume|such|given"
    r"|satisfy|satisfies|satisfying|define|set|put|write|two|three|four|real|reals|numbers?|integers?|natural"
    r"|positive|non-?negative|hold|in|particular|of|values?)\b",
    re.IGNORECASE,
)
QUANTIFIER = re.compile(r"\b(?:all|every|any|each|let|for|if)\b(?:[^.$]|\$[^$]*\$){0,40}$", re.IGNORECASE)


def missing_hypotheses(
    lemma: Lemma, statement: Sequence[Entry], paper: Paper
) -> Iterator[tuple[Finding, bool]]:
    """For the passages of a result that has the lemma's claim: at most one finding, and whether it is drift."""
    claim = next(
        entry for entry in statement for it in entry.matches if (it.lemma, it.kind) == (lemma, "claim")
    )
    reader, result = next(it for it in claim.readers if it.index.lemma is lemma), claim.passage.formula.result
    printed = {key(item.relation) for entry in statement for item in entry.matches}
    whole = {it for fact in lemma._hypotheses for it in conjuncts(fact.statement.written)}
    supposed = [item for item in reader.index.items if item.kind == "hypothesis" and item.relation in whole]
    missing = [item for item in supposed if key(item.relation) not in printed]
    if not missing or result is None or lemma._conclusion is None:
        return
    witness = None
    others = [
        reader.readings(entry.passage) for entry in statement if entry.passage.link and not entry.matches
    ]
    if _is_plain(result) and not any(reading.doubt for readings in others for reading in readings):
        if needed := _about_own_variables(missing, reader, result, paper):
            facts = [*hypotheses_without(lemma, needed), *_said_in_words(result, needed)]
            facts += [
                it.formula
                for readings in others
                for one in readings[:1]
                for it in one.relations
                if it.formula
            ]
            witness = failing_point(facts, lemma._conclusion.statement.written)
            missing = needed if witness is not None else missing
    names = ", ".join(dict.fromkeys(item.name for item in missing))
    reason = (
        "the statement lacks a hypothesis of the script, and is false without it"
        if witness is not None
        else f"the lemma supposes what no formula of the statement says: {names}"
    )
    line = claim.passage.line
    script = " and ".join(str(item.relation) for item in missing)
    finding = Finding(
        claim.passage.formula.file,
        line,
        claim.passage.text,
        reason,
        lemma.id,
        missing[0].name,
        script,
        witness,
    )
    yield finding, witness is not None


def _is_plain(result: Result) -> bool:
    words = re.sub(r"\$[^$]*\$", "", result.prose)
    return not re.search(r"\w", PLAIN_WORDS.sub("", LOGICAL_WORDS.sub("", words)))


def _said_in_words(result: Result, missing: Sequence[Item]) -> list[Term]:
    """The most that "positive" and its kin can mean for these hypotheses."""
    words = re.sub(r"\$[^$]*\$", "", result.prose).lower()
    variables = [
        variable(name) for name in sorted({name for it in missing for name in it.relation.variables})
    ]
    if "natural" in words or ("positive" in words and "integer" in words):
        return [Term(">=", name, ONE) for name in variables]
    sign = ">" if "positive" in words else ">=" if "negative" in words else ""
    if "integer" in words:  # the search knows no integers, so it is offered a few
        few = [Term("+", *[ONE] * count) for count in range(1, 6)]
        values = [ZERO, *few, *([] if sign else [Term("neg", it) for it in few])]
        return [Term("or", *(Term("=", name, it) for it in values)) for name in variables]
    return [Term(sign, name, ZERO) for name in variables if sign]


def _about_own_variables(missing: list[Item], reader: Reader, result: Result, paper: Paper) -> list[Item]:
    """Those about a variable that the statement introduces, unless the text before it has said them."""
    earlier: set[str] = set()
    introduced: set[str] = set()
    said = set()
    for formula in paper.formulas:
        is_own = formula.result is result and formula.role == "statement"
        if introduced and not is_own:
            break
        if is_own:
            introduced.add("")
            if formula.tree and QUANTIFIER.search(formula.before):
                sides = formula.tree.args[::2] if formula.links else (formula.tree,)
                subject = sides[len(sides) > 2 or (len(sides) == 2 and sides[0].kind == "number")]
                introduced.update(map(name_of, subject.args if subject.kind == "list" else [subject]))
        elif (
            formula.result is None
            or formula.result.kind in ("definition", "assumption")
            or (formula.role == "proof"
            and formula.sections == _sections(result, paper))
        ):
            for passage in [Passage(formula, link) for link in formula.links] or [Passage(formula)]:
                for reading in reader.readings(passage):
                    earlier |= reading.names
                    said |= {key(it) for it in reading.relations if formula.role != "proof"}
    return [
        item
        for item in missing
        if item.relation.sign != "holds"
        and key(item.relation) not in said
        and any(name in introduced or name not in earlier for name in item.relation.variables)
    ]


def _sections(result: Result, paper: Paper) -> tuple[str, ...]:
    return next((formula.sections for formula in paper.formulas if formula.result is result), ())
