import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from proofs.testing import lemma_tests

ROOT = Path(__file__).resolve().parents[2]
SCRIPT = """\
from proofs import Erratum, Lemma
Lemma("good").claim("x^2 >= 0")
bad = Lemma("bad")
bad.claim("x^2 > 0")
heir = Lemma("heir")
heir.apply("use", bad)
heir.claim("x != 0")
trusting = Lemma("trusting")
trusting.assume("known", "x > 0", reason="a guess")
trusting.claim("x >= 0")
for name, printed in (("slip", "1 > 2"), ("no-slip", "1 < 2")):
    erratum = Erratum(name, "A slip")
    erratum.printed(printed)
    erratum.claim("1 < 2")
"""
MORE = """
test_lenient = lemma_tests("scripts", "trusting", require="assumed")
test_empty = lemma_tests("scripts", "empty")
test_missing = lemma_tests(Path("missing"))
test_nothing = lemma_tests()
"""


def run_pytest(folder, *options):
    """Each case's message, which is empty if it passed. The test file starts with the manual's example."""
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "ci.md").read_text("utf-8"), re.DOTALL)[1]
    (folder / "scripts").mkdir()
    (folder / "empty").mkdir()
    (folder / "scripts" / "paper.py").write_text(SCRIPT)
    (folder / "test_it.py").write_text(example + MORE)
    command = [sys.executable, "-m", "pytest", "--junit-xml=out.xml", *options]
    subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(ROOT)}, capture_output=True)
    cases = ElementTree.parse(folder / "out.xml").iter("testcase")
    return {case.get("name"): "".join(case.itertext()) for case in cases}


def test_each_lemma_is_a_case_and_a_target_without_lemmas_fails(tmp_path):
    found = run_pytest(tmp_path)
    passed = {name for name, message in found.items() if not message}
    assert passed == {"test_paper[good]", "test_paper[slip]", "test_lenient[trusting]"}
    assert len(found) == 10
    assert "paper.py:4: refuted: bad" in found["test_paper[heir]"]
    assert "trusting" not in found["test_paper[heir]"]
    assert "there are no lemmas in empty" in found["test_empty[load]"]
    assert "cannot read" in found["test_missing[load]"]


def test_a_selected_case_still_checks_what_it_rests_on(tmp_path):
    found = run_pytest(tmp_path, "-k", "heir")
    assert list(found) == ["test_paper[heir]"]
    assert "x = 0" in found["test_paper[heir]"]


@pytest.mark.parametrize("option", [{"require": "open"}, {"timeout": 0}])
def test_bad_options_are_refused(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        lemma_tests("eta", **option)
