"""Where a graph's nodes go: on a grid of bounded width, each in a row below all that use it.

The picture grows only downwards, and an arrow that a path implies is left out. Crossings are reduced by
local swaps, and not minimised.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import combinations, count
from typing import NamedTuple

COLUMNS = 6
SWEEPS = 8

Graph = Mapping[int, Sequence[int]]  # what each node uses; it has no cycle


class Cell(NamedTuple):
    row: int
    column: int


def reduced(uses: Graph) -> Graph:
    """Without the edges that a longer path implies."""
    below: dict[int, int] = {}  # as a set of bits
    kept = {}
    for node in TopologicalSorter(uses).static_order():
        indirect = 0
        for used in uses[node]:
            indirect |= below[used]
        kept[node] = [used for used in uses[node] if not indirect >> used & 1]
        below[node] = indirect | sum(1 << used for used in kept[node])
    return kept


def arrange(uses: Graph) -> dict[int, Cell]:
    users: dict[int, list[int]] = {node: [] for node in sorted(uses)}
    for node in users:
        for used in uses[node]:
            users[used].append(node)
    neighbours = {node: [*users[node], *uses[node]] for node in users}
    rows: dict[int, dict[int, int]] = defaultdict(dict)  # the node in each column
    cells: dict[int, Cell] = {}
    waiting = {node: len(users[node]) for node in users}
    # Depth first, so that what belongs together stays together; unconnected nodes fill the gaps last.
    ready = sorted((node for node in users if not users[node]), key=lambda node: (bool(uses[node]), -node))
    while ready:
        node = ready.pop()
        above = [cells[user] for user in users[node]]
        first = max((cell.row + 1 for cell in above), default=0)
        row = next(row for row in count(first) if len(rows[row]) < COLUMNS)
        free = (column for column in range(COLUMNS) if column not in rows[row])
        column = min(free, key=lambda column: sum((column - cell.column) ** 2 for cell in above))
        rows[row][column], cells[node] = node, Cell(row, column)
        for used in reversed(uses[node]):
            waiting[used] -= 1
            ready += [] if waiting[used] else [used]
    width = max((cell.column + 1 for cell in cells.values()), default=0)
    for _ in range(SWEEPS):
        for members in rows.values():
            _straighten(members, width, cells, neighbours)
    return cells


def _straighten(members: dict[int, int], width: int, cells: dict[int, Cell], neighbours: Graph) -> None:
    """Swap two places in a row wherever that shortens the arrows."""

    def length(source: int, target: int) -> int:
        others = neighbours[members[source]] if source in members else ()
        return sum((target - cells[other].column) ** 2 for other in others)

    for left, right in combinations(range(width), 2):
        if length(left, right) + length(right, left) < length(left, left) + length(right, right):
            moved = {to: members.pop(at) for at, to in ((left, right), (right, left)) if at in members}
            members.update(moved)
            cells.update({node: Cell(cells[node].row, column) for column, node in moved.items()})
