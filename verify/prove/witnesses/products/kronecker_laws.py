"""The normal form of `kron` and `vec`: sums and factors come out, and neighbours in a product merge."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.entry_steps import Entries
from verify.kernel.normal_form import Matrix
from verify.kernel.premises import Line
from verify.kernel.settled_terms import as_matrix, settle, unwrapped
from verify.language.fact_terms import sides
from verify.language.printer import show
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import applications, is_a, op_of, without
from verify.language.tree import ONE, Apply, Fact, Property, Relation, Term, apply, product, subterms
from verify.prove.decompositions import inverted, transpose
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.entries.entrywise_proofs import in_regions
from verify.prove.witnesses.matrix_algebra.property_routes import PD, PSD, equates_matrices
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import aside, concluded
from verify.prove.witnesses.spelling import signed_sum

_MEASURES = {  # the theorem, and its link
    "det": ("kron-determinant", 0),
    "trace": ("kron-spectrum", 0),
    "rho": ("kron-spectrum", 1),
    "norm": ("kron-singular-values", 0),
    "rank": ("kron-singular-values", 1),
    "norm1": ("kron-norms", 0),
    "norm_oo": ("kron-norms", 1),
}


def of_product(atom: Term, ground: Ground) -> list[Line]:
    """The law of such a letter, of two that are neighbours, and of an inverse or a measure of one."""
    if not applications([atom], "kron", "vec", under_binders=False):
        return []
    with aside(ground):
        return list(_laws(unwrapped(atom), ground))
    return []


def _laws(term: Term, ground: Ground) -> Iterator[Line]:
    match term:
        case Apply("kron" | "vec") if line := _spread(term, ground):
            yield line
        case Apply("kron"):
            yield from _of_kron(term, ground)
        case Apply("vec"):
            yield from _of_vec(term, ground)
        case Apply("*", (left, right)) if _is_letter(left) and _is_letter(right):
            yield _merged(left, right, ground)
        case Apply("^") if is_a(base := inverted(term), "kron"):
            yield ground.theorem("right-inverse", A=base, B=_inverse(base))
        case Apply(op, (inner,)) if op in _MEASURES and (factors := _factors(inner, ground)):
            name, link = _MEASURES[op]
            line = ground.theorem(name, link, A=factors[0], B=factors[1])
            own = settle(apply(op, apply("kron", *factors)))
            if op != "det":
                value = apply(op, factors[0]) * apply(op, factors[1])
                line = ground.by_form(Relation("==", own, value), -gap(line) if link else gap(line))
            if ground.expands_to_zero(term - own):
                yield line


def _factors(matrix: Term, ground: Ground) -> tuple[Term, ...] | None:
    found = matrix if is_a(matrix, "kron") else ground.term(ground.speller.matrix(matrix))
    return found.args if is_a(found, "kron") else None


def _is_letter(term: Term) -> bool:
    return getattr(without("T", term), "op", "") in ("kron", "vec")


def _inverse(whole: Apply) -> Term:
    if not all(map(is_square, whole.args)):
        raise GiveUp
    return apply("kron", *(factor**-1 for factor in whole.args))


def _by_entries(left: Term, right: Term, ground: Ground) -> Line:
    """For sides whose entries multiply out alike."""
    fact = Relation("==", settle(left), settle(right))
    row = ground.fresh("i", left, right)
    names = [row.name, ground.fresh("j", left, right, row).name]

    def alike(goal: Fact, inner: Ground) -> Line | None:
        first, second = sides(goal)
        return inner.by_form(goal) if inner.expands_to_zero(first - second) else in_regions(goal, inner)

    return ground.step("entrywise", fact, by=alike, names=names)


def _of_numbers(whole: Apply, ground: Ground) -> Line:
    """Where it is 1×1, it is the product of its arguments."""
    entries, numbers = Entries(ground.quest.setting.meter), [*map(settle, whole.args)]
    products = [part for part in (settle(whole), *numbers) if op_of(part) == "scalar"]
    formulas = (Relation("==", part, entries.at(as_matrix(part), ONE, ONE)) for part in products)
    return ground.equals(
        Relation("==", whole, product(numbers)), *(ground.step("entry", f) for f in formulas)
    )


def _respelled(whole: Apply, args: list[Term], value: Term, ground: Ground) -> Line:
    """whole == value, where the entries show that once the arguments are spelled in this way."""
    pairs = [(settle(old), settle(new)) for old, new in zip(whole.args, args, strict=True)]
    lines = [ground.by_form(Relation("==", old, new)) for old, new in pairs if old != new]
    line = _by_entries(Apply(whole.op, tuple(args)), value, ground)
    return ground.equals(Relation("==", whole, sides(line.fact)[1]), line, *lines)


def _spread(whole: Apply, ground: Ground) -> Line | None:
    """By linearity in each argument."""
    if shape(whole) == (ONE, ONE):
        return _of_numbers(whole, ground)
    forms = [ground.speller.matrix(settle(arg)) for arg in whole.args]
    args = [*map(ground.term, forms)]
    if not all(map(shape, args)):
        return _respelled(whole, args, product(args), ground)
    if all(list(form.words.values()) == [1] for form in forms):
        return None
    parts: list[tuple[Ratio, tuple[Term, ...]]] = [(Ratio.of(1), ())]
    for form in forms:
        parts = [(c * d, (*before, word)) for c, before in parts for d, word in _words(form, ground)]
    terms = [
        Apply(whole.op, words) if c == 1 else ground.term(c) * Apply(whole.op, words) for c, words in parts
    ]
    return _respelled(whole, args, signed_sum(terms) if terms else apply("zeros", *dimensions(whole)), ground)


def _words(form: Matrix, ground: Ground) -> list[tuple[Ratio, Term]]:
    return [(c, ground.speller.word_term(word, form.rows)) for word, c in form.words.items()]


def _of_vec(whole: Apply, ground: Ground) -> Iterator[Line]:
    [matrix], speller = whole.args, ground.speller
    if ONE in (size := dimensions(matrix)):
        yield _by_entries(whole, matrix if size[1] == ONE else matrix.T, ground)
        return
    [word] = speller.matrix(matrix).words
    if cut := next((k + 1 for k, letter in enumerate(word) if speller.width(letter) == ONE), 0):
        column, row = (speller.word_term(part, ONE) for part in (word[:cut], word[cut:]))
        yield _respelled(whole, [column * row], apply("kron", row.T, column), ground)


def _of_kron(whole: Apply, ground: Ground) -> Iterator[Line]:
    left, right = args = [ground.term(ground.speller.matrix(arg)) for arg in whole.args]
    (rows, columns), (height, width) = map(dimensions, args)
    if rows == width == ONE or columns == height == ONE:
        yield _respelled(whole, args, right * left if rows == ONE else left * right, ground)
    elif op_of(left) == op_of(right) == "I":
        yield ground.theorem("kron-identity", n=rows, p=height)
    elif getattr(without("T", left), "op", "") == "kron":
        (first, second), lines = _untransposed(left, ground)
        line = ground.theorem("kron-associative", A=first, B=second, C=right)
        yield ground.equals(Relation("==", apply("kron", left, right), sides(line.fact)[1]), line, *lines)
    else:
        yield from _one_of_two(whole, ground)


def _one_of_two(whole: Apply, ground: Ground) -> Iterator[Line]:
    """kron(A, B) and kron(A^T, B^T) are each other's transposes: the plainer one is kept."""
    own = [ground.speller.matrix(arg) for arg in whole.args]
    turned = [ground.matrix(arg.T)[0] for arg in whole.args]
    if any(len(form.words) != 1 for form in turned):
        return

    def rank(forms: list[Matrix]) -> tuple[object, ...]:
        words = [word for form in forms for _, word in _words(form, ground)]
        return forms[0].rows == forms[1].rows == ONE, [word.weight for word in words], [*map(show, words)]

    other = apply("kron", *(arg.T for arg in whole.args))
    if rank(turned) < rank(own):
        yield _by_entries(whole, other.T, ground)
    elif rank(turned) == rank(own) and any(a != ground.speller.transposed(a) for a in own):
        value, equation = ground.simplified(other)
        yield ground.equals(Relation("==", whole.T, value), _by_entries(whole.T, other, ground), equation)
    elif rank(turned) == rank(own):
        yield ground.by_form(Relation("==", whole.T, whole), gap(_by_entries(whole.T, other, ground)))


def _untransposed(letter: Term, ground: Ground) -> tuple[tuple[Term, ...], list[Line]]:
    """The factors of a Kronecker product or of its transpose, and the equation that shows the latter."""
    inner = without("T", letter)
    if not is_a(inner, "kron"):
        raise GiveUp
    if inner == letter:
        return inner.args, []
    factors = tuple(arg.T for arg in inner.args)
    return factors, [_by_entries(letter, apply("kron", *factors), ground)]


def _merged(left: Term, right: Term, ground: Ground) -> Line:
    match left, right:
        case Apply("T", (Apply("vec", (first,)),)), Apply("vec", (second,)):
            return ground.theorem("vec-inner-product", A=first, B=second)
        case Apply("T", (Apply("vec", (matrix,)),)), _ if dimensions(right)[1] == ONE:
            return _against_vec(right, matrix, ground)
        case Apply("T", (Apply("vec") as column,)), _:
            turned = _merged(transpose(right), column, ground)
            return ground.by_form(
                Relation("==", left * right, sides(turned.fact)[1].T), gap(turned).inside("T")
            )
    (a, b), lines = _untransposed(left, ground)
    if is_a(right, "vec"):
        line = ground.theorem("vec-product", A=a, B=b, X=right.args[0])
    else:
        (c, d), more = _untransposed(right, ground)
        line, lines = ground.theorem("kron-product", A=a, B=b, C=c, D=d), lines + more
    return ground.equals(Relation("==", left * right, sides(line.fact)[1]), line, *lines)


def _against_vec(column: Term, matrix: Term, ground: Ground) -> Line:
    turned = _merged(column.T, apply("vec", matrix), ground)
    return ground.by_form(Relation("==", apply("vec", matrix).T * column, sides(turned.fact)[1]), gap(turned))


def by_factors(fact: Fact, ground: Ground) -> Line | None:
    """A Kronecker or Hadamard product has the properties that both its factors have."""
    match fact:
        case Property(Apply("hadamard", (a, b)), name) if name in (PD, PSD):
            return ground.theorem("schur-product" + "-definite" * (name == PD), A=a, B=b)
        case Property(Apply("kron", (a, b)), name) if name == PSD:
            return ground.theorem("kron-semidefinite", A=a, B=b)
        case Property(Apply("kron") as whole, name) if name == PD:
            return ground.theorem("semidefinite-is-definite", A=whole)
        case Property(Apply("kron") as whole, "invertible"):
            return concluded(fact, ground, "right-inverse", A=whole, B=_inverse(whole))
    return None


def by_unstacking(fact: Fact, ground: Ground) -> Line | None:
    """An equation that comes to vec(M) == 0 holds if M == 0."""
    if not equates_matrices(fact):
        return None
    if not any(op_of(part) == "vec" for part in subterms(*sides(fact))):
        return None
    words = _words(ground.matrix(fact.left - fact.right)[0], ground)
    parts = [ground.term(c) * word.args[0] for c, word in words if is_a(word, "vec")]
    if len(parts) < len(words) or len({*map(shape, parts)}) != 1:
        return None
    matrix, nought = signed_sum(parts), apply("zeros", *dimensions(parts[0]))
    line = ground.need(Relation("==", matrix, nought))
    stacked = ground.equals(Relation("==", apply("vec", matrix), apply("vec", nought)), line)
    rest = fact.left - fact.right - apply("vec", matrix) + apply("vec", nought)
    return ground.by_form(fact, ground.matrix(rest)[1] + gap(stacked))
