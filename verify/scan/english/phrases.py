"""What one phrase, such as `a symmetric $ matrix with positive entries`, says of its subjects."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import combinations

from verify.language.latex.documents.document_terms import (
    FUNCTION,
    MATRIX,
    RANDOM,
    SET,
    VECTOR,
    letter_of,
    slot_of,
)
from verify.language.parser import parse_givens
from verify.language.term_parts import is_a
from verify.language.tree import (
    HOLDS,
    ONE,
    ZERO,
    Apply,
    Chain,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Term,
    UnknownDeclaration,
    apply,
    children,
    map_children,
)
from verify.scan.english.inline_formulas import InlineFormulas
from verify.scan.english.lexicon import (
    COMPLEX,
    FILLER,
    HEDGE,
    INTEGER,
    NUMBER,
    OTHER,
    RESTRICTION,
    Entry,
    longest_entry,
)

# An adjective of the first kind may describe the second.
_ALIKE = {(NUMBER, INTEGER), (NUMBER, RANDOM), (RANDOM, VECTOR), (RANDOM, NUMBER), (RANDOM, INTEGER)}
_LONGEST = 24  # words
_WORD = re.compile(r"[^\s,;:]+|[,;:]")
_END = re.compile(
    r"$|[;:]|(?:such|so|st|where|then|we|if|when|since|because|for|let|satisfying|ie|eg|as|but|while|hence|thus"
    r"|and (?:let|that|assume|suppose|set|put|define|so|we|hence|thus|therefore))\b"
)
_PREPOSITION = re.compile(
    r"(?:of|in|on|over|at|to|from|by|with|wrt|near|around|along|under|that|which|whose)\b"
)
_NARROWING = re.compile(
    r"(?:in|on|over|at|to|with respect|wrt|relative|near|around|along|or|given|conditi\w+)\b"
)
_FURTHER_VERB = re.compile(r" (?!(?:an?|the|its|we|it|then|that)\b)[a-z -]+(?:[,;]|$)")  # "and sum to one"
_NAMES_ANOTHER = re.compile(r"(?: (?!and|with|on|in|of)[a-z-]+){0,3} \$\d+(?![\d-])")
_GOES_ON = re.compile(
    r"(?:(?:it )?(?:is|has)|have|assumed|not|which is|closed|proper)\b|[a-z-]+(?:,| and|$)(?<!then)(?<!then,)"
)
_NEGATION = re.compile(r"(?:need |may |does |do )?(?:not|no longer|never|neither)\b")
_SPACE = re.compile(r"(?:(?:defined )?on|in|of|over|from) \$(\d+)(?: to \$\d+)?")
_SIZE = re.compile(r"(?:of (?:size|dimension|order|length) )?\$(\d+)(?:-dimensional|-by-\$(\d+))?(?![\w-])")
_UNIFORM = re.compile(
    r"(?:(?:drawn|sampled|picked|selected|distributed) )?uniform(?:ly)?(?: at random| distributed)?"
    r" (?:from|in|on|over) \$(\d+)"
)
_RANGE = re.compile(r"\\\{\s*([^,]+),(?:\s*2\s*,)?\s*\\[lc]?dots\s*,?([^,]+)\\\}|\[([^,]+)\]")
_LEADS_ON = re.compile(" |satisf|obey")  # to a formula that is read in its turn
_EXPLAINED = re.compile(r"(?:(?!and )[a-z-]+,? ){1,4}(?:ie|that is|meaning)(?: that)?,? \$(\d+)")
_SOLUTION = re.compile(r"(?:(?:exact )?solution (?:of|to)|solves?)(?: the(?: [a-z]+){1,2})? \$(\d+)")


@dataclass
class Description:
    kind: str = ""
    is_plural: bool = False
    has_noun: bool = False
    is_unread: bool = False
    has_strange_word: bool = False
    is_real: bool = False
    size: tuple[Term, Term] | None = None
    said: list[tuple[Entry, list[Term | None]]] = field(default_factory=list)
    equations: list[Given] = field(default_factory=list)
    uniform: list[Term] = field(default_factory=list)
    taken: set[int] = field(default_factory=set)  # the formulas that its facts take

    def says(self, *facts: str) -> bool:
        return any(fact in entry.facts for entry, _ in self.said for fact in facts)


def _continues(text: str, place: int) -> bool:
    """Whether the words after a comma or an `and` describe the same subject."""
    rest = re.sub(r"^(?:and )?(?:an? )?", "", text[place:].lstrip())
    if match := longest_entry(rest, 0):
        return not _NAMES_ANOTHER.match(rest, match[1].end())
    return bool(_GOES_ON.match(rest))


@dataclass
class PhraseReader:
    formulas: InlineFormulas
    latex: Callable[[int], str]

    def term(self, latex: str) -> Term | None:
        terms = self.formulas.terms(latex)
        return terms[0] if terms and len(terms) == 1 else None

    def shape(self, space: str) -> tuple[Term, Term] | None:
        match self.formulas.givens(rf"\mathrm{{member}} \in {space}"):  # no letter of the paper
            case [MatrixDeclaration(_, rows, columns)]:
                return rows, columns
            case [Property(_, "real")]:
                return ONE, ONE
        return None

    def read(self, text: str) -> Description:
        found = Description()
        of_gradient = re.search(r"lipschitz constant of (the gradient of )?\$(\d+)", text)
        if of_gradient and (of_gradient[1] or self.latex(int(of_gradient[2])).startswith(r"\nabla")):
            text = text.replace(of_gradient[0], f"smoothness constant of ${of_gradient[2]}")
        place, is_hedged, is_denied = 0, False, False
        for _ in range(_LONGEST):
            place += text.startswith(" ", place)
            word = _WORD.match(text, place)
            match = longest_entry(text, place)
            if end := None if is_denied else self._measure(text, place, found, bool(match)):
                place = end
            elif match and not (match[1][0] == "constant" and _modifies(text, match[1].end())):
                place = match[1].end()
                if is_hedged or (match[0].is_noun and _modifies(text, place)):
                    found.is_unread |= is_hedged or bool(match[0].facts)
                else:
                    self._note(found, *match, is_denied)
                is_hedged = False
            elif not word or _END.match(text, place):
                break
            elif denial := _NEGATION.match(text, place):
                place, is_denied = denial.end(), True
                if re.match(" (?:be )?(?:an?|the) ", text[place:]):
                    break
            elif word[0] in (",", "and"):
                place = word.end()
                if not _continues(text, place):
                    found.has_strange_word |= word[0] == "and" and bool(_FURTHER_VERB.match(text, place))
                    break
            elif filler := FILLER.match(text, place):
                place = filler.end()
                if re.match(r" \$\d+(?![\d-])(?! [a-z])", text[place:]) and _LEADS_ON.search(filler[0]):
                    break
            elif is_denied:
                place = word.end()
            elif _PREPOSITION.match(word[0]) or _NARROWING.match(word[0]) or word[0] in ("has", "have"):
                if _NARROWING.match(text, place) and any(entry.facts for entry, _ in found.said):
                    found.said = [said for said in found.said if said[0].kind == NUMBER and word[0] != "or"]
                    found.is_unread = True
                found.has_strange_word |= not self._turns_to_another(text[place:])
                break
            else:
                place, is_hedged = word.end(), bool(HEDGE.match(word[0]))
                found.has_strange_word = True
                found.is_unread |= bool(RESTRICTION.search(word[0]))
                # A strange noun may be anything: "the diagonal entries", "the orthogonal complement".
                if found.said and not found.has_noun and not is_hedged and not _modifies(text, place):
                    found.kind = OTHER
        if (words := _EXPLAINED.match(text)) and self.formulas.givens(self.latex(int(words[1]))):
            found.is_unread = found.has_strange_word = False
        return found

    def _turns_to_another(self, text: str) -> bool:
        """As `with $L > 0$` and `with minimizer $x$` do, which are read in their turn."""
        words = re.match(r"with (?:an? |the )?([a-z -]{0,40})\$(\d+)", text)
        if not words:
            return False
        return bool(longest_entry(words[1], 0)) or self.formulas.is_relation(self.latex(int(words[2])))

    def _note(self, found: Description, entry: Entry, words: re.Match[str], is_denied: bool) -> None:
        if entry.is_noun and not found.has_noun:
            found.has_noun = True
            found.is_plural = bool(re.search(r"(?<![su])s(?: of|$)", words[0]))
            found.kind = entry.kind or (OTHER if any(e.kind == MATRIX for e, _ in found.said) else "")
        found.is_real |= words[0] == "real"
        if not is_denied:
            found.taken |= {int(n) for n in words.groups() if n}
            operator = r"\nabla" if entry.facts == ("P smooth(X)",) else ""
            written = [self.latex(int(n)).removeprefix(operator) for n in words.groups() if n]
            found.said.append((entry, [self.term(latex) for latex in written]))

    def _measure(self, text: str, place: int, found: Description, is_entry: bool) -> int | None:
        """Reads a size, a range or an equation that starts here, and says where it ends."""
        if (words := _SOLUTION.match(text, place)) and self.formulas.is_relation(self.latex(int(words[1]))):
            found.equations = self.formulas.givens(self.latex(int(words[1]))) or []
            found.is_unread |= not found.equations
            return words.end()
        if (words := _UNIFORM.match(text, place)) and (ends := _RANGE.fullmatch(self.latex(int(words[1])))):
            low, high = self.term(ends[1] or "1"), self.term(ends[2] or ends[3])
            found.uniform = [low, high] if low and high else []
            found.is_unread |= not found.uniform
            return words.end()
        size = None
        if words := _SPACE.match(text, place):
            size = self.shape(self.latex(int(words[1])))
        elif not is_entry and (words := _SIZE.match(text, place)):
            sizes = r" \times ".join(self.latex(int(number)) for number in words.groups() if number)
            if r"\times" in sizes or not words[0][1:].isdigit():
                size = self.shape(rf"\mathbb{{R}}^{{{sizes}}}")
        found.size = size or found.size
        return words.end() if words and size else None


def _modifies(text: str, place: int) -> bool:
    """Whether the word that ends here stands before a noun, as `matrix` does in `matrix norm`."""
    word = re.match(r" ([a-z][a-z-]*)", text[place : place + 40])
    if not word or _END.match(text, place + 1) or _PREPOSITION.match(word[1]):
        return False
    return not re.fullmatch(r"and|or|is|are|be|has|have|having|given|chosen|drawn|[a-z]+(?:ed|ing)", word[1])


@cache
def _template(fact: str) -> Given:
    if fact.startswith("least_value"):
        return Property(apply("least value", Name("X"), Name("ANY" if "ANY" in fact else "P")), HOLDS)
    return parse_givens(fact)[0]


def _filled(given: Given, values: dict[str, Term]) -> Given:
    def fill(term: Term) -> Term:
        match term:
            case Name(name):
                return values[name]
            case Apply("call", (Name("mean" | "variance" as moment), _)):
                return apply(moment, values["X"])
            case Apply("call", (Name("mean_so_far"), _)):
                # An estimate at step t is unbiased given the steps before.
                subject = values["X"]
                steps = children(subject)[-1:] if is_a(subject, "item") else ()
                return apply("mean", subject, *(apply("past", step) for step in steps))
        return map_children(term, fill)

    if isinstance(given, Chain):
        return Chain(tuple(map(fill, given.terms)), given.ops)
    assert isinstance(given, Property)
    return replace(given, term=fill(given.term))


def _kind_of(found: Description, subjects: list[Term], declared: str) -> str:
    """From the noun, or else from the subject's own formula, or else from an adjective."""
    kinds = [entry.kind for entry, _ in found.said]
    if found.kind == VECTOR and RANDOM in kinds:
        return RANDOM
    if found.kind or declared:
        return found.kind or declared
    kind = next((kind for kind in kinds if kind not in ("", COMPLEX)), NUMBER if found.is_real else "")
    is_small = all(letter_of(subject)[:1].islower() for subject in subjects)
    if is_small and found.says("X orthogonal"):
        return VECTOR
    return kind


def _declaration(subject: Term, kind: str, found: Description) -> Given | None:
    size = found.size
    if not letter_of(subject) or kind in (OTHER, COMPLEX):
        return None
    if kind in (NUMBER, INTEGER):
        is_named = found.has_noun or found.is_real  # "$A$ is positive" may be said of a matrix
        return Property(subject, kind) if is_named and size in (None, (ONE, ONE)) else None
    slot = slot_of(subject)
    if kind == FUNCTION and slot[0].isupper() and not found.has_noun:
        return None  # "$C$ is convex" may be said of a set
    if kind in (FUNCTION, SET, RANDOM):
        return UnknownDeclaration(slot, kind, size[0] if size and size[1] == ONE else None)
    if size and found.kind == MATRIX and size[1] == ONE:  # "a matrix of order $n$"
        size = size[0], size[0]
    if size:
        return MatrixDeclaration(slot, *size) if size != (ONE, ONE) else Property(subject, NUMBER)
    return UnknownDeclaration(slot, kind, None) if kind else None


def givens_of(found: Description, subjects: list[Term], written: list[Given]) -> Iterator[Given | None]:
    """Declarations, and then facts; None for what is not read. `written` is what the subjects' formula says."""
    declared = ""
    match written[:1]:
        case [MatrixDeclaration(_, rows, columns)]:
            declared, found.size = VECTOR if columns == ONE else MATRIX, (rows, columns)
        case [UnknownDeclaration(_, declared)] | [Property(_, "real" | "integer" as declared)]:
            pass
    if found.has_noun and not any(subject.names - {"?"} for subject in subjects):
        found.said = [said for said in found.said if not said[0].is_noun]
    kind = _kind_of(found, subjects, declared)
    kinds = {entry.kind for entry, _ in found.said}
    if COMPLEX in kinds:
        yield from (Property(subject, COMPLEX) for subject in subjects)
        return
    has_class = FUNCTION in kinds and found.says("X convex", "X smooth(P)", "X strongly convex(P)")
    if kind == FUNCTION and has_class:
        subjects = [children(subject)[0] if is_a(subject, "at") else subject for subject in subjects]
    if kind == RANDOM or found.uniform or (RANDOM in kinds and kind in (NUMBER, INTEGER, VECTOR)):
        yield from filter(None, (_declaration(subject, RANDOM, found) for subject in subjects))
    elif not declared or kind == INTEGER:
        yield from filter(None, (_declaration(subject, kind, found) for subject in subjects))
    if found.uniform:
        yield from (Property(apply("uniform", subject, *found.uniform), HOLDS) for subject in subjects)
    yield from found.equations
    facts = []
    for entry, parameters in found.said:
        own = ("X^T*Y == 0",) if kind == VECTOR and entry.facts == ("X orthogonal",) else entry.facts
        fits = entry.is_noun or own != entry.facts or entry.kind in ("", kind) or (entry.kind, kind) in _ALIKE
        if fits and None not in parameters:
            facts += [(fact, dict(zip("PQ", filter(None, parameters), strict=False))) for fact in own]
        elif entry.facts:
            yield None
    if {"X invertible", "X positive semidefinite"} <= {fact for fact, _ in facts}:
        facts.append(("X positive definite", {}))
    for fact, values in facts:
        yield from _instances(fact, values, subjects, kind, found)


def _instances(
    fact: str, values: dict[str, Term], subjects: list[Term], kind: str, found: Description
) -> Iterator[Given | None]:
    if fact == "?" or ("Y" in fact.replace("ANY", "") and len(subjects) < 2):
        yield None
    elif fact == "X, Y independent":
        yield Property(apply("independent", *subjects), HOLDS)
    elif "all_ones" in fact:
        for subject in subjects:
            size = found.size or ((Name("?"), ONE) if kind == VECTOR else None)
            yield Chain((subject, apply("ones", *size)), ("==",)) if size else None
    elif fact == "X != 0" and kind in (VECTOR, MATRIX):
        yield from (Chain((apply("norm", subject), ZERO), (">",)) for subject in subjects)
    else:
        pairs = combinations(subjects, 2) if re.search(r"\bY", fact) else zip(subjects, subjects, strict=True)
        for subject, other in pairs:
            yield _filled(_template(fact), values | {"X": subject, "Y": other, "ANY": Name("?")})
