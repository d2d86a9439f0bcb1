"""A statement and its givens, some of them in LaTeX, read together: each can depend on the others."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from verify.errors import InputError
from verify.language.derived_terms import NORMS, WORDS
from verify.language.fact_terms import changed, terms_of
from verify.language.latex import compounds, statements
from verify.language.latex.formulas import Reader
from verify.language.latex.lexer import Tokens, argument, texts
from verify.language.latex.notation import (
    Notation,
    font_clashes,
    is_symbol,
    is_transpose,
    symbols_in,
    values_in,
)
from verify.language.latex.sentences import Sentence, said_by, sentence_in
from verify.language.latex.symbols import may_be_unit, unknown_length
from verify.language.latex.unknown_facts import facts_in, with_quantifier_words
from verify.language.latex.vocabulary import RELATIONS
from verify.language.orders import order_in
from verify.language.parser import parse_givens, parse_statement
from verify.language.scope import Scope, is_a_value
from verify.language.shapes import shape
from verify.language.subscripts import with_items
from verify.language.substitution import fresh, substitute
from verify.language.term_parts import applications
from verify.language.tokens import is_latex
from verify.language.tree import (
    ONE,
    Apply,
    Binder,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Statement,
    Term,
    UnknownDeclaration,
)

_MAX_SIZINGS = 256
_BRACED_SCRIPT = re.compile(r"[_^]\{")  # beside LaTeX, such a text is LaTeX too
_ANALYTIC = {"log", "ln", "exp", r"\lim", r"\int", "!"}


def read_together(
    statement: str | None, given: Sequence[str], around: Iterable[Given] = ()
) -> tuple[Statement | None, list[list[Given]]]:
    """The statement, and what each of `given` says. `around` are givens that were read before."""
    around = list(around)
    latex = [text for text in (*given, statement or "") if is_latex(text) or _BRACED_SCRIPT.search(text)]
    formulas = {text: with_quantifier_words(text, statements.formula_tokens(text)) for text in latex}
    sentences = {text: sentence for text in latex if (sentence := sentence_in(text))}
    formulas |= {text: sentence.tokens for text, sentence in sentences.items()}
    read = {text: parse_givens(text) for text in given if text not in formulas}
    claim = None if statement is None or statement in formulas else parse_statement(statement)

    def said() -> list[Given]:
        return [*around, *(item for items in read.values() for item in items)]

    spelled = names_of([*said(), *filter(None, [claim])])
    pending = [text for text in given if text in formulas]
    notation = Notation(
        clashes=font_clashes(formulas.values()),
        euler="e" not in spelled and _is_euler_meant([formulas[text] for text in pending], formulas.values()),
        values=set().union(*map(values_in, formulas.values())),
    )

    def reader(text: str) -> Reader:
        current = replace(notation, known=spelled | names_of(said()))
        with suppress(InputError):  # reported later, with the text that it comes from
            current.scope = Scope(said(), {})
        return Reader(text, current)

    def lateness(text: str) -> tuple[bool, ...]:
        signs = {*texts(formulas[text])}
        return text not in sentences, not {"∈", "matrix"} & signs, ":=" not in signs

    # Givens come in any order: declarations are found first, then what builds on them, then all is read anew.
    pending.sort(key=lateness)
    for text in pending * 2:
        with suppress(InputError):
            read[text] = _givens(reader(text), sentences.get(text) or formulas[text])
    for text in pending:
        read[text] = _givens(reader(text), sentences.get(text) or formulas[text])
    known = said()
    if statement in formulas:
        claim = _claimed(reader(statement), sentences.get(statement) or formulas[statement])
    elif statement and claim:
        claim = with_items(claim, statement, known, among_latex=True)
    for text in read.keys() - formulas.keys():
        read[text] = [with_items(item, text, known, among_latex=True) for item in read[text]]
    return claim, [read[text] for text in given]


def names_of(givens: Iterable[Given], *, bound: bool = False) -> frozenset[str]:
    """The free names, and the bound ones too if asked."""
    names: set[str] = set()
    for given in givens:
        if isinstance(given, Definition | MatrixDeclaration | UnknownDeclaration):
            names.add(given.name)
        used = frozenset().union(*(term.all_names if bound else term.names for term in terms_of(given)))
        names |= {name for name in used if name not in WORDS or is_a_value(name, [given])}
    return frozenset(names)


def map_terms(given: Given, values: dict[str, Term]) -> Given:
    """`given` with terms put for free names."""
    match given:
        case Definition(name, term, parameters):
            free = {key: value for key, value in values.items() if key not in parameters}
            return Definition(name, substitute(term, free), parameters)
        case UnknownDeclaration(name, kind, size):
            return UnknownDeclaration(name, kind, size and substitute(size, values))
        case MatrixDeclaration(name, rows, columns):
            return MatrixDeclaration(name, substitute(rows, values), substitute(columns, values))
    return changed(given, lambda term: substitute(term, values))


def _is_euler_meant(givens: Iterable[Tokens], formulas: Collection[Tokens]) -> bool:
    """An undeclared e is no vector, so its ^T is a power."""
    uppers = [w.upper for tokens in formulas for w in symbols_in(tokens) if w.head.text == "e" and w.upper]
    is_squared = any(upper[0].kind == "digit" for upper in uppers)
    if any(_declares_e(tokens, is_squared) for tokens in givens):
        return False
    return any(upper[-1].text == "T" for upper in uppers) or any(map(suggests_euler, formulas))


def _declares_e(tokens: Tokens, is_squared: bool) -> bool:
    """Whether a given is about e, as `e > 0` and `0 < e < 1` are and `x > e` is not.

    `e < x` is about x, unless e also has a constant power, as a name would.
    """
    for index, token in enumerate(tokens[:-1]):
        if (token.kind, token.text) == ("name", "e") and token.style != "rm":
            starts = index == 0 or tokens[index - 1].is_sign(",", *RELATIONS)
            after, bound = tokens[index + 1], tokens[index + 2 : index + 3]
            is_first = index == 0 or tokens[index - 1].is_sign(",")
            if is_first and after.is_sign("<", "<=") and is_symbol(bound) and not is_squared:
                continue
            if starts and (after.kind == "text" or after.is_sign("∈", ":=", *RELATIONS, "," * (index == 0))):
                return True
    return False


def suggests_euler(tokens: Tokens) -> bool:
    """Whether an undeclared e is Euler's number: it has a power, or stands among logarithms or limits."""
    uppers = [written.upper for written in symbols_in(tokens) if written.head.text == "e"]
    if any(uppers):
        return not all(is_transpose(upper) for upper in uppers if upper)
    exponents = [argument(tokens, i + 1)[0] for i, token in enumerate(tokens) if token.is_sign("^")]
    varying = any(token.kind == "name" for upper in exponents if not is_transpose(upper) for token in upper)
    return varying or bool(_ANALYTIC & {*texts(tokens)})


def _givens(reader: Reader, text: Tokens | Sentence) -> list[Given]:
    if isinstance(text, Sentence):
        return [_sized(reader, given) for given in said_by(reader, text)]
    found = _facts(reader, text, compounds.givens)
    if any(map(order_in, found)):
        cause = r"an order cannot be a given: give the bound with its constant, as in A \le C B"
        raise reader.fail(cause, text[0])
    return found


def _facts(reader: Reader, tokens: Tokens, read: Callable[[Reader, Tokens], list[Given]]) -> list[Given]:
    """e_i is a unit vector only where it cannot be a number."""

    def reading(has_units: bool, has_norms: bool = False) -> list[Given]:
        own = Reader(reader.text, reader.notation)
        own.has_units, own.has_norms = has_units, has_norms
        order = compounds.order(own, tokens)
        found = [_sized(own, given) for given in ([order] if order else facts_in(own, tokens, read))]
        if not has_norms and any(applications(terms_of(given), *NORMS) for given in found):
            return reading(has_units, has_norms=True)  # the laws that compare norms speak of norms
        return found

    if any(map(may_be_unit, symbols_in(tokens))):
        for has_units in (False, True):
            with suppress(InputError):  # reported below
                found = reading(has_units)
                if all(_fits(reader.notation.scope, given) for given in found):
                    return found
    return reading(False)


def _claimed(reader: Reader, text: Tokens | Sentence) -> Statement:
    if isinstance(text, Sentence):
        found = said_by(reader, text)
    else:
        found = _facts(reader, text, lambda reader, tokens: [_statement(reader, tokens)])
    defines = not isinstance(text, Sentence) and ":=" in texts(text)
    if defines or len(found) != 1 or not isinstance(found[0], Statement):
        raise InputError("a claim is one fact: pass declarations and definitions as givens", reader.text)
    return found[0]


def _statement(reader: Reader, tokens: Tokens) -> Given:
    found = compounds.statement(reader, tokens)
    if indices := _free_indices(reader, found):
        # Read again with the indices bound, so that no a_i is taken for a constant.
        reader.unsized.clear()
        reader.bound += indices
        found = _as_matrices(reader, statements.statement(reader, tokens), indices)
    return _sized(reader, found)


def _free_indices(reader: Reader, found: Statement) -> list[str]:
    """The i and j of `A_{ij} = …`, if the givens say nothing of them: it then speaks of every entry."""
    match found:
        case Chain((Apply("entry", (matrix, *places)), _), ("==",)) if reader.notation.shape(matrix):
            names = [place.name for place in places if isinstance(place, Name)]
            scope = reader.notation.scope
            taken = reader.notation.known | scope.term(matrix).names | {*reader.bound}
            if len(set(names)) == len(places) and not taken & {*names}:
                return names
    return []


def _as_matrices(reader: Reader, found: Statement, indices: list[str]) -> Statement:
    assert isinstance(found, Chain) and isinstance(found.terms[0], Apply)
    matrix, body = found.terms[0].args[0], found.terms[1]
    sizes = shape(reader.notation.scope.term(matrix))
    assert sizes is not None
    if len(indices) == 1:
        spare = fresh("k" if "j" in indices else "j", {*reader.notation.known, *indices}, body, *sizes)
        indices = [*indices, spare] if sizes[1] == ONE else [spare, *indices]
    return Chain((matrix, Binder("matrix", tuple(indices), body, sizes, position=body.position)), ("==",))


def _sized(reader: Reader, given: Given) -> Given:
    """Give each all-ones vector the one length at which the shapes fit."""
    unknown = [name for name in map(unknown_length, range(len(reader.unsized))) if name in names_of([given])]
    if not unknown:
        return given
    scope = reader.notation.scope
    sizes = reader.notation.sizes() or [Name(name) for name in sorted(scope.integers)]
    choices = product(sizes, repeat=len(unknown)) if len(sizes) ** len(unknown) <= _MAX_SIZINGS else ()
    candidates = [map_terms(given, dict(zip(unknown, choice, strict=True))) for choice in choices]
    fitting = [candidate for candidate in candidates if len(candidates) == 1 or _fits(scope, candidate)]
    if len(fitting) != 1:
        raise reader.fail(r"the length of this vector is not clear: write \mathbf{1}_n", reader.unsized[0])
    return fitting[0]


def _fits(scope: Scope, given: Given) -> bool:
    try:
        if isinstance(given, Statement):
            scope.facts(given)
        elif isinstance(given, Definition):
            scope.term(given.term)
    except InputError:
        return False
    return True
