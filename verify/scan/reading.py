"""A paper read from top to bottom, into its steps with their places and the question that each one asks."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from verify.errors import InputError
from verify.language.latex import statements
from verify.language.parser import parse_givens
from verify.language.recursion import deep_recursion
from verify.language.tokens import is_latex
from verify.language.tree import Chain
from verify.scan.argument.displays import DisplayReader, Written
from verify.scan.argument.following import Context
from verify.scan.argument.inquiry import Inquiry
from verify.scan.argument.ledger import Known
from verify.scan.argument.originals import COLLECTS, QUOTES, quoted, rows_of
from verify.scan.argument.rival_rules import Rules
from verify.scan.english.sayings import Saying, Stance
from verify.scan.inputs.macros import Expanded, expand
from verify.scan.inputs.sources import Files, Message, Piece
from verify.scan.structure.outline import outline
from verify.scan.structure.regions import FORMULA, REFERENCE, Display, Inline, Prose, Region, Span

_EXPLAINING = re.compile(
    r"[\s,]*(where|(?:(?:valid|true|which holds) )?for|with|here|whenever|provided|in which|since|because|as|if)\b"
)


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
    found = outline(paper)
    passages = found.passages
    formulas = [formula.latex for part in passages if isinstance(part, Prose) for formula in part.formulas]
    formulas += [part.latex for part in passages if isinstance(part, Display)]

    def place(offset: int) -> tuple[str, int]:
        piece = paper.places[min(offset, len(paper.places) - 1)]
        return piece.source.name, piece.source.line(piece.start)

    context = Context(found, formulas, place)
    directives = deque(paper.directives)
    steps: list[Written] = []
    shown: list[Shown] = []
    regions: list[Region] = []  # of what is shown
    local: list[Saying] = []
    last: DisplayReader | None = None
    skipping = False
    quoting: dict[int, list[Region | Span]] = {}  # by the number of the step; what it quotes may come later
    rest: dict[int, Prose] = {}  # of the prose after a display, without the sentence that was read with it
    for index, part in enumerate(passages):
        context.enter(part.region, part.start)
        while directives and _precedes(directives[0], part, paper):
            skipping |= _obey(*directives.popleft()[1:], context, paper)
        if isinstance(part, Prose):
            part = rest.pop(index, part)
            local = [saying for saying in context.read_prose(part) if saying.offset >= _last_sentence(part)]
            for copy in (inline for inline in part.formulas if inline.start in context.miscopied):
                steps.append(replace(_inline_step(copy, paper, context), display=len(shown)))
                shown.append(Shown(*place(copy.start), copy.latex, _headings(part.region)))
                regions.append(part.region)
            continue
        lead, sequel = passages[index - 1], passages[index + 1]
        assert isinstance(lead, Prose) and isinstance(sequel, Prose)
        context.notice(sequel.text[:400], part.start)
        if _EXPLAINING.match(sequel.text) and sequel.region is part.region:
            explanation, rest[index + 1] = _first_sentence(sequel)
            local += context.read_prose(explanation, after_display=True, at=part.start)
        for formula in part.definitions:
            for given in context.formulas.givens(formula.latex) or ():
                context.learn(Saying(given, "definition", formula.start), part.start)
        display = DisplayReader(part, paper, context, len(steps))
        skipped = "skipped by the author's comment"
        for step in display.steps(lead, sequel, local, last):
            if skipping and step.question:
                caution = replace(step.question.caution, reason=skipped)
                step = replace(step, question=replace(step.question, is_judged=False, caution=caution))
            steps.append(replace(step, display=len(shown)))
        whole = paper.text[part.start : part.end] if part.latex.startswith(r"\begin") else part.latex
        shown.append(Shown(*display.place(0), whole, _headings(part.region)))
        regions.append(part.region)
        if QUOTES.search(lead.text[-80:]) and len(steps) == display.count + 1:
            quoting[display.count] = context.targets(lead.references[-1:])
        if last and len(steps) > display.count and COLLECTS.fullmatch(lead.text.strip()):
            system = slice(last.count, display.count)
            steps[system] = _beside_rows(steps[system], steps[display.count])
        skipping, last = False, display
        context.displays += 1
    for _, text, piece in directives:
        _obey(text, piece, context, paper)
    for number, targets in quoting.items():
        if (question := steps[number].question) and isinstance(question.statement, Chain):
            results = [entry.known for target in targets for entry in context.ledger.within(target)]
            steps[number] = _as_copy(steps[number], quoted(question.statement, results))
    rules = Rules(context.ledger)
    for number, step in enumerate(steps):
        if step.question:
            steps[number] = replace(step, question=rules.beside(step.question, regions[step.display]))
    return Reading(tuple(steps), tuple(paper.messages), tuple(shown))


def _headings(region: Region) -> tuple[str, ...]:
    return tuple(outer.title for outer in [*region.lineage][::-1] if outer.title)


def _as_copy(step: Written, originals: list[Known]) -> Written:
    if not (step.question and step.question.is_judged):
        return step
    return replace(step, question=replace(step.question, originals=tuple(originals)))


def _beside_rows(system: list[Written], whole: Written) -> list[Written]:
    """Each equation of a system, as a copy of a row of its matrix form."""
    equations = [step.question.statement for step in system if step.question and not step.follows]
    if not whole.question or not 1 < len(equations) == len(system):
        return system
    rows = rows_of(Known(whole.question.statement, "step", whole.file, whole.line), equations)
    return [_as_copy(step, rows) for step in system]


def _inline_step(formula: Inline, paper: Expanded, context: Context) -> Written:
    """A formula in the prose is a step only where it seems to get a definition wrong."""
    statement, originals = context.miscopied.pop(formula.start)
    display = Display(formula.start, context.region, formula.latex, formula.start + len(formula.latex))
    reader = DisplayReader(display, paper, context, 0)
    step = Written(*reader.place(0), formula.latex)
    try:
        question = Inquiry(display, context, context.view()).question(statement, Stance(), is_judged=True)
    except InputError as error:
        return replace(step, reason=error.cause)
    caution = replace(question.caution, reason=f"it differs from the definition at line {originals[0].line}")
    question = replace(question, caution=caution, is_judged=False, originals=(*originals,))
    return replace(step, question=question)


def _first_sentence(prose: Prose) -> tuple[Prose, Prose]:
    stop = re.search(r"[.?!](?=\s|$)|\n\n|$", prose.text)
    assert stop
    first, others = prose.text[: stop.end()], prose.text[stop.end() :]
    formulas, references = first.count(FORMULA), first.count(REFERENCE)
    start = prose.formulas[formulas - 1].start + 1 if formulas else prose.start
    return (
        Prose(prose.start, prose.region, first, prose.formulas[:formulas], prose.references[:references]),
        Prose(start, prose.region, others, prose.formulas[formulas:], prose.references[references:]),
    )


def _last_sentence(prose: Prose) -> int:
    """The offset of the first formula in the sentence that runs into a display."""
    count = re.split(r"[.?!](?=\s)|\n\n", prose.text.rstrip(" \n"))[-1].count(FORMULA)
    return prose.formulas[-count].start if count else prose.start + len(prose.text) + 10**9


def _precedes(directive: tuple[int, str, Piece], part: Display | Prose, paper: Expanded) -> bool:
    """A comment applies from where it stands, which includes a display that it is in or just beside."""
    offset, _, place = directive
    if isinstance(part, Prose):
        return offset <= part.start
    last = paper.places[part.end - 1]
    beside = place.source is last.source and place.source.line(place.start) == last.source.line(last.start)
    return offset < part.end or beside


def _obey(text: str, place: Piece, context: Context, paper: Expanded) -> bool:
    """Carry out a `% verify:` comment, and say whether it asks to skip the next display."""
    word, _, rest = text.partition(" ")
    try:
        if word == "given" and rest.strip():
            for part in re.split(r"(?<!\\);", rest.strip(" ;")):
                _give(part.strip(), place, context)
        elif word == "forget":
            context.forget()
        elif word != "skip":
            raise InputError("expected 'given …', 'skip' or 'forget'")
    except InputError as error:
        paper.messages.append(Message.at(place, f"this verify comment is ignored: {error.cause}"))
    return word == "skip"


def _give(text: str, place: Piece, context: Context) -> None:
    if is_latex(text):
        tokens = statements.formula_tokens(text)
        read = context.habits.reader(text, tokens).givens(tokens)
        sayings = (Saying(given, "hypothesis", 0) for given in read)
        givens = [known.given for saying in sayings for known in context.knowns(saying) if known.given]
    else:
        givens = parse_givens(text)
    for given in givens:
        context.comments.add(given, place.source.name, place.source.line(place.start), context.displays)
        context.habits.note_kind(given)
