"""Profiles as people type them, and distance matrices as spreadsheets save them."""

from fractions import Fraction
from random import Random

import pytest

from proofs.two_facility.model import ModelError, Profile, metric_from_csv, metric_violation

HALF = Fraction(1, 2)
PROFILES = {
    "0^10, 1/100, 1": {0: 10, Fraction(1, 100): 1, 1: 1},
    "-1^2,-0.5,(-3)^4": {-1: 2, -HALF: 1, -3: 4},
    "1/2^3, (1/2)^2, 0.5, ½": {HALF: 7},
    "⟨0¹⁰, −1⟩": {0: 10, -1: 1},
    "(0^{10}, 1**2, 5^0,)": {0: 10, 1: 2},
    "(0, 1, 2)": {0: 1, 1: 1, 2: 1},
    "0^10^6, (10^-2), 2e-3^1e3": {0: 10**6, Fraction(1, 100): 1, Fraction(1, 500): 1000},
    "(0,0)^2, (1, 1/2)": {(0, 0): 2, (1, HALF): 1},
}
MATRICES = [  # each has d(a, b) = 3/2, d(a, c) = 2 and d(b, c) = 1
    ",a,b,c\na,0,1.5,2\nb,1.5,0,1\nc,2,1,0\n",
    "\ufeffsep=;\r\nkm;a;b;c\r\na;0;1,5;2\r\nb;1,5;0;1\r\nc;2;1;0\r\n;;;\r\n",
    'Distances, in km\n\n,,a,b,c,\n,a,0,"1,5",2,\n,b,"1,5",0,1,\n,c,2,1,0,\n\nSource: a map',
    "a\tb\tc\n0\t15E-01\t2.00\n3/2\t0\t1\n2\t1\t0",
    "a,0,1 1/2,2\nb,1½,0,1\nc,2,1,0",
    '"a" "b" "c"\n"a" 0 1.5 2\n"b" 1.5 0 1\n"c" 2 1 0',
    ",a,b,c\na,,,\nb,1.5,,\nc,2,1,",
    ",a,b,c\na,-,1.5,2\nb,,-,1\nc,,,-",
    ",a,b,c\na,,1.5,2\nb,,,1\nc,,,",
    ",A,B,C\nc,2,1,0\na,0,1.5,2\nb,1.5,0,1",
    "a,0\nb,1.500,0\nc,2,1,0",
]


def entries(profile):
    return dict(zip(profile.sites, profile.masses, strict=True))


def matrix(metric):
    return [[metric.distance(a, b) for b in metric.points] for a in metric.points]


@pytest.mark.parametrize("text", PROFILES)
def test_profiles(text):
    assert entries(Profile(text)) == PROFILES[text]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "missing"),
        ("0,,1", "missing"),
        ("0^", "a mass after"),
        ("0^1.5", "whole number"),
        ("0^1,000,1", "ambiguous"),
        ("0,5, 1,5", "ambiguous"),
        ("0 1 2", "expected an operator"),
        ("(0, 1", "missing"),
        ("1/0", "divides by zero"),
        ("0, (1, 2)", "not a site on the line"),
        ("0^9^9^9", "limit"),
        ("__import__('os')", "unexpected character"),
    ],
)
def test_bad_profiles(text, cause):
    with pytest.raises(ModelError, match=cause):
        Profile(text)


@pytest.mark.parametrize("text", MATRICES)
def test_named_matrices(text):
    metric = metric_from_csv(text)
    assert metric.points == ("a", "b", "c")
    assert matrix(metric) == [[0, 3 * HALF, 2], [3 * HALF, 0, 1], [2, 1, 0]]


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("0,7\n7,0", ("1", "2")),
        ("  0  7\n  7  0\n", ("1", "2")),
        ("-,7\n7,-", ("1", "2")),
        (",0,1\n0,0,7\n1,7,0", ("0", "1")),
        ("0,1\n0,7\n7,0", ("0", "1")),
        (",1,2\n1,0,7\n2,7,0", ("1", "2")),
        ("1 2\n1 0 7\n2 7 0", ("1", "2")),
        ("id,10,25\n10,0,7\n25,7,0", ("10", "25")),
    ],
)
def test_matrices_with_numbers_for_names(text, points):
    metric = metric_from_csv(text)
    assert (metric.points, matrix(metric)) == (points, [[0, 7], [7, 0]])


@pytest.mark.parametrize(
    ("text", "decimal", "distance"),
    [
        ("0;1.234\n1.234;0", ",", "1234"),
        ("0;1.234\n1.234;0", ".", "1.234"),
        ("0,1.234\n1.234,0", None, "1.234"),
        ("0,0;1.234\n1.234;0,0", None, "1234"),
        ('0,"1,234.5"\n"1,234.5",0', None, "1234.5"),
        ("0;1\u202f234,5\n1 234,5;0", None, "1234.5"),
    ],
)
def test_decimal_marks(text, decimal, distance):
    assert metric_from_csv(text, decimal).distance(1, 2) == Fraction(distance)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no matrix"),
        ("0,1\n2,0", "not symmetric"),
        ("0,1,3\n1,0,1\n3,1,0", "triangle"),
        ("0;1.234\n1.234;0", "line 1, column 2: '1.234' is ambiguous"),
        ('0,"1,234"\n"1,234",0', "ambiguous"),
        ("0;1.5\n1,5;0", "only one"),
        ("0,02-Jan\n02-Jan,0", "date"),
        ("0,10²\n10²,0", "not a number"),
        ("0,1,\n1,0,1\n,1,0", "missing"),
        ("0,1,2,3\n1,0,1,2", "not square"),
        ("NaN,1.5,2\n1.5,0,1\n2,1,0", "'NaN' is not a number"),
        (",1.5,2\n1.5,0,1\n2,1,0", "ambiguous"),
        (",1,2\n1,,1\n2,1,", "ambiguous"),
        (",a,b\na,0,1\nb,1,0\nTotal,1,1", "'Total' names a row but no column"),
        (",a,a\na,0,1\na,1,0", "twice"),
        ("0,1\n" * 500, "limit"),
    ],
)
def test_bad_matrices(text, cause):
    with pytest.raises(ModelError, match=cause):
        metric_from_csv(text)


def mutants(samples, count):
    random = Random(0)
    pieces = [
        *"0019,,;.^-/()[]{}\"' \t\n\r\0ea²½⟨|",
        "**",
        "sep=",
        "sqrt(",
        "9" * 5000,
        "1e999",
        "^999",
        "\u0663",
    ]
    for _ in range(count):
        text = random.choice(samples)
        for _ in range(random.randint(1, 3)):
            at = random.randint(0, len(text))
            text = text[:at] + random.choice(["", random.choice(pieces)]) + text[at + random.randint(0, 2) :]
        yield text


def read_or_refused(read, texts):
    results, refusals = [], []
    for text in texts:
        try:
            results.append(read(text))
        except ModelError as error:
            refusals.append(str(error))
    assert [text for text in refusals if len(text.splitlines()) != 1 or not 10 < len(text) < 400] == []
    assert min(len(results), len(refusals)) > 200
    return results


def test_any_text_is_a_metric_or_is_refused_in_a_line():
    for metric in read_or_refused(metric_from_csv, mutants(MATRICES, 4000)):
        assert metric_violation(matrix(metric)) is None


def test_any_text_is_a_profile_or_is_refused_in_a_line():
    for profile in read_or_refused(Profile, mutants(list(PROFILES), 4000)):
        assert str(Profile(str(profile), profile.space)) == str(profile)
