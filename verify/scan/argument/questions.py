"""All that is needed to settle one step: its statement, the facts that bear on it, and what its letters may be."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from verify.language.fact_terms import terms_of
from verify.language.latex.documents.document_terms import (
    FUNCTION,
    MATRIX,
    RANDOM,
    SIZE,
    VECTOR,
    letter_of,
    slot_of,
)
from verify.language.latex.notation import Symbol
from verify.language.substitution import substitute
from verify.language.term_parts import is_a
from verify.language.tokens import GREEK
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Chain,
    MatrixDeclaration,
    Name,
    Property,
    Statement,
    Term,
    UnknownDeclaration,
)
from verify.scan.argument.in_force import View
from verify.scan.argument.ledger import Known, declared_slot
from verify.scan.argument.letter_shapes import NUMBER, SCALAR, Choice, Letters, shape_in
from verify.scan.argument.quantities import (
    CLASS_WORDS,
    applied_in,
    atoms_of,
    domain_of,
    index_names,
    indices_of,
    is_atom,
    is_recursion,
    subject_of,
)
from verify.scan.argument.quantity_names import spelling, without_font

_PARAMETERS = {*GREEK.values()} - {"xi", "zeta", "epsilon", "delta", "omega", "nu"}
Rival = tuple[tuple[Known, Known], ...]  # rules in force, each with the one that another method has


@dataclass(frozen=True)
class Caution:
    """What the text around a step says against raising an alarm at it."""

    reason: str = ""  # why it cannot be suspect at all
    unread: tuple[Known, ...] = ()  # what is said of its letters, and was not read
    appeal: str = ""  # the reason that the text gives for it, in words
    structures: frozenset[str] = frozenset()  # the special kinds of matrix and vector that were mentioned
    is_derived: bool = False  # it is in a proof, cites something or works out a definition
    hypotheses: tuple[Known, ...] = ()  # of the theorem that states it, which may hold the slip
    course: str = ""  # the sign that the earlier links of its chain add up to
    unread_citation: str = ""  # why something that it cites cannot be used
    follows_unread: bool = False  # a remark in words leads to it, or an unread step on its letters
    caveats: frozenset[str] = frozenset()  # see `english.caveats`
    generic: frozenset[str] = frozenset()  # the letters of constants that may change from line to line


@dataclass(frozen=True)
class Cast:
    """What the quantities of a step and its facts may be."""

    slots: Mapping[Term, str]
    choices: Mapping[str, list[Choice]]
    declared: Mapping[str, Known]  # by slot
    guessed: frozenset[str]  # the slots that are taken for matrices only because they are capitals
    bold: frozenset[str]  # letters, as are the rest
    random: frozenset[str]
    constants: frozenset[str]
    iterates: frozenset[str]
    sizes: Mapping[str, Term] = field(default_factory=dict)  # the letter that the text has for each |V|
    has_lengths: bool = False  # single bars round a vector are its norm


@dataclass(frozen=True)
class Question:
    statement: Statement
    facts: tuple[Known, ...]
    cast: Cast
    caution: Caution = field(default_factory=Caution)
    limit: tuple[str, Term] | None = None  # where its order holds
    is_judged: bool = True  # a definition is only read
    hides_roots: bool = False  # the roots of matrices are taken for any symmetric matrices
    originals: tuple[Known, ...] = ()  # what the text says that it is a copy of
    rivals: tuple[Rival, ...] = ()  # the other methods that it may be about

    def restated(self, statement: Statement) -> Question | None:
        """None if the new statement has a quantity of whose shape nothing is known."""
        slots = {atom: slot_of(atom) for atom in atoms_of(statement)} | {**self.cast.slots}
        is_cast = {*slots.values()} <= self.cast.choices.keys()
        return replace(self, statement=statement, cast=replace(self.cast, slots=slots)) if is_cast else None

    def beside_originals(self) -> Question:
        """Whatever else may be said of its letters, a copy agrees with its original."""
        facts = [replace(known, standing="cited", steps=(), every=frozenset()) for known in self.originals]
        taken = {known.given for known in facts}
        facts += [k for k in self.facts if k.role != "step" and k.is_usable and k.given not in taken]
        cast = self._cast_with(self.originals)
        caution = Caution(structures=self.caution.structures, is_derived=True)
        return Question(self.statement, tuple(facts), cast, caution, self.limit, originals=self.originals)

    def under_rules(self, rival: Rival) -> Question:
        """With its own in place of the rules in force, and without the steps that came from those."""
        rules = dict(rival)
        facts = tuple(rules.get(known, known) for known in self.facts if known.role != "step")
        return replace(self, facts=facts, cast=self._cast_with(rules.values()), rivals=())

    def _cast_with(self, facts: Iterable[Known]) -> Cast:
        slots, choices = dict(self.cast.slots), dict(self.cast.choices)
        for atom in (atom for known in facts if known.given for atom in atoms_of(known.given)):
            choices.setdefault(slots.setdefault(atom, slot_of(atom)), [NUMBER, VECTOR, MATRIX])
        return replace(self.cast, slots=slots, choices=choices)


@dataclass
class Casting:
    view: View
    letters: Letters
    symbols: Mapping[str, Symbol]
    first: list[Known]  # the author's comments and the display's own remarks, which overrule the text

    def about(self, letter: str) -> list[Known]:
        return [*(known for known in self.first if letter in known.letters), *self.view.about(letter)]

    def declaration(self, atom: Term, slot: str = "") -> Known | None:
        """A size that was stated is not undone by a later "the vector x"."""
        slot, name = slot or slot_of(atom), without_font(spelling(atom))
        own = [known for known in self.first if declared_slot(known.given) == name]
        found = own or [k for k in self.about(letter_of(atom)) if declared_slot(k.given) == slot]
        is_vague = bool(found) and isinstance(found[0].given, UnknownDeclaration)
        sized = [known for known in found[:4] if isinstance(known.given, MatrixDeclaration)]
        is_column = bool(sized) and shape_in(sized[0].given)[1] == ONE
        if is_vague and sized and is_column == (shape_in(found[0].given) == VECTOR):
            return sized[0]
        return found[0] if found else None

    def is_bold(self, letter: str) -> bool:
        return letter in self.symbols and self.symbols[letter].bold

    def said(self, letter: str, kind: str) -> UnknownDeclaration | None:
        givens = (known.given for known in self.about(letter))
        found = [given for given in givens if isinstance(given, UnknownDeclaration) and given.kind == kind]
        return next((given for given in found if given.size), found[0] if found else None)

    def inherited(self, atom: Term) -> Choice | None:
        """From its family, its bare letter, or an earlier place. A capital may be a number in one place only."""
        letter = letter_of(atom)
        stem = self.symbols[letter].stem if letter in self.symbols else letter
        relatives = [(letter, f"{letter}_[1]"), (letter, letter), (stem, stem), (stem, f"{stem}_[1]")]
        for name, slot in relatives if isinstance(atom, Name) or is_a(atom, "item") else ():
            known = self.declaration(Name(name), slot)
            shape = shape_in(known.given) if known else shape_in(hint := self.view.hint(name, slot))
            if known or (hint and shape != SCALAR):
                return shape
        return None

    def cast(self, statements: Iterable[Statement]) -> Cast:
        statements = list(statements)
        atoms = list(dict.fromkeys(atom for statement in statements for atom in atoms_of(statement)))
        indices = frozenset().union(*map(index_names, statements))
        families = {slot_of(atom) for atom in atoms}
        slots: dict[Term, str] = {}
        choices: dict[str, list[Choice]] = {}
        declared: dict[str, Known] = {}
        guessed: set[str] = set()
        for atom in atoms:
            letter, known = letter_of(atom), self.declaration(atom)
            is_array = self.is_bold(letter) or letter in self.letters.used
            family = slot_of(atom).rpartition("]")[0] + "]"
            slot = slots[atom] = family if family in families and not known else slot_of(atom)
            if known := known or self.declaration(atom, slot):
                shape = shape_in(known.given)  # a "point" or an "iterate" may be a number or a matrix too
                declared[slot], choices[slot] = known, [shape]
                if shape == VECTOR:
                    choices[slot] = [MATRIX, VECTOR, NUMBER] if letter[0].isupper() else [VECTOR, NUMBER]
            elif is_a(atom, "at") and self.said(letter, FUNCTION):
                choices[slot] = [NUMBER]
            elif (self.said(letter, RANDOM) and not is_array) or (slot in indices and letter.islower()):
                choices[slot] = [NUMBER, VECTOR]
            elif slot not in choices:
                inherited = self.inherited(atom)
                choices[slot] = self.letters.choices(atom, self.is_bold(letter), inherited)
                if not (inherited or self.is_bold(letter) or letter.partition("_")[0] in self.letters.used):
                    guessed.add(slot)
        for head in filter(is_atom, _owners(statements)):
            function = self.said(letter_of(head), FUNCTION)
            likely: list[Choice] = [(function.size, ONE)] if function and function.size else []
            choices[domain_of(head)] = likely + self.letters.choices(Apply("grad_at", (head,)), False, None)
        letters = frozenset(map(letter_of, atoms))
        shapes = [choice for found in choices.values() for choice in found if not isinstance(choice, str)]
        sizes = dict(self.counted(frozenset().union(*(size.names for shape in shapes for size in shape))))
        return Cast(
            slots,
            {slot: [_resized(choice, sizes) for choice in found] for slot, found in choices.items()},
            declared,
            frozenset(guessed),
            frozenset(filter(self.is_bold, letters)),
            frozenset(letter for letter in letters if self.said(letter, RANDOM)),
            frozenset(filter(self.is_constant, letters)),
            frozenset(filter(self.is_iterate, letters)),
            sizes,
        )

    def counted(self, names: frozenset[str]) -> Iterator[tuple[str, Term]]:
        """The n of "n = |V|"."""
        for name in sorted(name for name in names if name.startswith(SIZE)):
            equations = (k.given for k in self.about(name) if k.is_usable)
            for given in equations:
                count = subject_of(given)
                if given and isinstance(count, Name) and name in map(letter_of, terms_of(given)):
                    yield name, count
                    break

    def is_constant(self, letter: str) -> bool:
        """A parameter: a Greek letter but for the usual ones of noise, an optimum, or one with a condition."""
        is_parameter = letter.partition("_")[0] in _PARAMETERS
        givens = [known.given for known in self.about(letter) if known.role != "step"]
        signed = [atoms_of(given) for given in givens if isinstance(given, Chain) and ZERO in given.terms]
        is_conditioned = (Name(letter),) in signed or Property(Name(letter), "real") in givens
        return is_parameter or is_conditioned or letter.endswith("star")

    def is_iterate(self, letter: str) -> bool:
        rules = (known.given for known in self.about(letter) if is_recursion(known.given))
        members = (subject for subject in map(subject_of, rules) if subject and indices_of(subject))
        return letter in self.letters.iterates or letter in map(letter_of, members)


def _resized(choice: Choice, sizes: Mapping[str, Term]) -> Choice:
    if isinstance(choice, str) or not sizes:
        return choice
    return substitute(choice[0], sizes), substitute(choice[1], sizes)


def _owners(statements: list[Statement]) -> Iterator[Term]:
    """What may be a function or a set."""
    for statement in statements:
        for part in applied_in(statement, "at", "grad_at", "prox_at", "proj_at", *CLASS_WORDS):
            yield part.args[CLASS_WORDS.get(part.op, 0)]
