"""The formulas that a sentence mentions, and the words before and after each that describe it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from verify.scan.english.clauses import NUMBERED, Mood, Sentence
from verify.scan.english.lexicon import longest_entry

DETERMINERS = {"a", "an", "the", "any", "all", "every", "each", "some", "two", "its", "this", "these"}
_BOUNDARY = re.compile(
    r"of|in|on|at|to|by|for|from|with|over|as|that|which|where|when|if|then|since|so|let|be|is|are|has|have|we"
    r"|assume|suppose|fix|consider|define|denote|take|choose|pick|set|put|write|given|exists?|or|but|.*[;:§].*"
)
_COPULA = re.compile(
    r",? (?:which |that )?(?:(?:respectively |(?:must|will|can) )?"
    r"(?:is|are|be|being|denotes?|stands? for|represents?|to be)\b"
    r"|(?=(?:has|have|need not|commutes?|minimi[sz]es?|solves?)\b))"
)
# As in "let $A$ with $m > n$ have" and "the errors $u$ of two models are".
_PARENTHESIS = re.compile(
    r"^(?: with \$\d+,?|, (?:where|with) \$\d+,| of(?: [a-z-]+){1,3}?)(?= (?:be|is|are|has|have) )"
)
_PAIR = re.compile(r" ?(?:the )?(smallest|largest|m[ai][nx]im(?:um|al)) and (?:the )?(\S+)(.*)")
_RESTRICTS = re.compile(r" (?:form|make|lie|belong|point|share|agree|differ|commute|span|sum|vanish|solve)\b")
_PICKS = re.compile(r"\b(?:let|fix|pick|choose|some|there (?:is|exists))(?: [a-z-]+){0,3} ?$")
_SIZE = re.compile(r"[\w ()+-]{1,20}\\times[\w ()+-]{1,20}")
_SIGN = re.compile(r"\\in\b|[<>=]|\\[lg]eq?\b")

Places = tuple[int, ...]  # in `Prose.formulas`


@dataclass(frozen=True)
class Mention:
    """A formula, or a list of like ones."""

    places: Places
    mood: Mood
    before: str  # the sentence up to the noun phrase
    noun_phrase: str  # `a symmetric matrix`
    rest: str

    @property
    def lead(self) -> str:
        """All the words before it."""
        return self.before + self.noun_phrase

    def predicate(self, *, is_relation: bool) -> str:
        """The words elsewhere in the sentence that describe it."""
        before, rest, mood = self.before, self.rest, self.mood
        if re.search(r"\b(?:denote by|write|call) $", before) and not is_relation:
            return re.sub(r"^ (?:for|to denote)", "", rest)
        if named := re.search(r"\bdenote (.{1,100}) (?:by|as) $", before):
            return named[1]
        if re.search(r"\b(?:whose|its) minimum (?:is (?:attained|achieved) )?at $", before):
            return "a minimizer"
        if re.search(r"(?:below by|(?:attained|achieved|minimi[sz]ed) at) $", before):
            return "special"
        if before.endswith("with ") and is_relation and re.match(r" (?:be|has|have)\b", rest):
            return ""
        is_inserted = is_relation and before.endswith((", ", ", where ", ", with "))
        if is_inserted and re.match(", (?:has|have|is|are) ", rest):
            return ""  # an aside
        rest = _PARENTHESIS.sub("", rest)
        copula = _COPULA.match(rest)
        is_assumed = mood.main in ("let", "assume", "if")
        if owner := re.search(r"\b([a-z]+) of $", before):
            is_said = is_assumed or owner[1] in ("gradient", "eigenvalues", "entries", "columns", "rows")
            return f"whose {owner[1]}{rest}" if is_said and rest.startswith((" is ", " are ")) else ""
        is_object = re.search(r"\b(?:on|in|at|to|by|from|over|than) $", before) and before != "in "
        if is_object and not rest.startswith(", which"):
            return ""
        if copula:
            return rest[copula.end() :]
        is_given = is_assumed or mood.rider in ("with", "where", "such")
        if re.match(r",? (?:an?|the) ", rest):
            is_apposed = is_given and not (self.noun_phrase or is_relation or mood.is_ranging)
            return rest.lstrip(", ") if is_apposed and (rest[0] == " " or mood.main != "if") else ""
        is_adjective = longest_entry(rest, 1) or re.match(r" (?:\w+ly|small|large|feasible)\b", rest)
        if (is_given or mood.is_ranging or mood.main in ("define", "choosing")) and is_adjective:
            return rest if rest[0] == " " else ""
        # Any verb at all, where the sentence assumes something.
        has_verb = re.match(r" (?!(?:and|or|of|in|on|at|to|with|as|holds?)\b)[a-z]", rest)
        if is_relation and mood.main == "let" and before.endswith("let ") and _RESTRICTS.match(rest):
            return rest
        is_possessed = before.endswith(("have ", "has ", "with ", "between "))
        return rest if is_assumed and has_verb and not (is_relation or is_possessed) else ""

    def picks(self) -> bool:
        """Whether it brings in one value, as "for some $k$" and "let $j$ be" do."""
        return bool(_PICKS.search(self.lead))

    def shares(self, predicate: str) -> list[tuple[str, Places]]:
        """Which words go to which formulas, as `respectively` deals them out."""
        if len(self.places) == 2 and (pair := _PAIR.match(predicate)):
            pieces = [pair[1] + pair[3], pair[2] + pair[3]]
        elif len(self.places) > 1 and re.search(r"\bresp(?:ectively)?\b", self.rest):
            pieces = re.split(r",? and |, ", re.split(r",? resp(?:ectively)?\b", predicate)[0])
        else:
            return [(predicate, self.places)]
        if len(pieces) != len(self.places):
            return [("unclear", self.places)]
        return [(piece, (place,)) for piece, place in zip(pieces, self.places, strict=True)]


def _are_alike(first: str, second: str, rest: str) -> bool:
    """Whether the words around two formulas of a list speak of both."""
    if re.match(r" (?:is|has|denotes|(?:be )?an?)\b", rest):
        return False
    tails = [_SIGN.split(latex, maxsplit=1)[1:] for latex in (first, second)]
    return tails[0] == tails[1] or (not tails[0] and r"\in" in second)


def _noun_phrase(before: str, latex: Callable[[int], str]) -> str:
    words = before.split()[-10:]
    taken: list[str] = []
    while words and (not _BOUNDARY.fullmatch(words[-1]) or _is_noun_set(words)):
        word = words.pop()
        if word == "and" or word.endswith(","):
            adjective = (words[-1] if word == "and" and words else word).rstrip(",")
            match = longest_entry(adjective, 0)
            is_adjective = adjective in ("definite", "semidefinite", "closed") or (
                match and not match[0].is_noun
            )
            if not (taken and is_adjective):
                break
        if re.fullmatch(NUMBERED, word) and not (taken and r"\times" in latex(int(word[1:]))):
            break
        taken.insert(0, word)
        if word in DETERMINERS:
            break
    return " ".join(taken)


def _is_noun_set(words: list[str]) -> bool:
    return words[-1] in ("set", "given") and any(word in (*DETERMINERS, "convex") for word in words[-2:-1])


def mentions_in(sentence: Sentence, latex: Callable[[int], str]) -> Iterator[Mention]:
    text = sentence.text
    lists: list[list[re.Match[str]]] = []
    for found in re.finditer(r"\$(\d+)(?![\d-])", text):
        last = lists[-1][-1] if lists else None
        between, rest = text[last.end() : found.start()] if last else "", text[found.end() :]
        # As in "the loss $f$ and the penalty $g$ are convex".
        is_paired = re.fullmatch(r" and the(?: [a-z-]+){1,2} ", between) and rest.startswith(" are ")
        has_same_mood = last and sentence.mood_at(last.start()).main == sentence.mood_at(found.start()).main
        is_listed = has_same_mood and (between in (", ", " and ", ", and ") or is_paired)
        if last and is_listed and _are_alike(latex(int(last[1])), latex(int(found[1])), rest):
            lists[-1].append(found)
        else:
            lists.append([found])
    for members in lists:
        before = text[: members[0].start()]
        phrase = _noun_phrase(before, latex)
        places = tuple(int(found[1]) for found in members)
        if _SIZE.fullmatch(latex(places[0])):
            continue
        lead = before.removesuffix(f"{phrase} ") if phrase else before
        yield Mention(places, sentence.mood_at(len(before)), lead, phrase, text[members[-1].end() :])
