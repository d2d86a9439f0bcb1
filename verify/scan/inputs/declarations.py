"""The ways to define a macro or an environment, each read into a `Macro`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from verify.errors import InputError
from verify.scan.inputs.sources import Piece
from verify.scan.inputs.token_stack import TokenStack, spelled

Texts = tuple[str, ...]
NO_VALUE, TRUE, FALSE = r"\NoValue", r"\BooleanTrue", r"\BooleanFalse"


@dataclass(frozen=True)
class Parameter:
    """A usual argument, unless a field says otherwise."""

    opening: str = ""  # if the call lacks it, the argument is `default`
    ending: Texts = ()  # with an opening and no ending, the opening is a flag, such as a star
    default: Texts = (NO_VALUE,)
    name: str | None = None  # what stands for it in the body, if not # and its position

    def taken(self, stack: TokenStack, caller: Piece) -> list[Piece]:
        if self.opening and not stack.take(self.opening):
            return [caller._replace(text=text) for text in self.default]
        if not self.ending:
            return [caller._replace(text=TRUE)] if self.opening else stack.argument(caller)
        if self.ending[:2] == (r"\end", "{"):
            return stack.until(self.ending, caller, (r"\begin", *self.ending[1:]))
        return stack.until(self.ending, caller, (self.opening,) if self.opening == "(" else ())


@dataclass(frozen=True)
class Macro:
    body: Texts
    parameters: tuple[Parameter, ...] = ()
    prefix: Texts = ()  # what must follow the name
    final: bool = False  # a \let to one of LaTeX's own commands, which later definitions do not reach


_STAR_AND_SIZE = (Parameter("*", name=""), Parameter("[", ("]",), name=""))


class Declaration:
    """Reads one defining command, such as `\\newcommand`, and gives the macros that it defines, by name."""

    def __init__(
        self,
        command: Piece,
        stack: TokenStack,
        known: Mapping[str, Macro],
        built_name: Callable[[Piece], str],
    ) -> None:
        self.command, self.stack, self.known, self.built_name = command, stack, known, built_name

    def name(self) -> str:
        self.stack.take(r"\expandafter")
        if self.stack.take(r"\csname"):
            return self.built_name(self.command)
        return self.stack.word(self.command)

    def starred_name(self) -> str:
        self.stack.take("*")
        return self.name()

    def group(self) -> Texts:
        return spelled(self.stack.argument(self.command))

    def count(self) -> int:
        count = "".join(spelled(self.stack.option(self.command) or [])).strip() or "0"
        if len(count) != 1 or count not in "0123456789":
            raise InputError(f"a macro has 0 to 9 arguments, not {count}")
        return int(count)

    def counted(self) -> tuple[Parameter, ...]:
        """The parameters of `[2][default]`."""
        parameters = [Parameter()] * self.count()
        if (default := self.stack.option(self.command)) is not None and parameters:
            parameters[0] = Parameter("[", ("]",), spelled(default))
        return tuple(parameters)

    def specified(self, environment: str = "") -> tuple[Parameter, ...]:
        """The parameters of `{s O{default} m}`."""
        letters, parameters = TokenStack(), []
        letters.push([piece for piece in self.stack.argument(self.command) if piece.text.strip()])
        while letters.peek():
            letter = letters.pop().text
            if letter in ("+", "!"):
                continue
            if letter in ("m", "b"):
                parameters.append(_body(environment, None) if letter == "b" else Parameter())
            elif letter in ("s", "t"):
                parameters.append(
                    Parameter("*" if letter == "s" else letters.word(self.command), (), (FALSE,))
                )
            elif letter.lower() in ("o", "g", "d", "r"):
                pair = {"o": ["[", "]"], "g": ["{", "}"]}.get(letter.lower())
                opening, ending = pair or [letters.word(self.command), letters.word(self.command)]
                default = spelled(letters.argument(self.command)) if letter.isupper() else (NO_VALUE,)
                parameters.append(Parameter(opening, (ending,), default))
            else:
                self.group()
                raise InputError(
                    f"an argument of the type {letter} is not read; the macro is left unexpanded"
                )
        return tuple(parameters)

    def new_command(self) -> dict[str, Macro]:
        name, parameters = self.starred_name(), self.counted()
        return {name: Macro(self.group(), parameters)}

    def keyed_command(self) -> dict[str, Macro]:
        r"""`\newcommandx\name[3][1=a, 3=b]{…}`."""
        name, parameters = self.starred_name(), [Parameter()] * self.count()
        keys = TokenStack()
        keys.push([*(self.stack.option(self.command) or []), self.command._replace(text=",")])
        while keys.peek():
            key = [text for text in spelled(keys.until((",",), self.command)) if text.strip()]
            if key[1:2] == ["="] and key[0] in "123456789"[: len(parameters)]:
                default = key[3:-1] if key[2:3] == ["{"] and key[-1] == "}" else key[2:]
                parameters[int(key[0]) - 1] = Parameter("[", ("]",), tuple(default))
        return {name: Macro(self.group(), tuple(parameters))}

    def document_command(self) -> dict[str, Macro]:
        name, parameters = self.name(), self.specified()
        return {name: Macro(self.group(), parameters)}

    def tex_definition(self) -> dict[str, Macro]:
        r"""`\def\name(#1,#2){…}`."""
        name = self.name()
        parts: list[list[str]] = [[]]
        while self.stack.peek() not in ("{", "", "\n\n"):
            text = self.stack.pop().text
            if text[0] == "#":
                parts.append([])
            elif text != " ":
                parts[-1].append(text)
        parameters = tuple(Parameter(ending=tuple(part)) for part in parts[1:])
        return {name: Macro(self.group(), parameters, tuple(parts[0]))}

    def alias(self) -> dict[str, Macro]:
        name = self.name()
        self.stack.take("=")
        other = self.name()
        return {name: self.known.get(other) or Macro((other,) if other else (), final=True)}

    def operator(self) -> dict[str, Macro]:
        name = self.starred_name()
        return {name: Macro((r"\operatorname", "{", *self.group(), "}"))}

    def delimiters(self) -> dict[str, Macro]:
        """Of mathtools: a form that ends in X has a body, and one in XPP also what goes before and after."""
        has_body, has_sides = not self.command.text.endswith("r"), self.command.text.endswith("XPP")
        name, count = self.name(), self.count() if has_body else 1
        before = self.group() if has_sides else ()
        left, right = self.group() or (".",), self.group() or (".",)
        after = self.group() if has_sides else ()
        body = (*before, r"\left", *left, *(self.group() if has_body else ("#1",)), r"\right", *right, *after)
        parameters = (Parameter(name=f"#{number + 1}") for number in range(count))
        return {name: Macro(body, (*_STAR_AND_SIZE, *parameters))}

    def environment(self) -> dict[str, Macro]:
        name, parameters = self.starred_name(), self.counted()
        return _halves(name, Macro(self.group(), parameters), self.group())

    def collecting_environment(self) -> dict[str, Macro]:
        name, parameters = self.starred_name(), self.counted()
        body = self.group() + spelled(self.stack.option(self.command) or [])
        return _halves(name, Macro(body, (*parameters, _body(name, r"\BODY"))), ())

    def document_environment(self) -> dict[str, Macro]:
        name = self.name()
        parameters, opening, closing = self.specified(name), self.group(), self.group()
        if _body(name, None) in parameters:
            return _halves(name, Macro(opening + closing, parameters), ())
        if any(text[0] == "#" for text in closing):  # it needs the arguments, so the whole is one call
            return _halves(name, Macro((*opening, "#0", *closing), (*parameters, _body(name, "#0"))), ())
        return _halves(name, Macro(opening, parameters), closing)


def _body(environment: str, name: str | None) -> Parameter:
    return Parameter(ending=(r"\end", "{", *environment, "}"), name=name)


def _halves(name: str, opening: Macro, closing: Texts) -> dict[str, Macro]:
    return {rf"\begin{{{name}}}": opening, rf"\end{{{name}}}": Macro(closing)}


_COMMANDS = {
    Declaration.new_command: "newcommand renewcommand providecommand DeclareRobustCommand newrobustcmd",
    Declaration.keyed_command: "newcommandx renewcommandx providecommandx",
    Declaration.document_command: """NewDocumentCommand RenewDocumentCommand ProvideDocumentCommand
        DeclareDocumentCommand NewExpandableDocumentCommand""",
    Declaration.tex_definition: "def gdef edef xdef",
    Declaration.alias: "let NewCommandCopy LetLtxMacro",
    Declaration.operator: "DeclareMathOperator",
    Declaration.delimiters: "DeclarePairedDelimiter DeclarePairedDelimiterX DeclarePairedDelimiterXPP",
    Declaration.environment: "newenvironment renewenvironment",
    Declaration.collecting_environment: "NewEnviron RenewEnviron",
    Declaration.document_environment: """NewDocumentEnvironment RenewDocumentEnvironment
        ProvideDocumentEnvironment DeclareDocumentEnvironment""",
}
READERS = {f"\\{name}": reader for reader, names in _COMMANDS.items() for name in names.split()}
