"""How a paper has been using its letters, which guides the reading of its next formula."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from verify.language.latex.documents.document_reader import DocumentReader
from verify.language.latex.documents.document_terms import DEFINES, FUNCTION, MATRIX, VECTOR, letter_of
from verify.language.latex.lexer import Tokens, texts
from verify.language.latex.notation import Notation, font_clashes, values_in, written_at
from verify.language.latex.together import suggests_euler
from verify.language.term_parts import is_a
from verify.language.tree import Chain, Given, Name, Term, UnknownDeclaration, children
from verify.scan.argument.comments import Comments
from verify.scan.argument.ledger import Known, declared_slot
from verify.scan.argument.letter_shapes import Letters, kind_of
from verify.scan.argument.quantities import letters_of, owner_of, subject_of
from verify.scan.english.inline_formulas import inline_tokens

# The subject of a formula, as in "the error $e$" and "$\pi \in [0, 1]$".
_NAMED_CONSTANT = re.compile(r"(?:^|,\s*)(\\pi|e)\s*(?=$|,|[<>]|\\(?:in|[lg]eq?)\b)")
_COUNTED = r"\^(?:[kt]|\{\(?[kt](?: ?[+-] ?1)?\)?\})"
_ERROR_VECTOR = re.compile(rf"(?:\\\||Vert) ?e{_COUNTED}|^ ?e{_COUNTED} ?&?:?= ?[u-z]{_COUNTED} ?-")
_POWER_OF_E = re.compile(rf"(?<![a-z])e(?!{_COUNTED}|\^\{{?\(?0|\^\{{?(?:T|\\top))\^")
_PARAMETERS = frozenset({"alpha", "beta", "gamma", "eta", "theta", "tau", "mu", "omega"})
_CALLED = re.compile(r"\\([a-z]+)(?:_\w|_\{[^{}]{1,9}\})? ?(?:\\left)?\([^()+-]{1,30}\)")


class Habits:
    def __init__(self, formulas: Sequence[str], comments: Comments) -> None:
        """`formulas` are all those of the paper, so that a letter is read alike from the start."""
        tokens = [*map(inline_tokens, formulas)]
        letters = {letter for letter, _ in font_clashes(tokens, subscripts=False)}
        clashes = frozenset((letter, lowered) for letter in letters for lowered in (False, True))
        self.notation = Notation(clashes=clashes, in_document=True)
        self.letters, everywhere, self.comments = Letters(), Letters(), comments
        for formula in tokens:
            everywhere.observe(formula, self.notation)
        vectors = {letter for letter, (kind, _) in everywhere.used.items() if kind == VECTOR}
        self.ever_vectors = vectors | everywhere.iterates
        self.counts_e = any(map(_ERROR_VECTOR.search, formulas))
        # A usual parameter is a factor if an equation has it without a bracket, and no formula has θ(t).
        uncalled = _PARAMETERS.difference(*map(_CALLED.findall, formulas))
        plain = {((name, "", ()),) for name in uncalled}
        bare = (value for formula in tokens if "==" in texts(formula) for value in values_in(formula))
        self.factors = {value for value in bare if value[0] in plain}
        self.kinds: dict[str, str] = {}  # of a letter, as it was last declared: it guides the reading alone
        self.sizes: dict[str, set[Term]] = {}  # of a letter, as it was last declared
        self.own_letters: set[str] = set()  # e and π, where the text has given them another job
        self.operands: set[tuple[object, ...]] = set()  # the capitals that this section has calculated with

    def begin_section(self) -> None:
        self.letters.section += 1
        self.operands = set()

    def forget(self) -> None:
        self.letters = Letters(self.letters.section + 1)
        self.kinds, self.sizes, self.own_letters = {}, {}, set()
        self.notation.grams.clear()

    def observe_inline(self, latex: str) -> None:
        self.observe(inline_tokens(latex))
        self.own_letters |= {name.lstrip("\\") for name in _NAMED_CONSTANT.findall(latex.strip())}

    def reader(self, text: str, tokens: Tokens) -> DocumentReader:
        """It is told only of the letters that it may meet, so that a long paper does not slow it."""
        names = set(self.letters_in(tokens))
        is_measured = any(t.kind == "function" or t.text in ("‖", "|", "⊗", "tr", "Tr") for t in tokens)
        sizes = {size for name in names for size in self.sizes.get(name, ()) if not is_measured}
        names |= {name.capitalize() for name in names}  # a_ij may be an entry of A
        used = {name: self.letters.used[name][0] for name in names if name in self.letters.used}
        kinds = used | {name: self.kinds[name] for name in names if name in self.kinds}
        commented = frozenset(letter for known in self.comments.known for letter in known.letters)

        def of_kind(kind: str) -> frozenset[str]:
            return frozenset(name for name, own in kinds.items() if own == kind)

        counted = {"e"} if self.counts_e and not _POWER_OF_E.search(text) else set()
        notation = replace(
            self.notation,
            known=commented | self.own_letters,
            euler="e" not in {*kinds, *commented, *self.own_letters, *counted} and suggests_euler(tokens),
            vectors=of_kind(VECTOR),
            matrices=of_kind(MATRIX),
            numbers=of_kind("number"),
            functions=of_kind(FUNCTION),
            iterates=frozenset(
                names & (self.letters.iterates | counted | self.ever_vectors - (of_kind("number") - {*used}))
            ),
            values=values_in(tokens) | self.operands | self.factors,
            size=sizes.pop() if len(sizes) == 1 else None,
        )
        return DocumentReader(text, notation)

    def observe(self, tokens: Tokens) -> None:
        self.letters.observe(tokens, self.notation)
        if {"+", "-"} & {*texts(tokens)} and {"==", ":="} & {*texts(tokens)}:
            bare = values_in(tokens)
            for place, token in enumerate(tokens):
                if token.text.isupper() and (written := written_at(tokens, place)).signature in bare:
                    self.operands |= {written.signature} if written.head.text not in "EFPTV" else set()

    def letters_in(self, tokens: Tokens) -> Iterator[str]:
        for index, token in enumerate(tokens):
            if token.kind == "name":
                written = written_at(tokens, index)
                yield self.notation.stem(token)
                yield from map(self.notation.spelling, (written, replace(written, lower=())))

    def note_kind(self, given: Given | None) -> None:
        letters: Sequence[str] = sorted(Known(given, "declaration", "", 0).letters)
        kind = ""
        if (owner := owner_of(given)) is not None and not is_a(given.term, "in"):  # type: ignore[union-attr]
            letters, kind = sorted({letter_of(owner)} - {"?"}), FUNCTION
        elif isinstance(given, UnknownDeclaration) and given.kind == FUNCTION:
            kind = FUNCTION
        elif declared_slot(given):
            kind = FUNCTION if "(" in declared_slot(given) else kind_of(given)
            is_member = "[" in declared_slot(given)
            if kind == "number" and is_member and self.kinds.get(letters[0]) in (VECTOR, MATRIX):
                return
        elif isinstance(given, Chain) and "==" not in given.ops and DEFINES not in given.ops:
            lone = [term for term in given.terms if isinstance(term, Name) or is_a(term, "item")]
            letters = [
                letter_of(term) for term in lone if letter_of(term) not in {*self.kinds, *self.letters.used}
            ]
            kind = "number"
        elif isinstance(given, Chain) and (subject := subject_of(given)) is not None:
            is_fraction = any(is_a(t, "/") and not children(t)[0].names for t in given.terms)
            others = letters_of(given) - {letter_of(subject)}
            is_fraction |= bool(others) and all(self.kinds.get(letter) == "number" for letter in others)
            letters, kind = [letter_of(subject)], "number" if is_fraction and not is_a(subject, "at") else ""
        for letter in letters if kind else ():
            self.kinds.pop(letter, None)  # so that the last function comes last
            self.kinds[letter] = kind
            if kind == "number" and declared_slot(given) == letter:
                self.letters.is_number(letter)
