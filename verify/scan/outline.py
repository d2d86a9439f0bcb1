"""The expanded text as prose and displays, each in its region, with the targets of the references."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from verify.scan.display_rows import Rows
from verify.scan.macros import Expanded
from verify.scan.markup import DISPLAYS, Markup
from verify.scan.numbering import DECLARATIONS, HEADINGS, Numbering, Targets, letter, named, tag_name
from verify.scan.plain_words import COLON, PAUSE, PIECE, STOP, Words
from verify.scan.proof_links import Head, link_proofs
from verify.scan.regions import Display, Kind, Outline, Prose, Region, Span
from verify.scan.run_in_heads import CLOSES_CASES, CONTINUES, END_OF_PROOF, RunIn, run_in

MAX_DEPTH = 60  # of regions within regions; deeper ones are part of the region around them

_DISPLAY = re.compile(rf"{DISPLAYS}|split|aligned")
_LIST = re.compile(r"(?:itemize|enumerate|description|(?:compact|inpara|aspara)(?:item|enum|desc))\*?")
_FLOAT = re.compile(r"(?:wrap|sideways|long)?(?:figure|table|tabular[xy]?|picture|titlepage)\*?")
_WORTH_READING = re.compile(rf"\\begin\s*\{{(?:{DISPLAYS}|algorithm)|(?<!\\)\\\[|\$\$")
_ARGUMENTS = {"minipage": 1, "multicols": 1, "tabular": 1, "adjustbox": 1, "spacing": 1}
# The commands of algorithmic, algpseudocode and algorithm2e, in lower case, with the words that they print.
_LINES = {
    name: words
    for words, names in {
        "": "state statex endfor endwhile endloop endprocedure endfunction loop ; \\",
        "Input:": "require kwin kwdata input inputs kwinput parameter parameters",
        "Output:": "ensure kwout kwresult output kwoutput",
        "Initialize": "init initialize kwinit",
        "Return": "return kwret",
        "For": "for lfor",
        "For all": "forall foreach lforeach lforall",
        "While": "while lwhile",
        "Repeat": "repeat",
        "Until": "until",
        "If": "if uif lif eif leif elsif elseif uelseif lelseif",
        "Otherwise": "else uelse lelse",
    }.items()
    for name in names.split()
}
_IN_LINES = {"to": " to ", "kwto": " to ", "and": " and ", "or": " or ", "not": " not "}


@dataclass
class _Frame:
    """Something that is open. One with no `end` is closed by what follows it."""

    region: Region
    role: str  # environment, heading, section body, list, item, branch, or run-in
    end: int | None = None
    level: int = 0  # of a heading; of a list, how many items it has had
    name: str = ""  # of a case, its number; of a list, the pattern of its labels


@dataclass
class _Walk:
    markup: Markup
    numbering: Numbering
    frames: list[_Frame]
    words: Words
    targets: Targets = field(default_factory=Targets)
    found: list[Words | tuple[Display, list[Words]]] = field(default_factory=list)
    heads: list[Head] = field(default_factory=list)
    restatable: dict[str, Region] = field(default_factory=dict)
    stops: set[int] = field(default_factory=set)  # the braces at which a line of an algorithm ends
    otherwise: dict[int, int] = field(default_factory=dict)  # the braces around the last argument of \eIf
    subequations: Span | None = None

    @property
    def region(self) -> Region:
        return self.frames[-1].region

    def within(self, kind: Kind) -> Region | None:
        return next((region for region in self.region.lineage if region.kind == kind), None)

    def cut(self, position: int, always: bool = False) -> None:
        """Start new prose. Prose that is empty is kept only beside a display."""
        if always or self.words.last.strip(f"\n{STOP}{PAUSE}{COLON}") or self._follows_display():
            self.found.append(self.words)
        self.words = Words(self.markup, position, self.region)

    def _follows_display(self) -> bool:
        return bool(self.found) and isinstance(self.found[-1], tuple)

    def open(self, kind: Kind | None, role: str, position: int, end: int | None = None) -> _Frame:
        frame = _Frame(Region(kind, self.region) if kind else self.region, role, end)
        if len(self.frames) < MAX_DEPTH:
            self.frames.append(frame)
            if kind:
                self.cut(position)
        return frame

    def close(self, index: int, position: int) -> None:
        """Close the frame with this index, and those inside it."""
        del self.frames[max(1, index) :]
        if self.region is not self.words.region:
            self.cut(position)

    def loose(self) -> list[tuple[int, _Frame]]:
        """The innermost frames that have no end of their own, outermost first."""
        first = max(index for index, frame in enumerate(self.frames) if frame.end is not None) + 1
        return list(enumerate(self.frames))[first:]

    def close_run_ins(self, position: int, keep: tuple[Kind, ...] = ()) -> None:
        for index, frame in self.loose():
            if frame.role == "run-in" and frame.region.kind not in keep:
                return self.close(index, position)

    def name(self, region: Region, word: str, number: str, title: Span | None, position: int) -> None:
        words = Words(self.markup, position, region).read(title)
        region.title = self.targets.numbers[region] = f"{word} {number}".strip()
        self.heads.append(Head(region, words))
        if number and (usual := named(word.rpartition(" ")[2])):
            self.targets.add(f"{usual[1]} {number}", region, position)
        if region.kind == "assumption":
            for short in (number, self.markup[title]):
                if re.fullmatch(r"\(?[A-Z]\.?[0-9]+\)?", short):
                    self.targets.add(tag_name(short), region, position)

    def run(self) -> None:
        text = self.markup.text
        document = re.search(r"\\begin\s*\{document\}", text)
        position = document.end() if document else 0
        for piece in PIECE.finditer(text, 0, position):
            if (piece["command"] or "").rstrip("*") in DECLARATIONS:
                self.numbering.obey(piece["command"], piece.end())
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
            if note and _WORTH_READING.search(self.markup.text, note.start, note.end):
                self.open("remark", "environment", note.start, note.end)
                return note.start
            return after
        if command in self.restatable:
            self.heads.append(Head(self.restatable[command], None))
        if ending := END_OF_PROOF.match(self.markup.text, start):
            self.end_proof(ending.end())
            return ending.end()
        if text[0] == "\\" and (algorithm := self.within("algorithm")):
            if after := self.line(algorithm, (command or text[1:]).lower(), position):
                return after
        if self.words.last in ("", "\n", ".", ":", STOP, PAUSE, COLON) or command in ("paragraph", "proof"):
            if head := run_in(self.markup, start, opens_paragraph=self.words.last not in (".", ":")):
                if self.run_in(head):
                    return head.end
        if text == "\n\n":
            self.paragraph(position)
        return self.words.take(piece)

    def display(self, piece: re.Match[str]) -> int:
        body, position = self.markup.formula(piece)
        if body:
            body = Span(piece.start(), body.end) if piece["edge"] else body
            asides = Rows(self.markup, body, self.region).read(
                piece["name"] or "", self.numbering, self.targets
            )
            latex = self.markup.text[body.start : body.end]
            self.cut(position, always=True)
            self.found.append((Display(body.start, self.region, latex, position), asides))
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
            worth = name != "thebibliography" and _WORTH_READING.search(markup.text, position, end)
            if not worth:
                return end
            if "algorithm" not in worth.group():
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
        if not sort or (sort.kind == "algorithm" and self.within("algorithm")):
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
        if start in self.stops or _LIST.fullmatch(piece["name"] or ""):
            self.words.add(STOP)
        if piece["name"] == "subequations":
            self.subequations, self.numbering.in_subequations = None, False
        for index, frame in enumerate(self.frames):
            if frame.end == start:
                self.close(index, position)
                break
        if start in self.otherwise:
            self.open("case", "branch", position, self.otherwise[start])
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
        self.name(
            frame.region, "", self.numbering.step(counter) if counter == command else "", title, position
        )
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
        if self.region.kind in ("proof", "case") and not self.within("algorithm"):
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

    def line(self, algorithm: Region, command: str, position: int) -> int | None:
        """Take in a command of an algorithm, if this is one."""
        markup = self.markup
        if command == "caption":
            (caption,), position = markup.arguments(position, 1)
            self.heads.append(Head(algorithm, Words(markup, position, algorithm).read(caption)))
            for label in re.findall(r"\\label\s*\{([^{}]*)", markup[caption]):
                self.targets.by_key[label] = algorithm
            return position
        if command in _IN_LINES:
            self.words.add(_IN_LINES[command])
            return position
        if command not in _LINES and command != "endif":
            return None
        words = _LINES.get(command, "")
        self.words.add(STOP)
        if command in ("endif", "else", "elsif", "elseif"):
            branches = [index for index, frame in self.loose() if frame.role == "branch"]
            is_braced = markup.argument(position if words == "Otherwise" else markup.argument(position)[1])[0]
            if branches and not is_braced:
                self.close(branches[-1], position)
        position = markup.option(position)[1] if words else position
        first, after = markup.argument(position)
        second, after = markup.argument(after)
        if words in ("If", "Otherwise"):
            body = second if words == "If" else first
            self.open("case", "branch", position, body.end if body else None)
            if body and command in ("eif", "leif") and (third := markup.argument(after)[0]):
                self.otherwise[body.end] = third.end
        self.stops |= {span.end for span in (first, second) if span and words}
        self.words.add(f"{words}{STOP}" if words in ("Otherwise", "Repeat") else f"{words} ")
        return position

    def run_in(self, head: RunIn) -> bool:
        """Open the region of a head such as `Lemma 2.`, unless it is none where it stands."""
        if head.kind == "case":
            if not self.within("proof"):
                return False
            for index, frame in self.loose():
                is_outer = re.fullmatch(rf"{re.escape(frame.name)}(?:\.\w+|[a-z])", head.number)
                if frame.role == "run-in" and frame.region.kind == "case":
                    if not is_outer and (head.word != "Subcase" or frame.level):
                        self.close(index, head.end)
                        break
        elif head.kind == self.region.kind and not self.words.last.strip() and not self._follows_display():
            if self.frames[-1].role != "run-in":
                return True  # it repeats the heading or the environment that has just opened
            self.close_run_ins(head.end)
        else:
            self.close_run_ins(head.end, keep=_may_hold(head.kind, head.word))
        frame = self.open(head.kind, "run-in", head.end)
        frame.name, frame.level = head.number, head.word == "Subcase"
        self.name(frame.region, head.word, head.number, None if head.kind == "case" else head.title, head.end)
        if head.kind == "case" and head.title:
            self.words.add("Suppose ")
            self.words.read(head.title).add(STOP)
        return True

    def paragraph(self, position: int) -> None:
        """A statement with a run-in head ends with its paragraph, and the cases with words that sum them up."""
        frame, text = self.frames[-1], self.markup.text
        if frame.role != "run-in" or frame.region.kind == "proof":
            return
        if frame.region.kind == "case":
            if CLOSES_CASES.match(text, position):
                self.close_run_ins(position, keep=("proof",))
        elif self.words.last in (".", "?", STOP) or (not self.words.last and self._follows_display()):
            if not CONTINUES.match(text, position):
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
    markup, document = Markup(paper), Region("document")
    frames = [_Frame(document, "environment", len(paper.text))]
    walk = _Walk(markup, Numbering(markup), frames, Words(markup, 0, document))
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
