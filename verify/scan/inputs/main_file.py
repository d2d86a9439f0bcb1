"""Which of several files is the paper, and which file a chapter names as its root."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from verify.errors import InputError
from verify.scan.inputs.archives import ARCHIVES, MARKDOWN, TEX

SOURCE_NEEDED = "the scan needs the paper's source, in LaTeX or Markdown"
VERBATIM = r"verbatim\*?|Verbatim|lstlisting|minted|comment|filecontents\*?|tikzpicture"
_MOST_LISTED = 12

_INERT = re.compile(
    rf"""\\[\\%] | %[^\n]* | \\verb\*?(?P<fence>[^A-Za-z\s])[^\n]{{0,200}}?(?P=fence)
      | \\begin\{{(?P<name>{VERBATIM})\}}.*?(?:\\end\{{(?P=name)\}}|\Z)""",
    re.VERBOSE | re.DOTALL,
)
_CLASS = re.compile(
    r"\\document(?:class|style)\s*(?:\[(?P<option>[^\]]{0,2000})\]\s*)?\{(?P<name>[^{}]{0,200})\}"
)
_CHILD_CLASSES = ("subfiles", "standalone")
_INCLUDE = re.compile(
    r"""\\(?:(?:sub)?import\*?\s*\{(?P<folder>[^{}]*)\}|input|include|subfile|includestandalone)
        (?:\s*\{(?P<braced>[^{}]*)\}|\s+(?P<bare>[^\s{}\\]+))""",
    re.VERBOSE,
)
_ROOT = re.compile(
    r"""^[ \t]*%[% \t]*(?:![ \t]*TEX[ \t]+root[ \t]*[=:]|TEX[ \t]+root[ \t]*=|TeX-master:(?=[ \t]*"))(.*)""",
    re.IGNORECASE | re.MULTILINE,
)


def root_named(text: str) -> tuple[str, int] | None:
    """The root that a chapter names, and the offset at which it does."""
    found = _CLASS.search(_live(text))
    if found and found["name"].strip() == "subfiles" and found["option"]:
        return found["option"].strip(), found.start()
    comment = _ROOT.search(text)
    if not comment or (found and found["name"].strip() not in _CHILD_CLASSES):
        return None
    name = comment[1].strip(" \t\"'").replace("\\", "/")
    return (name, comment.start()) if name else None


def main_file(place: Path, paths: Sequence[Path], text_of: Callable[[Path], str]) -> Path:
    """The paper among the files of a folder or an archive."""

    def ending_in(*suffixes: str) -> list[Path]:
        return sorted(path for path in paths if path.suffix.lower() in suffixes)

    usages = {
        path.parent / name: usage
        for path in paths
        if path.name.upper().startswith("00README")
        for name, usage in _usages(text_of(path))
    }
    sources = [path for path in ending_in(*TEX) if usages.get(path) != "ignore"]
    notes = ending_in(*MARKDOWN)
    candidates = (
        [path for path in paths if usages.get(path) == "toplevel"]
        or _documents({path: _live(text_of(path)) for path in sources})
        or (sources if len(sources) == 1 else [])
    )
    if not candidates and not sources:
        candidates = [path for path in notes if path.stem.lower() != "readme"]
        candidates = candidates or ([] if ending_in(".pdf") else notes)
    if len(candidates) == 1:
        return candidates[0]
    if candidates:
        raise InputError(
            f"{place} has {len(candidates)} possible main files; name one: {_listed(candidates)}"
        )
    if sources:
        raise InputError(rf"{place} has no main file with a \documentclass; name one: {_listed(sources)}")
    if inner := ending_in(*ARCHIVES):
        raise InputError(f"{place} holds no paper but another archive; scan that by itself: {_listed(inner)}")
    if ending_in(".pdf"):
        raise InputError(f"{place} holds a PDF but no .tex file: {SOURCE_NEEDED}")
    raise InputError(f"{place} has no main file: it holds no .tex or Markdown file")


def _live(text: str) -> str:
    """With spaces for comments and verbatim text."""
    return _INERT.sub(lambda found: " " * len(found.group()), text)


def _listed(paths: list[Path]) -> str:
    return ", ".join(map(str, paths[:_MOST_LISTED])) + ", …" * (len(paths) > _MOST_LISTED)


def _usages(readme: str) -> list[tuple[str, str]]:
    """What arXiv's 00README says of each file: in its old form of lines, or in JSON or YAML."""
    usages = re.findall(r"^[ \t]*(\S+)[ \t]+(toplevel|ignore)(?:file)?[ \t]*$", readme, re.MULTILINE)
    for entry in re.split(r"[{}]|^[ \t]*- ", readme, flags=re.MULTILINE):
        fields = dict(re.findall(r"""\b(filename|usage)"?\s*:\s*["']?([^"',\n]+)""", entry))
        if len(fields) == 2:
            usages.append((fields["filename"].strip(), fields["usage"].strip()))
    return usages


def _documents(texts: dict[Path, str]) -> list[Path]:
    """The files that no other includes, and that have a class, or include a preamble that has one."""
    classed = {
        path
        for path, text in texts.items()
        if (found := _CLASS.search(text)) and found["name"].strip() not in _CHILD_CLASSES
    }
    includes = {path: (_included(path, text) & texts.keys()) - {path} for path, text in texts.items()}
    included = set().union(*includes.values())
    outermost = [path for path in texts if path not in included and ({path} | includes[path]) & classed]
    return outermost or sorted(classed)


def _included(path: Path, text: str) -> set[Path]:
    names = [
        os.path.join(found["folder"] or "", (found["braced"] or found["bare"] or "").strip(' "'))
        for found in _INCLUDE.finditer(text)
    ]
    return {Path(os.path.normpath(path.parent / (name + end))) for name in names for end in ("", ".tex")}
