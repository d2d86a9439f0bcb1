"""A step as its rule sees it: the fact, the witness, and what it may rest on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from verify.kernel.evident import Evident
from verify.kernel.normal_form import NormalForms
from verify.kernel.quotients import RING_SIZES, Quotients, RingTooSmall
from verify.kernel.refusals import Meter, OverLimit, Rejected, insist
from verify.kernel.settled_terms import settle, settle_fact, sizes_in, sizes_of
from verify.kernel.step_text import StepText
from verify.language.definedness import in_range
from verify.language.fact_terms import names_in
from verify.language.printer import show
from verify.language.problem import Problem
from verify.language.substitution import substitute
from verify.language.tree import EXTREMES, INFINITY, ONE, Binder, Fact, Name, Term

_MAX_QUOTED = 200


def quoted(fact: Fact) -> str:
    text = show(fact)
    return text if len(text) <= _MAX_QUOTED else f"{text[:_MAX_QUOTED]} …"


@dataclass(frozen=True, eq=False)
class Line:
    """A step that stands: `fact` is true for all values of the names that make the `assumptions` true."""

    fact: Fact
    kind: str
    assumptions: frozenset[Fact]
    uses: tuple[Line, ...] = ()
    discharges: tuple[Line, ...] = ()  # steps that it frees of some assumptions, as the cases of a split
    witness: Mapping[str, object] = field(default_factory=dict)  # trees, names and text, as they were read


@dataclass(frozen=True)
class Setting:
    """What all the steps of one proof share."""

    text: StepText
    meter: Meter
    granted: Mapping[Fact, Sequence[str]]  # what the givens say, and which of them say it
    lemmas: Mapping[str, Problem]


class Step:
    """A rule takes one of these, and returns only if the fact follows. Rules read a witness through it alone."""

    def __init__(
        self,
        fact: Fact,
        raw: Mapping[str, object],
        uses: Sequence[Line],
        discharges: Sequence[Line],
        setting: Setting,
    ) -> None:
        self.fact, self.raw, self.setting = fact, raw, setting
        self.uses, self.offered = list(uses), discharges
        self.discharges: list[Line] = []
        self.assumptions: set[Fact] = set()  # beyond those of the steps that it uses
        self.witness: dict[str, object] = {}

    def line(self, kind: str) -> Line:
        assumptions = frozenset(self.assumptions).union(*(used.assumptions for used in self.uses))
        return Line(self.fact, kind, assumptions, tuple(self.uses), tuple(self.discharges), self.witness)

    @cached_property
    def evident(self) -> Evident:
        return Evident(used.fact for used in self.uses)

    def require(self, *facts: Fact) -> None:
        for fact in map(settle_fact, facts):
            if not self.evident.holds(fact):
                raise Rejected(f"it needs {quoted(fact)}")

    def require_any(self, alternatives: Sequence[Sequence[Fact]]) -> None:
        met = (facts for facts in alternatives if all(self.evident.holds(settle_fact(f)) for f in facts))
        self.require(*next(met, alternatives[0]))

    def require_under(self, names: Sequence[str], assumed: Sequence[Fact], fact: Fact) -> None:
        """That `fact` holds for all values of `names` that make `assumed` true. Parts come in the order asked."""
        fact, place = settle_fact(fact), len(self.discharges)
        if place >= len(self.offered) or self.offered[place].fact != fact:
            raise Rejected(f"its part {place + 1} must show {quoted(fact)}")
        self.discharge(self.offered[place], names, assumed)

    def discharge(self, line: Line, names: Sequence[str], assumed: Sequence[Fact]) -> None:
        rest = line.assumptions.difference(map(settle_fact, assumed))
        if stale := sorted(names_in(*rest).intersection(names)):
            raise Rejected(f"{stale[0]} is not fresh: something else is assumed of it")
        self.assumptions |= rest
        self.discharges.append(line)

    def require_sizes(self, sizes: Iterable[Term]) -> None:
        """The laws of matrices hold only for sizes that are positive integers."""
        for size in dict.fromkeys(sizes):
            self.require(*in_range(size, ONE, INFINITY))

    def expands_to_zero(self, term: Term) -> bool:
        for size in RING_SIZES:
            with suppress(RingTooSmall):
                forms = NormalForms(Quotients(size, self.setting.meter), self.evident.is_nonzero)
                return not forms.matrix(term).words
        raise OverLimit(f"it has more than the limit of {RING_SIZES[-1]} distinct atoms")

    def text(self, key: str) -> str:
        value = self.witness[key] = self.raw.get(key)
        if not isinstance(value, str):
            raise Rejected(f"the witness needs the text {key!r}")
        return value

    def term(self, key: str, default: Term | None = None) -> Term:
        if default is not None and key not in self.raw:
            return default
        term = self.witness[key] = self.read_term(self.raw.get(key))
        self.require_sizes(sizes_in(term))
        return term

    def terms(self, key: str) -> dict[str, Term]:
        raw = self.raw.get(key)
        if not isinstance(raw, dict):
            raise Rejected(f"the witness needs the table {key!r}")
        terms = self.witness[key] = {name: self.read_term(text) for name, text in raw.items()}
        self.require_sizes(size for term in terms.values() for size in sizes_in(term))
        return terms

    def formula(self, key: str) -> Fact:
        fact = self.witness[key] = self.read_fact(self.raw.get(key))
        self.require_sizes(sizes_of(fact))
        return fact

    def formulas(self, key: str) -> list[Fact]:
        raw = self.raw.get(key)
        if not isinstance(raw, list):
            raise Rejected(f"the witness needs the list {key!r}")
        facts = self.witness[key] = [*map(self.read_fact, raw)]
        self.require_sizes(size for fact in facts for size in sizes_of(fact))
        return facts

    def fresh_names(self, count: int, *beside: Term) -> list[str]:
        """The witness's `names`: distinct, and free neither in the step's fact nor in the terms `beside`."""
        raw = self.raw.get("names")
        if not (isinstance(raw, list) and len(raw) == count):
            raise Rejected(f"the witness needs {count} names")
        names = self.witness["names"] = [*map(self.setting.text.name, raw)]
        taken = names_in(self.fact).union(*(term.names for term in beside))
        insist(len({*names} - taken) == count, "a name is not fresh")
        return names

    def read_term(self, raw: object) -> Term:
        return self.setting.text.term(raw)

    def read_fact(self, raw: object) -> Fact:
        return self.setting.text.fact(raw)


def body_at(binder: Binder, *indices: Term) -> Term:
    return settle(substitute(binder.body, dict(zip(binder.bound, indices, strict=True))))


def inside(binder: Binder, names: Sequence[str]) -> tuple[list[Fact], Term]:
    """Of a sum, product or matrix: the ranges of its indices and its body, under these names."""
    insist(binder.op in ("sum", "prod", "matrix", *EXTREMES), "it has no range")
    indices = [Name(name) for name in names]
    ranges = [(ONE, size) for size in binder.args] if binder.op == "matrix" else [binder.args]
    facts = [fact for index, ends in zip(indices, ranges, strict=True) for fact in in_range(index, *ends)]
    return facts, body_at(binder, *indices)
