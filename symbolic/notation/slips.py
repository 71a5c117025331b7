"""Habits of written mathematics that mean something else in the notation, or nothing."""

import unicodedata
from collections.abc import Mapping, Sequence

from symbolic.kernel.terms import Term

from .tokens import Token

PROBABILITY = {"E", "𝔼", "P", "ℙ", "Pr", "Var", "Cov"}
EXPECTATION = "a random variable is a declared function of the outcome, as in expect(w in Law, X(w))"


def hint_at(tokens: Sequence[Token], at: int) -> str:
    """What may have been meant, where the token at this position is out of place."""
    before, token, after = tokens[max(0, at - 1)], tokens[at], tokens[min(at + 1, len(tokens) - 1)]
    if token.kind == "," and before.kind == after.kind == "number":
        return "; a number is written without separators, and with a decimal point"
    if token.kind == "," and not any(earlier.kind in "([{" for earlier in tokens[:at]):
        return "; join statements with and, as in a > 0 and b > 0"
    if token.kind == "{" and before.text.endswith("_"):
        return "; write a subscript as part of a name, x_next, or as an argument, x(k + 1)"
    if (token.text, after.kind) == ("6", "="):
        return "; a PDF's ≠ is often pasted as 6=, so write !="
    if before.text in ("otherwise", "else") and at == 1:
        return "; write the condition out"
    return ""


def subscript(token: Token, text: str, names: Mapping[str, Term], bound: Sequence[Term]) -> str:
    """Why this new variable looks indexed, if it does. Taking x_i for a constant would prove too much."""
    name, indices = token.text, {index.name for index in bound}
    stem, _, index = name.rpartition("_") if "_" in name else (name[:-1], "", name[-1])
    end = token.position + len(name)
    is_lowered = unicodedata.decomposition(text[end - 1 : end] or " ").startswith("<sub>")
    is_subscript = "_" in name or is_lowered
    is_function = stem in names and (
        names[stem].op == "function" or (names[stem].op == "define" and names[stem].bound)
    )
    arguments = [index] if index in indices else list(index)
    varies = bool(arguments) and indices.issuperset(arguments)
    if stem and (
        (varies and (is_subscript or is_function))
        or (is_function and is_subscript and len(index) == 1 and index.isalpha())
    ):
        declare = "" if is_function else f"declare the function {stem} and "
        return f"{name} would be one constant; {declare}write {stem}({', '.join(arguments)}), or rename it"
    return ""
