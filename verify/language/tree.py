"""The immutable tree of a statement, and the one traversal over it.

Nothing here simplifies: `x/x` stays `x/x`, so that its side condition is still there to be found.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, reduce
from typing import ClassVar, TypeGuard, cast

from verify.language.lazy_values import lazy

SCALAR_FUNCTIONS = frozenset(
    {"sqrt", "abs", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"}
    | {"sinh", "cosh", "tanh", "floor", "ceil", "factorial"}
)
MATRIX_MEASURES = frozenset({"trace", "det", "norm", "frobenius", "rho", "lambda_max", "lambda_min"})
EXTREMES = ("maximum", "minimum")
DERIVATIVES = ("diff", "gradient")
ORDERS = ("O", "o", "Omega", "Theta")
ORDER_BINDERS = ("as", "sequence_as")
SIDES = {"from above": "+", "from below": "-"}
MATRIX_PROPERTIES = (
    "invertible",
    "symmetric",
    "skew-symmetric",
    "orthogonal",
    "diagonal",
    "lower triangular",
    "upper triangular",
    "positive definite",
    "positive semidefinite",
    "has real eigenvalues",
    "has positive entries",
    "has nonnegative entries",
)
HOLDS = "holds"
CONNECTIVES = ("and", "or", "=>", "<=>")
FLIPPED = {"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
NEGATED = {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}


@dataclass(frozen=True, eq=False)
class Term:
    """An expression. The arithmetic operators build trees and compute nothing."""

    position: int | None = field(default=None, kw_only=True, repr=False)  # in the text, for messages

    _key: ClassVar[tuple[object, ...]]  # each node has its own; this only keeps them out of the fields
    _hash: ClassVar[int]

    def __post_init__(self) -> None:
        # Worked out once, since trees are compared and looked up all the time.
        own = self.__dict__
        parts: tuple[str, ...] = self.__match_args__
        own["_key"] = (type(self).__name__, *[own[part] for part in parts])
        own["_hash"] = hash(own["_key"])

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not (isinstance(other, Term) and self._hash == other._hash and self._key == other._key):
            return False
        self.__dict__["_key"] = other._key  # so that comparing the two again stops at once
        return True

    def __reduce__(self) -> tuple[object, ...]:
        # String hashes differ between processes, so the cached one must not travel.
        return type(self), self._key[1:]

    @lazy
    def names(self) -> frozenset[str]:
        """The free names."""
        match self:
            case Name(name):
                return frozenset({name})
            case MatrixName(name, rows, columns):
                return rows.names | columns.names | {name}
            case Unknown(name, _, size):
                return size.names | {name}
            case Binder(_, bound, body, args):
                return (body.names - set(bound)).union(*(arg.names for arg in args))
        return frozenset().union(*(child.names for child in children(self)))

    @lazy
    def all_names(self) -> frozenset[str]:
        """The free names and the bound ones."""
        own = self.bound if isinstance(self, Binder) else ()
        return self.names.union(own, *(child.all_names for child in children(self)))

    @lazy
    def depth(self) -> int:
        return 1 + max([0, *[child.depth for child in children(self)]])

    @lazy
    def weight(self) -> int:
        """The number of nodes."""
        return 1 + sum([child.weight for child in children(self)])

    def __add__(self, other: Operand) -> Term:
        return apply("+", self, other)

    def __radd__(self, other: Operand) -> Term:
        return apply("+", other, self)

    def __sub__(self, other: Operand) -> Term:
        return apply("-", self, other)

    def __rsub__(self, other: Operand) -> Term:
        return apply("-", other, self)

    def __mul__(self, other: Operand) -> Term:
        return apply("*", self, other)

    def __rmul__(self, other: Operand) -> Term:
        return apply("*", other, self)

    def __truediv__(self, other: Operand) -> Term:
        return apply("/", self, other)

    def __rtruediv__(self, other: Operand) -> Term:
        return apply("/", other, self)

    def __pow__(self, other: Operand) -> Term:
        return apply("^", self, other)

    def __neg__(self) -> Term:
        return apply("neg", self)

    @property
    def T(self) -> Term:
        return apply("T", self)


Operand = Term | int | Fraction


@dataclass(frozen=True, eq=False)
class Number(Term):
    """A non-negative integer or finite decimal; `number` builds any rational."""

    value: Fraction


@dataclass(frozen=True, eq=False)
class Name(Term):
    """Any name as parsed; a real number once shapes are checked."""

    name: str


@dataclass(frozen=True, eq=False)
class MatrixName(Term):
    """A declared matrix. Only checked trees hold these."""

    name: str
    rows: Term
    columns: Term


@dataclass(frozen=True, eq=False)
class Unknown(Term):
    """A declared `function`, `set`, `sequence`, `random` or `random sequence`, with the length of its vectors."""

    name: str
    kind: str
    size: Term  # 1 for numbers


@dataclass(frozen=True, eq=False, init=False)
class Apply(Term):
    """An operator, function or constant with its arguments.

    `op` is one of `+ - * / ^ neg T`, a function of the language, `pi`, `oo`, `I`, `entry` (A, i, j),
    or `block`, whose arguments are `row`s. In a checked tree every `I` has its size, `min` and `max`
    have two arguments, a block's cells are matrices or numbers, and `scalar` reads a 1×1 matrix as a number.
    """

    op: str
    args: tuple[Term, ...] = ()

    def __init__(self, op: str, args: tuple[Term, ...] = (), *, position: int | None = None) -> None:
        # What the dataclass and __post_init__ would do, in half the time: most nodes are of this kind.
        key = ("Apply", op, args)
        self.__dict__.update(op=op, args=args, position=position, _key=key, _hash=hash(key))


@dataclass(frozen=True, eq=False)
class Binder(Term):
    """`sum` and `prod` (args: lo, hi), `limit` (args: the target) or `matrix` (args: rows, columns).

    In a checked tree a limit over the integers is a `sequence_limit`. `E` and `E given` are expectations. Over a
    fact stand `all` (args: the integers' ends) and `every` (all real numbers, or args: a matrix's sizes).
    `integral`, `maximum` and `minimum` have their ends as args. `diff` (args: the order, the point) and `gradient`
    (args: the point) bind the name that they vary, which for `gradient` is a matrix.

    `as` (args: the target) stands over an order. As parsed, its body is `Apply("==" | "<=" | ">=" | "~", (A, R))`,
    where R holds an `Apply(word, (B,))` for a word of ORDERS. The target, like a limit's, may be `Apply(side,
    (point,))` for one of SIDES. Once checked, each target is oo, each body is `A <= O(B)` or `A <= o(B)`, and over
    the integers it is a `sequence_as`.

    `P and Q`, `P or Q` and `P => Q` bind no name: P is the one arg, and Q the body, since like any body it need be
    defined only where it is reached. `<=>` and `Apply("≈", (term, value, last digit))` are in parsed trees only.
    """

    op: str
    bound: tuple[str, ...]
    body: Term
    args: tuple[Term, ...]


@dataclass(frozen=True)
class Relation:
    op: str
    left: Term
    right: Term


@dataclass(frozen=True)
class Property:
    """`name` is `integer`, `real`, one of MATRIX_PROPERTIES, or HOLDS where the term is itself a fact."""

    term: Term
    name: str


@dataclass(frozen=True)
class Chain:
    """`a == b <= c` as written; a single relation is a chain of one link."""

    terms: tuple[Term, ...]
    ops: tuple[str, ...]

    @property
    def links(self) -> tuple[Relation, ...]:
        return tuple(map(Relation, self.ops, self.terms, self.terms[1:]))


@dataclass(frozen=True)
class FromZero(Chain):
    """The `n >= 0` of `n in N`, which some authors mean as `n >= 1`."""


@dataclass(frozen=True)
class MatrixDeclaration:
    name: str
    rows: Term
    columns: Term


@dataclass(frozen=True)
class UnknownDeclaration:
    name: str
    kind: str
    size: Term | None


@dataclass(frozen=True)
class Definition:
    name: str
    term: Term
    parameters: tuple[str, ...] = ()


Fact = Relation | Property
Statement = Chain | Property
Given = Chain | Property | MatrixDeclaration | UnknownDeclaration | Definition


@lru_cache(maxsize=4096)
def number(value: int | Fraction) -> Term:
    """The tree that the parser makes of this rational."""
    if value < 0:
        return -number(-value)
    if value.denominator == 1:
        return Number(Fraction(value))
    return number(value.numerator) / number(value.denominator)


# Equal nodes are then mostly one object: comparing them is instant, and their names and weight are found once.
_shared = lru_cache(maxsize=2**17)(Apply)


def apply(op: str, *args: Operand) -> Term:
    return _shared(op, tuple([arg if isinstance(arg, Term) else number(arg) for arg in args]))


def block(rows: Iterable[Iterable[Operand]]) -> Term:
    return apply("block", *(apply("row", *row) for row in rows))


ZERO, ONE, PI, INFINITY = number(0), number(1), apply("pi"), apply("oo")
OUTCOME = Name("outcomes")  # what random terms are functions of


def total(terms: Iterable[Term]) -> Term:
    return reduce(Term.__add__, list(terms) or [ZERO])


def product(terms: Iterable[Term]) -> Term:
    return reduce(Term.__mul__, list(terms) or [ONE])


def children(term: Term) -> tuple[Term, ...]:
    if isinstance(term, Apply):  # the commonest, and `match` is slow
        return term.args
    match term:
        case Binder(_, _, body, args):
            return (body, *args)
        case MatrixName(_, rows, columns):
            return (rows, columns)
        case Unknown(_, _, size):
            return (size,)
    return ()


def map_children(term: Term, change: Callable[[Term], Term]) -> Term:
    """`term` with each child changed. It goes under binders as they are: mind their bound names."""
    if isinstance(term, Apply):
        return _shared(term.op, tuple(map(change, term.args)))
    match term:
        case Binder(op, bound, body, args):
            return Binder(op, bound, change(body), tuple(map(change, args)))
        case MatrixName(name, rows, columns):
            return MatrixName(name, change(rows), change(columns))
        case Unknown(name, kind, size):
            return Unknown(name, kind, change(size))
    return term


def subterms(*terms: Term, under_binders: bool = True) -> Iterator[Term]:
    """Each distinct subterm once, children first."""
    found: dict[Term, None] = {}

    def visit(term: Term) -> None:
        for child in term.args if not under_binders and isinstance(term, Binder) else children(term):
            if child not in found:
                visit(child)
        found[term] = None

    for term in terms:
        visit(term)
    return iter(found)


def fresh(name: str, taken: Iterable[str], *beside: Term) -> str:
    """The one source of new names: not `taken`, and neither free nor bound in a term `beside`."""
    avoid, count, candidate = set(taken).union(*(term.all_names for term in beside)), 0, name
    while candidate in avoid:
        count += 1
        candidate = f"{name}{count}"
    return candidate


def substitute(term: Term, values: Mapping[str, Term]) -> Term:
    """Put terms for free names, all at once."""
    return _swapped(term, {name: value for name, value in values.items() if name in term.names})


def replace(term: Term, replacements: Mapping[Term, Term]) -> Term:
    """Swap whole subterms, outermost first, wherever no binder gives their names another meaning."""
    return _swapped(term, dict(replacements.items()))


def _swapped(term: Term, swaps: dict[str | Term, Term]) -> Term:
    """The one substitution. A bound name that would capture a name coming in is renamed first."""
    free = term.names
    live = {
        old: new for old, new in swaps.items() if (old in free if isinstance(old, str) else old.names <= free)
    }
    if not live:
        return term
    if term in live:
        return live[term]
    if isinstance(term, Name | MatrixName | Unknown) and term.name in live:
        return live[term.name]
    if not isinstance(term, Binder):
        return map_children(term, lambda child: _swapped(child, live))
    inner = {old: new for old, new in live.items() if _names_of(old).isdisjoint(term.bound)}
    incoming = frozenset().union(*(new.names for old, new in inner.items() if _occurs(old, term.body)))
    bound, body = list(term.bound), term.body
    for place, name in enumerate(term.bound):
        if name in incoming:
            bound[place] = fresh(name, {*incoming, *bound}.union(*map(_names_of, inner)), body)
            body = renamed(body, name, bound[place])
    args = tuple(_swapped(arg, live) for arg in term.args)
    return Binder(term.op, tuple(bound), _swapped(body, inner), args)


def renamed(term: Term, old: str, new: str) -> Term:
    """With another name for a number, or for a matrix."""
    matrices = (part for part in subterms(term) if isinstance(part, MatrixName) and part.name == old)
    own = next(matrices, None)
    return substitute(term, {old: MatrixName(new, own.rows, own.columns) if own else Name(new)})


def _names_of(old: str | Term) -> frozenset[str]:
    return frozenset({old}) if isinstance(old, str) else old.names


def _occurs(old: str | Term, term: Term) -> bool:
    return _names_of(old) <= term.names and (isinstance(old, str) or old in subterms(term))


def unsigned(term: Term) -> Term:
    return term.args[0] if isinstance(term, Apply) and term.op == "neg" else term


def terms_of(given: Given) -> tuple[Term, ...]:
    if isinstance(given, MatrixDeclaration):
        return given.rows, given.columns
    if isinstance(given, UnknownDeclaration):
        return (given.size,) if given.size else ()
    return given.terms if isinstance(given, Chain) else (given.term,)


def as_term(fact: Fact | Chain) -> Term:
    """A fact as a tree, to stand under `for all`."""
    if isinstance(fact, Chain):
        return apply("chain", *map(as_term, fact.links)) if len(fact.ops) > 1 else as_term(fact.links[0])
    if isinstance(fact, Relation):
        return apply(fact.op, fact.left, fact.right)
    return fact.term if fact.name == HOLDS else apply(f"is {fact.name}", fact.term)


def as_fact(term: Term) -> Fact:
    match term:
        case Apply(op, (left, right)) if op in FLIPPED:
            return Relation(op, left, right)
        case Apply(op, (inner,)) if op.startswith("is "):
            return Property(inner, op.removeprefix("is "))
    return Property(term, HOLDS)


def joined(op: str, left: Term, right: Term) -> Term:
    """Two facts, as terms, under one of CONNECTIVES."""
    return Binder(op, (), right, (left,))


def is_joined(term: object) -> TypeGuard[Binder]:
    return isinstance(term, Binder) and term.op in CONNECTIVES


def denial(fact: Fact) -> Fact:
    """What has no opposite relation is denied by saying that it implies 0 > 0."""
    if isinstance(fact, Relation) and fact.op in NEGATED:
        return Relation(NEGATED[fact.op], fact.left, fact.right)
    return as_fact(joined("=>", as_term(fact), apply(">", 0, 0)))


def operands(whole: Binder) -> tuple[Fact, Fact]:
    return as_fact(whole.args[0]), as_fact(whole.body)


def rounds_to(term: Term, value: Fraction, last_digit: Fraction) -> Property:
    """`term ≈ value`. For 3.140 the last digit is 1/1000."""
    return Property(apply("≈", term, _decimal(value), Number(last_digit)), HOLDS)


def _decimal(value: Fraction) -> Term:
    return -Number(-value) if value < 0 else Number(value)


def implication(claim: Statement) -> tuple[tuple[Fact, ...], tuple[Fact, ...]]:
    """What a claim supposes, and its links. Of a claim `P => Q`, P is read as a given is."""
    match claim:
        case Property(Binder("=>", _, conclusion, (premise,))):
            premises, links = implication(Property(conclusion, HOLDS))
            return (*links_of(Property(premise, HOLDS)), *premises), links
    return (), links_of(claim)


def links_of(statement: Statement) -> tuple[Fact, ...]:
    """The facts that it says together."""
    match statement:
        case Property(Binder("and", _, right, (left,))):
            return (*links_of(Property(left, HOLDS)), *links_of(Property(right, HOLDS)))
        case Property(Binder("<=>", _, right, (left,))):
            return as_fact(joined("=>", left, right)), as_fact(joined("=>", right, left))
        case Property(Apply("≈", (term, printed, Number(last_digit)))):
            size = cast(Number, unsigned(printed)).value
            value = size if isinstance(printed, Number) else -size
            low, high = _decimal(value - last_digit / 2), _decimal(value + last_digit / 2)
            return Relation(">=", term, low), Relation("<=", term, high)
        case Chain():
            return statement.links
        case Property(Apply("chain", links)):
            return tuple(map(as_fact, links))
        case Property(Binder("all" | "every" as op, bound, body, args) as whole):
            bodies = map(as_term, links_of(Property(body, HOLDS)))
            return tuple(Property(Binder(op, bound, b, args, position=whole.position), HOLDS) for b in bodies)
        case Property(term, name) if name == HOLDS:
            return (as_fact(term),)
    return (statement,)


def sides(fact: Fact) -> tuple[Term, ...]:
    return (fact.left, fact.right) if isinstance(fact, Relation) else (fact.term,)


def claims_divergence(fact: Fact) -> bool:
    """Whether it says that a series or infinite product is oo or -oo: nowhere else may one be infinite."""
    if not (isinstance(fact, Relation) and fact.op == "==" and {INFINITY, -INFINITY} & {*sides(fact)}):
        return False
    return any(isinstance(s, Binder) and s.op in ("sum", "prod") and INFINITY in s.args for s in sides(fact))


def map_sides(fact: Fact, change: Callable[[Term], Term]) -> Fact:
    if isinstance(fact, Relation):
        return Relation(fact.op, change(fact.left), change(fact.right))
    return Property(change(fact.term), fact.name)


def names_in(*facts: Fact) -> frozenset[str]:
    return frozenset().union(*(term.names for fact in facts for term in sides(fact)))
