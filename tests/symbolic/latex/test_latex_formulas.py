"""One formula: tokens to a tree, and a tree to a term."""

from fractions import Fraction

import pytest

from symbolic.kernel.logic import plain
from symbolic.kernel.polynomials import normal_form, slack
from symbolic.kernel.terms import Term
from symbolic.latex import LatexError, Symbols, Unread, read_decimal, read_formula
from symbolic.notation import parse, parse_definition

NAMES = {name: Term("function", name=name) for name in "udzf"} | {
    name: Term("finite", name=name) for name in "NL"
}
NAMES["K"] = parse_definition("K = a + b")
TABLE = {
    "u_{#1}": "u(#1)",
    "d_{#1#2}": "d(z(#1), z(#2))",
    "d_{#1}": "f(#1)",
    r"\delta_i": "delta",
    r"\mathrm{SC}(\mathsf{G},\mathbf{x})": "SC_G",
    r"\sum_{#1}": "N",
    r"\sum_{#1=1}^n": "N",
    "L_1": "L",
    r"\lambda_{#1}^1": "f(#1) + 1",
    "w": "l",
}


def term(latex):
    return Symbols(TABLE, NAMES, variables=["a", "m"]).term(read_formula(latex))


def meaning(found):
    found = plain(found)
    if found.sort == "r":
        return normal_form(found)
    return (found.op, slack(found)) if found.op in ("<", "<=", "=", "!=") else found


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"1-2-3", "-4"),
        (r"a/b/c", "(a/b)/c"),
        (r"\tfrac12x+\frac n2", "x/2 + n/2"),
        (r"x^23", "3*x^2"),
        (r"x_12", "2*x_1"),
        (r"x^2_i", "x_i^2"),
        (r"x_{ij}-x_{ji}", "x_ij - x_ji"),
        (r"-x^2", "-(x^2)"),
        (r"x^{-2}", "x^(-2)"),
        (r"x^{3/2}", "sqrt(x)^3"),
        (r"4\sqrt3x", "4*sqrt(3)*x"),
        (r"a(b+c)^2", "a*(b+c)^2"),
        (r"a^2(b+c)", "a^2*(b+c)"),
        (r"f(b+c)^2", "f(b+c)^2"),
        (r"K(b+c)", "(a+b)*(b+c)"),
        (r"x/2\cdot y", "x*y/2"),
        (r"{x}/{2W}", "x/(2*W)"),
        (r"{x+1 \over y}", "(x+1)/y"),
        (r"C^{*}_1 + v^{\prime}_i + \bar{x}", "Cstar_1 + v_i' + xbar"),
        (r"y\min\left\{x,1\right\}", "y*min(x, 1)"),
        (r"2|x|+\bigl|y-|b|\bigr|", "2*abs(x) + abs(y - abs(b))"),
        (r"||x|-|y||", "abs(abs(x) - abs(y))"),
        (r"\binom{n}{2} + 3! + 50\%", "n*(n-1)/2 + 13/2"),
        (r"1{,}000+2\,500.5", "3500.5"),
        (r"\underbrace{x y}_{\text{area}} + \underbrace{b}_\text{rest}", "x*y + b"),
        (r"x \overset{\text{def}}{=} y", "x = y"),
        (r"x \stackrel{(a)}{\leq} y", "x <= y"),
        (r"α ≤ 2·β²", "alpha <= 2*beta^2"),
        (r"x \not= {\color{red} y}", "x != y"),
        (r"x,y\ge0", "x >= 0 and y >= 0"),
        (r"x\in(0,1]", "0 < x <= 1"),
        (r"x\in[0,\infty)", "0 <= x"),
        (r"x\notin\{1,2\}", "not (x = 1 or x = 2)"),
        (r"x>0\implies y>0", "x > 0 implies y > 0"),
        (r"\begin{cases} x & \text{if } x>0,\\ 0 & \text{otherwise}\end{cases}", "if(x > 0, x, 0)"),
        (r"\sum_{k=1}^{4} k^2", "30"),
        (r"\sum_{i=1}^n u_i + 1", "sum(i in N, u(i)) + 1"),
        (r"\sum_{j<k} d_{jk}\min\{u_j,u_k\}", "sum(j, k in N if j < k, d(z(j), z(k))*min(u(j), u(k)))"),
        (r"\sum_{i\in L_1} u_i/|L_1|", "sum(i in L, u(i)/count(j in L))"),
        (r"\sum_{j\ne i} u_j", "sum(j in N if j != i, u(j))"),
        (r"\sum_{j\in L_1, j\ne i} u_j", "sum(j in L if j != i, u(j))"),
        (r"\sum_{j<n} u_j", "sum(j in N if j < n, u(j))"),
        (r"\sum_k\sum_{j<k} d_{jk}", "sum(k, j in N if j < k, d(z(j), z(k)))"),
        (
            r"\sum_i u_i\sum_{\substack{j<k\\ j,k\ne i}} d_{jk}",
            "sum(i in N, u(i)*sum(j, k in N if j < k and j != i and k != i, d(z(j), z(k))))",
        ),
        (r"d_{12} + d_{1j} + d_{1/2} + d_{-m}", "d(z(1), z(2)) + d(z(1), z(j)) + f(1/2) + f(-m)"),
        (r"\delta_{i}\,\operatorname{SC}\left(\mathsf G, {\bf x}\right)", "delta*SC_G"),
        (r"\lambda^{1}_{k}", "f(k) + 1"),
    ],
)
def test_meaning(latex, text):
    assert meaning(term(latex)) == meaning(parse(text, NAMES))
    tree = read_formula(latex)
    assert read_formula(str(tree)) == tree


@pytest.mark.parametrize(
    "latex",
    [
        *[r"x+1)^2", r"(x+1", r"x+", r"\foo x", r"1/2x", r"2\frac12", r"2\,3", r"{a+b}c", r"a-{b+c}"],
        *[r"{ab}^2", r"x^2^3", r"x_1_2", r"\sin x y", r"\frac{1}", r"x \overset{d}{=} y", r"1.2.3", ""],
        "(" * 500 + "x" + ")" * 500,
        "-" * 5000 + "x",
        "x" + "/x" * 5000,
        r"\sqrt" * 5000 + "x",
        r"\mathrm{" * 200 + "x" + "}" * 200,
    ],
    ids=lambda latex: latex[:30],
)
def test_what_is_unclear_has_no_tree(latex):
    with pytest.raises(Unread):
        read_formula(latex)


@pytest.mark.parametrize(
    ("latex", "reason"),
    [
        (r"b(x+y)", "function or a factor"),
        (r"x/a(b+c)", "after a slash"),
        (r"f^{-1}(x)", "function"),
        (r"a(x,y)", "not a function"),
        (r"x^n", "superscript"),
        (r"x^{(2)}", "superscript"),
        (r"x^{5000}", "exponent"),
        (r"\frac{dy}{dx}", "derivative"),
        (r"\log x", "function"),
        (r"1+\dots+n", "no meaning"),
        (r"x\pm y", "no meaning"),
        (r"x\to 1", "not a comparison"),
        (r"0.33\ldots", "no meaning"),
        (r"\sum_i c_i", "depends on the index"),
        (r"\sum_i \delta_i", "depends on the index"),
        (r"\sum_l w", "binds"),
        (r"\sum_{i\ne j} d_{ij}", "one index or over both"),
        (r"\sum_{i<n} n u_i", "which letters"),
        (r"\delta_i + \delta", "would both be delta"),
        (r"\alpha + \mathrm{alpha}", "would both be alpha"),
    ],
)
def test_what_is_uncertain_has_no_term(latex, reason):
    tree = read_formula(latex)
    with pytest.raises(Unread, match=reason):
        term(str(tree))


def test_a_bare_index_needs_a_set():
    with pytest.raises(Unread, match="which set"):
        Symbols().term(read_formula(r"\sum_i i"))


def test_a_hole_is_not_captured():
    symbols = Symbols({"U_{#1}": "sum(k in N, d(#1, k))"}, NAMES)
    assert meaning(symbols.term(read_formula("U_k"))) == meaning(parse("sum(j in N, d(k, j))", NAMES))


def test_two_patterns_of_one_rank_must_agree():
    with pytest.raises(Unread, match="two meanings"):
        Symbols({"g(#1,0)": "1", "g(0,#1)": "2"}).term(read_formula("g(0,0)"))


@pytest.mark.parametrize("table", [{r"\nothing": "x"}, {"x_{#1}": "#2"}, {"x": "1 +"}, {"#1": "x"}])
def test_a_bad_table_is_refused(table):
    with pytest.raises(LatexError, match="cannot be used"):
        Symbols(table)


@pytest.mark.parametrize("latex", ["u'_i", "u_i'", r"u^{\prime}_{i}", r"{u_{i}}^\prime"])
def test_a_prime_may_stand_anywhere(latex):
    assert str(read_formula(latex)) == "u'_{i}"


@pytest.mark.parametrize(
    ("latex", "value", "unit"),
    [(r"-0.50\ldots", "-1/2", "1/100"), (r"37.5\%", "3/8", "1/1000"), (r"1.2\times10^{3}", "1200", "100")],
)
def test_decimals(latex, value, unit):
    assert read_decimal(read_formula(latex))[:2] == (Fraction(value), Fraction(unit))
