"""From paths to an audit: finding proof scripts, running them, and checking that their ids fit together."""

from __future__ import annotations

import difflib
import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from verify.errors import InputError
from verify.scripts.claims import Claim, Instance, every_hint
from verify.scripts.folders import Folder, short_path
from verify.scripts.plots import Plot
from verify.scripts.topic import TOPICS, PlacedFinding, Remark, Source, Topic

_SCRIPT_WORDS = re.compile(rb"\b(Topic|Source)\s*\(|\bimport\b.*\bTopic\b|\.claim\s*\(")
_NOT_SCRIPTS = re.compile(r"[._].*|test_.*|.*_test\.py|conftest\.py|node_modules")

_Placed = TypeVar("_Placed", Topic, PlacedFinding, Remark)


@dataclass(frozen=True)
class Audit:
    """What some scripts hold, in the source's order."""

    topics: tuple[Topic, ...] = ()
    claims: tuple[Claim, ...] = ()
    findings: tuple[PlacedFinding, ...] = ()
    remarks: tuple[Remark, ...] = ()
    source: Source | None = None
    paths: tuple[str, ...] = ()  # as the user gave them; none for the bundled audit
    known: Mapping[str, Claim] = field(default_factory=dict)  # also lemmas and repairs from other files
    folders: Mapping[Topic, Folder] = field(default_factory=dict)

    def claim(self, id: str) -> Claim:
        if id not in self.known:
            raise InputError(f"no claim has the id {id!r}{_nearest(id, self.known)}")
        return self.known[id]

    def plot(self, id: str) -> Plot:
        plots = {plot.id: plot for topic in self.topics for plot in topic.plots}
        if id not in plots:
            raise InputError(f"no plot has the id {id!r}{_nearest(id, plots)}")
        return plots[id]

    def __repr__(self) -> str:
        return f"<Audit of {len(self.claims)} claims, {len(self.findings)} findings>"

    def matching(self, text: str) -> Audit:
        """The part whose id, place, title or topic holds `text`, in any case."""

        def holds(*texts: str) -> bool:
            return any(text.casefold() in candidate.casefold() for candidate in texts)

        claims = tuple(
            claim
            for topic in self.topics
            for claim in topic.claims
            if claim in self.claims and holds(claim.id, claim.where, claim.title, topic.title)
        )
        ids = {claim.id for claim in claims}
        findings = tuple(f for f in self.findings if ids & {*f.claims} or holds(f.where, f.title))
        remarks = tuple(remark for remark in self.remarks if holds(remark.where))
        if not (claims or findings or remarks):
            raise InputError(f"no claim matches {text!r}{_nearest(text, self.known)}")
        return replace(self, claims=claims, findings=findings, remarks=remarks)


def bundled_audit() -> Path:
    """The audit that ships with the package: inside it when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_audit" if (package / "_audit").is_dir() else package.parent / "proofs"


def load(paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] = ()) -> Audit:
    """Run the scripts at these files and folders, or the bundled audit's. Bad input raises InputError."""
    given = tuple(os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths))
    folders: dict[Path, Folder] = {}
    scripts = []
    for path in given or (str(bundled_audit()),):
        found = [
            (folder := folders.setdefault(file.parent, Folder(file.parent)), vars(folder.run(file)))
            for file in _scripts_at(path)
        ]
        if not any(script.get(TOPICS) for _, script in found) and (len(given) < 2 or os.path.isdir(path)):
            raise InputError("there is no Topic here, so nothing to judge", origin=path)
        scripts += found
    return gather(scripts, given)


def gather(scripts: Iterable[tuple[Folder, Mapping[str, Any]]], paths: tuple[str, ...] = ()) -> Audit:
    """The audit of scripts that have been run, each given by its folder and its globals."""
    scripts = list(scripts)
    folders = {topic: folder for folder, script in scripts for topic in script.get(TOPICS, ())}
    topics = _in_order(folders)
    claims = tuple(claim for topic in topics for claim in topic.claims)
    findings = _in_order(_placed(f, topic) for topic in topics for f in topic.findings)
    remarks = _in_order(_placed(remark, topic) for topic in topics for remark in topic.remarks)
    sources = (value for _, script in scripts for value in script.values() if isinstance(value, Source))
    for index, claim in enumerate(ordered := sorted(claims, key=lambda claim: claim.id)):
        if index and ordered[index - 1].id == claim.id:
            raise _clash(ordered[index - 1], claim)
    plots: dict[str, Plot] = {}
    for plot in (plot for topic in topics for plot in topic.plots):
        if plots.setdefault(plot.id, plot) is not plot:
            raise _clash(plots[plot.id], plot)
    known = with_lemmas(claims)
    for placed in findings:
        for id in (*placed.claims, placed.finding.repair, *placed.finding.affects):
            if id is not None and id not in known:
                nearby = _claims_beside(dict.fromkeys(folders.values()), id)
                if id not in nearby:
                    cause = f"the finding names the unknown claim {id!r}{_nearest(id, nearby | known)}"
                    raise InputError(cause, origin=short_path(placed.origin))
                known = with_lemmas([nearby[id]]) | known
    return Audit(topics, claims, findings, remarks, next(sources, None), paths, known, folders)


def lemmas_of(claim: Claim) -> list[Claim]:
    sources = (hint.source if isinstance(hint, Instance) else hint for hint in every_hint(claim.using))
    return [source for source in sources if isinstance(source, Claim)]


def with_lemmas(claims: Iterable[Claim]) -> dict[str, Claim]:
    """These claims and all that they use, by id, each after its lemmas."""
    known: dict[str, Claim] = {}

    def visit(claim: Claim) -> None:
        if claim.id not in known:
            for lemma in lemmas_of(claim):
                visit(lemma)
        other = known.setdefault(claim.id, claim)
        if (other.statement, other.given) != (claim.statement, claim.given):
            raise _clash(other, claim)

    for claim in claims:
        visit(claim)
    return known


def _scripts_at(path: str) -> list[Path]:
    if os.path.isfile(path):
        return [Path(path).resolve()]
    if not os.path.isdir(path):
        raise InputError("there is no such file or folder", origin=path)
    return list(_scripts_in(Path(path).resolve(), nested=True))


def _scripts_in(folder: Path, *, nested: bool, holding: bytes = b"") -> Iterator[Path]:
    """Packages, names that start with `_` and files that speak of no topic are libraries, and not run."""
    try:
        for entry in sorted(folder.iterdir(), key=_natural):
            if _NOT_SCRIPTS.fullmatch(entry.name):
                continue
            if entry.suffix == ".py" and entry.is_file():
                if _SCRIPT_WORDS.search(text := entry.read_bytes()) and holding in text:
                    yield entry
            elif nested and entry.is_dir() and not entry.is_symlink():  # noqa: SIM102
                if not any((entry / mark).exists() for mark in ("__init__.py", "pyvenv.cfg")):
                    yield from _scripts_in(entry, nested=True)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", origin=str(error.filename)) from error


def _claims_beside(folders: Iterable[Folder], id: str) -> dict[str, Claim]:
    """The claims of the sibling scripts that spell out this id, or failing that, of them all."""
    claims: dict[str, Claim] = {}
    for holding in (id.encode(), b""):
        for folder in folders:
            for file in _scripts_in(folder.path, nested=False, holding=holding):
                topics = vars(folder.run(file)).get(TOPICS, ())
                claims |= {claim.id: claim for topic in topics for claim in topic.claims}
                if id in claims:
                    return claims
    return claims


def _natural(path: Path) -> list[str | int]:
    return [int(part) if part.isdecimal() else part for part in re.split(r"(\d+)", path.name)]


def _placed(item: Any, topic: Topic) -> Any:
    return replace(item, order=topic.order) if item.order is None else item


def _in_order(items: Iterable[_Placed]) -> tuple[_Placed, ...]:
    return tuple(sorted(items, key=lambda item: math.inf if item.order is None else item.order))


def _clash(first: Claim | Plot, second: Claim | Plot) -> InputError:
    cause = f"the id {first.id!r} is already taken at {short_path(first.origin)}"
    return InputError(cause, origin=short_path(second.origin))


def _nearest(id: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(id, list(known), n=3)
    return f"; did you mean {' or '.join(map(repr, close))}?" if close else ""
