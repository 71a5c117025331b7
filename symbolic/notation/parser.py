"""Tokens to terms, by precedence climbing. Nothing is simplified, and nothing ambiguous is guessed."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import NamedTuple, NoReturn

from symbolic.kernel.limits import MAX_EXPONENT, Rejected, allowance
from symbolic.kernel.logic import conditions, plain
from symbolic.kernel.polynomials import as_constant, normal_form
from symbolic.kernel.terms import ONE, REALS, ZERO, Term, number, variable

from . import slips
from .tokens import NotationError, Token, tokenize

Names = Mapping[str, Term]  # declared functions and sets, and definitions; any other name is a real variable

MAX_NESTING = 90  # also the number of indices and parameters in scope
RELATIONS = {"<", "<=", ">", ">=", "=", "!="}
BINDERS = {"sum", "expect", "forall", "exists", "count"}
BUILT_IN = {"min", "max", "abs", "sqrt", *BINDERS}
TRANSCENDENTAL = {"sin", "cos", "tan", "exp", "log", "ln", "sinh", "cosh", "tanh", "arctan", "floor", "ceil"}
BRACKETS = {"(": ")", "[": "]", "{": "}"}
SORT_NAMES = {
    "r": "a number",
    "p": "a statement",
    "f": "a function",
    "F": "a set",
    "L": "a law",
    "S": "a set",
}
IMPLIES, OR, AND, NOT = range(4)


class Indices(NamedTuple):
    """`i, j in N if i < j`"""

    ranges: list[tuple[Term, Term]]  # a variable and its set
    condition: Term | None

    def bind(self, op: str, body: Term) -> Term:
        if self.condition is not None and op == "sum":
            body = Term("if", self.condition, body, ZERO)
        elif self.condition is not None:
            body = Term("implies" if op == "forall" else "and", self.condition, body)
        for index, domain in reversed(self.ranges):
            body = Term(op, index, domain, body)
        return body


def parse(text: str, names: Names | None = None) -> Term:
    """A term, a formula or a set."""
    with _reading(text, names) as parser:
        return parser.expression()


def parse_term(text: str, names: Names | None = None) -> Term:
    with _reading(text, names) as parser:
        return parser.of_sort("r", parser.expression)


def parse_formula(text: str, names: Names | None = None) -> Term:
    with _reading(text, names) as parser:
        return parser.of_sort("p", parser.expression)


def parse_indices(text: str, names: Names | None = None) -> Indices:
    with _reading(text, names) as parser:
        return parser.indices()


def parse_definition(text: str, names: Names | None = None) -> Term:
    """`H(c) = 3c`, `K = a + b` or `L = {i in N if c(i) > 0}`, as a term that is labelled with the name."""
    with _reading(text, names) as parser:
        name = parser.new_name().name
        parameters = []
        if parser.accept("("):
            parameters = parser.new_names()
            parser.expect(")")
        parser.expect("=")
        parser.bound += parameters
        body = parser.of_sort("r" if parameters else "rFS", parser.expression)
        if body.op == "subset":
            return Term("subset", *body.args, name=name)
        return Term("define", *parameters, body, name=name)


class _Parser:
    def __init__(self, text: str, names: Names) -> None:
        self.text, self.tokens, self.at = text, tokenize(text), 0
        self.names = {"Reals": REALS, **names}
        self.bound: list[Term] = []
        self.nesting = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def fail(self, cause: str, token: Token | None = None) -> NoReturn:
        raise NotationError(cause, self.text, (token or self.next).position)

    def accept(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.tokens[self.at - 1]

    def expect(self, kind: str) -> Token:
        return self.accept(kind) or self.unexpected(f"a {kind}" if kind == "name" else repr(kind))

    def unexpected(self, wanted: str) -> NoReturn:
        found = f"found {self.next.text!r}" if self.next.text else "the text ends"
        self.fail(f"expected {wanted}, but {found}{slips.hint_at(self.tokens, self.at)}")

    def of_sort(self, sorts: str, read: Callable[[], Term]) -> Term:
        start = self.next
        return self.checked(sorts, read(), start)

    def checked(self, sorts: str, term: Term, start: Token) -> Term:
        if sorts == "p" and term.sort == "r" and slips.hint_at(self.tokens, self.at):
            self.unexpected("a comparison")
        if term.sort not in sorts:
            self.fail(f"expected {SORT_NAMES[sorts[0]]}, but this is {SORT_NAMES[term.sort]}", start)
        return term

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            self.fail(f"the text is nested more than {MAX_NESTING} levels deep")
        yield
        self.nesting -= 1

    def expression(self, level: int = IMPLIES) -> Term:
        """Read for as long as the operators bind at least as tightly as `level`."""
        start = self.next
        if level <= NOT and self.accept("not"):
            with self.nested():
                left = Term("not", self.of_sort("p", lambda: self.expression(NOT)))
        else:
            left = self.comparison(self.sum(), start)
        for op, tighter in (("and", NOT), ("or", AND)):
            if level < tighter and self.next.kind == op:
                parts = [self.checked("p", left, start)]
                while self.accept(op):
                    start = self.next
                    parts.append(self.checked("p", self.expression(tighter), start))
                left = Term(op, *parts)
        if level == IMPLIES and self.accept("implies"):
            with self.nested():
                return Term("implies", self.checked("p", left, start), self.of_sort("p", self.expression))
        return left

    def comparison(self, left: Term, start: Token) -> Term:
        if self.accept("in"):
            if self.next.kind in ("(", "[") and self.tokens[self.at + 1].kind != "{":
                self.fail("an interval is written as a chain, such as 0 <= p <= 1")
            return Term("in", self.checked("r", left, start), self.of_sort("SFL", self.primary))
        links = []
        while relation := self.accept(*RELATIONS):
            right = self.of_sort("r", self.sum)
            links.append(Term(relation.kind, self.checked("r", left, start), right))
            left = right
        return left if not links else links[0] if len(links) == 1 else Term("and", *links)

    def sum(self) -> Term:
        start = self.next
        summands = [self.product()]
        while sign := self.accept("+", "-"):
            self.checked("r", summands[0], start)
            summand = self.of_sort("r", self.product)
            summands.append(summand if sign.kind == "+" else Term("neg", summand))
        return summands[0] if len(summands) == 1 else Term("+", *summands)

    def product(self) -> Term:
        start = self.next
        factors = [self.signed()]
        after_division = False
        while (sign := self.accept("*", "/")) or self.juxtaposed():
            if sign is None and after_division:
                self.fail("a product after '/' is ambiguous; write a/(2x) or a/2*x")
            self.checked("r", factors[0], start)
            factor = self.of_sort("r", self.signed)
            after_division = sign is not None and sign.kind == "/"
            if after_division:
                factors = [Term("/", _product(factors), factor)]
            else:
                factors.append(factor)
        return _product(factors)

    def juxtaposed(self) -> bool:
        """Whether a product goes on without a sign, as in 2x, 2(a+b), (a+b)(c+d) and x²y."""
        before = self.tokens[self.at - 1]
        if self.next.kind not in ("name", "(", "[", "√"):
            return False
        if self.next.text == "iff":
            self.fail("there is no iff; state each direction with implies")
        if before.text in slips.PROBABILITY and self.next.kind == "[":
            self.fail(f"{before.text} is a variable here; {slips.EXPECTATION}", before)
        if before.kind == "name" and self.next.kind != "√":
            self.fail(f"put '*' between {before.text!r} and {self.next.text!r} if they are multiplied")
        if before.kind == "number" and self.next.text.startswith("_"):
            self.fail("a number is written without separators")
        if before.kind == "superscript" and before.text != "2" and self.next.kind == "√":
            self.fail("only square roots are supported; put '*' before √ if this is a product")
        return True

    def signed(self) -> Term:
        if sign := self.accept("-", "+"):
            with self.nested():
                operand = self.of_sort("r", self.signed)
            return Term("neg", operand) if sign.kind == "-" else operand
        start = self.next
        base = self.primary()
        if superscript := self.accept("superscript"):
            return Term(
                "^", self.checked("r", base, start), self.exponent(self.numeral(superscript), superscript)
            )
        if self.accept("^"):
            after = self.next
            with self.nested():
                exponent = self.exponent(self.of_sort("r", self.signed), after)
            return Term("^", self.checked("r", base, start), exponent)
        return base

    def exponent(self, term: Term, start: Token) -> Term:
        value = None if plain(term).free or conditions(plain(term)) else as_constant(normal_form(plain(term)))
        if value is None or value.denominator != 1:
            hint = ", and not a variable" if plain(term).free else " (for a square root, write sqrt)"
            self.fail(f"an exponent must be an integer{hint}", start)
        if abs(value) > MAX_EXPONENT:
            self.fail(f"the exponent is beyond the limit of {MAX_EXPONENT}", start)
        return number(value)

    def numeral(self, token: Token) -> Term:
        digits, _, power = token.text.lower().partition("e")
        if len(digits) > 3000 or len(power) > 5 or abs(int(power or 0)) > MAX_EXPONENT:
            self.fail("the number has too many digits", token)
        if power and digits != "1" and "." not in digits:
            self.fail(f"{token.text} is ambiguous; write {digits}*10^{power} or {digits}*e{power}", token)
        if re.match("0[0-9]", digits) and self.text[: token.position].endswith(","):
            self.fail("a number is written without separators", token)
        return number(Fraction(token.text))

    def primary(self) -> Term:
        with self.nested():
            if token := self.accept("number", "fraction"):
                return self.numeral(token)
            if self.accept("√"):
                radicand = self.of_sort("r", self.primary)
                # Pasting from a PDF loses the bar that showed how far the root reaches.
                is_closed = self.next.kind == "name" and self.tokens[self.at - 1].kind == ")"
                if self.next.kind in ("name", "superscript", "^", "(", "[") and not is_closed:
                    self.fail("it is unclear where the root ends; write sqrt(...)")
                return Term("sqrt", radicand)
            if self.accept("{"):
                return self.subset()
            if token := self.accept("(", "["):
                inside = self.expression()
                self.expect(BRACKETS[token.kind])
                return inside
            return self.named(self.accept("name", "if") or self.unexpected("a number, a name or '('"))

    def meaning(self, token: Token) -> Term | None:
        if variable(token.text) in self.bound:
            return variable(token.text)
        known = self.names.get(token.text)
        for index in self.bound:
            if known is not None and index in known.free:
                self.fail(f"{token.text} was defined with another {index.name}; make that a parameter", token)
        return known

    def named(self, token: Token) -> Term:
        name, known = token.text, self.meaning(token)
        opens = self.next.kind in BRACKETS
        if known is None and name in BINDERS and opens:
            return self.binder(token)
        if name == "if" or (known is None and name in BUILT_IN - BINDERS):
            arguments = self.arguments("prr" if name == "if" else "r")
            self.check_count(token, arguments, {"abs": 1, "sqrt": 1, "if": 3}.get(name))
            return Term(name, *arguments)
        if known is not None and (known.op == "function" or (known.op == "define" and known.bound)):
            if not opens:
                return known
            arguments = self.arguments("r")
            self.check_count(token, arguments, len(known.bound) or None)
            return Term("apply", known, *arguments)
        if self.next.kind == "(":
            if name in TRANSCENDENTAL:
                self.fail(f"{name} is not supported; the functions are min, max, abs and sqrt", token)
            self.fail(f"{name!r} is not a function; write {name}*(...) for a product", token)
        if known is None and (fault := slips.subscript(token, self.text, self.names, self.bound)):
            self.fail(fault, token)
        return variable(name) if known is None else Term("apply", known) if known.op == "define" else known

    def arguments(self, sorts: str) -> list[Term]:
        opening = self.accept(*BRACKETS) or self.unexpected("'('")
        found = [self.of_sort(sorts[0], self.expression)]
        while self.accept(","):
            found.append(self.of_sort(sorts[-1], self.expression))
        self.expect(BRACKETS[opening.kind])
        return found

    def check_count(self, function: Token, arguments: list[Term], wanted: int | None) -> None:
        if wanted is not None and len(arguments) != wanted:
            self.fail(f"{function.text} takes {wanted} argument(s), not {len(arguments)}", function)

    def new_name(self) -> Term:
        return variable(self.expect("name").text)

    def new_names(self) -> list[Term]:
        found = [self.new_name()]
        while self.accept(","):
            found.append(self.new_name())
        if len(self.bound) + len(found) > MAX_NESTING:
            self.fail(f"there are more than {MAX_NESTING} indices or parameters")
        return found

    def indices(self, has_body: bool = False) -> Indices:
        """Read `i, j in N, p in X if condition`, and bring the variables into scope."""
        ranges: list[tuple[Term, Term]] = []
        while True:
            start = self.next
            group = self.new_names()
            self.expect("in")
            if self.next.kind == "name" and self.next.text not in self.names:
                self.fail(f"{self.next.text!r} is not a declared set")
            domain = self.of_sort("SFL", self.primary)
            if not domain.free.isdisjoint(group[:-1]):
                self.fail("the set mentions a name that is also one of its indices; rename the index", start)
            for index in group:
                if any(index is earlier for earlier, _ in ranges):
                    self.fail(f"the index {index.name!r} is named twice", start)
                ranges.append((index, domain))
                self.bound.append(index)
            if not self.more_ranges(has_body):
                break
            self.expect(",")
        return Indices(ranges, self.of_sort("p", self.expression) if self.accept("if") else None)

    def more_ranges(self, has_body: bool) -> bool:
        """Whether `, p in X` is another range. If the closing bracket follows, it is the body."""
        at = self.at
        while self.tokens[at].kind == "," and self.tokens[at + 1].kind == "name":
            at += 2
        after = [token.kind for token in self.tokens[at : at + 3]]
        return at > self.at and after[:2] == ["in", "name"] and (not has_body or after[2] in (",", "if"))

    def binder(self, token: Token) -> Term:
        outer = list(self.bound)
        opening = self.accept(*BRACKETS) or self.unexpected("'('")
        indices = self.indices(has_body=token.text != "count")
        op = "sum" if token.text == "count" else token.text
        if op == "sum" and any(domain.sort != "F" for _, domain in indices.ranges):
            self.fail("a sum needs a set that is declared finite", token)
        if op == "expect" and (indices.condition or any(domain.sort != "L" for _, domain in indices.ranges)):
            self.fail("an expectation needs a declared law, and takes no condition", token)
        body = ONE
        if token.text != "count":
            self.expect(",")
            body = self.of_sort("p" if op in ("forall", "exists") else "r", self.expression)
        self.expect(BRACKETS[opening.kind])
        self.bound = outer
        return indices.bind(op, body)

    def subset(self) -> Term:
        outer, start = list(self.bound), self.next
        ranges, condition = self.indices()
        if len(ranges) != 1 or condition is None or ranges[0][1].sort == "L":
            self.fail("a set is written {i in N if condition}", start)
        self.expect("}")
        self.bound = outer
        return Term("subset", *ranges[0], condition)


def _product(factors: list[Term]) -> Term:
    return factors[0] if len(factors) == 1 else Term("*", *factors)


@contextmanager
def _reading(text: str, names: Names | None) -> Iterator[_Parser]:
    parser = _Parser(text, names or {})
    try:
        with allowance(5_000_000):
            yield parser
    except Rejected as error:
        parser.fail(str(error))
    if parser.next.kind != "end":
        parser.unexpected("an operator")
