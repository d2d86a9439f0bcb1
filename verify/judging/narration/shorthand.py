"""The kernel's terms as a person writes them: in the claim's own abbreviations, with signs and 1s tidied."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import reduce

from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import settle
from verify.language.fact_terms import map_sides, sides
from verify.language.printer import SUM, precedence, show
from verify.language.shapes import dimensions, shape
from verify.language.substitution import replace
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    FLIPPED,
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Number,
    Property,
    Relation,
    Term,
    apply,
    block,
    children,
    map_children,
    product,
    subterms,
    unsigned,
)

MACHINE_MADE = re.compile(r"t\d+")  # an abbreviation that only keeps a certificate short
_BARE_I, _MINUS = apply("I"), -ONE
_OF_THE_SPECTRUM = ("eig", "norm", "rho", "lambda_max", "lambda_min")
_ARITHMETIC = ("+", "-", "*", "/", "neg", "T", "^")


class Notation:
    """Tidying keeps the value of a term and the order of its matrices. It multiplies nothing out."""

    def __init__(self, meanings: Mapping[str, Term], stated: Iterable[Term] = ()) -> None:
        """`stated` are the claim's terms. A sum in another order, or a number transposed, is spelled as there."""
        self.names: dict[object, Name] = {}  # by the term as the kernel spells it, and by its tidy form
        self.bodies: dict[str, Term] = {}
        self.used: dict[str, None] = {}  # the abbreviations that have been printed
        self._meanings: dict[str, Term] = {}
        self._tidied: dict[tuple[Term, frozenset[str]], Term] = {}
        self._respelled: dict[object, Term] = {}
        for name, meaning in meanings.items():
            with suppress(Rejected):
                self._abbreviate(name, settle(meaning))
        self._tidied.clear()
        for term in subterms(*map(self.tidy, stated)):
            if is_a(term, "+", "-", "scalar"):
                key = _transposed(term) if term.op == "scalar" else _in_any_order(term)
                if key in self._respelled or term in self._respelled:  # the claim itself has both spellings
                    self._respelled.pop(term, None)
                    self._respelled.pop(key, None)
                else:
                    self._respelled[key] = term

    def _abbreviate(self, name: str, meaning: Term) -> None:
        body = self._name_of(meaning, frozenset()) or self._rebuilt(meaning, frozenset())
        if body.weight > 1 and not _is_numeral(body):
            self.bodies[name], self._meanings[name] = body, meaning
            self.names |= {meaning: Name(name), _in_any_order(body): Name(name)}

    def text(self, thing: Term | Fact) -> str:
        if isinstance(thing, Term):
            return show(self._shown(thing))
        shown = map_sides(thing, self._shown)
        if isinstance(shown, Relation) and shown.left != shown.right:
            shown = map_sides(shown, _zero_unsized)
        return show(shown)

    def untidied(self, fact: Fact) -> str:
        """With abbreviations alone, for an equation that tidying would leave with nothing to say."""
        exact: dict[Term, Term] = {self._meanings[name]: Name(name) for name in self.bodies}
        return show(map_sides(fact, lambda side: self._noted(replace(side, exact))))

    def key(self, fact: Fact) -> frozenset[object]:
        """The same for facts that read alike. An equation that is left with one side says nothing."""
        if isinstance(fact, Property):
            return frozenset({self.tidy(fact.term), fact.name})
        left, right = self.tidy(fact.left), self.tidy(fact.right)
        if fact.op == "==":
            return frozenset({left, right})
        return frozenset({(left, fact.op, right), (right, FLIPPED.get(fact.op), left)})

    def size(self, fact: Fact) -> int:
        return sum(self.tidy(side).weight for side in sides(fact))

    def definition(self, name: str) -> str:
        return f"{name} := {show(self._noted(self.bodies[name]))}"

    def sum_text(self, parts: Iterable[Term]) -> str:
        """A sum in which each part keeps its brackets."""
        first, *others = [*map(self.tidy, parts)] or [ZERO]
        text = show(self._noted(_signed_sum([first, *others])))
        if others and precedence(first) == SUM:
            opening = show(self._noted(first))
            return f"({opening}){text.removeprefix(opening)}"
        return text

    def _shown(self, term: Term) -> Term:
        return self._noted(self.tidy(term))

    def _noted(self, term: Term) -> Term:
        self.used |= dict.fromkeys(name for name in self.bodies if name in term.names)
        return _signs_unbracketed(_identities_unsized(term))

    def tidy(self, term: Term, bound: frozenset[str] = frozenset()) -> Term:
        if (key := (term, bound)) not in self._tidied:
            found = self._name_of(term, bound) or self._rebuilt(term, bound)
            parts = _in_any_order(found)
            self._tidied[key] = self._name_of(parts, bound) or self._respelled.get(parts, found)
        return self._tidied[key]

    def _name_of(self, term: object, bound: frozenset[str]) -> Term | None:
        """Under a binder, an abbreviation that speaks of a name like its index means something else."""
        name = self.names.get(term)
        is_captured = name and bound and not bound.isdisjoint(self._meanings[name.name].names | name.names)
        return None if is_captured else name

    def _rebuilt(self, term: Term, bound: frozenset[str]) -> Term:
        match term:
            case MatrixName(name):
                return Name(name)
            case Binder("every", (OUTCOME.name,), body):  # a fact about random terms holds surely
                return self.tidy(body, bound)
            case Binder("E" | "E given" | "independent" as op, indices, body, args):
                return Binder(op, indices, self.tidy(body, bound), args)  # a random abbreviation stays one
            case Binder(op, indices, body, args):
                ends = tuple(self.tidy(arg, bound) for arg in args)
                return Binder(op, indices, self.tidy(body, bound.union(indices)), ends)
            case Apply("+" | "-" | "neg"):
                whole = [self.tidy(part, bound) for part in children(term)]
                parts = summands(Apply(term.op, tuple(whole)))
                kept = [part for part in parts if not _is_zero(unsigned(part))]
                if term.op == "neg" and len(parts) > 1:
                    return -whole[0]
                return _signed_sum(kept) if kept else unsigned(parts[0])
            case Apply("*"):
                return self._tidy_product(term, bound)
            case Apply("entry", (column, row, place)) if place == ONE == dimensions(column)[1]:
                return apply("entry", self.tidy(column, bound), self.tidy(row, bound))
        match plainer := _plainer(map_children(term, lambda child: self.tidy(child, bound))):
            case Apply("/", (top, Apply("*", (Number() as size, rest)))):
                named = self._name_of(top / rest, bound)
                return named / size if named else plainer
        return plainer

    def _tidy_product(self, term: Term, bound: frozenset[str]) -> Term:
        """Numbers go before matrices. One such as u^T*v stays, as it would lose its brackets there."""
        factors = [factor for part in children(term) for factor in self._unnamed_factors(part, bound)]
        factors.sort(key=lambda factor: bool(shape(factor)) or op_of(factor) == "scalar")
        found = _product([self.tidy(factor, bound) for factor in factors], is_matrix=bool(shape(term)))
        return (
            apply("zeros", *(self.tidy(size, bound) for size in dimensions(term)))
            if found == ZERO and shape(term)
            else found
        )

    def _unnamed_factors(self, term: Term, bound: frozenset[str]) -> Iterator[Term]:
        is_product = is_a(term, "*") and shape(term)
        if is_product and not isinstance(self.tidy(term, bound), Name):
            for factor in children(term):
                yield from self._unnamed_factors(factor, bound)
        else:
            yield term


def summands(term: Term, whole: Container[Term] = ()) -> list[Term]:
    """The parts of a sum, with their signs. What is in `whole`, and a sum that is taken away, stay in one."""
    match term:
        case _ if term in whole:
            return [term]
        case Apply("+", (left, Apply("-", (Name() | Number(), Name() | Number())) as gap)):
            return [*summands(left, whole), gap]  # as n - 2 is where n >= 2
        case Apply("+", (left, right)):
            return summands(left, whole) + summands(right, whole)
        case Apply("-", (left, right)):
            return [*summands(left, whole), negated(right)]
        case Apply("neg", (inner,)):
            return [negated(inner)]
    return [term]


def negated(term: Term) -> Term:
    return -term if unsigned(term) is term else unsigned(term)


def _signed_sum(parts: Iterable[Term]) -> Term:
    return reduce(lambda a, b: a + b if unsigned(b) is b else a - unsigned(b), list(parts) or [ZERO])


def _factors(term: Term) -> Iterator[Term]:
    match term:
        case Apply("*", (left, right)):
            yield from (*_factors(left), *_factors(right))
        case Apply("neg", (inner,)):
            yield from (_MINUS, *_factors(inner))
        case _:
            yield term


def _product(parts: list[Term], *, is_matrix: bool) -> Term:
    """The sign first, then the numerals. Equal neighbours make a power."""
    factors = [factor for part in parts for factor in _factors(part)]
    is_negative = factors.count(_MINUS) % 2
    size, powers = Fraction(1), list[tuple[Term, int]]()
    for factor in factors:
        if isinstance(factor, Number):
            size *= factor.value
        elif powers and powers[-1][0] == factor and not is_matrix:
            powers[-1] = factor, powers[-1][1] + 1
        elif factor != _MINUS:
            powers.append((factor, 1))
    rest = [base if power == 1 else base**power for base, power in powers]
    whole = reduce(_times, [Number(size)] * (size != 1) + rest or [ONE]) if size else ZERO
    return -whole if is_negative and whole != ZERO else whole


def _times(left: Term, right: Term) -> Term:
    match right:
        case Apply("/", (top, bottom)) if top == ONE:
            return left / bottom
    return left * right


def _plainer(term: Term) -> Term:
    match term:
        case Apply("/" | "^", (left, right)) if right == ONE:
            return left
        case Apply("^", (base, exponent)) if base == ONE or (
            base == ZERO != exponent and isinstance(exponent, Number)
        ):
            return base
        case Apply("/", (top, Apply("neg", (bottom,)))):
            return negated(_plainer(top / bottom))
        case Apply("/", (Apply("neg", (top,)), bottom)):
            return -(top / bottom)
        case Apply("^", (Apply("neg", (base,)), Number(power) as exponent)) if power % 2 == 0:
            return base**exponent
        case Apply("/", (Apply("/", (top, first)), second)) if Number in (type(first), type(second)):
            return top / _product([second, first], is_matrix=False)
        case Apply("/", (Apply("*", (Number() as size, rest)), bottom)) if size == bottom != ZERO:
            return rest
        case Apply("T", (Apply("neg", (inner,)),)):
            return negated(_plainer(inner.T))
        case Apply("T", (Apply("T", (inner,)),)):
            return inner
        case Apply("block", rows):
            is_grid = len(rows) > 1 and len(children(rows[0])) > 1
            return block(map(_zero_unsized, children(row)) for row in rows) if is_grid else term
        case Apply("I", (size,)) if size == ONE:
            return ONE
    return term


def _in_any_order(term: Term) -> object:
    is_sum = is_a(term, "+", "-")
    return frozenset(Counter(summands(term)).items()) if is_sum else term


def _transposed(term: Term) -> Term:
    """Of a tidy 1×1 product: the same number, spelled backwards."""
    factors = [*_factors(children(term)[0])]
    return apply("scalar", product(_plainer(factor.T) for factor in reversed(factors)))


def _signs_unbracketed(term: Term) -> Term:
    """-(a*b) is printed as -a*b, and both -(a - b) and -a + b as b - a."""
    match term:
        case Apply("neg", (Apply("+" | "-") as inner,)):
            parts = sorted(map(negated, summands(inner)), key=lambda part: unsigned(part) is not part)
            if unsigned(parts[0]) is parts[0]:
                return _signs_unbracketed(_signed_sum(parts))
        case Apply("+", (Apply("neg", (left,)), right)) if left.weight == right.weight == 1:
            return right - left
        case Apply("neg", (Apply("*" | "/" as op, (left, right)),)):
            return apply(op, _signs_unbracketed(-left), _signs_unbracketed(right))
    return map_children(term, _signs_unbracketed)


def _is_zero(term: Term) -> bool:
    return term == ZERO or (is_a(term, "zeros"))


def _is_numeral(term: Term) -> bool:
    return isinstance(unsigned(term), Number)


def _zero_unsized(term: Term) -> Term:
    return ZERO if _is_zero(term) else term


def _identities_unsized(term: Term) -> Term:
    """I loses its size where the other terms of the fact tell it, or it makes no difference."""
    match term:
        case Apply("I"):
            return _BARE_I
        case Apply(op, args) if op in _ARITHMETIC:
            return Apply(op, tuple(map(_identities_unsized, args)))
        case Apply(op, (inner,)) if op in _OF_THE_SPECTRUM and op_of(inner) in _ARITHMETIC:
            return apply(op, _identities_unsized(inner))
    return term
