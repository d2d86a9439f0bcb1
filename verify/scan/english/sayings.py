"""What a paper's words say, and how they put a display forward."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from verify.language.tree import Given, Statement

Role = Literal[
    "declaration",  # what a letter is: x in R^d, a matrix A, an integer n
    "hypothesis",
    "definition",  # or an update rule
    "example",  # a value that is only mentioned or tried, or a case that is passed through
    "mention",  # a formula in passing, which may or may not be in force
    "goal",  # asserted, but still to be shown
    "step",  # asserted to follow
    "doubted",  # to be solved, denied, approximate, or one part of an equivalence
]


@dataclass(frozen=True)
class Saying:
    """One thing that prose says, in the terms of `document_terms`.

    A `MatrixDeclaration` or an `UnknownDeclaration` has a slot for its name. Of the second, the kinds are FUNCTION
    (of vectors of that size, with numbers for values), SET, RANDOM, and VECTOR or MATRIX where no size is stated.
    A number is `Property(term, "real")`. The rest is as the plain language parses it: `f convex`, `xs minimizes f`.
    """

    given: Given | None  # None if something is said of `about` that cannot be read
    role: Role
    offset: int  # in the expanded text
    about: frozenset[str] = frozenset()  # the letters that an unread saying may restrict
    every: frozenset[str] = frozenset()  # names for all values of which it is said
    introduces: frozenset[str] = frozenset()  # letters that start afresh: "let x be", "for all x", "fix x"
    is_local: bool = False  # it reaches only the display that its sentence runs into, or has just left
    ranges: tuple[Statement, ...] = ()  # "for k ≥ 1"
    singles: frozenset[str] = frozenset()  # names of one value: "for some k", "let j be such that"


@dataclass(frozen=True)
class Stance:
    """How the words around a display, or around one of its rows, put it forward."""

    role: Role = "step"
    every: frozenset[str] = frozenset()  # "for all u, v"
    references: tuple[str, ...] = ()  # those in its own sentence: "by § and §"
    appeal: str = ""  # a reason that is named there and gives no fact: "by the choice of", "by duality"
    limit: tuple[str, str] | None = None  # a name and its target, in LaTeX: "as $h \to 0$", "for large $n$"
    only_if_new: bool = False  # "the gap is": a definition if its left side is a new name, and else a step
    ranges: tuple[Statement, ...] = ()  # "for k ≥ 1"
    is_unsure: bool = False  # it is about to be proved, or is said of values that only words describe
    is_argued: bool = False  # it is drawn from a remark in words alone: "they are parallel, so"
    caveats: frozenset[str] = frozenset()  # the kinds of them: "to leading order" is approximate
    is_inferred: bool = False  # a word such as "hence" leads to it
