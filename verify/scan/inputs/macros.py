"""One text from a paper's files, with its includes followed and its macros expanded. TeX is never run."""

from __future__ import annotations

import os
from collections import ChainMap
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate
from pathlib import Path

from verify.errors import InputError
from verify.scan.inputs.conditionals import Conditionals
from verify.scan.inputs.declarations import READERS, Declaration, Macro
from verify.scan.inputs.math_mode import DECORATION, Output
from verify.scan.inputs.packages import ALWAYS, DISPLAY_NAMES, ON_REQUEST, STANDARD
from verify.scan.inputs.sources import DIRECTIVE, Files, Message, Piece, Root, Source, pieces
from verify.scan.inputs.token_stack import TokenStack, commands, spelled
from verify.scan.structure.regions import named

MAX_MACRO_DEPTH = 60
MAX_GROWTH = 100_000  # tokens that one call may put in, with all the calls that it leads to
MAX_TOTAL_GROWTH = 10_000_000
MAX_WASTED = 3_000_000  # tokens searched for endings that never come
_MAX_ROOTS = 4  # a section may name its chapter, and that the book


_IMPORTS = commands("import subimport inputfrom subinputfrom includefrom subincludefrom")
_INCLUDES = commands("input include subfile subfileinclude") | _IMPORTS
_DRAWINGS = (".pgf", ".tikz", ".pdf_tex", ".eps_tex", ".pdf_t", ".pstex_t")  # often larger than the paper
_LOADERS = {
    **dict.fromkeys(commands("usepackage RequirePackage"), ".sty"),
    **dict.fromkeys(commands("documentclass documentstyle LoadClass"), ".cls"),
}
_THEOREM_DECLARATIONS = commands(
    "newtheorem declaretheorem spnewtheorem newmdtheoremenv newtcbtheorem numberwithin counterwithin"
)
_UNDERSTOOD = {DECORATION, r"\@ifmath", r"\@ifmtarg"}
# The scanner finds its way by these, so the paper's own version of them is of no use.
_KEPT = {*_INCLUDES, *_LOADERS, *READERS, *_THEOREM_DECLARATIONS}
_KEPT |= commands(r"begin end [ ] ( ) \ label left right chapter section subsection csname ensuremath color")
_KEPT |= {rf"\begin{{{name}}}" for name in ("document", "proof", *DISPLAY_NAMES)}
# A class or a style redefines these only to change how they look.
_KEPT_FROM_STYLES = commands(
    """ref eqref cref Cref cite item caption footnote appendix paragraph subsubsection par emph textbf textit
    text mbox frac sqrt quad qquad nonumber tag bf it rm cal sf tt em small footnotesize normalsize protect
    qed qedhere title author maketitle"""
) | commands(" ".join(f"{name} end{name}" for name in DISPLAY_NAMES))
_ENVIRONMENTS = """theorem lemma proposition corollary definition assumption remark example algorithm
    algorithmic abstract itemize enumerate description cases array"""
_KEPT_FROM_STYLES |= {rf"\begin{{{name}}}" for name in _ENVIRONMENTS.split()}


@dataclass
class Expanded:
    text: str = ""
    places: list[Piece] = field(default_factory=list)  # of each character
    # The offset in the text, what follows `verify:`, and the place.
    directives: list[tuple[int, str, Piece]] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)


def expand(files: Files) -> Expanded:
    """A chapter that names its root is read where the root includes it, with the rest of the root silent."""
    root = _outermost_root(files)
    if isinstance(root, Root):
        expander = _Expander(files.seen_from(root), chapter=files.paper)
        expander.read(root.source)
        if not expander.has_met_chapter and root.is_allowed:
            expander.read(files.paper)
        if expander.has_met_chapter:
            return expander.result()
        cause = files.outside(root.source.name).cause
        root = Message.at(root.named_at, f"the root does not include this file, and {cause}")
    expander = _Expander(files)
    expander.messages += [root] if root else []
    expander.read(files.paper)
    return expander.result()


def _outermost_root(files: Files) -> Root | Message | None:
    root = files.root(files.paper)
    for _ in range(_MAX_ROOTS):
        if not isinstance(root, Root) or not isinstance(outer := files.root(root.source), Root):
            break
        root = Root(outer.source, outer.is_allowed, root.named_at)
    return root


@cache
def _built_in(definitions: str) -> dict[str, Macro]:
    stack, macros = TokenStack(), dict[str, Macro]()
    stack.push(pieces(Source(Path("latex.sty"), "", definitions)))

    def built_name(caller: Piece) -> str:
        return "\\" + "".join(spelled(stack.until((r"\endcsname",), caller))).strip()

    while stack.peek():
        if (piece := stack.pop()).text.strip():
            macros |= READERS[piece.text](Declaration(piece, stack, macros, built_name))
    return macros


@dataclass(frozen=True)
class _OpenFile:
    identity: Path
    is_style: bool  # or included by one
    is_silent: bool  # read for its definitions alone
    conditionals: int  # how many were open before it


class _Expander:
    def __init__(self, files: Files, chapter: Source | None = None) -> None:
        self.files, self.stack, self.output = files, TokenStack(), Output()
        self.chapter, self.has_met_chapter, self.in_document = chapter, False, False
        self.own: dict[str, Macro] = {}
        self.built_in = dict(_built_in(ALWAYS))
        self.macros = ChainMap(self.own, self.built_in)
        self.conditionals = Conditionals(self.stack, self.macros, self.own)
        self.reading: list[_OpenFile] = []
        self.styles: set[Path] = set()
        self.directives: list[tuple[int, str, Piece]] = []  # by the number of pieces before each
        self.messages: list[Message] = []
        self.growth = self.total_growth = self.asides = 0

    def result(self) -> Expanded:
        text, places, lengths = self.output.written()
        offsets = [0, *accumulate(lengths)]
        directives = [(offsets[index], said, place) for index, said, place in self.directives]
        return Expanded(text, places, directives, list(dict.fromkeys(self.messages)))

    def read(self, source: Source) -> None:
        self.enter(source)
        self.run()

    def enter(self, source: Source) -> None:
        identity, outer = self.files.identity(source.path), self.reading[-1] if self.reading else None
        is_style = source.is_style or bool(outer and outer.is_style)
        is_silent = is_style or (outer.is_silent if outer else self.chapter is not None)
        if self.chapter and identity == self.files.identity(self.chapter.path):
            source, is_silent, self.has_met_chapter = self.chapter, False, True
            self.stack.pieces.clear()  # nothing after the chapter bears on it
        self.reading.append(_OpenFile(identity, is_style, is_silent, len(self.conditionals.open)))
        self.stack.push([*pieces(source), Piece("", source, len(source.text), len(source.text))])

    @property
    def is_heeded(self) -> bool:
        """Whether comments and trouble here concern the scan. Those in a root's other chapters do not."""
        file = self.reading[-1]
        return not file.is_style and not (file.is_silent and self.in_document)

    def run(self) -> None:
        while self.stack.pieces:
            piece = self.stack.pieces.pop()
            text, file = piece.text, self.reading[-1]
            if not text:
                self.reading.pop()
                if file.is_style:
                    del self.conditionals.open[file.conditionals :]
                piece = piece._replace(text=" ")
            elif text.startswith(DIRECTIVE):
                self.directive(piece)
                continue
            elif text[0] == "\\" and piece.depth >= 0 and self.obey(piece):
                continue
            if not file.is_silent or self.asides:
                self.output.add(piece)

    def directive(self, piece: Piece) -> None:
        if self.is_heeded:
            comment = Source(piece.source.path, piece.source.name, piece.text.removeprefix(DIRECTIVE))
            texts = [text for text in spelled(pieces(comment)) if not text.startswith(DIRECTIVE)]
            said = self.apart([piece._replace(text=text) for text in texts])
            self.directives.append((len(self.output.pieces), said, piece))

    def apart(self, parts: list[Piece]) -> str:
        """These tokens, expanded by themselves as a formula."""
        if self.asides > MAX_MACRO_DEPTH:
            return ""
        rest, output = self.stack.pieces, self.output
        self.stack.pieces, self.output = parts[::-1], Output(formula="end")
        self.asides += 1
        self.run()
        text = self.output.written()[0].strip()
        self.asides -= 1
        self.stack.pieces, self.output = rest, output
        return text

    def obey(self, piece: Piece) -> bool:
        """Carry out a command, if it is one that is handled here. False leaves it in the text."""
        name = piece.text
        if self.stack.wasted > MAX_WASTED:
            raise InputError(str(Message.at(piece, "too many arguments or conditionals are never closed")))
        try:
            if name in self.own or name in self.built_in:
                self.call(piece, name)
            elif name in (r"\begin", r"\end"):
                return self.environment(piece)
            elif name in READERS:
                self.define(piece)
            elif name in _INCLUDES and not self.asides:
                self.include(piece)
            elif name in _LOADERS and not self.asides:
                self.load(piece)
            elif name in _THEOREM_DECLARATIONS and self.reading[-1].is_silent:
                self.keep_declaration(piece)
            elif name == r"\csname":
                self.stack.push([piece._replace(text=self.built_name(piece), depth=piece.depth + 1)])
            elif name == r"\expandafter":
                self.expand_after()
            elif name == r"\endinput":
                if not (self.stack.take("}") or self.conditionals.open[-1:] == [False]):
                    self.leave_file()
            else:
                return self.conditionals.obey(piece, bool(self.output.formula))
        except InputError as error:
            if self.is_heeded:
                self.messages.append(Message.at(piece, error.cause))
            return name in _INCLUDES
        return True

    def leave_file(self) -> None:
        while self.stack.peek():
            self.stack.pop()

    def built_name(self, caller: Piece) -> str:
        return "\\" + self.apart(self.stack.until((r"\endcsname",), caller))

    def expand_after(self) -> None:
        """Only where the order matters to what is read: a name is built, or a conditional ends."""
        self.stack.skip_spaces()
        if self.stack.peek() and self.stack.peek(1) in (r"\csname", r"\else", r"\fi"):
            first, second = self.stack.pop(), self.stack.pop()
            if second.text == r"\csname":
                self.stack.push([second._replace(text=self.built_name(second))])
            else:
                self.conditionals.obey(second, bool(self.output.formula))
            self.stack.push([first])

    def include(self, piece: Piece) -> None:
        stack = self.stack
        stack.take("*")
        name = stack.word(piece) if piece.text in _IMPORTS else ""
        stack.skip_spaces()
        if stack.peek() == "{":
            name = os.path.join(name, self.apart(stack.argument(piece)).strip('"'))
        else:
            while stack.peek().strip() and stack.peek()[0] not in "\\}":
                name += stack.pop().text
        if name.endswith(_DRAWINGS):
            return
        path = self.files.find(name, ".tex", piece.source)
        if path is None:
            raise InputError(f"{piece.text}{{{name}}}: there is no such file")
        identity = self.files.identity(path)
        if any(file.identity == identity for file in self.reading):
            raise InputError(f"{piece.text}{{{name}}} is an include cycle: that file is already being read")
        self.enter(self.files.open(path))

    def load(self, piece: Piece) -> None:
        """The packages or the class, where their files lie with the paper."""
        self.stack.option(piece)
        sources = []
        for name in map(str.strip, self.apart(self.stack.argument(piece)).split(",")):
            self.built_in |= _built_in(ON_REQUEST.get(name, ""))
            path = None if name in STANDARD else self.files.find(name, _LOADERS[piece.text], piece.source)
            if path is not None and self.files.identity(path) not in self.styles:
                self.styles.add(self.files.identity(path))
                sources.append(self.files.open(path))
        for source in reversed(sources):
            self.enter(source)

    def keep_declaration(self, piece: Piece) -> None:
        r"""Write out a \newtheorem of a silent file, as it tells what the paper's environments are."""
        kept = [piece, *([piece._replace(text="*")] if self.stack.take("*") else [])]
        while pair := next((pair for pair in ("{}", "[]") if self.stack.take(pair[0])), None):
            inner = self.stack.until((pair[1],), piece)
            kept += [piece._replace(text=pair[0]), *inner, piece._replace(text=pair[1])]
        self.output.pieces += [*kept, piece._replace(text=" ")]

    def environment(self, piece: Piece) -> bool:
        ahead = spelled(reversed(self.stack.pieces[-40:]))
        if "}" not in ahead or "" in ahead[: (length := ahead.index("}") + 1)]:
            return False
        braced = "".join(ahead[:length]).strip()
        name, begins = piece.text + braced, piece.text == r"\begin"
        if braced[1:-1] in DISPLAY_NAMES and not self.reading[-1].is_silent:
            self.output.formula = "end" if begins else ""
        if name == r"\end{document}" and not self.reading[-1].is_style:
            self.leave_file()
            return True
        if name == r"\begin{document}" and not self.in_document:
            self.in_document = not self.reading[-1].is_style
            return False
        if name not in self.macros and name != r"\begin{document}":  # which a subfile repeats
            return False
        end = self.stack.pieces[-length].end
        del self.stack.pieces[-length:]
        if name in self.macros:
            self.call(piece._replace(end=max(end, piece.end)), name)
        return True

    def define(self, piece: Piece) -> None:
        macros = READERS[piece.text](Declaration(piece, self.stack, self.macros, self.built_name))
        name = next(iter(macros))
        is_kept = name in _KEPT or (self.reading[-1].is_style and name in _KEPT_FROM_STYLES)
        is_kept |= _is_region(name, macros[name])
        is_provided = piece.text.lower().startswith(r"\provide") and name in self.own
        if not (is_kept or is_provided or any(map(self.is_internal, macros.values()))):
            self.own |= macros

    def is_internal(self, macro: Macro) -> bool:
        """Whether it rests on LaTeX's inner workings, so that its name says more than its expansion."""
        inner = [text for text in macro.body if "@" in text and len(text) > 2]
        return any(text not in self.macros and text not in _UNDERSTOOD for text in inner)

    def call(self, piece: Piece, name: str) -> None:
        macro, stack = self.macros[name], self.stack
        self.growth = len(macro.body) + self.growth * (piece.depth > 0)
        # A built-in macro gets more room, so that the author's recursive one is the one to be stopped.
        table, room = (self.own, 1) if name in self.own else (self.built_in, 2)
        excess = max(piece.depth / MAX_MACRO_DEPTH, self.growth / MAX_GROWTH)
        if excess > room or self.total_growth > MAX_TOTAL_GROWTH:
            del table[name]
            raise InputError(f"the macro {name} is recursive, or grows without end; it is left unexpanded")
        stack.last = piece
        if not all(map(stack.take, macro.prefix)):
            raise InputError(f"the use of {name} does not match its definition")
        arguments = {
            f"#{number}" if parameter.name is None else parameter.name: parameter.taken(stack, piece)
            for number, parameter in enumerate(macro.parameters, 1)
        }
        end = max(piece.end, stack.last.end) if stack.last.source is piece.source else piece.end
        depth = -1 if macro.final else piece.depth + 1
        is_operand = self.output.awaits_operand and len(macro.body) > 1 and not macro.parameters
        expansion: list[Piece] = []
        for text in ("{", *macro.body, "}") if is_operand else macro.body:
            if text in arguments:
                expansion += [Piece(*part[:4], -1 if part.depth < 0 else depth) for part in arguments[text]]
            else:
                expansion.append(Piece("#" if text == "##" else text, piece.source, piece.start, end, depth))
        added = max(0, len(expansion) - sum(map(len, arguments.values())))
        self.growth, self.total_growth = self.growth + added, self.total_growth + added
        stack.push(_renumbered(expansion) if "##" in macro.body else expansion)


def _renumbered(expansion: list[Piece]) -> list[Piece]:
    """With each `##1` of a macro that defines another as the one token `#1`."""
    joined: list[Piece] = []
    for piece in expansion:
        if joined and joined[-1].text == "#" and piece.text.isdigit():
            joined[-1] = piece._replace(text=f"#{piece.text}")
        else:
            joined.append(piece)
    return joined


def _is_region(name: str, opening: Macro) -> bool:
    """Whether it is the author's own theorem, proof or the like, whose name says more than its layout."""
    usual = name.startswith(r"\begin{") and named(name.removeprefix(r"\begin").strip("{}"))
    body = "".join(opening.body)
    says_more = any(text in body for text in ("$$", r"\[", r"\label", *DISPLAY_NAMES))
    takes_more = len(opening.parameters) > 1 or any(r"\end" in each.ending for each in opening.parameters)
    return bool(usual) and not says_more and not takes_more
