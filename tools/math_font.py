"""Makes the font that the pages embed, from Latin Modern Math 1.959 (Debian's fonts-lmodern has it).

    pip install "fonttools[woff]"
    python tools/math_font.py /usr/share/texmf/fonts/opentype/public/lm-math/latinmodern-math.otf

The font's licence asks that a derived font have another name, and say what was changed: keep LICENSE.txt in step.
"""

import argparse
from copy import deepcopy
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

TARGET = Path(__file__).parents[1] / "verify/report/templates/font/lemmacheck-math.woff2"
FAMILY, POSTSCRIPT_NAME = "Lemmacheck Math", "LemmacheckMath-Regular"
KEPT = {
    "Latin-1": "20-FF",
    "dotless i and j": "131,237",
    "accents": "2B0-36F,20D0-20FF",
    "Greek": "370-3FF",
    "spaces and punctuation": "2000-206F",
    "letterlike signs, arrows, operators, brackets and braces": "2100-23FF",
    "shapes, further arrows and operators": "25A0-2BFF",
    "bold, italic, script, Fraktur, blackboard, sans-serif and typewriter alphabets": "1D400-1D7FF",
}
PRIMES = subset.parse_unicodes("2032-2037,2057")
WIDE_ACCENTS = {"^": "\N{COMBINING CIRCUMFLEX ACCENT}", "~": "\N{COMBINING TILDE}"}


def lower_the_primes(font: TTFont) -> None:
    """MathML raises a prime as a superscript, so it needs the form that is not raised already."""
    for table in font["cmap"].tables:
        for prime in table.cmap.keys() & PRIMES:
            table.cmap[prime] = table.cmap[prime].removesuffix(".st") + ".st"  # tables may share a mapping


def widen_the_accents(font: TTFont) -> None:
    """Browsers stretch the plain ^ and ~, but the font has wider forms only of the combining ones."""
    variants, glyph_of = font["MATH"].table.MathVariants, font.getBestCmap()
    forms = dict(zip(variants.HorizGlyphCoverage.glyphs, variants.HorizGlyphConstruction, strict=True))
    for plain, combining in WIDE_ACCENTS.items():
        wider = forms[glyph_of[ord(plain)]] = deepcopy(forms[glyph_of[ord(combining)]])
        wider.MathGlyphVariantRecord[0].VariantGlyph = glyph_of[ord(plain)]
    variants.HorizGlyphCoverage.glyphs = sorted(forms, key=font.getGlyphID)
    variants.HorizGlyphConstruction = [forms[glyph] for glyph in variants.HorizGlyphCoverage.glyphs]


def cut_down(font: TTFont) -> None:
    """The MATH table stays, and with it every larger size and every piece of a sign that stretches."""
    options = subset.Options(layout_features=["dtls"], hinting=False, desubroutinize=True, name_IDs=["*"])
    options.drop_tables.append("FFTM")
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=subset.parse_unicodes(",".join(KEPT.values())))
    subsetter.subset(font)


def rename(font: TTFont) -> None:
    names = {
        1: FAMILY,
        3: POSTSCRIPT_NAME,
        4: FAMILY,
        5: "Version 1.959; a modified subset of Latin Modern Math",
        6: POSTSCRIPT_NAME,
        16: FAMILY,
        18: FAMILY,
    }
    for record in font["name"].names:
        record.string = names.get(record.nameID, record.string)
    outlines = font["CFF "].cff
    outlines.fontNames = [POSTSCRIPT_NAME]
    outlines.topDictIndex[0].FullName = outlines.topDictIndex[0].FamilyName = FAMILY


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("original", help="the file latinmodern-math.otf")
    font = TTFont(parser.parse_args().original, recalcTimestamp=False)  # the same bytes each time
    lower_the_primes(font)
    widen_the_accents(font)
    cut_down(font)
    rename(font)
    font.flavor = "woff2"
    font.save(TARGET)
    print(f"{TARGET.name}: {len(font.getBestCmap()):,} characters, {TARGET.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
