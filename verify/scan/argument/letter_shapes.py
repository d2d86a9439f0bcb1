"""The likely shape of a document's quantity, from its declarations, its font and how it has been used."""

from __future__ import annotations

from dataclasses import dataclass, field

from verify.language.latex.documents.document_terms import MATRIX, VECTOR, letter_of
from verify.language.latex.lexer import Tokens, texts
from verify.language.latex.notation import Notation, Written, is_transpose, written_at
from verify.language.shapes import Shape
from verify.language.term_parts import is_a
from verify.language.tree import ONE, Given, MatrixDeclaration, Name, Term, UnknownDeclaration, children

NUMBER = "number"
SCALAR: Shape = (ONE, ONE)

Choice = str | Shape
_BY_NOTATION = {
    "quantity": (NUMBER,),
    "grad_at": (VECTOR, NUMBER, MATRIX),
    "hessian_at": (MATRIX, NUMBER),
    "opaque": (MATRIX, VECTOR, NUMBER),
}


@dataclass
class Letters:
    """Each use has the number of the section that last bore it out."""

    section: int = 0
    used: dict[str, tuple[str, int]] = field(default_factory=dict)
    iterates: set[str] = field(default_factory=set)

    def is_number(self, letter: str) -> None:
        self.used.pop(letter, None)
        self.iterates.discard(letter)

    def observe(self, tokens: Tokens, notation: Notation) -> None:
        """A letter that is bold, transposed, or in a norm, an inner product or a trace is no number."""
        has_plain_t = any(t.text == "T" and not _is_script(tokens, index) for index, t in enumerate(tokens))
        in_norm = False
        for index, token in enumerate(tokens):
            in_norm ^= token.is_sign("‖")
            if token.kind != "name" or token.text in ("I", "T"):
                continue
            written, stem = written_at(tokens, index), notation.stem(token)
            before = texts(tokens[max(0, index - 2) : index])
            after = texts(tokens[written.end : written.end + 1])
            transposed = is_transpose(written.upper) and not (has_plain_t and written.upper[-1].text == "T")
            normed = in_norm and before[-1:] in (("‖",), ("-",), ("+",)) and after in (("‖",), ("-",), ("+",))
            paired = (before[-1:], after) in ((("⟨",), (",",)), ((",",), ("⟩",)))
            measured = before in (("tr", "("), ("Tr", "("), ("det", "(")) and after == (")",)
            if transposed or normed or paired or measured or "bold" in token.style:
                kind = MATRIX if stem[0].isupper() or measured else VECTOR
                self.used[stem] = self.used.get(stem, (kind,))[0], self.section
            elif stem.islower() and _is_iterate(tokens, index, written, stem):
                self.iterates.add(stem)

    def choices(self, atom: Term, is_bold: bool, inherited: Choice | None) -> list[Choice]:
        """The shapes to try for what is not declared, the likeliest first. A likely matrix is a number last.

        `inherited` is the shape of its letter, or the one that it had in an earlier place.
        """
        letter = letter_of(atom)
        if is_a(atom, *_BY_NOTATION):
            return [*_BY_NOTATION[atom.op]]
        if is_a(atom, "at"):
            return _of_value(atom, is_bold)
        kind, seen = self.used.get(letter, self.used.get(letter.partition("_")[0], ("", None)))
        first = [inherited] if inherited and inherited not in (SCALAR, NUMBER) else []
        is_bare = isinstance(atom, Name) and "_" not in letter
        if is_bold:
            kinds = (MATRIX, VECTOR) if letter[0].isupper() else (VECTOR,)
            return [*first, *kinds] + [NUMBER] * (not is_bare)
        if inherited in (SCALAR, NUMBER):
            return [NUMBER, VECTOR, MATRIX]
        if kind == MATRIX or letter[0].isupper():
            is_firm = kind and seen == self.section and is_bare
            return [*first, MATRIX, VECTOR] + [NUMBER] * (not is_firm)
        return [*first, VECTOR, NUMBER] if kind or first else [NUMBER, VECTOR]


def _is_iterate(tokens: Tokens, index: int, written: Written, stem: str) -> bool:
    """As x is in x^0 and x^*, and in A x^{k+1} and f(x^{k+1})."""
    if texts(written.upper) not in (("k", "+", "1"), ("t", "+", "1")):
        return texts([*written.upper, *written.marks]) in (("0",), ("*",)) and stem != "e"
    before = texts(tokens[max(0, index - 2) : index])
    is_argument = before in (("f", "("), ("g", "("), ("h", "("), ("F", "("))
    return tokens[index].text in "uvwxyz" and (is_argument or "".join(before[-1:]) in (*"ABMQ",))


def _is_script(tokens: Tokens, index: int) -> bool:
    before = texts(tokens[max(0, index - 3) : index])
    return "^" in before and "_" not in before


def _of_value(atom: Term, is_bold: bool) -> list[Choice]:
    """Of f(x), x(i), A(i, j) or Φ(A)."""
    head, *arguments = children(atom)
    is_entry = is_bold and len(arguments) == 2 and all(argument.weight <= 3 for argument in arguments)
    names = (letter_of(head), *(name for argument in arguments for name in argument.names))
    if any(name[0].isupper() for name in names) and not is_entry:
        return [MATRIX, VECTOR, NUMBER]
    return [NUMBER, VECTOR, MATRIX]


def shape_in(given: Given | None) -> Choice:
    match given:
        case MatrixDeclaration(_, rows, columns):
            return rows, columns
        case UnknownDeclaration(_, kind):
            return kind
    return SCALAR


def kind_of(given: Given | None) -> str:
    shape = shape_in(given)
    if isinstance(shape, str):
        return shape
    return "number" if shape == SCALAR else VECTOR if shape[1] == ONE else MATRIX
