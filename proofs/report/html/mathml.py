"""Terms as MathML, for one lemma at a time, in which each name looks like no other.

Brackets are left out only where convention settles the meaning: a sum reaches to the end of its product,
and a quantifier to the end of its formula. What is too wide to stack is written along the line.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain, count, pairwise

from proofs.script.obligation import Calculus
from symbolic.kernel.terms import ONE, REALS, ZERO, Term, body_at
from symbolic.notation.printer import as_decimal, is_definition, is_readable, subterms
from symbolic.notation.rendering import render

from .boxes import BREAK, Box, as_html, box, fenced, infix, operator, row, spelling, symbol, typeset_name
from .markup import Markup, tag

QUANTIFIED, IMPLIES, CONNECTIVE, RELATION, SUM, SIGNED, OPEN_ENDED, PRODUCT, POWER, PRIMARY = range(10)
RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "=": "=", "!=": "≠", "in": "∈"}
STACKED = 44  # the widest fraction, root or table of cases
MINUS = symbol("−")
THIN_SPACE = box(tag("mspace", width="0.14em"), 0)

Bound = Mapping[Term, str]  # the variables bound around a term, with the names that they are shown by


class Typesetter:
    def __init__(self, formulas: Sequence[Term]) -> None:
        """Where two definitions share a name, the one in an earlier formula keeps it."""
        free = frozenset().union(*(formula.free for formula in formulas))
        symbols = sorted(free, key=lambda term: (term.name, term.op))
        rendering = render([*symbols, *formulas])
        self.labels = {term: name for term, (name, _) in rendering.definitions.items()}
        for term, name in zip(symbols, rendering.formulas, strict=False):
            self.labels[term] = name if is_readable(term.name) else term.name
        self.definitions = list(rendering.definitions)
        self.looks = Counter(map(spelling, self.labels.values()))

    def formula(self, term: Term) -> Markup:
        return as_html(self._at(QUANTIFIED, term, {}))

    def definition(self, term: Term) -> Markup:
        head = self._name(term, {})
        if term.op == "subset":
            return as_html(infix("≔", [head, self._subset(term, {})]))
        bound = self._opened(term, {})
        head = _call(head, [self._name(parameter, bound) for parameter in term.bound])
        return as_html(infix("≔", [head, self._at(QUANTIFIED, term.args[-1], bound)]))

    def derivative(self, calculus: Calculus) -> Markup:
        d = box(tag("mi", "d", mathvariant="normal"), 1)
        sign = _fraction(d, row(d, self._name(calculus.variable, {})))
        left = row(sign, fenced("(", self._at(SUM, calculus.function, {}), ")"))
        return as_html(infix("=", [left, self._at(SUM, calculus.result, {})]))

    def _label(self, term: Term, bound: Bound) -> str:
        return bound.get(term) or self.labels.get(term, term.name)

    def _name(self, term: Term, bound: Bound) -> Box:
        label = self._label(term, bound)
        return typeset_name(label, literally=term not in bound and self.looks[spelling(label)] > 1)

    def _is_named(self, definition: Term, bound: Bound) -> bool:
        """One that mentions a variable bound around it has no meaning on its own, and is written out."""
        return definition in self.labels and definition.free.isdisjoint(bound)

    def _opened(self, binder: Term, bound: Bound) -> Bound:
        """Its variables get names that look like nothing else in it."""
        named = [part for part in subterms(binder) if part in binder.free or is_definition(part)]
        taken = {spelling(self._label(term, bound)) for term in [*named, *bound]}
        inner = dict(bound)
        for index in binder.bound:
            own = [] if "#" in index.name else [index.name]
            candidates = chain(own, "ijk", (f"i{number}" for number in count(1)))
            inner[index] = next(name for name in candidates if spelling(name) not in taken)
            taken.add(spelling(inner[index]))
        return inner

    def _at(self, level: int, term: Term, bound: Bound) -> Box:
        own, written = self._written(term, bound)
        return written if own >= level else fenced("(", written, ")")

    def _each(self, level: int, terms: Sequence[Term], bound: Bound) -> list[Box]:
        return [self._at(level, term, bound) for term in terms]

    def _written(self, term: Term, bound: Bound) -> tuple[int, Box]:
        match term.op, term.args:
            case "num", _:
                return _number(term)
            case "reals", _:
                return PRIMARY, box(tag("mi", "ℝ"), 1)
            case "+", (first, *rest):
                later = (part for summand in rest for part in self._summand(summand, bound))
                return SUM, row(self._at(SUM, first, bound), *later)
            case "neg", (argument,):
                return SIGNED, row(MINUS, self._at(OPEN_ENDED, argument, bound))
            case "*", _:
                return self._product(term, bound)
            case "/", (top, bottom):
                above, below = self._each(SUM, term.args, bound)
                if max(above.width, below.width) <= STACKED:
                    return PRODUCT, _fraction(above, below, small=top.op == bottom.op == "num")
                return SUM, infix("/", self._each(POWER, term.args, bound))
            case "^", (base, exponent):
                return POWER, self._power(base, exponent, bound)
            case "sqrt", (radicand,):
                inner = self._at(SUM, radicand, bound)
                if inner.width <= STACKED:
                    return POWER, box(tag("msqrt", inner.whole), inner.width + 2, inner.tall)
                return OPEN_ENDED, row(symbol("√"), fenced("(", inner, ")"))
            case "abs", (argument,):
                return PRIMARY, fenced("|", self._at(SUM, argument, bound), "|")
            case "min" | "max", arguments:
                return PRIMARY, _call(box(tag("mi", term.op), 3), self._each(SUM, arguments, bound))
            case "apply", (function, *arguments):
                if function.op == "define" and not self._is_named(function, bound):
                    return self._written(body_at(function, *arguments), bound)
                return PRIMARY, _call(self._name(function, bound), self._each(SUM, arguments, bound))
            case "if", _:
                return self._cases(term, bound)
            case "subset", _ if not self._is_named(term, bound):
                return PRIMARY, self._subset(term, bound)
            case "sum" | "expect" | "forall" | "exists", _:
                return self._binder(term, bound)
            case _ if term.sort == "p":
                return self._proposition(term, bound)
        return PRIMARY, self._name(term, bound)

    def _proposition(self, term: Term, bound: Bound) -> tuple[int, Box]:
        parts = term.args
        if term.op in RELATIONS:
            return RELATION, infix(RELATIONS[term.op], self._each(SUM, parts, bound))
        if term.op == "not":
            if parts[0].op == "in":
                return RELATION, infix("∉", self._each(SUM, parts[0].args, bound))
            return RELATION, row(symbol("¬"), self._at(PRIMARY, parts[0], bound))
        if term.op == "implies":
            return IMPLIES, infix("⟹", self._each(CONNECTIVE, parts, bound))
        if not parts:
            return PRIMARY, box(tag("mtext", "true" if term.op == "and" else "false"), 5)
        is_chain = all(part.op in RELATIONS for part in parts) and all(
            first.args[1] is second.args[0] for first, second in pairwise(parts)
        )
        if term.op == "and" and is_chain:
            links = ((operator(RELATIONS[p.op]), BREAK, self._at(SUM, p.args[1], bound)) for p in parts)
            return RELATION, row(self._at(SUM, parts[0].args[0], bound), *chain(*links))
        levels = [CONNECTIVE if part.op == term.op else RELATION for part in parts]
        boxes = [self._at(level, part, bound) for level, part in zip(levels, parts, strict=True)]
        return CONNECTIVE, infix(term.op, boxes)

    def _summand(self, term: Term, bound: Bound) -> tuple[Box, ...]:
        sign, size = ("−", term.args[0]) if term.op == "neg" else ("+", term)
        return operator(sign), BREAK, self._at(OPEN_ENDED, size, bound)

    def _product(self, term: Term, bound: Bound) -> tuple[int, Box]:
        factors = list(term.args)
        while factors[0].op == "*":
            factors[:1] = factors[0].args
        level, parts = PRODUCT, []
        if factors[0].op == "neg":
            level, parts, factors[0] = SIGNED, [MINUS], factors[0].args[0]
        previous = ""
        for at, factor in enumerate(factors):
            own, written = self._written(factor, bound)
            kind = self._kind(factor, bound)
            if own < (OPEN_ENDED if at == len(factors) - 1 else PRODUCT):
                own, written, kind = PRIMARY, fenced("(", written, ")"), "bracket"
            if previous:
                parts += [THIN_SPACE if _may_touch(previous, kind) else operator("⋅"), BREAK]
            level, previous = min(level, own), kind
            parts.append(written)
        return level, row(*parts)

    def _kind(self, factor: Term, bound: Bound) -> str:
        """What it looks like from beside."""
        if factor.op == "^":
            base = factor.args[0]
            return (
                "bracket" if base.op == "+" else "letter" if self._kind(base, bound) == "letter" else "other"
            )
        if (
            factor.op == "apply"
            and factor.args[0].op == "define"
            and not self._is_named(factor.args[0], bound)
        ):
            return "other"
        if factor.op == "var" or (factor.op == "apply" and len(factor.args) == 1):
            name = self._label(factor.args[0] if factor.args else factor, bound)
            return "letter" if len(spelling(name)[0]) == 1 else "other"
        if factor.op in ("apply", "min", "max", "sqrt", "sum", "expect"):
            return "call"
        return "number" if factor.op in ("num", "/") else "other"

    def _power(self, base: Term, exponent: Term, bound: Bound) -> Box:
        """The exponent sits on the last piece, so that a long base can still break."""
        written = self._at(PRIMARY, base, bound)
        *before, (last, width) = written.pieces
        raised = tag("msup", tag("mrow", last), _number(exponent)[1].whole)
        return Box((*before, (raised, width + 1)), written.tall)

    def _cases(self, term: Term, bound: Bound) -> tuple[int, Box]:
        test = self._at(CONNECTIVE, term.args[0], bound)
        then, otherwise = self._each(SUM, term.args[1:], bound)
        width = max(then.width, otherwise.width) + max(test.width + 4, 10)
        if width > STACKED:
            first = box(tag("mtext.first", "if"), 3)
            return QUANTIFIED, infix("else", [infix("then", [row(first, test), then]), otherwise])
        lines = [(then, row(operator("if"), test)), (otherwise, operator("otherwise"))]
        table = tag("mtable", (tag("mtr", (tag("mtd", cell.whole) for cell in line)) for line in lines))
        return PRIMARY, fenced("{", box(table, min(width, 36), True), "}")

    def _subset(self, term: Term, bound: Bound) -> Box:
        inner = self._opened(term, bound)
        member = infix("∈", [self._name(term.args[0], inner), self._at(PRIMARY, term.args[1], bound)])
        return fenced("{", infix(":", [member, self._at(QUANTIFIED, term.args[2], inner)]), "}")

    def _binder(self, term: Term, bound: Bound) -> tuple[int, Box]:
        op, domain, body = term.op, term.args[1], term
        place = self._at(PRIMARY, domain, bound)
        if op == "sum" and term.args[2] is ONE:
            return PRIMARY, row(symbol("#"), place)
        if op == "sum" and term.args[2].op == "if" and term.args[2].args[1:] == (ONE, ZERO):
            counted = Term("subset", term.args[0], domain, term.args[2].args[0])
            return PRIMARY, row(symbol("#"), self._subset(counted, bound))
        indices: list[Term] = []
        while body.op == op and body.args[1] is domain and domain.free.isdisjoint(indices):
            if body.args[0] in indices or (indices and op == "expect"):
                break
            bound, indices, body = self._opened(body, bound), [*indices, body.args[0]], body.args[2]
        names = infix(",", [self._name(index, bound) for index in indices])
        ranges = infix("∼" if op == "expect" else "∈", [names, place])
        if op in ("forall", "exists"):
            head = row(symbol("∀" if op == "forall" else "∃"), names if domain is REALS else ranges)
            return QUANTIFIED, infix(":", [head, self._at(QUANTIFIED, body, bound)])
        if op == "expect":
            sign = box(tag("msub", tag("mi", "𝔼"), ranges.whole), ranges.width)
            return POWER, row(sign, fenced("[", self._at(SUM, body, bound), "]"))
        if body.op == "if" and body.args[2] is ZERO:
            ranges, body = infix(":", [ranges, self._at(CONNECTIVE, body.args[0], bound)]), body.args[1]
        sign = box(tag("munder", tag("mo", "∑"), ranges.whole), max(3, ranges.width // 2), True)
        return OPEN_ENDED, row(sign, BREAK, self._at(OPEN_ENDED, body, bound))


def _may_touch(left: str, right: str) -> bool:
    """Whether two factors need no dot: a(b + c) would read as a call, and 2 ½ as a mixed number."""
    if right == "bracket":
        return left in ("number", "bracket")
    return left != "other" and right in ("letter", "call")


def _call(head: Box, arguments: list[Box]) -> Box:
    return row(head, fenced("(", infix(",", arguments), ")")) if arguments else head


def _fraction(above: Box, below: Box, small: bool = False) -> Box:
    markup = tag("mfrac.small" if small else "mfrac", above.whole, below.whole)
    return box(markup, max(above.width, below.width) + 1, not small)


def _number(term: Term) -> tuple[int, Box]:
    size = abs(term.value)
    if size.denominator == 1:
        level, written = PRIMARY, _digits(str(size))
    elif (decimal := as_decimal(size)) is not None:
        level, written = PRIMARY, _digits(decimal)
    else:
        level, written = (
            PRODUCT,
            _fraction(_digits(str(size.numerator)), _digits(str(size.denominator)), True),
        )
    return (SIGNED, row(MINUS, written)) if term.value < 0 else (level, written)


def _digits(text: str) -> Box:
    return box(tag("mn", text), len(text))
