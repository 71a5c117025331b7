"""Formulas to SMT-LIB, as polynomial constraints and nothing else.

Z3's own division, roots and powers have meanings that ours do not, so none is used. A quotient or a root is a
new variable, constrained only where it is defined. What arithmetic cannot open (a sum, an unknown function, a
membership, a quantifier, a polynomial too large for Z3 to give up on) is a new variable with no constraint.
So if the script has no solution, the formulas have none. No name is copied unless it is a letter and digits.
"""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from math import comb, prod
from typing import NamedTuple

from symbolic.kernel.logic import negate, plain
from symbolic.kernel.terms import Term, body_at
from symbolic.notation import show

MAX_DEGREE = 100
MAX_MONOMIALS = 50_000  # an upper estimate, for one product
MAX_BITS = 6_000  # of a constant that is worked out here
INLINE = 160  # longer expressions are named, so that shared subterms are written once
CONNECTIVES = {"and": "and", "or": "or", "not": "not", "implies": "=>", "!=": "distinct"}


class _Written(NamedTuple):
    text: str
    degree: int = 1
    monomials: int = 1
    atoms: frozenset[str] = frozenset()
    constant: Fraction | None = None


class Script:
    """The declarations and assertions that stand for some formulas."""

    def __init__(self, formulas: Sequence[Term]) -> None:
        self.variables: dict[Term, str] = {}  # the free variables, with their names in the script
        self.abstracted = False
        self.linear = True
        self._lines: list[str] = []
        self._legend: dict[str, Term] = {}
        self._done: dict[Term, _Written] = {}
        self._unknowns: dict[Term, _Written] = {}
        for formula in dict.fromkeys(formulas):
            self._lines.append(f"(assert {self._write(formula).text})")

    @property
    def body(self) -> str:
        return "\n".join(self._lines)

    def legend(self) -> list[str]:
        """Comments that say what each invented name stands for."""
        texts = {
            name: show(term) if term.size < 300 else "a long term" for name, term in self._legend.items()
        }
        return [f"; {name} is {text.encode('unicode_escape').decode()}" for name, text in texts.items()]

    def _write(self, term: Term) -> _Written:
        if term not in self._done:
            written = self._translate(term)
            self._done[term] = self._named(written, term.sort) if len(written.text) > INLINE else written
        return self._done[term]

    def _named(self, written: _Written, sort: str = "r") -> _Written:
        if len(written.text) < 24:
            return written
        name = f"t!{len(self._lines)}"
        self._lines.append(f"(define-fun {name} () {'Real' if sort == 'r' else 'Bool'} {written.text})")
        return written._replace(text=name)

    def _declare(self, term: Term, stem: str) -> _Written:
        name = stem
        if term.op != "var" or stem != term.name or not re.fullmatch("[A-Za-z][0-9]*", stem):
            name = f"{stem}!{len(self._lines)}"  # nothing built into a solver is spelled like this
            self._legend[name] = term
        self._lines.append(f"(declare-const {name} {'Real' if term.sort == 'r' else 'Bool'})")
        return _Written(name, atoms=frozenset([name]))

    def _unknown(self, term: Term) -> _Written:
        self.abstracted = True
        key = plain(term)
        if key.op in ("var", "num", "and", "or") or (key.op == "in" and key.args[1].op == "reals"):
            return self._write(key)
        if key.op == "exists":
            return _Written(f"(not {self._unknown(negate(key)).text})")
        if key not in self._unknowns:
            self._unknowns[key] = self._declare(
                term, _ascii(term.args[0].name if term.op == "apply" else key.op)
            )
        return self._unknowns[key]

    def _translate(self, term: Term) -> _Written:
        match term.op, term.args:
            case "num", _:
                return _constant(term.value)
            case "var", _:
                written = self._declare(term, _ascii(term.name))
                self.variables[term] = written.text
                return written
            case "apply", (function, *arguments) if function.op == "define":
                return self._write(body_at(function, *arguments))
            case "in", (_, domain) if domain.op == "reals":
                return _Written("true")
            case "in", (_, domain) if domain.op == "subset":
                return self._write(plain(term))
            case "apply" | "sum" | "expect" | "in" | "forall" | "exists", _:
                return self._unknown(term)
        parts = list(map(self._write, term.args))
        if term.sort == "r":
            return self._arithmetic(term, parts)
        if term.op in ("and", "or") and len(parts) < 2:
            return parts[0] if parts else _Written("true" if term.op == "and" else "false")
        return _Written(_call(CONNECTIVES.get(term.op, term.op), parts))

    def _arithmetic(self, term: Term, parts: list[_Written]) -> _Written:
        first = parts[0]
        match term.op:
            case "+":
                constants = [part.constant for part in parts if part.constant is not None]
                if len(constants) == len(parts) and sum(map(_bits, constants)) <= MAX_BITS:
                    return _constant(sum(constants, Fraction(0)))
                return _joined(_call("+", parts), parts) if len(parts) > 1 else first
            case "neg":
                return _negative(first)
            case "*":
                return self._product(parts) or self._unknown(term)
            case "/":
                return self._quotient(term, first, parts[1])
            case "^":
                exponent = int(term.args[1].value)
                power = self._product([self._named(first)] * abs(exponent))
                if power is None:
                    return self._unknown(term)
                return power if exponent >= 0 else self._quotient(term, _constant(Fraction(1)), power)
            case "sqrt":
                root, radicand, self.linear = self._declare(term, "root"), first.text, False
                is_root = f"(and (>= {root.text} 0.0) (= (* {root.text} {root.text}) {radicand}))"
                self._lines.append(f"(assert (or (< {radicand} 0.0) {is_root}))")
                return root
            case "if":
                return _joined(_call("ite", parts), parts[1:])
        if term.op == "abs":
            first = self._named(first)
            parts = [first, _negative(first)]
        for part in parts[1:]:
            pair = [self._named(first), self._named(part)]
            test = _call("<=" if term.op == "min" else ">=", pair)
            first = _joined(f"(ite {test} {pair[0].text} {pair[1].text})", pair)
        return first

    def _product(self, factors: list[_Written]) -> _Written | None:
        """None if it is too large."""
        constants = [factor.constant for factor in factors if factor.constant is not None]
        others = [factor for factor in factors if factor.constant is None]
        if sum(map(_bits, constants)) > MAX_BITS:
            return None
        scale = _constant(prod(constants, start=Fraction(1)))
        if not others:
            return scale
        degree = sum(max(1, factor.degree) for factor in others)
        atoms = frozenset[str]().union(*(factor.atoms for factor in others))
        if degree > MAX_DEGREE:
            return None
        monomials = min(prod(factor.monomials for factor in others), comb(len(atoms) + degree, degree))
        if monomials > MAX_MONOMIALS:
            return None
        self.linear &= len(others) == 1
        kept = others if scale.constant == 1 else [scale, *others]
        return _Written(_call("*", kept), degree, monomials, atoms) if len(kept) > 1 else kept[0]

    def _quotient(self, term: Term, above: _Written, below: _Written) -> _Written:
        if below.constant:
            return self._product([_constant(1 / below.constant), above]) or self._unknown(term)
        quotient, below, self.linear = self._declare(term, "quotient"), self._named(below), False
        self._lines.append(
            f"(assert (or (= {below.text} 0.0) (= {_call('*', [quotient, below])} {above.text})))"
        )
        return quotient


def numeral(value: Fraction) -> str:
    text = f"{abs(value.numerator)}.0"
    text = text if value.denominator == 1 else f"(/ {text} {value.denominator}.0)"
    return text if value >= 0 else f"(- {text})"


def _bits(value: Fraction) -> int:
    return (abs(value.numerator) * value.denominator).bit_length()


def _constant(value: Fraction) -> _Written:
    return _Written(numeral(value), degree=0, constant=value)


def _negative(part: _Written) -> _Written:
    return part._replace(text=f"(- {part.text})") if part.constant is None else _constant(-part.constant)


def _call(operator: str, parts: Sequence[_Written]) -> str:
    return f"({operator} {' '.join(part.text for part in parts)})"


def _joined(text: str, parts: Sequence[_Written]) -> _Written:
    atoms = frozenset[str]().union(*(part.atoms for part in parts))
    return _Written(text, max(p.degree for p in parts), sum(p.monomials for p in parts), atoms)


def _ascii(name: str) -> str:
    def spelled(found: re.Match[str]) -> str:
        letter = found.group()
        if letter == "'":
            return "_prime"
        return unicodedata.name(letter, "_").split()[-1].lower() if letter.isalpha() else "_"

    text = re.sub("[^A-Za-z0-9_]", "_", re.sub("[^A-Za-z0-9_]", spelled, name[:40]))
    return text if text[:1].isalpha() else "v" + text
