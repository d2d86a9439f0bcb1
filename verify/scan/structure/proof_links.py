"""The full titles of regions, and what each proof proves. Both wait until every label is known."""

from __future__ import annotations

import re
from dataclasses import dataclass

from verify.scan.structure.numbering import Targets
from verify.scan.structure.plain_words import Words
from verify.scan.structure.regions import Region

_PROVABLE = ("theorem", "exercise")
_THE_THEOREM = re.compile(r"of (?:the )?(?:main )?(?:theorem|result)$", re.IGNORECASE)


@dataclass
class Head:
    region: Region
    title: Words | None  # None where a theorem is stated again
    is_section_body: bool = False  # it stands for all the text of a section such as `Proof of Lemma 2`


def link_proofs(heads: list[Head], targets: Targets) -> dict[Region, Region]:
    """Returns the section bodies that turn out to be no proofs, each with its section."""
    unproved: list[Region] = []
    proved: set[Region] = set()
    bodies: set[Region] = set()
    body_of: dict[Region | None, Region] = {}
    theorems: list[Region] = []  # those that are called so
    merged: dict[Region, Region] = {}
    previous: Region | None = None  # the last thing stated
    for head in heads:
        region = head.region
        if head.title:
            _entitle(region, head.title.title(targets))
        if region.kind in _PROVABLE:
            unproved.append(region)
            proved.discard(region)
            theorems += [region] if head.title and region.title.startswith("Theorem") else []
        if region.kind != "proof" or not head.title:
            previous = region if region.kind in (*_PROVABLE, "example") else previous
            continue
        said = head.title.prose(targets)
        cited = [targets.by_key.get(key) for key in said.references]
        named = [end for end in cited if isinstance(end, Region)]
        region.proves = next((_statement(end) for end in named if _statement(end)), None)
        body = next((outer for outer in region.lineage if outer in bodies), None)
        while unproved and (unproved[-1] in proved or _is_sealed(unproved[-1], region)):
            unproved.pop()
        nearest = unproved[-1] if unproved else None
        if head.is_section_body and region.parent:
            bodies.add(region)
            body_of[region.parent] = region
            outer = body_of.get(region.parent.parent)
            if outer and outer.parent and not outer.proves:  # its proofs are in its subsections
                merged[outer] = outer.parent
            if not region.proves and (cited or re.search(r"\bProofs\b", region.title)):
                merged[region] = region.parent
            elif not region.proves and len(said.text.split()) <= 1:
                region.proves = nearest
            elif not region.proves and len(theorems) == 1 and _THE_THEOREM.search(said.text):
                region.proves = theorems[0]
            continue
        if not region.proves and not re.search("of §", said.text):
            if body and body.proves and not (nearest and body in nearest.lineage):
                region.proves = body.proves
            elif re.search(r"(?i)\b(?:alternat|another|second|continued)", said.text) or (
                previous and previous.kind == "example" and region.title.startswith("Solution")
            ):
                region.proves = previous
            elif nearest and (nearest.parent in [*region.lineage] or (nearest is previous and not body)):
                region.proves = nearest  # one that is farther away may well be another's
        if body and body.parent and (not body.proves or region.proves is body.proves):
            merged[body] = body.parent
        if region.proves and "sketch" not in region.title.lower():
            proved.add(region.proves)
    return merged


def _is_sealed(theorem: Region, proof: Region) -> bool:
    """Whether it was stated within another proof, which has ended."""
    return any(outer.kind == "proof" and outer not in proof.lineage for outer in theorem.lineage)


def _statement(region: Region) -> Region | None:
    return region if region.kind in (*_PROVABLE, "example", "remark") else None


def _entitle(region: Region, title: str) -> None:
    if title.startswith("(") and title.endswith(")"):
        title = title[1:-1]
    if not title:
        return
    if region.kind == "proof" and re.search("(?i)proof|solution", title):
        region.title = title
    elif region.kind in ("chapter", "section") or title.startswith(("of ", "sketch")):
        region.title = f"{region.title} {title}".strip()
    else:
        region.title = f"{region.title} ({title})"
