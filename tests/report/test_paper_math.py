from xml.etree import ElementTree

import pytest

from verify.report.paper_math import paper_math


def tree(latex):
    return ElementTree.fromstring(paper_math(latex))


def text(element):
    return "".join(element.itertext()).replace("\N{NO-BREAK SPACE}", " ")


@pytest.mark.parametrize(
    ("latex", "shown"),
    [
        (r"\[ a \le b \label{eq:{x}} \nonumber \]", "a≤b"),
        (r"\mathbb{R} \mathcal{LA} \mathbf{x1} \bm{\mathit{y}\alpha} \mathfrak{Rg}", "ℝℒ𝒜𝐱𝟏𝒚𝜶ℜ𝔤"),
        (r"x \text{ if $y^{2} < 1$ by \eqref{a}}", "x if y2<1 by (a)"),
        (r"a \tag{$\star$}", "a(⋆)"),
        (r"{\color{white} a} + \textcolor{red}{b}", "a+b"),
        (r"V \setminus S", "V∖S"),
        (r"\unheard{x}", r"\unheardx"),
    ],
)
def test_what_a_reader_sees(latex, shown):
    assert text(tree(latex)) == shown


def test_limits_bars_and_a_matrixs_brackets_are_placed_as_tex_does():
    assert tree(r"\left\| \sum_{i=1}^n x \right\|").find(".//munderover") is not None
    assert [(bar.get("notation"), text(bar)) for bar in tree(r"\overline{ab}\underline{c}")] == [
        ("top", "ab"),
        ("bottom", "c"),
    ]
    assert [text(part) for part in tree(r"a \begin{pmatrix} 1 \end{pmatrix} b")] == ["a", "(1)", "b"]


@pytest.mark.parametrize("name", ["align", "align*", "aligned", "split", "eqnarray*", "flalign"])
def test_lines_are_rows_with_no_invented_numbers(name):
    rows = tree(rf"\begin{{{name}}} a &= b \\[2pt] \intertext{{so}} &< c \end{{{name}}}").iter("mtr")
    assert [[text(cell) for cell in row] for row in rows] == [["a", "=b"], ["", "<c"]]


@pytest.mark.parametrize(
    "latex",
    [
        r"\text{<script>alert(1)</script>}",
        r"\text{&#x3C;script&#x3E; &#x0; &#xD800;}",
        r"\href{javascript:alert(1)}{x}",
        r"\style{position:fixed}{x} \class{suspect}{y}",
        r'\hspace{1em" onclick="alert(1)} x',
        r"\verb|<img src=a>| \unicode{x3C} \rule{900em}{900em} \hspace{900em}",
    ],
)
def test_markup_stays_text(latex):
    for element in tree(latex).iter():
        assert element.tag in {"code", "math", "mrow", "mstyle", "mspace", "mtext", "mi", "mo"}
        assert set(element.items()) <= {("displaystyle", "true"), ("width", "1em")}


@pytest.mark.parametrize(
    "latex",
    [r"\left( a < b", "x^", "a_1_2", r"\sqrt", "", r"\def\a{\a\a}\a", "{" * 5000 + "}" * 5000, "a" * 30_000],
    ids=lambda latex: latex[:12],
)
def test_what_cannot_be_typeset_shows_as_its_source(latex):
    assert (tree(latex).tag, text(tree(latex))) == ("code", latex)
