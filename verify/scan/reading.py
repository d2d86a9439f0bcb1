"""A paper read from top to bottom, into its steps with their places and the question that each one asks."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from verify.errors import InputError
from verify.language.latex import statements
from verify.language.latex.lexer import Tokens, texts, tokenize
from verify.language.latex.notation import font_clashes
from verify.language.printer import show
from verify.language.recursion import deep_recursion
from verify.language.tree import Chain, Definition, Given, MatrixDeclaration, Name, Statement, Term
from verify.scan import wording
from verify.scan.knowledge import Context, inline_tokens
from verify.scan.macros import Expanded, expand
from verify.scan.passages import Break, Display, Prose, passages
from verify.scan.questions import Question, question
from verify.scan.sources import Files, Message, Piece
from verify.scan.steps import READABLE, Link, parts_of


@dataclass(frozen=True)
class Written:
    """A step as it stands in the paper. It has a question, or else a reason for having none."""

    file: str
    line: int
    latex: str
    statement: str | None = None  # None if it could not be read
    question: Question | None = None
    reason: str = ""
    display: int = 0  # its place among the paper's displays


@dataclass(frozen=True)
class Shown:
    """A display as a page shows it."""

    file: str
    line: int
    latex: str  # with its environment, and with the author's macros expanded
    headings: tuple[str, ...] = ()  # of what it stands in, outermost first: a section, a lemma, its proof


@dataclass(frozen=True)
class Reading:
    steps: tuple[Written, ...]
    messages: tuple[Message, ...]
    displays: tuple[Shown, ...]


@deep_recursion
def read_paper(path: str | Path, allowed: Iterable[str | Path] = ()) -> Reading:
    """Only a main file that cannot be opened raises InputError; all other trouble is in the messages."""
    paper = expand(Files(path, allowed))
    found = list(passages(paper))
    formulas = [text for part in found if isinstance(part, Prose) for text in part.formulas]
    formulas += [part.latex for part in found if isinstance(part, Display)]
    clashes = {letter for letter, _ in font_clashes(map(inline_tokens, formulas), subscripts=False)}
    context = Context(frozenset((letter, lowered) for letter in clashes for lowered in (False, True)))
    directives = deque(paper.directives)
    steps: list[Written] = []
    shown: list[Shown] = []
    skipping = False
    for index, part in enumerate(found):
        if isinstance(part, Prose):
            context.read_prose(part)
            continue
        while directives and _precedes(directives[0], part, paper):
            skipping |= _obey(*directives.popleft()[1:], context, paper)
        if isinstance(part, Break):
            context.begin(part.kind)
            continue
        lead, sequel = found[index - 1], found[index + 1]
        assert isinstance(lead, Prose) and isinstance(sequel, Prose)
        display = _Display(part, paper, context)
        read = [replace(step, display=len(shown)) for step in display.steps(lead, sequel)]
        whole = paper.text[part.start : part.end] if part.latex.startswith(r"\begin") else part.latex
        shown.append(Shown(*display.place(0), whole))
        skipped = "skipped by the author's comment"
        steps += [replace(step, question=None, reason=skipped) if skipping else step for step in read]
        skipping = False
        context.displays += 1
    for _, text, place in directives:
        _obey(text, place, context, paper)
    return Reading(tuple(steps), tuple(paper.messages), tuple(shown))


def _precedes(directive: tuple[int, str, Piece], part: Display | Break, paper: Expanded) -> bool:
    """A comment applies from where it stands, which includes a display that it is in or just beside."""
    offset, _, place = directive
    if isinstance(part, Break):
        return offset < part.start
    last = paper.places[part.end - 1]
    beside = place.source is last.source and place.source.line(place.start) == last.source.line(last.start)
    return offset < part.end or beside


def _obey(text: str, place: Piece, context: Context, paper: Expanded) -> bool:
    """Carry out a `% verify:` comment, and say whether it asks to skip the next display."""
    word, _, rest = text.partition(" ")
    try:
        if word == "given" and rest.strip():
            for given in re.split(r"(?<!\\);", rest.strip(" ;")):
                context.author_gives(given.strip())
        elif word == "forget":
            context.author_forgets()
        elif word != "skip":
            raise InputError("expected 'given …', 'skip' or 'forget'")
    except InputError as error:
        paper.messages.append(Message.at(place, f"this verify comment is ignored: {error.cause}"))
    return word == "skip"


class _Display:
    def __init__(self, display: Display, paper: Expanded, context: Context) -> None:
        self.display, self.paper, self.context = display, paper, context
        self.tokens: Tokens = ()

    def steps(self, lead: Prose, sequel: Prose) -> list[Written]:
        context, latex = self.context, self.display.latex
        try:
            self.tokens = tokenize(latex)
        except InputError as error:
            file, line = self.place(error.position or 0)
            return [Written(file, line, self.source(0, min(len(latex), 400)), reason=error.cause)]
        parts = parts_of(self.tokens, latex)
        context.letters.observe(self.tokens, context.notation)
        self.look_ahead(sequel, " ".join(parts.words))
        remarks: list[Given] = []
        unclear = parts.logical or wording.withholds(lead.text, sequel.text)
        unclear |= any(wording.withholds(words, "") and len(words.split()) > 1 for words in parts.words)
        for tokens in parts.remarks:
            found = context.givens(latex, tokens)
            unclear |= not found and bool(READABLE & {*texts(tokens)})
            remarks += self.remark(found)
        defining = wording.defines(lead.text)
        steps: list[Written] = []
        pending: list[Statement | Definition] = []
        for number, link in enumerate(parts.links):
            opens_chain = number == 0 or parts.links[number - 1].chain != link.chain
            if opens_chain:
                self.remember(pending)
            step, said = self.step(link, remarks, defining and opens_chain)
            if step.question and unclear:
                step = replace(step, question=replace(step.question, asserted=False))
            steps.append(step)
            if isinstance(said, Definition):
                context.learn(said)
            elif said:
                pending.append(said)
        self.remember(pending)
        return steps

    def look_ahead(self, sequel: Prose, words: str) -> None:
        """Take in the sentence after the display, which often says what its letters are."""
        context = self.context
        sentence = wording.first_sentence(sequel.text)
        formulas = sequel.formulas[: sentence.count("$")]
        context.notice(f"{words} {sequel.text[:400]}")
        if wording.explains(sentence):
            context.read_prose(Prose(sequel.start, tuple(sentence.split("$")), formulas))
        notes = re.findall(r"\$([^$]+)\$", self.display.latex)
        for formula in (*sequel.formulas[: sequel.text[:400].count("$")], *notes):
            for given in context.givens(formula, inline_tokens(formula)):
                if isinstance(given, Chain):
                    context.note_equations(given)

    def remark(self, givens: list[Given]) -> list[Given]:
        """A side remark's conditions and definitions. Its other equations are only noted."""
        conditions: list[Given] = []
        for given in givens:
            if isinstance(given, MatrixDeclaration):
                self.context.learn(given)
            elif isinstance(given, Chain) and "==" in given.ops:
                self.context.note_equations(given)
                subject, term = given.terms[:2]
                if isinstance(subject, Name) and subject.name not in term.names:
                    conditions.append(Definition(subject.name, term))
            else:
                conditions.append(given)
        return conditions

    def remember(self, pending: list[Statement | Definition]) -> None:
        """A chain's equations are noted at its end, so that a slip in it excuses no other step of it."""
        for said in pending:
            if isinstance(said, Chain):
                self.context.note_equations(said)
        pending.clear()

    def step(
        self, link: Link, remarks: list[Given], defining: bool
    ) -> tuple[Written, Statement | Definition | None]:
        sign = link.sign
        right = self.source(sign.position, (link.right[-1] if link.right else sign).end)
        left = self.source(link.left[0].position, link.left[-1].end) if link.left else ""
        written = Written(*self.place(sign.position), f"{left} {right}".strip())
        if sign.text not in READABLE:
            return replace(written, reason=f"the relation {sign.text} cannot be checked"), None
        if not link.left or not link.right:
            return replace(written, reason="one side of this relation is not in the display"), None
        reader = self.context.reader(self.display.latex, self.tokens)
        try:
            sides = reader.read(link.left, sign), reader.read(link.right, sign)
            if sign.text in (":=", "=:") or (defining and sign.text == "==" and isinstance(sides[0], Name)):
                return self.definition(written, sides, usable=not reader.unsized and not reader.sequences)
            statement = statements.relation(sign.text, *sides)
            asked = question(
                statement, reader, self.context, remarks, "·" in texts([*link.left, *link.right])
            )
        except InputError as error:
            return replace(written, reason=error.cause), None
        said = None if reader.unsized else statement
        return replace(written, statement=show(asked.statement), question=asked), said

    def definition(
        self, written: Written, sides: tuple[Term, Term], usable: bool
    ) -> tuple[Written, Definition | None]:
        name, term = sides if isinstance(sides[0], Name) or not isinstance(sides[1], Name) else sides[::-1]
        if not usable:
            return replace(written, reason="it defines a name by a vector of unknown length"), None
        written = replace(written, statement=show(Chain(sides, ("==",))), reason="a definition")
        return written, Definition(name.name, term) if isinstance(name, Name) else None

    def piece(self, position: int) -> Piece:
        return self.paper.places[min(self.display.start + position, self.display.end - 1)]

    def place(self, position: int) -> tuple[str, int]:
        piece = self.piece(position)
        return piece.source.name, piece.source.line(piece.start)

    def source(self, start: int, end: int) -> str:
        """The author's own text of this stretch, or else its expansion, on one line."""
        pieces = self.paper.places[self.display.start + start : self.display.start + end]
        text = self.display.latex[start:end]
        if pieces and all(piece.source is pieces[0].source for piece in pieces):
            own = pieces[0].source.text[min(p.start for p in pieces) : max(p.end for p in pieces)]
            own = re.sub(r"(?<!\\)%.*", "", own)
            text = own if own.count("{") == own.count("}") and len(own) <= 3 * len(text) + 40 else text
        return " ".join(text.split())
