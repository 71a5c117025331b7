"""Elements that escape all text. Only what `tag` itself made is passed through."""

from collections.abc import Iterable
from html import escape
from typing import TypeAlias

from proofs.report.text import visible
from proofs.runner.outcome import Status

MARKS: dict[Status, str] = {
    "certified": "✓",
    "solver": "S",
    "assumed": "A",
    "open": "?",
    "vacuous": "∅",
    "undefined": "!",
    "refuted": "✗",
}


class Markup(str):
    """Text that is HTML already. Any operation of `str` on it gives plain text again."""


Content: TypeAlias = "str | int | Iterable[Content] | None"


def joined(*content: Content) -> Markup:
    return Markup("".join(map(_written, content)))


def _written(content: Content) -> str:
    if isinstance(content, Markup):
        return content
    if isinstance(content, str | int):
        return escape(visible(str(content)), quote=False)
    return joined(*content or ())


def tag(name: str, /, *content: Content, **attributes: str | float | None) -> Markup:
    """`tag("p.note.small", ...)` has two classes. An attribute that is None or False is left out."""
    name, *classes = name.split(".")
    attributes["class"] = " ".join(filter(None, classes)) or None
    listed = "".join(
        f' {key.replace("_", "-")}="{"" if value is True else escape(visible(str(value)))}"'
        for key, value in attributes.items()
        if value is not None and value is not False
    )
    ending = "" if name in ("meta", "input") else f"{joined(*content)}</{name}>"
    return Markup(f"<{name}{listed}>{ending}")


def separated(items: Iterable[Content], separator: str = ", ") -> Markup:
    return joined([separator if at else None, item] for at, item in enumerate(items))


def badge(status: Status, text: str = "") -> Markup:
    return tag(f"span.badge.{status}", tag("b", MARKS[status], aria_hidden="true"), text or status)


def facts(rows: Iterable[tuple[Content, Content]]) -> Markup:
    """Labelled rows, without those that are empty."""
    filled = [(label, text) for label, content in rows if (text := joined(content))]
    return tag("dl", ([tag("dt", label), tag("dd", text)] for label, text in filled)) if filled else Markup()


def fold(summary: Content, *content: Content, open: bool = False) -> Markup:
    return tag("details.fold", tag("summary", summary), *content, open=open)
