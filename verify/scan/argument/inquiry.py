"""The question that a step asks: its facts, what its letters may be, and what speaks against an alarm."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from verify.errors import InputError
from verify.language.fact_terms import as_term, joined, terms_of
from verify.language.latex.documents.document_terms import Extremum, letter_of
from verify.language.latex.statements import start_of
from verify.language.term_parts import is_a
from verify.language.tree import (
    HOLDS,
    INFINITY,
    ORDERS,
    ZERO,
    Chain,
    Name,
    Property,
    Statement,
    Term,
    children,
)
from verify.scan.argument.choosing import chosen
from verify.scan.argument.following import Context
from verify.scan.argument.in_force import View
from verify.scan.argument.ledger import Known
from verify.scan.argument.letter_shapes import NUMBER, SCALAR
from verify.scan.argument.other_meanings import (
    has_lengths,
    has_lone_i,
    is_polynomial_identity,
    refuse_foreign,
    refuse_hidden_dependence,
    refuse_imaginary,
)
from verify.scan.argument.quantities import (
    applied_in,
    atoms_of,
    instance,
    is_recursion,
    is_written_out,
    letters_of,
    parts_in,
    subject_letter,
    subject_of,
)
from verify.scan.argument.questions import Casting, Caution, Question
from verify.scan.english.inline_formulas import inline_tokens
from verify.scan.english.sayings import Stance
from verify.scan.structure.regions import Display, Span

_TARGETS = {**dict.fromkeys("nkTNKm", INFINITY), **dict.fromkeys(("h", "epsilon"), ZERO)}
_MOST_ATOMS = 24
_NEAR = 12  # lines, from a definition to a step that works it out
_LITERATURE = "cite:"  # how the key of another work starts: it may say anything of the letters
_NOT_ASSERTED = {
    "hypothesis": "the text assumes it",
    "definition": "a definition",
    "doubted": "not true on its own, and the text does not assert it outright",
    "declaration": "a declaration",
}


@dataclass(frozen=True)
class Inquiry:
    display: Display
    context: Context
    view: View  # with what the step cites
    local: Sequence[Known] = ()  # what holds for this display alone
    doubts: Sequence[str] = ()  # about the reading of the step
    chain_sign: str = ""  # what the links before it come to

    @property
    def place(self) -> tuple[str, int]:
        return self.context.place(self.display.start)

    def question(self, statement: Statement, stance: Stance, *, is_judged: bool) -> Question:
        context, view, meanings = self.context, self.view, self.context.meanings
        local = [
            replace(known, standing="cited") if known.standing == "sure" else known
            for known in self.local
            if known.role != "doubted"
        ]
        bounds = _extreme_bounds(statement, context.habits.notation.extrema)
        local += [Known(bound, "hypothesis", *self.place) for bound in bounds]
        letters = letters_of(statement)
        said = [known for letter in sorted(letters) for known in view.about(letter)]
        facts = chosen(statement, view, local) if is_judged else []
        formulas = [known for known in facts if known.role == "definition" and known.is_usable]
        further = sorted({letter for known in formulas for letter in known.letters} - letters)
        around = [*local, *said, *(known for letter in further for known in view.about(letter))]
        refuse_foreign(statement, around, {kind for outer in view.open for kind in meanings.foreign[outer]})
        refuse_hidden_dependence(statement, [known for known in around if known.is_usable])
        read = [statement, *(known.given for known in facts if known.given)]
        if meanings.own_signs and any(applied_in(given, *meanings.own_signs) for given in read):
            raise InputError("the text has its own formula for a norm or an inner product")
        if comments := context.comments.on([atom for given in read for atom in atoms_of(given)]):
            facts = _overruled(chosen(statement, view, [*comments, *local]), comments) if is_judged else []
        facts = [known for known in facts if not is_a(known.word, *meanings.own_classes)]
        casting = Casting(view, context.habits.letters, context.habits.notation.symbols, [*comments, *local])
        cast = casting.cast([statement, *(k.given for k in facts if isinstance(k.given, Statement))])
        has_bars = has_lengths(statement, meanings.conventions) and not meanings.own_signs
        cast = replace(cast, has_lengths=has_bars)
        refuse_imaginary(statement, facts, meanings.conventions)
        may_be_imaginary = has_lone_i(statement, cast.declared, facts)
        if may_be_imaginary and not is_polynomial_identity(statement):
            raise InputError("its i is no index, and may be the imaginary unit")
        reason = _NOT_ASSERTED.get(stance.role) or "".join(self.doubts[:1])
        unread = [k for k in (*local, *said) if _is_unread(k) and k.letters & letters and k.role != "step"]
        unread = [known for known in unread if not _is_superseded(known, facts)]
        for formula in formulas:  # what was not read of the U in P = U U^T was not read of P
            own = subject_letter(formula.given)
            behind = {name for name in formula.letters - letters if name[0].isupper() and own[:1].isupper()}
            vague = (k for k in around if not k.given and k.role != "step" and k.is_usable)
            unread += [
                replace(k, about=frozenset({own})) for k in vague if k.letters & behind and own in letters
            ]
        if any(key.startswith(_LITERATURE) for key in stance.references):
            unread.append(Known(None, "hypothesis", *self.place, about=letters))
        arrays = [
            atom for atom in atoms_of(statement) if cast.choices[cast.slots[atom]][0] not in (NUMBER, SCALAR)
        ]
        since = min((view.fresh_since(letter_of(atom)) for atom in arrays), default=-1)
        theorem = context.ledger.by_region[context.region] if context.region.kind == "theorem" else []
        stated = {entry.known.place for entry in theorem}
        caution = Caution(
            reason or "its i may be the imaginary unit" * may_be_imaginary,
            tuple(dict.fromkeys(unread)),
            stance.appeal,
            context.structures(since),
            self.is_derived(statement, stance, facts),
            tuple(known for known in facts if known.place in stated and known.role == "hypothesis"),
            self.chain_sign,
            unread_citation=self.unread_citation(stance),
            follows_unread=stance.is_argued
            or any(k.given is None and len(k.letters & letters) > 1 for k in said),
            caveats=stance.caveats,
            generic=letters & meanings.generic,
        )
        return Question(statement, tuple(facts), cast, caution, self.limit(statement, stance), is_judged)

    def is_derived(self, statement: Statement, stance: Stance, facts: Sequence[Known]) -> bool:
        """Outside a proof, a formula may define its subject anew, unless it only works out a definition."""
        if stance.references or self.context.region.within("proof"):
            return True
        subject, (file, line) = subject_of(statement), self.place
        rule = next((k for k in facts if k.role == "definition" and subject_of(k.given) == subject), None)
        if not (subject and rule) or not rule.is_usable or "variant" in stance.caveats:
            return False
        if is_a(subject, "at"):  # at a point such as x + t d, which is no dummy variable
            return any(p.names and not getattr(p, "name", "").isalpha() for p in children(subject)[1:])
        is_plain = not is_recursion(rule.given) and (stance.is_inferred or is_recursion(statement))
        return is_plain and rule.file == file and line - rule.line < _NEAR

    def unread_citation(self, stance: Stance) -> str:
        view = self.view
        for key in (key for key in stance.references if not key.startswith(_LITERATURE)):
            target = self.context.outline.targets.get(key)
            start, end = self.display.start, self.display.end
            is_own = isinstance(target, Span) and start <= target.end and target.start < end
            if getattr(target, "kind", "") in ("section", "chapter") or target in view.open or is_own:
                continue
            cited = [entry.known for entry in self.context.ledger.within(target)] if target else []
            if not cited or any(known.given is None and known.about for known in cited):
                return "it cites something that could not be read"
        doubtful = [
            known for known in view.citations() if (known.standing, known.role) == ("possible", "step")
        ]
        return f"it cites line {doubtful[0].line}, whose hypotheses could not be read" if doubtful else ""

    def limit(self, statement: Statement, stance: Stance) -> tuple[str, Term] | None:
        orders = applied_in(statement, *ORDERS)
        if not orders:
            return None
        if not isinstance(statement, Chain):
            raise InputError("an order is read only between numbers")
        if stance.limit:
            name, target = (self.context.habits.reader(text, inline_tokens(text)) for text in stance.limit)
            running, end = (r.read(inline_tokens(r.text), start_of(())) for r in (name, target))
            if isinstance(running, Name):
                return running.name, end
        names = frozenset().union(*(order.names for order in orders))
        if len(usual := names & _TARGETS.keys()) != 1:
            raise InputError(r"the text does not say where this order holds, as in 'as $n \to \infty$'")
        return min(usual), _TARGETS[min(usual)]


def _extreme_bounds(statement: Statement, extrema: Mapping[str, Extremum]) -> Iterator[Statement]:
    """A minimum over a set is known only by how it is written, but it is at most each of its values.

    It is taken at the points where the step itself takes its body, and at a point that has its letter.
    """
    atoms = atoms_of(statement)[:_MOST_ATOMS]
    parts = {*parts_in(statement)}
    for atom in islice((atom for atom in atoms if letter_of(atom) in extrema), 4):
        sign, variable, body, conditions = extrema[letter_of(atom)]
        for point in atoms:
            at = {variable: point}
            (value,) = terms_of(instance(Property(body, "real"), at))
            if point == atom or (value not in parts and point != Name(variable)):
                continue
            bound: Statement = Chain((atom, value), (sign,))
            for condition in conditions:
                if not _is_implied(condition, Name(variable), body):
                    bound = Property(joined("=>", as_term(instance(condition, at)), as_term(bound)), HOLDS)
            yield bound


def _is_implied(condition: Chain, variable: Term, body: Term) -> bool:
    """That x is not 0 goes without saying where the body divides by a form in x."""
    divisor = children(body)[1] if is_a(body, "/") else ZERO
    divisor = children(divisor)[0] if is_a(divisor, "^") else divisor
    is_form = is_a(divisor, "*", "norm") and variable in children(divisor)
    return is_form and condition == Chain((variable, ZERO), ("!=",))


def _is_unread(known: Known) -> bool:
    """To lie in a set says more than the language can use."""
    return known.given is None or is_a(known.word, "in")


def _is_superseded(unread: Known, facts: Sequence[Known]) -> bool:
    """A letter's formula says all of it, beside what was said in another section or before the formula."""
    return any(
        (known.role == "definition" or is_written_out(known.given))
        and isinstance(subject := subject_of(known.given), Name)
        and subject.name in unread.letters
        and (unread.standing == "possible" or (unread.file == known.file and unread.line < known.line))
        for known in facts
        if known.given and known.is_usable
    )


def _overruled(facts: list[Known], comments: list[Known]) -> list[Known]:
    """Where the author bounds or defines a name, the prose is not asked."""
    places = {known.place for known in comments}
    bounded = frozenset().union(*(known.letters for known in comments if isinstance(known.given, Chain)))

    def stays(known: Known) -> bool:
        subject = subject_of(known.given)
        spoken = {letter_of(subject)} if subject is not None else known.letters
        return known.place in places or not (isinstance(known.given, Chain) and spoken <= bounded)

    return list(filter(stays, facts))
