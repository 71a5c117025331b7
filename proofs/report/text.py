"""Users' text, made fit for a file that others will read."""

import re
from pathlib import Path

# Control characters, what XML forbids, and the marks that reorder the text around them.
UNSEEN = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
PACKAGES = Path(__file__).resolve().parents[2]


def visible(text: str) -> str:
    return UNSEEN.sub(lambda match: ascii(match.group())[1:-1], text)


def clipped(text: str, limit: int) -> str:
    return text if len(text) <= limit else f"{text[:limit]}… ({len(text) - limit} more characters)"


def short_path(file: str) -> str:
    """Without the folders above the work, whose names could give an anonymous referee away."""
    path = Path(file)
    if not path.is_absolute():
        return path.as_posix()
    for base in (Path.cwd(), PACKAGES):
        if path.is_relative_to(base) and base != base.parent:
            return path.relative_to(base).as_posix()
    return path.name
