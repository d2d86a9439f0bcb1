"""What a stretch of prose says of its letters, formula by formula."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from verify.language.latex.documents.document_terms import DEFINES, RANDOM, letter_of
from verify.language.latex.together import names_of
from verify.language.term_parts import is_a
from verify.language.tree import Chain, Given, MatrixDeclaration, Name, Property, Term, UnknownDeclaration
from verify.scan.english.clauses import NUMBERED, QUANTIFIER, Sentence, latex_of, sentences_of
from verify.scan.english.inline_formulas import InlineFormulas, occurs
from verify.scan.english.lexicon import COMPLEX, INTEGER, NUMBER, OTHER
from verify.scan.english.mentions import DETERMINERS, Mention, Places, mentions_in
from verify.scan.english.phrases import Description, PhraseReader, givens_of
from verify.scan.english.sayings import Role, Saying
from verify.scan.english.stances import (
    ANNOUNCED,
    INDEX_RANGE,
    SOME_VALUES,
    continues_display,
    quantified,
    ranges_in,
    setting_of,
)
from verify.scan.structure.regions import Prose

_STATEMENTS = ("theorem", "assumption", "exercise", "definition", "algorithm")
_OPENING_IF = re.compile(r"^(?:if|when)|, if .*\bthen\b")
_FOR_SOME_CASES = re.compile(r" for (?!simplicity|brevity|short|conv|now|the re)(?![^,]{0,40}\$)")
_WRITES = re.compile(r"\bwrit(?:e|ing) $")
_WHOLE_SPACE = re.compile(r"\\in\s*(?:\\mathbb\s*)?\{?\\?R\b[^_+]*$")
_OUTCOME = re.compile(r" (?:recovers|gives|yields|corresponds|leads|reduces|would)\b")  # of a special value
_ANY_OF_A_KIND = r"(?:an? |two )?(?:real ?)?(?:reals|numbers?|scalars?|vectors?|matri(?:x|ces))?"
_OPTIMUM = re.compile(r"\b(?:m..imi[sz]ed|attained|achieved)(?: over \$\d+)? at $")
_LAW = re.compile(r"\\sim\s*(?:\\(?:math|operator|text)|[A-Z])")
_NAMING = re.compile(r"\b(?:is|are|as|by) $")
_FURTHER = re.compile(
    r"\b(?:moreover|further\w*|in addition|additionally|in particular|conversely|if\b.*\bif)\b"
)


@dataclass(frozen=True)
class _Said:
    given: Given | None
    about: frozenset[str]
    is_named: bool  # a noun brings it in, as in "a step size $t > 0$"
    in_words: bool = False


def _is_declaration(given: Given | None) -> bool:
    if isinstance(given, Property):
        return given.name in (NUMBER, INTEGER, COMPLEX)
    return isinstance(given, MatrixDeclaration | UnknownDeclaration)


def _is_equation(given: Given | None) -> bool:
    return isinstance(given, Chain) and given.ops[0] in ("==", DEFINES)


def _defined(given: Given | None) -> Term | None:
    """The left side, if this has the form of a definition."""
    if not (isinstance(given, Chain) and _is_equation(given)):
        return None
    left, right, *_ = given.terms
    return left if letter_of(left) and not occurs(left, right) else None


def _bounds_a_letter(given: Given) -> bool:
    """As `0 < t < 1` does, by numbers alone."""
    named = [term for term in given.terms if term.names] if isinstance(given, Chain) else []
    return len(named) == 1 and bool(letter_of(named[0])) and not _is_equation(given)


@dataclass
class _SentenceReader:
    sentence: Sentence
    prose: Prose
    formulas: InlineFormulas
    trails: bool  # it is the end of a display's sentence
    before_conclusion: bool  # a sentence that starts with "then" is still to come
    after_conclusion: bool

    def __post_init__(self) -> None:
        self.latex = partial(latex_of, self.prose)
        self.setting = setting_of(self.prose.region)
        self.is_conditional = False  # a local condition has been met
        self.stipulates = False  # a letter has been described
        self.taken: set[int] = set()  # the formulas that a phrase has taken in
        self.narrowed: frozenset[str] = frozenset()
        self.introduced: set[str] = set()
        self.every: frozenset[str] | None = None

    def footing(self, mention: Mention, said: _Said) -> tuple[Role, bool]:
        """The role of a fact, and whether it is local."""
        mood, setting = mention.mood, self.setting
        given, is_named = said.given, said.is_named
        left = _defined(given)
        is_value = isinstance(given, Chain) and isinstance(left, Name) and not given.terms[-1].names
        chosen: Role = "definition" if left else "hypothesis"
        is_hedged = mood.after_if and setting not in _STATEMENTS
        if mood.main in ("doubt", "example"):
            return ("doubted", False) if mood.main == "doubt" else ("example", self.sentence.is_open)
        # The ends of a sum, in "summing over $k = 0, \dots, n$" and "from $k = 0$ to $n$".
        is_end = is_value and (mention.rest.startswith(" to $") or mention.before.endswith(" to "))
        if is_end or (mention.before.endswith(" over ") and isinstance(given, Chain)):
            return "example", False
        if is_value and mood.main in ("", "step") and _OUTCOME.match(mention.rest):
            return "example", self.sentence.is_open
        is_plain = mood.main in ("", "step") and not (mood.rider or mood.is_ranging)
        if is_plain and ANNOUNCED.search(mention.lead):
            return "doubted", False
        is_optimum = _OPTIMUM.search(mention.before) and not (is_hedged or is_value or mood.main == "if")
        if left and (self.has_witness(mention) or (is_optimum and "_" in letter_of(left))):
            return "definition", False
        if mood.main == "if":
            is_premise = setting in ("theorem", "exercise") and _OPENING_IF.search(self.sentence.text)
            is_further = self.after_conclusion or _FURTHER.search(self.sentence.text)
            return "hypothesis", not is_premise or bool(is_further)
        if mood.is_ranging:
            is_instance = _is_equation(given) and not said.in_words and (is_value or setting != "theorem")
            return "hypothesis", is_instance or self.is_passing(mention)
        if re.match(r"[^,;$]{0,60}?,? (?:if|when|provided|otherwise)\b", mention.rest) and not is_named:
            return "doubted", False
        if isinstance(given, Chain) and given.ops[0] == DEFINES:
            return "definition", is_hedged
        is_claimed = mood.is_existential or (mood.rider == "such" and not self.before_conclusion)
        if is_claimed and setting == "theorem" and mood.main not in ("let", "assume", "define"):
            return "doubted", False
        if mood.main == "assume":
            return "hypothesis", False
        is_put_in = mood.main == "choosing" and re.match(r" in(?:to)? ", mention.rest)
        is_put_in = is_put_in or (_is_equation(given) and re.search(r"\bat $", mention.before))
        if mood.main == "applying" or is_put_in or (is_value and mood.word == "consider"):
            return chosen, setting != "theorem" or self.after_conclusion
        if mood.main == "choosing" or (is_value and mood.rider == "with" and not mood.main):
            return chosen, not self.sentence.is_open
        if mood.main == "define" and is_value and setting in ("document", "chapter", "section", "remark"):
            return "example", False
        if mood.main in ("let", "define") or mood.rider:
            return "hypothesis" if mood.rider == "such" else chosen, is_hedged
        if is_named and not (_is_equation(given) and (is_value or mood.main or not left)):
            return chosen, is_hedged
        if setting in ("algorithm", "definition") and (not mood.main or left):
            return chosen, mood.after_if
        if not mood.main and (setting in ("assumption", "exercise") or self.before_conclusion):
            return "hypothesis", False
        if is_hedged or self.is_conditional:
            return "mention" if left and not (is_value or self.is_conditional) else "doubted", False
        is_listed = not mention.before or mention.before.endswith((", ", "and ", "clearly ", "also "))
        if not mood.main and setting not in ("theorem", "proof"):
            if left and not is_value and (mention.noun_phrase or _NAMING.search(mention.before)):
                return "definition", False
            is_stipulated = said.in_words or (is_listed and self.stipulates and not _is_equation(given))
            return "hypothesis" if is_stipulated else "mention", False
        is_asserted = mood.main or setting == "theorem" or is_listed or said.in_words
        return "step" if is_asserted else "mention", False

    def has_witness(self, mention: Mention) -> bool:
        """In a proof, "$v = Az$ for some $z$" names a z for the lines that follow."""
        mood = mention.mood
        is_asserted = self.setting == "proof" and mood.main == "step" and not mood.after_if
        return is_asserted and bool(re.match(rf",? for some {NUMBERED}(?:,|$)", mention.rest))

    def is_passing(self, mention: Mention) -> bool:
        """Whether what follows a `for` ends with the formula that it stands beside."""
        if re.match(r"(?:some|an?) ", mention.noun_phrase) and self.trails:
            return False
        follows_formula = re.search(rf"{NUMBERED},? for (?!an?\b)[^$]*$", mention.lead)
        if self.trails or (follows_formula and (mention.mood.main not in ("", "step") or mention.mood.rider)):
            return True
        is_premise = self.setting in _STATEMENTS and not self.after_conclusion
        return not (self.sentence.is_open or is_premise or mention.mood.main in ("let", "assume"))

    def introduces(self, mention: Mention, givens: list[Given], *, has_noun: bool) -> bool:
        mood, before = mention.mood, mention.before
        if mood.main in ("doubt", "example") and not re.search("show|prove", mood.word):
            return False
        if re.search(
            rf"(?:{QUANTIFIER}|\b(?:arbitrary|general|generic))(?: [a-z-]+){{0,4}} ?$", mention.lead
        ):
            return True
        is_shaped = any(isinstance(given, MatrixDeclaration) for given in givens)
        if is_shaped and mood.is_ranging and re.match("(?:an?|two) ", mention.noun_phrase):
            return True
        if mood.is_ranging and before == "for " and all(map(_is_declaration, givens)):
            # "For real $x$ and $y$", but not "for the matrix $A$", nor "for a step size $t$".
            return bool(re.fullmatch(_ANY_OF_A_KIND, mention.noun_phrase) and (givens or mention.noun_phrase))
        is_known = mention.noun_phrase.startswith("the") and not (before.endswith("let ") or givens)
        is_object = re.search(r"\b(?:of|on|at|in|to|by) $", before)
        if mood.main != "let" or mood.rider or mood.is_ranging or is_known or is_object:
            return False
        match givens[:1]:
            case [Chain((left, right, *_), ("==" | ":=", *_))]:
                return not left.names & right.names
            case [Chain((left, right))]:  # "Let $t \le 1/L$" only narrows a letter that is there.
                return has_noun or not (left.names and right.names)
        return has_noun or bool(givens) or before.endswith("fix ") or "arbitrary" in mention.rest[:14]

    def descriptions(
        self, mention: Mention, *, is_relation: bool
    ) -> Iterator[tuple[Description, Places, bool]]:
        """Each with the formulas that it describes, and whether it stands before them."""
        read = PhraseReader(self.formulas, self.latex).read
        phrase = mention.noun_phrase
        # "For large $n$" beside a display is that display's limit.
        is_limit = mention.before.endswith("for ") and re.search("(?:large|small)(?: enough)?$", phrase)
        if phrase and not (is_limit and (self.trails or self.sentence.is_open)):
            is_measure = mention.before.endswith("of ") and phrase.split()[0] not in DETERMINERS
            has_tail = re.match(r" (?:of|on|in|with|at|from) ", mention.rest) and not is_measure
            found = read(phrase + mention.rest if has_tail else phrase)
            is_chosen = mention.mood.main in ("let", "assume", "define") and phrase.split()[0] in DETERMINERS
            found.is_unread |= is_chosen and not is_relation and read(phrase).has_strange_word
            yield found, mention.places[: None if found.is_plural or not found.has_noun else 1], True
        predicate = mention.predicate(is_relation=is_relation).strip()
        if predicate and not (predicate.startswith("and ") and self.taken.issuperset(mention.places)):
            if re.match(r"\\nabla(?![a-zA-Z^])", self.latex(mention.places[0])) and "lipschitz" in predicate:
                predicate = f"whose gradient is {predicate}"
            for words, places in mention.shares(predicate):
                found = read(words)
                found.is_unread |= found.has_strange_word
                yield found, places, False

    def subjects(self, places: Places, *, under_gradient: bool = False) -> list[Term]:
        written = [self.latex(place) for place in places]
        if under_gradient:
            written = [re.sub(r"^\\nabla|\([^()]*\)$", "", latex) for latex in written]
        return [term for latex in written for term in self.formulas.terms(latex) or ()]

    def names(self, places: Places) -> frozenset[str]:
        return frozenset(term.name for term in self.subjects(places) if isinstance(term, Name))

    def letters(self, places: Places) -> frozenset[str]:
        return frozenset().union(*(self.formulas.letters(self.latex(place)) for place in places))

    def described(
        self, found: Description, places: Places, givens: list[Given], is_named: bool
    ) -> list[_Said]:
        if not (found.said or found.is_unread or found.equations or found.uniform or found.size):
            return []
        subjects = self.subjects(places, under_gradient=found.says("X smooth(P)"))
        facts = list(givens_of(found, subjects, givens)) if subjects else []
        if found.is_unread or (not subjects and any(entry.facts for entry, _ in found.said)):
            facts.append(None)
        if (givens and _defined(givens[-1])) or (is_named and self.taken.issuperset(places)):
            facts = [fact for fact in facts if fact]  # its formula, or that phrase, says all
        self.taken |= found.taken
        about = frozenset(letter_of(term) for term in subjects if not is_a(term, "opaque", "quantity")) - {""}
        # A word in passing about a compound, as in "the eigenvalue $1 - c$", restricts none of its letters.
        if not about and not is_named:
            about = self.letters(places)
        return [_Said(fact, about, is_named, in_words=True) for fact in facts if fact or about]

    def relations(self, place: int, mention: Mention) -> list[Given] | None:
        """None also where a letter is overwritten, or where words alone say for which cases the formula holds."""
        givens = self.formulas.givens(self.latex(place))
        is_update = self.setting == "algorithm" or mention.mood.main == "define"
        for given in givens or ():
            if isinstance(given, Chain) and _is_equation(given):
                overwrites = is_update and letter_of(given.terms[0]) and not _defined(given)
                if overwrites or (_FOR_SOME_CASES.match(mention.rest) and not _WRITES.search(mention.before)):
                    return None
        return givens

    def bounded(self, mentions: list[Mention]) -> frozenset[str]:
        """The names that a passing `for $x > 1$` narrows, beyond a space or the range of an index."""
        places = [
            place
            for mention in mentions
            if mention.mood.is_ranging and self.is_passing(mention)
            for place in mention.places
            if self.formulas.is_relation(latex := self.latex(place))
            and not _WHOLE_SPACE.search(latex)
            and not (INDEX_RANGE.search(latex) and re.match(r"\s*[i-nstT]\b", latex))
        ]
        return frozenset(map(letter_of, self.subjects(tuple(places))))

    def read(self) -> Iterator[Saying]:
        mentions = list(mentions_in(self.sentence, self.latex))
        self.narrowed = self.bounded(mentions)
        picked = tuple(place for mention in mentions if mention.picks() for place in mention.places)
        singles = self.names(picked)
        ranges = ranges_in(self.sentence.text, self.prose, self.formulas)
        for mention in mentions:
            yield from (replace(one, ranges=ranges, singles=singles) for one in self.said_of(mention))

    def said_of(self, mention: Mention) -> Iterator[Saying]:
        relations = [place for place in mention.places if self.formulas.is_relation(self.latex(place))]
        read = {place: self.relations(place, mention) for place in relations}
        givens = [given for found in read.values() for given in found or ()]
        descriptions = list(self.descriptions(mention, is_relation=bool(relations)))
        has_noun = any(found.has_noun for found, _, _ in descriptions)
        is_named = any(
            found.has_noun and found.kind != OTHER and (before or not mention.mood.main)
            for found, _, before in descriptions
        )
        is_called = bool(givens and re.match("(?:the|an?) (?!.*condition)", mention.noun_phrase)) and bool(
            _defined(givens[0]) or _bounds_a_letter(givens[0])
        )
        said = [
            _Said(given, self.letters((place,)), is_named or is_called)
            for place, found in read.items()
            for given in found or (None,)
        ]
        for place in (place for place in relations if _LAW.search(self.latex(place))):
            drawn = map(letter_of, self.formulas.terms(re.split(r"\\sim\b|$", self.latex(place))[0]) or ())
            said += [_Said(UnknownDeclaration(x, RANDOM, None), frozenset(), False) for x in drawn if x]
        for found, places, is_before in descriptions:
            said += [
                one for one in self.described(found, places, givens, is_before) if one.given not in givens
            ]
        is_introduced = self.introduces(mention, givens, has_noun=has_noun)
        fresh = self.names(mention.places) - self.introduced if is_introduced else frozenset()
        self.introduced |= fresh
        ordered = sorted(said, key=lambda one: not _is_declaration(one.given))
        yield from self.sayings(ordered, mention, fresh)

    def sayings(self, said: list[_Said], mention: Mention, fresh: frozenset[str]) -> Iterator[Saying]:
        offset, is_ranging = self.prose.formulas[mention.places[0]].start, mention.mood.is_ranging
        is_passing = is_ranging and self.is_passing(mention)
        if fresh and (is_passing or not said):
            yield Saying(None, "declaration", offset, introduces=fresh, is_local=is_passing)
            fresh = frozenset()
        if said and self.every is None:
            self.every = quantified(self.sentence.text, self.prose, self.formulas)
        every = self.every or frozenset()
        seen = set()
        for one in said:
            given = one.given
            role, is_local = self.footing(mention, one)
            is_whole = isinstance(given, Property) and given.name == INTEGER
            if _is_declaration(given) and not (is_whole and (is_local or role == "doubted")):
                role, is_local = "declaration", False
            if (given or one.about) in seen or (given is None and role in ("doubted", "example", "mention")):
                continue
            seen.add(given or one.about)
            self.stipulates |= one.in_words
            self.is_conditional |= is_local and not (
                is_ranging and every & one.about and isinstance(given, Chain)
            )
            is_general = given and role != "declaration" and not is_ranging
            names = names_of([given]) if given and is_general else frozenset()
            own = every & names
            bounded = left.names if role == "definition" and (left := _defined(given)) else names
            is_narrowed = bounded & names & self.narrowed or (own and SOME_VALUES.search(self.sentence.text))
            if is_narrowed and role not in ("doubted", "example") and not self.has_witness(mention):
                given = None  # a saying has no room for its bound
            yield Saying(given, role, offset, frozenset() if given else one.about, own, fresh, is_local)
            fresh = frozenset()
            # A case that is opened in a proof, or a theorem's further condition, may last beyond its sentence.
            is_case = self.setting == "proof" and not (self.trails or self.sentence.is_open or every)
            lingers = is_local and (is_case or (self.setting == "theorem" and mention.mood.main == "if"))
            if given and role != "declaration" and (lingers or self.sentence.seeks_contradiction):
                yield Saying(None, role, offset, one.about)


def sayings_of(prose: Prose, formulas: InlineFormulas, *, after_display: bool) -> Iterator[Saying]:
    """In order, and lazily: a formula is read only once the sayings before it have been taken."""
    sentences = sentences_of(prose)
    in_theorem = setting_of(prose.region) == "theorem"
    conclusions = (
        n for n, sentence in enumerate(sentences) if in_theorem and sentence.text.startswith("then")
    )
    conclusion = next(conclusions, None)
    subject, has_concluded = "", in_theorem and after_display and conclusion is None
    for number, sentence in enumerate(sentences):
        # In "Let $A$ be a matrix. Assume that it is symmetric", the pronoun stands for the only formula.
        text = sentence.text
        if subject:
            text = re.sub(r"^((?:we )?(?:assume|suppose)(?: that)?) it (?=is|has)", rf"\1 {subject} ", text)
        subject = lone[0] if len(lone := re.findall(NUMBERED, text)) == 1 else ""
        trails = after_display and continues_display(sentence, prose)
        is_premise = conclusion is not None and number < conclusion
        reader = _SentenceReader(
            replace(sentence, text=text), prose, formulas, trails, is_premise, has_concluded
        )
        yield from reader.read()
        has_concluded |= in_theorem and bool(re.search(r"\bthen\b", text))
