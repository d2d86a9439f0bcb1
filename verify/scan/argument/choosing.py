"""Which of the facts in scope bear on a step, each taken at the indices and points that the step has."""

from __future__ import annotations

import operator
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice, product

from verify.language.fact_terms import as_term, held, joined, terms_of
from verify.language.latex.documents.document_terms import letter_of, slot_of
from verify.language.term_parts import is_a
from verify.language.tokens import GREEK
from verify.language.tree import (
    HOLDS,
    INFINITY,
    ZERO,
    Binder,
    Chain,
    Name,
    Property,
    Statement,
    Term,
    children,
)
from verify.scan.argument.in_force import View
from verify.scan.argument.ledger import Known
from verify.scan.argument.quantities import (
    Values,
    applied_in,
    atoms_in,
    atoms_of,
    free_names,
    index_names,
    indices_of,
    instance,
    is_recursion,
    is_written_out,
    length_of,
    letters_of,
    matches,
    means_in,
    members_of,
    parts_in,
    placed_atoms,
    split_index,
    subject_of,
)

_ROUNDS = 4  # how far a step's quantities are followed through definitions and hypotheses
_MOST_FACTS, _MOST_STEPS, _MOST_POSSIBLE = 24, 5, 12
_MOST_INSTANCES, _MOST_VALUES = 6, 4
_RECENT_STEPS = 3  # these need only touch the step; older ones must bring no new quantity
_LONGEST = 300  # nodes of a fact
_COMPARED = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_COMPARED |= {"==": operator.eq, "!=": operator.ne}


def chosen(statement: Statement, view: View, local: Iterable[Known]) -> list[Known]:
    """Ground facts, or ones over the range of a sum; those that are cited or `local` come first."""
    choice = _Choice(statement, view, [*local, *view.citations()])
    for _ in range(_ROUNDS):
        before = len(choice.atoms)
        choice.take(is_last=False)
        if len(choice.atoms) == before:
            break
    choice.take(is_last=True)
    return list(choice.found.values())


class _Choice:
    def __init__(self, statement: Statement, view: View, first: list[Known]) -> None:
        self.statement, self.view, self.first = statement, view, first
        self.atoms: dict[Term, tuple[Binder, ...]] = {}
        self.letters: dict[str, None] = {}
        self.found: dict[Statement, Known] = {}
        self.rules: dict[str, Known] = {}  # the one definition that is used for each slot
        self.projected: set[Term] = set()
        self.note(statement)
        self.has_means = bool(means_in(statement))

    def note(self, statement: Statement) -> None:
        for term in terms_of(statement):
            for atom, around in placed_atoms(term):
                if atom in _visible(term):
                    self.atoms.setdefault(atom, around)
        self.projected |= {part.args[0] for part in applied_in(statement, "proj_at")}
        self.atoms |= {Name(name): () for name in sorted(index_names(statement))}
        self.letters |= dict.fromkeys(filter(None, map(letter_of, self.atoms)))

    def candidates(self) -> list[Known]:
        found = [*self.first, *(known for letter in self.letters for known in self.view.about(letter))]
        stated = (known for known in dict.fromkeys(found) if isinstance(known.given, Statement))
        return [known for known in stated if getattr(known.given, "name", "") != "real"]

    def take(self, *, is_last: bool) -> None:
        """The last round brings in the earlier steps, and what is only possible; neither is followed far."""
        candidates = self.candidates()
        asked = {letter for known in candidates for part in known.provided for letter in letters_of(part)}
        around = [*candidates, *(known for letter in asked for known in self.view.about(letter))]
        stated = {known.given for known in around if known.is_usable and not known.provided}
        steps = sorted((k.steps[-1] for k in candidates if k.steps and k.role == "step"), reverse=True)
        for known in candidates:
            is_recent = not known.steps or known.steps[-1] in steps[:_RECENT_STEPS]
            is_aside = not known.is_usable or (known.role == "step" and known.standing != "cited")
            if is_aside and not is_last and not (known.standing == "sure" and subject_of(known.given)):
                continue
            if not known.is_usable and self.count_possible() >= _MOST_POSSIBLE:
                continue
            is_instance = known.standing == "cited" and known.given != self.statement
            for taken in self.instances(known):
                if not self.bears(taken, is_recent, is_instance):
                    continue
                if taken.standing != known.standing or not self.is_replaced(known):
                    self.add(_settled(taken, stated), is_followed=not is_last)

    def is_replaced(self, known: Known) -> bool:
        subject = subject_of(known.given)
        if known.role != "definition" or not known.is_usable or subject is None:
            return False
        rule = self.rules.setdefault(slot_of(subject) if known.every else repr(subject), known)
        return rule.given != known.given

    def bears(self, known: Known, is_recent: bool, is_instance: bool) -> bool:
        given = known.given
        assert isinstance(given, Statement)
        is_own = given == self.statement and known.role == "step" and not is_instance
        if given in self.found or is_own or length_of(given) > _LONGEST:
            return False
        atoms = _visible_atoms(given)
        if word := held(given):
            if is_a(word, "in"):  # of a set, the language knows only its projection
                return word.args[1] in self.projected and not self.atoms.keys().isdisjoint(atoms[:-1])
            return any(letter in self.letters for letter in letters_of(given))
        if isinstance(given, Property) and given.name.endswith("entries"):
            return any(given.term in (atom, *children(atom)[:1]) for atom in self.atoms)
        subject = subject_of(given)
        if means_in(given) and not self.has_means and subject != terms_of(given)[0]:
            return False
        if subject in self.atoms:  # a matrix that is written out needs no second formula in new letters
            is_plain = any(subject_of(other) == subject and is_written_out(other) for other in self.found)
            return not is_plain or self.atoms.keys() >= {*atoms}
        if means_in(given) and not self.has_means:
            return False
        if is_recursion(given) and known.role != "step" and _latest(atoms) not in self.atoms:
            return False
        shared = [atom for atom in atoms if atom in self.atoms]
        if known.standing == "cited" or len(shared) == len(atoms):
            return bool(shared)
        if subject is not None and known.role == "definition":
            return False
        # A result on other matrices cannot matter, and leaves the sampler few points.
        others = [atom for atom in atoms if atom not in shared and letter_of(atom)[:1].isupper()]
        if known.role == "step" and len(others) > (known.standing == "sure"):
            return False
        # Sharing a parameter, such as a step size, does not make a fact on other iterates matter.
        is_plain = all(isinstance(atom, Name) for atom in atoms)
        touches = bool(shared) and (is_plain or not all(isinstance(atom, Name) for atom in shared))
        if known.role == "step":
            return touches and (is_recent or all(isinstance(a, Name) or a in shared for a in atoms))
        return touches or any(
            is_a(atom, "at") and shared for atom in atoms if letter_of(atom) in self.letters
        )

    def add(self, known: Known, *, is_followed: bool) -> None:
        given = known.given
        assert isinstance(given, Statement)
        if not known.is_usable:
            room = _MOST_POSSIBLE - self.count_possible()
        elif known.role == "step" and known.standing != "cited":
            room = _MOST_STEPS - sum(o.role == "step" and o.standing == "sure" for o in self.found.values())
            # One more is let in if it ties all the step's iterates together.
            iterates = {*members_of(self.statement)}
            room += len(iterates) > 1 and iterates <= {*atoms_of(given)}
        else:
            room = _MOST_FACTS - len(self.found)
        if room > 0:
            self.found.setdefault(given, replace(known, given=self.over_ranges(given, known.every)))
            if is_followed and known.is_usable:
                around = tuple(binder for binder in self.binders() if {*binder.bound} & known.every)
                before = set(self.atoms)
                self.note(given)
                self.atoms |= dict.fromkeys(self.atoms.keys() - before, around) if around else {}

    def count_possible(self) -> int:
        return sum(not known.is_usable for known in self.found.values())

    def binders(self) -> list[Binder]:
        return list(dict.fromkeys(binder for around in self.atoms.values() for binder in around))

    def over_ranges(self, given: Statement, varying: frozenset[str]) -> Statement:
        """A fact that was matched under a sum is taken for each of the sum's terms."""
        for binder in self.binders():
            is_varied = free_names(given) & varying & {*binder.bound}
            if len(binder.bound) == 1 and is_varied and binder.op in ("sum", "prod", "over"):
                op = "all over" if binder.op == "over" else "all"
                given = Property(Binder(op, binder.bound, as_term(given), binder.args), HOLDS)
        return given

    def instances(self, known: Known) -> Iterator[Known]:
        """`every` of an instance holds the indices of the sums under which it was matched."""
        given = known.given
        assert isinstance(given, Statement)
        variables = known.every and known.every & free_names(given)
        if not variables:
            yield replace(known, every=frozenset()) if known.every else known
            return
        bound = {name for binder in self.binders() for name in binder.bound}
        for values in islice(self.values(given, variables), _MOST_INSTANCES):
            taken = instance(given, values)
            is_headed = all(map(letter_of, atoms_of(taken)))  # no formula is put in for the f of f(x)
            if is_headed and self.is_in_reach(given, taken, values):
                varying = frozenset(bound).intersection(n for value in values.values() for n in value.names)
                yield replace(_taken_at(known, values, self.binders(), self.statement), every=varying)

    def values(self, given: Statement, variables: frozenset[str]) -> Iterator[Values]:
        subject = subject_of(given)
        is_formula = subject is not None and variables <= subject.names
        patterns = [subject] if subject and is_formula else [*atoms_of(given)]
        terms = list(self.atoms)
        if isinstance(given, Chain) and "==" not in given.ops:
            patterns += given.terms
            terms += (part for part in parts_in(self.statement) if children(part))
        if isinstance(given, Property):  # f_i is smooth: the head of f_j(x)
            terms += (children(atom)[0] for atom in self.atoms if is_a(atom, "at", "grad_at"))
        found = list(matches(patterns, terms, variables))
        whole = [values for values in found if len(values) == len(variables)]
        names = sorted(variables)
        options = [list(dict.fromkeys(v[name] for v in found if name in v))[:_MOST_VALUES] for name in names]
        itself = ([Name(name)] * (Name(name) in self.atoms) for name in names)
        combined = product(*(own or plain for own, plain in zip(options, itself, strict=True)))
        rows = [*(tuple(values[name] for name in names) for values in whole), *islice(combined, 64)]
        distinct = (row for row in dict.fromkeys(rows) if len(set(row)) == len(row))
        return (dict(zip(names, row, strict=True)) for row in distinct)

    def is_in_reach(self, rule: Statement, taken: Statement, values: Values) -> bool:
        """A recursion is not run backwards, to before the iterates that the step has, nor on beyond them."""
        if not is_recursion(rule) and len({member.args[-1] for member in members_of(rule)}) < 2:
            return True
        starts = [split_index(values[name]) for name in index_names(rule) & values.keys()]
        reached = {indices_of(atom)[-1] for atom in self.atoms if is_a(atom, "item")}
        if all(base.names and offset >= 0 and offset.denominator == 1 for base, offset in starts):
            last = dict(sorted(map(split_index, reached), key=lambda index: index[1]))
            own = (split_index(member.args[-1]) for member in members_of(taken))
            return all(offset <= 1 or offset <= last.get(base, offset) for base, offset in own)
        is_whole = all(offset.denominator == 1 and (base.names or offset >= 0) for base, offset in starts)
        return is_whole and all(member.args[-1] in reached for member in members_of(taken))


def _taken_at(known: Known, values: Values, binders: Sequence[Binder], step: Statement) -> Known:
    """An index gets the benefit of the doubt that it is in range. A condition on another variable has to be met."""
    rule = known.given
    assert isinstance(rule, Statement)
    taken = instance(rule, values)
    provided = [instance(condition, values) for condition in known.provided]
    is_beyond = known.is_tacit and _is_next(rule, taken, values, step)
    for condition in known.ranges:
        varied = {name for name in values if Name(name) in atoms_of(condition)}
        own = instance(condition, values)
        if isinstance(own, Chain) and varied:
            is_beyond |= any(False in _truths(at_end) for at_end in _at_ends(own, binders))
            if not varied <= index_names(rule) and not all(_truths(own)):
                provided.append(own)
        elif varied & index_names(rule) and not isinstance(own, Chain) and is_a(own.term, "in"):
            member, whole = children(own.term)
            is_summed = any(member.names & {*each.bound} and each.args == (whole,) for each in binders)
            provided += [own] * (not is_summed)
    standing = "possible" if is_beyond else known.standing
    return replace(known, given=taken, provided=tuple(provided), standing=standing)


def _is_next(rule: Statement, taken: Statement, values: Values, step: Statement) -> bool:
    """What is supposed of x_k, with no "for all", may be an induction hypothesis: it is not said of x_{k+1}."""
    shifts = {name: split_index(value) for name, value in values.items()}
    if not any(base == Name(name) and offset > 0 for name, (base, offset) in shifts.items()):
        return False
    members = [member for member in members_of(rule) if member.names & values.keys()]
    is_parameter = all(letter_of(atom).partition("_")[0] in GREEK.values() for atom in members)
    is_sign = isinstance(rule, Chain) and ZERO in rule.terms and "==" not in rule.ops
    return taken == step or not (is_parameter or is_sign)


def _truths(condition: Statement) -> Iterator[bool | None]:
    """Of each link, where its sides differ by a number."""
    for link in condition.links if isinstance(condition, Chain) else ():
        (left, above_left), (right, above_right) = split_index(link.left), split_index(link.right)
        yield _COMPARED[link.op](above_left, above_right) if left == right and link.op in _COMPARED else None


def _at_ends(condition: Statement, binders: Sequence[Binder]) -> Iterator[Statement]:
    """Under a sum, it has to hold of the first term and of the last."""
    yield condition
    for binder in binders:
        if binder.op in ("sum", "prod"):
            yield from (instance(condition, {binder.bound[0]: end}) for end in binder.args if end != INFINITY)


def _settled(known: Known, stated: Container[object]) -> Known:
    """A result whose hypotheses are not stated here is used under them where it is cited, and else not at all."""
    unmet = [condition for condition in known.provided if condition not in stated]
    given = known.given
    assert isinstance(given, Statement)
    if not unmet:
        return replace(known, provided=(), standing="possible") if is_rewriting(known) else known
    is_plain = all(isinstance(part, Chain) for part in (given, *unmet))
    if known.standing != "cited" or not is_plain:
        return replace(known, standing="possible")
    body = as_term(given)
    for condition in unmet:
        body = joined("=>", as_term(condition), body)
    return replace(known, given=Property(body, HOLDS))


def is_rewriting(known: Known) -> bool:
    """A rewriting adds nothing if it is right, and if it is wrong it would make other slips come true."""
    given = known.given
    if known.role != "step" or known.standing == "cited" or not isinstance(given, Chain):
        return False
    left, right = ({*atoms_in(side)} for side in (given.terms[0], given.terms[-1]))
    return given.ops == ("==",) and not subject_of(given) and bool(left) and left == right


def _latest(atoms: Iterable[Term]) -> Term:
    members = (atom for atom in atoms if is_a(atom, "item"))
    return max(members, key=lambda member: split_index(member.args[-1])[1])


@lru_cache(maxsize=8192)
def _visible_atoms(given: Statement) -> tuple[Term, ...]:
    return tuple(atom for atom in atoms_of(given) if any(atom in _visible(term) for term in terms_of(given)))


@lru_cache(maxsize=8192)
def _visible(term: Term) -> frozenset[Term]:
    """Its parts, but for those inside a piece that is known only by how it is written: no fact reaches these."""
    if is_a(term, "quantity", "opaque"):
        return frozenset({term})
    return frozenset({term}).union(*map(_visible, children(term)))
