"""The expanded text as prose and displays, each in its region, with the targets of the references."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import replace

from verify.scan.inputs.macros import Expanded
from verify.scan.inputs.packages import DISPLAYS
from verify.scan.structure.delimiters import Markup
from verify.scan.structure.display_rows import Rows
from verify.scan.structure.numbering import DECLARATIONS, HEADINGS, letter, tag_name
from verify.scan.structure.open_regions import OpenRegions
from verify.scan.structure.plain_words import COLON, PAUSE, PIECE, STOP, Words
from verify.scan.structure.proof_links import Head, link_proofs
from verify.scan.structure.pseudocode import Pseudocode
from verify.scan.structure.regions import Display, Kind, Outline, Prose, Region, Span
from verify.scan.structure.run_in_heads import (
    BASE_CASE,
    CLOSES_CASES,
    CONTINUES,
    END_OF_PROOF,
    LEAVES_BASE_CASE,
    RunIn,
    run_in,
)

_DISPLAY = re.compile(rf"{DISPLAYS}|split|aligned")
_LIST = re.compile(r"(?:itemize|enumerate|description|(?:compact|inpara|aspara)(?:item|enum|desc))\*?")
_FLOAT = re.compile(r"(?:wrap|sideways|long)?(?:figure|table|tabular[xy]?|picture|titlepage)\*?")
_WORTH_READING = re.compile(rf"\\begin\s*\{{(?:{DISPLAYS}|algorithm)|(?<!\\)\\\[|\$\$")
_SUBCASE = re.compile(r"\*?\s*\{\s*(?:Subcase|Step|Case[ ~]+\w+\.\w|Case[ ~]+\d+[a-z])")
_CONDITION = re.compile(r" ?\(?(?:\$|\\\()")
_ARGUMENTS = {"minipage": 1, "multicols": 1, "tabular": 1, "adjustbox": 1, "spacing": 1}


class _Walk(OpenRegions):
    def __init__(self, paper: Expanded) -> None:
        super().__init__(Markup(paper))
        self.pseudocode = Pseudocode(self)
        self.restatable: dict[str, Region] = {}
        self.subequations: Span | None = None
        self.worth_reading = [found.start() for found in _WORTH_READING.finditer(paper.text)]

    def holds_steps(self, start: int, end: int) -> bool:
        return bisect_left(self.worth_reading, start) < bisect_left(self.worth_reading, end)

    def run(self) -> None:
        text = self.markup.text
        document = re.search(r"\\begin\s*\{document\}", text)
        position = document.end() if document else 0
        for early in PIECE.finditer(text, 0, position):
            if (early["command"] or "").rstrip("*") in DECLARATIONS:
                self.numbering.obey(early["command"], early.end())
        self.words.start = position
        while piece := PIECE.match(text, position):
            position = self.take(piece)
        self.cut(position, always=not self.found)

    def take(self, piece: re.Match[str]) -> int:
        text, start, position = piece.group(), piece.start(), piece.end()
        command = (piece["command"] or "").rstrip("*")
        if text == "}" or piece["edge"] == "end":
            return self.end(piece)
        if text in (r"\[", "$$") or (piece["edge"] and _DISPLAY.fullmatch(piece["name"])):
            return self.display(piece)
        if piece["edge"] and piece["name"] != "math":
            return self.begin(piece)
        if command in DECLARATIONS:
            return self.numbering.obey(piece["command"], position)
        if command in HEADINGS:
            return self.heading(piece["command"], position)
        if command == "item":
            return self.item(position)
        if command == "label":
            (label,), position = self.markup.arguments(position, 1)
            self.targets.by_key[self.markup[label]] = self.subequations or self.region
            return position
        if command == "footnote":
            note, after = self.markup.argument(self.markup.option(position)[1])
            if note and self.holds_steps(note.start, note.end):
                self.open("remark", "environment", note.start, note.end)
                return note.start
            return after
        if command in self.restatable:
            self.heads.append(Head(self.restatable[command], None))
        if ending := END_OF_PROOF.match(self.markup.text, start):
            self.end_proof(ending.end())
            return ending.end()
        algorithm = self.region.within("algorithm")
        name = (command or text[1:]).lower()
        if algorithm and text[0] == "\\" and (after_line := self.pseudocode.take(algorithm, name, position)):
            return after_line
        is_at_a_break = self.words.last in ("", "\n", ".", ":", STOP, PAUSE, COLON)
        may_open = is_at_a_break or command in ("paragraph", "proof")
        if command == "paragraph" and not _SUBCASE.match(self.markup.text, position):
            for index in [index for index, frame in self.loose() if frame.is_paragraph][:1]:
                self.close(index, start)
        if may_open and not algorithm:
            head = run_in(self.markup, start, opens_paragraph=self.words.last not in (".", ":"))
            if head and self.run_in(head, is_paragraph=command == "paragraph"):
                return head.end
        if text == "\n\n":
            self.paragraph(position)
        return self.words.take(piece)

    def display(self, piece: re.Match[str]) -> int:
        body, position = self.markup.formula(piece)
        if body:
            body = Span(piece.start(), body.end) if piece["edge"] else body
            rows = Rows(self.markup, body, self.region)
            asides = rows.read(piece["name"] or "", self.numbering, self.targets)
            latex = self.markup.text[body.start : body.end]
            self.cut(position, always=True)
            display = Display(body.start, self.region, latex, position, definitions=(*rows.definitions,))
            self.found.append((display, asides))
            if r"\blacksquare" in latex or r"\qed" in latex:
                self.end_proof(position)
        return position

    def begin(self, piece: re.Match[str]) -> int:
        markup, name = self.markup, piece["name"]
        end = markup.ends.get(piece.start())
        if end is None and name != "document":
            markup.unclosed(rf"\begin{{{name}}}", piece.start())
        option, position = markup.option(piece.end())
        if end and (name == "thebibliography" or _FLOAT.fullmatch(name)):
            if name == "thebibliography" or not self.holds_steps(position, end):
                return end
            first = self.worth_reading[bisect_left(self.worth_reading, position)]
            if "algorithm" not in markup.text[first : first + len(r"\begin {algorithm")]:
                self.open("remark", "environment", position, end)
        elif _LIST.fullmatch(name):
            self.words.add(COLON)
            self.open(None, "list", position, end).name = markup[option]
        elif name == "subequations" and end:
            self.subequations = Span(position, end)
            number = tag_name(self.numbering.step("equation"))
            self.targets.add(number, self.subequations, position)
            self.numbering.in_subequations, self.numbering.values["subequation"] = True, 0
        elif name in ("appendix", "appendices"):
            self.numbering.obey("appendix", position)
        elif name == "abstract":
            self.open("remark", "environment", position, end).region.title = "Abstract"
        else:
            return self.environment(name, option, position, end)
        return markup.arguments(position, _ARGUMENTS.get(name, 0))[1]

    def environment(self, name: str, title: Span | None, position: int, end: int | None) -> int:
        markup, macro, label = self.markup, None, None
        if name.rstrip("*") == "restatable":
            (inner, macro), position = markup.arguments(position, 2)
            name = markup[inner]
        sort = self.numbering.environment(name)
        if not sort or (sort.kind == "algorithm" and self.region.within("algorithm")):
            return markup.arguments(position, _ARGUMENTS.get(name, 0))[1]
        number = self.numbering.step(sort.counter) if sort.counter else ""
        if sort.label_prefix is not None:
            (title, label), position = markup.arguments(position, 2)
        elif sort.kind == "algorithm" and name not in self.numbering.declared:
            title = None  # the option places the float
        elif markup.text.startswith("{", position) and not title:
            argument, after = markup.argument(position)
            if sort.kind == "proof" or re.fullmatch(r"[A-Z0-9.]+|\\ref\{[^{}]*\}", markup[argument]):
                title, position = argument, after
        self.close_run_ins(position, keep=_may_hold(sort.kind, sort.word))
        region = self.open(sort.kind, "environment" if end else "run-in", position, end).region
        self.name(region, sort.word, number, title, position)
        if label:
            self.targets.by_key[f"{sort.label_prefix}:{markup[label]}"] = region
        if macro:
            self.restatable[markup[macro]] = region
        return position

    def end(self, piece: re.Match[str]) -> int:
        start, position = piece.span()
        if start in self.pseudocode.stops or _LIST.fullmatch(piece["name"] or ""):
            self.words.add(STOP)
        if piece["name"] == "subequations":
            self.subequations, self.numbering.in_subequations = None, False
        for index, frame in enumerate(self.frames):
            if frame.end == start:
                self.close(index, position)
                break
        if start in self.pseudocode.otherwise:
            self.open("case", "branch", position, self.pseudocode.otherwise[start])
            self.words.add(f"Otherwise{STOP}")
        return position

    def end_proof(self, position: int) -> None:
        proofs = [
            index for index, frame in self.loose() if frame.role == "run-in" and frame.region.kind == "proof"
        ]
        if proofs:
            self.close(proofs[-1], position)

    def heading(self, command: str, position: int) -> int:
        (title,), position = self.markup.arguments(position, 1)
        counter = command.rstrip("*")
        level = HEADINGS.index(counter)
        head = run_in(self.markup, title.start, heading=title) if title else None
        for index, frame in self.loose():
            outlasts = frame.role == "section body" and frame.region.kind == "proof" and not head
            if not outlasts and (frame.role != "heading" or frame.level >= level):
                self.close(index, position)
                break
        frame = self.open("section" if level else "chapter", "heading", position)
        frame.level = level
        number = self.numbering.step(counter) if counter == command else ""
        self.name(frame.region, "", number, title, position)
        if head and head.kind != "case":
            body = self.open(head.kind, "section body", position).region
            self.name(body, head.word, head.number, head.title, position)
            self.heads[-1].is_section_body = True
        return position

    def item(self, position: int) -> int:
        tag, position = self.markup.option(position)
        self.words.add(PAUSE)
        lists = [index for index, frame in enumerate(self.frames) if frame.role == "list"]
        if not lists:
            return position
        self.close(lists[-1] + 1, position)
        frame = self.frames[-1]
        frame.level += 1
        name = tag_name(self.markup[tag] or _item_label(frame.name, frame.level))
        is_named = bool(re.fullmatch(r"\([A-Z]{1,2}[.-]?[0-9]+[a-z']?\)", name))
        is_labelled = self.markup.text.startswith(r"\label", self.markup.after_spaces(position))
        if self.region.kind in ("proof", "case") and not self.region.within("algorithm"):
            self.open("case", "item", position)
        elif (self.region.kind == "assumption" and (is_labelled or is_named)) or (
            self.region.kind in ("document", "chapter", "section") and is_named and name[1] in "AH"
        ):
            self.open("assumption", "item", position).region.title = name if name != "()" else ""
        if is_named:
            self.targets.add(name, self.region, position)
        elif tag and len(self.markup[tag]) > len("(viii)"):
            self.words.read(tag).add(COLON)
        return position

    def run_in(self, head: RunIn, *, is_paragraph: bool) -> bool:
        """Open the region of a head such as `Lemma 2.`, unless it is none where it stands."""
        if head.kind == "case":
            if not (self.region.within("proof") or is_paragraph):
                return False
            for index, frame in self.loose():
                is_outer = re.fullmatch(rf"{re.escape(frame.name)}(?:\.\w+|[a-z])", head.number)
                is_case = frame.role == "run-in" and frame.region.kind == "case"
                if is_case and not is_outer and (head.word != "Subcase" or frame.level):
                    self.close(index, head.end)
                    break
        elif head.kind == self.region.kind and not self.words.last.strip() and not self.follows_display():
            if self.frames[-1].role != "run-in":
                return True  # it repeats the heading or the environment that has just opened
            self.close_run_ins(head.end)
        else:
            self.close_run_ins(head.end, keep=_may_hold(head.kind, head.word))
        frame = self.open(head.kind, "run-in", head.end)
        frame.name, frame.level = head.number, head.word == "Subcase"
        frame.is_paragraph = is_paragraph and head.kind == "case"
        counter = re.fullmatch(r"\\(?:the|arabic\{)(\w+)\}?", head.number)
        number = self.numbering.shown(counter[1]) if counter else head.number
        self.name(frame.region, head.word, number, None if head.kind == "case" else head.title, head.end)
        if head.kind == "case" and head.title:
            self.words.add("Suppose ")
            self.words.read(head.title).add(STOP)
        elif head.kind == "case" and _CONDITION.match(self.markup.text, head.end):
            self.words.add("Suppose ")
        return True

    def paragraph(self, position: int) -> None:
        """A statement with a run-in head ends with its paragraph, and the cases with words that sum them up."""
        frame, text = self.frames[-1], self.markup.text
        if frame.role != "run-in" or frame.region.kind == "proof":
            return
        if frame.region.kind == "case":
            if frame.region.title == BASE_CASE and LEAVES_BASE_CASE.match(text, position):
                self.close(len(self.frames) - 1, position)
            elif CLOSES_CASES.match(text, position):
                self.close_run_ins(position, keep=("proof",))
        elif not CONTINUES.match(text, position) and (
            self.words.last in (".", "?", STOP) or (not self.words.last and self.follows_display())
        ):
            self.close(len(self.frames) - 1, position)


def _may_hold(kind: Kind, word: str) -> tuple[Kind, ...]:
    """The regions with no end of their own that stay open around a new one."""
    return ("proof", "case") if kind in ("proof", "case", "algorithm") or word == "Claim" else ()


def _item_label(pattern: str, count: int) -> str:
    r"""The label that a list's option, such as `label=(A\arabic*)` or `(H1)`, gives to an item."""
    pattern = re.sub(r".*label\s*=", "", pattern).partition(",")[0].replace(r"\Alph*", letter(count))
    return re.sub(r"\\arabic\*|\\arabic\{\w+\}|1", str(count), pattern)


def outline(paper: Expanded) -> Outline:
    """What is never closed is reported in `paper.messages`, and passed over."""
    walk = _Walk(paper)
    walk.run()
    targets = walk.targets
    merged = link_proofs(walk.heads, targets)
    passages: list[Prose | Display] = []

    def placed(words: Words) -> Prose:
        words.region = merged.get(words.region, words.region)
        return words.prose(targets)

    for part in walk.found:
        if isinstance(part, Words):
            passages.append(placed(part))
        else:
            display, asides = part
            region = merged.get(display.region, display.region)
            passages.append(replace(display, region=region, asides=tuple(map(placed, asides))))
    for region in {region for part in passages for region in part.region.lineage}:
        region.parent = merged.get(region.parent, region.parent) if region.parent else None
    by_key = {
        key: merged.get(end, end) if isinstance(end, Region) else end for key, end in targets.by_key.items()
    }
    return Outline(passages, by_key)
