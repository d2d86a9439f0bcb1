"""The assumptions in force, and the one door through which every goal and sub-goal goes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from verify.language.definedness import conditions, finite_sides, in_range, is_infinite
from verify.language.fact_terms import names_in, sides
from verify.language.substitution import fresh, substitute
from verify.language.tree import INFINITY, ONE, Binder, Fact, Name, Property, Term, subterms
from verify.prove.effort import GiveUp, OutOfWork, Tier
from verify.prove.fast.numbers.normal.algebra import Algebra
from verify.prove.fast.numbers.normal.signs import Signs
from verify.prove.fast.proof import EVIDENT, Proof, joined
from verify.prove.integer_rows import Row, rows_of
from verify.prove.ratios import UNPAID, Ratio

if TYPE_CHECKING:
    from verify.prove.fast.numbers.normal.intervals import Enclosures

_MAX_DEPTH = 40
_MAX_SHOWN = 1_200


@dataclass(frozen=True)
class Method:
    """`run` may take it that the fact's sides are defined, unless `shows_existence`: then it must prove that."""

    run: Callable[[Fact, Context], Proof | None]
    tier: Tier
    shows_existence: bool = False


@dataclass
class Search:
    """What all the contexts of one derivation share. Work is counted, never timed; a unit is about 1 ms."""

    methods: Sequence[Method]
    work: float
    show: Callable[[Term | Fact], str]
    reserved: set[str]  # names that a new index must avoid
    tier: Tier = Tier.DEEP
    # Handed in, as the search for witnesses imports this one.
    has_witness: Callable[[Fact, Context], bool] = lambda fact, context: False
    depth: int = 0
    contexts: dict[tuple[tuple[Fact, ...], tuple[Term, ...]], Context] = field(default_factory=dict)

    def spend(self, units: float) -> None:
        self.work -= units + UNPAID.cost
        UNPAID.cost = 0.0
        if self.work < 0:
            raise OutOfWork


class Context:
    """The points at which every assumption is defined and true, and the `defined` terms are defined."""

    def __init__(self, search: Search, facts: Iterable[Fact], defined: Iterable[Term] = ()) -> None:
        self.search, self.stated, self.stated_defined = search, tuple(facts), tuple(defined)
        terms = [*(side for fact in self.stated for side in finite_sides(fact)), *self.stated_defined]
        parts = list(subterms(*terms, under_binders=False))
        self.defined: dict[Term, Proof] = dict.fromkeys(parts, EVIDENT)
        implied = [fact for part in parts if len(found := conditions(part)) == 1 for fact in found[0]]
        self.facts: dict[Fact, None] = dict.fromkeys([*self.stated, *filter(names_in, implied)])
        self.names = names_in(*self.stated).union(*(term.names for term in self.stated_defined))
        self.proofs: dict[Fact, Proof] = {}
        self.failed: dict[Fact, Tier] = {}
        self.refuted_rows: dict[tuple[Row, ...], bool] = {}
        self.samples: dict[frozenset[str], list[Enclosures]] = {}  # by the names they give values to

    @cached_property
    def algebra(self) -> Algebra:
        self.search.spend(1 + len(self.facts) / 10)
        return Algebra(list(self.facts), self.search.spend)

    @cached_property
    def integer_names(self) -> frozenset[str]:
        stated = (fact.term for fact in self.facts if isinstance(fact, Property) and fact.name == "integer")
        return frozenset(term.name for term in stated if isinstance(term, Name))

    @cached_property
    def rows(self) -> list[Row]:
        """The linear inequalities between integers that hold here."""
        return [row for fact in self.facts if names_in(fact) <= self.integer_names for row in rows_of(fact)]

    def assume(self, *facts: Fact, defined: Iterable[Term] = ()) -> Context:
        """The part of this context where `facts` are defined and true, and the `defined` terms are defined."""
        key = (
            tuple(dict.fromkeys([*self.stated, *facts])),
            tuple(dict.fromkeys([*self.stated_defined, *defined])),
        )
        if key not in self.search.contexts:
            self.search.spend(0.2)
            self.search.contexts[key] = Context(self.search, *key)
        inner = self.search.contexts[key]
        for fact in self.facts:
            inner.learn(fact)
        inner.defined = dict.fromkeys(self.defined, EVIDENT) | inner.defined
        return inner

    def learn(self, fact: Fact) -> None:
        """Record a fact that has been proved here."""
        if fact not in self.facts:
            self.facts[fact] = None
            if "algebra" in self.__dict__:
                self.algebra.learn(fact)

    def vouch(self, *terms: Term) -> None:
        """Record that these terms are defined here; the caller must know why."""
        for part in subterms(*terms, under_binders=False):
            self.defined.setdefault(part, EVIDENT)

    def fresh(self, name: str, *beside: Term) -> Name:
        """A name that means nothing here, and is neither free nor bound in the terms `beside`."""
        return Name(fresh(name, self.names | self.search.reserved, *beside))

    def index(self, binder: Binder, place: int = 0, *beside: Term) -> Name:
        """A name for a binder's index once it is opened: its own, unless that is in use."""
        name = binder.bound[place]
        in_use = self.names.union(self.search.reserved, binder.names, *(term.names for term in beside))
        return self.fresh(name, binder, *beside) if name in in_use else Name(name)

    def enter(self, binder: Binder) -> tuple[Context, tuple[Name, ...], Term]:
        """Inside a sum, product or matrix: the context with its indices in range, the indices and the body."""
        ranges = [(ONE, size) for size in binder.args] if binder.op == "matrix" else [binder.args]
        indices: list[Name] = []
        for place in range(len(binder.bound)):
            indices.append(self.index(binder, place, *indices))
        body = substitute(binder.body, dict(zip(binder.bound, indices, strict=True)))
        facts = [fact for index, ends in zip(indices, ranges, strict=True) for fact in in_range(index, *ends)]
        return self.assume(*facts, defined=[body] * (binder in self.defined)), tuple(indices), body

    def show(self, thing: Term | Fact) -> str:
        text = self.search.show(thing)
        return text if len(text) <= _MAX_SHOWN else f"{text[: _MAX_SHOWN // 2]} … {text[-_MAX_SHOWN // 3 :]}"

    def step(self, fact: Fact, reason: str, *parts: Proof) -> Proof:
        return Proof(f"{self.show(fact)}: {reason}", parts, fact=fact)

    def ratio(self, term: Term) -> Ratio:
        """The normal form of a number; gives up unless it is defined here."""
        if not self.is_defined(term):
            raise GiveUp
        return self.algebra.ratio(term)

    def sign(self, term: Term) -> Signs:
        return self.algebra.sign(self.ratio(term))

    def simplify(self, term: Term) -> Term:
        """An equal term, in normal form."""
        simple = self.algebra.term(self.algebra.reduced(self.ratio(term)))
        self.vouch(simple)
        return simple

    @contextmanager
    def limited(self, tier: Tier) -> Iterator[None]:
        outer, self.search.tier = self.search.tier, min(tier, self.search.tier)
        try:
            yield
        finally:
            self.search.tier = outer

    def prove(self, fact: Fact, tier: Tier = Tier.DEEP, *, work: float | None = None) -> Proof | None:
        """A proof that both sides are defined and so related, everywhere here; within `work` units if given."""
        search, tier = self.search, min(tier, self.search.tier)
        if fact in self.proofs:
            return self.proofs[fact]
        if fact in self.facts:
            return EVIDENT
        if self.failed.get(fact, -1) >= tier or search.depth > _MAX_DEPTH:
            return None
        self.failed[fact] = tier  # also stops a goal from being its own sub-goal
        held_back = max(0, search.work - work) if work is not None else 0
        search.work -= held_back
        search.depth += 1
        try:
            with self.limited(tier):
                proof = self._attempt(fact, shows_existence=True)
                if not proof and (defined := self.is_defined(*sides(fact))):
                    found = self._attempt(fact, shows_existence=False)
                    proof = found and joined(defined, found)
        except OutOfWork:
            if not held_back:
                raise
            proof = None
        finally:
            search.work += held_back
            search.depth -= 1
        if proof:
            self.proofs[fact] = proof
        return proof

    def prove_all(self, facts: Iterable[Fact], tier: Tier = Tier.DEEP) -> Proof | None:
        proofs = []
        for fact in facts:
            if not (proof := self.prove(fact, tier)):
                return None
            proofs.append(proof)
        return joined(*proofs)

    def _attempt(self, fact: Fact, shows_existence: bool) -> Proof | None:
        for method in self.search.methods:
            if method.tier <= self.search.tier and method.shows_existence == shows_existence:
                self.search.spend(0.05)
                try:
                    if proof := method.run(fact, self):
                        return proof
                except GiveUp:
                    continue
        return None

    def is_defined(self, *terms: Term) -> Proof | None:
        """A proof that the terms are defined everywhere here."""
        proofs = []
        for part in subterms(*(term for term in terms if term not in self.defined), under_binders=False):
            if part not in self.defined:
                if not (proof := self.node_is_defined(part)):
                    return None
                self.defined[part] = proof
                proofs.append(proof)
        return joined(*proofs)

    def node_is_defined(self, term: Term) -> Proof | None:
        """As `is_defined`, for a term whose arguments are known to be."""
        if term == INFINITY or is_infinite(term):
            return None
        alternatives = conditions(term)
        for tier in (Tier.QUICK, Tier.DEEP) if len(alternatives) > 1 else (Tier.DEEP,):
            for facts in alternatives:
                if proof := self.prove_all(facts, tier):
                    for fact in filter(names_in, facts):
                        self.learn(fact)
                    if not isinstance(term, Binder):
                        return proof
                    inside, _, body = self.enter(term)
                    return (inner := inside.is_defined(body)) and joined(proof, inner)
        return None
