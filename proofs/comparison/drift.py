"""Telling a formula that has changed from one that the scripts do not cover.

Nothing is remembered of an earlier paper, so this weighs evidence: how near the passage is to a relation of
the scripts, whether that relation is printed anywhere, and what the words around the passage say.
docs/latex.md lists the rules.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from proofs.scanning.numbers import check_numbers, closed_term
from proofs.scanning.prose import is_supposed, reason_to_doubt
from proofs.script.lemma import Lemma

from .matching import Entry
from .nearest import Near, nearest, nearest_by_letters
from .relations import form, key
from .script_side import Item
from .witnesses import counterexample

TELLING_SIZE = 4  # numbers and symbols; shorter formulas are often one slip apart by chance
ANALOGY = re.compile(
    r"\b(?:similar|likewise|symmetr|analog|same (?:way|argument)|respectively)", re.IGNORECASE
)
EQUALITY_CASE = re.compile(r"\b(?:equality|tight|attain|strict|sharp|contradict|otherwise)", re.IGNORECASE)
AMBIGUITY = re.compile(r"\bmay\b|unclear|side by side")
WHAT = {
    "number": "a number differs",
    "symbol": "a symbol or an index differs",
    "sign": "a sign differs",
    "operator": "an operation differs",
    "term": "a term differs",
    "relation": "the relation differs",
}


class Drift(NamedTuple):
    reason: str
    near: Near | None = None
    item: Item | None = None


class Evidence:
    """What the matched passages say about the unmatched ones."""

    def __init__(self, entries: list[Entry]) -> None:
        self.copies = Counter(said for entry in entries for said in {_said(item) for item in entry.matches})
        self.claimed = {item.lemma for entry in entries for item in entry.matches if item.kind == "claim"}
        self.mentions: Counter[tuple[Lemma, str]] = Counter()
        self.unscripted_cases: set[object] = set()  # the results in whose proofs there are some
        for entry in entries:
            self.mentions.update(
                {(reader.index.lemma, name) for reader, it in entry.readings() for name in it.names}
            )

    def is_printed(self, item: Item) -> bool:
        return self.copies[_said(item)] > 0

    def judge(self, entry: Entry, candidates: list[Near]) -> Drift | None:
        """Call this on the unmatched passages in the order of the paper."""
        if entry.passage.tree is None:
            return self._unread(entry)
        if (is_true := _numbers_hold(entry)) is not None:
            near = next((near for near in candidates if near.slips <= 2), None)
            if not is_true:
                return Drift("it is false", near)
            if not entry.is_complete or entry.passage.text.count(".") > 0:
                candidates = [near for near in candidates if not near.script.unit]
                if not any(near.slips <= 1 for near in candidates):
                    return None
        candidates = sorted(
            candidates, key=lambda near: (near.slips, near.strangeness, self.is_printed(near.item))
        )
        for near in candidates:
            if self._is_slip(entry, near):
                return Drift(self._reason(near), near)
        for near in candidates:
            if self._is_in_its_place(entry, near):
                return Drift(f"the lemma says that its claim is here, and {self._reason(near)}", near)
        if entry.is_complete:
            if candidates and _resembles(candidates[0]):
                return Drift(self._reason(candidates[0]), candidates[0])
            if all(reading.doubt for _, reading in entry.readings()):
                return Drift("it cannot be read, in a place that the scripts cover completely")
        if is_supposed(entry.passage.formula) and entry.passage.formula.role == "proof":
            self.unscripted_cases.add(entry.passage.formula.result)
        return None

    def _reason(self, near: Near) -> str:
        if near.reading.doubt:
            return f"part of it cannot be read: {near.reading.doubt}"
        if unknown := near.reader.unknown(near.reading):
            return (
                f"the lemma has no symbol {', '.join(unknown)}; if it has another name there, tell in_paper"
            )
        what = (
            WHAT.get(near.difference.what, "it differs")
            if near.slips == 1
            else "it differs in several places"
        )
        return f"{what} from the script's {near.item.kind}"

    def _lacks_a_table(self, near: Near) -> bool:
        """The paper keeps using a symbol that the lemma lacks, and never one that the lemma has."""
        lemma = near.item.lemma
        is_habit = any(self.mentions[lemma, name] > 1 for name in near.reader.unknown(near.reading))
        return is_habit and any(not self.mentions[lemma, name] for name in near.script.variables)

    def _is_slip(self, entry: Entry, near: Near) -> bool:
        formula, item, what = entry.passage.formula, near.item, near.difference.what
        is_printed, supposed = self.is_printed(item), is_supposed(formula)
        if (item.kind == "misprint" and not near.script.unit) or self._lacks_a_table(near):
            return False
        if near.printed.sign == "value":  # such expressions are often alike
            return near.slips == 1 and near.size >= TELLING_SIZE + 2 * is_printed and not near.reading.doubt
        if entry.is_background:
            return near.slips == 1 and near.size >= 3 and not is_printed
        if item.kind == "definition" and not is_printed and _defines(entry, near):
            return True
        if near.slips > (1 if is_printed else 1 + near.size // 6):
            return False
        if item.kind == "condition" and is_printed and key(near.printed) == key(near.script.opposite):
            return False  # the other case
        is_supposition = item.kind in ("hypothesis", "condition")
        is_aside = formula.role == "proof" and supposed and item.kind != "condition"
        if what == "relation" and is_printed and (is_aside or EQUALITY_CASE.search(_sentence(entry))):
            return False
        if near.size >= TELLING_SIZE:
            return not (is_printed and what == "symbol" and ANALOGY.search(_sentence(entry)))
        if formula.role == "statement" and item.kind in ("hypothesis", "claim") and not is_printed:
            return True
        if what == "symbol" and not is_printed:
            return near.size == 3 or (item.kind == "condition" and supposed)
        if not is_printed and item.kind != "hypothesis":
            return supposed == is_supposition or not supposed
        # A short formula that is printed rightly elsewhere, or that recalls a hypothesis, must be false.
        is_asserted = not supposed and formula.result not in self.unscripted_cases
        return is_asserted and not near.strangeness and counterexample(near.printed, item) is not None

    def _is_in_its_place(self, entry: Entry, near: Near) -> bool:
        """The lemma names this very equation or statement, and its claim is printed nowhere."""
        formula, lemma = entry.passage.formula, near.item.lemma
        own = formula.result.labels if formula.result and formula.role == "statement" else ()
        is_named = not {*formula.labels, *own}.isdisjoint(near.reader.place.labels)
        if not is_named or near.item.kind != "claim" or lemma in self.claimed or self._lacks_a_table(near):
            return False
        is_alike = near.slips <= near.size // 2
        return is_alike or (
            not near.strangeness
            and not is_supposed(formula)
            and near.printed.variables == near.script.variables
        )

    def _unread(self, entry: Entry) -> Drift | None:
        formula = entry.passage.formula
        share, item = nearest_by_letters(entry) or (0, None)
        reason = f"it cannot be read: {formula.unread}"
        if entry.is_complete:
            return Drift(reason, item=item if share >= 0.5 else None)
        if item is None or entry.is_background or (share == 1 and AMBIGUITY.search(formula.unread)):
            return None
        is_expected = not self.is_printed(item) and not AMBIGUITY.search(formula.unread)
        return Drift(reason, item=item) if share >= (0.6 if is_expected else 0.8) else None

    def displaced(self, entries: list[Entry]) -> Iterator[tuple[Entry, Drift]]:
        """Matched passages that are one slip from what the script has at their place."""
        ordered = [
            entry for entry in entries if entry.passage.link and entry.matches and not entry.is_background
        ]
        for at, entry in enumerate(ordered):
            if entry.passage.formula.role == "statement":
                expected = self._missing_from_statement(entry)
            else:
                expected = self._between(ordered[max(0, at - 3) : at][::-1], entry, ordered[at + 1 : at + 4])
            for near in nearest(entry, expected) if expected else ():
                if near.slips == 1 and not near.strangeness:
                    reason = f"the scripts say this elsewhere, but here {self._reason(near)}"
                    yield entry, Drift(reason, near)
                    break

    def _missing_from_statement(self, entry: Entry) -> list[Item]:
        kinds, formula = {item.kind for item in entry.matches}, entry.passage.formula
        if kinds & {"claim", "definition"} or ("hypothesis" in kinds and is_supposed(formula)):
            return []
        labels = set(formula.result.labels if formula.result else ())
        return [
            item
            for reader in entry.readers
            if not labels.isdisjoint(reader.place.labels)
            for item in reader.index.items
            if (item.kind == "claim" and item.lemma not in self.claimed)
            or (item.kind == "hypothesis" and "hypothesis" not in kinds and not self.is_printed(item))
        ]

    def _between(self, before: list[Entry], entry: Entry, after: list[Entry]) -> list[Item]:
        """What a script has between the passage's neighbours, if the passage itself is not there."""
        for index in dict.fromkeys(reader.index for reader in entry.readers):
            earlier, later = (_anchor(side, index.lemma) for side in (before, after))
            own = [item for item in entry.matches if item.lemma is index.lemma]
            if not own or not earlier or not later or not earlier.position <= later.position:  # type: ignore[operator]
                continue
            between = [
                it
                for it in index.items
                if it.position is not None and earlier.position <= it.position <= later.position
            ]  # type: ignore[operator]
            if any(item in between for item in own) or any(item.position is None for item in own):
                continue
            is_visible = any(item.cases <= earlier.cases or item.cases <= later.cases for item in own)
            expected = [item for item in between if not self.is_printed(item)]
            if not is_visible:  # it belongs to another case
                expected += [
                    it
                    for it in index.items
                    if it.kind == "condition" and it.cases <= earlier.cases & later.cases
                ]
            if expected and (not is_visible or self.copies[_said(own[0])] > 1):
                return expected
        return []


def _anchor(neighbours: list[Entry], lemma: Lemma) -> Item | None:
    """The first that has one place in this lemma's script."""
    for entry in neighbours:
        own = [item for item in entry.matches if item.lemma is lemma and item.kind != "definition"]
        if len(own) == 1 and own[0].position is not None:
            return own[0]
    return None


def _said(item: Item) -> Hashable:
    """Lemmas repeat each other, and a step repeats a hypothesis, but the paper need not."""
    return item.relation.left if item.kind == "definition" else key(item.relation)


def _sentence(entry: Entry) -> str:
    formula = entry.passage.formula
    return f"{formula.before.rpartition('. ')[2]} {formula.after.partition('.')[0]}"


def _defines(entry: Entry, near: Near) -> bool:
    link, name = entry.passage.link, near.script.left
    is_introduced = re.search(
        r"\b(?:let|set|put|define|write|where)\b[^.$]{0,20}$", entry.passage.formula.before, re.IGNORECASE
    )
    is_definition = link is not None and (
        link.sign.text == ":=" or (link.sign.text == "=" and bool(is_introduced))
    )
    return is_definition and near.printed.left is name and not near.strangeness


def _resembles(near: Near) -> bool:
    sides = [
        {form(side) for side in it[1:3] if getattr(side, "free", None)} for it in (near.printed, near.script)
    ]
    return near.slips <= max(2, near.size // 2) or bool(sides[0] & sides[1])


def _numbers_hold(entry: Entry) -> bool | None:
    """For a relation between numbers that the text asserts."""
    link = entry.passage.link
    if link is None or not entry.passage.is_numeric:
        return None
    left, right = closed_term(link.left), closed_term(link.right)
    verdict = check_numbers(link, left, right) if left and right else None
    if verdict and verdict.status == "refuted":
        return None if reason_to_doubt(entry.passage.formula, is_evaluation=True) else False
    return True if verdict and verdict.status == "certified" else None
