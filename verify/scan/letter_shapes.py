"""The likely shape of a document's letter, from its declarations, its font and how it has been used."""

from __future__ import annotations

from dataclasses import dataclass, field

from verify.language.latex.lexer import Tokens, split, texts
from verify.language.latex.notation import Notation, Symbol, written_at
from verify.language.latex.symbols import is_transpose
from verify.language.shapes import Shape
from verify.language.tree import ONE

NUMBER, VECTOR, MATRIX = "number", "vector", "matrix"
SCALAR: Shape = (ONE, ONE)
AUTHORS = -1  # in place of a section's number: said in a comment, so it does not go stale

Choice = str | Shape


@dataclass
class Letters:
    """Each entry has the number of the section that last bore it out."""

    section: int = 0
    declared: dict[str, tuple[Shape, int]] = field(default_factory=dict)
    used: dict[str, tuple[str, int]] = field(default_factory=dict)
    iterates: set[str] = field(default_factory=set)
    sizes: set[str] = field(default_factory=set)

    def declare(self, name: str, shape: Shape, *, by_author: bool = False) -> None:
        if by_author or self.declared.get(name, (shape, 0))[1] != AUTHORS:
            self.declared[name] = shape, AUTHORS if by_author else self.section
        self.sizes |= shape[0].names | shape[1].names
        if shape == SCALAR:
            self.used.pop(name, None)
            self.iterates.discard(name)

    def describe(self, name: str, kind: str) -> None:
        self.used[name] = kind, self.section
        if self.declared.get(name, (None, AUTHORS))[1] not in (AUTHORS, self.section):
            del self.declared[name]

    def forget(self) -> None:
        self.declared = {name: found for name, found in self.declared.items() if found[1] == AUTHORS}
        self.used.clear()
        self.iterates.clear()
        self.sizes = {name for shape, _ in self.declared.values() for size in shape for name in size.names}

    def among(self, names: set[str], kind: str) -> frozenset[str]:
        """Those of `names` that are declared or used as a vector, or as a matrix."""
        shapes = {name: self.declared[name][0] for name in names if name in self.declared}
        declared = {
            n for n, shape in shapes.items() if shape != SCALAR and (ONE in shape) == (kind == VECTOR)
        }
        return frozenset(declared | {name for name in names if self.used.get(name, ("",))[0] == kind})

    def observe(self, tokens: Tokens, notation: Notation) -> None:
        """A letter that is bold, transposed, or in a norm, an inner product or a trace is no number."""
        names = [
            token for index, token in enumerate(tokens) if token.text == "T" and not _is_script(tokens, index)
        ]
        in_norm = False
        for index, token in enumerate(tokens):
            in_norm ^= token.is_sign("‖")
            if token.kind != "name" or token.text in ("I", "T"):
                continue
            written, stem = written_at(tokens, index), notation.stem(token)
            before, after = (
                texts(tokens[max(0, index - 2) : index]),
                texts(tokens[written.end : written.end + 1]),
            )
            transposed = is_transpose(written.upper) and not (names and written.upper[-1].text == "T")
            normed = in_norm and before[-1:] in (("‖",), ("-",), ("+",)) and after in (("‖",), ("-",), ("+",))
            paired = (before[-1:], after) in ((("⟨",), (",",)), ((",",), ("⟩",)))
            measured = before in (("tr", "("), ("Tr", "("), ("det", "(")) and after == (")",)
            if transposed or normed or paired or measured or "bold" in token.style:
                kind = MATRIX if stem[0].isupper() or measured else VECTOR
                self.used[stem] = self.used.get(stem, (kind,))[0], self.section
            elif (
                texts([*written.upper, *written.marks]) in (("0",), ("*",)) and stem.islower() and stem != "e"
            ):
                self.iterates.add(stem)

    def choices(self, name: str, symbol: Symbol | None, *, dotted: bool) -> list[Choice]:
        """The shapes to try, the likeliest first. A likely matrix is a number only as a last resort.

        `dotted` says that the formula has a dot, which between vectors would be no product of numbers.
        """
        stem = symbol.stem if symbol else name
        shape, section = self.declared.get(name, (None, None))
        if shape and section in (self.section, AUTHORS):
            return [shape]
        if symbol and symbol.arguments:
            return _of_value(symbol)
        kind, seen = self.used.get(stem, ("", None))
        inherited = shape or self.declared.get(stem, (None,))[0]
        first: list[Choice] = [inherited] if inherited and (shape or inherited != SCALAR) else []
        if symbol and symbol.bold:
            is_entry = name != stem and name[0].islower()
            return [*first, *((MATRIX, VECTOR) if name[0].isupper() else (VECTOR,))] + [NUMBER] * is_entry
        if kind == MATRIX or name[0].isupper():
            firm = kind and seen == self.section and name == stem
            return [*first, MATRIX, VECTOR] + [NUMBER] * (not firm)
        if kind or first:
            return [*first, VECTOR] + [NUMBER] * (not (dotted and name == stem and seen == self.section))
        return [NUMBER, VECTOR]

    def is_guess(self, name: str, symbol: Symbol | None) -> bool:
        """Whether nothing but its being a capital says that this is a matrix."""
        stem = symbol.stem if symbol else name
        return not ((symbol and symbol.bold) or stem in self.used or {name, stem} & self.declared.keys())


def _is_script(tokens: Tokens, index: int) -> bool:
    return "^" in texts(tokens[max(0, index - 3) : index]) and "_" not in texts(
        tokens[max(0, index - 3) : index]
    )


def _of_value(symbol: Symbol) -> list[Choice]:
    """Of f(x), ∇f(x), A(i, j) or E[X]."""
    if symbol.stem == "grad":
        return [VECTOR, MATRIX, NUMBER]
    capitals = symbol.stem[0].isupper() or any(
        t.kind == "name" and t.text[0].isupper() for t in symbol.arguments
    )
    is_entry = symbol.bold and len(split(symbol.arguments, ",")) == 2
    return (
        [MATRIX, VECTOR, NUMBER]
        if symbol.stem in ("hess", "diag") or (capitals and not is_entry)
        else [NUMBER, VECTOR, MATRIX]
    )
