"""Each rule in a right proof, and in wrong ones that would prove something false."""

import pytest

from symbolic.kernel.limits import Rejected
from symbolic.kernel.terms import FALSE, ONE, REALS, TRUE, number, variable
from symbolic.kernel.theory import Theory
from symbolic.notation import parse_definition
from tests.symbolic.kernel.samples import F, M, N, P, X, read

x, y, w = map(variable, "xyw")


def combine(*products, multiples=()):
    """A product is an inequality, or a weight, a root and inequalities."""
    rows = [("1", "1", row) if isinstance(row, str) else row for row in products]
    return (
        "combine",
        tuple((read(weight), read(root), tuple(map(read, cited))) for weight, root, *cited in rows),
        tuple(tuple(map(read, row)) for row in multiples),
    )


def move(rule, *arguments):
    return rule, *(read(argument) if isinstance(argument, str) else argument for argument in arguments)


def use(name, *pairs):
    return "use", name, pairs


def prove(statement, *proof):
    theory = Theory()
    theory.assume("positive", [read("x > 0")], read("x >= 0"), "")
    theory.assume("above", [], read("exists(y in Reals, x < y)"), "")
    theory.assume("constant", [], read("sum(i in N, x) = x*count(i in N)"), "")
    theory.assume("member", [read("x in X"), read("forall(i in X, f(i) > 0)")], read("f(x) > 0"), "")
    theory.assume("inverse", [read("1/x > 0")], read("x > 0"), "")
    theory.assume("defined", [], read("1/x < 1"), "")
    hypotheses, _, claim = statement.rpartition("|-")
    return theory.prove("it", [read(text) for text in hypotheses.split(";") if text], read(claim), proof)


SUM, SIGNS = "sum(i in N, f(i))", "forall(i in N, f(i) >= 0)"
REST = "sum(i in N, if(i = x, 0, f(i)))"

RIGHT = [
    ("x < y |- y > x",),
    ("x < y and y < w |- x < y or x = 5",),
    ("x in Reals",),
    ("x < 0 |- x < 0 and (x < 0 or y < 0)",),
    ("x != 0", use("defined")),
    ("x^2 >= 0", combine("x^2 < 0", ("1", "x"))),
    ("x > 0; y > 0 |- x*y > 0", combine("x*y <= 0", ("1", "1", "x > 0", "y > 0"))),
    ("x >= 1 |- x > 0", combine("x >= 1", "x <= 0")),
    ("x = 1 |- x*y <= y", combine("x*y > y", multiples=[("y", "x = 1")])),
    ("x <= y; y <= x |- x = y", move("cases", "x != y", ((), ()))),
    ("x < 0 or y < 0; x >= 0 |- y < 0", move("cases", "x < 0 or y < 0", ((), ()))),
    ("x >= 1 |- x > 0 or y = 0", move("have", "x > 0", (combine("x >= 1", "x <= 0"),))),
    ("abs(x) >= -x", move("unfold", "abs(x)")),
    ("min(x, y) = x or min(x, y) = y", move("unfold", "min(x, y)")),
    (
        "x >= 0 |- sqrt(x) >= 0",
        move("unfold", "sqrt(x)"),
        move(
            "cases",
            "x < 0 or 0 <= sqrt(x) and sqrt(x)*sqrt(x) = x",
            ((), (move("have", "0 <= x and 0 <= sqrt(x)", ()),)),
        ),
    ),
    (
        "x != 0 |- 1/x*x = 1",
        move("unfold", "1/x"),
        move("cases", "x = 0 or 1/x*x = 1", ((), (move("have", "x != 0 and 1/x*x = 1", ()),))),
    ),
    (f"{SIGNS}; x in N |- f(x) >= 0", move("instance", SIGNS, "x")),
    ("exists(i in N, f(i) < 0) |- not forall(i in N, f(i) >= 0)",),
    ("x = y |- f(x) = f(y)", move("equal", "x = y", w, "f(w)")),
    ("x = y; x in X |- y in X", move("equal", "x = y", w, "w in X")),
    (f"{SIGNS} |- {SUM} >= 0", move("sum_sign", SUM)),
    ("forall(i in P, i >= 0) |- expect(i in P, i) >= 0", move("sum_sign", "expect(i in P, i)")),
    ("forall(i in P, i > 0) |- expect(i in P, i) > 0", move("mean_sign", "expect(i in P, i)")),
    (f"x in N |- {SUM} = f(x) + {REST}", move("take_out", SUM, "x")),
    (
        "forall(i in N, i > 0) |- forall(i in N, i >= 0)",
        move("witness", "exists(i in N, i < 0)", w),
        move("instance", "forall(i in N, i > 0)", w),
        use("positive", (x, w)),
    ),
    ("exists(w in Reals, y < w)", use("above", (x, y))),
    (
        "x in P; forall(i in P, i + y > 0) |- x + y > 0",
        use("member", (X, P), (F, parse_definition("f(t) = t + y"))),
    ),
]


@pytest.mark.parametrize("case", RIGHT, ids=lambda case: case[0])
def test_a_right_proof_is_accepted(case):
    assert prove(*case).name == "it"


UNKNOWN, NO_END, NO_SUM = "not known", "without a contradiction", "do not add up"
WRONG = [
    (NO_END, "x > 0"),
    (NO_END, "x < 0 or y < 0 |- x < 0"),
    (NO_END, "x < 0 |- x < 0 and y < 0"),
    (NO_END, "x in X"),
    (UNKNOWN, "x > 0 |- 0 = 1", move("instance", "forall(i in Reals, x > 0)", "x")),
    (NO_END, "x in X; x in X |- 0 = 1"),
    (NO_END, "not x in Reals implies 0 = 1 |- x in N"),
    # have, cases
    (NO_END, "x > 0", move("have", "x > 0", ())),
    (NO_END, "x > 0", move("have", "x <= 0", ())),
    (UNKNOWN, "x > 0", move("cases", FALSE, ())),
    (UNKNOWN, "x > 0", move("cases", "x > 0 or x > 0", ((), ()))),
    ("of the form", "x > 0", move("cases", TRUE, ())),
    ("of the form", "x > 0", move("cases", "x <= 0", ((), ()))),
    ("each case", "x < 0 or y < 0 |- x < 0", move("cases", "x < 0 or y < 0", ((),))),
    (NO_END, "x < 0 or y < 0 |- x < 0", move("cases", "x < 0 or y < 0", ((), ()))),
    (NO_END, "x != y |- x < y", move("cases", "x != y", ((), ()))),
    (NO_END, "x != y |- x > y", move("cases", "x != y", ((), ()))),
    # combine
    (NO_SUM, "x > 0", combine()),
    (NO_SUM, "x > 0", combine("x <= 0")),
    (NO_SUM, "x > 0", combine(("1", "1"))),
    (NO_SUM, "x > 0", combine(("1", "0"))),
    (NO_SUM, "x >= 0 |- x > 0", combine("x >= 0", "x <= 0")),
    (NO_SUM, "x >= 0 |- x >= 1/2", combine("x >= 0", "x < 1/2")),
    (NO_SUM, "x^2 > 0", combine("x^2 <= 0", ("1", "x"))),
    (NO_SUM, "x > 0; y >= 0 |- x*y > 0", combine("x*y <= 0", ("1", "1", "x > 0", "y >= 0"))),
    (NO_SUM, "x*y^2 >= 0 |- x >= 0", combine("x*y^2 >= 0", ("1", "y", "x < 0"))),
    (NO_SUM, "x >= 0", combine("x < 0", ("1", "x"))),
    ("must be positive", "x > 0", ("combine", ((number(-1), ONE, ()),), ())),
    ("must be positive", "x > 0", combine(("0", "1"))),
    ("a number is needed", "x >= 0", combine("x < 0", ("x", "1"))),
    (UNKNOWN, "x > 0", combine("1 < 0")),
    (UNKNOWN, "x >= 0 |- x > 0", combine("x > 0", "x <= 0")),
    (UNKNOWN, "x > 0", combine(multiples=[("1", "1 = 0")])),
    ("of the form", "1 != 0 |- x > 0", combine("1 != 0")),
    ("of the form", "0 < 1 |- x > 0", combine(multiples=[("-1", "0 < 1")])),
    # unfold
    ("cannot be unfolded", "x > 0", move("unfold", "x + y")),
    (NO_END, "min(x, y) >= x", move("unfold", "min(x, y)")),
    (NO_END, "max(x, y) <= x", move("unfold", "max(x, y)")),
    (NO_END, "abs(x) = x", move("unfold", "abs(x)")),
    (NO_END, "sqrt(x) >= 0", move("unfold", "sqrt(x)")),
    (NO_END, "x/y*y = x", move("unfold", "x/y")),
    # instance, witness: a set may be empty
    (UNKNOWN, f"{SIGNS} |- f(x) >= 0", move("instance", SIGNS, "x")),
    (UNKNOWN, f"{SIGNS}; x in M |- f(x) >= 0", move("instance", SIGNS, "x")),
    (UNKNOWN, "x in N |- f(x) >= 0", move("instance", SIGNS, "x")),
    ("of the form", "exists(i in N, i > 0); x in N |- x > 0", move("instance", "exists(i in N, i > 0)", "x")),
    ("of the form", f"{SIGNS} |- exists(i in N, 0 = 0)", move("witness", SIGNS, w)),
    (UNKNOWN, "x > 0", move("witness", "exists(i in N, 0 = 1)", w)),
    ("no fact mentions", "exists(i in N, i > 0) |- x > 0", move("witness", "exists(i in N, i > 0)", x)),
    ("no fact mentions", "exists(i in N, i > x) |- 0 = 1", move("witness", "exists(i in N, i > x)", x)),
    (
        "no fact mentions",
        "exists(i in N, i > 0); exists(i in N, i <= 0) |- 0 = 1",
        move("witness", "exists(i in N, i > 0)", w),
        move("witness", "exists(i in N, i <= 0)", w),
    ),
    (
        "no fact mentions",
        "exists(i in N, i > 0) |- 0 = 1",
        move("have", "w > 0", (move("witness", "exists(i in N, i > 0)", w),)),
    ),
    ("not one of the rules", "exists(i in N, i > 1) |- 1 > 1", move("witness", "exists(i in N, i > 1)", ONE)),
    # equal
    (UNKNOWN, "f(x) = f(y)", move("equal", "x = y", w, "f(w)")),
    (UNKNOWN, "x = y |- y > 0", move("equal", "x = y", w, "w > 0")),
    ("of the form", "x <= y |- f(x) = f(y)", move("equal", "x <= y", w, "f(w)")),
    (NO_END, "x = y |- sum(x in N, x) = sum(x in N, y)", move("equal", "x = y", w, "sum(x in N, w)")),
    ("needs a formula", "x = y |- 0 = 1", move("equal", "x = y", w, N)),
    # sum_sign, mean_sign, take_out
    (UNKNOWN, "forall(i in P, i >= 0) |- expect(i in P, i) > 0", move("mean_sign", "expect(i in P, i)")),
    (UNKNOWN, "exists(i in P, i > 0) |- expect(i in P, i) > 0", move("mean_sign", "expect(i in P, i)")),
    (UNKNOWN, "forall(i in N, i > 0) |- expect(i in P, i) > 0", move("mean_sign", "expect(i in P, i)")),
    ("not one of the rules", f"forall(i in N, f(i) > 0) |- {SUM} > 0", move("mean_sign", SUM)),
    (UNKNOWN, f"{SUM} >= 0", move("sum_sign", SUM)),
    (UNKNOWN, f"f(i) >= 0 |- {SUM} >= 0", move("sum_sign", SUM)),
    (UNKNOWN, f"forall(i in M, f(i) >= 0) |- {SUM} >= 0", move("sum_sign", SUM)),
    (UNKNOWN, f"exists(i in N, f(i) >= 0) |- {SUM} >= 0", move("sum_sign", SUM)),
    (UNKNOWN, f"forall(i in N if i > 0, f(i) >= 0) |- {SUM} >= 0", move("sum_sign", SUM)),
    (NO_END, f"{SIGNS}; forall(i in N, f(i) > 0) |- {SUM} > 0", move("sum_sign", SUM)),
    ("not one of the rules", "0 = 1", move("sum_sign", SIGNS)),
    (UNKNOWN, f"{SUM} = f(x) + {REST}", move("take_out", SUM, "x")),
    (UNKNOWN, "x in N |- 0 = 1", move("take_out", "sum(i in {j in N if j > 0}, i)", "x")),
    ("its index", "i in N |- 0 = 1", move("take_out", SUM, "i")),
    ("not one of the rules", "x in P |- 0 = 1", move("take_out", "expect(i in P, f(i))", "x")),
    # use
    ("not an earlier theorem", "x > 0", use("it")),
    (UNKNOWN, "x >= 0", use("positive")),
    (UNKNOWN, "x > 0 |- y >= 0", use("positive", (x, y))),
    (UNKNOWN, "x in X |- f(x) > 0", use("member")),
    (UNKNOWN, "x > 0", use("inverse")),
    (NO_END, "exists(y in Reals, y < y)", use("above", (x, y))),
    (NO_END, "sum(i in N, i) = i*count(i in N)", use("constant", (x, variable("i")))),
    (NO_END, "sum(i in N, i) = i*count(i in N)", use("constant", (x, variable("#0")))),
    ("cannot be replaced", "0 = 1", use("constant", (N, REALS))),
    ("cannot be replaced", "1 > 0 |- 0 = 1", use("positive", (read("0"), ONE))),
    ("wrong number", "x in X |- 0 = 1", use("member", (F, parse_definition("f(s, t) = s")))),
    # moves of the wrong shape
    ("not one of the rules", "0 = 1", ("trust",)),
    ("not one of the rules", "0 = 1", "have"),
    ("not one of the rules", "0 = 1", ("have", FALSE)),
    ("not one of the rules", "0 = 1", ("cases", FALSE, "")),
    ("not one of the rules", "x = y |- 0 = 1", move("equal", "x = y", ONE, "1")),
    ("not one of the rules", "0 = 1", ("use", x, ())),
    ("a list of moves", "0 = 1", ("have", FALSE, "")),
    ("needs a formula", "0 = 1", ("have", x, ())),
    ("needs a formula", "0 = 1", ("have", "x > 0", ())),
    ("needs a real term", "0 = 1", ("unfold", TRUE)),
    ("have 3 parts", "0 = 1", ("combine", x, ())),
    ("have 3 parts", "0 = 1", ("combine", ((ONE, ONE),), ())),
    ("have 2 parts", "0 = 1", ("combine", (), ("ab",))),
    ("list of inequalities", "0 = 1", ("combine", ((ONE, ONE, TRUE),), ())),
    ("pairs symbols", "0 = 1", use("positive", (x, "y"))),
]


@pytest.mark.parametrize("case", WRONG, ids=lambda case: f"{case[0]}: {case[1]}")
def test_a_wrong_proof_is_rejected(case):
    with pytest.raises(Rejected, match=case[0]):
        prove(*case[1:])


def by_normal_form(equation):
    left, right = equation.split(" == ")
    sides = (combine(f"{left} < {right}"),), (combine(f"{left} > {right}"),)
    return prove(equation, move("cases", f"{left} != {right}", sides))


def test_an_identity_of_sums_needs_only_arithmetic():
    assert not by_normal_form("sum(i, j in N, g(i, j)) == sum(i, j in N, g(j, i))").assumptions


@pytest.mark.parametrize(
    "equation",
    [
        "sum(i in N, f(i)*i) == sum(i in N, f(i))*sum(i in N, i)",
        "sum(i in N, f(i)^2) == sum(i in N, f(i))^2",
        "sum(i in N, i*sum(i in N, i)) == sum(i, j in N, i*i)",
        "sum(i in N, f(i)) == sum(i in M, f(i))",
        "sum(i in N, f(i)) == f(i)*count(j in N)",
        "sum(i in N, j in M, g(i, j)) == sum(i in N, j in M, g(j, i))",
        "sum(i, j in N, g(i, j)) == sum(i, j in N, g(i, i))",
        "sum(i, j in N if i < j, g(i, j)) == sum(i, j in N if i < j, g(j, i))",
        "count(i in N if i < 0) + count(i in N if i > 0) == count(i in N)",
        "sum(i in N, x) == x",
        "sum(i in N, abs(i)) == abs(sum(i in N, i))",
        "expect(i in P, i^2) == expect(i in P, i)^2",
        "expect(i in P, min(i, x)) == min(expect(i in P, i), x)",
        "expect(i, j in P, g(i, j)) == expect(i in P, g(i, i))",
    ],
)
def test_a_false_identity_of_sums_is_rejected(equation):
    with pytest.raises(Rejected, match=NO_SUM):
        by_normal_form(equation)


@pytest.mark.parametrize(
    "term",
    ["1/x", "1/0", "x^-1", "(1/x)^0", "0*sqrt(x)", "f(1/x)", "min(1, 1/x)", "sum(i in N, 1/i)",
     "expect(i in P, sqrt(i))", "count(i in N if 1/i > 0)", "if(x > 0, 0, 1/x)", "if(x >= 0, 1/x, 0)"],
)  # fmt: skip
def test_what_may_be_undefined_is_not_even_equal_to_itself(term):
    with pytest.raises(Rejected, match=UNKNOWN):
        by_normal_form(f"{term} == {term}")


def test_what_is_undefined_is_in_no_set():
    with pytest.raises(Rejected):
        prove("y = y |- 1/0 in {x in Reals if y = y}")


def test_assumptions_are_inherited_only_through_citation():
    theory, claim = Theory(), read("x > 0")
    assert theory.assume("a", [], claim, "why").assumptions == {"a"}
    assert theory.prove("b", [], claim, (use("a"),)).assumptions == {"a"}
    assert theory.prove("c", [], claim, (("have", claim, (use("b"),)),)).assumptions == {"a"}
    assert theory.prove("d", [claim], claim, ()).assumptions == set()


def test_a_theory_holds_only_statements_under_distinct_names():
    theory = Theory()
    theory.prove("a", [], TRUE, ())
    for add, support in ((theory.prove, ()), (theory.assume, "why")):
        with pytest.raises(Rejected, match="two theorems"):
            add("a", [], TRUE, support)
        for hypotheses, claim in (([x], TRUE), ([], M)):
            with pytest.raises(Rejected, match="must be formulas"):
                add("b", hypotheses, claim, support)
    with pytest.raises(Rejected):
        theory.prove("b", [], FALSE, ())
    with pytest.raises(TypeError):
        theory.theorems["b"] = theory.theorems["a"]
    with pytest.raises(AttributeError):
        theory.theorems["a"].claim = FALSE
    assert list(theory.theorems) == ["a"]
