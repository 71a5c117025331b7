"""Read the assertions of an SMT-LIB script over the reals, without Z3's parser.

Z3's parser drops commands, coerces sorts and can read and write files. This one knows a fixed list of
commands and operators, checks sorts, and refuses the rest by name. A Boolean constant p is read as p > 0.
A quotient is read as ours, which is undefined where SMT-LIB lets it be any number: so the script is
unsatisfiable if "not all the assertions" holds everywhere, and is satisfiable if they all hold somewhere.
"""

from __future__ import annotations

import re
from collections.abc import Generator
from fractions import Fraction
from functools import reduce
from itertools import combinations, pairwise
from typing import NamedTuple

from symbolic.kernel.limits import Rejected, allowance, spend
from symbolic.kernel.terms import FALSE, TRUE, ZERO, Term, number, variable

from .syntax import Node, SmtLibError, commands

__all__ = ["SmtLibError", "read_smtlib"]

MAX_WORK = 3_000_000
MAX_DIGITS = 3000
MAX_JOINED = 50  # a nested sum, product, `and` or `or` with fewer parts joins the outer one

LOGICS = {"QF_NRA", "QF_LRA", "QF_RDL", "NRA", "LRA", "ALL"}
QUESTIONS = {"get-model", "get-value", "get-info", "get-assignment", "get-unsat-core", "get-proof"}
SORTS = {"Real": "r", "Bool": "p"}
SORT_NAMES = {sort: name for name, sort in SORTS.items()}
OPERATORS = {  # a pattern for the sorts of the arguments
    **dict.fromkeys(["+", "-", "*"], "r+"),
    **dict.fromkeys(["/", "<", "<=", ">", ">="], "rr+"),
    **dict.fromkeys(["=", "distinct"], "rr+|pp+"),
    **dict.fromkeys(["and", "or"], "p*"),
    **dict.fromkeys(["=>", "xor"], "pp+"),
    "not": "p",
    "ite": "prr|ppp",
}
RESERVED = {"let", "!", "_", "as", "forall", "exists", "match", "par"}
NUMERAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")

Scope = dict[str, list[Term]]  # for each name, what it is bound to, the innermost last
Reading = Generator[tuple[Node, Scope], Term, Term]  # asks for the terms of other nodes, then gives its own


class _Macro(NamedTuple):
    parameters: list[str]
    sorts: str
    body: Node
    expansions: dict[tuple[Term, ...], Term]


def read_smtlib(text: str) -> list[Term]:
    """The assertions in force at the script's one `check-sat`."""
    reader = _Reader()
    with allowance(MAX_WORK):
        for command in commands(text):
            if [child.text for child in command.children] == ["exit"]:
                break
            try:
                reader.run(command)
            except Rejected as error:
                raise command.error(str(error)) from None
    if reader.asked is None:
        raise SmtLibError("the script has no (check-sat)", text.rstrip().count("\n") + 1)
    return reader.asked


class _Reader:
    def __init__(self) -> None:
        self.assertions: list[Term] = []
        self.asked: list[Term] | None = None
        self.names: dict[str, Term | _Macro] = {"true": TRUE, "false": FALSE}
        self.in_definition = False

    def run(self, command: Node) -> None:
        if not command.children or command.children[0].kind != "word":
            raise command.error(f"expected a command, but found {command.shown}")
        head, *rest = command.children
        match head.text, rest:
            case "assert", [formula]:
                self.assertions.append(self.term(formula, {}, "p"))
            case "check-sat", []:
                if self.asked is not None:
                    raise command.error("a second check-sat is not supported")
                self.asked = list(self.assertions)
            case ("declare-const", [name, sort]) | ("declare-fun", [name, Node("list", children=[]), sort]):
                self.declare(name, _constant(_symbol(name), _sort(sort)))
            case "declare-fun", [name, Node("list"), _]:
                raise command.error(f"declare-fun with arguments is not supported, as for {name.shown}")
            case "define-fun", [name, Node("list") as parameters, sort, body]:
                self.define(name, _bindings(parameters), _sort(sort), body)
            case "define-const", [name, sort, body]:
                self.define(name, {}, _sort(sort), body)
            case "set-logic", [logic]:
                if logic.text not in LOGICS:
                    raise command.error(f"the logic {logic.shown} is not supported; use QF_NRA or QF_LRA")
            case "set-info" | "set-option", [option, *_]:
                if option.text.endswith("-output-channel"):
                    raise command.error(f"the option {option.shown} is not supported; no file is written")
            case word, _ if word in QUESTIONS:
                pass
            case word, _ if re.fullmatch(
                "assert|check-sat|(declare|define)-(const|fun)|set-(logic|info|option)|exit", word
            ):
                raise command.error(f"{word} has the wrong arguments")
            case _:
                raise command.error(f"the command {head.shown} is not supported")

    def declare(self, name: Node, meaning: Term | _Macro) -> None:
        if _symbol(name) in self.names or name.text in OPERATORS:
            raise name.error(f"{name.shown} is already declared")
        self.names[name.text] = meaning

    def define(self, name: Node, parameters: dict[str, Node], sort: str, body: Node) -> None:
        """The body is read once here, so it is well sorted and cannot mention what comes later."""
        sorts = "".join(map(_sort, parameters.values()))
        scope = {p: [_constant(p, own)] for p, own in zip(parameters, sorts, strict=True)}
        self.in_definition = bool(parameters)
        term = self.term(body, scope, sort)
        self.in_definition = False
        self.declare(name, _Macro(list(parameters), sorts, body, {}) if parameters else term)

    def term(self, node: Node, scope: Scope, sort: str) -> Term:
        """Keeps its own stack, as scripts nest `let` thousands deep."""
        stack, found = [self.reading(node, scope)], None
        while stack:
            spend(2)
            try:
                stack.append(self.reading(*(next(stack[-1]) if found is None else stack[-1].send(found))))
                found = None
            except StopIteration as finished:
                stack.pop()
                found = finished.value
        if not isinstance(found, Term) or found.sort != sort:
            raise node.error(f"a term of sort {SORT_NAMES[sort]} is needed here")
        return found

    def reading(self, node: Node, scope: Scope) -> Reading:
        if node.kind != "list":
            return self.leaf(node, scope)
        match node.children:
            case [Node("word", "let"), Node("list") as bindings, body]:
                values = {}
                for name, bound in _bindings(bindings).items():
                    values[name] = yield bound, scope
                for name, value in values.items():
                    scope.setdefault(name, []).append(value)
                found = yield body, scope
                for name in values:
                    scope[name].pop()
                return found
            case [Node("word", "!"), body, Node("word", ":named"), label] if not self.in_definition:
                found = yield body, scope
                self.declare(label, found)
                return found
            case [Node("word", "!"), _, attribute, *_]:
                raise node.error(f"the attribute {attribute.shown} is not supported in this form or place")
            case [Node("word", "let" | "!") as head, *_]:
                raise node.error(f"{head.text} has the wrong arguments")
            case [Node("word" | "quoted") as head, *rest] if not scope.get(head.text):
                macro = self.names.get(head.text)
                if isinstance(macro, _Macro) or head.text in OPERATORS:
                    operands = []
                    for child in rest:
                        operands.append((yield child, scope))
                    _check_sorts(
                        head, macro.sorts if isinstance(macro, _Macro) else OPERATORS[head.text], operands
                    )
                    if not isinstance(macro, _Macro):
                        return _operation(head.text, operands)
                    if (key := tuple(operands)) not in macro.expansions:
                        inner = {p: [operand] for p, operand in zip(macro.parameters, operands, strict=True)}
                        macro.expansions[key] = yield macro.body, inner
                    return macro.expansions[key]
        known = node.children and (node.children[0].text in self.names or scope.get(node.children[0].text))
        raise node.error(f"{node.shown} is not a function" if known else f"{node.shown} is not supported")

    def leaf(self, node: Node, scope: Scope) -> Term:
        if node.kind == "word" and NUMERAL.fullmatch(node.text):
            if len(node.text) > MAX_DIGITS:
                raise node.error(f"a number has more than {MAX_DIGITS} digits")
            spend(len(node.text) // 10)
            return number(Fraction(node.text))
        name = _symbol(node)
        found = scope[name][-1] if scope.get(name) else self.names.get(name)
        if not isinstance(found, Term):
            raise node.error(
                f"{node.shown} {'needs arguments' if found or name in OPERATORS else 'is not declared'}"
            )
        return found


def _symbol(node: Node) -> str:
    text = node.text
    plain = node.kind == "word" and text not in RESERVED and not re.match(r"-?[0-9]|[:#]", text)
    if not plain and not (node.kind == "quoted" and text and text.isprintable()):
        raise node.error(f"{node.shown} is not supported as a name or a number")
    spend(len(text) // 100)
    return text


def _sort(node: Node) -> str:
    if node.kind == "string" or node.text not in SORTS:
        raise node.error(f"the sort {node.shown} is not supported; the sorts are Real and Bool")
    return SORTS[node.text]


def _constant(name: str, sort: str) -> Term:
    return variable(name) if sort == "r" else Term(">", variable(name), ZERO)


def _bindings(node: Node) -> dict[str, Node]:
    found: dict[str, Node] = {}
    for pair in node.children:
        if len(pair.children) != 2:
            raise pair.error("expected a name and what it stands for, in parentheses")
        if (name := _symbol(pair.children[0])) in found:
            raise pair.error(f"{pair.shown} is bound twice")
        found[name] = pair.children[1]
    return found


def _check_sorts(head: Node, pattern: str, operands: list[Term]) -> None:
    sorts = "".join(operand.sort for operand in operands)
    if not (sorts == pattern if pattern.isalpha() else re.fullmatch(pattern, sorts)):
        given = " ".join(SORT_NAMES[sort] for sort in sorts[:6]) + " ..." * (len(sorts) > 6)
        raise head.error(f"{head.shown} cannot be applied to ({given})")


def _operation(op: str, operands: list[Term]) -> Term:
    match op, operands:
        case "-", [only]:
            return Term("neg", only)
        case "-", [first, *rest]:
            return _joined("+", [first, *(Term("neg", term) for term in rest)])
        case "+" | "*" | "and" | "or", _:
            return _joined(op, operands)
        case "/", _:
            return reduce(lambda above, below: Term("/", above, below), operands)
        case "not", [only]:
            return Term("not", only)
        case "=>", [*premises, conclusion]:
            return Term("implies", _joined("and", premises), conclusion)
        case "xor", _:
            return reduce(lambda left, right: _related("!=", left, right), operands)
        case "ite", [test, then, otherwise]:
            return Term("if", *operands) if then.sort == "r" else _choice(test, then, otherwise)
        case "distinct", _:
            return _joined("and", [_related("!=", *pair) for pair in combinations(operands, 2)])
    return _joined("and", [_related(op, *pair) for pair in pairwise(operands)])


def _joined(op: str, operands: list[Term]) -> Term:
    """Scripts write long sums as nested pairs, which would pass the limit on depth."""
    if len(operands) == 1:
        return operands[0]
    groups = (t.args if t.op == op and len(t.args) < MAX_JOINED else (t,) for t in operands)
    return Term(op, *(part for group in groups for part in group))


def _related(op: str, left: Term, right: Term) -> Term:
    if left.sort == "r":
        return Term(op, left, right)
    return _choice(left, right, Term("not", right)) if op == "=" else _choice(left, Term("not", right), right)


def _choice(test: Term, then: Term, otherwise: Term) -> Term:
    return Term("or", Term("and", test, then), Term("and", Term("not", test), otherwise))
