"""One display, read into its steps: the question that each asks, and the facts that it leaves for later ones."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from verify.errors import InputError
from verify.language.fact_terms import changed
from verify.language.latex import statements
from verify.language.latex.documents.document_terms import letter_of
from verify.language.latex.lexer import Tokens, texts, tokenize
from verify.language.term_parts import is_a
from verify.language.tree import ORDERS, ZERO, Chain, Statement, Term
from verify.scan.argument.following import Context
from verify.scan.argument.in_force import View
from verify.scan.argument.inquiry import Inquiry
from verify.scan.argument.ledger import Entry, Known, declared_slot
from verify.scan.argument.other_meanings import refuse_overwriting
from verify.scan.argument.quantities import (
    applied_in,
    index_names,
    is_atom,
    is_recursion,
    letters_of,
    owner_of,
    subject_letter,
    subject_of,
    tidied,
)
from verify.scan.argument.questions import Question
from verify.scan.english.sayings import Role, Saying, Stance
from verify.scan.english.stances import stance_of
from verify.scan.inputs.macros import Expanded
from verify.scan.structure.regions import FORMULA, Display, Prose
from verify.scan.structure.row_clauses import READABLE
from verify.scan.structure.steps import Link, Parts, parts_of

_DEFINING = (":=", "=:", r"\gets", r"\leftarrow")
_LONGEST_BRIDGE = 200  # characters of prose over which a chain may go on into the next display
_NO_FACTS = ("example", "doubted", "goal")


@dataclass(frozen=True)
class Written:
    """A step as it stands in the paper. It has a question, or else a reason for having none."""

    file: str
    line: int
    latex: str
    statement: str | None = None  # None until it is settled, and if it cannot be read
    question: Question | None = field(default=None, compare=False)
    reason: str = ""
    display: int = 0  # its place among the paper's displays
    follows: bool = False  # whether its left side is the right side of the step before it


@dataclass
class _Chain:
    """The links read so far, as one relation between the first side and the last."""

    first: Term | None = None
    sign: str = ""
    last: Term | None = None
    steps: tuple[int, ...] = ()
    entries: list[Entry] = field(default_factory=list)
    # By what a link cites. Its links share them, for as long as nothing is entered in the ledger.
    views: dict[tuple[str, ...], View] = field(default_factory=dict)


class DisplayReader:
    def __init__(self, display: Display, paper: Expanded, context: Context, count: int) -> None:
        """`count` steps have gone before."""
        self.display, self.paper, self.context, self.count = display, paper, context, count
        self.tokens: Tokens = ()
        self.local: list[Known] = []
        self.every: frozenset[str] = frozenset()
        self.is_for_some = False  # words beside it say for which values it holds
        self.chain = _Chain()
        self.last: Term | None = None
        self.stated_as: Role = "step"
        self.has_defined = False

    def steps(
        self, lead: Prose, sequel: Prose, local: list[Saying], before: DisplayReader | None
    ) -> list[Written]:
        context, latex = self.context, self.display.latex
        try:
            self.tokens = tokenize(latex)
        except InputError as error:
            whole = self.source(0, min(len(latex), 400))
            return [Written(*self.place(error.position or 0), whole, reason=error.cause)]
        parts = parts_of(self.tokens, latex)
        context.habits.observe(self.tokens)
        context.meanings.read_with_display(lead, latex)
        self.local = [known for saying in local for known in context.knowns(saying)]
        self.read_remarks(parts)
        region = self.display.region  # a theorem restates nothing that stands before it
        may_go_on = before and (region.kind != "theorem" or before.display.region is region)
        previous = before.stated_as if before and may_go_on else "step"
        stance = own = stance_of(lead, sequel, context.formulas, previous=previous)
        if any(link.sign.text != "==" for link in parts.links):  # an estimate may drop a term, and be exact
            stance = own = replace(stance, caveats=stance.caveats - {"approximate", "condition"})
        self.stated_as = stance.role
        self.local += self.hints_in(sequel)
        steps: list[Written] = []
        asides = list(self.display.asides)
        for number, link in enumerate(parts.links):
            opens = number == 0 or parts.links[number - 1].chain != link.chain
            if opens:
                self.close_chain()
            own = replace(stance, references=(), appeal="") if number and self.display.asides else stance
            while asides and asides[0].start <= self.display.start + link.sign.position:
                own = self.after_aside(asides.pop(0), own, stance)
            if number == 0 and before and not link.left and len(lead.text) < _LONGEST_BRIDGE:
                self.chain = _Chain(last=before.last)
            role = "doubted" if parts.logical and own.role == "step" else own.role
            steps.append(self.step(link, replace(own, role=role), self.count + number, opens))
        self.close_chain()
        return steps

    def hints_in(self, sequel: Prose) -> Iterator[Known]:
        """The relations just after it may be its reasons, as in "because b = 0"."""
        for formula in sequel.formulas[: sequel.text[:_LONGEST_BRIDGE].count(FORMULA)]:
            for given in self.context.formulas.givens(formula.latex) or ():
                if isinstance(given, Chain) and sequel.region is self.display.region:
                    knowns = self.context.knowns(Saying(given, "step", formula.start))
                    yield from (replace(known, standing="possible") for known in knowns)

    def after_aside(self, aside: Prose, own: Stance, whole: Stance) -> Stance:
        context = self.context
        self.chain.views.clear()
        sayings = context.read_prose(aside, after_display=False)
        self.local += [known for saying in sayings for known in context.knowns(saying)]
        found = stance_of(aside, replace(aside, text="", formulas=(), references=()), context.formulas)
        references = (*own.references, *aside.references)
        role = whole.role if found.role == "step" and len(aside.text.split()) < 4 else found.role
        return replace(found, role=role, references=references, limit=found.limit or whole.limit)

    def read_remarks(self, parts: Parts) -> None:
        """Conditions beside the formula hold for it alone, and declarations last."""
        context, offset = self.context, self.display.start
        is_universal = any(re.search(r"forall|\b(all|every|any|each)\b", words) for words in parts.words)
        self.is_for_some = any(re.search(r"\b(even|odd|large|small)\b", words) for words in parts.words)
        for tokens in parts.remarks:
            try:
                givens = context.habits.reader(self.display.latex, self.tokens).givens(tokens)
            except InputError:
                letters = frozenset(context.habits.letters_in(tokens))
                if READABLE & {*texts(tokens)}:
                    place = self.place(tokens[0].position)
                    self.local.append(Known(None, "hypothesis", *place, about=letters))
                elif is_universal:
                    self.every |= letters
                continue
            for given in givens:
                is_formula = isinstance(given, Chain) and subject_of(changed(given, tidied)) is not None
                role: Role = (
                    "declaration" if declared_slot(given) else "definition" if is_formula else "hypothesis"
                )
                saying = Saying(given, role, offset + tokens[0].position)
                knowns = list(context.knowns(saying))
                if is_universal and not is_formula:
                    self.every |= {min(known.letters) for known in knowns if len(known.letters) == 1}
                if role == "declaration":
                    context.learn(saying, offset)
                else:
                    self.local += knowns

    def step(self, link: Link, stance: Stance, number: int, opens: bool) -> Written:
        sign = link.sign
        right = self.source(sign.position, (link.right[-1] if link.right else sign).end)
        left = self.source(link.left[0].position, link.left[-1].end) if link.left else ""
        written = Written(*self.place(sign.position), f"{left} {right}".strip(), follows=not opens)
        reader = self.context.habits.reader(self.display.latex, self.tokens)
        try:
            if sign.text not in (*READABLE, *_DEFINING):
                raise InputError(f"the relation {sign.text} cannot be checked")
            first = tidied(reader.read(link.left, sign)) if link.left else self.chain.last
            if first is None or not link.right:
                raise InputError("one side of this relation is not in the display")
            sides = first, tidied(reader.read(link.right, sign))
            if sign.text in _DEFINING and (sign.text == "=:" or (is_atom(sides[1]) and not is_atom(first))):
                statement: Statement = Chain(sides[::-1], ("==",))
            else:
                statement = statements.relation("==" if sign.text in _DEFINING else sign.text, *sides)
            if sign.text in _DEFINING[2:] and not subject_of(statement):
                raise InputError("an assignment that overwrites its own input is no equation")
            role = "definition" if sign.text in _DEFINING else self.role(statement, stance, opens)
            refuse_overwriting(statement, role)
            is_judged = sign.text not in _DEFINING and not (role == "definition" and subject_of(statement))
            view = self.view(stance.references)
            inquiry = Inquiry(self.display, self.context, view, self.local, reader.doubts, self.chain.sign)
            question = inquiry.question(statement, replace(stance, role=role), is_judged=is_judged)
        except InputError as error:
            self.pass_over(link, written, stance, number)
            return replace(written, reason=error.cause)
        self.remember(statement, sides, replace(stance, role=role), written, link, number)
        return replace(written, question=question)

    def view(self, references: tuple[str, ...]) -> View:
        if references not in self.chain.views:
            self.chain.views[references] = self.context.view(references)
        return self.chain.views[references]

    def role(self, statement: Statement, stance: Stance, opens: bool) -> Role:
        """Only a chain's first link defines. An unexplained formula for something new is its definition."""
        if stance.role in ("definition", "hypothesis") and not opens and isinstance(statement, Chain):
            return "step" if stance.role == "definition" or statement.ops == ("==",) else stance.role
        subject = subject_of(statement)
        is_first = isinstance(statement, Chain) and subject == statement.terms[0]
        if stance.role != "step" and not stance.only_if_new or not opens or subject is None or not is_first:
            return "step" if stance.only_if_new else stance.role
        earlier = [known.given for known in self.context.view().about(letter_of(subject))]
        is_new = not any(isinstance(given, Chain) and "==" in given.ops for given in earlier)
        # Another rule of the same method may speak of its letter.
        if is_recursion(statement) or (self.has_defined and is_a(subject, "item")):
            is_new = all(subject_letter(given) != letter_of(subject) for given in earlier)
        is_new &= not any(map(owner_of, earlier))
        is_unexplained = not (stance.references or stance.appeal)
        is_unexplained &= not self.context.region.within("proof", "theorem")
        return "definition" if is_new and (stance.only_if_new or is_unexplained) else "step"

    def remember(
        self,
        statement: Statement,
        sides: tuple[Term, Term],
        stance: Stance,
        written: Written,
        link: Link,
        number: int,
    ) -> None:
        """A chain's facts count from its end on, so that a slip in it supports no other link of it."""
        chain, context = self.chain, self.context
        sign = statement.ops[0] if isinstance(statement, Chain) else ""
        joined = _joined(sign, chain.sign)
        said = statement
        if stance.role == "example" and chain.first is not None and joined == "==":
            said = Chain((chain.first, sides[1]), (joined,))
        elif stance.role == "step" and chain.first is not None and joined and joined != "!=":
            said, chain.sign = Chain((chain.first, sides[1]), (joined,)), joined
            chain.steps += (number,)
            is_formula = len(chain.steps) == 2 and sign != "==" and is_atom(chain.first)
            for last in chain.entries[-1:]:
                is_partial = last.known.role == "step" and not (is_formula and subject_of(last.known.given))
                chain.entries[-1] = replace(last, is_partial=is_partial)
        else:
            chain.first, chain.sign, chain.steps = sides[0], sign, (number,)
        chain.last = sides[1]
        if stance.role in ("example", "definition"):  # these are entered at once
            chain.views.clear()
        if stance.role == "example":
            known = Known(said, "hypothesis", written.file, written.line)
            context.ledger.add(replace(self.entry(known, link), is_example=True), self.display.start)
        if stance.role in _NO_FACTS:
            return
        conditions = [known.given for known in self.local if known.role in ("hypothesis", "example")]
        read = [condition for condition in conditions if isinstance(condition, Statement)]
        known = Known(
            None if applied_in(said, *ORDERS) else said,
            stance.role,
            written.file,
            written.line,
            every=stance.every | self.every,
            about=letters_of(said),
            provided=tuple(c for c in read if subject_of(c) or not letters_of(c) <= index_names(said)),
            steps=chain.steps * (stance.role == "step"),
            ranges=(*stance.ranges, *read),
        )
        is_approximate = "approximate" in stance.caveats and sign == "==" and stance.role == "step"
        if None in conditions or stance.is_unsure or self.is_for_some or is_approximate:
            known = replace(known, standing="possible")
        entry = self.entry(context.generalised(known), link)
        if stance.role == "definition":
            self.has_defined = True
            context.record(entry, self.display.start)
        else:
            if said != statement and sign == "==" and sides[1] == ZERO:  # the equation that will be solved
                own = replace(known, given=known.given and statement, steps=(number,))
                chain.entries.append(replace(entry, known=own))
            chain.entries.append(entry)

    def pass_over(self, link: Link, written: Written, stance: Stance, number: int) -> None:
        """What cannot be read is still something that was said of its letters."""
        self.close_chain()
        tokens = link.left if stance.role == "definition" else [*link.left, *link.right]
        about = frozenset(self.context.habits.letters_in(tokens))
        if stance.role not in _NO_FACTS:
            known = Known(None, stance.role, written.file, written.line, about=about, steps=(number,))
            self.context.record(self.entry(known, link), self.display.start)

    def entry(self, known: Known, link: Link) -> Entry:
        offset = self.display.start + link.sign.position
        return Entry(known, self.context.region, offset, self.context.displays, is_displayed=True)

    def close_chain(self) -> None:
        for entry in self.chain.entries:
            self.context.record(entry, self.display.start)
        self.last, self.chain = self.chain.last, _Chain()

    def place(self, position: int) -> tuple[str, int]:
        return self.context.place(min(self.display.start + position, self.display.end - 1))

    def source(self, start: int, end: int) -> str:
        """The author's own text of this stretch, or else its expansion, on one line."""
        pieces = self.paper.places[self.display.start + start : self.display.start + end]
        text = self.display.latex[start:end]
        if pieces and all(piece.source is pieces[0].source for piece in pieces):
            own = pieces[0].source.text[min(p.start for p in pieces) : max(p.end for p in pieces)]
            own = re.sub(r"(?<!\\)%.*", "", own)
            text = own if own.count("{") == own.count("}") and len(own) <= 3 * len(text) + 40 else text
        return " ".join(text.split())


def _joined(sign: str, other: str) -> str:
    """What two links of a chain come to; empty if they run different ways."""
    signs = {sign, other}
    if len(signs) == 1:
        return sign
    return min(signs - {"=="}, key=len) if signs <= {"==", "<=", "<"} or signs <= {"==", ">=", ">"} else ""
