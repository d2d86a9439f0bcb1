"""What LaTeX's commands mean. The many ways of writing one sign end here."""

from __future__ import annotations

from typing import TypeVar

from verify.language.tokens import GREEK

Meaning = TypeVar("Meaning")


def _listed(text: str) -> frozenset[str]:
    return frozenset(text.split())


def by_spelling(table: dict[Meaning, str]) -> dict[str, Meaning]:
    """The table turned round. It lists the spellings of each meaning, with spaces between them."""
    return {spelling: meaning for meaning, spellings in table.items() for spelling in spellings.split()}


SIGNS = by_spelling(
    {
        "==": "= ==",
        "!=": r"\ne \neq ≠",
        "<=": r"<= \le \leq \leqslant \leqq ≤ ⩽",
        ">=": r">= \ge \geq \geqslant \geqq ≥ ⩾",
        "<": r"\lt",
        ">": r"\gt",
        ":=": r"\coloneqq \coloneq \triangleq \defeq \eqdef ≔ ≜",
        "=:": r"\eqqcolon",
        "≻": r"\succ",
        "≽": r"\succeq \succcurlyeq ⪰",
        "≺": r"\prec",
        "≼": r"\preceq \preccurlyeq ⪯",
        "∈": r"\in",
        "→": r"\to \rightarrow \longrightarrow",
        "-": "− –",
        "·": r"\cdot \cdotp ⋅",
        "×": r"\times",
        "⊗": r"\otimes",
        "⊙": r"\odot",
        "∘": r"\circ",
        "*": r"\ast \star ∗",
        "/": r"\div \slash",
        "(": r"\lparen",
        ")": r"\rparen",
        "[": r"\lbrack",
        "]": r"\rbrack",
        r"\{": r"\lbrace",
        r"\}": r"\rbrace",
        "|": r"\vert \lvert \rvert",
        "‖": r"\| \Vert \lVert \rVert ∥",
        "⟨": r"\langle",
        "⟩": r"\rangle",
        "⌊": r"\lfloor",
        "⌋": r"\rfloor",
        "⌈": r"\lceil",
        "⌉": r"\rceil",
        "⊤": r"\top \intercal",
        "'": r"\prime ′",
        "†": r"\dagger \dag",
        "∞": r"\infty",
        "∇": r"\nabla",
        "…": r"\dots \ldots \cdots \vdots \ddots \dotsc \dotsb \dotsm",
        ":": r"\colon",
        r"\frac": r"\dfrac \tfrac \cfrac \nicefrac \sfrac",
        r"\binom": r"\dbinom \tbinom",
    }
)
RELATIONS = frozenset({"==", "!=", "<", "<=", ">", ">="})
LOOSE_PRODUCTS = {"⊗": "kron", "⊙": "hadamard", "∘": "hadamard", r"\bmod": "mod"}
COUNTING = [[(first,) for first in start] + [("…",)] for start in ("0", "1", "01", "12")]  # as 1, 2, … starts
MATRIX_ORDERS = frozenset("≻≽≺≼")
OPENING = frozenset({"(", "[", "{", r"\{", "⟨", "⌊", "⌈"})
CLOSING = frozenset({")", "]", "}", r"\}", "⟩", "⌋", "⌉"})

LETTERS = {f"\\{name}": name for name in (*GREEK.values(), "ell")} | GREEK
LETTERS |= {"ℓ": "ell", r"\Pr": "Pr", "ϵ": "epsilon"}
VARIANTS = {f"\\var{name}": name for name in GREEK.values()}
ACCENTS = by_spelling(
    {
        "hat": r"\hat \widehat",
        "tilde": r"\tilde \widetilde",
        "bar": r"\bar \overline",
        "under": r"\underline",
        "dot": r"\dot",
        "ddot": r"\ddot",
        "check": r"\check",
        "breve": r"\breve",
    }
)
FONTS = by_spelling(
    {
        "bold": r"\mathbf \boldsymbol \bm \pmb \textbf \mathbfit \symbf \vec",
        "rm": r"\mathrm \operatorname \operatorname* \mathsf \mathtt \textsc \texttt \textsf",
        "it": r"\mathit \mathnormal",
        "cal": r"\mathcal",
        "scr": r"\mathscr",
        "frak": r"\mathfrak",
        "bb": r"\mathbb \mathbbm \mathds \Bbb",
    }
)
FONT_SWITCHES = by_spelling({"bold": r"\bf \boldmath", "rm": r"\rm \sf \tt", "it": r"\it", "cal": r"\cal"})
TEXTS = _listed(r"\text \textrm \textnormal \textit \textup \emph \mbox \hbox")
CONNECTIVES = _listed(
    """and or for if iff where with when by since as so then all any otherwise is are st
    integer real invertible nonsingular symmetric orthogonal diagonal"""
)

# Each function's name in the plain language; those that it lacks are built from others.
FUNCTIONS = {
    **{name: name for name in _listed("exp log sin cos tan sinh cosh tanh min max det eig tril")},
    **{name: name for name in _listed("cot sec csc coth diag")},
    **by_spelling({"log": "ln", "trace": "tr Tr trace Trace", "det": "Det", "diag": "Diag"}),
    **{"arcsin": "asin", "arccos": "acos", "arctan": "atan"},
}
# By their spellings: what is a function of a matrix, or another word of the language, unless it is a name.
MEASURES = {"rho": "rho", "lambda_max": "lambda_max", "lambda_min": "lambda_min", "sigma_max": "norm"}
MATRIX_OPERATORS = by_spelling({"rank": "rank Rank rk", "vec": "vec", "cond": "cond", "pinv": "pinv"})
MATRIX_LETTERS = by_spelling({"sigma_min": "sigma_min", "cond": "kappa kappa_2"})
NORM_SUBSCRIPTS = by_spelling({"norm": "2 op 2→2", "frobenius": "F Fro fro", "norm1": "1", "norm_oo": "∞"})
NORM_SUBSCRIPTS[""] = "norm"
CONES = {"": "symmetric", "+": "positive semidefinite", "++": "positive definite"}  # the subscripts of S^n
QUANTIFIERS = ("for", "for all", "for every", "for each", "for any", r"\forall")
# As the physics and mathtools packages are commonly used to define them.
FENCE_COMMANDS = {r"\abs": ("|", "|"), r"\norm": ("‖", "‖"), r"\floor": ("⌊", "⌋"), r"\ceil": ("⌈", "⌉")}

THIN_SPACES = _listed(r"\, \: \; \> ~ \thinspace \enspace \space") | {"\\ ", "\\\n"}
WIDE_SPACES = frozenset({r"\quad", r"\qquad", r"\hfill"})
INVISIBLE = _listed(
    r"""\! \/ \displaystyle \textstyle \scriptstyle \limits \nolimits \nonumber \notag \allowbreak \qedhere
    \displaybreak \relax \protect \mathstrut \strut \small \footnotesize \normalsize \xspace
    \mathop \mathbin \mathrel \mathord \mathopen \mathclose \ensuremath \smash \boxed \lefteqn
    \mathclap \mathllap \mathrlap \shoveleft \shoveright"""
)
# These take one argument that is no part of the formula.
ASIDES = _listed(
    r"""\label \tag \tag* \vspace \vspace* \hspace \hspace* \phantom \hphantom \vphantom \color \textcolor
    \footnote \intertext \shortintertext \noalign"""
)
MATRIX_ENVIRONMENTS = _listed("matrix bmatrix pmatrix Bmatrix vmatrix smallmatrix array")
LAYOUT_ENVIRONMENTS = _listed(
    """equation displaymath math align aligned alignat alignedat flalign eqnarray gather gathered split
    multline multlined dmath IEEEeqnarray"""
)
