"""Why a step holds, in words: one phrase for each kind of step."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from verify.judging.narration import HOLE_MARK
from verify.judging.narration.algebra_words import LONGEST_WITNESS, by_algebra, is_short
from verify.judging.narration.proof_outline import BY_DERIVATIVE, Scope, parts_of
from verify.judging.narration.shorthand import Notation
from verify.judging.narration.weighing import (
    GLUE,
    NAMED,
    STATED,
    is_about_types,
    is_arithmetic,
    is_definition,
)
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Line
from verify.kernel.theorems import RULES
from verify.language.fact_terms import names_in, sides, sides_of
from verify.language.printer import show
from verify.language.substitution import fresh
from verify.language.tree import (
    FLIPPED,
    ONE,
    ZERO,
    Binder,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    children,
    subterms,
)

_MOST_THEOREMS = 4  # named in the summary of a closed step

_MOST_SPLITS = 3
_LARGEST_DERIVATIVE = 20  # nodes
_SIGN_WORDS = {">": "positive", ">=": "not negative", "==": "0", "<=": "not positive", "<": "negative"}
_ENDS = {"low": "lower", "high": "upper"}
_OVER_A_RANGE = ("termwise", "linearity", "entrywise", "telescoping")

_PHRASES = {
    "given": "given",
    "assume": "assumed",
    "evident": "evident",
    "definition": "by definition",
    "derivative": "by the rules of differentiation",
    "instance": "a special case",
    "generalisation": "take an arbitrary value",
    "tautology": "by logic",
    "absurd": "this case cannot occur",
    "equals": "put equals for equals",
    "defined": "each part meets its conditions",
    "domain": "it is implied by a term's being defined",
    "termwise": "term by term",
    "linearity": "term by term",
    "entry": "by the definitions of the operations",
    "entrywise": "entry by entry",
    "written out": "write out the entries",
    "evaluation": "by computing it, exactly or in intervals",
    "split": "write out the terms",
    "empty": "it has no terms",
    "sifting": "each delta picks out one term",
    "interchange": "change the order of summation",
    "expectation": "take expectations, which are linear and monotone",
    "tower": "by the tower rule",
    "independence": "conditions that are independent of a term do not change its mean",
    "random index": "by the distribution of the index",
    "jensen": "by Jensen's inequality",
    "schwarz": "by the Cauchy-Schwarz inequality for expectations",
    "limit value": "by the definition of its value",
    "limit defined": "it tends to a number, and is defined on the way there",
    HOLE: f"{HOLE_MARK}, taken on the provers' word and not rechecked",
}
# Each {key} is a part of the witness. A wording under (kind, key) is for a witness that has that key.
_WORDINGS: dict[str | tuple[str, str], str] = {
    ("given", "source"): "given",
    "given": "assumed by the language",
    ("extremum", "at"): "it is one of the terms compared",
    "extremum": "{of} is attained at some {names}",
    "induction": "by induction on {names}, from {start}",
    ("split", "at"): "split it after the index {at}",
    "telescoping": "it telescopes, with partial sums {F} up to {names}",
    ("reindexing", "mirror"): "take the terms in the opposite order",
    "reindexing": "shift the index by {shift}",
    "spectral": "by the spectral theorem, for {matrix}",
    ("integrable", "bound"): "its body is continuous inside, and no larger than that of {bound}",
    "integrable": "its body is continuous on the closed interval",
    ("subdivision", "at"): "split it at {at}",
    "subdivision": "exchange its ends",
    "composed": "put {inner}, which tends to oo, into {outer}",
    "stolz": "by the Stolz-Cesàro theorem, with {scale}",
    "comparison": "by comparison with the rises of {scale}",
}
# How a kind is named among the steps that are folded into another. One that goes without saying has no name.
_METHODS = dict.fromkeys((*_PHRASES, *NAMED, "identity", "sign", "cases", "integrable"), "") | {
    "entrywise": "the entries",
    "written out": "the entries",
    "spectral": "the spectral theorem",
    "derivative": "the rules of differentiation",
    "mean value": "the mean value theorem",
    "antiderivative": "an antiderivative",
    "subdivision": "a split of the interval",
    "tower": "the tower rule",
    "independence": "independence",
    "jensen": "Jensen's inequality",
    "schwarz": "the Cauchy-Schwarz inequality",
    "enclosure": "interval arithmetic",
    "limit": "an expansion",
    "order": "a bound on the quotient",
    "composed": "a change of variable",
    "stolz": "the Stolz-Cesàro theorem",
    "comparison": "the comparison test",
    "reindexing": "a change of index",
    "interchange": "a change in the order of summation",
}


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def reason(line: Line, notation: Notation, *, full: bool) -> str:
    def said(key: str) -> str:
        return _value(line.witness[key], notation)

    match line.kind:
        case "identity" | "sign":
            return by_algebra(line, notation, full)
        case "theorem" | "lemma":
            return _by_name(line, notation, full)
        case "cases" if full:
            return f"by cases, on whether {said('split')}"
        case "cases":
            return f"in each of {len(parts_of(line))} cases"
        case "telescoping" if line.witness["F"] == ZERO:
            return "term by term"
        case "mean value" | "concavity":
            way = "by the mean value theorem" if line.kind == "mean value" else "by concavity"
            function = f"{_function_name(line, notation)}({said('names')}) = {said('function')}"
            return f"{way} from {said('start')} to {said('end')}, where {function}"
        case "antiderivative":
            return _by_antiderivative(line, notation)
        case "enclosure":
            return _by_enclosure(line, notation)
        case "limit":
            return _by_expansion(line, notation, full)
        case "order" if line.witness["factor"] == ZERO:
            return "in the end it is not positive"
        case "order":
            trend = "tends to 0" if " <= o(" in notation.text(line.fact) else "stays bounded"
            return f"by the factor {said('factor')}, which {trend}" if full else f"the quotient {trend}"
    for sort in (*((line.kind, key) for key in line.witness), line.kind):
        if sort in _WORDINGS:
            return re.sub(r"\{(\w+)\}", lambda found: said(found[1]), _WORDINGS[sort])
    if line.kind in _PHRASES:
        return _PHRASES[line.kind]
    witness = [f"{key} = {_value(value, notation)}" for key, value in _formulas(line, notation, full)]
    return f"by {line.kind}, with {listed(witness)}" if witness else f"by {line.kind}"


def _by_antiderivative(line: Line, notation: Notation) -> str:
    name, function, rest = (_value(line.witness[key], notation) for key in ("names", "function", "rest"))
    if function == "0" or function.startswith("zeros"):
        return "compare the integrands"
    limits = line.witness["limits"]
    assert isinstance(limits, dict)
    ends = [f"{_value(limits[key], notation)} at the {_ENDS[key]} end" for key in _ENDS if key in limits]
    whose = "the antiderivative" if getattr(line.fact, "op", "==") == "==" else "the derivative of"
    beside = f", beside {rest}" * ("integral" in rest)
    return f"by {whose} {function} in {name}{beside}" + f", which tends to {listed(ends)}" * bool(ends)


def quotation(line: Line, notation: Notation) -> str:
    """A fact that is used without being told, with a word on how it is shown."""
    how = "" if line.kind in (*STATED, *GLUE) else _PHRASES.get(line.kind, "")
    if line.kind == "theorem" and not is_definition(line):
        how = f"by {line.witness['name']}"
    return notation.text(line.fact) + f" ({how})" * bool(how)


def heading(whole: Line, part: Scope, notation: Notation) -> str:
    """What a part of a step assumes. That an index lies in its range goes without saying."""
    if whole.kind == "induction":
        [index], hypothesis = part.names, _value(whole.witness["formula"], notation)
        return f"from {index} to {index} + 1, given {hypothesis}"
    if whole.kind in (*BY_DERIVATIVE, "antiderivative", "integrable"):
        return f"for {part.names[0]} in between"
    if whole.kind == "spectral":
        assumed = conditions(part.own, notation)
        return f"for each eigenvalue {part.names[0]}" + f", as {assumed}" * bool(assumed)
    if whole.kind in _OVER_A_RANGE:
        indices = [name for name in part.names if name in names_in(part.steps[-1].line.fact)]
        on_all = [fact for fact in part.own if names_in(fact) == {*part.names} and len(indices) > 1]
        others = conditions(on_all, notation)
        return f"for each {listed(indices)}" * bool(indices) + f" with {others}" * bool(others)
    assumed = conditions(part.own, notation)
    return assumed and f"{'for' if part.names else 'if'} {assumed}"


def assertion_of(line: Line, notation: Notation) -> str:
    """A step on a function's values says so, and leaves the formula to its reason."""
    if line.kind not in BY_DERIVATIVE or not isinstance(line.fact, Relation):
        return notation.text(line.fact)
    points = ("start", "end") if line.kind == "mean value" else ("point",)
    left, *right = (
        f"{_function_name(line, notation)}({_value(line.witness[key], notation)})" for key in points
    )
    return f"{left} {line.fact.op} {right[0] if right else 0}"


def _function_name(line: Line, notation: Notation) -> str:
    terms = (value for value in line.witness.values() if isinstance(value, Term))
    return fresh("f", notation.bodies, *sides(line.fact), *terms)


def by_cases(folded: Sequence[Line], notation: Notation) -> str:
    """Of the splits that are folded into a step."""
    splits = [*dict.fromkeys(line.witness["split"] for line in folded if line.kind == "cases")]
    if not splits:
        return ""
    if len(splits) > _MOST_SPLITS or not all(isinstance(s, Relation) and is_arithmetic(s) for s in splits):
        return "by cases"
    return f"by cases on {listed([f'whether {_value(split, notation)}' for split in splits])}"


def outcome(whole: Line, fact: Fact, notation: Notation) -> str:
    """What a part of a step comes to. A case shows the step's own fact, which is not said again."""
    if whole.kind not in BY_DERIVATIVE or not isinstance(fact, Relation):
        return "" if fact == whole.fact else notation.text(fact)
    formula = f" {notation.text(fact.left)}" if notation.size(fact) <= _LARGEST_DERIVATIVE else ""
    return f"its {'second ' * (whole.kind == 'concavity')}derivative{formula} is {_SIGN_WORDS[fact.op]}"


def conditions(facts: Iterable[Fact], notation: Notation, *, full: bool = False) -> str:
    """The two bounds of a range are joined."""
    is_ordered = isinstance(facts, Sequence)
    left = [
        fact
        for fact in (facts if is_ordered else sorted(facts, key=show))
        if full or not is_about_types(fact)
    ]
    lower = {f.left: f for f in left if isinstance(f, Relation) and f.op in (">", ">=")}
    texts: dict[Fact, str] = {fact: notation.text(fact) for fact in left}
    for upper in left:
        if isinstance(upper, Relation) and upper.op in ("<", "<=") and (bound := lower.pop(upper.left, None)):
            texts[upper] = f"{notation.text(bound.right)} {FLIPPED[bound.op]} {texts[upper]}"
            del texts[bound]
    order = texts if is_ordered else sorted(texts, key=lambda fact: (is_about_types(fact), texts[fact]))
    return listed([texts[fact] for fact in order])


def methods(closed: Line, folded: Sequence[Line]) -> list[str]:
    """The kinds of step and the theorems that a closed step takes."""
    others = (line.kind for line in folded if line.kind != closed.kind)
    kinds = dict.fromkeys(_METHODS.get(kind, kind) for kind in others)
    theorems = (line for line in folded if line.kind == "theorem" and not is_definition(line))
    names = [name for name, _ in Counter(str(line.witness["name"]) for line in theorems).most_common()]
    if len(names) > _MOST_THEOREMS:
        names[_MOST_THEOREMS - 1 :] = [f"{len(names) - _MOST_THEOREMS + 1} more theorems"]
    return [*filter(None, kinds), *names]


def _formulas(line: Line, notation: Notation, full: bool) -> Iterator[tuple[str, object]]:
    for key, value in line.witness.items():
        fits = isinstance(value, Term) and is_short([value], notation)
        if fits or (full and isinstance(value, Term | Relation | Property)):
            yield key, value


def _value(value: object, notation: Notation) -> str:
    if isinstance(value, list):
        return ", ".join(_value(item, notation) for item in value)
    return notation.text(value) if isinstance(value, Term | Relation | Property) else str(value)


def _by_enclosure(line: Line, notation: Notation) -> str:
    lows, highs = line.witness.get("lows"), line.witness.get("highs")
    if not (isinstance(lows, dict) and isinstance(highs, dict)):
        return "by interval arithmetic"
    box = [f"{notation.text(lows[name])} <= {name} <= {notation.text(highs[name])}" for name in lows]
    pieces = 1 + sum(word in lows for word in str(line.witness["cuts"]).split())
    return f"by interval arithmetic on {listed(box)}" + f", cut into {pieces} pieces" * (pieces > 1)


def _by_expansion(line: Line, notation: Notation, full: bool) -> str:
    near, names, form = (line.witness.get(key) for key in ("near", "names", "form"))
    assert isinstance(names, list) and isinstance(form, Term)
    equations = [fact for fact in near if fact.op == "=="] if isinstance(near, list) else []
    if full or (is_short([form], notation) and not equations):
        where = f", where {listed([*map(notation.text, equations)])}" * bool(equations)
        vanishing = f", with {listed(names[1:])} tending to 0" * bool(equations)
        return f"for large {names[0]} it is {notation.text(form)}{where}{vanishing}"
    # Taylor's formula ends in a power times the remainder; any other equation, in the remainder alone.
    expanded = [fact.left.op for fact in equations if not isinstance(children(fact.right)[-1], Name)]
    taylor = f", by Taylor's formula for {listed([*dict.fromkeys(expanded)])}" * bool(expanded)
    whole = sides(line.fact)[0]
    return f"expand it for large {whole.bound[0] if isinstance(whole, Binder) else names[0]}{taylor}"


def _by_name(line: Line, notation: Notation, full: bool) -> str:
    """Outside the full account, a theorem's values are left out where they can be read off the fact."""
    name, values = str(line.witness["name"]), line.witness["values"]
    assert isinstance(values, dict)
    source = f"the lemma {name}" if line.kind == "lemma" else f"{name} ({RULES[name].title})"
    if line.kind == "theorem" and not full:
        shown = (line.fact, *(used.fact for used in line.uses))
        seen = {*subterms(*sides_of(shown)), ONE}
        values = {key: value for key, value in values.items() if value not in seen}
    chosen = values_text(values.items(), notation)
    fits = full or len(chosen) <= LONGEST_WITNESS
    return f"by {source}, at {chosen}" if chosen and fits else f"by {source}"


def values_text(values: Iterable[tuple[str, Term]], notation: Notation) -> str:
    """Those that a theorem or a lemma is used at, unless they are its own names."""
    texts = {name: notation.text(value) for name, value in values}
    return ", ".join(f"{name} = {text}" for name, text in texts.items() if name != text)
