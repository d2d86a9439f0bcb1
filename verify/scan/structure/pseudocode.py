"""The lines of an algorithm as sentences, with a region for each branch."""

from __future__ import annotations

import re

from verify.language.latex.vocabulary import by_spelling
from verify.scan.structure.open_regions import OpenRegions
from verify.scan.structure.plain_words import STOP, Words
from verify.scan.structure.proof_links import Head
from verify.scan.structure.regions import Region

# The commands of algorithmic, algpseudocode and algorithm2e, in lower case, with the words that they print.
_LINES = by_spelling(
    {
        "": "state statex endfor endwhile endloop endprocedure endfunction loop ; \\",
        "Input:": "require kwin kwdata input inputs kwinput parameter parameters",
        "Output:": "ensure kwout kwresult output kwoutput",
        "Initialize": "init initialize kwinit",
        "Return": "return kwret",
        "For": "for lfor",
        "For all": "forall foreach lforeach lforall",
        "While": "while lwhile",
        "Repeat": "repeat",
        "Procedure": "procedure function fn",
        "Until": "until",
        "If": "if uif lif eif leif elsif elseif uelseif lelseif",
        "Otherwise": "else uelse lelse",
    }
)
_IN_LINES = {"to": " to ", "kwto": " to ", "and": " and ", "or": " or ", "not": " not "}


class Pseudocode:
    def __init__(self, walk: OpenRegions) -> None:
        self.walk = walk
        self.stops: set[int] = set()  # the braces at which a line ends
        self.otherwise: dict[int, int] = {}  # from the end of an \eIf's first branch to that of its second

    def take(self, algorithm: Region, command: str, position: int) -> int | None:
        """Take in a command of an algorithm, if this is one."""
        walk, markup = self.walk, self.walk.markup
        if command == "caption":
            (caption,), position = markup.arguments(position, 1)
            walk.heads.append(Head(algorithm, Words(markup, position, algorithm).read(caption)))
            for label in re.findall(r"\\label\s*\{([^{}]*)", markup[caption]):
                walk.targets.by_key[label] = algorithm
            return position
        if command in _IN_LINES:
            walk.words.add(_IN_LINES[command])
            return position
        if command not in _LINES and command != "endif":
            return None
        words = _LINES.get(command, "")
        walk.words.add(STOP)
        if command in ("endif", "else", "elsif", "elseif"):
            branches = [index for index, frame in walk.loose() if frame.role == "branch"]
            is_braced = markup.argument(position if words == "Otherwise" else markup.argument(position)[1])[0]
            if branches and not is_braced:
                walk.close(branches[-1], position)
        position = markup.option(position)[1] if words else position
        first, after = markup.argument(position)
        second, after = markup.argument(after)
        if words in ("If", "Otherwise"):
            body = second if words == "If" else first
            walk.open("case", "branch", position, body.end if body else None)
            if body and command in ("eif", "leif") and (third := markup.argument(after)[0]):
                self.otherwise[body.end] = third.end
        self.stops |= {span.end for span in (first, second) if span and words}
        walk.words.add(f"{words}{STOP}" if words in ("Otherwise", "Repeat") else f"{words} ")
        return position
