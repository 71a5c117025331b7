"""Text to tokens, including text pasted from a PDF."""

import re
import unicodedata
from typing import NamedTuple

MAX_LENGTH = 200_000

SPELLINGS = {
    **dict.fromkeys(["≤", "⩽", "≦"], "<="),
    **dict.fromkeys(["≥", "⩾", "≧"], ">="),
    **dict.fromkeys(["−", "–", "‐", "‑"], "-"),
    **dict.fromkeys(["·", "×", "⋅", "∗", "∙"], "*"),
    **dict.fromkeys(["÷", "∕", "⁄"], "/"),
    **dict.fromkeys(["=>", "⇒", "⟹"], "implies"),
    **{"≠": "!=", "=\u0338": "!=", "\u0338=": "!=", "==": "=", "**": "^"},
    **{"∧": "and", "∨": "or", "¬": "not", "∈": "in"},
}
KEYWORDS = {"and", "or", "not", "implies", "in", "if"}
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
FRACTIONS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
PRIMES = str.maketrans({"′": "'", "’": "'", "″": "''"})
# Papers use these for other things than the plain letter: l and ℓ, φ and ϕ, A and its bold or script form.
OWN_LETTER = re.compile(r"\b(BOLD|SCRIPT|FRAKTUR|BLACK-LETTER|DOUBLE-STRUCK|SYMBOL)\b")
_SIGNS = sorted([*SPELLINGS, "<=", ">=", "!=", *"+-*/^<>=(),[]{}√"], key=len, reverse=True)
_LETTER = rf"[^\W{SUPERSCRIPTS}{FRACTIONS}]"
TOKEN = re.compile(
    r"(?P<space>[\s\u200b\ufeff]+)"
    r"|(?P<number>(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<superscript>⁻?[{SUPERSCRIPTS}]+)"
    rf"|(?P<fraction>[{FRACTIONS}])"
    rf"|(?P<name>(?=[^\W\d]){_LETTER}(?:{_LETTER}|['′’″])*)"
    rf"|(?P<sign>{'|'.join(map(re.escape, _SIGNS))})"
)
HINTS = {  # by what the unreadable text starts with
    r"\|": "write abs(x)",
    r"\\|[\a\x08]": "this is not LaTeX",  # Python makes control characters of \alpha and \beta
    r"\.\.|…|[∑Σ]": "a sum ranges over a declared set, as in sum(i in N, x(i))",
    r"[.;]\s*$": "leave out the punctuation",
    "[⇔⟺]": "state each direction with implies",
}


class NotationError(ValueError):
    """Text that cannot be read. The message is one line, with the cause and the column."""

    def __init__(self, cause: str, text: str, position: int) -> None:
        start, end = max(0, position - 40), position + 40
        excerpt = ("..." if start else "") + " ".join(text[start:end].split()) + ("..." if text[end:] else "")
        excerpt = "".join(sign if sign.isprintable() else "?" for sign in excerpt)
        super().__init__(f'{cause}, at column {position + 1} of "{excerpt}"')
        self.cause, self.text, self.position = cause, text, position

    def __reduce__(self) -> tuple[object, ...]:
        return NotationError, (self.cause, self.text, self.position)


class Token(NamedTuple):
    kind: str  # "number", "superscript", "fraction", "name", "end", or the sign or keyword itself
    text: str
    position: int


def standard_name(name: str) -> str:
    """One spelling for a name, so that the italic letters and subscripts of a PDF match typed ones."""
    return name if name.isascii() else "".join(map(_standard_letter, name.translate(PRIMES)))


def _standard_letter(letter: str) -> str:
    title = unicodedata.name(letter, "")
    if title.startswith("MATHEMATICAL ITALIC"):
        return chr(int(unicodedata.decomposition(letter).split()[1], 16))
    return letter if OWN_LETTER.search(title) else unicodedata.normalize("NFKC", letter)


def _check_name(name: str, text: str, position: int) -> None:
    """Unicode counts the raised n of 2ⁿ and the hat of xˆ2 as letters."""
    for at, letter in enumerate(name):
        form = unicodedata.decomposition(letter)
        is_odd = unicodedata.category(letter) in ("Lm", "No", "Nl")
        if form.startswith("<super>") or (is_odd and not (at and form.startswith("<sub>"))):
            cause = f"unexpected character {letter!r}; for a power, write ^ and an integer"
            raise NotationError(cause, text, position + at)


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise NotationError(f"the text is longer than {MAX_LENGTH} characters", text, MAX_LENGTH)
    tokens, position = [], 0
    while position < len(text):
        match = TOKEN.match(text, position)
        if match is None:
            hint = next((f"; {hint}" for sign, hint in HINTS.items() if re.match(sign, text[position:])), "")
            raise NotationError(f"unexpected character {text[position]!r}{hint}", text, position)
        kind, written = str(match.lastgroup), match.group()
        if kind == "name" and not written.isascii():
            _check_name(written, text, position)
        if kind == "sign":
            tokens.append(Token(SPELLINGS.get(written, written), written, position))
        elif kind != "space":
            spelled = standard_name(written).replace("−", "-").replace("⁄", "/")
            tokens.append(Token(spelled if spelled in KEYWORDS else kind, spelled, position))
        position = match.end()
    return [*tokens, Token("end", "", len(text))]
