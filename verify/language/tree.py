"""The immutable tree of a statement, and the one traversal over it.

Nothing here simplifies: `x/x` stays `x/x`, so that its side condition is still there to be found.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, ClassVar, Generic, TypeVar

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

Value = TypeVar("Value")


class lazy(Generic[Value]):
    """A cached property with no lock. That of Python 3.11 takes one, which costs more than most values do."""

    def __init__(self, function: Callable[[Any], Value]) -> None:
        self.function, self.name, self.__doc__ = function, function.__name__, function.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self.name] = self.function(instance)
        return value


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


def unsigned(term: Term) -> Term:
    return term.args[0] if isinstance(term, Apply) and term.op == "neg" else term
