"""Steps whose signs do not mean what they would in the language: a proof would be of another statement."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Sequence

from verify.errors import InputError
from verify.language.fact_terms import terms_of
from verify.language.latex.documents.document_terms import FUNCTION, letter_of
from verify.language.latex.lexer import texts
from verify.language.term_parts import applications, factors_in, is_a, without
from verify.language.tree import ONE, PI, Binder, Chain, Name, Statement, Term, apply, children, subterms
from verify.scan.argument.ledger import Known
from verify.scan.argument.quantities import (
    applied_in,
    atoms_of,
    index_names,
    is_equation,
    letters_of,
    parts_in,
    placed_atoms,
)
from verify.scan.english.clauses import latex_in, sentences_of
from verify.scan.english.inline_formulas import inline_tokens
from verify.scan.structure.regions import Prose, Region

_DEEPEST = 4  # formulas within formulas
# Words that put a section among other objects than real numbers and Euclidean vectors.
_FOREIGN = re.compile(
    r"(?P<complex>complex (?:hilbert|vector|inner|plane)|over the complex|(?:scalars|entries|numbers) are complex)"
    r"|(?P<norm>banach|normed (?:vector |linear )?space|non-euclidean|(?:arbitrary|any|general|dual) norm)"
    r"|(?P<product>quaternion|non-?commutative|non-?abelian|elements? of (?:an?|the) (?:group|ring|algebra))"
)
# A problem whose solution need not minimize any one function over the whole space.
_CONSTRAINED = re.compile(
    r"subject to|\bs\.\s?t\.|(?<!\\arg)\\min(?:_\{[^=]{1,20}?\\in\s*(?:\\mathcal\s*\{?)?(?:[A-QS-Z]|\\Omega|\\Delta)"
    r"|(?![a-z]).{0,60}?[a-zA-Z]\([a-z]\)\s*\+[^=()]{0,20}[a-zA-Z]\()"
)
_GENERIC = re.compile(
    r"from (?:one )?(?:line|place|occurrence) to|(?:each|every|different) (?:occurrence|appearance)"
    r"|generic(?: \w+)? constant|(?:enlarg|increas|adjust)ing \$\d+,? if (?:necessary|needed)"
)
_CONSTANT = re.compile(r"(?<![\\\w{])[cCKM](?!\w)")
_DEFINES_CLASS = re.compile(r"(strongly convex|smooth)\b.{0,80}?\b(?:if|means)\b")
_SIGN_FORMULA = re.compile(r"(?:‖ ([a-z]) ‖|⟨ ([a-z]) , ([a-z]) ⟩)(?: \^ 2)? (:=|==) ((?:⟨[^⟩]*⟩|[^,⟨])*)")
_NAMES_SIGN = re.compile(r"\b(?:define[ds]?|equip|endow)|(?:norm|product)(?: is)?(?: given by)?:?(?: \$|$)")
_NOT_EUCLIDEAN = re.compile(r"‖ _ [^2]|\|(?!.* 2)[^|]*$|(?:frac 1|/) [nNmd]")
_SQUARED_NORM = re.compile(r"(?:\||Vert)\s*(?:_\{?2\}?)?\^\{?2\}?(?:_\{?2\}?)?")
_VALUE_OF_F = re.compile(r"(?<!nabla )(?<!nabla)\b[fF]\s*[-(]")
_UNIT_FORMULA = re.compile(r"\b([ij]) (?:\^ 2 :?=+ - 1|:?=+ (?:\S*sqrt|√) - 1)(?=(?: \.)?$| [,;])")
_UNIT_WORDS = re.compile(r"imaginary (?:unit|number)|complex unit|square root of (?:minus one|\$)")
_ENTRYWISE = re.compile(r"(?:entry|element|component|coordinate)[ -]?wise|absolute values of")
_ANGLES = frozenset({"omega", "theta", "phi"})


class Meanings:
    """What the text has said so far that changes the sense of its signs and words."""

    def __init__(self) -> None:
        self.foreign: dict[Region, set[str]] = defaultdict(set)  # the kinds of `_FOREIGN` words in each
        self.generic: set[str] = set()  # constants that may change from line to line
        self.own_classes: set[str] = set()  # of functions, where a square that defines one is not halved
        self.begin_chapter()

    def begin_chapter(self) -> None:
        self.own_signs: set[str] = set()  # unreadable, once a norm or an inner product has its own formula
        self.conventions: set[str] = set()  # the imaginary unit; "length" or "entrywise" for single bars
        self.is_constrained = False  # so that "a minimizer" is of no function alone

    def read(self, prose: Prose) -> None:
        self.foreign[prose.region] |= {
            found.lastgroup or "" for found in _FOREIGN.finditer(prose.text.lower())
        }
        written = (prose.text, *(formula.latex for formula in prose.formulas))
        self.is_constrained |= any(map(_CONSTRAINED.search, written))
        self.read_with_display(prose, "")
        for sentence in sentences_of(prose):
            self.conventions.update(_conventions(sentence.text, latex_in(prose, sentence.text)))
        if varying := " ".join(s.text for s in sentences_of(prose) if _GENERIC.search(s.text)):
            self.generic.update(_CONSTANT.findall(" ".join(latex_in(prose, varying))) or "cC")

    def read_with_display(self, prose: Prose, display: str) -> None:
        """A definition may start in words and end in the display after them."""
        self.is_constrained |= bool(_CONSTRAINED.search(display))
        for sentence in sentences_of(prose):
            text, last = sentence.text, display * sentence.is_open
            for latex in (*latex_in(prose, text), last):
                self.own_signs.update(_redefined_signs(text, latex))
            defined = _DEFINES_CLASS.search(text)
            if defined and any(map(_is_unhalved, (*latex_in(prose, text[defined.end() :]), last))):
                self.own_classes.add(defined[1])


def _conventions(words: str, written: Iterable[str]) -> Iterator[str]:
    formulas = [*map(_spelled, written)]
    yield from (letter for formula in formulas for letter in _UNIT_FORMULA.findall(formula))
    if (named := _UNIT_WORDS.search(words)) and (named[0][-1] != "$" or "- 1" in formulas):
        yield from {"i", "j"}.intersection(formulas)
    if any("|" in formula for formula in formulas):
        if _ENTRYWISE.search(words):
            yield "entrywise"
        elif re.search("euclidean (?:norm|length)", words) and "‖" not in "".join(formulas):
            yield "length"


def _redefined_signs(words: str, latex: str) -> Iterator[str]:
    for *points, sign, formula in _SIGN_FORMULA.findall(_spelled(latex)):
        own, used = {*points} - {""}, {*filter(str.isalpha, formula.split())}
        is_other = used - own - {*"ijkmndNT"} or _NOT_EUCLIDEAN.search(formula)
        if own <= used and is_other and (sign == ":=" or _NAMES_SIGN.search(words)):
            yield from ("norm",) if points[0] else ("norm", "T")


def _is_unhalved(latex: str) -> bool:
    rest, squares = _SQUARED_NORM.subn("", latex)
    return squares == 1 and "2" not in rest and bool(_VALUE_OF_F.search(rest))


def _spelled(latex: str) -> str:
    return " ".join(text for text in texts(inline_tokens(latex)[:100]) if text not in "{}")


def has_lengths(statement: Statement, said: Container[str]) -> bool:
    """Whether single bars round a vector are its length: the text says so, or their squares meet a uᵀv."""
    bars = {*applied_in(statement, "abs")}
    paired = [part for part in applied_in(statement, "*") if is_a(factors_in(part.args[0])[-1], "T")]
    are_squared = bool(bars and paired) and all(bar**2 in parts_in(statement) for bar in bars)
    is_implied = are_squared and bars.isdisjoint(subterms(*paired))
    return "entrywise" not in said and ("length" in said or is_implied)


def refuse_foreign(statement: Statement, facts: Sequence[Known], foreign: Container[str]) -> None:
    """`facts` are all that is said of its letters, and of those in their formulas."""
    is_complex = "complex" in foreign and not is_polynomial_identity(statement)
    if is_complex or any(getattr(known.given, "name", "") == "complex" for known in facts):
        raise InputError("its numbers are complex, and the language has only real ones")
    squared = {part.args[0] for part in applied_in(statement, "^") if is_a(part.args[0], "norm")}
    is_expanded = any(is_a(children(norm)[0], "+", "-") for norm in squared) and len(squared) > 2
    if "norm" in foreign and is_expanded and is_equation(statement):
        raise InputError("its norm may be any norm, and the language's is Euclidean")
    products = applied_in(statement, "*")
    if "product" in foreign and any(all(factor.names for factor in part.args) for part in products):
        raise InputError("its products may not commute")


def refuse_overwriting(statement: Statement, role: str) -> None:
    """As an equation, the update x = x - g would say that g is 0."""
    if role == "definition" and is_equation(statement):
        left, right = statement.terms
        while is_a(right, "+", "-"):
            right = children(right)[0]
        if left == right:
            raise InputError("an assignment that overwrites its own input is no equation")


def refuse_hidden_dependence(statement: Statement, facts: Sequence[Known]) -> None:
    """A bare letter under a sum, a limit, a derivative or an integral is read as a constant there."""
    for atom, around in (placed for term in terms_of(statement) for placed in placed_atoms(term)):
        for binder in around:
            running = {*binder.bound} - atom.names
            if running & _depends_on(atom, facts) or (running and _is_function(atom, binder, facts)):
                raise InputError(f"{letter_of(atom)} may vary with {min(running)}, but is written without it")


def _depends_on(atom: Term, facts: Sequence[Known]) -> frozenset[str]:
    formulas = {
        known.given.terms[0]: known.given.terms[1]
        for known in reversed(facts)
        if is_equation(known.given) and known.role != "step"
    }
    reached = {atom}
    for _ in range(_DEEPEST):
        written = {formulas[own] for own in reached & formulas.keys()}
        reached |= written | {part for term in written for part, around in placed_atoms(term) if not around}
    return frozenset().union(*(part.names for part in reached))


def _is_function(atom: Term, binder: Binder, facts: Sequence[Known]) -> bool:
    declared = (known.given for known in facts if letter_of(atom) in known.letters)
    is_calculus = binder.op in ("diff", "integral", "limit") and isinstance(atom, Name)
    return is_calculus and any(getattr(given, "kind", "") == FUNCTION for given in declared)


def refuse_imaginary(statement: Statement, facts: Sequence[Known], units: Container[str]) -> None:
    """An i or a j is the unit if the text says so, or if it multiplies an angle in an exponent or in bars."""
    formulas = (k.given for k in facts if k.role == "definition" and k.is_usable)
    for given in (statement, *filter(None, formulas)):
        inner = [part.args[-1] for part in applied_in(given, "exp", "abs", "^")]
        products = filter(_has_angle, applications(inner, "*"))
        waves = {*subterms(*applied_in(given, "sin", "cos"))}
        turning = {factor for product in products if product not in waves for factor in _factors(product)}
        turning -= {known.word for known in facts if getattr(known.given, "name", "") == "integer"}
        free = {atom for atom in atoms_of(given) if isinstance(atom, Name)}
        for atom in free - {*map(Name, index_names(given))}:
            letter = atom.name.removesuffix("_rm")
            if letter in ("i", "j") and (letter in units or atom in turning):
                raise InputError(
                    f"its {letter} is the imaginary unit, and the language has only real numbers"
                )
        if apply("sqrt", -ONE) in parts_in(given):
            raise InputError("its numbers are complex, and the language has only real ones")


def _has_angle(product: Term) -> bool:
    return any(letter_of(factor) in _ANGLES or factor == PI for factor in _factors(product))


def _factors(product: Term) -> list[Term]:
    return [without("neg", factor) for factor in factors_in(product)]


def has_lone_i(statement: Statement, declared: Collection[str], facts: Sequence[Known]) -> bool:
    """Whether it, or a formula for one of its letters, has an i of which nothing says that it is real."""
    own = letters_of(statement)
    formulas = [
        known
        for known in facts
        if known.role == "definition"
        and isinstance(known.given, Chain)
        and letter_of(known.given.terms[0]) in own - {"i"}
        and "i" not in known.given.terms[0].names
    ]
    said = [statement, *(known.given for known in formulas if known.given)]
    others = [known for known in facts if known not in formulas]
    is_spoken_of = "i" in declared or any("i" in k.letters for k in others if k.role != "step")
    values = (atom for given in said for atom in atoms_of(given) if is_a(atom, "at", "quantity"))
    is_spoken_of |= any(Name("i") in value.args[1:] for value in values)
    is_index = any("i" in index_names(given) for given in (*said, *(k.given for k in others if k.given)))
    return any(Name("i") in atoms_of(given) for given in said) and not is_index and not is_spoken_of


def is_polynomial_identity(statement: Statement) -> bool:
    """Such a one is as true of complex numbers."""
    ops = {getattr(part, "op", "+") for part in parts_in(statement)}
    return is_equation(statement) and ops <= {"+", "-", "*", "/", "^", "neg", "sum"}
