"""A place in a proof: what is assumed and known there, and the one door through which every goal goes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf

from verify.errors import InputError
from verify.kernel.evident import Evident
from verify.kernel.kinds import HOLE, check
from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line, Setting
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import compares_numbers, put, settle, settle_fact, sizes_of
from verify.kernel.theorem_steps import concluded_by
from verify.kernel.theorems import RULES
from verify.language.fact_terms import denial, names_in, sides
from verify.language.input_limits import rational_value
from verify.language.shapes import shape
from verify.language.substitution import fresh
from verify.language.tree import FLIPPED, Binder, Fact, Name, Property, Relation, Term
from verify.prove.effort import GiveUp, OutOfWork, Tier
from verify.prove.instances import specialise
from verify.prove.ratios import UNPAID
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.congruence import Equate, Matcher
from verify.prove.witnesses.normalising import Normaliser
from verify.prove.witnesses.staging import staged_fact
from verify.prove.witnesses.step_drafts import Draft

_MAX_DEPTH = 40
_OVERHEAD = 0.3  # the work of a goal or a step, beside its algebra
_NAMED = 8  # the weight of a matrix such as tril(A)^-T


Finder = Callable[[Fact, "Ground"], Line | None]  # it may also raise GiveUp
Law = Callable[[Term, "Ground"], Iterable[Line]]  # what is true of an atom or a letter; it may raise GiveUp


@dataclass(frozen=True)
class Toolbox:
    by_spelling: Finder  # tried before a long product is shortened
    finders: Sequence[tuple[Tier, Finder]]
    laws: Sequence[Law]  # equations, by which the atom is rewritten
    bounds: Sequence[Law]  # inequalities, taken in wherever the atom's sign is asked for
    integral: Callable[
        [Binder, Ground], Line
    ]  # its value, for the expansions, on which integration itself rests
    meanings: Mapping[str, str]  # for a property of a matrix A, the theorem that states it as equations


@dataclass
class Ceiling:
    """The work that is left for all the attempts at one claim. Each goal and each step counts here too."""

    left: float = inf


@dataclass
class Quest:
    """What all the places of one proof share. Work is counted, never timed; a unit is about 1 ms."""

    toolbox: Toolbox
    setting: Setting
    reserved: set[str]
    work: float = 0.0  # what is left
    share: float = 0.0  # of each hint and each goal
    patience: float = inf  # all the work on one of them, before the fast provers are asked
    has_hints: bool = False  # then a fact is likely true, even where the fast provers fail
    ceiling: Ceiling = field(default_factory=Ceiling)
    tier: Tier = Tier.DEEP
    depth: int = 0
    under_way: list[object] = field(default_factory=list)  # marks by which a finder keeps from nesting itself
    dead_ends: set[object] = field(default_factory=set)  # costly attempts that are not worth repeating
    values: dict[object, tuple[Line, Line]] = field(default_factory=dict)  # of integrals, and that they exist
    side_grounds: dict[tuple[Line, ...], Ground] = field(default_factory=dict)  # by all that is known there

    def charge(self, units: float) -> None:
        self.work -= units
        self.ceiling.left -= units


@lru_cache(maxsize=4096)
def _instance(
    name: str, link: int, values: tuple[tuple[str, Term], ...]
) -> tuple[Fact, dict[str, Term]] | None:
    """A conclusion of a theorem, and the values of all its names; None if these do not fit it."""
    general = RULES[name].problem
    try:
        chosen = {key: settle(value) for key, value in values}
        filled = {key: settle(value) for key, value in specialise(general, chosen).values}
    except (InputError, Rejected):
        return None
    return put(concluded_by(general.links)[link], filled), filled


def _is_false_arithmetic(fact: Fact) -> bool:
    """Only a contradiction would prove it, and that is looked for as a goal of its own."""
    is_rational = compares_numbers(fact) and all(rational_value(side) is not None for side in sides(fact))
    return is_rational and fact != ABSURD and not Evident(()).holds(fact)


class Ground(Normaliser):
    """Terms and facts are settled on the way in; a finder is handed settled ones."""

    def __init__(self, quest: Quest, parent: Ground | None = None) -> None:
        super().__init__(parent)
        self.quest, self.parent = quest, parent
        self.assumed: set[Fact] = set()  # here, and not in the parent
        self.lines: dict[Fact, Line] = {}  # all that has been proved here
        self.open: set[Fact] = set()
        self.postponed: dict[Fact, Callable[[], Line | None]] = {}  # costly searches, left for last
        self.vouch: Callable[[Fact], bool] | None = None  # asks the fast provers for the goal in hand
        self.opens_norms: bool = (
            parent.opens_norms if parent else False
        )  # whether rewriting looks inside them
        self.opened: Ground | None = None  # this place, where it does
        self._plain: Ground | None = None  # this place, with only what is known of plain numbers

    # What is known

    def assume(self, *facts: Fact) -> Ground:
        inner = self.having()
        for fact in map(settle_fact, facts):
            inner.assumed.add(fact)
            inner.learn(inner.step("assume", fact))
        return inner

    def having(self, *lines: Line) -> Ground:
        """This place with more facts to build on, which are proved already."""
        self.spend(0.3)
        inner = Ground(self.quest, self)
        if self._rewriter and not self._is_reading:
            inner._rewriter, inner._unread = inner._new_rewriter(), self._unread[:]
            inner._rewriter.adopt(self._rewriter)
        inner.learn(*lines)
        return inner

    def aside(self) -> Ground:
        """For a computation whose atoms are not wanted here afterwards, as a place has room for only so many."""
        return self if self._is_reading or not self._rewriter else self.having()

    def afresh(self, lines: Iterable[Line]) -> Ground:
        """A place that knows only these lines, and has met no atom yet."""
        self.spend(0.3)
        other = Ground(self.quest)
        other.learn(*lines)
        return other

    def learn(self, *lines: Line) -> None:
        for line in lines:
            if all(line.fact != known.fact for known in self.known):
                self.known.append(line)
                self.lines[line.fact] = line
                self.failed, self._reader = {}, None
                if self._equates(line):
                    self._unread.append(line)
                if self._rewriter:
                    self._rewriter.met.clear()

    def _equates(self, line: Line) -> bool:
        return is_equation(line) or getattr(line.fact, "name", "") in self.quest.toolbox.meanings

    def _equations(self, line: Line) -> list[Line]:
        if isinstance(line.fact, Property):
            return self.theorems(self.quest.toolbox.meanings[line.fact.name], A=line.fact.term)
        return [line]

    def lookup(self, fact: Fact) -> Line | None:
        return self.lines.get(fact) or (self.parent.lookup(fact) if self.parent else None)

    def _record(self, line: Line) -> None:
        """In the outermost place where it holds."""
        if self.parent and self.assumed.isdisjoint(line.assumptions):
            self.parent._record(line)
        else:
            self.lines.setdefault(line.fact, line)

    def record(self, line: Line) -> None:
        """For a finder that proves more than it was asked."""
        self._record(line)

    def fresh(self, name: str, *beside: Term) -> Name:
        """A name that means nothing here, and is not free in the terms `beside`."""
        taken = names_in(*(line.fact for line in self.known)).union(*(term.names for term in beside))
        return Name(fresh(name, taken | self.quest.reserved))

    # Goals

    def spend(self, units: float) -> None:
        self.quest.charge(units + UNPAID.cost)
        UNPAID.cost = 0.0
        if self.quest.work < 0 or self.quest.ceiling.left < 0:
            raise OutOfWork

    @contextmanager
    def limited(self, tier: Tier = Tier.DEEP, work: float | None = None) -> Iterator[None]:
        """Within this tier and this much work. Running out of that work is giving up."""
        quest = self.quest
        outer, held_back = quest.tier, 0 if work is None else max(0, quest.work - work)
        quest.tier, quest.work = min(tier, outer), quest.work - held_back
        try:
            yield
        except OutOfWork:
            self._rewriter = self._reader = None  # they may have been left half built
            if not held_back or quest.ceiling.left < 0:
                raise
            raise GiveUp from None
        finally:
            quest.tier, quest.work = outer, quest.work + held_back

    def prove(self, fact: Fact, tier: Tier = Tier.DEEP, *, work: float | None = None) -> Line | None:
        fact, quest = settle_fact(fact), self.quest
        if line := self.lookup(fact):
            return line
        tier = min(tier, quest.tier)
        if fact in self.open or self.failed.get(fact, -1) >= tier or quest.depth > _MAX_DEPTH:
            return None
        if tier == Tier.QUICK and _is_false_arithmetic(fact):
            return None
        if line := self._apart_from_matrices(fact) or self._by_substitution(fact):
            return line
        if isinstance(fact, Relation):
            self.rewriter  # noqa: B018 (the known equations are read first, as they may need this very goal)
        self.open.add(fact)
        quest.ceiling.left -= _OVERHEAD
        quest.depth += 1
        try:
            with suppress(GiveUp), self.limited(tier, work):
                line = self.lookup(fact) or self._attempt(fact, tier)
        finally:
            quest.depth -= 1
            self.open.discard(fact)
        if line:
            self._record(line)
        else:
            self.failed[fact] = tier
        return line

    def _apart_from_matrices(self, fact: Fact) -> Line | None:
        """A plain fact about numbers is not worth reading what is known of matrices."""
        if not isinstance(fact, Relation) or sizes_of(fact):
            return None
        plain = [line for line in self.known if not sizes_of(line.fact)]
        if len(plain) == len(self.known):
            return None
        if self._plain is None or self._plain.known != plain:
            self._plain = Ground(self.quest, self)
            self._plain.known, self._plain.divisors = plain, {}
        return self._plain.prove(fact, Tier.QUICK)

    def _by_substitution(self, fact: Fact, whole: Equate | None = None) -> Line | None:
        """A fact about matrices may be a known one, with known equals put for equals."""
        if not sizes_of(fact):
            return None
        with suppress(GiveUp):
            lines = Matcher(self._recalled, whole).from_known(fact, self.known)
            return self.equals(fact, *lines) if lines else None
        return None

    def _if_abbreviated(self, left: Term, right: Term) -> Line | None:
        """A lemma may spell out a matrix for which the goal has a name."""
        is_named = right.weight <= min(left.weight, _NAMED) and shape(left) and shape(left) == shape(right)
        return self._if_short(left, right) if is_named else None

    def _attempt(self, fact: Fact, tier: Tier) -> Line | None:
        with suppress(GiveUp):
            if line := self.quest.toolbox.by_spelling(fact, self):
                return line
        if self.quest.depth == 1 and (line := self._by_substitution(fact, self._if_abbreviated)):
            return line
        if isinstance(fact, Relation) and fact.op in FLIPPED:
            shorter, stages = staged_fact(fact, self)
            if stages:
                return self.equals(fact, self.need(shorter), *stages)
        for least, finder in self.quest.toolbox.finders:
            if least <= tier:
                self.spend(0.02)
                with suppress(GiveUp, Rejected):
                    if line := finder(fact, self):
                        assert line.fact == fact, finder.__name__
                        return line
        return None

    def need(self, fact: Fact, tier: Tier = Tier.DEEP, *, work: float | None = None) -> Line:
        if not (line := self.prove(fact, tier, work=work)):
            raise GiveUp
        return line

    def supply(self, fact: Fact) -> Line:
        """What a rule asks for. Where the fast provers vouch for it, a hole will do."""
        vouch, self.vouch = self.vouch, None
        try:
            if not vouch or self.quest.depth:  # their word is for the goal, and not for what a finder wants
                return self.need(fact)
            line, was_cut_short = self._within(self.quest.patience, fact)
            is_true = bool(line) or vouch(fact)
            if was_cut_short and is_true:  # now it is worth more
                line, _ = self._within(2 * self.quest.patience, fact)
            elif was_cut_short and self.quest.has_hints:  # only a witness can save it
                line, _ = self._within(inf, fact)
            if not (line or is_true):
                raise GiveUp
            return line or self.step(HOLE, fact, *self.known)
        finally:
            self.vouch = vouch

    def _within(self, work: float, fact: Fact) -> tuple[Line | None, bool]:
        """Also whether the work ran out. Finders take fractions of the share, which is why that is not cut."""
        quest, outer = self.quest, self.quest.ceiling
        quest.work, quest.ceiling = 2 * quest.share, Ceiling(work)
        try:
            return self.prove(fact), False
        except OutOfWork:
            return None, quest.ceiling.left < 0
        finally:
            quest.work, quest.ceiling = 2 * quest.share, outer

    # Steps

    def step(
        self, kind: str, fact: Fact, /, *uses: Line, by: Finder | None = None, **witness: object
    ) -> Line:
        """A step of the kernel. What its rule requires is proved here; its parts by `by`, or like any goal."""

        def part(assumed: Sequence[Fact], goal: Fact) -> Line:
            inner = self.assume(*assumed)
            if not (line := by(goal, inner) if by else inner.prove(goal)):
                raise GiveUp
            return line

        self.quest.ceiling.left -= _OVERHEAD
        try:
            draft = Draft(settle_fact(fact), witness, uses, self.quest.setting, self, part)
            check(kind, draft)
        except Rejected:
            raise GiveUp from None
        return draft.line(kind)

    def theorem(self, name: str, link: int = 0, /, **values: Term) -> Line:
        """One conclusion of a theorem. Sizes are read off the matrices. After its links comes their domain."""
        if not (instance := _instance(name, link, tuple(values.items()))):
            raise GiveUp
        fact, filled = instance
        line = self.lookup(fact) or self.step("theorem", fact, name=name, values=filled)
        self._record(line)
        return line

    def conclusion(self, name: str, link: int = 0, /, **values: Term) -> Fact:
        """What `theorem` would state, with nothing proved."""
        if not (instance := _instance(name, link, tuple(values.items()))):
            raise GiveUp
        return instance[0]

    def theorems(self, name: str, /, **values: Term) -> list[Line]:
        """All the links of a theorem."""
        return [self.theorem(name, link, **values) for link in range(len(RULES[name].problem.links))]

    def cases(self, split: Fact, fact: Fact, by: Finder | None = None) -> Line:
        """`fact` where `split` holds, and where it does not."""
        line = self.step("cases", fact, by=by, split=split)
        conditions = settle_fact(split), settle_fact(denial(split))
        spare = (
            part
            for part, case in zip(line.discharges, conditions, strict=True)
            if case not in part.assumptions
        )
        return next(spare, line)

    def equals(self, fact: Fact, *uses: Line) -> Line:
        """`fact` from one of `uses`, or from T == T, by the equations among them."""
        fact = settle_fact(fact)
        useful = [line for line in uses if not (is_equation(line) and len({*sides(line.fact)}) == 1)]
        if line := next((line for line in uses if line.fact == fact), None):
            return line
        if len(useful) < len(uses):
            with suppress(GiveUp):
                return self.step("equals", fact, *useful)
        return self.step("equals", fact, *uses)  # the two sides may meet in the T of a T == T

    # Laws

    def laws_of(self, atom: Term) -> Iterable[Line]:
        return self._by(self.quest.toolbox.laws, atom)

    def bounds_of(self, atom: Term) -> Iterable[Line]:
        return self._by(self.quest.toolbox.bounds, atom)

    def _by(self, laws: Sequence[Law], atom: Term) -> Iterator[Line]:
        for law in laws:
            with suppress(GiveUp, Rejected):
                yield from law(settle(atom), self)
