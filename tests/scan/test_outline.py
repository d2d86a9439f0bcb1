import random

import pytest

from verify.scan.inputs.macros import expand
from verify.scan.inputs.sources import Files
from verify.scan.structure.outline import outline
from verify.scan.structure.regions import Display, Prose, Span


@pytest.fixture
def read(paper):
    def run(text):
        expanded = expand(Files(paper(text)))
        return outline(expanded), expanded

    return run


def proses(found):
    return [part for part in found.passages if isinstance(part, Prose) and part.text.strip()]


def around(found, word):
    return next(part.region for part in proses(found) if word in part.text)


def path(region):
    return [outer.title or outer.kind for outer in region.lineage][-2::-1]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"An \emph{$L$-smooth}~map,   i.e., $f$ s.t.\ $g$.", "An $-smooth map, that is, $ such that $."),
        (r"It costs \$5 (§2).", "It costs 5 (Section 2)."),
        (r"Let\footnote{Not $y$.} $x$ \begin{table}\caption{No.} $a$ \end{table} be real.", "Let $ be real."),
        ("One.\n\nTwo\nthree.", "One.\n\nTwo three."),
        (r"By Thm.~\ref{a}, Eq.~(\ref{b}), \cref{c,d} and \cite[Lemma 2]{e}.", "By §, §, § and § and §."),
        (r"Let \begin{itemize}\item $a$, \item $b$ \end{itemize} Then", "Let: $, $. Then"),
        (r"\title{No}\begin{document}Yes\begin{thebibliography}{9} No \end{thebibliography}", "Yes"),
        (r"Here (7), $(a)$ and $(x)$ lead nowhere.", "Here (7), (a) and $ lead nowhere."),
    ],
)
def test_prose_is_plain_words(read, text, expected):
    assert [part.text.strip() for part in proses(read(text)[0])] == [expected]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\section{A}\section{B}\subsection{C} here", ["2 B", "2.1 C"]),
        (r"\chapter{A}\section{B}\appendix\chapter{C}\section*{D}\paragraph{E} here", ["A C", "D"]),
        (r"\begin{lem}a\end{lem}\begin{lem}[Descent] here \end{lem}", ["Lemma 2 (Descent)"]),
        (
            r"\newtheorem{t}{Theorem}[section]\newtheorem{u}[t]{Key Lemma}\section{A}"
            r"\begin{t}a\end{t}\section{B}\begin{t}b\end{t}\begin{u} here \end{u}",
            ["2 B", "Key Lemma 2.2"],
        ),
        (r"\declaretheorem[name=Assumption,numbered=no]{h}\begin{h} here \end{h}", ["Assumption"]),
        (r"\newtcbtheorem{b}{Lemma}{}{l}\begin{b}{Box}{x} here \end{b}", ["Lemma 1 (Box)"]),
        (r"\begin{restatable}[Main]{thm}{main} here \end{restatable}", ["Theorem 1 (Main)"]),
        (r"\textbf{Lemma 2} (Gap). It is here.", ["Lemma 2 (Gap)"]),
        ("\\textbf{Lemma 2.} Let\n\n\\[a=b\\]\n\nThen here.", ["Lemma 2"]),
        ("\\textbf{Lemma 2.} True.\n\nNow here.", []),
        (r"\textbf{Lemma 2} shows it here.", []),
        (r"\paragraph{Problem.} It is here.", []),
        (r"\begin{proof} Case $x = 0$: here. \end{proof}", ["Proof", "Case"]),
        (r"\begin{proof} \emph{Base case:} here. \end{proof}", ["Proof", "Base case"]),
        ("\\begin{proof} Base case: $k = 0$.\n\nNow assume it here. \\end{proof}", ["Proof"]),
        (r"\newenvironment{problem}{\bf P.}{}\begin{problem} a \end{problem} And here.", []),
        (r"\newenvironment{problem}{\bf P.}{}\begin{problem} here \end{problem}", ["Problem 1"]),
        (r"\stepcounter{p}\textbf{Problem \thep.} It is here.", ["Problem 1"]),
        (r"\paragraph{Proof.} It is here. \qed", ["Proof"]),
        (r"\emph{Proof.} Easy. \hfill $\square$ And here.", []),
        (r"\proof Easy. \endproof And here.", []),
        (r"\begin{proof} Case 1: $a$. \textbf{Case 2: $b$.} So here. \end{proof}", ["Proof", "Case 2"]),
        (r"\begin{proof} Case 1: $a$. Case 1a: here. \end{proof}", ["Proof", "Case 1", "Case 1a"]),
        ("\\begin{proof} Case 1: $a$.\n\nIn both cases, here. \\end{proof}", ["Proof"]),
        (r"\begin{proof}\begin{itemize}\item a \item here \end{itemize}\end{proof}", ["Proof", "case"]),
        (r"\begin{lemma}\begin{itemize}\item a \item here \end{itemize}\end{lemma}", ["Lemma 1"]),
    ],
)
def test_regions(read, text, expected):
    assert path(around(read(text)[0], "here")) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\begin{proof} here \end{proof}", "Lemma 1"),
        (r"\begin{proof} a \end{proof}\begin{proof} here \end{proof}", "Theorem 1"),
        (r"\begin{proof} a \end{proof}\begin{proof}[Another proof] here \end{proof}", "Lemma 1"),
        (r"\begin{proof}[Proof of Theorem~\ref{t}] here \end{proof}", "Theorem 1"),
        (r"\begin{proof}[Proof of Theorem 7] here \end{proof}", None),
        (r"\section{Proof of Theorem 1} here", "Theorem 1"),
        (r"\section{Proof of \cref{t}} Recall. \begin{proof} here \end{proof}", "Theorem 1"),
        (r"\section{Proof of \cref{t}}\begin{lemma}c\end{lemma}\begin{proof} here \end{proof}", "Lemma 2"),
        (r"\section{Proof of \cref{t}}\begin{lemma}c\end{lemma}\begin{proof}d\end{proof} here", "Theorem 1"),
        (r"\begin{proof}[Proof of \cref{z}] here \end{proof}\begin{cor}\label{z}c\end{cor}", "Corollary 1"),
        (r"\begin{exercise}c\end{exercise}\begin{solution} here \end{solution}", "Exercise 1"),
        (r"\section{Proof of the main theorem} here", "Theorem 1"),
        (
            r"\section{A}\begin{lemma}c\end{lemma}\section{Proof of a bound}\begin{proof} here \end{proof}",
            None,
        ),
        (r"\begin{proof}\begin{claim}c\end{claim}\end{proof}\begin{proof} here \end{proof}", "Theorem 1"),
        (r"\textit{Proof of Theorem 1.} It is here.", "Theorem 1"),
    ],
)
def test_what_a_proof_proves(read, text, expected):
    found, _ = read(r"\begin{theorem}\label{t}a\end{theorem}\begin{lemma}b\end{lemma}" + text)
    proof = around(found, "here")
    assert proof.kind == "proof"
    assert (proof.proves and proof.proves.title) == expected


@pytest.mark.parametrize(
    ("reference", "expected"),
    [
        (r"\eqref{second}", r"a &= b \nonumber \\ &= c \label{second}"),
        ("(1.1)", r"a &= b \nonumber \\ &= c \label{second}"),
        ("(1.2)", "d &= e"),
        (r"($\ast$)", r"g = h \tag{$*$}"),
        ("$(*)$", r"g = h \tag{$*$}"),
        ("(1.3b)", "r = s"),
        ("Assumption 1", "Assumption 1"),
        ("(A2)", "(A2)"),
        (r"\ref{item}", "(A1)"),
        (r"Assumption 1 of \cite{other}", None),
        (r"\ref{absent}", None),
    ],
)
def test_references_lead_to_their_targets(read, reference, expected):
    found, expanded = read(
        rf"\numberwithin{{equation}}{{section}}\section{{A}} By {reference}, "
        r"\begin{align} a &= b \nonumber \\ &= c \label{second} \\ d &= e \end{align} \[ g = h \tag{$*$} \]"
        r"\begin{subequations}\begin{gather} p = q \\ r = s \end{gather}\end{subequations}"
        r"\begin{assumption}\begin{enumerate}[label=(A\arabic*)]\item\label{item} x \item y\end{enumerate}"
        r"\end{assumption}"
    )
    target = found.targets.get(proses(found)[0].references[0])
    if isinstance(target, Span):
        assert expanded.text[target.start : target.end].removeprefix(r"\begin{align}").strip() == expected
    else:
        assert (target and target.title) == expected


@pytest.mark.parametrize(
    "lines",
    [
        r"\begin{algorithmic}[1] \Require $x$ \For{$k$} \If{$a$} \State $b$ \Comment{no} \Else \State $c$"
        r" \EndIf \State $d$ \EndFor \end{algorithmic}",
        r"\begin{algorithmic} \REQUIRE $x$ \FOR{$k$} \IF{$a$} \STATE $b$ \ELSE \STATE $c$ \ENDIF \STATE $d$"
        r" \ENDFOR \end{algorithmic}",
        r"\KwIn{$x$} \For{$k$}{ \eIf{$a$}{$b$\; \tcp*[r]{no}}{$c$\;} $d$\; }",
        r"\KwIn{$x$} \For{$k$}{ \uIf{$a$}{$b$} \Else{$c$} $d$\; }",
    ],
)
def test_an_algorithm_is_sentences_with_a_region_for_each_branch(read, lines):
    found, _ = read(rf"\begin{{algorithm}}[t]\caption{{Descent}}\label{{a}} {lines} \end{{algorithm}}")
    assert [(part.region.kind, part.text) for part in proses(found)] == [
        ("algorithm", "Input: $. For $."),
        ("case", "If $. $."),
        ("case", "Otherwise. $."),
        ("algorithm", "$."),
    ]
    assert found.targets["a"].title == "Algorithm 1 (Descent)"


def test_an_aside_starts_at_the_sign_that_it_speaks_of(read):
    found, expanded = read(
        r"\begin{align} a &= b && \text{(by \eqref{x})} \\ &\overset{\eqref{y}}{\le} c \\ \intertext{as $u$,}"
        r"&< d \tag{by convexity} \\ &\stackrel{(a)}{\ge} e \quad \forall k > 0 \\ &> g \tag{7} \end{align}"
    )
    assert [
        (expanded.text[aside.start : aside.start + 3], aside.text, aside.references)
        for aside in found.passages[1].asides
    ] == [
        ("= b", "(by §)", ("x",)),
        (r"\ov", "§", ("y",)),
        ("as ", "as $,", ()),
        ("< d", "by convexity", ()),
        (r"\st", "(a). for all $", ()),
    ]


@pytest.mark.parametrize("opening", [r"\begin{align} a &= b", r"\begin{proof}", r"\[ a", "$$ a", "$a"])
def test_what_is_never_closed_is_reported_and_the_rest_is_read(read, opening):
    found, expanded = read(f"Text.\n{opening}\n\n\\[p = q\\]")
    assert [(message.line, "never closed" in message.text) for message in expanded.messages] == [(2, True)]
    assert [part.latex for part in found.passages if isinstance(part, Display)] == ["p = q"]


def test_any_text_gives_a_well_formed_outline(read):
    pieces = r"""$ $x$ $$ \[ \] { } [ ] ( ) (1) § \$ . , : & \\ = a \le 1 \item \ref{a} \label{a} \cite \tag{ \text{for}
        \begin{proof} \end{proof} \begin{align} \end{align} \begin{itemize} \end{itemize} \begin{algorithm} \If \Else
        \section{ \section{Proof} \textbf{Lemma~1.} Case~1: \qed \footnote{ \intertext{ \overset \forall \quad \min
        \text{s.t.} \[a=b\] \[ \] _ \implies \dots \newtheorem"""
    generator = random.Random(0)
    for _ in range(300):
        text = " ".join(generator.choices(pieces.split(), k=12))
        passages = read(generator.choice([text, rf"\[ a = {text} \]"]))[0].passages
        assert isinstance(passages[0], Prose) and isinstance(passages[-1], Prose)
        for before, part in zip(passages, passages[1:], strict=False):
            assert isinstance(before, Prose) or isinstance(part, Prose)
        for part in passages:
            for prose in part.asides if isinstance(part, Display) else [part]:
                assert prose.text.count("$") == len(prose.formulas)
                assert prose.text.count("§") == len(prose.references)
