import codecs

import pytest

from verify.errors import InputError
from verify.scan.reading import read_paper
from verify.scan.settling.statuses import unsettled

AFTER = "\n\n" + r"\[ p = q \]"


def statements(path, **options):
    return statements_of(read_paper(path, **options))


def statements_of(reading):
    return [step.question and unsettled(step.question, "").statement for step in reading.steps]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\begin{equation*} a = b \le c. \end{equation*}", ["a == b", "b <= c"]),
        (r"$$a = b$$ and $c = d$ and \[c < d\]", ["a == b", "c < d"]),
        (r"\begin{eqnarray} a &=& b \nonumber \\[2pt] &\ge& c \end{eqnarray}", ["a == b", "b >= c"]),
        (r"\begin{gather} a = b \\ c = d \\ -a = c \end{gather}", ["a == b", "c == d", "-a == c"]),
        (r"\begin{align} a &= b & c &= d \\ g &= h \end{align}", ["a == b", "c == d", "g == h"]),
        (
            r"\[ a = b, \quad c = d \qquad g = h \text{ and } p = q \]",
            ["a == b", "c == d", "g == h", "p == q"],
        ),
        (
            r"\begin{equation}\begin{split} a &= b \\ &\quad - c \\ &= d \end{split}\end{equation}",
            ["a == b - c", "b - c == d"],
        ),
        (r"\begin{align} a &= b \\ & - c = d \end{align}", ["a == b - c", "b - c == d"]),
        (r"\begin{align} & a \\ = {} & b = \\ & = c \end{align}", ["a == b", "b == c"]),
        (r"\begin{align} a &= \left( b \right. \\ & \left. + c \right) d \end{align}", ["a == (b + c)*d"]),
        (
            r"\begin{align} a &= b \tag{$x = y$} \\ \intertext{as $u = v$,}"
            r"&\stackrel{(a)}{\le} c \end{align}",
            ["a == b", "b <= c"],
        ),
        (r"\begin{align} a &= b && \text{by } u = v \\ &= c \quad (u > 0) \end{align}", ["a == b", "b == c"]),
        ("\\[ a = b % + c = d\n + 1 \\]", ["a == b + 1"]),
        (r"\[ \left\{\begin{array}{l} a = b \\ c = d \end{array}\right. \]", ["a == b", "c == d"]),
        (r"\[ a \approx b = c \]", [None, "b == c"]),
        (r"\[ a = b + \cdots = c = 1,000 \]", [None, None, None]),
        (r"\[ (a + b = c \]", [None]),
        (r"\[ \min_x f(x) \]", []),
        (r"It costs \$5. \verb|\[a=b\]| \begin{verbatim}$$a=b$$\end{verbatim} \iffalse $$a=b$$ \fi", []),
        (r"\newif\iflong \iflong $$a=b$$ \else $$c=d$$ \fi \end{document} $$a=b$$", ["c == d"]),
    ],
)
def test_displays_are_cut_into_steps(paper, text, expected):
    reading = read_paper(paper(text))
    assert statements_of(reading) == expected
    assert not reading.messages


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\newcommand{\sq}[1]{(#1)^2} \[ \sq{a+b} = \sq c \]", "(a + b)^2 == c^2"),
        (r"\newcommand*\p[2][2]{#2^{#1}} \[ \p{a} = \p[3]{b} \]", "a^2 == b^3"),
        (r"\def\s{a+b} \[ 2\s = c \]", "2*a + b == c"),
        (r"\def\r(#1,#2){\frac{#1}{#2}} \[ \r(a+1,b) = c \]", "(a + 1)/b == c"),
        (r"\def\a{x}\let\b\a\def\a{y} \[ \a = \b \]", "y == x"),
        (r"\let\old\phi \renewcommand\phi{\old_0} \[ \phi = 1 \]", "phi_0 == 1"),
        (r"\newcommand\g{\gamma} \[ \g x = 1 \]", "gamma*x == 1"),
        (r"\DeclareMathOperator{\trc}{tr} \[ \trc(AB) = 1 \]", "trace(A*B) == 1"),
        (r"\DeclarePairedDelimiter\mg{\lvert}{\rvert} \[ \mg*{a} = \mg[\big]{b} \]", "abs(a) == abs(b)"),
        (r"\def\be{\begin{equation}}\def\ee{\end{equation}} \be a = b \ee", "a == b"),
        (r"\newenvironment{eq}{\begin{align}}{\end{align}} \begin{eq} a = b \end{eq}", "a == b"),
        (r"\usepackage{amsmath, mine} \[ \half = x \]", "1/2 == x"),
    ],
)
def test_macros_are_expanded(paper, text, expected):
    assert statements(paper(text, **{"mine.sty": r"\newcommand\half{\frac12}"})) == [expected]


def test_a_step_has_the_file_and_line_of_its_sign_and_the_authors_text(paper):
    part = "\\new{Text\n% note\n\\begin{align}\n a + \\h \n &= b \\\\\n &\n\\eq c\n\\end{align}}"
    main = "\\newcommand\\new[1]{#1}\\def\\eq{=}\\def\\h{\\frac12}\n\\input{parts/one}\n\\[ x = y \\]"
    path = paper(main, **{"parts/one.tex": part})
    found = [
        (step.file.removeprefix(f"{path.parent}/"), step.line, step.latex) for step in read_paper(path).steps
    ]
    assert found == [
        ("parts/one.tex", 5, r"a + \h = b"),
        ("parts/one.tex", 7, r"b \eq c"),
        ("main.tex", 3, "x = y"),
    ]


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("latin-1"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
    ],
)
def test_the_encoding_changes_nothing(paper, encode):
    text = "% verify: given a > 0\nÉtude % note\n\n\\[ a × b\n = c \\]\n"
    expected = read_paper(paper(text))
    assert ([step.line for step in expected.steps], statements_of(expected)) == ([5], ["a*b == c"])
    assert read_paper(paper(encode(text))) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\input{absent}", "no such file"),
        (r"\input{main}", "include cycle"),
        (r"\input{../outside}", "outside the paper's folder"),
        (r"\input{link}", "outside the paper's folder"),
        (r"\def\a{\a x} \a", "recursive"),
        (r"\def\a{\b\b}\def\b{\a\a} \a", "recursive"),
        (r"\def\a#1{\a{#1#1}} \a x", "recursive"),
        (r"\def\a#1{#1#1} \a\a", "recursive"),
        (r"\begin{align} a &= b", "never closed"),
        (r"\begin{proof}", "never closed"),
        (r"\[ a = b", "never closed"),
        (r"$$ a = b", "never closed"),
        (r"\newcommand\a{b", "never closed"),
        ("% verify: given 0 < < 1", "comment is ignored"),
        ("% verify: gven c > 0", "comment is ignored"),
    ],
)
def test_trouble_gets_a_message_with_its_line_and_the_rest_is_read(paper, tmp_path, text, message):
    path = paper(f"Text.\n{text}{AFTER}")
    (tmp_path / "outside.tex").write_text(r"\[ secret = 1 \]")
    (path.parent / "link.tex").symlink_to(tmp_path / "outside.tex")
    reading = read_paper(path)
    assert reading.messages
    assert all(found.line == 2 and message in found.text for found in reading.messages)
    assert statements_of(reading) == ["p == q"]


def test_another_folder_is_read_when_allowed(paper, tmp_path):
    (tmp_path / "outside.tex").write_text(r"\[ a = 1 \]")
    assert statements(paper(r"\input ../outside " + AFTER), allowed=[tmp_path]) == ["a == 1", "p == q"]


def test_what_is_no_paper_is_bad_input(paper, tmp_path):
    for path in (tmp_path / "absent.tex", tmp_path, paper(b"%PDF-1.5\n\x00\x01")):
        with pytest.raises(InputError):
            read_paper(path)
