"""TeX's conditionals. One that the paper's text decides is followed; of others both branches are read."""

from __future__ import annotations

import re
from collections.abc import Mapping

from verify.errors import InputError
from verify.scan.inputs.declarations import NO_VALUE, TRUE, Macro
from verify.scan.inputs.sources import Piece
from verify.scan.inputs.token_stack import TokenStack, spelled

_XPARSE = re.compile(r"\\If(?P<test>Boolean|NoValue|Value|Blank)(?P<branches>TF|T|F)")
_OF_BLANKS = (r"\ifstrempty", r"\ifblank", r"\@ifmtarg")
_OF_SWITCHES = (r"\iftoggle", r"\ifbool")
_WITHOUT_FI = (r"\iff", r"\ifthenelse", r"\ifstrequal", *_OF_BLANKS, *_OF_SWITCHES)
_UNDEFINED = (r"\undefined", r"\@undefined", r"\relax")


class Conditionals:
    def __init__(self, stack: TokenStack, macros: Mapping[str, Macro], own: Mapping[str, Macro]) -> None:
        self.stack, self.macros, self.own = stack, macros, own
        self.flags = {r"\iftrue": True, r"\iffalse": False}
        self.open: list[bool] = []  # whether each one is known to have taken its first branch

    def obey(self, piece: Piece, in_formula: bool) -> bool:
        """False leaves the command in the text."""
        name = piece.text
        switch = rf"\if{name[1:].removesuffix('true').removesuffix('false')}"
        if name == r"\newif":
            self.flags[self.stack.word(piece)] = False
        elif self.opens(name, self.stack.peek()):
            taken = in_formula if name == r"\ifmmode" else self.decided(piece)
            if taken is not False or self.skip_branch(piece) == r"\else":
                self.open.append(bool(taken))
            return taken is not None
        elif name == r"\else" and self.open[-1:] == [True]:
            self.open.pop()
            self.skip_branch(piece)
        elif name == r"\fi" and self.open:
            self.open.pop()
        elif switch in self.flags and name.endswith(("true", "false")):
            self.flags[switch] = name.endswith("true")
        else:
            return self.choose(piece, in_formula)
        return True

    def opens(self, name: str, following: str) -> bool:
        r"""Whether a \fi will end it. A class's switch is known only by its name and its lack of arguments."""
        if not name.startswith(r"\if") or name in self.macros or name in _WITHOUT_FI:
            return False
        return name in self.flags or name in (r"\if", r"\ifx") or following not in ("{", "}")

    def decided(self, piece: Piece) -> bool | None:
        """The value of a primitive's test, which is then taken from the stack."""
        stack, name = self.stack, piece.text
        if name not in (r"\if", r"\ifx", r"\ifdefined"):
            return self.flags.get(name)
        stack.skip_spaces()
        first = stack.peek()
        if name == r"\ifdefined":
            return stack.take(first) if first in self.own else None
        gap = int(first[1:].isalpha() and stack.peek(1) == " ")
        second = stack.peek(1 + gap)
        if not first or not second:
            return None
        if second == r"\detokenize":  # \if\relax\detokenize{#1}\relax
            del stack.pieces[-2 - gap :]
            is_empty = not stack.argument(piece)
            stack.take(first)
            return is_empty
        same = self.same_meaning(first, second, piece) if name == r"\ifx" else self.same_letter(first, second)
        if same is not None:
            del stack.pieces[-2 - gap :]
        return same

    def same_meaning(self, first: str, second: str, piece: Piece) -> bool | None:
        is_foreign = first[0] == second[0] == "\\" and first not in self.own and second not in self.own
        asks_if_defined = second in _UNDEFINED or first in _UNDEFINED[:2]
        if first != second and is_foreign and (asks_if_defined or not piece.depth):
            return None  # a package that is not here may define it
        return self.macros.get(first, first) == self.macros.get(second, second)

    def same_letter(self, first: str, second: str) -> bool | None:
        one, other = (self.macros[text].body if text in self.macros else (text,) for text in (first, second))
        if len(one) == len(other) == 1 and "\\" not in (one[0][0], other[0][0]):
            return one == other
        return False if first == "0" else None  # \if0 is a way to comment text out

    def skip_branch(self, piece: Piece) -> str:
        pieces, depth = self.stack.pieces, 0
        for index in reversed(range(len(pieces))):
            text = pieces[index].text
            if depth == 0 and text in (r"\else", r"\fi"):
                del pieces[index:]
                return text
            if not text:
                self.stack.wasted += len(pieces) - index
                break
            depth += self.opens(text, pieces[index - 1].text) - (text == r"\fi")
        raise InputError(rf"{piece.text} has no \fi")

    def choose(self, piece: Piece, in_formula: bool) -> bool:
        """Of the commands that take their branches as arguments, leave the branch that applies."""
        stack, name, branches = self.stack, piece.text, "TF"
        if name == r"\@ifmath":
            holds = in_formula
        elif found := _XPARSE.fullmatch(name):
            value, branches = stack.word(piece), found["branches"]
            tests = {"Boolean": value == TRUE, "NoValue": value == NO_VALUE, "Value": value != NO_VALUE}
            holds = tests.get(found["test"], not value)
        elif name in _OF_BLANKS:
            holds = not stack.word(piece)
        elif name == r"\ifstrequal":
            holds = stack.word(piece) == stack.word(piece)
        elif name in _OF_SWITCHES:
            holds = self.flags.get(rf"\if{stack.word(piece)}", False)
        elif name == r"\ifthenelse":
            test = stack.argument(piece)
            if (known := self.test(test, piece)) is None:
                stack.wasted += len(test)
                stack.push([piece._replace(text="{"), *test, piece._replace(text="}")])
                return False
            holds = known
        else:
            return False
        arguments = {branch: stack.argument(piece) for branch in branches}
        stack.wasted += sum(map(len, arguments.values())) // 20  # so that deep nesting has its cost
        stack.push(arguments.get("T" if holds else "F", []))
        return True

    def test(self, written: list[Piece], piece: Piece) -> bool | None:
        r"""The value of the first argument of \ifthenelse."""
        test = TokenStack()
        test.push([part for part in written if part.text.strip()])

        def value() -> str:
            texts = spelled(test.argument(piece))
            return "".join("".join(self.macros[text].body) if text in self.macros else text for text in texts)

        negated = test.take(r"\not") or test.take(r"\NOT")
        holds: bool | None = None
        if test.take(r"\equal"):
            holds = value() == value()
        elif test.take(r"\isempty"):
            holds = not test.argument(piece)
        elif test.take(r"\boolean"):
            holds = self.flags.get(rf"\if{value()}")
        return None if holds is None or test.peek() else holds != negated
