"""Where an argument takes up a supposition or leaves one, and which premises a statement takes over or drops."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from verify.language.tree import Chain, Term
from verify.scan.english.clauses import formulas_in, latex_in, latex_of, references_in, sentences_of
from verify.scan.english.inline_formulas import InlineFormulas
from verify.scan.structure.regions import Prose

Kind = Literal["suppose", "if", "value", "leave", "generalise", "join"]
_LEAD = r"(?:(?:i{1,3}|first|now|next|finally|conversely|on the other hand|otherwise|we|let us|to this end),? ){0,3}"
_TURNS: dict[Kind, re.Pattern[str]] = {
    "join": re.compile(r"\bin (?:both|either|all|each|any|every)(?: \w+)? cases?\b|\b(?:both|two) cases"),
    "generalise": re.compile(r"^(?:in|for|more)(?: the| an?)? (?:general(?:ly)?|arbitrary)\b"),
    "leave": re.compile(
        r"^(?:otherwise|conversely|for the converse)\b|\b(?:opposite|other|remaining|second) (?:case|direction)"
        r"|^(?!base|in )(?:[\w-]+ ){1,3}case$|\binducti(?:ve|on) step|^(?:ii|iii|iv)\b|\bgeneral case"
        r"|^(?:for|to prove|we (?:now )?(?:prove|turn to)) the (?:second|third|last) (?:claim|part|statement)"
    ),
    "suppose": re.compile(
        rf"^{_LEAD}(?:suppose|assume|(?:consider|in) the case)\b|contradiction,? (?:supp|assu)|\bbase case"
    ),
    "if": re.compile(rf"^{_LEAD}(?:if|when)\b"),
    "value": re.compile(r"^(?:setting|putting|taking|choosing|picking) \$"),
}
_REFUTES = re.compile(r"\b(?:contradict\w*|absurd|impossible)\b")
_CONDITION = re.compile(r"(?:(?!\bthen\b|, we\b).)*")
_ADDS = re.compile(r"\b(?:also|moreover|further\w*|in addition|additionally|in particular)\b")
_DROPS = (
    r"\b(?:without|drop\w*|remov\w+|no longer|not (?:assum|requir|need)\w*|unlike|in contrast|instead of)"
)
_DROPPED = re.compile(
    rf"{_DROPS}(?: (?!loss)[a-z]+){{0,4}}? (§\d+|strong convexity|convexity|smoothness|symmetry)"
)
_WORD = r"(?P<word>(?:strongly )?convex|symmetric|smooth)\b"
_DENIALS = (
    re.compile(
        rf"\$(?P<place>\d+) (?:is|be|need|may)(?: [a-z]+| \$\d+-smooth){{0,3}}?,? (?:non-?|not (?:\w+ )??){_WORD}"
    ),
    re.compile(rf"\bnon-?{_WORD} (?:matrix |function )?\$(?P<place>\d+)"),
)
_TO_PROVE = re.compile(r"\b(?:we|us|to)(?: now| first| next)? (?:prove|establish) §\d+")
_MET = re.compile(r"§\d+ (?:holds?|(?:is|are) (?:true|satisfied|met))|\bsatisf(?:y|ies) (?:\w+ )?§\d+")
_PREMISE = re.compile(
    r"\b(?:let|assum(?:e|ing)|suppose|if|when|under|consider|given|provided|as in|same|with|in the)\b"
)
_RIDER = re.compile(r"\b(?:under|if|when(?:ever)?|provided|that satisf\w+)\b[^,;]*")
_PROPERTIES = {
    "strong convexity": "strongly convex",
    "convexity": "convex",
    "smoothness": "smooth",
    "symmetry": "symmetric",
}
_TAKES_OVER = re.compile(
    r"assum|hypothes|condition|setting|set-?up|notation|situation|\b(?:as in|under|same)\b"
)


@dataclass(frozen=True)
class Turn:
    kind: Kind
    offset: int
    letters: frozenset[str] = frozenset()  # of its condition
    sides: frozenset[Term] = frozenset()  # x > 1 and x ≤ 1 have the same
    is_first: bool = False  # "suppose first", or "for a contradiction"
    is_instead: bool = False
    adds: bool = False  # "if moreover"


def turns_of(prose: Prose, formulas: InlineFormulas) -> Iterator[Turn]:
    offset = prose.start
    for sentence in sentences_of(prose):
        text, places = sentence.text, formulas_in(sentence.text)
        condition = _CONDITION.match(text)
        written = latex_in(prose, condition[0] if condition else "")
        for kind in (kind for kind, words in _TURNS.items() if words.search(text)):
            # "Otherwise there is nothing to prove" goes on under the supposition.
            if kind == "leave" and not (places or sentence.is_open or "case" in text):
                continue
            givens = [given for latex in written for given in formulas.givens(latex) or ()]
            chains = [given for given in givens if isinstance(given, Chain)]
            yield Turn(
                kind,
                offset,
                frozenset().union(*map(formulas.letters, written)),
                frozenset(chains[0].terms if chains else ()),
                bool(re.search(r"\bfirst\b", text)) or sentence.seeks_contradiction,
                bool(re.search(r"\b(?:instead|on the other hand)\b", text)),
                bool(_ADDS.search(text)),
            )
        offset = prose.formulas[places[-1]].start + 1 if places else offset
        if _REFUTES.search(text) and not sentence.seeks_contradiction:
            yield Turn("leave", offset)


def dropped_in(prose: Prose, formulas: InlineFormulas) -> Iterator[str]:
    """What the text goes on without, or sets out to prove: references, and properties such as `convex f`."""
    for sentence in sentences_of(prose):
        text, is_stated = sentence.text, prose.region.kind == "theorem"
        for found in _DROPPED.finditer(text):
            if is_stated or sentence.is_open or re.search(r"\bwe\b", text):
                yield from references_in(prose, found[1]) or [_PROPERTIES.get(found[1], "")]
        for found in (found for words in _DENIALS for found in words.finditer(text)):
            letters = formulas.letters(latex_of(prose, int(found["place"])))
            yield from (f"{found['word']} {letter}" for letter in letters)
        aims = _TO_PROVE.findall(text) + (_MET.findall(_parts(text)[1]) if is_stated else [])
        yield from references_in(prose, " ".join(aims))


def premises_in(prose: Prose) -> Iterator[tuple[str, bool]]:
    """The references in a statement that are no result of it, and whether words take over their hypotheses."""
    for sentence in sentences_of(prose):
        premise, conclusion = _parts(_DROPPED.sub("", sentence.text))
        yield from ((key, bool(_TAKES_OVER.search(premise))) for key in references_in(prose, premise))
        yield from ((key, False) for key in references_in(prose, _MET.sub("", conclusion)))


def _parts(text: str) -> tuple[str, str]:
    """Of a sentence in a statement, the premise and the conclusion."""
    before, _, after = text.partition("then ")
    if not after and not _PREMISE.search(text):
        return "", text
    # "Then, under Assumption 2, …" is a premise all the same.
    return " ".join([before, *_RIDER.findall(after)]), _RIDER.sub("", after)
