"""What a stretch of prose says of its letters, formula by formula."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from verify.language.latex.document_terms import DEFINES, MATRIX, VECTOR, letter_of
from verify.language.latex.together import names_of
from verify.language.tree import (
    ONE,
    Chain,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Term,
    UnknownDeclaration,
)
from verify.scan.english.clauses import NUMBERED, QUANTIFIER, Mood, Sentence, latex_of, sentences_of
from verify.scan.english.inline_formulas import Formulas
from verify.scan.english.lexicon import COMPLEX, INTEGER, NUMBER
from verify.scan.english.phrases import Description, PhraseReader, givens_of, longest_entry
from verify.scan.english.stances import continues_display, quantified, setting_of
from verify.scan.regions import Prose
from verify.scan.sayings import Role, Saying

__all__ = ["Formulas", "sayings_of"]

_STATEMENTS = ("theorem", "assumption", "exercise", "definition", "algorithm")
_DETERMINERS = {"a", "an", "the", "any", "all", "every", "each", "some", "two", "its", "this", "these"}
_BOUNDARY = re.compile(
    r"of|in|on|at|to|by|for|from|with|over|as|that|which|where|when|if|then|since|so|let|be|is|are|has|have|we"
    r"|assume|suppose|fix|consider|define|denote|take|choose|pick|set|put|write|given|exists?|or|but|.*[;:§].*"
)
_COPULA = re.compile(
    r",? (?:which |that )?(?:(?:is|are|be|being|denotes?|stands? for|to be)\b"
    r"|(?=(?:has|have|need not|commutes?|minimi[sz]es?|solves?)\b))"
)
_APPOSITION = re.compile(r",? (?=(?:an?|the) )")
_PAIR = re.compile(r"(.{1,80}?),? and (?:the )?(\S+)(.{0,80}?)(?:,? respectively|$)")
_EXTREME = r" ?(?:the )?(?:smallest|largest|m[ai][nx]im(?:um|al))"
_SIGN = re.compile(r"\\in\b|[<>=]|\\[lg]eq?\b")


@dataclass(frozen=True)
class _Mention:
    """A formula in a sentence, or a list of like ones."""

    places: tuple[int, ...]
    start: int
    end: int


def _is_declaration(given: Given | None) -> bool:
    if isinstance(given, Property):
        return given.name in (NUMBER, INTEGER, COMPLEX)
    return isinstance(given, MatrixDeclaration | UnknownDeclaration)


def _declared_kind(givens: list[Given]) -> str:
    match givens:
        case [MatrixDeclaration(_, _, columns), *_]:
            return VECTOR if columns == ONE else MATRIX
        case [UnknownDeclaration(_, kind), *_] | [Property(_, "real" | "integer" as kind), *_]:
            return kind
    return ""


def _is_equation(given: Given | None) -> bool:
    return isinstance(given, Chain) and given.ops[0] in ("==", DEFINES)


class _SentenceReader:
    def __init__(
        self, sentence: Sentence, prose: Prose, formulas: Formulas, *, trails: bool, opens: bool
    ) -> None:
        self.sentence, self.text, self.prose, self.formulas = sentence, sentence.text, prose, formulas
        self.latex = partial(latex_of, prose)
        self.phrases = PhraseReader(formulas, self.latex)
        self.setting = setting_of(prose.region)
        self.trails = trails  # it is the end of a display's sentence
        self.opens = opens  # a theorem's conclusion is still to come
        self.is_conditional = False  # a local condition has been met
        self.introduced: set[str] = set()

    def mentions(self) -> Iterator[_Mention]:
        last = None
        for found in re.finditer(rf"{NUMBERED}(?![\d-])", self.text):
            place = int(found[0][1:])
            joined = last and self.text[last.end : found.start()] in (", ", " and ", ", and ")
            if last and joined and self._are_alike(last.places[-1], place, self.text[found.end() :]):
                last = _Mention((*last.places, place), last.start, found.end())
                continue
            if last:
                yield last
            last = _Mention((place,), found.start(), found.end())
        if last:
            yield last

    def _are_alike(self, first: int, second: int, rest: str) -> bool:
        if re.match(r" (?:is|has|denotes|be an?)\b", rest):
            return False
        tails = [_SIGN.split(self.latex(place), maxsplit=1)[1:] for place in (first, second)]
        return tails[0] == tails[1] or (not tails[0] and r"\in" in self.latex(second))

    def noun_phrase(self, start: int) -> str:
        """The words that stand just before a formula and describe it."""
        words = self.text[:start].split()[-10:]
        taken: list[str] = []
        while words and not _BOUNDARY.fullmatch(words[-1]):
            word = words.pop()
            if word == "and" or word.endswith(","):
                adjective = (words[-1] if word == "and" and words else word).rstrip(",")
                match = longest_entry(adjective, 0)
                if not taken or not (adjective in ("definite", "closed") or (match and not match[0].is_noun)):
                    break
            if re.fullmatch(NUMBERED, word) and not (taken and r"\times" in self.latex(int(word[1:]))):
                break
            taken.insert(0, word)
            if word in _DETERMINERS:
                break
        return " ".join(taken)

    def predicate(self, mention: _Mention, mood: Mood, noun_phrase: str) -> str:
        """The words after a formula that describe it."""
        before = self.text[: mention.start].removesuffix(f"{noun_phrase} " if noun_phrase else "")
        rest = self.text[mention.end :]
        if re.search(r"\b(?:denote by|write|call) $", before) and not self.is_relation(mention):
            return re.sub(r"^ (?:for|to denote)", "", rest)
        if named := re.search(r"\bdenote (.{1,100}) by $", before):
            return named[1]
        copula = _COPULA.match(rest)
        if owner := re.search(r"\b([a-z]+) of $", before):
            return f"whose {owner[1]}{rest}" if copula and rest.startswith((" is", " are")) else ""
        if re.search(r"\b(?:on|in|at|to|by|from|over|than) $", before) and not rest.startswith(", which"):
            return ""
        if copula:
            return rest[copula.end() :]
        is_given = mood.main in ("let", "assume", "if") or mood.rider in ("with", "where", "such")
        if _APPOSITION.match(rest):
            return rest.lstrip(", ") if is_given and not noun_phrase and not self.is_relation(mention) else ""
        is_adjective = longest_entry(rest, 1) or re.match(r" (?:\w+ly )?(?:small|large|feasible)", rest)
        if (is_given or mood.is_ranging or mood.main == "define") and is_adjective and rest[0] == " ":
            return rest
        # Any verb at all, where the sentence assumes something.
        has_verb = re.match(r" (?!and|or|of|in|on|at|to|with|as\b)[a-z]", rest)
        return rest if mood.main in ("let", "assume") and has_verb and not self.is_relation(mention) else ""

    def is_relation(self, mention: _Mention) -> bool:
        return self.formulas.is_relation(self.latex(mention.places[-1]))

    def footing(
        self, mood: Mood, given: Given | None, mention: _Mention, *, is_named: bool
    ) -> tuple[Role, bool]:
        """The role of a fact, and whether it is local. `is_named`: a noun brings it in, as in `a step $t > 0$`."""
        in_statement = self.setting in _STATEMENTS
        rest = self.text[mention.end :]
        is_equation = _is_equation(given)
        defines = isinstance(given, Chain) and is_equation and bool(letter_of(given.terms[0]))
        is_value = isinstance(given, Chain) and defines and not given.terms[-1].names
        chosen: Role = "definition" if defines else "hypothesis"
        if mood.main in ("doubt", "example"):
            return "doubted" if mood.main == "doubt" else "example", False
        if isinstance(given, Chain) and given.ops[0] == DEFINES:
            return "definition", False
        if mood.main == "if":
            is_premise = self.setting in ("theorem", "exercise") and not re.search(
                r"\bif\b.*\bif\b", self.text
            )
            return "hypothesis", not is_premise or is_value
        if (
            not mood.rider
            and not mood.is_ranging
            and re.match(r"[^,;]{0,60}?,? (?:if|when|provided)\b", rest)
        ):
            return "doubted", False
        if mood.is_ranging:
            lasts = self.sentence.is_open or in_statement or mood.main in ("let", "assume")
            is_beside = mood.main in ("define", "assume", "let") or bool(mood.rider)
            is_index = (
                is_beside and mood.since < self.text.rfind("for ", 0, mention.start) and mention.places[0] > 0
            )
            return "hypothesis", self.trails or is_equation or is_index or not lasts
        if mood.is_existential and self.setting == "theorem" and mood.main not in ("let", "assume"):
            return "doubted", False
        if mood.main == "assume":
            return "hypothesis", False
        if mood.main == "choosing" or (mood.rider == "with" and not mood.main and is_value):
            return chosen, not self.sentence.is_open or bool(re.match(r" in(?:to)? ", rest))
        if mood.main == "define" and is_value and self.setting in ("document", "chapter", "section"):
            return "example" if isinstance(given, Chain) and isinstance(
                given.terms[0], Name
            ) else chosen, False
        if mood.main in ("let", "define") or mood.rider:
            return "hypothesis" if mood.rider == "such" else chosen, mood.after_if and not in_statement
        if is_named and not (is_equation and (is_value or mood.main or not defines)):
            return chosen, mood.after_if and not in_statement
        if mood.main == "step" and self.setting != "algorithm":
            return "doubted" if self.is_conditional else "step", False
        if self.setting in ("assumption", "exercise") or (self.setting == "theorem" and self.opens):
            return "hypothesis", False
        if self.setting in ("algorithm", "definition"):
            return chosen, False
        is_asserted = self.setting in ("theorem", "proof") or not isinstance(given, Chain)
        return "step" if is_asserted and not self.is_conditional else "example", False

    def introduces(
        self, mention: _Mention, mood: Mood, phrase: str, givens: list[Given], has_noun: bool
    ) -> bool:
        if mood.main in ("doubt", "example"):
            return False
        before = self.text[: mention.start]
        if re.search(rf"{QUANTIFIER}(?: [a-z-]+){{0,4}} $", before) or re.match(
            " (?:be )?arbitrary", self.text[mention.end :]
        ):
            return True
        if (
            mood.main != "let"
            or mood.rider
            or mood.is_ranging
            or re.search(r"\b(?:of|on|at|in|to|by) $", before.removesuffix(f"{phrase} "))
        ):
            return False
        # "Let $t \le 1/L$" only narrows a letter that is there.
        match givens:
            case [Chain((left, right), (sign,))] if sign not in ("==", DEFINES):
                return has_noun or not (left.names and right.names)
            case [Chain((left, right, *_), ("==", *_))]:
                return not left.names & right.names
        return has_noun or bool(givens) or bool(re.search(r"\bfix $", before))

    def descriptions(
        self, mention: _Mention, mood: Mood, phrase: str
    ) -> Iterator[tuple[Description, tuple[int, ...], bool]]:
        """Each with the formulas that it describes, and whether it stands before them."""
        rest = self.text[mention.end :]
        if phrase:
            tail = rest if re.match(r" (?:of|on|in|with|at|from) ", rest) else ""
            found = self.phrases.read(phrase + tail)
            is_chosen = mood.main in ("let", "assume", "define") and phrase.split()[0] in _DETERMINERS
            is_strange = (
                is_chosen and not self.is_relation(mention) and self.phrases.read(phrase).has_strange_word
            )
            found.is_unread |= is_strange
            yield found, mention.places[: None if found.is_plural or not found.has_noun else 1], True
        if not (predicate := self.predicate(mention, mood, phrase)):
            return
        if re.match(r"\\nabla(?![a-zA-Z^])", self.latex(mention.places[0])) and "lipschitz" in predicate:
            predicate = f"whose gradient is {predicate.strip()}"
        parts = [(predicate, mention.places)]
        pair = _PAIR.match(predicate) if len(mention.places) == 2 else None
        if pair and re.fullmatch(_EXTREME, pair[1]):
            parts = [(pair[1] + pair[3], mention.places[:1]), (pair[2] + pair[3], mention.places[1:])]
        elif "respectively" in predicate and len(mention.places) > 1:
            pieces = re.split(r",? and |, ", predicate.partition("respectively")[0].strip(", "))
            pieces = pieces if len(pieces) == len(mention.places) else ["unclear"] * len(mention.places)
            parts = [(piece, (place,)) for piece, place in zip(pieces, mention.places, strict=True)]
        for words, places in parts:
            found = self.phrases.read(words.strip())
            found.is_unread |= found.has_strange_word
            yield found, places, False

    def subjects(self, places: tuple[int, ...], *, of_gradient: bool = False) -> list[Term]:
        written = [self.latex(place) for place in places]
        if of_gradient:
            written = [re.sub(r"^\\nabla|\([^()]*\)$", "", latex) for latex in written]
        return [term for latex in written for term in self.formulas.terms(latex) or ()]

    def letters(self, places: tuple[int, ...]) -> frozenset[str]:
        return frozenset().union(*(self.formulas.letters(self.latex(place)) for place in places))

    def said_of(self, mention: _Mention) -> Iterator[Saying]:
        mood = self.sentence.mood_at(mention.start)
        phrase = self.noun_phrase(mention.start)
        relations = [place for place in mention.places if self.formulas.is_relation(self.latex(place))]
        read = {place: self.formulas.givens(self.latex(place)) for place in relations}
        givens = [given for found in read.values() for given in found or ()]
        described = list(self.descriptions(mention, mood, phrase))
        has_noun = any(found.has_noun for found, _, _ in described)
        is_named = any(found.has_noun and before for found, _, before in described) or phrase.startswith(
            "the "
        )
        # Each thing said, with the formulas and the letters that it is about, and whether a noun brings it in.
        said: list[tuple[Given | None, frozenset[str], bool]] = []
        for place, found in read.items():
            said += [(given, self.letters((place,)), is_named) for given in found or [None]]
        for description, places, is_before in described:
            smooth = any(entry.facts == ("X smooth(P)",) for entry, _ in description.said)
            subjects = self.subjects(places, of_gradient=smooth)
            about = frozenset(filter(None, map(letter_of, subjects))) or self.letters(places)
            if givens and isinstance(givens[0], MatrixDeclaration):
                description.size = givens[0].rows, givens[0].columns
            facts = list(givens_of(description, subjects, _declared_kind(givens))) if subjects else []
            if description.is_unread or (not subjects and any(entry.facts for entry, _ in description.said)):
                facts.append(None)
            said += [(fact, about, is_before) for fact in dict.fromkeys(facts)]
        fresh: frozenset[str] = frozenset()
        if self.introduces(mention, mood, phrase, givens[:1], has_noun):
            fresh = (
                frozenset(t.name for t in self.subjects(mention.places) if isinstance(t, Name))
                - self.introduced
            )
            self.introduced |= fresh
        once = {
            (given, None if given else about): (given, about, named) for given, about, named in said[::-1]
        }
        ordered = sorted(reversed(once.values()), key=lambda one: not _is_declaration(one[0]))
        yield from self.sayings(ordered, mention, mood, fresh)

    def sayings(
        self,
        said: list[tuple[Given | None, frozenset[str], bool]],
        mention: _Mention,
        mood: Mood,
        fresh: frozenset[str],
    ) -> Iterator[Saying]:
        offset = self.prose.formulas[mention.places[0]].start
        every = quantified(self.text, self.prose, self.formulas) if said else frozenset()
        is_passing = mood.is_ranging and self.footing(mood, None, mention, is_named=False)[1]
        if fresh and (is_passing or not said):
            yield Saying(None, "declaration", offset, introduces=fresh, is_local=is_passing)
            fresh = frozenset()
        for given, about, is_named in said:
            role, is_local = self.footing(mood, given, mention, is_named=is_named)
            is_whole = isinstance(given, Property) and given.name == INTEGER
            if _is_declaration(given) and not (is_whole and (is_local or role == "doubted")):
                role, is_local = "declaration", False
            self.is_conditional |= is_local and not (mood.is_ranging and every)
            is_bound = mood.is_ranging or role == "declaration" or not isinstance(given, Chain | Property)
            own = frozenset() if is_bound else every & names_of([given])
            unread = about if given is None else frozenset()
            yield Saying(given, role, offset, unread, own, fresh, is_local)
            fresh = frozenset()
            # A case that is opened in a proof may last beyond its sentence.
            lingers = (
                is_local and self.setting == "proof" and not (self.trails or self.sentence.is_open or every)
            )
            if given and role != "declaration" and (lingers or self.sentence.seeks_contradiction):
                yield Saying(None, role, offset, about)


def sayings_of(prose: Prose, formulas: Formulas, *, after_display: bool) -> Iterator[Saying]:
    """In order, and lazily: a formula is read only once the sayings before it have been taken."""
    sentences = sentences_of(prose)
    conclusion = next((n for n, sentence in enumerate(sentences) if sentence.text.startswith("then")), 0)
    subject = ""
    for number, sentence in enumerate(sentences):
        # In "Let $A$ be a matrix. Assume that it is symmetric", the pronoun stands for the only formula.
        text = sentence.text
        if subject:
            text = re.sub(r"^((?:we )?(?:assume|suppose)(?: that)?) it (?=is|has)", rf"\1 {subject} ", text)
        subject = lone[0] if len(lone := re.findall(NUMBERED, text)) == 1 else ""
        trails = after_display and continues_display(sentence, prose)
        reader = _SentenceReader(
            replace(sentence, text=text), prose, formulas, trails=trails, opens=number < conclusion
        )
        for mention in reader.mentions():
            yield from reader.said_of(mention)
