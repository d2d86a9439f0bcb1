"""Why a refuted step may still be right: most are, and only lack something that the text did not let us read."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from verify.errors import InputError
from verify.judging.results import Result
from verify.language.fact_terms import terms_of
from verify.language.latex.documents.document_terms import letter_of
from verify.language.printer import show
from verify.language.problem import build_problem
from verify.language.substitution import reached
from verify.language.term_parts import is_a, summands
from verify.language.tree import (
    FLIPPED,
    ZERO,
    Chain,
    Given,
    Name,
    Number,
    Property,
    Statement,
    Term,
    children,
)
from verify.scan.argument.ledger import Known
from verify.scan.argument.originals import difference
from verify.scan.argument.quantities import (
    atoms_in,
    atoms_of,
    is_equation,
    is_recursion,
    length_of,
    letters_of,
    means_in,
    placed_atoms,
    subject_of,
)
from verify.scan.argument.questions import Question
from verify.scan.english.caveats import OTHER_ARITHMETIC
from verify.scan.mending.misprints import transposed
from verify.scan.mending.searching import Mend
from verify.scan.mending.specimens import is_on_numbers
from verify.scan.settling.asking import PROVED, ask
from verify.scan.settling.tacit_hypotheses import unspoken
from verify.scan.translation.posing import Posed, pose

_MAX_STRUCTURES = 24
# A hypothesis can make a term vanish, a factor 1 or two letters equal. It seldom explains a sign or a number.
_NUMERICAL = ("sign", "factor of 2", "constant", "wrong constant", "off by one", "estimate")
_HEDGES = ("enough", "sufficiently", "suitabl", "appropriate", "eventually")
_OF_CHANCE = ("independen", "uncorrelated", "unbiased", "martingale", "zero mean", "iid", "i.i.d")
_DEFINES = "it says what a quantity is, as a definition or an update does"
_SMALLEST_SLIP = 10  # nodes; a shorter equation, such as AB = BA or x = -x, is a statement about its letters
# A reason that the text may name, and what among the givens shows that it was read.
_ANSWERS = {
    "strong": "strongly convex",
    "convex": "convex",
    "smooth|descent lemma": "smooth",
    "lipschitz": "lipschitz|smooth",
    "unbiased|variance|expectation": r"E\[",
    "independen": "independent",
    "symmetr": "symmetric|definite",
    "orthogonal": "orthogonal|== 0",
    "definition|update|iteration|construction|recursion|substitut": ":=|==",
    "optimality|minimi": "minimizes",
    "assumption|hypothesis|choice|step": "[<>=]",
}


def reservation(question: Question, posed: Posed) -> str:
    """Why no slip is looked for at all."""
    statement, caution = question.statement, question.caution
    assert isinstance(statement, Chain | Property)
    if caution.reason or caution.unread_citation:
        return caution.reason or caution.unread_citation
    if lost := [known for known in posed.dropped if known.standing == "cited"]:
        return f"it cites line {lost[0].line}, which could not be used here"
    if OTHER_ARITHMETIC in caution.structures:
        return "the text speaks of another arithmetic than that of the real numbers"
    if reason := _caveat(question):
        return reason
    return _is_no_derivation(statement, question, posed) if isinstance(statement, Chain) else ""


def _caveat(question: Question) -> str:
    statement, caution = question.statement, question.caution
    if "reported" in caution.caveats:
        return "not true, and the text may not be asserting it"
    if not is_equation(statement):
        return "not true for all values, and the text asks it only of some" * ("eventual" in caution.caveats)
    if "approximate" in caution.caveats:
        return "not true exactly; the text speaks of an approximation"
    if "condition" in caution.caveats:
        return "not true on its own, and it reads as a condition on its letters"
    if "boundary" in caution.caveats:
        return "not true on its own; it may rest on boundary conditions"
    one, other = difference(statement, Chain(statement.terms[1:] * 2, statement.ops))
    is_mirrored = is_a(one, "+", "-") and is_a(other, "+", "-") and children(one) == children(other)
    if is_mirrored and (caution.follows_unread or caution.appeal):
        return "its sides differ by one sign, and the text may have said why that does not matter"
    return ""


def _in_other_letters(question: Question, mended: Posed, mend: Mend) -> str:
    """Whether a letter may stand for something else than it did a line before."""
    caution = question.caution
    formulas = [k for k in mended.sources.values() if k.role == "definition" and k.standing != "cited"]
    if "variant" in caution.caveats and formulas:
        return f"the text may have changed what line {formulas[0].line} defines"
    # By custom, a C of which nothing is known is such a constant too.
    is_free = not any(Name("C") in atoms_of(g) and len(atoms_of(g)) > 1 for g in mended.sources)
    is_free &= all("C" in side.names for side in terms_of(question.statement))
    is_free &= not any(getattr(given, "name", "") == "C" for given in mended.givens)
    is_free &= mend.edit.startswith(("constant", "factor of 2", "off by one", "term"))
    if caution.generic or is_free:
        return f"the constant {min(caution.generic, default='C')} may change from line to line"
    return ""


def missing_reason(question: Question, posed: Posed) -> str:
    """The text gives a reason for the step that is not among the givens. Only a firm mend outweighs that."""
    caution = question.caution
    givens = " ".join(map(show, posed.sources))
    answers = [answer for cue, answer in _ANSWERS.items() if re.search(cue, caution.appeal)]
    is_unanswered = caution.appeal and not (answers and re.search(answers[0], givens))
    return f"the text gives a reason that was not read: {caution.appeal}" if is_unanswered else ""


def is_informed(question: Question, posed: Posed) -> bool:
    """Whether its letters were introduced, and all that the text says or hints of them was read."""
    statement, caution = question.statement, question.caution
    if _unread(question, posed) or posed.dropped or caution.follows_unread or missing_reason(question, posed):
        return False
    hints = {*_HEDGES, *_OF_CHANCE * bool(means_in(statement))}
    if caution.structures & hints or (posed.arrays and caution.structures - {*_OF_CHANCE}):
        return False
    said = (*question.cast.declared.values(), *(k for k in question.facts if k.is_usable))
    introduced = question.cast.random.union(*(known.letters for known in said if known.role != "step"))
    return bool(caution.hypotheses) or letters_of(statement) <= introduced or _follows_cited(question, posed)


def _follows_cited(question: Question, posed: Posed) -> bool:
    """Whether it is a bound on plain numbers, all of which stand in a formula that it cites."""
    statement = posed.statement
    cited = [known for known in posed.sources.values() if known.standing == "cited" and known.given]
    if not isinstance(statement, Chain) or statement.ops not in (("<=",), (">=",), ("<",), (">",)):
        return False
    if not any(letters_of(question.statement) <= known.letters for known in cited):
        return False
    problem = build_problem(statement, posed.givens)
    if not is_on_numbers(problem):
        return False
    if all(isinstance(atom, Name) for atom in atoms_of(question.statement)):
        return True
    # An induction may keep a sequence within a range, unless the step fails for all positive values.
    positive = [Chain((Name(variable.name), ZERO), (">",)) for variable in problem.variables]
    return _survives(Chain(statement.terms, (FLIPPED[statement.ops[0]],)), [*posed.givens, *positive])


def _unread(question: Question, posed: Posed) -> list[Known]:
    read = {known.given for known in posed.sources.values()}
    return [
        *(known for known in question.caution.unread if known.given not in read),
        *(known for known in posed.dropped if known.role != "step"),
    ]


def _is_no_derivation(statement: Chain, question: Question, posed: Posed) -> str:
    left, right = statement.terms
    if (subject := _definable(question, posed)) is not None:
        is_known = _has_equation(subject, posed) and question.caution.is_derived
        return "" if is_known or _is_worked_out(subject, question, posed) else _DEFINES
    has_names = bool(left.names or right.names)
    smallest = _SMALLEST_SLIP - 2 * (statement.ops != ("==",))
    is_short = has_names and not means_in(statement) and left.weight + right.weight < smallest
    # A number for a formula in vectors is its value at particular ones, which words may have described.
    is_value = not (left.names and right.names) and bool(posed.arrays)
    is_condition = has_names and statement.ops == ("==",) and (ZERO in (left, right) or is_value)
    spoken_of = frozenset().union(*(known.letters for known in posed.sources.values()))
    is_explained = any(known.standing == "cited" for known in posed.sources.values())
    is_explained |= letters_of(statement) <= spoken_of and not _unread(question, posed) and not is_condition
    if statement.ops == ("!=",) or ((is_short or is_condition) and not is_explained):
        return "not true on its own, and it reads as a condition on its letters"
    if any(isinstance(part, Number) and part.value.denominator != 1 for part in (left, right)):
        return "not true exactly; its decimal may be rounded"
    return ""


def _definable(question: Question, posed: Posed) -> Term | None:
    """Its subject, unless that only ends a chain and is a size that a declaration has already fixed."""
    subject = subject_of(question.statement)
    sizes = {size for array in posed.arrays for size in (array.rows, array.columns)}
    is_result = bool(question.caution.course) and subject == terms_of(question.statement)[-1]
    return None if is_result and subject in sizes else subject


def _has_equation(subject: Term, posed: Posed) -> bool:
    facts = (known.given for known in posed.sources.values() if isinstance(known.given, Chain))
    return any(subject in atoms_of(fact) and "==" in fact.ops for fact in facts)


def _is_worked_out(subject: Term, question: Question, posed: Posed) -> bool:
    """Whether it has no formula yet, and is solved from an equation, summed up, or has its argument written out."""
    statement, formulas = question.statement, {subject_of(known.given) for known in question.facts}
    if length_of(statement) < _SMALLEST_SLIP or subject in formulas:
        return False
    left, right = ({*atoms_in(side)} for side in terms_of(statement))
    relatives = {atom for side in terms_of(statement) for atom, around in placed_atoms(side) if around}
    if is_a(subject, "at") and formulas & (left ^ right):
        relatives |= (left | right) - {subject}
    is_solved = _has_equation(subject, posed) and not is_recursion(statement)
    return is_solved or letter_of(subject) in map(letter_of, relatives)


def excuse(question: Question, posed: Posed, mended: Posed, mend: Mend) -> str:
    """Something that the text says or hints at, under which the step is no longer refuted."""
    is_equal = is_equation(question.statement)
    is_blunt = not is_equal and isinstance(question.statement, Chain) and not mend.is_tight
    if is_blunt and not mend.is_firm and not is_informed(question, posed):
        return "no edit makes it sharp"
    # A better bound than a sharp one has another constant or fewer terms, and not the same with another sign.
    is_missigned = not is_equal and mend.is_tight and mend.edit.startswith("sign")
    is_missigned = is_missigned and (mend.is_firm or _turns_a_free_vector(question, posed, mended, mend))
    subject = _definable(question, posed)
    is_plainly_derived = not subject or (question.caution.is_derived and _has_equation(subject, posed))
    if not (is_plainly_derived or mend.edit.startswith((*_NUMERICAL, "inverse"))):
        return _DEFINES
    if reason := _in_other_letters(question, mended, mend):
        return reason
    is_copy = isinstance(mend.statement, Chain) and len({*mend.statement.terms}) == 1
    if question.caution.follows_unread and is_equal and is_copy:
        return "the text may have said why its sides are equal"
    if mend.edit.startswith("relation") and question.caution.follows_unread:
        return "the text may have said why the bound is attained"
    is_numerical = mend.edit.startswith(_NUMERICAL)
    if not (mend.is_firm or is_missigned or (is_equal and is_numerical)):
        changed = _changed_letters(mended.statement, mend.statement, whole_terms=not is_equal)
        for known in _unread(question, posed):
            is_harmless = is_numerical and _only_places(known, question.statement)
            if not is_harmless and any(letter.partition("_")[0] in changed for letter in known.letters):
                return f"it may rest on what line {known.line} says, which could not be read"
    used = list(dict.fromkeys(known for known in posed.sources.values() if known in question.facts))
    others = [known for known in question.facts if known not in used and known not in posed.dropped]
    present = {
        atom for given in (question.statement, *(k.given for k in used)) if given for atom in atoms_of(given)
    }
    for extra in [*([known] for known in others), *[others] * (len(others) > 1)]:
        wider = pose(question, [*used, *extra])
        if len(extra) == 1 and _is_true_anyway(wider, extra[0]):
            continue
        result = ask(wider.statement, wider.givens)
        if _is_another_case(result) and is_informed(question, posed):
            continue
        # With new quantities, a fact is met by the sampler mostly at special points, which show little.
        is_own = len(extra) == 1 and extra[0].given and present.issuperset(atoms_of(extra[0].given))
        is_open = result.verdict != "refuted" and (not is_equal or (is_own and not mend.is_firm))
        is_met = result.verdict in PROVED or (is_own and is_open and result.points)
        if is_missigned and (not is_met or _is_idle(wider, mended, mend)):
            continue
        if is_equal and is_met and _is_rescaled(mend) and _is_void(wider):
            continue
        if result.verdict in PROVED or is_open:
            return f"the text may be using line {extra[0].line}"
    is_told_apart = mend.is_firm and mend.edit.startswith("transpose")
    bearing = transposed(*terms_of(mend.statement)) if is_told_apart else frozenset()
    unsymmetric = reached(bearing, posed.givens)
    matrices = {*posed.formulas, *_split_into(posed)}
    mended = replace(mended, guessed=tuple(name for name in mended.guessed if name not in matrices))
    for hypotheses in islice(unspoken(mended, question.caution.structures, unsymmetric), _MAX_STRUCTURES):
        if _survives(mended.statement, [*mended.givens, *hypotheses]):
            return f"the text may be using {', '.join(map(show, hypotheses))}"
    return ""


def _turns_a_free_vector(question: Question, posed: Posed, mended: Posed, mend: Mend) -> bool:
    """Whether u + v becomes u - v, with nothing unread said of one of them: only their angle could explain it."""
    if not (isinstance(mended.statement, Chain) and isinstance(mend.statement, Chain)):
        return False
    old, _ = difference(mended.statement, mend.statement)
    arrays = {array.name for array in mended.arrays}
    if question.caution.follows_unread or not (is_a(old, "+", "-") and old.names <= arrays):
        return False
    spoken = [letter.replace("_bold", "") for known in _unread(question, posed) for letter in known.letters]
    starts = tuple(f"{letter}_" for letter in spoken)
    return any(isinstance(part, Name) and not f"{part.name}_".startswith(starts) for part in children(old))


def _split_into(posed: Posed) -> Iterator[str]:
    """The capitals of a splitting such as A = D - L - U. None is a number, as the s of A - s may be."""
    for formula in posed.formulas.values():
        if len(parts := summands(formula)) > 1:
            names = [part.name for part in parts if isinstance(part, Name) and part.name[0].isupper()]
            yield from names * (len(names) == len(parts))


def _is_rescaled(mend: Mend) -> bool:
    return mend.edit.startswith(("constant", "factor of 2", "bracket", "power"))


def _is_void(posed: Posed) -> bool:
    """Whether the equation says only 0 = 0 under these facts. Then nobody would work out its coefficient."""
    if not isinstance(posed.statement, Chain) or ZERO in posed.statement.terms:
        return False
    left = posed.statement.terms[0]
    return _survives(Chain((left, -left), ("==",)), posed.givens)


def _only_places(known: Known, statement: Statement) -> bool:
    """Whether it puts a point in a named set, and the step has that point only where a function is taken."""
    membership = known.word
    if not (is_a(membership, "in") and all(isinstance(part, Name) for part in children(membership))):
        return False

    def is_bare(term: Term) -> bool:
        return term == children(membership)[0] or (not is_a(term, "at") and any(map(is_bare, children(term))))

    return not any(map(is_bare, terms_of(statement)))


def _is_idle(wider: Posed, mended: Posed, mend: Mend) -> bool:
    """Whether the term whose sign is in question is 0 under the wider facts. Then it would not be written."""
    if wider.statement != mended.statement or not isinstance(wider.statement, Chain):
        return False
    pairs = zip(terms_of(wider.statement), terms_of(mend.statement), strict=True)
    return all(old == new or _survives(Chain((old, new), ("==",)), wider.givens) for old, new in pairs)


def _is_another_case(result: Result) -> bool:
    """Whether the givens, on plain numbers, are met nowhere: one of them is from another case of the proof."""
    return is_on_numbers(result.problem) and result.verdict == "undecided" and not result.points


def _survives(statement: Statement, givens: Sequence[Given]) -> bool:
    try:
        result = ask(statement, givens, prove=False)
    except InputError:
        return False
    return result.points > 0 and not result.refutation


def _is_true_anyway(posed: Posed, known: Known) -> bool:
    own = [given for given, source in posed.sources.items() if source == known and isinstance(given, Chain)]
    others = [given for given in posed.givens if given not in own]
    return bool(own) and _survives(own[0], others)


def _changed_letters(old: Statement, new: Statement, *, whole_terms: bool) -> set[str]:
    """Those that the edit adds or drops; if none, those of the summands that it changes."""
    before, after = (Counter(re.findall("[A-Za-z]+", show(said))) for said in (old, new))
    if before != after and not whole_terms:
        return {*(before - after), *(after - before)}
    earlier, later = ({part for side in terms_of(said) for part in summands(side)} for said in (old, new))
    changed = earlier ^ later or earlier  # a reversed sign changes all
    return {word for part in changed for word in re.findall("[A-Za-z]+", show(part))}
