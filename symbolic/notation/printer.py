"""Terms to text that reads back with the same meaning. `verify` relies on it, so it is trusted."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import count, pairwise

from symbolic.kernel.limits import spend
from symbolic.kernel.terms import BINDERS, FALSE, TRUE, ZERO, Term, body_at, variable

from .parser import BUILT_IN, RELATIONS
from .tokens import KEYWORDS

LETTERS = "A-Za-zℓαβγδεϵζηθϑικλμνξπρσςτυφϕχψωΓΔΘΛΞΠΣΦΨΩ"  # without the Greek ones that look Latin
CHAINS = [{"<", "<=", "="}, {">", ">=", "="}]  # a != b != c would seem to say that a != c

IMPLIES, OR, AND, NOT, RELATION, SUM, PRODUCT, SIGNED, POWER, PRIMARY = range(10)


def show(term: Term, labels: Mapping[Term, str] | None = None) -> str:
    """Definitions appear by name. `labels` gives other names to symbols, definitions or any subterm."""
    return _Printer(labels or {}).at(IMPLIES, term)


def show_definition(definition: Term, labels: Mapping[Term, str] | None = None) -> str:
    """`H(c) = 3*c`, or `L = {i in N if c(i) > 0}`."""
    printer = _Printer(labels or {})
    name = printer.name(definition)
    if definition.op == "subset":
        return f"{name} = {printer.subset(definition)}"
    parameters, body = printer.opened(definition)
    head = f"{name}({', '.join(map(printer.name, parameters))})" if parameters else name
    return f"{head} = {printer.at(IMPLIES, body)}"


def subterms(*terms: Term) -> Iterator[Term]:
    """Each distinct subterm once, inner ones first."""
    seen: dict[Term, None] = {}

    def visit(term: Term) -> None:
        if term not in seen:
            for arg in term.args:
                visit(arg)
            seen[term] = None

    for term in terms:
        visit(term)
    return iter(seen)


def as_decimal(value: Fraction) -> str | None:
    """3517/1000 was most likely written 3.517, while 1/4 and 2/5 read well as they are."""
    if value.denominator < 10 or value.denominator % 5 or 10**12 % value.denominator:
        return None
    whole, part = divmod(int(abs(value) * 10**12), 10**12)
    return f"{'-' * (value < 0)}{whole}.{part:012}".rstrip("0")


def is_readable(name: str) -> bool:
    """Whether a reader will take it for a name, and for no other."""
    is_word = re.fullmatch(f"[{LETTERS}][{LETTERS}0-9_']{{0,60}}", name)
    return bool(is_word) and name not in {*BUILT_IN, *KEYWORDS, "Reals"}


def is_definition(term: Term) -> bool:
    return term.op == "define" or (term.op == "subset" and bool(term.name))


class _Printer:
    def __init__(self, labels: Mapping[Term, str]) -> None:
        self.labels = labels

    def name(self, term: Term) -> str:
        return self.labels.get(term, term.name)

    def at(self, level: int, term: Term) -> str:
        own, text = self.written(term)
        spend(1 + len(text) // 64)
        return text if own >= level else f"({text})"

    def listed(self, terms: tuple[Term, ...] | list[Term]) -> str:
        return ", ".join(self.at(IMPLIES, term) for term in terms)

    def written(self, term: Term) -> tuple[int, str]:
        if term in self.labels or (term.name and term.op != "num"):
            return PRIMARY, self.name(term)
        match term.op, term.args:
            case "num", _ if (decimal := as_decimal(term.value)) is not None:
                return SIGNED if term.value < 0 else PRIMARY, decimal
            case "num", _:
                return PRODUCT if "/" in term.name else SIGNED if "-" in term.name else PRIMARY, term.name
            case "reals", _:
                return PRIMARY, "Reals"
            case "+", (first, *rest):
                return SUM, self.at(PRODUCT, first) + "".join(map(self.summand, rest))
            case "*", (first, *rest):
                return PRODUCT, "*".join(
                    [self.at(PRODUCT, first), *(self.at(POWER, factor) for factor in rest)]
                )
            case "/", (numerator, denominator):
                return PRODUCT, f"{self.at(PRODUCT, numerator)}/{self.at(POWER, denominator)}"
            case "neg", (argument,):
                return SIGNED, "-" + self.at(POWER, argument)
            case "^", (base, exponent):
                return POWER, f"{self.at(PRIMARY, base)}^{self.at(PRIMARY, exponent)}"
            case "apply", (function, *arguments):
                is_constant = function.op == "define" and not arguments
                return PRIMARY, self.name(function) + ("" if is_constant else f"({self.listed(arguments)})")
            case op, (left, right) if op in RELATIONS or op == "in":
                return RELATION, f"{self.at(SUM, left)} {op} {self.at(SUM, right)}"
            case "and" | "or", _:
                return self.connective(term)
            case "not", (formula,):
                return NOT, "not " + self.at(PRIMARY, formula)
            case "implies", (premise, conclusion):
                return IMPLIES, f"{self.at(OR, premise)} implies {self.at(OR, conclusion)}"
            case "subset", _:
                return PRIMARY, self.subset(term)
            case op, _ if op in BINDERS:
                return PRIMARY, self.binder(term)
        return PRIMARY, f"{term.op}({self.listed(term.args)})"

    def summand(self, term: Term) -> str:
        if term.op == "neg" and term not in self.labels:
            return " - " + self.at(PRODUCT, term.args[0])
        text = self.at(PRODUCT, term)
        return " - " + text[1:] if text.startswith("-") else " + " + text

    def connective(self, term: Term) -> tuple[int, str]:
        parts = term.args
        if not parts:
            return RELATION, {TRUE: "0 = 0", FALSE: "0 = 1"}[term]
        is_chain = any(chain.issuperset(part.op for part in parts) for chain in CHAINS) and all(
            first.args[1] is second.args[0] for first, second in pairwise(parts)
        )
        if term.op == "and" and is_chain:
            links = "".join(f" {part.op} {self.at(SUM, part.args[1])}" for part in parts)
            return RELATION, self.at(SUM, parts[0].args[0]) + links
        return AND if term.op == "and" else OR, f" {term.op} ".join(self.at(NOT, part) for part in parts)

    def opened(self, binder: Term) -> tuple[list[Term], Term]:
        """Its variables and body, renamed where a name is internal or would be mistaken for another."""
        parts = list(subterms(binder))
        spend(sum(1 + len(part.args) for part in parts) // 8)
        taken = {self.name(part) for part in parts if part in binder.free or is_definition(part)}
        fresh = []
        for old in binder.bound:
            readable = is_readable(old.name) and old not in self.labels
            for name in _candidates(old.name if readable else "i"):
                index = variable(name)
                if name not in taken and index not in self.labels and index not in binder.free:
                    break
            taken.add(name)
            fresh.append(index)
        return fresh, body_at(binder, *fresh)

    def subset(self, term: Term) -> str:
        (index,), condition = self.opened(term)
        return f"{{{index.name} in {self.at(PRIMARY, term.args[1])} if {self.at(IMPLIES, condition)}}}"

    def binder(self, term: Term) -> str:
        op = term.op
        indices: list[Term] = []
        groups: list[tuple[list[str], Term]] = []
        while term.op == op and term not in self.labels:
            (index,), body = self.opened(term)
            domain = term.args[1]
            if index in indices or (groups and (domain.op == "subset" and not domain.name)):
                break
            if not groups or groups[-1][1] is not domain or domain.free.intersection(indices):
                groups.append(([], domain))
            groups[-1][0].append(index.name)
            indices.append(index)
            term = body
        ranges = ", ".join(f"{', '.join(names)} in {self.at(PRIMARY, domain)}" for names, domain in groups)
        if (op, term.op) == ("forall", "implies") or (
            (op, term.op) == ("sum", "if") and term.args[2] is ZERO
        ):
            ranges, term = f"{ranges} if {self.at(IMPLIES, term.args[0])}", term.args[1]
        if op == "sum" and term.op == "num" and term.value == 1:
            return f"count({ranges})"
        return f"{op}({ranges}, {self.at(IMPLIES, term)})"


def _candidates(name: str) -> Iterator[str]:
    yield name
    yield from "ijk"
    yield from (f"i{index}" for index in count(1))
