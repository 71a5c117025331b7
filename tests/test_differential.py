from importlib.util import find_spec

from benchmarks.differential import compare


def test_the_solvers_agree_with_us():
    tally, disagreements = compare(150, seed=1, peers=[name for name in ("z3", "cvc5") if find_spec(name)])
    assert not disagreements
    assert min(tally[status] for status in ("certified", "refuted", "undefined", "vacuous")) >= 5
    assert tally["z3 decided"] >= 100
