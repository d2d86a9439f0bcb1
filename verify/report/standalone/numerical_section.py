"""The end of a script: the claim itself, evaluated in mpmath at points that meet the givens."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice

from flint import arb, arb_mat, fmpq, fmpq_mat

from verify.language.fact_terms import claims_divergence, is_joined, sides, sides_of
from verify.language.orders import order_in
from verify.language.printer import decimal
from verify.language.problem import Problem
from verify.language.shapes import is_spectrum, shape
from verify.language.tree import Fact, Property
from verify.numeric.arithmetic import Value, rows_of
from verify.numeric.evaluate import Budget, Point
from verify.numeric.facts import Truth, examine
from verify.numeric.givens.enclosures import eigenvector_points
from verify.numeric.process_state import precision
from verify.numeric.random_numbers import Style
from verify.numeric.readable import term_of
from verify.numeric.sampling import Draw, Sampler
from verify.report.standalone.python_terms import MpmathSpelling, is_estimated
from verify.report.standalone.python_text import Identifiers, Paragraph, Section, assigned, called, needed
from verify.report.standalone.tidying import Abbreviations

_DIGITS = 50
_GUARD = 30
_TITLE = f"The claim in mpmath, to {_DIGITS} digits"
_INDENT = "    "
_NO_POINTS = "There is no check in mpmath: a claim with an unknown or a 'for all' has no value at a point."
_NO_DIVERGENCE = "No evaluation can show that a series diverges, so there is none."
_NO_SAMPLES = "There is no check in mpmath: no value at a point can confirm or refute an order of growth."
_MOST_POINTS = 8
_MOST_WITH_MATRICES = 4  # which are written out entry by entry
_STYLES: tuple[Style, ...] = ("simple", "simple", "spread", "low", "spread", "high", "simple", "spread")
_REACHES = (0, 1, 2, 3, 4, 7, 11, 19)  # how far an integer is from its least value
_REACHES_WITH_MATRICES = (1, 2, 0, 3)
_DRAWS = 48
_WORK = 100_000  # at one point
_TAME_BITS = 48  # beyond that, cancellation eats the guard digits


def numerical_section(problem: Problem) -> Section:
    if problem.is_about_unknowns:
        return Section("No numerical check", (Paragraph((_NO_POINTS,)),))
    if order_in(problem.statement):
        return Section("No numerical check", (Paragraph((_NO_SAMPLES,)),))
    if any(map(claims_divergence, problem.links)):
        return Section(_TITLE, (Paragraph((_NO_DIVERGENCE,)),))
    terms = sides_of((*problem.links, *problem.assumptions))
    names = frozenset(dict(problem.definitions)).union(*(term.all_names for term in terms))
    integers = [variable.name for variable in problem.variables if variable.integer]
    spell = MpmathSpelling(Identifiers(names | {variable.name for variable in problem.variables}), integers)
    function = _check_function(problem, spell)
    calls = tuple(called("check", _arguments(point, spell)) for point in _check_points(problem))
    settings = (f"DIGITS = {_DIGITS}", f"mp.dps = {_DIGITS + _GUARD}  # the rest guard against rounding")
    about = ["This is independent of the steps above. It is evidence, and no part of the proof."]
    if any(map(is_estimated, problem.links)):
        about.append(
            "mpmath only estimates limits, series and integrals, so fewer digits of those are compared."
        )
    helpers = [Paragraph(code=(source,)) for source in needed(["numerical"], spell.calls)]
    ending = () if calls else ("No point that meets the givens was found that can be written down.",)
    paragraphs = [Paragraph(tuple(about), settings), *helpers, Paragraph(code=(function,))]
    return Section(_TITLE, (*paragraphs, Paragraph(ending, calls)))


def _check_function(problem: Problem, spell: MpmathSpelling) -> str:
    variables = {variable.name for variable in problem.variables}
    named = Abbreviations({name: term for name, term in problem.definitions if term.names <= variables})
    declared = [variable.declaration for variable in problem.variables]
    givens = [named.shortened_fact(fact) for fact in problem.assumptions if fact not in declared]
    links = [named.shortened_fact(link) for link in problem.links]
    lines = [f"def check({', '.join(spell.identifiers[variable.name] for variable in problem.variables)}):"]
    for name in named.behind(*sides_of((*givens, *links))):
        meaning = named.meaning(name)
        lines.append(assigned(spell.identifiers[name], spell(meaning), _INDENT))
        spell.integers |= {name} if spell.is_int(meaning) else set()
    if conditions := [spell.condition(fact) for fact in givens]:
        lines.append(called("givens = ", conditions, _INDENT, brackets="[]"))
        lines.append(f"{_INDENT}assert all(givens)")
    for link in links:
        if is_joined(sides(link)[0]):
            lines.append(called("assert ", [spell.condition(link)], _INDENT))
            continue
        holders = ("left", "right")[: len(sides(link))]
        lines += [assigned(name, spell(s), _INDENT) for name, s in zip(holders, sides(link), strict=True)]
        lines += [f"{_INDENT}assert {spell.condition(link, *holders)}", _report(problem, link, spell)]
    return "\n".join(lines)


def _report(problem: Problem, link: Fact, spell: MpmathSpelling) -> str:
    numbers = [spell.identifiers[variable.name] for variable in problem.variables if not variable.shape]
    words = [spell.call("the_point", *(f"{name}={name}" for name in numbers))[0]] if numbers else []
    if isinstance(link, Property):
        words.append(f'"it is {link.name}"'.replace("is has", "has"))
    elif shape(link.left) or is_spectrum(link.left):
        words += ['"the sides differ by"', "mp.nstr(distance(left, right), 2)"]
    else:
        digits = "8" if is_estimated(link) else "DIGITS"
        words += [f"mp.nstr(left, {digits})", f'"{link.op}"', f"mp.nstr(right, {digits})"]
    return called("print", words, _INDENT)


def _arguments(point: Point, spell: MpmathSpelling) -> list[str]:
    return [
        f"{spell.identifiers[name]}={value if name in spell.integers else _value(value, spell)}"
        for name, value in point.items()
    ]


def _value(value: Value, spell: MpmathSpelling) -> str:
    if isinstance(value, fmpq_mat | arb_mat):
        rows = (", ".join(map(_entry, row)) for row in rows_of(value))
        return f"mp.matrix([{', '.join(f'[{row}]' for row in rows)}])"
    if isinstance(value, fmpq) and value.q >= 100 and 10**_DIGITS % value.q == 0:
        return f'mp.mpf("{"-" * (value < 0)}{decimal(abs(Fraction(int(value.p), int(value.q))))}")'
    return spell.exact(term_of(value))


def _entry(value: fmpq | arb) -> str:
    """mpmath reads a fraction or a decimal from text."""
    if isinstance(value, arb):
        return f'"{value.mid().str(_DIGITS + _GUARD, radius=False)}"'
    return str(value) if value.q == 1 else f'"{value}"'


@precision()
def _check_points(problem: Problem) -> list[Point]:
    """Spread over the sizes and the ranges. One is left out only if the claim has no value there within reach."""
    has_matrices = any(variable.shape for variable in problem.variables)
    found: dict[str, Point] = {}
    for point in chain(islice(eigenvector_points(problem), 3), _drawn(problem, has_matrices)):
        outcomes = examine(problem.links, point, Budget(_WORK)) if point else []
        if not any(outcome.truth in (Truth.UNREACHED, Truth.UNDEFINED) for outcome in outcomes):
            found.setdefault(str(point), point)
        if len(found) == (_MOST_WITH_MATRICES if has_matrices else _MOST_POINTS):
            break
    return list(found.values())


def _drawn(problem: Problem, has_matrices: bool) -> Iterator[Point]:
    sampler, wild = Sampler(problem), []
    reaches = _REACHES_WITH_MATRICES if has_matrices else _REACHES
    integers = [variable.name for variable in problem.variables if variable.integer]
    counts = sorted(integers, key=lambda name: name != "n")  # the first runs through small and large values
    for number in range(_DRAWS if problem.variables else 1):
        style = "simple" if has_matrices else _STYLES[number % len(_STYLES)]
        reach = reaches[number % len(reaches)]
        preferred = dict.fromkeys(counts[:1], fmpq(reach + 1)) if number < len(reaches) else {}
        point = sampler.draw(Draw(style, reach, number, preferred), Budget(_WORK))
        if point is not None and all(map(_is_tame, point.values())):
            yield point
        elif point is not None:
            wild.append(point)
    yield from wild


def _is_tame(value: object) -> bool:
    """A matrix of zeros tests nothing, so it comes last too."""
    if isinstance(value, fmpq_mat):
        return any(value.entries()) and all(map(_is_tame, value.entries()))
    return not isinstance(value, fmpq) or value.height_bits() <= _TAME_BITS
