"""Whole papers: files, macros, displays, and where each formula stands."""

import codecs
import re
from random import Random

import pytest

from symbolic.latex import LatexError, Symbols, Unread, read_formula, read_paper
from symbolic.notation import show


@pytest.fixture
def read(tmp_path):
    def read(text, **others):
        for name, content in others.items():
            (tmp_path / name.replace("_", ".")).write_text(content, encoding="utf-8")
        (tmp_path / "main.tex").write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_paper(tmp_path / "main.tex")

    return read


def trees(paper):
    return [formula.tree for formula in paper.formulas]


def expected(*formulas):
    return [latex and read_formula(latex) for latex in formulas]


@pytest.mark.parametrize(
    ("source", "formulas"),
    [
        (r"\newcommand{\p}[2][2]{#2^{#1}} $\p{x}+\p[3]y$", ["x^2+y^3"]),
        (r"\newcommand\e{a}$\e$\renewcommand*{\e}{b}\providecommand{\e}{c}$\e$", ["a", "b"]),
        (r"\def\pair(#1,#2){#1-#2}$\pair(a,{b})$", ["a-b"]),
        (r"\def\a{x}\let\b=\a\def\a{y}$\a\b$", ["yx"]),
        (r"\def\a{x}\edef\b{\a}\def\a{y}$\b$", ["x"]),
        (r"\let\old\sqrt\renewcommand{\sqrt}[1]{\old{#1}}$\sqrt2$", [r"\sqrt2"]),
        (r"\def\a{x}{\def\a{y}$\a$}$\a${\gdef\a{z}}$\a$", ["y", "x", "z"]),
        (r"\def\make#1{\def\inner##1{#1##1}}\make a$\inner b$", ["ab"]),
        (r"\expandafter\def\csname v\endcsname{w}$\v$", ["w"]),
        (r"\DeclareMathOperator*{\val}{val}$\val(x)$", [r"\mathrm{val}(x)"]),
        (r"\DeclarePairedDelimiter\abs{\lvert}{\rvert}$\abs*{x}+\abs[\big]{y}$", ["|x|+|y|"]),
        (r"\NewDocumentCommand\n{o m}{#2\IfNoValueTF{#1}{}{_{#1}}}$\n{x}\n[1]{y}$", ["xy_1"]),
        (r"\newcommand\E[2][]{E\ifthenelse{\equal{#1}{}}{}{_{#1}}[#2]}$\E{x}+\E[p]{y}$", ["E[x]+E_p[y]"]),
        (r"\makeatletter\def\s{\@ifstar{a}{b}}\makeatother$\s*\s$", ["ab"]),
        (r"\def\be{\begin{equation}}\def\ee{\end{equation}}\be a=b\ee $c$", ["a=b", "c"]),
        (r"\newenvironment{eq}[1]{\[#1=}{+1\]}\begin{eq}{y}x\end{eq}", ["y=x+1"]),
        (r"\def\R{\ensuremath{x}}\R, $\R$", ["x", "x"]),
        ("$a$ % $b$\n 5\\% $c$\\\\% $d$", ["a", "c"]),
        (r"\iffalse $a \iff b$ \ifx\a\b\fi \else $c$ \fi \iftrue $d$\else $e$\fi", ["c", "d"]),
        (r"\newif\iflong\iflong $a$\fi\longtrue\iflong $b$\fi", ["b"]),
        ("\\if0\n$a$\\fi\\ifnum 1<2 $b$\\else$c$\\fi", ["b"]),
        (r"\newtoggle{t}\toggletrue{t}\iftoggle{t}{$a$}{$b$}", ["a"]),
        (r"\ifpdf\def\c{1}\else\def\c{2}\fi$\c$", [None]),
        (r"\begin{comment}$a$\end{comment}\excludecomment{old}\begin{old}$b\end{old}$c$", ["c"]),
        (r"\begin{verbatim}$a% \end{verbatim}\verb|$|\url{a%b$}\$ $c$", ["c"]),
        (r"$z$\begin{document}$a$$b$ $$c$$\(d\)\[e\]\end{document}$f$", list("abcde")),
        ("$a\n\nprose $b$", [None, "b"]),
        (r"\[a=1,\quad b=2, c=3.\]", ["a=1", "b=2", "c=3"]),
        (r"\[a=1 \text{ for all $x>0$ and } y<1\]", ["a=1", "x>0", "y<1"]),
        (r"\[x_i>0\quad\forall i=1,\dots,n\]", ["x_i>0", r"i=1,\dots,n"]),
        (r"$0<x,y<1$ $x=1,5=3/2$", [None, None]),
        (r"\begin{align}a&=b\\[2pt]&\quad+c\nonumber\\&\le d\\-e&=f\end{align}", [r"a=b+c\le d", "-e=f"]),
        (r"\begin{align}a&=b&c&=d\\&=e&&=f\end{align}", ["a=b=e", "c=d=f"]),
        (r"\begin{align}a&=b&&\text{by (1)}\\&=c&&(x>0)\\&=d\end{align}", ["a=b=c=d", "(x>0)"]),
        (r"\begin{align}a={}&b\\\intertext{and so}={}&c\end{align}", ["a=b=c"]),
        (r"\begin{eqnarray}a&=&b+\\&&c\\d&<&e\end{eqnarray}", ["a=b+c", "d<e"]),
        (r"\begin{multline}a+b\\-c=d\\+e=f\end{multline}", ["a+b-c=d+e=f"]),
        (r"\begin{gather}a=b\\c=d\end{gather}", ["a=b", "c=d"]),
        (r"\begin{gather}a=b\\-c=d\end{gather}", [None]),
        (r"\begin{multline}a=(b+1)\\(c+1)\end{multline}", [None]),
        (r"\[\begin{split}a&=\left(b\right.\\&\left.+c\right)\end{split}\]", ["a=(b+c)"]),
        (r"\begin{alignat}{2}a&=b&&+c\\d&=e&&+f\end{alignat}", ["a=b+c", "d=e+f"]),
        (r"\[\left\{\begin{aligned}a&=b\\c&=d\end{aligned}\right.\]", ["a=b", "c=d"]),
        (
            r"\[f(x)=\begin{cases}1&x>0\\0&x\le0\end{cases}\]",
            [r"f(x)=\begin{cases}1&x>0\\0&x\le0\end{cases}"],
        ),
    ],
)
def test_what_is_read(read, source, formulas):
    assert trees(read(source)) == expected(*formulas)


NOTE = r"""\documentclass{amsart}
\newtheorem{satz}{Theorem}
\newcommand{\half}[1]{\frac{#1}{2}}
\begin{document}
\section{Means}\label{s:means}
\begin{satz}[Two means]\label{t:means}
Let $a>0$. Then
\begin{align}
  \half{a
        +b}
  &\ge c \label{e:first}\\
  &= d, \\
  e &< f \label{e:second}
\end{align}
\end{satz}
\begin{proof} Clear from $g$. \begin{figure}$h$\end{figure} \end{proof}
Später $i$.
\section{Details}
\begin{proof}[Proof of Theorem~\ref{t:means}] $j$ \end{proof}
\subsection{Proof of \cref{t:means}}\label{s:again} $k$
\end{document}
"""


def test_places(read):
    paper = read(NOTE)
    hypothesis, chain, second, g, h, i, j, k = paper.formulas
    (theorem,) = paper.results
    assert (theorem.kind, theorem.title, theorem.labels, theorem.line) == (
        "theorem",
        "Two means",
        ("t:means",),
        6,
    )
    assert [(it.result, it.role) for it in (chain, g, i, j, k)] == [
        (theorem, "statement"),
        (theorem, "proof"),
        (None, "text"),
        (theorem, "proof"),
        (theorem, "proof"),
    ]
    assert (hypothesis.before, hypothesis.source, hypothesis.after[:6]) == ("Let", "a>0", ". Then")
    assert (chain.line, chain.last_line, chain.environments) == (9, 12, ("satz", "align"))
    assert chain.source.startswith(r"\half{a") and chain.source.endswith("= d")
    lines = [[(part.line, part.last_line) for part in link] for link in chain.links]
    assert lines == [[(9, 10), (11, 11), (11, 11)], [(11, 11), (12, 12), (12, 12)]]
    assert (chain.labels, second.labels) == (("e:first",), ("e:second",))
    assert (g.sections, j.sections, k.sections) == (("s:means",), (), ("s:again",))
    assert h.in_float and not g.in_float
    assert show(Symbols({r"\half{#1}": "2*#1"}, paper=paper).term(chain.links[0])) == "2*(a + b) >= c"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman"])
def test_encodings_and_line_ends(read, encoding, ending):
    def seen(paper):
        return [(formula.line, formula.tree) for formula in paper.formulas]

    assert seen(read(NOTE.replace("\n", ending).encode(encoding))) == seen(read(NOTE))


def test_a_code_page_is_never_guessed(read):
    assert "encoding" in read("$2×3$".encode("latin-1")).formulas[0].unread
    assert trees(read(r"\usepackage[latin1]{inputenc}$2×3$".encode("latin-1"))) == expected(r"2\cdot3")


def test_other_files(read):
    style = r"\def\my@two{2}\newcommand\two{\my@two}\def\section{\@startsection}\newtheorem{thm2}{Lemma}"
    paper = read(
        "\\usepackage{amsmath,mine}\n\\input one \\include{gone}$c$", mine_sty=style, one_tex="\n\n$\\two$"
    )
    assert [(it.file[-7:], it.line, str(it.tree)) for it in paper.formulas] == [
        ("one.tex", 3, "2"),
        ("ain.tex", 2, "c"),
    ]
    assert ["gone was not read" in line for line in paper.skipped] == [True]


def test_nothing_outside_the_folder_is_read(tmp_path):
    (outside := tmp_path / "outside.tex").write_text("$x$")
    (folder := tmp_path / "paper").mkdir()
    try:
        (folder / "link.tex").symlink_to(outside)
    except OSError:
        pytest.skip("symbolic links are not available")
    (folder / "main.tex").write_text(rf"\input{{../outside}}\input{{link}}\input{{{outside.as_posix()}}}")
    paper = read_paper(folder / "main.tex")
    assert not paper.formulas
    assert ["outside the paper's folder" in line for line in paper.skipped] == [True] * 3


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (r"\def\a{\a}\a", "call itself"),
        (r"\def\a#1{\a{#1#1}}\a x", "tokens"),
        (r"\input{main}", "include itself"),
        ("{" * 300, "nested"),
        (r"\iffalse", r"no \\fi"),
        (r"\[x", "never closed"),
        (r"\newcommand{\a}{", "ends before"),
        (r"\begin{verbatim}", "missing"),
        (b"%PDF-1.5", "not LaTeX"),
        (codecs.BOM_UTF8 + b" " * 5_000_000, "limit"),
    ],
    ids=lambda value: str(value[:20]),
)
def test_refusals(read, source, cause):
    with pytest.raises(LatexError, match=cause):
        read(source)


def test_the_two_facility_paper_is_read_whole(shared):
    paper = read_paper(shared / "paper" / "paper.tex")
    assert len(paper.formulas) > 900
    assert [(it.line, it.unread) for it in paper.formulas if it.unread] == []
    assert all(read_formula(str(tree)) == tree for tree in trees(paper))


def test_no_token_is_ignored(shared):
    """Changing any letter, digit or sign of a formula changes its tree, or leaves it unread."""
    random = Random(1)
    paper = read_paper(shared / "paper" / "paper.tex")
    for formula in random.sample([it for it in paper.formulas if it.links and it.display is None], 150):
        tree = read_formula(formula.source, paper.macros)
        for found in re.finditer(r"\\[A-Za-z]+|([A-Za-z0-9+<>=-])", formula.source):
            if found[1]:
                other = "7" if found[1] != "7" else "8"
                try:
                    source = formula.source[: found.start()] + " " + other + formula.source[found.end() :]
                    assert read_formula(source, paper.macros) != tree, source
                except Unread:
                    pass
