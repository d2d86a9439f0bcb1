"""What the reading of a paper has gathered so far, and the taking in of each further thing that it says."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from verify.language.fact_terms import changed, terms_of
from verify.language.latex.documents.document_terms import DEFINES, FUNCTION, VECTOR, letter_of, slot_of
from verify.language.printer import show
from verify.language.term_parts import applications, is_a
from verify.language.tree import (
    HOLDS,
    ONE,
    ORDERS,
    ZERO,
    Apply,
    Chain,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Statement,
    Term,
    apply,
    children,
    map_children,
    subterms,
)
from verify.scan.argument.comments import Comments
from verify.scan.argument.habits import Habits
from verify.scan.argument.in_force import View
from verify.scan.argument.ledger import Entry, Fresh, Known, Ledger, declared_slot
from verify.scan.argument.letter_shapes import kind_of
from verify.scan.argument.originals import recalled
from verify.scan.argument.other_meanings import Meanings
from verify.scan.argument.quantities import (
    atoms_of,
    index_names,
    instance,
    is_equation,
    is_recursion,
    letters_of,
    owner_of,
    subject_letter,
    subject_of,
    tidied,
)
from verify.scan.argument.suppositions import Suppositions
from verify.scan.english.caveats import OTHER_ARITHMETIC, has_other_arithmetic
from verify.scan.english.describing import sayings_of
from verify.scan.english.inline_formulas import InlineFormulas
from verify.scan.english.sayings import Saying
from verify.scan.english.turns import dropped_in, premises_in, turns_of
from verify.scan.structure.regions import REFERENCE, Outline, Prose, Region, Span

_COUNTERS = frozenset({*"ijklmrst", "ell", "tau"})  # as subscripts, these stand for any index
_E = Name("e")
_STRUCTURES = re.compile(
    r"(?<!not )(?<!non-)(?<!non)(?:symmetr|definite|laplacian|hessian|covariance|commut|diagonal|orthogonal"
    "|orthonormal|unitary|perpendicular|permutation|rotation|project|idempotent|skew|unit |normali"
    "|self-adjoint|hermitian|gram matri|kernel matri|acute|obtuse|entries(?= (?:are|is) )"
    "|enough|sufficiently|suitabl|appropriate|eventually|pythagor|cross term|decompos|split|involut|reflect"
    r"|independen|uncorrelated|unbiased|martingale|zero mean|i\.?i\.?d\b)"
)
_SYMMETRIC = dict.fromkeys(("self-adjoint", "hermitian", "gram matri", "kernel matri"), "symmetr")
_DEFINED_IN = re.compile(rf"\$\s+(?:is |be |as )?(?:defined|given)\s+(?:in|by)\s+{REFERENCE}")
_OF_MATRICES = {
    "symmetr",
    "definite",
    "laplacian",
    "hessian",
    "covariance",
    "commut",
    "diagonal",
    "project",
    "skew",
}


class Context:
    def __init__(
        self, outline: Outline, formulas: Sequence[str], place: Callable[[int], tuple[str, int]]
    ) -> None:
        self.outline, self.place = outline, place
        self.ledger, self.comments = Ledger(), Comments()
        self.habits = Habits(formulas, self.comments)
        proofs = {outer for part in outline.passages for outer in part.region.lineage if outer.proves}
        self.ledger.unproved = {proof.proves for proof in proofs if proof.proves}
        self.suppositions = Suppositions(self.ledger)
        self.singles: dict[Region, set[str]] = defaultdict(set)  # indices that have one value there
        self.meanings = Meanings()
        self.formulas = InlineFormulas(self.habits.reader)
        self.region = Region("document")
        self.displays = 0
        self.mentions: dict[str, tuple[int, Region]] = {}  # where each special structure was last spoken of
        self.miscopied: dict[int, tuple[Chain, list[Known]]] = {}  # by offset, with the definition's own form
        self.counters = set(_COUNTERS)

    def enter(self, region: Region, offset: int) -> None:
        for new in reversed([outer for outer in region.lineage if outer not in self.ledger.starts]):
            self.ledger.starts[new] = offset
            self.ledger.unproved -= {new.proves}
            if new.kind == "chapter":
                self.forget_habits()
            if new.kind == "section":
                self.habits.begin_section()
        self.region = region

    def forget_habits(self) -> None:
        self.habits.forget()
        self.meanings.begin_chapter()
        self.mentions = {}

    def forget(self) -> None:
        """All that the text and the comments have said."""
        self.forget_habits()
        self.ledger = Ledger()
        self.comments.said.clear()
        self.suppositions = Suppositions(self.ledger)
        self.meanings = Meanings()
        self.ledger.starts |= dict.fromkeys(self.region.lineage, 0)

    def view(self, references: Iterable[str] = ()) -> View:
        return View(self.ledger, self.region, self.targets(references))

    def targets(self, references: Iterable[str]) -> list[Region | Span]:
        return [self.outline.targets[key] for key in references if key in self.outline.targets]

    def notice(self, words: str, offset: int, read: str = "") -> None:
        """A word that was read as a fact on some letter is no hint of the others."""
        found = Counter(_SYMMETRIC.get(word, word) for word in _STRUCTURES.findall(words.lower()))
        found[OTHER_ARITHMETIC] = has_other_arithmetic(words)
        self.mentions |= {
            word: (offset, self.region) for word, count in found.items() if count > read.count(word)
        }

    def structures(self, since: int) -> frozenset[str]:
        """Kinds of matrix that the chapter has spoken of, and kinds of vector that the section has."""
        section = self.region.within("section")
        return frozenset(
            word
            for word, (offset, region) in self.mentions.items()
            if offset >= since and (word in _OF_MATRICES or section is None or section in region.lineage)
        )

    def read_prose(self, prose: Prose, *, after_display: bool = False, at: int | None = None) -> list[Saying]:
        """Returns what holds only for a display beside it. With `at`, it counts as said at that offset."""
        self.read_premises(prose)
        self.meanings.read(prose)
        for found in _DEFINED_IN.finditer(prose.text):  # the proof around these words takes that up
            cited = prose.references[prose.text.count(REFERENCE, 0, found.start()) :][:1]
            for proof in (region for region in prose.region.lineage if region.kind == "proof"):
                self.ledger.references[proof] += [t for t in self.targets(cited) if isinstance(t, Span)]
        for formula in prose.formulas:
            self.habits.observe_inline(formula.latex)
        local, read = [], []
        for saying in sayings_of(prose, self.formulas, after_display=after_display):
            self.habits.note_kind(saying.given)
            self.singles[self.region] |= saying.singles
            if isinstance(saying.given, Property):
                read.append(show(saying.given))
            elif isinstance(saying.given, Chain) and saying.role == "hypothesis":
                read.append("orthogonal orthonormal unit ")
            if saying.is_local:
                self.ledger.introduce(saying.introduces, Fresh(self.region, saying.offset, self.displays))
                local.append(saying)
            else:
                self.learn(saying, saying.offset if at is None else at)
        end = prose.formulas[-1].start if prose.formulas else prose.start
        fields = [formula.latex for formula in prose.formulas if has_other_arithmetic(formula.latex)]
        self.notice(" ".join([prose.text, *fields]), end if at is None else at, " ".join(read))
        for turn in turns_of(prose, self.formulas):
            self.suppositions.follow(turn, self.region, self.displays)
        return local

    def read_premises(self, prose: Prose) -> None:
        region = prose.region
        for key, takes_over in premises_in(prose) if region.kind == "theorem" else ():
            for target in self.targets([key]):
                if takes_over or getattr(target, "kind", "") != "theorem":
                    self.ledger.references[region].append(target)
        for key in dropped_in(prose, self.formulas):
            self.ledger.dropped[region][self.outline.targets.get(key, key)] = prose.start

    def knowns(self, saying: Saying) -> Iterator[Known]:
        blank = Known(None, saying.role, *self.place(saying.offset), about=saying.about, ranges=saying.ranges)
        for given in self.plain(saying.given) if saying.given else (None,):
            if saying.given and not given:
                blank = replace(blank, about=letters_of(saying.given) - {"?"})
            role = "definition" if isinstance(given, Chain) and DEFINES in given.ops else saying.role
            if isinstance(given, Chain):
                blank = replace(blank, is_coined=DEFINES in given.ops)
                given = Chain(given.terms, tuple(op.replace(DEFINES, "==") for op in given.ops))
                for link in given.links if "==" in given.ops else ():
                    first = given.terms[0] if {*given.ops} == {"=="} else link.left
                    own = role if link == given.links[0] or role != "definition" else "step"
                    part = Chain((first, link.right), (link.op,))
                    yield self.generalised(replace(blank, given=part, role=own, every=saying.every))
                if "==" in given.ops:
                    continue
            yield self.generalised(replace(blank, given=given, role=role, every=saying.every))

    def plain(self, given: Given) -> Iterator[Given | None]:
        """In the few forms that the language has, and with the function in scope for one that is not named."""
        if not isinstance(given, Statement):
            yield given
            return
        given = changed(given, tidied)
        if owner_of(given) == Name("?"):
            functions = [letter for letter, kind in self.habits.kinds.items() if kind == FUNCTION]
            if not functions:
                return
            if self.meanings.is_constrained and is_a(given.term, "minimizes", "least value"):  # type: ignore[union-attr]
                yield None
                return
            given = instance(given, {"?": Name(functions[-1])})
        match given:
            case Chain((left, right)) if left == right:
                return
            case Chain(terms) if applications(terms, *ORDERS):
                yield None
            case Chain((Name(), Apply("+" | "-")), (sign,)) if sign in ("==", DEFINES) and _are_names(given):
                yield given
                for op in ("at", "grad_at"):  # they may be functions
                    yield Chain((_taken_at(op, given.terms[0]), _taken_at(op, given.terms[1])), (DEFINES,))
            case Chain(
                (Apply("call", (Name("cond"), Name() as matrix)), Apply("/") as ratio), ("==" | ":=",)
            ):
                yield from [given] * (ratio.names != matrix.names)  # or else it only explains the word
            case Chain((Name("J"), square), ("==" | ":=",)) if square == _E * _E.T:
                if not self.view().about("e"):  # by custom
                    yield Chain((_E, apply("ones", Name("?"), ONE)), (DEFINES,))
                yield given
            case Property(Apply("perpendicular", (left, right))):
                yield Chain((left.T * right, ZERO), ("==",))
            case Property(Apply("least value", (value, function))):
                point = Name(f"argmin_{letter_of(function)}")
                yield Property(apply("minimizes", point, function), HOLDS)
                yield Chain((value, apply("at", function, point)), (DEFINES,))
            case _:
                yield given

    def generalised(self, known: Known) -> Known:
        """An update rule, a formula and a standing assumption are said for every index and argument."""
        given = known.given
        if not isinstance(given, Statement) or known.role not in ("definition", "hypothesis"):
            return known
        subject, is_rule = subject_of(given), is_recursion(given)
        is_schedule = known.role == "definition" and all("n" in term.names for term in terms_of(given))
        if (is_rule or is_schedule) and "n" in index_names(given):
            self.counters.add("n")  # otherwise x_n is a last member
        every = index_names(given) & self.counters
        if self.region.within("proof"):
            is_formula = known.role == "definition" and isinstance(given, Chain)
            every = every.intersection(*(term.names for term in given.terms)) if is_formula else frozenset()  # type: ignore[union-attr]
        if known.role == "definition" and subject is not None:
            every &= subject.names  # r = x_k - x_0 is said of one k
        is_standing = self.region.within("assumption", "algorithm")
        if known.role == "hypothesis" and isinstance(given, Chain) and not (is_rule or is_standing):
            every = every.difference(*(self.singles[region] for region in self.region.lineage))
            known = replace(known, is_tacit=not (known.every or known.ranges))
        if known.role == "definition" and subject is not None and is_a(subject, "at", "grad_at"):
            arguments = {part.name for part in children(subject)[1:] if isinstance(part, Name)}
            every |= arguments.intersection(*(term.names for term in given.terms))  # type: ignore[union-attr]
        return replace(known, every=known.every | every)

    def learn(self, saying: Saying, offset: int) -> None:
        if saying.introduces:
            self.ledger.introduce(saying.introduces, Fresh(self.region, offset, self.displays))
        for known in self.knowns(saying) if saying.role not in ("example", "doubted") else ():
            # To assume f(x) = x^T Q x defines f, if nothing has singled out the x.
            points = children(own)[1:] if is_a(own := subject_of(known.given) or ZERO, "at") else ()
            is_rule = bool(points) and known.role == "hypothesis" and all(map(self.is_dummy, points))
            if (is_rule or known.role in ("step", "mention")) and self.is_new_formula(known.given):
                known = self.generalised(replace(known, role="definition"))
            elif known.role == "mention":
                known = replace(known, role="step", standing="possible")
            elif known.role == "step" and is_equation(known.given):
                view = self.view()
                facts = [fact for letter in sorted(known.letters) for fact in view.about(letter)]
                if originals := recalled(known.given, facts):
                    self.miscopied[saying.offset] = known.given, originals
                    known = replace(known, standing="possible")
            self.record(Entry(known, self.region, offset, self.displays))

    def is_dummy(self, point: Term) -> bool:
        is_free = isinstance(point, Name) and len(point.name) == 1 and not self.view().about(point.name)
        return is_free and self.region.kind == "section"

    def is_new_formula(self, given: Given | None) -> bool:
        """Whether it is the first that is said of its left side, or an update rule, and no theorem's result."""
        subject = subject_of(given)
        if not isinstance(given, Chain) or subject != given.terms[0] or self.region.kind == "theorem":
            return False
        said = (known.given for known in self.view().latest(letter_of(subject)))
        earlier = (fact for fact in said if isinstance(fact, Chain))
        if is_recursion(given):
            return not any(subject_letter(fact) == letter_of(subject) for fact in earlier)
        return bool(given.terms[1].names) and not any(subject in atoms_of(fact) for fact in earlier)

    def record(self, entry: Entry, display: int | None = None) -> None:
        known = entry.known
        if self.changes_a_letter(known):
            subject = subject_of(known.given)
            letters = [letter_of(subject)] if subject is not None else known.letters
            is_other = known.role == "declaration"
            self.ledger.introduce(letters, Fresh(entry.region, entry.offset, entry.displays, is_other, True))
        self.habits.note_kind(known.given)
        self.ledger.add(entry, display)
        match known.given:
            case MatrixDeclaration(name, rows, columns):
                self.habits.sizes[name] = {rows, columns} - {ONE}
            case Chain((Name() as gram, Apply("*", (left, Name(name) as right))), ("==",)) if left == right.T:
                self.habits.notation.grams[name] = gram

    def changes_a_letter(self, known: Known) -> bool:
        """Whether it gives a letter another shape or another definition than it has here."""
        slot, subject = declared_slot(known.given), subject_of(known.given)
        if not slot and (known.role != "definition" or subject is None):
            return False
        letter = min(known.letters, default="") if slot else letter_of(subject or ZERO)
        for other in self.view().latest(letter):
            if slot and declared_slot(other.given) == slot:
                is_vague = VECTOR in (getattr(given, "kind", "") for given in (known.given, other.given))
                return kind_of(other.given) != kind_of(known.given) and not is_vague
            if not slot and other.role == "definition" and (own := subject_of(other.given)) is not None:
                is_same = own == subject or (known.every and other.every and slot_of(own) == slot_of(subject))  # type: ignore[arg-type]
                if is_same:
                    return other.given != known.given
        return False


def _are_names(chain: Chain) -> bool:
    return all(isinstance(part, Name) or is_a(part, "+", "-") for part in subterms(*chain.terms))


def _taken_at(op: str, term: Term) -> Term:
    if isinstance(term, Name):
        return apply(op, term, Name("point"))
    return map_children(term, partial(_taken_at, op))
