"""A distance matrix from CSV text, as spreadsheets, R and pandas save it.

Names may stand above, to the left, in both places or nowhere. Titles, notes, and empty rows and columns are
skipped. The diagonal, and one of each two mirrored cells, may be blank or a dash. Nothing else is filled in.
"""

import csv
import io
import re
import unicodedata

from .csv_numbers import Cell, is_number, read_numbers
from .errors import ModelError, quoted
from .spaces import FiniteMetric

MAX_POINTS = 200
MAX_CHARACTERS = 5_000_000
TOO_MANY = f"the matrix has more than the limit of {MAX_POINTS} points"
BLANKS = {"", "-", "–", "—"}
SPOILT_NUMBER = re.compile(r"nan?|n/a|-?inf(inity)?|∞|null|none|#.+|.*[0-9].*", re.IGNORECASE)
Rows = list[list[Cell]]


def metric_from_csv(text: str, decimal: str | None = None) -> FiniteMetric:
    """`decimal` is "." or ",". It is needed only when the file leaves the decimal mark in doubt."""
    if decimal not in (None, ".", ","):
        raise ModelError('the decimal mark is "." or ","')
    rows, separator = _rows(text)
    names, body = _named(_table(rows))
    if len(names) > MAX_POINTS:
        raise ModelError(TOO_MANY)
    values = read_numbers(
        [cell for row in body for cell in row if cell.text not in BLANKS], separator, decimal
    )

    def distance(i: int, j: int) -> object:
        written = [cell.text for cell in (body[i][j], body[j][i]) if cell.text not in BLANKS]
        if not written and i != j:
            raise ModelError(f"line {body[i][j].line}: the distance from {names[i]} to {names[j]} is missing")
        return values[written[0]] if written else 0

    return FiniteMetric([[distance(i, j) for j in range(len(names))] for i in range(len(names))], names)


def _rows(text: str) -> tuple[Rows, str]:
    """The rows that are not empty, and the separator: the first that splits half of them."""
    if len(text) > MAX_CHARACTERS:
        raise ModelError(f"the file is longer than the limit of {MAX_CHARACTERS} characters")
    if "\0" in text:
        raise ModelError("this is not plain text; save the sheet as CSV in UTF-8")
    text = unicodedata.normalize("NFC", re.sub("[\ufeff\u200b\x1a]", "", text))
    text = re.sub(r"\r\n?", "\n", text)
    if declared := re.match(r'"?sep=(.)"?(?=\n)', text):
        return _split(text[declared.end() :], declared[1]), declared[1]
    for separator in "\t;|,":
        rows = _split(text, separator) if separator in text else []
        if rows and 2 * sum(len(row) > 1 for row in rows) >= len(rows):
            return rows, separator
    return _split(re.sub(r"(?m)^ +", "", text.replace("\t", " ")), " "), " "


def _split(text: str, separator: str) -> Rows:
    rows = []
    try:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        for fields in reader:
            texts = [" ".join(field.split()) for field in fields]
            if any(texts):
                texts = [re.sub(r'^="(.*)"$', r"\1", entry) for entry in texts]  # Excel's way to keep text
                rows.append([Cell(entry, reader.line_num, column) for column, entry in enumerate(texts, 1)])
            if len(rows) > 2 * MAX_POINTS:
                raise ModelError(TOO_MANY)
    except (csv.Error, TypeError, ValueError) as error:
        raise ModelError(
            str(error) if isinstance(error, ModelError) else f"this is not CSV: {error}"
        ) from None
    return rows


def _filled(row: list[Cell]) -> list[str]:
    return [cell.text for cell in row if cell.text]


def _is_name(text: str) -> bool:
    return text not in BLANKS and not is_number(text)


def _is_prose(row: list[Cell]) -> bool:
    return all(map(_is_name, _filled(row)))


def _table(rows: Rows) -> Rows:
    """A rectangle, without the titles above, the notes below and the empty columns."""
    while rows[1:] and _is_prose(rows[0]):
        width, below = len(_filled(rows[0])), max(len(_filled(row)) for row in rows[1:])
        if width > 1 and width + 1 >= below:
            break
        rows = rows[1:]
    while rows[1:] and _is_prose(rows[-1]) and len(note := _filled(rows[-1])) == 1:
        if note[0] in _filled(rows[0]):  # the last row of an upper triangle
            break
        rows = rows[:-1]
    columns = sorted({cell.column for row in rows for cell in row if cell.text})
    if not columns:
        raise ModelError("the file holds no matrix")
    if max(len(columns), len(rows)) > MAX_POINTS + 1:
        raise ModelError(TOO_MANY)
    return [[row[at - 1] if at <= len(row) else Cell("", row[0].line, at) for at in columns] for row in rows]


def _named(table: Rows) -> tuple[list[str], Rows]:
    """The names, and the square of distances with its rows in the order of the names."""
    top, left = table[0], [row[0] for row in table]
    both = all(any(_is_name(cell.text) for cell in side[1:]) for side in (top, left))
    both &= not (is_number(top[0].text) and top[-1].text)  # a matrix whose distances are spoilt
    if both or (len(table) == len(top) > 1 and _numbered_both_ways(table)):
        return _matched(table)
    if len(table) == len(top):
        return [str(index + 1) for index in range(len(table))], table
    if len(table) == len(top) + 1 and _is_heading(top):
        return _names(top), table[1:]
    if len(table) + 1 == len(top) and _is_heading(left):
        return _names(left), [row[1:] for row in table]
    raise ModelError(f"the matrix is not square: it is {len(table)} by {len(top)}, counting any names")


def _is_heading(cells: list[Cell]) -> bool:
    """Words, or numbers that count up from 0 or 1."""
    texts = [cell.text for cell in cells]
    return any(map(_is_name, texts)) or any(
        texts == [str(n + at) for at in range(len(texts))] for n in (0, 1)
    )


def _numbered_both_ways(table: Rows) -> bool:
    """Whether a first row and column of numbers are names. Only the corner and the diagonal can tell."""
    corner, top, left = table[0][0], table[0][1:], [row[0] for row in table[1:]]
    if is_number(corner.text):  # R leaves out the corner, which moves the names one cell to the left
        return not top[-1].text and _filled(table[0]) == _filled(left)
    if corner.text not in BLANKS:
        return not SPOILT_NUMBER.fullmatch(corner.text)
    if not all(cell.text for cell in (*top, *left)):
        return False
    if all(row[index].text in BLANKS for index, row in enumerate(table)):
        if not _is_heading(top):
            return False
    elif _is_heading(top) or "0" in _filled(top):
        return True
    raise ModelError(
        f"line {corner.line}: it is ambiguous whether {quoted(', '.join(_filled(top)))} are names or "
        "distances; in the first cell write a word for names, or 0 for distances"
    )


def _matched(table: Rows) -> tuple[list[str], Rows]:
    """Names above and to the left, in any order, and in any case where that leaves no doubt."""
    top, left = table[0], [row[0] for row in table[1:]]
    top = top[1:] if top[-1].text else top[:-1]  # R leaves out the corner
    columns, rows = _names(top), _names(left)
    folded = {name.casefold(): name for name in rows}
    if len(folded) == len(rows) and len({name.casefold() for name in columns}) == len(columns):
        columns = [folded.get(name.casefold(), name) for name in columns]
    for cell in left:
        if cell.text not in columns:
            raise cell.refusal("names a row but no column")
    for cell, name in zip(top, columns, strict=True):
        if name not in rows:
            raise cell.refusal("names a column but no row")
    return columns, [table[1 + rows.index(name)][1:] for name in columns]


def _names(cells: list[Cell]) -> list[str]:
    names: list[str] = []
    for cell in cells:
        if not cell.text:
            raise ModelError(f"line {cell.line}, column {cell.column}: a name is missing")
        if cell.text in names:
            raise cell.refusal("is used as a name twice")
        if any(unicodedata.category(character) == "Cc" for character in cell.text):
            raise cell.refusal("is a name with a control character")
        names.append(cell.text)
    return names
