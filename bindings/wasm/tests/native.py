"""Makes the scenes on stdin with the native library, and prints what suite/scenes.js must get.

It runs in the folder of fonts, and adds a pack to them.
"""

import dataclasses
import json
import re
import sys
from pathlib import Path

import glyphfield as gf

LETTERS = "AVTgy&8 "
BLACK = (0, 0, 0)
SPELLINGS = {"nonzero": "non_zero", "evenodd": "even_odd"}


def keywords(options):
    """JavaScript's options, as Python spells them."""
    given = {
        re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name): options[name] for name in options
    }
    for name in given.keys() & {"mode", "dimensions"}:
        given[name] = given[name].replace("-", "_")
    if "transform" in given:
        given["transform"] = [given["transform"][name] for name in ("xx", "xy", "yx", "yy", "dx", "dy")]
    if shadow := given.pop("shadow", None):
        given["shadow_color"] = shadow.get("color")
        given["shadow_offset"] = (shadow.get("dx", 0), shadow.get("dy", 0))
        given["shadow_blur"] = shadow.get("blur")
    return given


def plain(record):
    """A dataclass or a named tuple, as JavaScript spells it."""
    fields = record._asdict() if isinstance(record, tuple) else vars(record)
    return {re.sub("_(.)", lambda letter: letter[1].upper(), name): fields[name] for name in fields}


def rect(sides):
    return dict(zip(("xMin", "yMin", "xMax", "yMax"), sides, strict=True))


def texture(texels):
    return {name: getattr(texels, name) for name in ("width", "height", "channels", "range")} | {
        "data": texels.data.hex()
    }


def rendered(box, draw):
    image = gf.Image(box.width, box.height, "rgba8_straight")
    draw(image, -box.left, -box.top)
    return plain(box) | {"data": image.data.hex()}


def drawn(draw):
    """A drawing on a patterned canvas, which is small enough to cut off most scenes."""
    pattern = bytes(255 if index % 4 == 3 else index % 251 for index in range(4 * 61 * 23))
    image = gf.Image(61, 23, "rgba8_straight", pattern)
    draw(image, -2.25, 11.5)
    return image.data.hex()


def opened(font):
    whole = gf.Font(font["file"])
    return whole.with_axes(font["axes"]) if "axes" in font else whole


def font_scene(scene):
    font = opened(scene["font"])
    is_pack = scene["font"]["file"].endswith(".gfld")
    return {
        "metrics": plain(font.metrics),
        "axes": [plain(axis) for axis in font.axes],
        "family": font.name(1),
        "outline": None if is_pack else font.outline("g").to_svg(),
        "bounds": rect(font.field("g").info.bounds),
        "kerning": [
            [{"left": left, "right": right, "value": value} for (left, right), value in pairs.items()]
            for pairs in (font.kerning(LETTERS), font.kerning(LETTERS, "optical"))
        ],
    }


def glyph_scene(scene):
    font = opened(scene["font"])
    options = keywords(scene["options"])

    def draw(image, x, y):
        font.draw_glyph("g", image, x, y, **options, **({"color": BLACK} | keywords(scene["style"])))

    return {
        "metrics": plain(font.glyph_metrics("g", **options)),
        "rendered": rendered(font.glyph_box("g", **options), draw),
        "drawn": drawn(draw),
    }


def text_scene(scene):
    text = scene["text"]
    layout = gf.Layout(text, [opened(font) for font in scene["fonts"]], **keywords(scene["options"]))
    style = {"color": BLACK} | keywords(scene["style"])
    page = layout.render(**{name: style[name] for name in style.keys() - {"color", "blend", "linear_light"}})

    def units(offset):
        return len(text[:offset].encode("utf-16-le")) // 2

    def draw(image, x, y):
        layout.draw(image, x, y, **style)

    def without(record, *names):
        """The package has no spans, columns or paths, and none of the members that describe them."""
        return {name: value for name, value in plain(record).items() if name not in names}

    def line_record(line):
        glyphs = [dataclasses.replace(glyph, cluster=units(glyph.cluster)) for glyph in line.glyphs]
        glyphs = [without(glyph, "isInserted", "span", "direction") for glyph in glyphs]
        return plain(dataclasses.replace(line, start=units(line.start), end=units(line.end), glyphs=glyphs))

    return {
        "size": [layout.width, layout.height],
        "missing": layout.missing,
        "lines": [line_record(line) for line in layout.lines],
        "carets": [without(layout.caret(offset), "width") for offset in range(len(text) + 1)],
        "hits": [units(layout.hit_test(7 * step, step)) for step in range(30)],
        "rendered": rendered(gf.Box(page.left, page.top, page.width, page.height), draw),
        "drawn": drawn(draw),
    }


def atlas_scene(scene):
    atlas = gf.Atlas(opened(scene["font"]), LETTERS, **keywords(scene["options"]))
    return {
        "pages": [texture(page) for page in atlas.pages],
        "glyphs": [
            [id, {"page": at.page, "advance": at.advance, "place": plain(at.place), "plane": rect(at.plane)}]
            for id, at in atlas.glyphs.items()
        ],
    }


def field_scene(scene):
    field = gf.Field(scene["path"], SPELLINGS[scene["fillRule"]])
    adaptive = field.adf(error=0.004, range=0.1)

    def samples(of):
        found = (of.sample([(step / 16, step / 20)])[0] for step in range(16))
        return [{"distance": distance, "gradient": {"x": x, "y": y}} for distance, (x, y) in found]

    def draw(image, x, y):
        adaptive.draw(image, x, y, size=24, color=BLACK)

    return {
        "outline": field.outline().to_svg(),
        "samples": [samples(field), samples(adaptive)],
        "texture": texture(gf.Texture(field, 24, 20, (16, 0, 0, -16, 3, 18), **keywords(scene["options"]))),
        "rendered": rendered(adaptive.box(size=24), draw),
        "drawn": drawn(draw),
    }


Path("Sans.gfld").write_bytes(gf.Font("Sans.ttf").pack(LETTERS))
json.dump([globals()[f"{scene['kind']}_scene"](scene) for scene in json.load(sys.stdin)], sys.stdout)
