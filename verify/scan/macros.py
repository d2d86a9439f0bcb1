"""One text from a paper's files, with its includes followed and its macros expanded. TeX is never run."""

from __future__ import annotations

import os
from dataclasses import dataclass, field

from verify.errors import InputError
from verify.scan.sources import DIRECTIVE, Files, Message, Piece, Source, pieces

MAX_MACRO_DEPTH = 60
MAX_GROWTH = 100_000  # tokens that one call may put in, with all the calls that it leads to
MAX_TOTAL_GROWTH = 10_000_000

_NEW_COMMANDS = {r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand"}
_DEFS = {r"\def", r"\gdef", r"\edef", r"\xdef"}
_INCLUDES = {r"\input", r"\include", r"\subfile", r"\import", r"\subimport"}
_PACKAGES = {r"\usepackage", r"\RequirePackage"}
# The scanner finds its way by these, so a style file's own version of them is of no use.
_KEPT = {*_INCLUDES, r"\begin", r"\end", r"\[", r"\]", r"\(", r"\)", "\\\\", r"\label", r"\left", r"\right"}
_KEPT |= {
    r"\chapter",
    r"\section",
    r"\subsection",
    r"\begin{document}",
    r"\begin{proof}",
    r"\begin{equation}",
}
_TEX_CONDITIONALS = {r"\if", r"\ifx", r"\ifnum", r"\ifdim", r"\ifmmode", r"\ifdefined", r"\ifcase", r"\ifpdf"}


@dataclass(frozen=True)
class Macro:
    body: tuple[str, ...]
    delimiters: tuple[tuple[str, ...], ...] = ()  # what ends each argument; nothing, for a usual one
    prefix: tuple[str, ...] = ()  # what must follow the name
    default: tuple[str, ...] | None = None  # of an optional first argument
    fences: bool = False  # declared by \DeclarePairedDelimiter, so a star or a size may follow
    final: bool = False  # a \let to one of LaTeX's own commands, which later definitions do not reach


@dataclass
class Expanded:
    text: str = ""
    places: list[Piece] = field(default_factory=list)  # of each character
    directives: list[tuple[int, str, Piece]] = field(
        default_factory=list
    )  # offset, text after `verify:`, place
    messages: list[Message] = field(default_factory=list)


def expand(files: Files) -> Expanded:
    expander = _Expander(files)
    expander.enter(files.paper)
    result = expander.result
    result.text, result.places = expander.run()
    result.messages = list(dict.fromkeys(result.messages))
    return result


def _texts(found: list[Piece]) -> tuple[str, ...]:
    return tuple(piece.text for piece in found)


class _Expander:
    def __init__(self, files: Files) -> None:
        self.files, self.result = files, Expanded()
        self.stack: list[Piece] = []  # what is still to be read, last first; an empty text ends a file
        self.macros: dict[str, Macro] = {}
        self.flags = {r"\iftrue": True, r"\iffalse": False}
        self.conditionals: list[bool] = []  # whether each open one is known to have taken its first branch
        self.reading: list[str] = []
        self.styles: set[str] = set()
        self.growth = self.total_growth = 0

    def say(self, piece: Piece, text: str) -> None:
        self.result.messages.append(Message.at(piece, text))

    def enter(self, source: Source) -> None:
        self.reading.append(os.path.realpath(source.path))
        self.stack += [Piece("", source, len(source.text), len(source.text)), *reversed(pieces(source))]

    def run(self) -> tuple[str, list[Piece]]:
        out: list[str] = []
        places: list[Piece] = []
        after_command = False
        while self.stack:
            piece = self.stack.pop()
            text = piece.text
            if not text:
                self.reading.pop()
                text = " "
            elif text.startswith(DIRECTIVE):
                self.directive(piece, len(places))
                continue
            elif text[0] == "\\" and piece.depth >= 0 and self.obey(piece):
                continue
            if piece.source.is_style:
                continue
            if after_command and text[0].isalpha():
                text = f" {text}"
            after_command = piece.text[:1] == "\\" and text[-1].isalpha()
            out.append(text)
            places += [piece] * len(text)
        return "".join(out), places

    def directive(self, piece: Piece, offset: int) -> None:
        comment = Source(piece.source.path, piece.source.name, piece.text.removeprefix(DIRECTIVE))
        parts = [
            piece._replace(text=part.text) for part in pieces(comment) if not part.text.startswith(DIRECTIVE)
        ]
        self.result.directives.append((offset, self.apart(parts), piece))

    def apart(self, parts: list[Piece]) -> str:
        """These tokens, expanded by themselves."""
        rest, self.stack = self.stack, [part for part in reversed(parts) if part.text not in _INCLUDES]
        text = self.run()[0].strip()
        self.stack = rest
        return text

    def peek(self) -> str:
        return self.stack[-1].text if self.stack else ""

    def take(self, text: str) -> bool:
        """Take this token if it is the next one but for spaces."""
        index = len(self.stack) - 1
        while index >= 0 and self.stack[index].text == " ":
            index -= 1
        if index < 0 or self.stack[index].text != text:
            return False
        del self.stack[index:]
        return True

    def until(self, ending: tuple[str, ...], caller: Piece) -> tuple[list[Piece], Piece]:
        """The tokens before `ending`, outside braces, and the last token taken."""
        found: list[Piece] = []
        depth = 0
        while self.peek():
            found.append(piece := self.stack.pop())
            if depth == 0 and piece.text == ending[-1] and _texts(found[-len(ending) :]) == ending:
                return found[: -len(ending)], piece
            depth += (piece.text == "{") - (piece.text == "}")
        self.stack += reversed(found)
        raise InputError(f"an argument of {caller.text} is never closed")

    def argument(self, caller: Piece) -> tuple[list[Piece], Piece]:
        if self.take("{"):
            return self.until(("}",), caller)
        while self.peek() == " ":
            self.stack.pop()
        if self.peek() in ("", "}"):
            raise InputError(f"{caller.text} lacks an argument")
        return [self.stack[-1]], self.stack.pop()

    def word(self, caller: Piece) -> str:
        return "".join(_texts(self.argument(caller)[0])).strip()

    def option(self, caller: Piece) -> list[Piece] | None:
        return self.until(("]",), caller)[0] if self.take("[") else None

    def obey(self, piece: Piece) -> bool:
        """Carry out a command, if it is one that is handled here. False leaves it in the text."""
        name = piece.text
        try:
            if name in self.macros:
                return self.call(piece, name)
            if name in (r"\begin", r"\end"):
                return self.environment(piece)
            if name in _INCLUDES:
                self.include(piece)
            elif name in _PACKAGES:
                self.option(piece)
                for style in reversed(self.word(piece).split(",")):
                    self.style(piece, style.strip())
            elif name == r"\endinput":
                self.leave_file()
            else:
                return self.define(piece) or self.conditional(piece)
        except InputError as error:
            if not piece.source.is_style:
                self.say(piece, error.cause)
            return name in _INCLUDES
        return True

    def leave_file(self) -> None:
        while self.peek():
            self.stack.pop()

    def include(self, piece: Piece) -> None:
        name = self.word(piece) if piece.text.endswith("import") else ""
        while self.peek() == " ":
            self.stack.pop()
        if self.peek() == "{":
            name = os.path.join(name, self.apart(self.argument(piece)[0]).strip('"'))
        else:
            while self.peek().strip() and self.peek()[0] not in "\\}":
                name += self.stack.pop().text
        path = self.files.find(name, ".tex", piece.source)
        if path is None:
            raise InputError(f"{piece.text}{{{name}}}: there is no such file")
        if os.path.realpath(path) in self.reading:
            raise InputError(f"{piece.text}{{{name}}} is an include cycle: that file is already being read")
        self.enter(self.files.open(path))

    def style(self, piece: Piece, name: str) -> None:
        path = self.files.find(name, ".sty", piece.source)
        if path is not None and (real := os.path.realpath(path)) not in self.styles:
            self.styles.add(real)
            self.enter(self.files.open(path))

    def environment(self, piece: Piece) -> bool:
        ahead = [part.text for part in reversed(self.stack[-40:])]
        if "}" not in ahead:
            return False
        length = ahead.index("}") + 1
        name = piece.text + "".join(ahead[:length]).strip()
        if name == r"\end{document}":
            self.leave_file()
        if name not in self.macros:
            return False
        end = self.stack[-length].end
        del self.stack[-length:]
        return self.call(piece._replace(end=max(end, piece.end)), name)

    def define(self, piece: Piece) -> bool:
        command = piece.text
        if command in _NEW_COMMANDS:
            self.take("*")
            name, macro = self.word(piece), self.parameters(piece)
            if command == r"\providecommand" and name in self.macros:
                return True
        elif command in (r"\newenvironment", r"\renewenvironment"):
            self.take("*")
            environment = self.word(piece)
            name, macro = rf"\begin{{{environment}}}", self.parameters(piece)
            ending = Macro(_texts(self.argument(piece)[0]))
            if name not in _KEPT:
                self.macros[rf"\end{{{environment}}}"] = ending
        elif command in _DEFS:
            name, macro = self.word(piece), self.pattern(piece)
        elif command == r"\DeclareMathOperator":
            self.take("*")
            name, macro = (
                self.word(piece),
                Macro((r"\operatorname", "{", *_texts(self.argument(piece)[0]), "}")),
            )
        elif command == r"\DeclarePairedDelimiter":
            name, left, right = self.word(piece), self.word(piece), self.word(piece)
            macro = Macro((r"\left", left, "#1", r"\right", right), ((),), fences=True)
        elif command == r"\let":
            name = self.word(piece)
            self.take("=")
            other = self.word(piece)
            macro = self.macros.get(other) or Macro((other,) if other else (), final=True)
        else:
            return False
        is_internal = piece.source.is_style and any("@" in text for text in macro.body)
        if name not in _KEPT and not is_internal:
            self.macros[name] = macro
        return True

    def parameters(self, piece: Piece) -> Macro:
        count = "".join(_texts(self.option(piece) or [])).strip() or "0"
        default = self.option(piece)
        if len(count) != 1 or count not in "0123456789":
            raise InputError(f"a macro has 0 to 9 arguments, not {count}")
        body = _texts(self.argument(piece)[0])
        return Macro(body, ((),) * int(count), default=None if default is None else _texts(default))

    def pattern(self, piece: Piece) -> Macro:
        r"""What follows the name in a \def, such as `(#1,#2){…}`."""
        parts: list[list[str]] = [[]]
        while self.peek() not in ("{", "", "\n\n"):
            text = self.stack.pop().text
            if text[0] == "#":
                parts.append([])
            elif text != " ":
                parts[-1].append(text)
        return Macro(_texts(self.argument(piece)[0]), tuple(map(tuple, parts[1:])), tuple(parts[0]))

    def call(self, piece: Piece, name: str) -> bool:
        macro = self.macros[name]
        self.growth = len(macro.body) + self.growth * (piece.depth > 0)
        if piece.depth > MAX_MACRO_DEPTH or self.growth > MAX_GROWTH or self.total_growth > MAX_TOTAL_GROWTH:
            del self.macros[name]
            raise InputError(f"the macro {name} is recursive, or grows without end; it is left unexpanded")
        if macro.fences and not self.take("*"):
            self.option(piece)
        if not all(map(self.take, macro.prefix)):
            raise InputError(f"the use of {name} does not match its definition")
        arguments, last = {}, piece
        for number, ending in enumerate(macro.delimiters, 1):
            if number == 1 and macro.default is not None:
                found = self.option(piece)
                found = [piece._replace(text=text) for text in macro.default] if found is None else found
            else:
                found, last = self.until(ending, piece) if ending else self.argument(piece)
            arguments[f"#{number}"] = found
        end = max(piece.end, last.end) if last.source is piece.source else piece.end
        depth = -1 if macro.final else piece.depth + 1
        expansion: list[Piece] = []
        for text in macro.body:
            if text in arguments:
                expansion += [Piece(*part[:4], -1 if part.depth < 0 else depth) for part in arguments[text]]
            else:
                expansion.append(Piece("#" if text == "##" else text, piece.source, piece.start, end, depth))
        added = max(0, len(expansion) - sum(map(len, arguments.values())))
        self.growth, self.total_growth = self.growth + added, self.total_growth + added
        self.stack += reversed(expansion)
        return True

    def conditional(self, piece: Piece) -> bool:
        r"""\iffalse and the switches of \newif are followed; otherwise both branches are read."""
        name = piece.text
        switch = rf"\if{name[1:].removesuffix('true').removesuffix('false')}"
        if name == r"\newif":
            self.flags[self.word(piece)] = False
        elif name in self.flags or (name == r"\if" and self.take("0")):
            taken = self.flags.get(name, False)
            if taken or self.skip_branch(piece) == r"\else":
                self.conditionals.append(taken)
        elif name in _TEX_CONDITIONALS:
            self.conditionals.append(False)
            return False
        elif name == r"\else" and self.conditionals[-1:] == [True]:
            self.conditionals.pop()
            self.skip_branch(piece)
        elif name == r"\fi" and self.conditionals:
            self.conditionals.pop()
        elif switch in self.flags and name.endswith(("true", "false")):
            self.flags[switch] = name.endswith("true")
        else:
            return False
        return True

    def skip_branch(self, piece: Piece) -> str:
        depth = 0
        for index in reversed(range(len(self.stack))):
            text = self.stack[index].text
            if depth == 0 and text in (r"\else", r"\fi"):
                del self.stack[index:]
                return text
            if not text:
                break
            depth += (text in self.flags or text in _TEX_CONDITIONALS) - (text == r"\fi")
        raise InputError(rf"{piece.text} has no \fi")
