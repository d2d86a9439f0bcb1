"""What a paper has said so far: its declarations, definitions and conditions, and its author's comments."""

from __future__ import annotations

import re
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from verify.errors import InputError
from verify.language.latex import statements
from verify.language.latex.formulas import Reader
from verify.language.latex.lexer import Tokens, outermost, split, tokenize
from verify.language.latex.notation import Notation, values_in, written_at
from verify.language.latex.together import names_of, suggests_euler
from verify.language.latex.vocabulary import MATRIX_ORDERS, RELATIONS
from verify.language.parser import parse_givens
from verify.language.scope import Scope
from verify.language.tokens import is_latex
from verify.language.tree import ONE, ZERO, Chain, Definition, Given, MatrixDeclaration, Name, Property, Term
from verify.scan import wording
from verify.scan.letter_shapes import AUTHORS, MATRIX, SCALAR, VECTOR, Letters
from verify.scan.passages import Prose

_RECENT_EQUATIONS = 40
_LOCAL_STRUCTURES = {"orthogonal", "orthonormal", "perpendicular", "permutation", "rotation", "unit "}
_STRUCTURES = re.compile(
    "symmetr|definite|laplacian|hessian|covariance|commut|diagonal|orthogonal|orthonormal|unitary"
    "|perpendicular|permutation|rotation|project|idempotent|skew|unit |normali"
)


@dataclass(frozen=True)
class Said:
    given: Given
    display: int  # how many displays had gone before


@lru_cache(maxsize=4096)
def inline_tokens(formula: str) -> Tokens:
    try:
        return statements.without_layout(tokenize(formula))
    except InputError:
        return ()


@lru_cache(maxsize=64)
def _scope(declarations: tuple[MatrixDeclaration, ...]) -> Scope:
    try:
        return Scope(declarations, {})
    except InputError:
        return Scope((), {})


class Context:
    def __init__(self, clashes: frozenset[tuple[str, bool]]) -> None:
        self.notation = Notation(clashes=clashes, in_document=True)
        self.letters = Letters()
        self.displays = 0
        self.definitions: dict[str, Definition] = {}
        self.conditions: list[Said] = []
        self.authors: list[Said] = []
        # Equations that the text has written, true or supposed: a later step may be using one.
        self.equations: deque[Chain] = deque(maxlen=_RECENT_EQUATIONS)
        self.structures: set[str] = set()  # the special kinds of matrix and vector that have been mentioned

    def begin(self, kind: str) -> None:
        """Conditions end with a section or a proof; with a chapter, all that the text has said ends."""
        self.conditions.clear()
        if kind != "proof":
            self.letters.section += 1
            self.structures -= _LOCAL_STRUCTURES
            # "where c = 0.3" sets a value for one example.
            self.definitions = {n: said for n, said in self.definitions.items() if said.term.names}
        if kind == "chapter":
            self.letters.forget()
            self.definitions.clear()
            self.equations.clear()
            self.structures.clear()

    def said(self, given: Given) -> Said:
        return Said(given, self.displays)

    def reader(self, text: str, tokens: Tokens) -> Reader:
        """It is told only of the names that it may meet, so that a long paper does not slow it."""
        letters = self.letters
        given = names_of(said.given for said in (*self.authors, *self.conditions))
        names = self.names_in(tokens) | given
        shapes = {name: letters.declared[name][0] for name in sorted(names) if name in letters.declared}
        matrices = [(n, shape) for n, shape in shapes.items() if shape != SCALAR and n not in letters.sizes]
        known = given | {
            *shapes,
            *(name for name in names if name in self.definitions or name in letters.sizes),
        }
        vectors = letters.among(names, VECTOR)
        notation = replace(
            self.notation,
            known=known,
            scope=_scope(tuple(MatrixDeclaration(name, *shape) for name, shape in matrices)),
            euler="e" not in known and "e" not in vectors and suggests_euler(tokens),
            vectors=vectors,
            iterates=frozenset(names & letters.iterates),
            matrices=letters.among(names, MATRIX),
            values=values_in(tokens),
        )
        return Reader(text, notation)

    def names_in(self, tokens: Tokens) -> set[str]:
        """Each letter alone, and with its scripts."""
        names = set()
        for index, token in enumerate(tokens):
            if token.kind == "name":
                written = written_at(tokens, index)
                forms = (written, replace(written, lower=()), written.counted)
                names |= {self.notation.stem(token), *map(self.notation.spelling, forms)}
        return names

    def notice(self, words: str) -> None:
        self.structures.update(_STRUCTURES.findall(words.lower()))

    def read_prose(self, prose: Prose) -> None:
        self.notice(prose.text)
        formulas = [inline_tokens(formula) for formula in prose.formulas]
        described: dict[int, list[wording.Description]] = {}
        for description in wording.descriptions(prose.text):
            for index in description.formulas:
                described.setdefault(index, []).append(description)
        for index, (text, tokens) in enumerate(zip(prose.formulas, formulas, strict=True)):
            self.letters.observe(tokens, self.notation)
            self.read_formula(text, tokens, "$".join(prose.words[max(0, index - 4) : index + 1]))
            for description in described.get(index, ()):
                self.describe(text, tokens, description)

    def read_formula(self, text: str, tokens: Tokens, lead: str) -> None:
        signs = [
            token
            for _, token in outermost(tokens)
            if token.is_sign(*RELATIONS, *MATRIX_ORDERS, "∈", ":=", "=:", r"\perp")
        ]
        if any(sign.text == r"\perp" for sign in signs):
            self.notice("orthogonal")
        for given in self.givens(text, tokens) if signs else ():
            match given:
                case Chain((Name(name), term, *_), ("==", *_)) if (
                    wording.defines(lead) and name not in term.names
                ):
                    self.learn(Definition(name, term))
                    self.note_equations(given)
                case Chain(_, ops) if "==" in ops:
                    self.note_equations(given)
                case Chain(terms, _) if wording.assumes(lead) and any(isinstance(t, Name) for t in terms):
                    self.learn(given)
                case Property(Name(), name) if name in ("real", "integer") or wording.assumes(lead):
                    self.learn(given)
                case MatrixDeclaration() | Definition():
                    self.learn(given)

    def givens(self, text: str, tokens: Tokens) -> list[Given]:
        """What a formula of the text says, if all of it can be read."""
        reader = self.reader(text, tokens)
        with suppress(InputError):
            found = statements.givens(reader, tokens)
            return [] if reader.unsized or reader.sequences else found
        return []

    def describe(self, text: str, tokens: Tokens, description: wording.Description) -> None:
        subjects = split(split(tokens, *RELATIONS, "∈", ":=")[0], ",")
        if not all(
            part and part[0].kind == "name" and written_at(part, 0).end == len(part) for part in subjects
        ):
            return
        for part in subjects:
            with suppress(InputError):
                reader = self.reader(text, tokens)
                if not written_at(part, 0).upper or description.noun in (MATRIX, VECTOR):
                    self.apply_description(reader.read(part, part[0]), description)

    def apply_description(self, subject: Term, description: wording.Description) -> None:
        if not isinstance(subject, Name):
            return
        noun, name = description.noun, subject.name
        signs = {"positive": ">", "nonnegative": ">="}
        properties = [word for word in description.adjectives if word not in signs]
        if noun == VECTOR:
            self.letters.describe(name, VECTOR)
        elif noun == MATRIX or (properties and not noun and name[0].isupper()):
            self.letters.describe(name, MATRIX)
            for word in properties:
                self.learn(Property(subject, word))
        elif noun or name.islower():
            if noun:
                self.learn(Property(subject, "integer" if noun == "integer" else "real"))
            for word in signs.keys() & description.adjectives:
                self.learn(Chain((subject, ZERO), (signs[word],)))

    def note_equations(self, chain: Chain) -> None:
        for link in chain.links:
            if link.op == "==":
                self.equations.append(Chain((link.left, link.right), ("==",)))

    def learn(self, given: Given) -> None:
        match given:
            case MatrixDeclaration(name, rows, columns):
                if self.letters.declared.get(name, ((rows, columns),))[0] != (rows, columns):
                    self.definitions.pop(name, None)
                self.letters.declare(name, (rows, columns))
            case Definition(name, term):
                if name not in term.names:
                    self.definitions[name] = given
                self.equations.append(Chain((Name(name), term), ("==",)))
            case _:
                if (
                    isinstance(given, Property)
                    and isinstance(given.term, Name)
                    and given.name in ("real", "integer")
                ):
                    self.letters.declare(given.term.name, SCALAR)
                    self.definitions.pop(given.term.name, None)
                if not (isinstance(given, Property) and given.name == "real"):
                    self.conditions = _with(self.conditions, self.said(given))[-_RECENT_EQUATIONS:]

    def author_gives(self, text: str) -> None:
        if is_latex(text):
            tokens = statements.formula_tokens(text)
            reader = self.reader(text, tokens)
            found = statements.givens(reader, tokens)
            if reader.unsized:
                raise reader.fail(r"write the length of this vector, as in \mathbf{1}_n", reader.unsized[0])
        else:
            found = parse_givens(text)
        for given in found:
            self.authors = _with(self.authors, self.said(given))
            match given:
                case MatrixDeclaration(name, rows, columns):
                    self.letters.declare(name, (rows, columns), by_author=True)
                case Property(Name(name), "real" | "integer"):
                    self.letters.declare(name, (ONE, ONE), by_author=True)

    def author_forgets(self) -> None:
        self.authors.clear()
        self.letters.declared = {
            n: found for n, found in self.letters.declared.items() if found[1] != AUTHORS
        }
        self.begin("chapter")


def _subject(given: Given) -> object:
    """Two givens with one subject speak of the same thing."""
    match given:
        case Definition(name) | MatrixDeclaration(name):
            return type(given), name
        case Property(term, name):
            return term, name
    return names_of([given])


def _with(earlier: list[Said], new: Said) -> list[Said]:
    """A given replaces those on the same subject, unless they were said together, with no display between."""
    together = isinstance(new.given, Chain)
    kept = [
        said
        for said in earlier
        if _subject(said.given) != _subject(new.given)
        or (together and said.display == new.display and said.given != new.given)
    ]
    return [*kept, new]
