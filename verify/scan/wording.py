"""What English prose makes plain: how it describes a letter, and whether it asserts the next formula."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

_ADJECTIVES = {
    **{name: name for name in ("symmetric", "skew-symmetric", "orthogonal", "diagonal", "invertible")},
    **{name: name for name in ("positive definite", "lower triangular", "upper triangular", "positive")},
    **dict.fromkeys(("positive semidefinite", "positive semi-definite", "psd"), "positive semidefinite"),
    **dict.fromkeys(("nonsingular", "non-singular"), "invertible"),
    **dict.fromkeys(("nonnegative", "non-negative"), "nonnegative"),
}
_ADJECTIVE = "|".join(sorted(_ADJECTIVES, key=len, reverse=True))
_NOUN = r"matri(?:x|ces)|vectors?|integers?|scalars?|numbers?|reals|constants?"
_NAMES = r"\$(?:(?:, |,? and )\$){0,8}"
_WORD = rf"(?:{_ADJECTIVE}|an?|the|two|any|arbitrary|real|square|column|\$)"
_BEFORE = re.compile(
    rf"(?<![\w-])(?<!block )(?<!not )(?P<adjectives>(?:(?:{_ADJECTIVE}|real|square),? ){{0,4}})"
    rf"(?P<noun>{_NOUN}) (?P<names>{_NAMES})",
    re.IGNORECASE,
)
_AFTER = re.compile(
    rf"(?P<names>{_NAMES}) (?:be|is|are)(?P<adjectives>(?:(?:,| and)? {_WORD}){{0,6}})"
    rf"(?: (?P<noun>{_NOUN})\b| ?(?=[.,;:]|$|and |with |then |so ))",
    re.IGNORECASE,
)
_DEFINING = re.compile(
    r"\b(let(ting)?|defin(e|ing)|denot(e|ing)|where|with|set(ting)?|put(ting)?|writ(e|ing)"
    r"|(tak|choos|substitut)(e|ing)|plugging)\b",
    re.IGNORECASE,
)
_ASSUMING = re.compile(
    r"\b(let|for|where|with|given|any|all|every|assum\w+|suppos\w+|if|since|fix|when(ever)?|constant)\b",
    re.IGNORECASE,
)
_CONCLUDING = re.compile(
    r"\b(then|have|get|obtain|gives?|yields?|follows|hence|thus|therefore|so|see|find|holds|identity)\b",
    re.IGNORECASE,
)
_SUPPOSING = re.compile(
    r"\b(suppos\w+|assum\w+|if|iff|unless|when(ever)?|provided|such that|satisf\w+|subject to|requir\w+"
    r"|want|need|impos\w+|condition|constraint|whether)\b",
    re.IGNORECASE,
)
_REJECTING = re.compile(
    r"\b(contradict\w*|absurd|impossible|false|wrong|incorrect|mistake|solv(e|ing))\b", re.IGNORECASE
)
_DOUBTING = re.compile(
    r"\b(solv(e|ing)|equat(e|ing)|(the equation|roots? of|solutions? of)\W*$"
    r"|contradict\w*|absurd|impossible|false"
    r"|wrong\w*|incorrect\w*|(not|never) (true|hold|have|the case)|fails?|mistake\w*|approximat\w+"
    r"|neglect\w*|first.order|modulo|mod|characteristic)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Description:
    formulas: range  # which of the passage's formulas it speaks of
    noun: str  # matrix, vector, integer, number, or nothing
    adjectives: tuple[str, ...]


def tidy(text: str) -> str:
    return re.sub(" ,", ",", " ".join(text.split()))


def descriptions(text: str) -> Iterator[Description]:
    """As in `a symmetric matrix $` and `let $ and $ be vectors`; each `$` of the text is a formula."""
    text = tidy(text)
    for pattern in (_BEFORE, _AFTER):
        position = first = 0
        for found in pattern.finditer(text):
            first += text.count("$", position, found.start("names"))
            position = found.start("names")
            noun = (found["noun"] or "").lower()
            kind = next(
                (kind for kind in ("matrix", "vector", "integer") if kind[:4] == noun[:4]), noun and "number"
            )
            adjectives = re.findall(_ADJECTIVE, found["adjectives"].lower())
            # A "condition number" or a "constant" may be named just before a letter of any kind.
            if not noun.startswith(("constant", "number")) or adjectives or "real" in found["adjectives"]:
                lone = pattern is _BEFORE and not noun.endswith("s")
                formulas = range(first, first + (1 if lone else found["names"].count("$")))
                yield Description(formulas, kind, tuple(_ADJECTIVES[adjective] for adjective in adjectives))


def last_sentence(text: str) -> str:
    return tidy(re.split(r"[.?!](?=\s)", text[-600:].rstrip(" .\n"))[-1])


def first_sentence(text: str) -> str:
    return re.split(r"[.?!](?=\s|$)", text, maxsplit=1)[0]


def _is_last(cue: re.Pattern[str], sentence: str) -> bool:
    """Whether the sentence has this cue, and draws no conclusion after it."""
    found = list(cue.finditer(sentence))
    return bool(found) and not _CONCLUDING.search(sentence, found[-1].end())


def defines(lead: str) -> bool:
    return _is_last(_DEFINING, last_sentence(lead))


def assumes(lead: str) -> bool:
    return _is_last(_ASSUMING, last_sentence(lead))


def explains(sentence: str) -> bool:
    """Whether these words, just after a display, say what its letters are."""
    return bool(re.match(r"[\s,]*(where|for|with|here|whenever|provided|in which)\b", sentence))


def withholds(lead: str, sequel: str) -> bool:
    """Whether the words around a display make it a hypothesis, an equation to solve or an error on show."""
    sentence = last_sentence(lead)
    # In "if $x > 0$, \[…\]" the display is the conclusion.
    clause = re.split(r"\$ ?,(?! and)", sentence)[-1]
    after = first_sentence(sequel.lstrip(" .\n"))
    conditional = re.match(r"[\s,]*((holds|is true) )?(only )?(if|iff|when|exactly)\b(?!\s*\$)", sequel)
    return bool(
        _is_last(_SUPPOSING, clause) or conditional or _DOUBTING.search(sentence) or _REJECTING.search(after)
    )
