"""The algebra of a place in a proof: normal forms under its equations, and signs under its inequalities."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from operator import sub

from verify.kernel.evident import SIGNS, Evident
from verify.kernel.expectation_steps import parts_of_mean
from verify.kernel.normal_form import Matrix
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle, settle_fact
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.tree import ONE, ZERO, Fact, Relation, Term, subterms
from verify.prove.effort import GiveUp, OutOfWork, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.cofactors import Rewriter, is_equation
from verify.prove.witnesses.congruence import Matcher
from verify.prove.witnesses.divisors import divisors
from verify.prove.witnesses.sign_forms import Signed, SignReader
from verify.prove.witnesses.signed_forms import NOTHING, UNIT, Form, constant, gap, written
from verify.prove.witnesses.spelling import Speller
from verify.prove.witnesses.staging import is_long, staged, staged_fact, staged_line

_LARGE = 40  # the weight from which matrices are first compared part by part


def is_recurrence(fact: Fact) -> bool:
    """Whether it gives a term of a sequence outright, as `x(k + 1) == …` does."""
    if not (isinstance(fact, Relation) and fact.op == "==" and getattr(fact.left, "op", "") == "value"):
        return False
    return fact.left not in subterms(fact.right)


def _gives_mean(fact: Fact) -> bool:
    """Whether it gives the mean of a random variable outright, as `E[g] == grad(f, x)` does."""
    parts = parts_of_mean(sides(fact)[0])
    is_of_variable = bool(parts) and getattr(parts[0], "op", "") == "value"
    return is_of_variable and not any(map(parts_of_mean, subterms(sides(fact)[1])))


class Normaliser(ABC):
    """The base of `Ground`, which proves the goals that arise here."""

    def __init__(self, parent: Normaliser | None) -> None:
        self.known: list[Line] = list(parent.known) if parent else []  # what the finders build on
        self.failed: dict[Fact, Tier] = {}
        self.divisors: dict[Term, Line] = dict(parent.divisors) if parent else {}
        self.stages: dict[Term, Line | None] = dict(parent.stages) if parent else {}
        self.has_opaque_divisor = False
        if parent:
            self.speller: Speller = parent.speller.copied(
                self._divides, with_values=not parent.has_opaque_divisor
            )
        else:
            self.speller = Speller(self._divides)
        self._rewriter: Rewriter | None = None
        self._reader: SignReader | None = None
        self._unread: list[Line] = []  # what is known, and has equations that the rewriter lacks
        self._is_reading = False

    @abstractmethod
    def lookup(self, fact: Fact) -> Line | None: ...

    @abstractmethod
    def prove(self, fact: Fact, tier: Tier = Tier.DEEP, *, work: float | None = None) -> Line | None: ...

    @abstractmethod
    def need(self, fact: Fact) -> Line: ...

    @abstractmethod
    def step(self, kind: str, fact: Fact, /, *uses: Line, by: None = None, **witness: object) -> Line: ...

    @abstractmethod
    def theorem(self, name: str, link: int = 0, /, **values: Term) -> Line: ...

    @abstractmethod
    def equals(self, fact: Fact, *uses: Line) -> Line: ...

    @abstractmethod
    def laws_of(self, atom: Term) -> Iterable[Line]: ...

    @abstractmethod
    def bounds_of(self, atom: Term) -> Iterable[Line]: ...

    @abstractmethod
    def spend(self, units: float) -> None: ...

    @abstractmethod
    def _equates(self, line: Line) -> bool: ...

    @abstractmethod
    def _equations(self, line: Line) -> list[Line]: ...

    def _recalled(self, left: Term, right: Term) -> Line | None:
        return self.lookup(Relation("==", left, right)) or self.lookup(Relation("==", right, left))

    def by_form(self, fact: Fact, form: Form = NOTHING, multiplier: Form = UNIT) -> Line:
        """An identity or a sign: multiplier*(left - right) multiplies out to `form`."""
        fact = settle_fact(fact)
        assert isinstance(fact, Relation)
        witness: dict[str, Term] = {}
        uses: list[Line] = []
        for key, part, default in (("multiplier", multiplier, UNIT), ("form", form, NOTHING)):
            if part is not default:
                term, lines = written(part, self.term)
                witness[key] = settle(term)
                uses += lines
        if Evident(line.fact for line in uses).holds(fact):
            return next((line for line in uses if line.fact == fact), None) or self.step(
                "evident", fact, *uses
            )
        cited = Evident(line.fact for line in uses)
        for divisor in divisors(*sides(fact), *witness.values()):
            if not cited.is_nonzero(divisor) and self._divides(divisor):
                uses.append(self.divisors[divisor])
        kind = "identity" if fact.op == "==" and form.signs <= NOTHING.signs else "sign"
        return self.step(kind, fact, *uses, by=None, **witness)

    def expands_to_zero(self, term: Term) -> bool:
        return not self.speller.matrix(term).words

    def nonzero(self, term: Term) -> Line:
        return self.need(Relation("!=", term, ZERO))

    def _divides(self, term: Term) -> bool:
        if term in self.divisors or Evident(()).is_nonzero(term):
            return True
        if not any(name.startswith("#") for name in term.names):  # those are bound
            if line := self.prove(Relation("!=", term, ZERO), work=400):
                self.divisors[term] = line
                if self._reader:
                    self._reader.learn(*self.signed(line))
                return True
            self.has_opaque_divisor = True
        return False

    def _new_rewriter(self) -> Rewriter:
        def is_nonzero(value: Ratio) -> bool:
            return 0 not in self.sign(self.rewriter.number(value)[0]).signs

        def outdate(generator: int, degree: int) -> None:
            if self._reader and any(ratio.degree(generator) >= degree for ratio, _ in self._reader.facts):
                self._reader, self.failed = None, {}

        return Rewriter(
            self.speller,
            self.laws_of,
            is_nonzero,
            self.spend,
            outdate,
        )

    @property
    def rewriter(self) -> Rewriter:
        if self._rewriter is None:
            self._rewriter, self._unread = self._new_rewriter(), list(filter(self._equates, self.known))
        if self._unread and not self._is_reading:
            return self._having_read(self._rewriter)
        return self._rewriter

    def _having_read(self, rewriter: Rewriter) -> Rewriter:
        """Properties come first, then the equations of matrices. Reading one may need the rules so far."""
        unread = sorted(self._unread, key=lambda line: (is_equation(line), not shape(sides(line.fact)[0])))
        self._is_reading, self._unread, self._rewriter = True, [], rewriter
        try:
            for line in unread:
                with suppress(GiveUp):
                    for equation in self._equations(line):
                        is_directed = is_recurrence(equation.fact) or _gives_mean(equation.fact)
                        rewriter.add(staged_line(equation, self), directed=is_directed)
                self._reader, self.failed = None, {}
                rewriter.met.clear()
        except OutOfWork:
            self._rewriter = None
            raise
        finally:
            self._is_reading = False
        self._rewriter = rewriter
        return rewriter

    @property
    def reader(self) -> SignReader:
        self.rewriter  # noqa: B018 (reading the equations starts the reader afresh)
        if self._reader is None:
            reader = self._reader = SignReader(self)
            lines = {
                line.fact: line for line in (*self.known, *self.divisors.values()) if not is_equation(line)
            }
            relations = [line for fact, line in lines.items() if compares_numbers(fact)]
            for line in sorted(relations, key=lambda line: sum(side.weight for side in sides(line.fact))):
                with suppress(GiveUp):
                    reader.learn(*self.signed(self._tightened(line)))
                self.failed = {}
            for generator, rule in list(self.rewriter.number_rules.items()):
                if (
                    getattr(atom := self.atom(generator), "op", "") in ("norm", "rho")
                    and rule.value.constant is None
                ):
                    ratio, zero = self.number(power := atom**rule.degree)  # what replaces it has its sign
                    reader.learn(ratio, Form(SIGNS[">="], leaf=power) - zero)
            self._reader = reader
        return self._reader

    def sign(self, value: Ratio, *, weak: bool = False) -> Form:
        """A form of it that shows its sign. For a constant, what is known need not be read."""
        return self.reader.sign(value, weak=weak) if value.constant is None else constant(value.constant)

    def _tightened(self, line: Line) -> Line:
        fact = line.fact
        if (
            isinstance(fact, Relation)
            and fact.op in ("<", ">")
            and all(map(self.integers.is_integer, sides(fact)))
        ):
            high, low = sides(fact) if fact.op == ">" else sides(fact)[::-1]
            return self.theorem("integer-gap", a=high, b=low)
        return line

    @property
    def integers(self) -> Evident:
        return Evident(line.fact for line in self.known if getattr(line.fact, "name", "") == "integer")

    def atom(self, generator: int) -> Term:
        return settle(self.speller.atoms[generator])

    def term(self, value: Ratio | Matrix) -> Term:
        return self.speller.term(value)

    def number(self, term: Term) -> Signed:
        """The normal form under the known equations and the laws, and the zero by which the term exceeds it."""
        return self.rewriter.number(self.speller.number(settle(term)))

    def matrix(self, term: Term) -> tuple[Matrix, Form]:
        """As `number`; a number counts as 1×1."""
        if not shape(term := settle(term)):
            ratio, zero = self.number(term)
            return Matrix(ONE, ONE, {(): ratio} if ratio else {}), zero
        return self.rewriter.matrix(self.speller.matrix(term))

    def signed(self, line: Line) -> Signed:
        """Left side less right side in normal form, and a form of it that has the relation's sign."""
        left, right = sides((line := staged_line(line, self)).fact)
        ratio, zero = self.number(left - right)
        return ratio, gap(line) - zero

    def simplified(self, term: Term) -> tuple[Term, Line]:
        """The term in normal form, and the equation between them."""
        shorter, stages = staged(settle(term), self)
        value, zero = self.matrix(shorter)
        simple = self.term(value)
        line = self.by_form(Relation("==", shorter, simple), zero)
        return simple, self.equals(Relation("==", term, simple), line, *stages)

    def same(self, left: Term, right: Term) -> Line | None:
        """Their equation, if their normal forms agree."""
        left, right = settle(left), settle(right)
        if shape(left) != shape(right):
            return None
        if left == right:
            return self.step("evident", Relation("==", left, right))
        is_large = shape(left) and min(left.weight, right.weight) > _LARGE
        if is_large and (lines := Matcher(self._recalled, self._if_short).of_parts(left, right)):
            return self.equals(Relation("==", left, right), *lines)
        return self._multiplied_out(left, right)

    def _if_short(self, left: Term, right: Term) -> Line | None:
        return None if is_long(left) or is_long(right) else self._multiplied_out(settle(left), settle(right))

    def _multiplied_out(self, left: Term, right: Term) -> Line | None:
        fact = Relation("==", left, right)
        shorter, stages = staged_fact(fact, self)
        value, zero = self.matrix(sub(*sides(shorter)))
        return None if value.words else self.equals(fact, self.by_form(shorter, zero), *stages)
