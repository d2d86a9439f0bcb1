import pytest

from verify.scan.inputs.macros import expand
from verify.scan.inputs.sources import Files


def expanded(tmp_path, text, name="notes.md"):
    (tmp_path / name).write_text(text)
    return expand(Files(tmp_path / name))


CASES = [
    ("5% of $a$ and $$b$$", r"5\% of \(a\) and \[b\]"),
    ("$`a`$ and $ b $ and \\(c\\), \\[ d = 1 \\] \\[2\\]", r"\(a\) and \( b \) and \(c\), \[ d = 1 \] [2]"),
    ("```math\na\n```\n~~~{math}\nb\n~~~", r"\[ a \] \[ b \]"),
    ("$$\na\n- b\n\n> c\n=\n    d\n$$", r"\[ a - b > c = d \]"),
    ("$$\\begin{align}a\\end{align}$$", r"\begin{align}a\end{align}"),
    ("\\begin{align}\na *b* \\\\\n+ c_1\n\\end{align}", r"\begin{align} a *b* \\ + c_1 \end{align}"),
    ("$$a % note$$ $$5%$$ $b%$", r"\[a \] \[5\%\] \(b\%\)"),
    ("It costs $5 and $6, or $7-$8, \\$a\\$; $x$", r"It costs \$5 and \$6, or \$7-\$8, \$a\$; \(x\)"),
    ("Pay $5 for $x$.", r"Pay \$5 for \(x\)."),
    ("a `$$b$$` ``c ` $d$`` e", "a e"),
    ("````r\n```\n$$a$$\n````\nb\n```\n$$c$$", "b"),
    ("a\n\n    $$b$$\n\n\t$$c$$\nd", "a d"),
    ("<!-- $$a$$\n\n$$b$$ --> c <pre>$$d$$</pre>", "c"),
    ("---\ntitle: $$a$$\n---\nb", "b"),
    ("---\n\n$$a$$\n\n---", r"\[a\]"),
    ("# A $x$ #\n## B\n\nC\n===", r"\section{A \(x\)} \subsection{B} \section{C}"),
    ("**Lemma 2.** *Proof.* _So_ a_b * c", r"\textbf{Lemma 2.} \emph{Proof.} \emph{So} a_b * c"),
    ("**Lemma** *Let $x^*$ and $y^*$*", r"\textbf{Lemma} \emph{Let \(x^*\) and \(y^*\)}"),
    ("> $$\n> a\n> > b\n> $$", r"\[ a > b \]"),
    ("> ```math\n> a\n> ```\n> b", r"\[ a \] b"),
    ("- $$a$$\n1. b\n\n    $$c$$", r"\[a\] \item b \[c\]"),
    ("$\\newcommand{\\f}[1]{#1^2}$\n$$\n\\def\\g{y}\n$$\n$$\\f\\g$$", r"\[y^2\]"),
    (
        "::: {#lem-a}\n$$b$$ {#eq-b}\n:::\n@eq-b",
        r"\begin{lemma}\label{lem-a} \[b\label{eq-b}\] \end{lemma} \ref{eq-b}",
    ),
    ("$$x\\_1^\\* <!-- a --> \\\\_b$$", r"\[x_1^* \\_b\]"),
    ("[a](http://b/$c$%20) d", "[a] d"),
]


@pytest.mark.parametrize(("text", "expected"), CASES)
def test_markdown_is_read_as_latex(tmp_path, text, expected):
    assert "".join(expanded(tmp_path, text).text.split()) == "".join(expected.split())


def test_lines_stay_right(tmp_path):
    for text, _ in CASES:
        closed = text + "\n```" * text.startswith("````r")
        places = expanded(tmp_path, f"{closed}\n\n$$x\n≤ y$$", "notes.Rmd").places
        lines = [place.source.line(place.start) for place in places if place.text == "≤"]
        assert lines == [closed.count("\n") + 4], text


def test_only_an_html_comment_is_a_directive(tmp_path):
    found = expanded(tmp_path, "% verify: skip\n<!-- verify: given a > 0;\n b > 0 --> $$a$$")
    assert [(text, place.source.line(place.start)) for _, text, place in found.directives] == [
        ("given a > 0; b > 0", 2)
    ]
    assert r"\[a\]" in found.text[found.directives[0][0] :]


def test_a_display_that_is_never_closed_does_not_swallow_the_next(tmp_path):
    text = expanded(tmp_path, "$$ a\n\nIt follows that\n$$b$$").text
    assert text.split() == [r"\[", "a", "It", "follows", "that", r"\[b\]"]
