"""The usual names of theorems, proofs and the like."""

from __future__ import annotations

import re

from verify.scan.structure.regions import Kind

# Each word, with the short names that its environments and references usually have.
_WORDS: dict[Kind, str] = {
    "theorem": """theorem:thm:theo:thrm:teo:satz lemma:lem:lemm:lma:lmm proposition:prop:propo:prp:pro
        corollary:cor:coro:corol:corr claim:clm fact observation:obs property result""",
    "proof": "proof:pf:prf:ieeeproof:proofof:proofsketch:sketch:beweis solution:sol:soln:answer",
    "assumption": """assumption:ass:asm:assum:assump:asmp:assu:assn:asp hypothesis:hyp:hypo:hypotheses
        condition:cond axiom setting""",
    "definition": "definition:defn:def:defi:dfn:defin:df notation convention",
    "algorithm": "algorithm:alg:algo:algorithmic:algorithm2e:algorithmicx:pseudocode procedure method",
    "exercise": "exercise:exer:exc:exo:xca problem:prob question task homework",
    "example": "example:eg:ex:exa:exam:exmp:expl:exm counterexample",
    "remark": "remark:rem:rmk:rmrk:remk:rk note conjecture:conj",
    "case": "case subcase",
}
_NAMES: dict[str, tuple[Kind, str]] = {
    name: (kind, entry.partition(":")[0])
    for kind, entries in _WORDS.items()
    for entry in entries.split()
    for name in entry.split(":")
}


def named(word: str) -> tuple[Kind, str] | None:
    """The kind and the full word of a name such as `Thm`, `mylemma*` or `Assumptions`."""
    word = word.lower().strip("*. ")
    bare = re.sub("^(?:my|custom|inner|rep|re|named|main|informal|sub|n)|(?:env|box|star|s)$", "", word)
    return _NAMES.get(word) or _NAMES.get(word.removesuffix("s")) or _NAMES.get(bare)
