import random
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from proofs.report.html import evidence, layout
from proofs.report.html.page import as_page
from proofs.report.text import visible
from symbolic.kernel.terms import ZERO, Term, variable


def page(record):
    html = re.sub(r"<(style|script)>.*?</\1>", "", as_page(record, ["all"]), flags=re.DOTALL)
    return ElementTree.fromstring(re.sub(r"<((?:meta|input) [^>]*)>", r"<\1/>", html).encode())


def text(root, id):
    return " ".join(root.find(f".//*[@id='{id}']").itertext())


def with_class(root, name):
    return [element for element in root.iter() if name in element.get("class", "").split()]


def test_it_opens_with_the_verdict_results_errata_and_limits(passing, failing):
    root = page(passing)
    assert root.findtext(".//h1/strong") == "PASS"
    assert [section.get("id") for section in root.iter("section")][:3] == ["results", "errata", "unchecked"]
    assert "thm:main" in text(root, "results")
    assert "z = 0" in text(root, "errata")
    assert "No LaTeX source was compared" in text(root, "unchecked")
    assert re.search(r"proofs check all.*SymPy \d.*Z3 \d", text(root, "about"))
    root = page(failing)
    assert root.findtext(".//h1/strong") == "FAIL"
    assert "t = 1" in text(root, "faults")
    assert "heir" not in text(root, "faults")


def test_a_pass_on_trust_says_so(trusting):
    root = page(replace(trusting, unchecked=("The running time.",)))
    assert "--require assumed" in "".join(root.find(".//header").itertext())
    assert "it is in the book" in text(root, "unchecked")
    assert "The running time." in text(root, "unchecked")


def test_hypotheses_are_marked_as_used_or_not(passing):
    lemma = page(passing).find(".//*[@id='lemma-1']")
    assert ["".join(x.itertext()) for x in with_class(lemma, "aside")] == [
        "positive, used",
        "spare, not used",
    ]


def test_the_kernel_is_credited_only_with_what_it_accepted(failing):
    found = {
        step[0].text: (
            step.findtext("*[@data-label='Kernel']"),
            "Certificate" in step.findtext("details/summary"),
        )
        for step in with_class(page(failing), "step")
        if step.get("id")
    }
    assert found["fine"] == ("accepted", True)
    assert found["known"] == ("on trust", False)
    assert found["inherit"] == ("not asked", False)
    assert evidence.kernel_verdict(failing.lemmas[2].steps[-1]) == "conditional"
    assert evidence.kernel_verdict(failing.lemmas[3].steps[-1]) == "no proof"


def test_coverage_of_the_paper(drifting):
    root = page(drifting)
    assert all(
        part in text(root, "paper") for part in ("6 of the 9", "paper.tex:30", "paper.tex:41", "y > 0")
    )
    assert all(part in text(root, "faults") for part in ("paper.tex:12", r"x \le 0", "x = 7/2"))
    assert all(
        part in text(root, "unchecked") for part in ("1 of the paper's 9", "extra.tex: missing", "In 1 place")
    )
    assert [step[0].text for step in with_class(root, "attention")] == ["use"]


def test_errata_alone_make_a_page(passing):
    assert "confirmed" in text(page(replace(passing, lemmas=())), "errata")


@pytest.mark.parametrize("name", ["failing", "drifting", "awkward"])
def test_every_link_leads_to_one_place_in_the_page(name, request):
    root = page(request.getfixturevalue(name))
    ids = [element.get("id") for element in root.iterfind(".//*[@id]")]
    assert len(set(ids)) == len(ids)
    assert {link.get("href") for link in root.iterfind(".//*[@href]")} <= {f"#{id}" for id in ids}
    assert root.find(".//*[@src]") is None


def test_users_text_stays_text(awkward, awkward_text):
    root = page(awkward)
    assert root.find(".//img") is None
    assert visible(awkward_text) in text(root, "results")
    assert "".join(root.itertext()).replace("\n", "").isprintable()


def test_large_things_are_cut_and_marked(passing, monkeypatch):
    lemma = passing.lemmas[0]
    (step,) = lemma.steps
    formula = Term("<=", ZERO, Term("+", *(variable(f"x{at % 9}") for at in range(5000))))
    large = replace(step, formula=formula, parts=step.parts * 900, witness={"x": "9" * 90_000})
    html = as_page(replace(passing, lemmas=(replace(lemma, steps=(large,)),)), [])
    assert len(html) < 50_000
    assert "cut short here" in html and html.count("more characters") == 2
    monkeypatch.setattr(evidence, "EXPLAINING_WORK", 1)
    assert "too large to show" in evidence.certificate(step)


def linked(record, uses):
    """A record of lemmas with these ids, each applying those listed."""
    lemma = record.lemmas[0]
    (step,) = lemma.steps
    lemmas = (
        replace(lemma, id=id, steps=tuple(replace(step, applies=x, parts=()) for x in used or [None]))
        for id, used in uses.items()
    )
    return replace(record, lemmas=tuple(lemmas), errata=())


def arrows(root):
    names = {card.get("data-node"): with_class(card, "name")[0].text for card in with_class(root, "card")}
    return {tuple(names[end] for end in x.get("data-ends").split()) for x in with_class(root, "arrow")}


def test_the_graph_leaves_out_only_implied_arrows(passing):
    root = page(linked(passing, {"a": [], "b": ["a"], "c": ["a", "b"], "d": ["a"]}))
    assert arrows(root) == {("a", "b"), ("b", "c"), ("a", "d")}


def test_families_share_a_card_unless_they_use_each_other(passing):
    uses = {"a/1": [], "b": ["a/1"], "a/2": ["b"], **{f"c/{at}": ["a/2"] for at in range(20)}}
    root = page(linked(passing, uses))
    assert arrows(root) == {("a/1", "b"), ("b", "a/2"), ("a/2", "c")}
    assert len({mark.get("href") for mark in with_class(root, "mark")}) == len(uses)


@pytest.mark.parametrize("degree", [0, 1, 4])
def test_a_large_layout_is_narrow_and_points_upwards(degree):
    chance = random.Random(degree)
    uses = {node: chance.sample(range(node), min(node, degree)) for node in range(800)}
    cells = layout.arrange(layout.reduced(uses))
    assert len(set(cells.values())) == len(uses)
    assert max(cell.column for cell in cells.values()) < layout.COLUMNS
    assert all(cells[used].row > cells[node].row for node in uses for used in uses[node])
