"""Which lemma uses which, as SVG. Beyond a few lemmas, each family shares a card, with a mark a lemma."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate

from proofs.runner.outcome import weakest
from proofs.runner.record import LemmaResult

from .layout import Cell, Graph, arrange, reduced
from .links import Links
from .markup import MARKS, Markup, tag

FEW_LEMMAS = 12
WIDTH, GUTTER, GAP, MARGIN = 132, 30, 46, 4  # of a card; between columns; between rows; around all
HEAD, MARK, MARKS_IN_LINE, LANES = 28, 17, 7, 5
MAX_NAME = 17
ARROWHEAD = Markup(
    '<marker id="arrow" refX="7" refY="4" orient="auto" markerWidth="8" markerHeight="8"'
    ' markerUnits="userSpaceOnUse"><path d="M0 0L8 4L0 8z"></path></marker>'
)

Card = list[LemmaResult]


def graph(lemmas: Sequence[LemmaResult], links: Links) -> Markup:
    cards, uses = _cards(lemmas)
    cells = arrange(uses)
    heights = [0] * (1 + max(cell.row for cell in cells.values()))
    for node, cell in cells.items():
        heights[cell.row] = max(heights[cell.row], _height(cards[node]))
    tops = list(accumulate((height + GAP for height in heights), initial=MARGIN))
    width = _left(max(cell.column for cell in cells.values())) + WIDTH + GUTTER
    height = tops[-1] - GAP + MARGIN
    return tag(
        "svg.wide" if width > 3 * WIDTH else "svg",
        ARROWHEAD,
        _arrows(cards, uses, cells, tops),
        (
            _card(node, card, _left(cells[node].column), tops[cells[node].row], links)
            for node, card in enumerate(cards)
        ),
        viewBox=f"0 0 {width} {height}",
        width=width,
        height=height,
        role="group",
        aria_label="Which lemma uses which",
    )


def _cards(lemmas: Sequence[LemmaResult]) -> tuple[list[Card], Graph]:
    """Families that use each other in a circle are taken apart, as their lemmas never do."""
    apart = {lemma.family for lemma in lemmas} if len(lemmas) <= FEW_LEMMAS else set()
    while True:
        groups: dict[str, Card] = {}
        for lemma in lemmas:
            groups.setdefault(lemma.id if lemma.family in apart else lemma.family, []).append(lemma)
        cards = list(groups.values())
        home = {lemma.id: node for node, card in enumerate(cards) for lemma in card}
        uses = {
            node: sorted({home[id] for lemma in card for id in lemma.applies if id in home} - {node})
            for node, card in enumerate(cards)
        }
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as error:
            apart.add(min((cards[node] for node in error.args[1] if cards[node][1:]), key=len)[0].family)
        else:
            return cards, reduced(uses)


def _left(column: int) -> int:
    return MARGIN + column * (WIDTH + GUTTER)


def _height(card: Card) -> int:
    return HEAD + MARK * -(-len(card) // MARKS_IN_LINE) + 5


def _card(node: int, card: Card, x: int, y: int, links: Links) -> Markup:
    name = card[0].id if len(card) == 1 else card[0].family
    status = weakest(lemma.status for lemma in card)
    main = next(lemma for lemma in sorted(card, key=lambda x: x.id != name) if lemma.status == status)
    shown = name if len(name) <= MAX_NAME else f"{name[:7]}…{name[8 - MAX_NAME :]}"
    face = [
        tag("title", f"{name}: {main.title if len(card) == 1 else f'{len(card)} lemmas'} ({status})"),
        tag("rect", width=WIDTH, height=_height(card), rx=6),
        tag("text.name", shown, x=8, y=19),
        tag("text.status", status, x=28, y=HEAD + 11) if len(card) == 1 else None,
    ]
    marks = (
        tag(
            f"a.mark.{lemma.status}",
            tag("title", f"{lemma.id}: {lemma.title} ({lemma.status})"),
            tag("circle", r=7.5),
            tag("text", MARKS[lemma.status], y=3.5),
            href=links.to(lemma),
            transform=f"translate({15 + at % MARKS_IN_LINE * MARK} {HEAD + 7 + at // MARKS_IN_LINE * MARK})",
        )
        for at, lemma in enumerate(card)
    )
    kind = "result" if any(lemma.result for lemma in card) else ""
    return tag(
        f"g.card.{status}.{kind}",
        tag("a", face, href=links.to(main)),
        marks,
        transform=f"translate({x} {y})",
        data_node=node,
    )


def _arrows(cards: list[Card], uses: Graph, cells: dict[int, Cell], tops: list[int]) -> Iterator[Markup]:
    """Up from what is used. Where a card is in the way, an arrow runs between two columns."""
    lanes: dict[int, dict[int, int]] = {}
    taken = set(cells.values())
    for user, sources in uses.items():
        end = cells[user]
        for at, used in enumerate(sorted(sources, key=lambda node: cells[node].column)):
            start = cells[used]
            x, y = _left(start.column) + WIDTH // 2, tops[start.row]
            path = f"M{x} {y}"
            if taken.isdisjoint(Cell(row, start.column) for row in range(end.row + 1, start.row)):
                y = tops[end.row + 1]
                path += f"V{y}"
            else:
                gutter = max(0, min(start.column, end.column) + (abs(start.column - end.column) - 1) // 2)
                lane = lanes.setdefault(gutter, {})
                beside = _left(gutter) + WIDTH + 5 + 5 * (lane.setdefault(used, 2 * len(lane) + 2) % LANES)
                path += f"{_curve(x, y, beside, y - GAP)}V{tops[end.row + 1]}"
                x, y = beside, tops[end.row + 1]
            arrival = _left(end.column) + WIDTH * (at + 1) // (len(sources) + 1)
            path += f"{_curve(x, y, arrival, y - GAP + 9)}V{tops[end.row] + _height(cards[user]) + 1}"
            yield tag("path.arrow", d=path, data_ends=f"{used} {user}")


def _curve(x: int, y: int, to_x: int, to_y: int) -> str:
    middle = (y + to_y) // 2
    return f"C{x} {middle} {to_x} {middle} {to_x} {to_y}"
