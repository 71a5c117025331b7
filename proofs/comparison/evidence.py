"""What the matched passages show: which relations of each lemma are printed, and which symbols are in use."""

from collections import Counter
from collections.abc import Hashable

from proofs.script.lemma import Lemma

from .matching import Entry
from .nearest import Near
from .relations import key
from .script_side import Item

SLIPS = {
    "number": "a number differs",
    "symbol": "a symbol or an index differs",
    "sign": "a sign differs",
    "operator": "an operation differs",
    "term": "a term differs",
    "relation": "the relation differs",
}


class Evidence:
    def __init__(self, entries: list[Entry]) -> None:
        self._copies: Counter[Hashable] = Counter()
        self._stated: set[Hashable] = set()
        self._mentions: Counter[tuple[Lemma, str]] = Counter()
        self.claimed: set[Lemma] = set()  # the lemmas whose claim is printed, in part at least
        for entry in entries:
            found = [*entry.matches, *entry.spanned]
            self._copies.update({_said(item) for item in found})
            self._stated.update(_said(item) for item in found if entry.passage.formula.role == "statement")
            self._mentions.update(
                {(by.index.lemma, name) for by, it in entry.readings() for name in it.names}
            )
            self.claimed.update(item.lemma for item in found if item.kind == "claim")

    def copies(self, item: Item) -> int:
        return self._copies[_said(item)]

    def is_printed(self, item: Item, seen_from: Entry) -> bool:
        """A result must state its claim and hypotheses itself, whatever its proof repeats."""
        if seen_from.passage.formula.role == "statement" and item.kind in ("hypothesis", "claim"):
            return _said(item) in self._stated
        return self.copies(item) > 0

    def lacks_a_table(self, near: Near) -> bool:
        """The paper keeps using a symbol that the lemma lacks, and never one that the lemma has."""
        lemma = near.item.lemma
        is_habit = any(self._mentions[lemma, name] > 1 for name in near.reader.unknown(near.reading))
        return is_habit and any(not self._mentions[lemma, name] for name in near.script.variables)


def _said(item: Item) -> Hashable:
    """A step may repeat a hypothesis or another step, but the paper need not."""
    return item.lemma, item.relation.left if item.kind == "definition" else key(item.relation)


def explanation(near: Near) -> str:
    if near.reading.doubt:
        return f"part of it cannot be read: {near.reading.doubt}"
    if unknown := near.reader.unknown(near.reading):
        return f"the lemma has no symbol {', '.join(unknown)}; in_paper(symbols=...) can give it a meaning"
    what = SLIPS.get(near.difference.what, "it differs") if near.slips == 1 else "several parts differ"
    return f"{what} from the script's {near.item.kind}"
