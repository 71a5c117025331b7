"""Derivatives and limits, spelled out as algebra so that the kernel can check them."""

from collections.abc import Iterable
from fractions import Fraction

from symbolic.kernel.logic import all_of, conditions, plain
from symbolic.kernel.polynomials import as_constant, normal_form
from symbolic.kernel.terms import ONE, ZERO, Term, number, substitute, variable
from symbolic.search.pruning import conjuncts

from .steps import ScriptError


def _minus(left: Term, right: Term) -> Term:
    return Term("+", left, Term("neg", right))


def limit_formula(function: Term, index: Term, limit: Term, rate: Term, start: Term, order: Term) -> Term:
    growth = {1: index, Fraction(1, 2): Term("sqrt", index)}.get(as_constant(normal_form(plain(order))) or 0)
    if growth is None:
        raise ScriptError('the order of a limit is 1 or "1/2"')
    if limit.op == "var" and limit.name in ("oo", "inf", "infty", "infinity"):
        raise ScriptError("a limit must be finite; state a growing lower bound as a step instead")
    if any(index in plain(term).free for term in (limit, rate, start)):
        raise ScriptError(f"the limit, the rate and the start must not depend on {index.name}")
    bound = Term("<=", Term("abs", _minus(function, limit)), Term("/", rate, growth))
    return Term("implies", Term(">=", index, start), bound)


def check_independent(function: Term, x: Term, supposed: Iterable[Term]) -> None:
    """Other symbols are held fixed, which would mislead if an equation ties one to x."""
    equations = [part.args for fact in supposed for part in conjuncts(fact) if part.op == "="]
    for symbol, value in [*equations, *(sides[::-1] for sides in equations)]:
        if symbol in function.free - {x} and x in value.free and value.op != "apply":
            raise ScriptError(f"a hypothesis ties {symbol.name} to {x.name}; define it with let instead")


def derivative_formula(function: Term, x: Term, derivative: Term) -> Term:
    """f(y) - f(x) = (y - x)*q(x, y) and q(x, x) = f'(x), for a q that is continuous where it is defined."""
    y = variable(x.name + "'")
    while y in function.free | derivative.free:
        y = variable(y.name + "'")
    slope = _slope(plain(function), x, y)
    change = Term("=", _minus(substitute(function, {x: y}), function), Term("*", _minus(y, x), slope))
    defined = conditions(plain(substitute(function, {x: y})))
    if defined:
        change = Term("implies", all_of(defined), change)
    is_defined = Term("=", function, function)
    return Term("and", is_defined, Term("=", substitute(slope, {y: x}), derivative), change)


def _slope(term: Term, x: Term, y: Term) -> Term:
    """The divided difference of a term between x and y."""
    if x not in term.free:
        return ZERO
    match term.op, term.args:
        case "var", _:
            return ONE
        case "+" | "neg", arguments:
            return Term(term.op, *(_slope(argument, x, y) for argument in arguments))
        case "*", factors:
            moved = [substitute(factor, {x: y}) for factor in factors]
            changing = [at for at, factor in enumerate(factors) if x in factor.free]
            return Term(
                "+",
                *(Term("*", *moved[:at], _slope(factors[at], x, y), *factors[at + 1 :]) for at in changing),
            )
        case "/", (top, bottom):
            cross = _minus(Term("*", _slope(top, x, y), bottom), Term("*", top, _slope(bottom, x, y)))
            return Term("/", Term("/", cross, bottom), substitute(bottom, {x: y}))
        case "^", (base, exponent) if exponent.value < 0:
            return _slope(Term("/", ONE, Term("^", base, number(-exponent.value))), x, y)
        case "^", (base, exponent):
            return _slope(Term("*", ONE, *[base] * int(exponent.value)), x, y)
        case "sqrt", (radicand,):
            return Term("/", _slope(radicand, x, y), Term("+", term, substitute(term, {x: y})))
    raise ScriptError(f"cannot differentiate through {term.op}; take cases and state each branch")
