"""Steps that hold for all large x. Each rests on assumptions that a step on limits later discharges."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence

from verify.kernel.approaches import at_infinity
from verify.kernel.evident import Evident
from verify.kernel.kinds import check
from verify.kernel.premises import Line, body_at
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import TENDS, settle, settle_fact
from verify.kernel.theorem_steps import conclusions
from verify.kernel.theorems import RULES
from verify.language.fact_terms import names_in, sides, sides_of
from verify.language.substitution import fresh
from verify.language.tree import ZERO, Apply, Binder, Fact, Name, Relation, Term, children
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.divisors import divisors
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spelling import Speller
from verify.prove.witnesses.step_drafts import Draft

_NODES_PER_UNIT = 100
_MAX_DEPTH = 60

Rewritten = tuple[Term, tuple[Line, ...]]  # a term, and the equations that turn the original into it


class LargeValues(ABC):
    """It supplies the kernel's rules as a Ground does, but keeps its lines apart: they hold only far out."""

    def __init__(self, ground: Ground, limit: Binder) -> None:
        x = ground.fresh(limit.bound[0], limit)
        body = body_at(limit, x)
        self.ground, self.limit, self.x, self.body = ground, limit, x, body
        self.moving = {x.name}  # x, and the names of the remainders
        self.constants = body.names - self.moving
        self.taken = {*body.all_names, *ground.quest.reserved, *names_in(*(k.fact for k in ground.known))}
        self.near: dict[Fact, Line] = {}
        self.rests: dict[Name, Relation] = {}  # with the equation that brings each in
        self.limits: dict[Term, Line] = {}
        self.shown: dict[Fact, Line] = {}
        self.rewritten: dict[Term, Rewritten] = {}
        self.depth = 0  # of the expansions under way
        self.cited = Evident(())  # by the identity that is being checked

    @abstractmethod
    def expanded(self, term: Term) -> Rewritten:
        """As a quotient of polynomials in constants, the elements of the scale, and remainders."""

    @abstractmethod
    def eventually(self, fact: Fact) -> Line:
        """A line that makes this fact about x evident."""

    def moves(self, *terms: Term) -> bool:
        return any(not term.names.isdisjoint(self.moving) for term in terms)

    # What a rule of the kernel asks for

    def supply(self, fact: Fact) -> Line:
        if not self.moves(*sides(fact)):
            return self.ground.need(fact)
        if fact not in self.shown:
            self.shown[fact] = self.eventually(fact)
        return self.shown[fact]

    def exactly(self, fact: Fact) -> Line:
        line = self.supply(fact)
        return line if line.fact == fact else self.step("evident", fact, line)

    def prove(self, fact: Fact, tier: Tier = Tier.DEEP) -> Line | None:
        if not self.moves(*sides(fact := settle_fact(fact))):
            return self.ground.prove(fact, tier)
        try:
            return self.supply(fact)
        except GiveUp:
            return None

    def expands_to_zero(self, term: Term) -> bool:
        return not Speller(self.cited.is_nonzero).number(term)

    # Steps

    def step(
        self, kind: str, fact: Fact, /, *uses: Line, part: Line | None = None, **witness: object
    ) -> Line:
        def given_part(assumed: Sequence[Fact], goal: Fact) -> Line:
            assert part
            return part

        self.ground.spend(0.1)
        try:
            draft = Draft(settle_fact(fact), witness, uses, self.ground.quest.setting, self, given_part)
            check(kind, draft)
        except Rejected:
            raise GiveUp from None
        return draft.line(kind)

    def theorem(self, name: str, link: int = 0, /, **values: Term) -> Line:
        values = {key: settle(value) for key, value in values.items()}
        return self.step("theorem", conclusions(RULES[name].problem, values)[link], name=name, values=values)

    def equals(self, fact: Fact, *uses: Line) -> Line:
        return self.ground.equals(fact, *uses)

    def by_algebra(self, fact: Relation, *uses: Line, **witness: Term) -> Line:
        """An identity or a sign, which cites that each divisor is not 0."""
        self.ground.spend((fact.left.weight + fact.right.weight) / _NODES_PER_UNIT)
        lines = list(uses)
        for divisor in divisors(fact.left, fact.right, *witness.values()):
            if not Evident(line.fact for line in lines).is_nonzero(divisor):
                lines.append(self.supply(Relation("!=", divisor, ZERO)))
        self.cited = Evident(line.fact for line in lines)
        return self.step("identity" if fact.op == "==" else "sign", fact, *lines, part=None, **witness)

    def identity(self, left: Term, right: Term) -> Line:
        fact = Relation("==", left, right)
        return self.step("evident", fact) if left == right else self.by_algebra(fact)

    def rewrite(self, term: Term) -> Rewritten:
        if term not in self.rewritten:
            self.ground.spend(0.02)
            if self.depth > _MAX_DEPTH:
                raise GiveUp
            self.depth += 1
            try:
                self.rewritten[term] = self.expanded(term)
            finally:
                self.depth -= 1
            tree = self.rewritten[term][0]
            self.rewritten.setdefault(tree, (tree, ()))
        return self.rewritten[term]

    def by_way_of(self, term: Term, other: Term, *equations: Line) -> Rewritten:
        """The expansion of a term that these equations turn into `other`."""
        line = self.equals(Relation("==", term, other), *equations)
        tree, further = self.rewrite(other)
        return tree, (self.equals(Relation("==", term, tree), line, *further),)

    def by_theorem(self, name: str, /, **values: Term) -> Rewritten:
        return self.by_equation(self.theorem(name, **values))

    def by_law(self, term: Term, law: Line, *equations: Line) -> Rewritten:
        """Of a term that these equations turn into the left side of the law."""
        return self.by_equation(self.equals(Relation("==", term, sides(law.fact)[1]), law, *equations))

    def turned(self, term: Term, line: Line) -> Line:
        """From `other == term^1`, that `term == other`."""
        return self.equals(Relation("==", term, sides(line.fact)[0]), self.identity(term, term**1), line)

    def by_equation(self, line: Line, *, backwards: bool = False) -> Rewritten:
        left, right = sides(line.fact)[:: -1 if backwards else 1]
        return self.by_way_of(left, right, line)

    # What holds far out, and the steps that discharge it

    def assume(self, fact: Fact) -> Line:
        if (fact := settle_fact(fact)) not in self.near:
            self.near[fact] = self.step("assume", fact)
        return self.near[fact]

    def remainder(self, formula: Callable[[Name], Fact]) -> Line:
        """An equation that brings in a new name for something that tends to 0."""
        rest = Name(fresh(f"e{len(self.rests) + 1}", self.taken | self.moving))
        self.moving.add(rest.name)
        self.rewritten[rest] = rest, ()
        line = self.assume(formula(rest))
        assert isinstance(line.fact, Relation)
        self.rests[rest] = line.fact
        return line

    def closing(self, kind: str, fact: Fact, part: Line | None, *uses: Line, **witness: Term) -> Line:
        """A step that discharges what its part assumes of large values."""
        assumed = part.assumptions if part else frozenset[Fact]()
        relations = [near for near in self.near if near in assumed and near not in self.rests.values()]
        named = names_in(*assumed).union(*(term.names for term in witness.values()))
        rests = {rest: equation for rest, equation in self.rests.items() if rest.name in named}
        asked = [*witness.values(), *sides_of(relations)]
        for rest, equation in rests.items():
            is_taylor = children(equation.right)[1] != rest
            asked.append(children(equation.left)[0] if is_taylor else equation.left)
        names, near = [self.x.name, *(rest.name for rest in rests)], [*rests.values(), *relations]
        known = self._known_limits(asked)
        return self.step(kind, fact, *uses, *known, part=part, names=names, near=near, **witness)

    def _known_limits(self, terms: Iterable[Term]) -> Iterator[Line]:
        for term in terms:
            if term in self.limits:
                yield self.limits[term]
            elif isinstance(term, Apply) and self.moves(term):
                yield from self._known_limits(term.args)

    def tendency(self, term: Term, value: Term) -> Fact:
        limit = self.limit if term == self.body else at_infinity(term, self.x.name)
        return settle_fact(Relation(TENDS, limit, value))

    def limit_step(self, equation: Line, value: Term, *uses: Line) -> Line:
        """The left side tends to `value`, as the right side plainly does."""
        term, form = sides(equation.fact)
        self.limits[term] = self.closing("limit", self.tendency(term, value), equation, *uses, form=form)
        return self.limits[term]

    def standard_limit(self, name: str, inner: Term) -> Term:
        return self.composed(self.theorem(name, -1), inner)

    def composed(self, line: Line, inner: Term) -> Term:
        """A known limit, at a term that tends to oo. Returns its body there."""
        outer, value = sides(line.fact)
        assert isinstance(outer, Binder)
        body = body_at(outer, inner)
        if inner == self.x:
            self.limits[body] = line
        elif body not in self.limits:
            fact = self.tendency(body, value)
            self.limits[body] = self.closing("composed", fact, None, line, outer=outer, inner=inner)
        return body
