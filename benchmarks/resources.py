"""Time and memory of whole commands, on the paper and on generated inputs of one and ten times its size.

    python -m benchmarks.resources [--tex PAPER.tex] [--only paper|script|latex]

Memory is the peak of the command and its workers together, sampled from /proc, so it needs Linux.
"""

import argparse
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, sleep

PAPER_LEMMAS = 100  # of eight steps each, which is about the size of the paper's scripts
SCRIPT = """
from proofs import Lemma
earlier = None
for n in range(1, {count} + 1):
    lemma = Lemma(f"lemma{{n}}")
    lemma.given(range=f"0 <= x <= y <= {{n}}")
    lemma.claim(f"x*min(x, y)/({{n}} + y) <= {{n}}")
    lemma.step("identity", f"(x + {{n}})^2 - (x - {{n}})^2 = {{4 * n}}x", by=[])
    lemma.step("product", f"x^2 <= x*y <= {{n}}y", by="range")
    with lemma.case(f"2x <= {{n}}"):
        lemma.step("low", f"x*min(x, y) <= {{n}}y/2")
    with lemma.case(f"2x > {{n}}"):
        lemma.step("high", f"x*min(x, y) <= {{n}}y")
    lemma.step("both", f"x*min(x, y) <= {{n}}*({{n}} + y)")
    if earlier is not None:
        lemma.apply("earlier", earlier, {{"x": 0, "y": 0}})
    earlier = lemma
"""


def resident_megabytes(pid: int) -> float:
    with suppress(OSError):
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return own + sum(resident_megabytes(int(child)) for child in children)
    return 0


def measure(title: str, cache: Path, command: str, *arguments: object) -> None:
    line = [sys.executable, "-m", f"proofs.{command}", *map(str, arguments)]
    start, peak = perf_counter(), 0.0
    with subprocess.Popen(
        line, stdout=subprocess.DEVNULL, env=os.environ | {"PROOFS_CACHE": str(cache)}
    ) as process:
        while process.poll() is None:
            peak = max(peak, resident_megabytes(process.pid))
            sleep(0.02)
    print(f"{title:34}{perf_counter() - start:8.1f} s{peak:7.0f} MB   exit {process.returncode}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--tex", type=Path)
    parser.add_argument("--only", choices=["paper", "script", "latex"])
    arguments = parser.parse_args()
    with TemporaryDirectory() as name:
        folder, cache = Path(name), Path(name, "cache")
        if arguments.only in (None, "paper"):
            measure("check --help", cache, "check", "--help")
            measure("check --list", cache, "check", "--list")
            measure("check all, cold", cache, "check", "all", "--jobs", 2, "--bundle", folder / "paper.json")
            measure("check all, cached", cache, "check", "all", "--jobs", 2)
            measure("verify", cache, "verify", folder / "paper.json")
            measure("instance, 200 sites", cache, "instance", ",".join(map(str, range(200))))
            if arguments.tex:
                measure("check all --tex, cached", cache, "check", "all", "--tex", arguments.tex)
        for times in (1, 10) if arguments.only in (None, "script") else ():
            (script := folder / "generated.py").write_text(SCRIPT.format(count=times * PAPER_LEMMAS))
            measure(f"generated script, {times} times", cache, "check", script, "--no-cache", "--jobs", 2)
        for times in (1, 10) if arguments.tex and arguments.only in (None, "latex") else ():
            preamble, begin, rest = arguments.tex.read_text("utf-8").partition("\\begin{document}")
            body, end, _ = rest.partition("\\end{document}")
            (source := folder / "long.tex").write_text(
                preamble + begin + body * times + end, encoding="utf-8"
            )
            measure(f"scan, {times} times the paper", cache, "scan", source)
            measure(f"check all --tex, {times} times", cache, "check", "all", "--tex", source)


if __name__ == "__main__":
    main()
