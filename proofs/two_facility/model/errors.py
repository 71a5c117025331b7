"""The model's two refusals. Each message is one line that names the cause."""

import re


class ModelError(ValueError):
    """The input is not a valid number, space or profile, or is beyond a limit."""

    def __init__(self, message: str) -> None:
        super().__init__(re.sub(r"(\S{40})\S{20,}(\S{10})", r"\1...\2", message))  # huge numbers and names


class Undecided(ModelError):
    """The answer needs a comparison that depends on a symbol, or is too costly to make exactly."""


def quoted(text: object) -> str:
    written = " ".join(str(text).split())
    return repr(written if len(written) <= 50 else written[:47] + "...")
