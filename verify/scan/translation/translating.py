"""A document's terms in the language: each unknown quantity becomes a name, a sequence's term or an entry."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from verify.errors import InputError
from verify.language.fact_terms import changed, held
from verify.language.latex.documents.document_terms import MOMENTS, SIZE, letter_of
from verify.language.shapes import Shape
from verify.language.substitution import fresh
from verify.language.term_parts import factors_in, is_a
from verify.language.tree import (
    HOLDS,
    ONE,
    ZERO,
    Apply,
    Binder,
    Chain,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Statement,
    Term,
    UnknownDeclaration,
    apply,
    children,
    map_children,
    product,
)
from verify.scan.argument.letter_shapes import SCALAR
from verify.scan.argument.quantities import (
    CLASS_WORDS,
    atoms_in,
    domain_of,
    is_atom,
    is_root,
    matched,
    shifted,
    split_index,
)
from verify.scan.argument.quantity_names import (
    PLACE,
    canonical,
    is_position,
    is_unit,
    is_within,
    pattern_in,
    range_of,
    spelling,
)
from verify.scan.translation.randomness import Randomness, is_pointwise
from verify.scan.translation.sizing import Sizer, with_sizes


class _Beyond(Exception):
    """The language cannot follow this quantity under the sum or the expectation that it stands in."""


@dataclass
class Translator:
    sizer: Sizer
    randomness: Randomness
    bold: frozenset[str]  # x_i of such a letter is another vector, and no entry
    taken: set[str]
    sizes: Mapping[str, Term]  # the letter that the text has for each |V|
    names: dict[object, str] = field(default_factory=dict)
    families: dict[Term, str] = field(default_factory=dict)
    declarations: dict[str, Given] = field(default_factory=dict)
    assumed: dict[Given, None] = field(default_factory=dict)  # what the notation itself takes for granted
    atoms: dict[str, Term] = field(default_factory=dict)
    is_pointwise: bool = False
    hides_roots: bool = False
    places: frozenset[Term] = frozenset()  # beside the entry x(a), a bold e_a or 1_a picks it out

    def translated(self, statement: Statement) -> Statement:
        self.is_pointwise = is_pointwise(statement, self.randomness.fixed)
        try:
            if word := held(statement):
                return Property(self.fact(word, {}), HOLDS)
            return changed(with_sizes(statement, self.sizer), lambda term: self.term(term, {}))
        except _Beyond:
            raise InputError("a quantity in it varies in a way that the language cannot follow") from None

    def find_families(self, statements: Iterable[Statement]) -> None:
        """x_0 is a sequence's term if x_k stands under a sum anywhere, so all is translated once to see."""
        for statement in statements:
            with suppress(InputError):
                self.translated(statement)
        self.declarations.clear()
        self.assumed.clear()

    def fact(self, term: Term, bound: dict[str, Term]) -> Term:
        if isinstance(term, Binder):
            ends = self.ends(term, bound) if term.op == "all over" else term.args
            inner = bound | dict.fromkeys(term.bound, ends[-1] if ends else ZERO)
            args = (self.term(end, bound) if term.bound else self.fact(end, bound) for end in ends)
            return Binder(term.op.removesuffix(" over"), term.bound, self.fact(term.body, inner), (*args,))
        assert isinstance(term, Apply)
        if term.op == "chain":
            return map_children(term, lambda link: self.fact(link, bound))
        owner = CLASS_WORDS.get(term.op)
        parts = [
            self.unknown(part, "set" if term.op == "in" else "function", bound)
            if place == owner
            else self.term(part, bound)
            for place, part in enumerate(term.args)
        ]
        return apply(term.op, *parts)

    def term(self, term: Term, bound: dict[str, Term]) -> Term:
        """`bound` has the upper end of each index around it."""
        if isinstance(term, Name) and term.name in bound:
            return term
        if self.sizer.is_kept(term) and not (children(term)[0].names & bound.keys()):
            return self.value(term, bound)
        if is_atom(term):
            return self.quantity(term, bound)
        if isinstance(term, Binder):
            return self.binder(term, bound)
        if is_a(term, *MOMENTS):
            return self.moment(term, bound)
        match term:
            case Apply("call", (word, *args)):
                return apply("call", word, *(self.term(arg, bound) for arg in args))
            case Apply("prox_at" | "proj_at" as op, (owner, *args)):
                unknown = self.unknown(owner, "function" if op == "prox_at" else "set", bound)
                if op == "prox_at":
                    self.assumed[Property(apply("convex", unknown), HOLDS)] = None
                return apply("call", Name(op[:4]), unknown, *(self.term(arg, bound) for arg in args))
            case Apply("dot", (left, right)):
                shapes = {self.shape(left, bound), self.shape(right, bound)}
                is_inner = len(shapes) == 1 and SCALAR not in shapes and shapes.pop()[1] == ONE
                return self.term(left.T * right if is_inner else left * right, bound)
            case Apply("exp" | "log", (inner,)) if self.shape(inner, bound) != SCALAR:
                return self.quantity(term, bound)
            case Apply("abs", (inner,)) if "abs" in self.sizer.kept and self.shape(inner, bound) != SCALAR:
                return apply("norm", self.term(inner, bound))
            case Apply("trace", (inner,)) if self.shape(inner, bound) == SCALAR:
                return self.term(inner, bound)
            case Apply("diag_of", (inner,)):
                return self.diagonal(inner, bound)
            case Apply("^", (base, power)) if self.hides_roots and power.names and base.names & bound.keys():
                return self.quantity(term, bound)
            case Apply("sqrt", (base,)) | Apply("^", (base, _)) if self.shape(base, bound) != SCALAR:
                if is_root(term) and self.hides_roots and not term.names & bound.keys():
                    self.assumed[Property(root := self.quantity(term, bound), "symmetric")] = None
                    return root
                self.assume_root(term, base, bound)
        return map_children(term, lambda part: self.term(part, bound))

    def shape(self, term: Term, bound: dict[str, Term]) -> Shape:
        return self.sizer.shape(term, frozenset(bound))

    def assume_root(self, whole: Term, base: Term, bound: dict[str, Term]) -> None:
        """To write A^(1/2) is to say that A has a root."""
        if is_root(whole) and not base.names & bound.keys():
            is_inverted = is_a(whole, "^") and split_index(children(whole)[1])[1] < 0
            kind = "positive definite" if is_inverted else "positive semidefinite"
            self.assumed[Property(self.term(base, bound), kind)] = None

    def diagonal(self, inner: Term, bound: dict[str, Term]) -> Term:
        (rows, columns), own = self.shape(inner, bound), self.term(inner, bound)
        if columns != ONE:
            return apply("diagonal", own)
        row, column = (Name(fresh(name, self.taken | {*bound}, own)) for name in "ij")
        cell = apply("delta", row, column) * apply("entry", own, row)
        return Binder("matrix", (row.name, column.name), cell, (rows, rows))

    def name(self, key: object, wanted: str) -> str:
        if key not in self.names:
            self.names[key] = fresh(wanted if wanted[:1].isalpha() else f"q_{wanted}", self.taken)
            self.taken.add(self.names[key])
        return self.names[key]

    def declare(self, name: str, kind: str, rows: Term) -> Term:
        self.declarations[name] = UnknownDeclaration(name, kind, None if rows == ONE else rows)
        return Name(name)

    def unknown(self, head: Term, kind: str, bound: dict[str, Term]) -> Term:
        if head.names & bound.keys() or not is_atom(head):
            raise _Beyond
        is_free = isinstance(head, Name) and head not in self.atoms.values()
        name = spelling(head) if is_free else self.name((kind, head), spelling(head))
        return self.declare(name, kind, self.sizer.shape_of_slot(domain_of(head))[0])

    def value(self, term: Term, bound: dict[str, Term]) -> Term:
        head, point = children(term)
        function, argument = self.unknown(head, "function", bound), self.term(point, bound)
        if point == ZERO and (rows := self.sizer.shape_of_slot(domain_of(head))[0]) != ONE:
            argument = apply("zeros", rows, ONE)
        if is_a(term, "at"):
            return apply("call", function, argument)
        self.assumed[Property(apply("differentiable", function), HOLDS)] = None
        return apply("call", Name("grad"), function, argument)

    def quantity(self, term: Term, bound: dict[str, Term]) -> Term:
        """Of an atom, or of a sum or an expectation that is taken as one."""
        if is_a(term, "quantity") and letter_of(term) in self.sizes:
            self.assumed |= dict.fromkeys(range_of(SIZE, size := self.sizes[letter_of(term)]))
            return size
        shape, varying = self.shape(term, bound), sorted(term.names & bound.keys())
        is_random = any(atom in self.randomness.random for atom in atoms_in(term))
        is_random &= not is_a(term, *MOMENTS) or children(term)[1:] not in ((), self.randomness.kind)
        if shape == SCALAR and not is_random and (entry := self.entry(term, bound)):
            return entry
        is_fixed_column = shape[1] == ONE != shape[0] and not (varying or is_random)
        if is_fixed_column and is_unit(term, self.bold, self.places):
            place = self.index(children(term)[1], bound, 1)
            self.assumed[Chain((place, shape[0]), ("<=",))] = None
            return apply("call", Name("unit"), shape[0], place)
        if len(varying) > 1 or (varying and shape[1] != ONE):
            raise _Beyond
        if varying:
            self.note_family(term, varying[0])
        for pattern, name in self.families.items():
            found = matched(pattern, canonical(term), frozenset({PLACE}), {})
            if found and is_position(index := found[PLACE]):
                was_random = "random" in getattr(self.declarations.get(name), "kind", "")
                kind = "random sequence" if is_random or was_random else "sequence"
                return apply("call", self.declare(name, kind, shape[0]), self.index(index, bound))
        if varying:
            raise _Beyond
        is_size = shape == SCALAR and any(spelling(term) in size.names for size in self.sizer.sizes)
        is_named = isinstance(term, Name) or (is_size and not is_random)
        name = spelling(term) if is_named else self.name(canonical(term), spelling(term))
        self.atoms[name] = term
        if is_a(term, "quantity"):
            self.assumed |= dict.fromkeys(range_of(letter_of(term), Name(name)))
        if is_random and shape[1] == ONE:
            self.declare(name, "random", shape[0])
        elif shape != SCALAR:
            self.declarations[name] = MatrixDeclaration(name, *shape)
        return Name(name)

    def index(self, index: Term, bound: dict[str, Term], least: int = 0) -> Term:
        base, offset = split_index(index)
        if isinstance(base, Name) and base.name not in bound:
            self.assumed[Property(base, "integer")] = None
            self.assumed[Chain((base, shifted(ZERO, least - min(offset, Fraction(least)))), (">=",))] = None
        return index

    def note_family(self, term: Term, index: str) -> None:
        term = canonical(term)
        pattern = pattern_in(term, index)
        if not any(matched(known, term, frozenset({PLACE}), {}) for known in self.families):
            is_plain = is_a(pattern, "item", "at") and children(pattern)[1:] == (Name(PLACE),)
            letter = letter_of(pattern)
            is_free = is_plain and isinstance(children(pattern)[0], Name)
            is_free &= Name(letter) not in self.sizer.slots
            is_free &= letter not in (*self.families.values(), *self.sizer.kept)
            wanted = spelling(pattern).removesuffix("_i")
            self.families[pattern] = letter if is_free else self.name(pattern, wanted)

    def entry(self, term: Term, bound: dict[str, Term]) -> Term | None:
        """x_i or x(i), where x is a vector of the same step; or an array with two indices of sums."""
        head, *places = children(term) or (term,)
        if not is_a(term, "item", "at") or len(places) > 2 or not all(map(is_position, places)):
            return None
        whole = self.sizer.shape_of_atom(head)
        ends = [size for size in whole if size != ONE]
        is_own = len(ends) == len(places) and not (is_a(term, "item") and letter_of(term) in self.bold)
        indices = [place.name for place in places if isinstance(place, Name) and place.name in bound]
        running = ((p, name, end) for p, end in zip(places, ends, strict=True) for name in p.names & {*bound})
        if is_own and all(is_within(place, name, bound[name], end) for place, name, end in running):
            for place, end in zip(places, ends, strict=True):
                if not place.names & bound.keys():
                    self.assumed[Chain((self.index(place, bound, 1), end), ("<=",))] = None
            return apply("entry", self.term(head, bound), *places)
        if len({*indices}) == 2 and not head.names & bound.keys() and ZERO not in (bound[i] for i in indices):
            shape = bound[indices[0]], bound[indices[1]]
            name = self.name((term.op, head, shape), f"{spelling(head)}_all")
            if not any(end.names & bound.keys() for end in shape):
                self.declarations[name] = MatrixDeclaration(name, *shape)
                return apply("entry", Name(name), *places)
        return None

    def ends(self, whole: Binder, bound: dict[str, Term]) -> tuple[Term, Term]:
        """A sum with no range runs over a vector's entries. One over a set runs over some unknown stretch."""
        region = whole.args[0] if whole.args else None
        if region is not None and (region.names - {*whole.bound}) & bound.keys():
            raise _Beyond
        count = SIZE + region.name if isinstance(region, Name) else ""
        if (size := self.sizes.get(count, Name(count))) in self.sizer.sizes:
            return ONE, size
        heads = (children(atom)[0] for atom in atoms_in(whole) if is_a(atom, "item", "at"))
        lengths = {self.sizer.shape_of_atom(head)[0] for head in heads} - {ONE}
        if region is None and len(lengths) == 1:
            return ONE, lengths.pop()
        label = spelling(region) if region else "i" if whole.bound[0] in "ijkl" else whole.bound[0]
        first, last = (Name(self.name((end, region or label), f"{end}_{label}")) for end in ("first", "last"))
        self.assumed |= dict.fromkeys([Property(first, "integer"), Property(last, "integer")])
        self.assumed[Chain((ZERO, first, last), ("<=", "<="))] = None
        return first, last

    def binder(self, whole: Binder, bound: dict[str, Term]) -> Term:
        try:
            if whole.op == "over" and len(whole.bound) > 1:
                raise _Beyond
            ends = (
                self.ends(whole, bound) if whole.op == "over" else [self.term(a, bound) for a in whole.args]
            )
            if whole.op in ("sum", "prod", "over", "maximum", "minimum"):
                inner = bound | {whole.bound[0]: ends[1] if ends[0] == ONE else ZERO}
            elif any(children(atom) and atom.names & {*whole.bound} for atom in atoms_in(whole.body)):
                if whole.op == "integral":
                    raise _Beyond
                raise InputError("a limit or derivative of an unknown function cannot be read")
            else:
                inner = bound | dict.fromkeys(whole.bound, ZERO)
            body = self.term(whole.body, inner)
            return Binder("sum" if whole.op == "over" else whole.op, whole.bound, body, (*ends,))
        except _Beyond:
            if whole.op not in ("sum", "over", "integral"):
                return self.quantity(whole, bound)
        return self.linear(
            whole.body,
            lambda part: bool(part.names & {*whole.bound}),
            lambda part: Binder(whole.op, whole.bound, part, whole.args),
            whole,
            bound,
        )

    def moment(self, whole: Term, bound: dict[str, Term]) -> Term:
        assert isinstance(whole, Apply)
        body, *conditions = whole.args
        chance = self.randomness
        drawn = [atom for atom in atoms_in(body) if atom in chance.random]
        slots = (self.sizer.shape_of_atom(atom) for atom in drawn)
        is_followed = (*conditions,) in ((), chance.kind) and all(shape[1] == ONE for shape in slots)
        if whole.op == "variance" and not (is_followed and drawn and self.shape(body, bound) == SCALAR):
            return self.quantity(whole, bound)
        if not drawn and (*conditions,) in ((), chance.kind):
            return self.term(body, bound)
        if not is_followed:
            return self.linear(
                body,
                lambda part: any(atom in drawn or not drawn for atom in atoms_in(part)),
                lambda part: apply("mean", part, *conditions),
                whole,
                bound,
            )
        inner = self.term(body, bound)
        if chance.is_mixed and (conditions or self.is_pointwise):
            fixed = [self.term(atom, bound) for atom in chance.fixed if not self.sizer.is_kept(atom)]
            fixed = fixed or [self.declare(self.name("history", "history"), "random", ONE)]
            inner = apply("|", inner, *dict.fromkeys(fixed))
        return apply("entry", Name("E" if whole.op == "mean" else "Var"), inner)

    def linear(
        self,
        body: Term,
        varies: Callable[[Term], bool],
        around: Callable[[Term], Term],
        whole: Term,
        bound: dict[str, Term],
    ) -> Term:
        """A sum or an expectation that the language cannot follow is still linear: its pieces are unknowns."""
        inner = bound | dict.fromkeys(whole.bound if isinstance(whole, Binder) else (), ZERO)
        is_mean = is_a(whole, "mean")

        def piece(part: Term) -> Term:
            return self.term(around(part), bound)

        if not varies(body) and body != ONE:
            return self.term(body, bound) if is_mean else piece(ONE) * self.term(body, bound)
        match body:
            case Apply("+" | "-" | "neg" | "T" | "trace"):
                return map_children(body, piece)
            case Binder("sum" | "over", _, summand, ends) if is_mean and not any(map(varies, ends)):
                return self.term(replace(body, body=around(summand)), bound)
            case Apply("/", (top, bottom)) if not varies(bottom):
                return piece(top) / self.term(bottom, bound)
        factors = factors_in(body)
        numbers = [f for f in factors if not varies(f) and self.shape(f, inner) == SCALAR and f != ONE]
        rest = [factor for factor in factors if factor not in numbers]
        places = [place for place, factor in enumerate(rest) if varies(factor)] or [0, len(rest)]
        core = rest[places[0] : places[-1] + 1]
        before, after = [*numbers, *rest[: places[0]]], rest[places[-1] + 1 :]
        if not (before or after):
            return self.quantity(whole, bound)
        outer = [[self.term(factor, bound) for factor in side] for side in (before, after)]
        return product([*outer[0], piece(product(core)), *outer[1]])
