"""The page in headless Chromium, framed by a page of ours that measures it."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from proofs.report.html.page import as_page

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"""
PROBE = """<!DOCTYPE html>
<iframe name="wide" src="failing.html" width="1200"></iframe>
<iframe name="narrow" src="failing.html" width="340"></iframe>
<iframe name="dark" src="failing.html" width="1200" style="color-scheme: dark"></iframe>
<iframe name="still" src="failing.html" width="1200" sandbox="allow-same-origin"></iframe>
<iframe name="awkward" src="awkward.html" width="340"></iframe>
<pre></pre>
<script>
function measure(frame) {
  const one = (selector) => frame.document.querySelector(selector);
  const all = (selector) => [...frame.document.querySelectorAll(selector)];
  const shown = (selector) => all(selector).filter((element) => element.checkVisibility());
  const found = {background: frame.getComputedStyle(one("body")).backgroundColor, images: all("img").length};
  found.buttons = shown("button").length;
  const [base, exponent] = [...shown("msup")[0].children].map((part) => part.getBoundingClientRect());
  found.raised = exponent.bottom < base.bottom - 3;
  one("#filter").click();
  found.filtered = shown(".step[id] > .id").map((name) => name.textContent);
  if (found.buttons) {
    one("[data-open=false]").click();
    found.folded = shown(".step").length;
    one(".mark.certified").dispatchEvent(new MouseEvent("click", {bubbles: true}));
    found.followed = shown(".lemma .step[id]").map((step) => step.id);
    frame.dispatchEvent(new Event("beforeprint"));
    found.unprinted = all(".step[id]").length - shown(".step[id]").length;
  }
  one("#filter").checked = false;
  for (const details of all("details")) details.open = true;
  found.overflow = one("html").scrollWidth - one("html").clientWidth;
  return [frame.name, found];
}
onload = () => {
  document.querySelector("pre").textContent = JSON.stringify(Object.fromEntries(Array.from(frames, measure)));
};
</script>
"""


@pytest.fixture(scope="module")
def views(failing, awkward, tmp_path_factory):
    if CHROMIUM is None:
        pytest.skip("chromium is not on PATH")
    folder = tmp_path_factory.mktemp("browser")
    pages = {"failing": as_page(failing, []), "awkward": as_page(awkward, []), "probe": PROBE}
    for name, text in pages.items():
        (folder / f"{name}.html").write_text(text, encoding="utf-8")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [CHROMIUM, *FLAGS.split(), *as_root, f"--user-data-dir={folder / 'profile'}"]
    done = subprocess.run(
        [*command, (folder / "probe.html").as_uri()], capture_output=True, encoding="utf-8", timeout=180
    )
    found = re.search(r"<pre>(.+?)</pre>", done.stdout)
    assert found, done.stderr
    return json.loads(html.unescape(found[1]))


def test_nothing_is_wider_than_the_screen(views):
    assert {view["overflow"] for view in views.values()} == {0}


def test_mathematics_is_typeset(views):
    assert views["wide"]["raised"]


def test_dark_mode(views):
    assert views["wide"]["background"] == "rgb(255, 255, 255)"
    assert max(map(int, re.findall(r"\d+", views["dark"]["background"]))) < 50


def test_the_filter_works_with_and_without_javascript(views):
    assert (views["wide"]["buttons"], views["still"]["buttons"]) == (2, 0)
    for name in ("wide", "still"):
        assert views[name]["filtered"] == ["known", "claim", "claim", "inherit", "claim"]


def test_the_graph_leads_to_a_lemma_that_is_folded_and_filtered_away(views):
    assert views["wide"]["folded"] == 0
    assert views["wide"]["followed"] == ["step-1-1"]


def test_printing_unfolds_every_step(views):
    assert views["wide"]["unprinted"] == 0


def test_users_text_makes_no_element(views):
    assert views["awkward"]["images"] == 0
