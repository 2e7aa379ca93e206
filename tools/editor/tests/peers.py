"""Reads the editor's files with fontTools, OTS, FreeType and HarfBuzz.

`peers.py COMMAND ARGUMENT...` calls a function and prints its result as JSON.
"""

import json
import sys
import tempfile
import zipfile
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import freetype
import ots
import uharfbuzz
from fontTools import subset
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.pointInsidePen import PointInsidePen
from fontTools.svgLib import SVGPath
from fontTools.ttLib import TTFont
from fontTools.ufoLib import UFOReader
from fontTools.ufoLib.kerning import lookupKerningValue


def measure(glyphs, name):
    bounds = BoundsPen(glyphs, ignoreSinglePoints=True)
    area = AreaPen(glyphs)
    glyph = glyphs[name]
    glyph.draw(bounds)
    glyph.draw(area)
    return {"advance": glyph.width, "bounds": bounds.bounds, "area": abs(area.value)}


def font(path, characters=""):
    """Fails unless OTS takes the font without a warning, and FreeType runs every glyph's hints strictly."""
    verdict = ots.sanitize(path, capture_output=True, text=True)
    assert verdict.returncode == 0 and "WARNING" not in verdict.stderr, verdict.stderr
    face = freetype.Face(path)
    for size in (11, 16):
        face.set_pixel_sizes(0, size)
        for glyph in range(face.num_glyphs):
            face.load_glyph(glyph, freetype.FT_LOAD_PEDANTIC | freetype.FT_LOAD_NO_AUTOHINT)

    tables = TTFont(path, checkChecksums=2)
    tables.ensureDecompiled()
    mapping = tables.getBestCmap()

    def describe(name):
        glyph = tables["glyf"][name]
        return measure(tables.getGlyphSet(), name) | {
            "contours": glyph.numberOfContours,
            "isHinted": bool(getattr(glyph, "program", None)),
        }

    return {
        "characters": "".join(map(chr, sorted(mapping))),
        "names": {record.nameID: record.toUnicode() for record in tables["name"].names},
        "glyphs": {character: describe(mapping[ord(character)]) for character in characters},
    }


def ink(path, character, points):
    """Whether a glyph has ink at each of some points, measured from the bottom left of its box."""
    tables = TTFont(path)
    glyphs = tables.getGlyphSet()
    name = tables.getBestCmap()[ord(character)]
    left, bottom, _, _ = measure(glyphs, name)["bounds"]
    pens = [PointInsidePen(glyphs, (left + x, bottom + y)) for x, y in json.loads(points)]
    for pen in pens:
        glyphs[name].draw(pen)
    return [pen.getResult() for pen in pens]


def pixels(path, character, size):
    """The rows of a glyph as FreeType draws it with the font's own hints."""
    face = freetype.Face(path)
    face.set_pixel_sizes(0, int(size))
    face.load_char(character, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_AUTOHINT)
    bitmap = face.glyph.bitmap
    return [bitmap.buffer[row * bitmap.pitch :][: bitmap.width] for row in range(bitmap.rows)]


def shape(path, text, features="{}"):
    """Each glyph of a text: its number, its advance and its offset."""
    buffer = uharfbuzz.Buffer()
    buffer.add_str(text)
    buffer.guess_segment_properties()
    face = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(path))
    uharfbuzz.shape(uharfbuzz.Font(face), buffer, json.loads(features))
    glyphs = zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
    return [[glyph.codepoint, place.x_advance, place.x_offset, place.y_offset] for glyph, place in glyphs]


def differences(first, second):
    """The numbers of the glyphs whose advance, box or area differs between two fonts."""

    def measures(path):
        tables = TTFont(path)
        glyphs = tables.getGlyphSet()
        return [measure(glyphs, name) for name in tables.getGlyphOrder()]

    def is_same(a, b):
        sides = zip(a["bounds"] or [0] * 4, b["bounds"] or [0] * 4, strict=True)
        has_same_box = not a["area"] or all(abs(one - other) <= 1.5 for one, other in sides)
        return (
            a["advance"] == b["advance"] and has_same_box and abs(a["area"] - b["area"]) <= 0.02 * a["area"]
        )

    pairs = zip(measures(first), measures(second), strict=True)
    return [number for number, (a, b) in enumerate(pairs) if not is_same(a, b)]


def ufo(path, first, second):
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(path).extractall(folder)
        (source,) = Path(folder).iterdir()
        reader = UFOReader(source, validate=True)
        info = SimpleNamespace()
        reader.readInfo(info)
        glyphs = reader.getGlyphSet()
        return {
            "folder": source.name,
            "family": info.familyName,
            "glyphs": {name: measure(glyphs, name) for name in glyphs.contents},
            "kern": lookupKerningValue((first, second), reader.readKerning(), reader.readGroups()),
        }


def pictures(path):
    def describe(text):
        area = AreaPen()
        SVGPath.fromstring(text).draw(area)
        return {"width": int(ElementTree.fromstring(text).get("width")), "area": abs(area.value)}

    archive = zipfile.ZipFile(path)
    return {name: describe(archive.read(name)) for name in archive.namelist()}


def cut(path, output, characters):
    """Writes a subset of a font, or of the first in a collection, and gives its number of glyphs."""
    tables = TTFont(path, fontNumber=0)
    cutter = subset.Subsetter(
        subset.Options(drop_tables=["FFTM", "MATH"], layout_features=["kern", "liga", "mark"], name_IDs=["*"])
    )
    cutter.populate(text=characters)
    cutter.subset(tables)
    tables.save(output)
    return len(tables.getGlyphOrder())


def rename(path, output, family):
    tables = TTFont(path)
    tables["name"].removeNames(nameID=1)
    tables["name"].setName(family, 1, 3, 1, 0x409)
    tables.save(output)


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
