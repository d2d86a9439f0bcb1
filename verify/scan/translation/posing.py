"""A step and some of its facts as a claim in the language, with the fact that each given comes from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from verify.errors import InputError
from verify.language.fact_terms import as_term, terms_of
from verify.language.latex.documents.document_terms import letter_of
from verify.language.latex.together import map_terms, names_of
from verify.language.problem import build_problem
from verify.language.substitution import fresh, reached
from verify.language.term_parts import applications, binders, is_a, op_of
from verify.language.tree import (
    HOLDS,
    INFINITY,
    ONE,
    Apply,
    Binder,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Statement,
    Term,
    UnknownDeclaration,
    apply,
    children,
    subterms,
)
from verify.scan.argument.ledger import Known
from verify.scan.argument.letter_shapes import NUMBER, SCALAR, Choice
from verify.scan.argument.quantities import (
    applied_in,
    atoms_in,
    atoms_of,
    free_names,
    is_equation,
    owner_of,
    parts_in,
    placed_atoms,
    subject_of,
)
from verify.scan.argument.quantity_names import without_font
from verify.scan.argument.questions import Cast, Question
from verify.scan.translation.randomness import randomness
from verify.scan.translation.sizing import Sizer
from verify.scan.translation.translating import Translator

_MAX_CHECKS = 12  # assignments of shapes that are put to the language's own checker
_MAX_SIZES = 3
_AT_ONCE = 4  # facts that are tried together, in looking for those that do not fit
_STRONGER = {"differentiable": "smooth", "convex": "strongly convex"}
_OF_MATRICES = frozenset({"exp", "log"})  # the language has neither, so their values are unknown matrices


@dataclass(frozen=True)
class Posed:
    statement: Statement
    givens: tuple[Given, ...]
    sources: Mapping[Given, Known]
    dropped: tuple[Known, ...] = ()  # the facts that do not fit the step's shapes, or the language
    guessed: tuple[str, ...] = ()  # the names that are matrices only because they are capitals
    is_misfit: bool = False  # its shapes fit only once all sizes are made equal

    @property
    def arrays(self) -> list[MatrixDeclaration]:
        return [given for given in self.givens if isinstance(given, MatrixDeclaration)]

    @property
    def formulas(self) -> dict[str, Term]:
        return {given.name: given.term for given in self.givens if isinstance(given, Definition)}


def pose(question: Question, facts: Sequence[Known]) -> Posed:
    """Raises InputError if no shapes fit the step itself."""
    attempts = dict.fromkeys([_kept_functions(question.statement, facts), frozenset(), _OF_MATRICES])
    errors = []
    for kept in attempts:
        try:
            return _Poser(question, facts, kept, question.cast.choices).posed()
        except InputError as error:
            errors.append(error)
    loose = {slot: [*found, *map(_kind, found)] for slot, found in question.cast.choices.items()}
    try:  # a letter may have been used anew, with no word of it
        return replace(_Poser(question, facts, frozenset(), loose).posed(), is_misfit=True)
    except InputError:
        raise errors[-1] from None


def _kind(choice: Choice) -> Choice:
    if isinstance(choice, str) or choice == SCALAR:
        return choice
    return "vector" if choice[1] == ONE else "matrix"


def _kept_functions(statement: Statement, facts: Sequence[Known]) -> frozenset[str]:
    """A function's values are plain unknowns, which is faster, unless its class or their arguments matter."""
    owners = {letter_of(owner) for known in facts if (owner := owner_of(known.given))}
    statements = [statement, *(known.given for known in facts if known.given)]
    values = {atom for said in statements for atom in atoms_of(said) if is_a(atom, "at", "grad_at")}
    counts = Counter((letter_of(value), value.op) for value in values)
    defined = {subject_of(known.given) for known in facts}
    formulas = {letter_of(subject) for subject in defined if subject and is_a(subject, "at")}
    for value in values:
        point = children(value)[-1]
        is_worked_out = point in defined or is_a(point, "+", "-")
        is_index = all(len(name) == 1 and name in "ijklmn" for name in point.names)
        if is_worked_out and not is_index and counts[letter_of(value), value.op] > 1:
            owners |= {letter_of(value)} - formulas
    return frozenset(owners)


class _Poser:
    def __init__(
        self,
        question: Question,
        facts: Sequence[Known],
        kept: frozenset[str],
        choices: Mapping[str, list[Choice]],
    ) -> None:
        self.question, self.facts, self.kept, self.choices = question, list(facts), kept, dict(choices)
        self.kept |= {"abs"} if question.cast.has_lengths else set()
        statements = self.statements(self.facts)
        self.taken = set(names_of(statements, bound=True))
        for letter, size in _lengths(statements):
            if letter in self.choices and letter not in question.cast.declared:
                self.choices[letter] = [(size, ONE), *self.choices[letter]]
        slots = dict.fromkeys(question.cast.slots[atom] for said in statements for atom in atoms_of(said))
        slots |= dict.fromkeys(slot for slot in self.choices if slot.removeprefix("grad_at ") in kept)
        shapes = [choice for slot in slots for choice in self.choices[slot] if not isinstance(choice, str)]
        stated = [self.choices[slot][0] for slot in slots if slot in question.cast.declared]
        shapes = [shape for shape in shapes if shape[0].names or shape in stated]  # no example's 3 is lent
        written = [p.args[:1] for said in statements for p in applied_in(said, "I", "ones") if _is_sized(p)]
        found = (size for pair in (*written[:1], *shapes) for size in pair if size != ONE)
        sizes = list(dict.fromkeys(found))[:_MAX_SIZES]
        self.sizes = sizes or [Name(fresh("n" if "n" not in self.taken else "dim", self.taken))]
        self.taken |= {name for size in self.sizes for name in size.names}
        self.choices |= {name: [NUMBER] for size in self.sizes for name in size.names if name in self.choices}

        for said in statements:
            if (subject := subject_of(said)) and (blocks := [t for t in terms_of(said) if is_a(t, "block")]):
                slot, fitting = question.cast.slots[subject], self.sizer().possible(blocks[0])
                self.choices[slot] = [*self.choices[slot], *sorted(fitting, key=repr)]

    def statements(self, facts: Sequence[Known]) -> list[Statement]:
        return [self.question.statement, *(k.given for k in facts if isinstance(k.given, Statement))]

    def sizer(self, choices: Mapping[str, list[Choice]] | None = None) -> Sizer:
        return Sizer(self.question.cast.slots, choices or self.choices, self.sizes, self.kept)

    def posed(self) -> Posed:
        try:
            return self.fitted(self.facts, _MAX_CHECKS if len(self.facts) <= 2 * _AT_ONCE else _AT_ONCE)
        except InputError:
            if not self.facts:
                raise
        # A letter has been reused, or a fact misread: keep those that fit.
        posed = self.fitted([])
        kept: list[Known] = []
        waiting = [self.facts[start : start + _AT_ONCE] for start in range(0, len(self.facts), _AT_ONCE)]
        while waiting:
            some = waiting.pop(0)
            try:
                posed = self.fitted([*kept, *some], checks=2 if len(some) == 1 else 1)
                kept += some
            except InputError:
                waiting[:0] = [[known] for known in some if len(some) > 1]
        return replace(posed, dropped=tuple(known for known in self.facts if known not in kept))

    def fitted(self, facts: Sequence[Known], checks: int = _MAX_CHECKS) -> Posed:
        sizer, causes = self.sizer(), []
        for shapes in islice(sizer.assignments(self.statements(facts)), checks):
            squares = [slot for slot, shape in shapes.items() if shape[1] != ONE]
            try:
                self.refuse_doubtful_numbers(sizer, bool(squares))
                if len(squares) == 1 and squares[0] in self.question.cast.guessed:
                    # A lone capital commutes with all the rest anyway.
                    fixed = shapes | {squares[0]: SCALAR}
                    plain = self.sizer(self.choices | {slot: [shape] for slot, shape in fixed.items()})
                    for _ in plain.assignments(self.statements(facts)):
                        return self.claim(plain, facts)
                return self.claim(sizer, facts)
            except InputError as error:
                causes.append(error.cause)
        if not causes and not facts:  # for the checker's own words on the likeliest shapes
            likeliest = self.sizer({slot: [found[0]] for slot, found in self.sizer().options.items()})
            try:
                self.claim(likeliest, facts)
            except InputError as error:
                raise InputError(f"no shapes fit its letters ({error.cause})") from None
        raise InputError(causes[0] if causes else "no shapes fit its letters")

    def refuse_doubtful_numbers(self, sizer: Sizer, has_matrices: bool) -> None:
        """A capital that multiplies a matrix from the right, or is under exp or log beside one, may be a matrix."""
        cast = self.question.cast
        parts = [part for part in parts_in(self.question.statement) if isinstance(part, Apply)]
        placed = [p.args[1] for p in parts if p.op == "*" and sizer.shape(p.args[0])[1] != ONE]
        placed += [part.args[0] for part in parts if part.op in ("exp", "log")]
        placed += [part.args[1] for part in parts if part.op == "^" and part.args[0].names == {"e"}]
        for term in placed if has_matrices else ():
            for atom in (atom for atom in atoms_in(term) if cast.slots.get(atom) in cast.guessed):
                is_inside = applications([term], "norm", "trace", "/", "T")
                if letter_of(atom)[0].isupper() and sizer.shape(atom) == SCALAR and not is_inside:
                    raise InputError(
                        f"{letter_of(atom)} can only be read as a number, but may be a matrix: declare it"
                    )

    def claim(self, sizer: Sizer, facts: Sequence[Known]) -> Posed:
        cast, said = self.question.cast, self.statements(facts)
        formulas = [given for given in self.statements(self.question.facts)[1:] if subject_of(given)]
        chance = randomness(said[0], said[1:], formulas, cast.random, cast.constants, cast.iterates)
        translator = Translator(sizer, chance, cast.bold, set(self.taken), cast.sizes)
        translator.hides_roots, translator.places = self.question.hides_roots, _places(said[0], cast)
        if any(isinstance(part, Binder) for s in said for part in parts_in(s)):
            translator.find_families(said)
        statement, *translated = map(translator.translated, said)
        sources: dict[Given, Known] = {}
        declarations = dict(translator.declarations)
        fixed = names_of(g for g in translator.assumed if isinstance(g, Property) and g.name == "integer")
        fixed |= {name for given in declarations.values() for name in free_names(given)}
        fixed |= _counts([statement, *translated])
        definitions: dict[Given, Definition] = {}
        pairs = list(zip(facts, translated, strict=True))
        # The text's own definitions choose first, or a consequence such as B s = y would define y.
        for _, given in sorted(pairs, key=lambda pair: pair[0].role != "definition"):
            if given not in definitions and (
                found := _definition(given, fixed, [*definitions.values()], declarations)
            ):
                definitions[given] = found
        for known, given in pairs:
            definition = definitions.get(given)
            if definition and isinstance(declarations.get(definition.name), UnknownDeclaration):
                del declarations[definition.name]
            sources.setdefault(definition or given, known)
        for name, atom in translator.atoms.items():
            if known_shape := cast.declared.get(cast.slots.get(atom, "")):
                if name in declarations:
                    sources[declarations[name]] = known_shape
                elif isinstance(known_shape.given, Property) and known_shape.given.name == "integer":
                    sources.setdefault(Property(Name(name), "integer"), known_shape)
        classes = {(owner_of(given), getattr(given, "term", ONE)) for given in translated}
        assumed = [given for given in translator.assumed if not _is_implied(given, classes)]
        ranges = _ranges(statement, [*sources])
        givens = list(dict.fromkeys([*declarations.values(), *assumed, *ranges, *sources]))
        if self.question.limit:
            name, target = self.question.limit
            statement = Property(Binder("as", (name,), as_term(statement), (target,)), HOLDS)
        build_problem(statement, givens)
        short = _shortened([statement, *givens])
        guessed = [n for n, atom in translator.atoms.items() if cast.slots.get(atom) in cast.guessed]
        shown = _renamed(statement, short)
        assert isinstance(shown, Statement)
        return Posed(
            shown,
            tuple(_renamed(given, short) for given in givens),
            {_renamed(given, short): known for given, known in sources.items()},
            guessed=tuple(short.get(name, name) for name in guessed if name in declarations),
        )


def _places(statement: Statement, cast: Cast) -> frozenset[Term]:
    """The a of each bold x(a)."""
    entries = [atom for atom in atoms_of(statement) if is_a(atom, "at") and letter_of(atom) in cast.bold]
    return frozenset(children(entry)[1] for entry in entries if len(children(entry)) == 2)


def _is_sized(constant: Term) -> bool:
    return bool(children(constant)) and not any(name.startswith("?") for name in constant.names)


def _is_implied(given: Given, classes: set[tuple[Term | None, Term]]) -> bool:
    """That f is differentiable or convex need not be assumed where the text says more."""
    stronger = _STRONGER.get(op_of(getattr(given, "term", None)), "")
    return any(owner == owner_of(given) and is_a(term, stronger) for owner, term in classes if owner)


def _lengths(statements: Sequence[Statement]) -> Iterator[tuple[str, Term]]:
    """Beside the sum of x_i from 1 to n, a vector x has n entries."""
    written = {part.args[0] for part in applied_in(statements[0], "ones")}
    for term in (term for statement in statements for term in terms_of(statement)):
        for atom, around in placed_atoms(term):
            for whole in around:
                is_own = whole.op == "sum" and children(atom)[1:] == (Name(whole.bound[0]),)
                is_length = is_own and (isinstance(whole.args[1], Name) or whole.args[1] in written)
                if is_length and whole.args[0] == ONE:
                    yield letter_of(atom), whole.args[1]


def _sums(statements: Sequence[Given]) -> list[Binder]:
    found = binders((term for statement in statements for term in terms_of(statement)), "sum", "prod")
    return [whole for whole in found if whole.args[1] != INFINITY]


def _counts(statements: Sequence[Given]) -> frozenset[str]:
    """A formula for the end of a sum would leave few points at which it is an integer."""
    return frozenset(name for whole in _sums(statements) for end in whole.args for name in end.names)


def _ranges(statement: Statement, givens: Sequence[Given]) -> list[Given]:
    """A paper's sums have terms: without this, each would be refuted at a negative n."""
    free, found = names_of([statement, *givens]), []
    for whole in _sums([statement, *givens]):
        low, high = whole.args
        if (names := low.names | high.names) and names <= free and not names & {*whole.bound}:
            found.append(Chain((high, low), (">=",)))
    return [given for given in found if not any(name.startswith("first_") for name in names_of([given]))]


def _definition(
    given: Statement, fixed: frozenset[str], earlier: Sequence[Definition], declarations: Mapping[str, Given]
) -> Definition | None:
    """An equation with a lone name on one side, if no circle comes of it. It needs no solving, then."""
    if not is_equation(given):
        return None
    defined = {other.name for other in earlier}
    for side, formula in (given.terms, given.terms[::-1]):
        if not isinstance(side, Name) or side.name in fixed or side.name in defined:
            continue
        is_multiple = apply("I") in subterms(formula) and formula.names.isdisjoint(declarations)
        is_unsized = (is_multiple or not formula.names) and side.name in declarations  # x = 0, or A = cI
        if side.name not in reached(formula.names, earlier) and not is_unsized:
            return Definition(side.name, formula)
    return None


def _shortened(written: Sequence[Given]) -> dict[str, str]:
    """A font stays in a name only where the claim has the same letter in another font."""
    names = names_of(written)
    short = {name: without_font(name) for name in names}
    taken = [*short.values(), *(names_of(written, bound=True) - names)]  # an index would capture it
    return {
        name: new
        for name, new in short.items()
        if new != name and taken.count(new) == 1 and new not in ("pi", "I", "T", "E")
    }


def _renamed(given: Given, names: Mapping[str, str]) -> Given:
    given = map_terms(given, {old: Name(new) for old, new in names.items()}) if names else given
    if isinstance(given, Definition | MatrixDeclaration | UnknownDeclaration):
        return replace(given, name=names.get(given.name, given.name))
    return given
