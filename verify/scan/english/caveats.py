"""Words near a display by which it may be right, though it is false of the paper's letters as they stand."""

from __future__ import annotations

import re
from typing import Literal

from verify.scan.english.clauses import sentences_of
from verify.scan.structure.regions import Prose

Caveat = Literal["approximate", "condition", "eventual", "variant", "boundary", "reported"]

_NEAR = 2  # sentences of the lead
_WORDS: dict[Caveat, str] = {
    "approximate": r"(?:drop|discard|omit|neglect|ignor|disregard|keep|retain)\w*(?: \S+){0,4}"
    r" (?:terms?|factors?|constants?)"
    r"|(?:to|at|in) (?:the )?(?:first|second|leading|lowest).order(?! (?:opt|cond|meth))"
    r"|(?:higher|lower).order terms|leading terms?|lineari[sz](?:e|ing)|asymptotically|in the limit"
    r"|floating.point|up to(?: \S+){0,3} (?:terms|factors?|constants?)|constants aside|in (?:distribution|law)",
    "condition": r"(?:fixed|critical|stationary) points|intersect|the curve|the locus|at equilibrium"
    r"|conservation of|balancing|we look for|equality in",
    "eventual": r"all but finitely many|(?:large|small) enough|sufficiently (?:large|small)|eventually",
    "variant": r"instead|replac(?:e|ing) \S+ (?:by|with)(?![^,]*§)|rescal(?:e|ing)|halv(?:e|es|ing)|absorb(?:s|ed|ing)?"
    r"|abus(?:e|ing)(?: of| the)? notation|(?:sign|opposite|other) convention|sign is (?:reversed|flipped)"
    r"|redefin\w+|relabel\w*|renam\w+|variant|the same(?: \S+){1,3} (?:but )?with"
    r"|for the (?:implicit|backward|modified|damped)",
    "boundary": r"periodic|cyclic(?:ally)?(?! (?:prop|inv|perm))",
    "reported": r"misprint|typo|erroneous\w*|(?:find|spot) the (?:error|mistake|flaw)|true or false|tempt(?:ing|ed)"
    r"|(?:students|beginners) (?:often|sometimes)|(?:suppose|assume) (?:not|otherwise|the opposite)"
    r"|(?:suppose|assume) (?:that )?(?:the \w+|this|it) (?:fails|is false|does not hold)",
}
_CAVEATS = {kind: re.compile(rf"\b(?:{words})\b") for kind, words in _WORDS.items()}
OTHER_ARITHMETIC = "other arithmetic"
_OTHER_ARITHMETIC = re.compile(
    r"\bmodulo|\bmod (?:2|two)\b|finite field|field with|characteristic (?:two|2)|\bxor\b|tropical|max-plus"
    r"|\\mathbb\s*\{?f\}?_\{?[2pq]\b|integer division|grassmann (?:var|num)|(?:creation|annihilation) operator"
    r"|symplectic form|minkowski (?:space|metric)|normali[sz]ed (?:inner product|trace)"
    r"|(?:products|operations)[a-z ]{0,40} (?:entry|element|component)-?wise"
)


def has_other_arithmetic(text: str) -> bool:
    """Whether sums and products may obey other laws there than those of real numbers and matrices."""
    return bool(_OTHER_ARITHMETIC.search(text.lower()))


def caveats_of(lead: Prose, sequel: Prose) -> frozenset[Caveat]:
    """Those of the lead's last sentences, and of the clause that ends the display's own."""
    near = [sentence.text for sentence in sentences_of(lead)[-_NEAR:]]
    if (ending := sentences_of(sequel)[0].text).startswith(("which", "where", "up to", "to ", "holds")):
        near.append(ending)
    return frozenset(kind for kind, words in _CAVEATS.items() if any(map(words.search, near)))
