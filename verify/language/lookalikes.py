"""Notation that reads as one thing and was likely meant as another: `2ab`, `A^H`, the imaginary `i`.

A note changes no verdict, and declaring the name silences it.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from verify.errors import InputError
from verify.language.fact_terms import held, terms_of
from verify.language.input_limits import rational_value
from verify.language.term_parts import is_a, op_of
from verify.language.tokens import GREEK
from verify.language.tree import (
    ONE,
    PI,
    SCALAR_FUNCTIONS,
    Apply,
    Binder,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Term,
    UnknownDeclaration,
    children,
    subterms,
    unsigned,
)
from verify.language.unknowns import MOMENTS

_TRANSPOSE = "matrices are real here, and the transpose is written ^T"
_REAL_ONLY = "the language has no complex numbers"
_ADJOINT_NAMES = ("H", "t", "dagger", "dag", "star", "ast", "top", "tr", "transpose")
_ADJOINT_SIGN = re.compile(r"[†ᴴ]|\^[\s({-]*(\\[a-z]+[\s{]+)?([*∗⋆†]|H\b|\\(dag|ast|star))")
_COMPLEX = re.compile(
    r"ℂ|\\mathbb\W*C\b|(\bin|∈)\s*C\s*(\^|$)|\bcomplex\b|\b(conj|conjugate|[Rr]e|[Ii]m|real|imag)}?\s*[({]"
)
_SYMBOL_LENGTH = len(r"\boldsymbol{\Sigma}")  # an error points at the symbol, which comes before its sign
_WORDS = {*GREEK.values(), "eps", "lam", "tol", "lr", "lo", "hi", "dim", "var", "err", "rate", "cost", "step"}
_FUNCTIONS = sorted({*SCALAR_FUNCTIONS, "ln", "det", "trace", "tr", "norm"})
_LONGEST_GLUED = 24
_COUNTING = ("delta", "binomial", "factorial", "floor", "ceil", "I", "ones", "zeros")


class Lookalikes:
    """It reads parsed trees, so that it can also explain why they do not check."""

    def __init__(self, written: Sequence[Given]) -> None:
        """`written` is the statement, then its givens."""
        self.written = written
        terms = [term for item in written for term in terms_of(item)]
        self.parts = list(subterms(*terms))
        self.matrices = {item.name for item in written if isinstance(item, MatrixDeclaration)}
        self.defined = {item.name for item in written if isinstance(item, Definition)}
        self.declared = self.matrices | self.defined
        self.declared.update(*(item.parameters for item in written if isinstance(item, Definition)))
        for item in written[1:]:
            if isinstance(fact := held(item), Apply):
                self.declared |= {arg.name for arg in fact.args if isinstance(arg, Name)}
            if isinstance(item, Property) and isinstance(item.term, Name):
                self.declared.add(item.term.name)
        self.declared |= {item.name for item in written if isinstance(item, UnknownDeclaration)}
        self.names = self.declared.union(*(term.all_names for term in terms))
        self.undeclared = frozenset().union(*(term.names for term in terms)) - self.declared
        self.undeclared -= {*filter(None, map(_head, self.parts))}

    @cached_property
    def unexplained(self) -> frozenset[str]:
        """The undeclared names that no given bounds, as `L > 0` does: that makes a name a real number."""
        orders = (item for item in self.written[1:] if isinstance(item, Chain) and "==" not in item.ops)
        bounds = (term for item in orders if item.ops != ("!=",) for term in item.terms)
        return self.undeclared - {term.name for term in bounds if isinstance(term, Name)}

    def notes(self) -> list[str]:
        return [*self.glued(), *self.adjoints(), *self.euler(), *self.units(), *self.quotients()]

    def explained(self, error: InputError) -> InputError:
        """The error, with what may have caused it."""
        notes = [*self.glued(), *self.adjoints()]
        unsized = "a square matrix" in error.cause or "size of I" in error.cause
        if Apply("I") in self.parts and unsized and (not self.matrices or "number is needed" in error.cause):
            notes.append(f"I is the identity matrix, and {_REAL_ONLY}")
        return with_advice(error, *dict.fromkeys(notes))

    def glued(self) -> Iterator[str]:
        exponents = {unsigned(exponent) for _, exponent in self.operands("^")}
        for name in sorted(self.undeclared - _WORDS):
            others = (self.names | {"pi"} | ({"I"} if self.matrices else set())) - {name}
            if any(sorted(name) == sorted(other) for other in others) and name.isalpha() and len(name) <= 3:
                others |= set(name)  # as in ab == ba
            function = next((f for f in _FUNCTIONS if name.removeprefix(f) in others), None)
            if Name(name) in exponents and name[0] == "T" and (rest := _split(name[1:], others)):
                yield f"{name} is read as one name; after a transpose write ^T*{'*'.join(rest)}"
            elif factors := _split(name, others):
                yield f"{name} is read as one name; for the product write {'*'.join(factors)}"
            elif function:
                yield f"{name} is read as one name; for the function write {function}({name[len(function) :]})"

    def adjoints(self) -> Iterator[str]:
        for base, exponent in self.operands("^"):
            sign = unsigned(exponent)
            if isinstance(sign, Name) and sign.name in _ADJOINT_NAMES and sign.name in self.unexplained:
                capitals = sign.name != "t" and any(name[0].isupper() for name in base.names)
                if capitals or self.may_be_matrix(base):
                    yield f"^{sign.name} is read as a power; {_TRANSPOSE}"
        # LaTeX makes one name of A^* and of A^\dagger. A starred small letter is an optimum.
        factors = {arg for pair in self.operands("*") for arg in pair}
        for name in sorted(self.unexplained):
            starred = name.endswith("_star") and name[0].isupper() and Name(name) in factors
            if name.endswith("_dagger") or starred:
                yield f"{name} is read as a number of its own; {_TRANSPOSE}"

    def daggers(self, typed: Sequence[str]) -> Iterator[str]:
        if "pinv" in map(_head, self.parts) and any("†" in text or "\\dag" in text for text in typed):
            yield f"† is read as the pseudoinverse; {_TRANSPOSE}"

    def units(self) -> Iterator[str]:
        factors = {right for left, right in self.operands("*") if self.may_be_matrix(left)}
        for name in sorted(self.unexplained):
            if (found := re.fullmatch(r"e_(\d+|[a-z])", name)) and Name(name) in factors:
                yield f"{name} is read as a number; for a unit vector write unit(n, {found[1]})"

    def quotients(self) -> Iterator[str]:
        """LaTeX's d/dx, where a given speaks of d."""
        for part in self.parts:
            match part:
                case Apply("/", (Name("d"), Apply("*", (Name("d"), Name(name))))):
                    yield f"d/(d*{name}) is read as a quotient; for a derivative write \\partial or diff(…, {name})"

    def may_be_matrix(self, term: Term) -> bool:
        if isinstance(term, Name):
            return term.name in self.matrices or (term.name in self.defined and term.name[0].isupper())
        if op_of(term) in ("+", "-", "*", "/", "^", "neg", "T", "tril", "diagonal", "sum"):
            return any(map(self.may_be_matrix, children(term)))
        return op_of(term) in ("block", "matrix", "I", "ones", "zeros")

    def euler(self) -> Iterator[str]:
        e = Name("e")
        raised = any(base == e and rational_value(power) is None for base, power in self.operands("^"))
        if "e" in self.unexplained and (raised or Apply("log", (e,)) in self.parts):
            yield "e is read as any real number; for Euler's number write exp(1), and exp(x) for e^x"

    def imaginary(self, reals: Collection[str], checked: Sequence[Term]) -> Iterator[str]:
        """`reals` are the variables that no use makes an integer; `checked` has abbreviations written out."""
        candidates = self.unexplained & {"i", "j"} & {*reals}
        if len(candidates) == 1:  # together they are a pair of indices
            (name,) = candidates
            parts = [*self.parts, *checked]
            if not any(_counts(name, p) for p in parts) and any(_is_nonlinear(name, p) for p in parts):
                yield f"{name} is read as any real number; {_REAL_ONLY}"

    def operands(self, op: str) -> list[tuple[Term, ...]]:
        return [part.args for part in self.parts if is_a(part, op)]


def with_advice(error: InputError, *notes: str) -> InputError:
    """The error with these notes, and with one on the transpose if it points at a sign such as ^* or †."""
    start = error.position or 0
    sign = _ADJOINT_SIGN.search(error.text, max(0, start - 2))
    if sign and sign.start() <= start + _SYMBOL_LENGTH and _TRANSPOSE not in " ".join((error.cause, *notes)):
        notes += (_TRANSPOSE,)
    if _COMPLEX.search(error.text) and _REAL_ONLY not in " ".join((error.cause, *notes)):
        notes += (_REAL_ONLY,)
    cause = error.cause + "".join(f" ({note})" for note in notes)
    return InputError(cause, error.text, error.position, error.origin)


def _head(part: Term) -> str:
    """The name before a bracket, which is no number: it is a word of the language, or the checker refuses it."""
    match part:
        case Apply(op, (Name(name), *_)) if op == "call" or (op == "entry" and name in MOMENTS):
            return name
    return ""


def _split(name: str, pieces: Collection[str]) -> list[str]:
    """The fewest of `pieces` that spell `name`, or none."""
    spelled: dict[str, list[str]] = {"": []}
    for end in range(1, len(name) + 1 if len(name) <= _LONGEST_GLUED else 0):
        start = next((i for i in range(end) if name[:i] in spelled and name[i:end] in pieces), None)
        if start is not None:
            spelled[name[:end]] = [*spelled[name[:start]], name[start:end]]
    return spelled.get(name, [])


def _counts(name: str, part: Term) -> bool:
    """Whether this node uses the name as one uses an index."""
    match part:
        case Apply("^", (base, exponent)):
            is_phase = base in (Name("e"), Apply("exp", (ONE,))) or PI in subterms(exponent)
            return name in exponent.names - base.names and not is_phase
        case Apply(op, _):
            return op in _COUNTING and name in part.names
    return isinstance(part, Binder) and name in part.bound


def _is_nonlinear(name: str, part: Term) -> bool:
    """Whether it matters here that the name is real: what is linear in it holds for complex numbers too."""
    match part:
        case Apply("sqrt" | "log", (Apply("neg"),)) | Apply("^", (Apply("neg"), Apply("/"))):
            return True
        case Apply("*", args):
            return all(name in arg.names for arg in args)
        case Apply("/", (_, bottom)):
            return name in bottom.names
        case Apply(op, _):
            return op not in ("+", "-", "neg") and name in part.names
    return False
