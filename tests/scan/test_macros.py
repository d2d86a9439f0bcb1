import re

import pytest

from verify.errors import InputError
from verify.scan.inputs import macros
from verify.scan.inputs.macros import expand
from verify.scan.inputs.sources import Files


def squeezed(text):
    return re.sub(r"\s", "", text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # displays
        (r"\def\beq#1\eeq{\begin{equation}#1\end{equation}} \beq a \eeq", r"\begin{equation}a\end{equation}"),
        (r"\newenvironment{e}{\equation}{\endequation}\begin{e}a\end{e}", r"\begin{equation}a\end{equation}"),
        (
            r"\newenvironment{e}{\csname align*\endcsname}{\csname endalign*\endcsname}\begin{e}a\end{e}",
            r"\begin{align*}a\end{align*}",
        ),
        (r"\NewEnviron{e}[1]{\[#1\BODY\]} \begin{e}{a}={b}\end{e} c", r"\[a={b}\]c"),
        (r"\NewEnviron{e}{(\BODY)} \begin{e}a\begin{e}b\end{e}\end{e}", "(a(b))"),
        (
            r"\NewDocumentEnvironment{e}{o}{\[}{\IfValueT{#1}{\tag{#1}}\]} \begin{e}[1]a\end{e}",
            r"\[a\tag{1}\]",
        ),
        (r"\NewDocumentEnvironment{e}{+b}{\[#1}{\]} \begin{e}a\end{e}", r"\[a\]"),
        (r"\begin{empheq}[box=\fbox]{align}a\end{empheq}", r"\begin{align}a\end{align}"),
        (r"\renewenvironment{align}{x}{y}\begin{align}a\end{align}", r"\begin{align}a\end{align}"),
        # arguments
        (r"\NewDocumentCommand\f{s O{2} m}{\IfBooleanTF#1{-}{+}#3^#2} \f*{a} \f[3]{b}", "-a^2+b^3"),
        (r"\NewDocumentCommand\f{d()}{\IfNoValueTF{#1}{f}{f[#1]}} \f(a(b)) \f", "f[a(b)]f"),
        (r"\newcommandx\f[3][1=a,3={c}]{#1#2#3} \f{b} \f[x]{y}[z]", "abcxyz"),
        (r"\DeclarePairedDelimiterX\p[2]<>{#1\delimsize|#2} \p*{a}{b}", r"\left<a|b\right>"),
        (r"\DeclarePairedDelimiterXPP\p[1]{E}[]{_2}{#1} \p[\big]{a}", r"E\left[a\right]_2"),
        (r"\def\m#1{\def#1##1{(##1)}} \m\p \p a", "(a)"),
        (r"\def\a{x+y} $\frac\a\a \a$", r"$\frac{x+y}{x+y}x+y$"),
        (
            r"\def\d#1{\expandafter\def\csname c#1\endcsname{\mathcal{#1}}}"
            r"\def\all#1{\ifx\all#1\else\d{#1}\expandafter\all\fi}\all AB\all $\cA\cB$",
            r"$\mathcal{A}\mathcal{B}$",
        ),
        (r"\def\n#1{|#1|}\makeatletter\let\o\n\def\n{\@ifstar{\o}{\o*}}\makeatother \n a", "|a|"),
        # text and formulas
        (
            r"\def\R{\ensuremath{R}\xspace} \R, $x\R$ \[\R\text{in \R}\] \R",
            r"\(R\),$xR$\[R\text{in$R$}\]\(R\)",
        ),
        (
            r"\def\R{\ensuremath{R}} $$\R$$ \R \begin{gather}\R\end{gather}",
            r"$$R$$\(R\)\begin{gather}R\end{gather}",
        ),
        (r"\def\R{\ifmmode R\else$R$\fi} \R, $a$$\R$", "$R$,$a$$R$"),
        (r"$\mathchoice{a}{b}{c}{d}$ $\newcommand\x{y}$ \x", "$a$y"),
        # conditionals
        *(
            (rf"\newcommand\f[1][]{{{test}}} \f, \f[x], \f[\alpha]", r"E,E_x,E_\alpha")
            for test in (
                r"\ifthenelse{\equal{#1}{}}{E}{E_#1}",
                r"\ifthenelse{\NOT\isempty{#1}}{E_#1}{E}",
                r"\ifstrempty{#1}{E}{E_#1}",
                r"\ifx&#1&E\else E_#1\fi",
                r"\ifx\\#1\\E\else E_#1\fi",
                r"\ifx\relax#1\relax E\else E_#1\fi",
                r"\if\relax\detokenize{#1}\relax E\else E_#1\fi",
                r"\def\t{#1}\ifx\t\empty E\else E_#1\fi",
            )
        ),
        (r"\newboolean{b}\setboolean{b}{true}\ifthenelse{\boolean{b}}{x}{y}", "x"),
        (r"\def\blind{1}\if1\blind x\fi \if0\blind y\fi \if0 z\fi", "x"),
        (r"\ifthenelse{\isodd{\page}}{x}{y}", r"\ifthenelse{\isodd{\page}}{x}{y}"),
        (r"\ifx\pdfoutput\undefined x\else y\fi", r"\ifx\pdfoutput\undefined x\else y"),
        (r"\iffalse \ifCLASSOPTION a\else b\fi $c \iff d$\fi e \input{plot.pgf}", "e"),
        # packages
        (
            r"\usepackage{physics} $\qty(a(b))\qty[c]\dv{f}{x}$",
            r"$\left(a(b)\right)\left[c\right]\frac{df}{dx}$",
        ),
        (r"\usepackage{siunitx} \qty{1}{m}", r"\qty{1}{m}"),
        (r"\providecommand\hl[1]{(#1)} \hl{a}", "(a)"),
        # colours and revisions
        (r"\[a \textcolor{red}{+b} c {\color[rgb]{0,0,1} = d}\]", r"\[a+bc=d\]"),
        (r"\[\frac{\color{red}a+b}{\color{red}cd} x^\textcolor{red}{12}\]", r"\[\frac{a+b}{cd}x^{12}\]"),
        (r"\[\sqrt[3]{\color{red}ab} {\color{red}\bf x}y\]", r"\[\sqrt[3]{ab}{\bf x}y\]"),
        (r"\[a\added[id=A]{+b}\deleted{+c}=\replaced{d}{e}\]", r"\[a+b=d\]"),
        (r"\[\resizebox{\hsize}{!}{$a=\hl{$b$}$}\] \hl{so $c$}", r"\[a=b\]so$c$"),
        (r"{\color{blue} \[a\]} $\sout{b}$", r"\[a\]"),
    ],
)
def test_what_is_printed(paper, text, expected):
    expanded = expand(Files(paper(text)))
    assert (squeezed(expanded.text), expanded.messages) == (squeezed(expected), [])


@pytest.mark.parametrize(
    "wrapped",
    [
        "\\newcommand\\eq[1]{\\begin{align}#1\\end{align}}\n\\eq{a\n&= b \\\\\n\\hl{&= c}}",
        "\\NewEnviron{e}{\\[\\BODY\\]}\n\\begin{e}a\n= b\n= c\\end{e}",
    ],
)
def test_a_sign_in_an_argument_keeps_its_line(paper, wrapped):
    places = expand(Files(paper(wrapped))).places
    assert [place.source.line(place.start) for place in places if place.text == "="] == [3, 4]


def test_a_class_gives_its_macros_and_theorems_but_not_its_looks(paper):
    style = r"""\def\half{\frac12} Text \newtheorem{thm}{Theorem}[section] \def\item{x} \input{more}
        \newenvironment{lemma}{\bf Lemma}{} \def\title#1{\gdef\@title{#1}} \ifx\a\undefined\else\endinput\fi"""
    text = r"\documentclass[a4]{mine} \title{T} \begin{lemma}\item \half\one\end{lemma}"
    expanded = expand(Files(paper(text, **{"mine.cls": style, "more.tex": r"\def\one{1} Text"})))
    expected = r"\newtheorem{thm}{Theorem}[section]\title{T}\begin{lemma}\item\frac121\end{lemma}"
    assert squeezed(expanded.text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\def\a{\hl{\a}} \a", r"\a is recursive"),
        (r"\def\a{\csname a\endcsname} \a", "recursive"),
        (r"\def\a{\csname\a\endcsname} \a", "recursive"),
        (r"\NewEnviron{e}{\BODY} \begin{e} a", "never closed"),
        (r"\NewDocumentCommand\a{v}{#1}", "type v"),
    ],
)
def test_a_macro_that_cannot_be_expanded_gets_a_message(paper, text, message):
    expanded = expand(Files(paper(f"\n{text} rest")))
    assert [(found.line, message in found.text) for found in expanded.messages] == [(2, True)]
    assert "rest" in expanded.text


@pytest.mark.parametrize("opening", [r"\hl{", r"\iffalse "])
def test_the_search_for_missing_endings_is_bounded(paper, monkeypatch, opening):
    monkeypatch.setattr(macros, "MAX_WASTED", 1000)
    with pytest.raises(InputError, match="main.tex:1: too many"):
        expand(Files(paper(opening * 100)))
