"""Shapes for the quantities of a step and its facts: the likeliest ones under which all make sense."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from verify.errors import InputError
from verify.language.fact_terms import as_fact, changed, held, links_of, sides
from verify.language.latex.documents.document_terms import MATRIX, VECTOR, letter_of, slot_of
from verify.language.shapes import Shape, tidy_size
from verify.language.term_parts import applications, is_a
from verify.language.tree import (
    FLIPPED,
    HOLDS,
    MATRIX_MEASURES,
    ONE,
    ORDERS,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Property,
    Relation,
    Statement,
    Term,
    apply,
    block,
    children,
    map_children,
    total,
)
from verify.scan.argument.letter_shapes import NUMBER, SCALAR, Choice
from verify.scan.argument.quantities import domain_of, free_names, instance, is_atom

_MAX_TRIALS = 400
Shapes = frozenset[Shape]
_NONE: Shapes = frozenset()
_NUMBER: Shapes = frozenset({SCALAR})
# The places of the function or set, and then of its points.
_POINTS = {"minimizes": (1, 0), "subgradient": (1, 0, 2), "in": (1, 0)}
_OF_ARRAYS = ("norm", "frobenius", "entry", "norm1", "norm_oo", "rank", "cond", "sigma_min")


@dataclass
class Sizer:
    """The shapes that each term can still have. Of the `kept` functions, the arguments count too.

    If exp and log are among them, they may be taken of a matrix; if abs is, of a vector.
    """

    slots: Mapping[Term, str]
    choices: Mapping[str, Sequence[Choice]]
    sizes: Sequence[Term]
    kept: frozenset[str]

    def __post_init__(self) -> None:
        kinds = {
            NUMBER: [SCALAR],
            VECTOR: [(size, ONE) for size in self.sizes],
            MATRIX: sorted(product(self.sizes, self.sizes), key=lambda shape: shape[0] != shape[1]),
        }
        self.options = {
            slot: list(dict.fromkeys(s for c in found for s in (kinds[c] if isinstance(c, str) else [c])))
            for slot, found in self.choices.items()
        }
        self.open = {slot: frozenset(found) for slot, found in self.options.items()}
        self.any: Shapes = frozenset(product([ONE, *self.sizes], [ONE, *self.sizes])).union(
            *self.open.values()
        )
        self.read: dict[str, None] = {}

    def assignments(self, statements: Sequence[Statement]) -> Iterator[dict[str, Shape]]:
        """While one is yielded it is in force, and the last that was taken stays so."""
        facts = [fact for statement in statements for fact in _plain_facts(statement)]
        watching: dict[str, list[Fact]] = {}
        for fact in facts:
            self.read = {}
            if not self.fits(fact):
                return
            for slot in self.read:
                watching.setdefault(slot, []).append(fact)
        # Matrices choose first, so that it is never a small letter's wish that makes one a number.
        order = sorted(
            (slot for slot in watching if len(self.open[slot]) > 1),
            key=lambda slot: (self.options[slot][0] == SCALAR, not slot[0].isupper(), slot),
        )
        self.trials = 0
        for _ in self._assigned(order, watching):
            yield {slot: next(iter(self.open[slot])) for slot in watching}

    def _assigned(self, order: list[str], watching: Mapping[str, list[Fact]]) -> Iterator[None]:
        if not order:
            yield
            return
        slot, before = order[0], self.open[order[0]]
        for shape in self.options[slot]:
            self.trials += 1
            self.open[slot] = frozenset({shape})
            if self.trials <= _MAX_TRIALS and all(map(self.fits, watching[slot])):
                yield from self._assigned(order[1:], watching)
        self.open[slot] = before

    def shape(self, term: Term, bound: frozenset[str] = frozenset()) -> Shape:
        found = self.possible(term, bound)
        return SCALAR if SCALAR in found or not found else min(found, key=repr)

    def shape_of_slot(self, slot: str) -> Shape:
        """A slot that nothing has fixed counts as a number."""
        found = self.open.get(slot, _NUMBER)
        return next(iter(found)) if len(found) == 1 else SCALAR

    def shape_of_atom(self, atom: Term) -> Shape:
        return self.shape_of_slot(self.slots.get(atom, ""))

    def fits(self, fact: Fact) -> bool:
        if isinstance(fact, Relation):
            left, right = (self.any if side == ZERO else self.possible(side) for side in sides(fact))
            return bool(left & right) if fact.op in ("==", "!=") else SCALAR in left & right
        if fact.name == HOLDS:
            return self._fits_word(fact.term)
        found = self.possible(fact.term)
        if fact.name.endswith("entries"):
            return bool(found - _NUMBER)
        return SCALAR in found if fact.name in ("integer", "real") else bool(_squares(found) - _NUMBER)

    def _fits_word(self, term: Term) -> bool:
        assert isinstance(term, Apply)
        if term.op in _POINTS:
            owner, *points = (term.args[place] for place in _POINTS[term.op])
            return all(self._in_domain(owner, point, frozenset()) for point in points)
        if term.op == "independent":
            return all(map(self.possible, term.args))
        domain = term.op == "uniform" or self._slot(domain_of(term.args[0]))
        return bool(domain) and all(
            SCALAR in self.possible(part) for part in term.args[term.op != "uniform" :]
        )

    def _slot(self, slot: str) -> Shapes:
        if slot not in self.open:
            raise InputError("a formula stands where the name of a function or a set is expected")
        self.read[slot] = None
        return self.open[slot]

    def _in_domain(self, function: Term, point: Term, bound: frozenset[str]) -> Shapes:
        found = self.any if point == ZERO else self.possible(point, bound)
        return frozenset(shape for shape in self._slot(domain_of(function)) & found if shape[1] == ONE)

    def is_kept(self, term: Term) -> bool:
        return is_a(term, "at", "grad_at") and len(children(term)) == 2 and letter_of(term) in self.kept

    def possible(self, term: Term, bound: frozenset[str] = frozenset()) -> Shapes:
        if isinstance(term, Name) and (term.name in bound or term not in self.slots):
            return _NUMBER
        if self.is_kept(term):
            function, point = children(term)
            points = self._in_domain(function, point, bound)
            return points if is_a(term, "grad_at") else points and _NUMBER
        if is_atom(term):  # its all-ones vector may have got a size
            return self._slot(self.slots.get(term) or slot_of(term))
        if isinstance(term, Binder):
            body = self.possible(term.body, bound | {*term.bound})
            if term.op != "over" and not all(SCALAR in self.possible(arg, bound) for arg in term.args):
                return _NONE
            if term.op in ("sum", "over", "limit", "integral", "diff"):
                return body
            return self.any if term.op in ("matrix", "gradient") and body else body & _NUMBER
        return self._of_operator(term, bound) if isinstance(term, Apply) else _NUMBER

    def _of_operator(self, term: Apply, bound: frozenset[str]) -> Shapes:
        op, args = term.op, term.args
        if op in ("prox_at", "proj_at"):
            is_step = op == "proj_at" or SCALAR in self.possible(args[1], bound)
            return self._in_domain(args[0], args[-1], bound) if is_step else _NONE
        if op == "call" and isinstance(args[0], Name):
            op, args = args[0].name, args[1:]
        parts = [self.possible(arg, bound) for arg in (args[:1] if op in ("mean", "variance") else args)]
        if not all(parts):
            return _NONE
        match op, parts:
            case "+" | "-", [left, right]:
                return left & right
            case "*", [left, right]:
                return frozenset(_products(left, right))
            case "dot", [left, right]:
                return frozenset(_products(left, right)) | (_NUMBER if _columns(left & right) else _NONE)
            case "neg" | "tril" | "diagonal" | "mean", [inner]:
                return inner
            case "hadamard", [left, right]:
                return left & right - _NUMBER
            case "/" | "^", [left, right]:
                return _NONE if SCALAR not in right else left if op == "/" else _squares(left)
            case "exp" | "log", [inner] if op in self.kept:
                return _squares(inner)
            case "abs", [inner] if op in self.kept:
                return _NUMBER if SCALAR in inner or _columns(inner) else _NONE
            case "sqrt" | "inv", [inner]:
                return _squares(inner)
            case "T" | "pinv", [inner]:
                keeps = op == "T" and (Name("T") in self.slots or "T" in bound or _may_hold_matrix(term))
                return frozenset((columns, rows) for rows, columns in (inner if keeps else inner - _NUMBER))
            case "diag_of", [inner]:
                return frozenset((rows, rows) for rows, _ in _columns(inner) | _squares(inner) - _NUMBER)
            case _, [inner, *_] if op in _OF_ARRAYS:
                return _NUMBER if inner - _NUMBER else _NONE
            case _, [inner] if op in MATRIX_MEASURES or op == "eig":
                fits = _squares(inner) - _NUMBER or (SCALAR in inner and _may_hold_matrix(term))
                return _NUMBER if fits else _NONE
            case "I", []:
                return _squares(self.any) - _NUMBER
            case "I", [_]:
                return frozenset({(tidy_size(args[0]), tidy_size(args[0]))})
            case "ones" | "zeros", _:
                return self._filled(*args)
            case "block", _:
                return self._blocks(term, bound)
            case "row" | "kron" | "vec" | "unit", _:
                return self.any
        if op in ORDERS:
            return _NUMBER
        return _NUMBER if all(SCALAR in part for part in parts) else _NONE

    def _filled(self, rows: Term, columns: Term) -> Shapes:
        if any(name.startswith("?") for name in rows.names):
            return _columns(self.any)
        return frozenset({(tidy_size(rows), tidy_size(columns))})

    def _blocks(self, whole: Apply, bound: frozenset[str]) -> Shapes:
        """Cells in a row share their height, and those in a column their width."""
        cells = [children(row) for row in whole.args]
        if len({*map(len, cells)}) > 1:
            return _NONE
        found = [[self.any if cell == ZERO else self.possible(cell, bound) for cell in row] for row in cells]
        heights = [set.intersection(*({s[0] for s in cell} for cell in row)) for row in found]
        widths = [set.intersection(*({s[1] for s in cell} for cell in c)) for c in zip(*found, strict=True)]
        totals = []
        for lengths in (heights, widths):
            sums = {ZERO}
            for options in lengths:
                sums = {tidy_size(total([done, option])) for done in sums for option in options}
            totals.append(sums)
        return frozenset(product(*totals))  # type: ignore[arg-type]


def with_sizes(statement: Statement, sizer: Sizer) -> Statement:
    """The first sizes that fit, for the all-ones vector and for a block row or column of zeros."""
    marked = changed(statement, _with_zero_blocks)
    unknown = sorted(name for name in free_names(marked) if name.startswith("?"))
    options = (sizer.sizes if name == "?" else [ONE, *sizer.sizes] for name in unknown)
    for sizes in product(*options) if unknown else ():
        trial = instance(marked, dict(zip(unknown, sizes, strict=True)))
        if next(sizer.assignments([trial]), None) is not None:
            return trial
    if "?" in unknown:
        raise InputError(r"the length of the all-ones vector is not clear: write \mathbf{1}_n")
    return statement


def _with_zero_blocks(term: Term) -> Term:
    term = map_children(term, _with_zero_blocks)
    rows = [children(row) for row in children(term)] if is_a(term, "block") else []
    lines = [*rows, *zip(*rows, strict=False)]
    if not any({*line} == {ZERO} for line in lines) or sum(row.count(ZERO) for row in rows) > 1:
        return term
    zeros = apply("zeros", Name("?rows"), Name("?columns"))
    return block([zeros if cell == ZERO else cell for cell in row] for row in rows)


def _plain_facts(statement: Statement) -> Iterator[Fact]:
    """Without the quantifiers and connectives around them."""
    for fact in links_of(statement):
        whole = held(fact)
        if isinstance(whole, Binder):
            inner = [whole.body, *(() if whole.bound else whole.args)]
        elif isinstance(whole, Apply) and (whole.op == "chain" or whole.op in FLIPPED):
            inner = [*whole.args] if whole.op == "chain" else [whole]
        else:
            yield fact
            continue
        for part in map(as_fact, inner):
            yield from _plain_facts(part) if isinstance(part, Property) else (part,)


def _may_hold_matrix(term: Apply) -> bool:
    """Whether a number here may be a product such as xᵀy, which can be transposed or traced."""
    return bool(applications(term.args[-1:], "T", "block"))


def _squares(shapes: Shapes) -> Shapes:
    return frozenset(shape for shape in shapes if shape[0] == shape[1])


def _columns(shapes: Shapes) -> Shapes:
    return frozenset(shape for shape in shapes if shape[1] == ONE) - _NUMBER


def _products(left: Shapes, right: Shapes) -> Iterator[Shape]:
    for first, second in product(left, right):
        if SCALAR in (first, second):
            yield second if first == SCALAR else first
        elif first[1] == second[0]:
            yield first[0], second[1]
