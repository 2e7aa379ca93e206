"""Real fonts against FreeType, HarfBuzz and fontTools."""

import io
import os
import random
from concurrent.futures import ProcessPoolExecutor

import freetype
import glyphfield as gf
import numpy as np
import PIL.Image
import pytest
import uharfbuzz as hb
from fontTools import subset
from fontTools.ttLib import TTFont

UNHINTED = freetype.FT_LOAD_NO_HINTING
ASCII = "".join(map(chr, range(33, 127)))


def freetypes(face, glyph, flags, fineness):
    """FreeType's coverage with its left and top, from a face that is set `fineness` times too large."""
    face.load_glyph(glyph, flags | freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_BITMAP)
    bitmap, left, top = face.glyph.bitmap, face.glyph.bitmap_left, -face.glyph.bitmap_top
    if not (bitmap.rows and bitmap.pitch):
        return np.zeros((0, 0)), 0, 0
    data = np.ctypeslib.as_array(bitmap._FT_Bitmap.buffer, (bitmap.rows, bitmap.pitch))
    if fineness > 1:
        ends = zip((top, left), data.shape, strict=True)
        data = np.pad(data, [(start % fineness, -(start + length) % fineness) for start, length in ends])
        data = data.reshape(len(data) // fineness, fineness, -1, fineness).mean(axis=(1, 3))
    return data, left // fineness, top // fineness


def misplaced(ours, face, glyph, flags, fineness=1):
    """The pixels of ink that differ from FreeType's, those that are flipped, and FreeType's ink."""
    data, *corner = freetypes(face, glyph, flags, fineness)
    layers = [(np.asarray(ours), ours.left, ours.top, 1), (data, *corner, -1)]
    layers = [layer for layer in layers if layer[0].size] or [(np.zeros((1, 1)), 0, 0, 1)]
    left, top = min(layer[1] for layer in layers), min(layer[2] for layer in layers)
    page = np.zeros(
        (max(y + len(p) for p, _, y, _ in layers) - top, max(x + p.shape[1] for p, x, _, _ in layers) - left)
    )
    for pixels, x, y, sign in layers:
        page[y - top : y - top + len(pixels), x - left : x - left + pixels.shape[1]] += sign * (pixels / 255)
    return np.abs(page).sum(), int((np.abs(page) > 0.75).sum()), data.sum() / 255


def wrong_glyphs(job):
    path, most, source = job
    font, face, large = gf.Font(path), freetype.Face(str(path)), freetype.Face(str(path))
    if not face.is_scalable:
        return 0, []
    face.set_pixel_sizes(0, 48)
    large.set_pixel_sizes(0, 8 * 48)
    glyphs, wrong = random.Random(1).sample(range(face.num_glyphs), min(most, face.num_glyphs)), []
    for glyph in glyphs:
        try:
            ours = font.render_glyph(glyph, size=48, source=source)
        except gf.NoOutlineError:
            continue
        # FreeType adds up overlapping contours and flattens tiny curves, so a doubt is settled larger.
        for peer, fineness in ((face, 1), (large, 8)):
            differing, flipped, ink = misplaced(ours, peer, glyph, UNHINTED, fineness)
            if flipped <= 2 and differing <= 0.15 * ink + 2:
                break
        else:
            wrong.append((path.name, glyph, round(differing), flipped, round(ink)))
    return len(glyphs), wrong


@pytest.mark.parametrize("source", ["auto", "adf"])
def test_installed_fonts_have_freetypes_shapes(system_fonts, source):
    """GLYPHFIELD_GLYPHS raises the number drawn from each font; 65536 is all of them."""
    paths = [path for path in system_fonts if path.suffix in (".ttf", ".otf", ".ttc")]
    most = int(os.environ.get("GLYPHFIELD_GLYPHS", "40"))
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(wrong_glyphs, [(path, most, source) for path in paths]))
    print(len(paths), "fonts,", sum(count for count, _ in results), "glyphs")
    assert len(paths) >= 200
    assert [glyph for _, wrong in results for glyph in wrong] == []


@pytest.mark.parametrize("name", ["OpenSans-Regular.ttf", "LiberationSerif-Regular.ttf", "Inter-Regular.otf"])
def test_the_fonts_own_hints_match_freetypes(font, name):
    ours, face = gf.Font(font(name)), freetype.Face(str(font(name)))
    face.set_pixel_sizes(0, 13)
    found = [
        misplaced(
            ours.render_glyph(c, size=13, hinting="font"), face, ours.glyph(c), freetype.FT_LOAD_NO_AUTOHINT
        )
        for c in ASCII
    ]
    assert sum(each[0] for each in found) < 0.05 * sum(each[2] for each in found)


def test_hints_on_a_slanted_diagonal_match_freetypes(font):
    ours, face = gf.Font(font("Ubuntu-LI.ttf")), freetype.Face(str(font("Ubuntu-LI.ttf")))
    face.set_pixel_sizes(0, 10)
    face.load_char("W", freetype.FT_LOAD_NO_AUTOHINT | freetype.FT_LOAD_RENDER)
    bitmap = face.glyph.bitmap
    theirs = np.zeros((16, 16), int)
    top, left = 12 - face.glyph.bitmap_top, 2 + face.glyph.bitmap_left
    theirs[top : top + bitmap.rows, left : left + bitmap.width] = np.reshape(bitmap.buffer, (bitmap.rows, -1))
    drawn = np.zeros((16, 16), np.uint8)
    ours.draw_glyph("W", drawn, 2, 12, size=10, hinting="font", color=255)
    assert np.abs(drawn - theirs).max() <= 16


@pytest.mark.parametrize("flavor", ["woff", "woff2"])
def test_woff_draws_like_its_font(font, flavor):
    wrapped, file = TTFont(font("OpenSans-Regular.ttf")), io.BytesIO()
    wrapped.flavor = flavor
    wrapped.save(file)
    assert gf.Font(file.getvalue()).render("Agé") == gf.Font(font("OpenSans-Regular.ttf")).render("Agé")
    with pytest.raises(gf.BadDataError, match="WOFF"):
        gf.Font(file.getvalue()[:5000])


def test_a_collection_has_its_faces(font):
    path = font("NotoSansCJK-Regular.ttc")
    assert gf.Font.count_faces(path) == freetype.Face(str(path)).num_faces
    assert gf.Font(path, face=2).name(1) == TTFont(path, fontNumber=2, lazy=True)["name"].getDebugName(1)


@pytest.mark.parametrize(
    ("name", "axes"),
    [
        ("Lato-Regular.ttf", {}),
        ("OpenSans-Regular.ttf", {}),
        ("EBGaramond12-Regular.otf", {}),
        ("Inter-roman.var.ttf", {"wght": 800}),
    ],
)
def test_kerning_pairs_match_harfbuzz(font, name, axes):
    ours, shaper = gf.Font(font(name)).with_axes(axes), hb.Font(hb.Face(hb.Blob.from_file_path(font(name))))
    shaper.set_variations(axes)
    letters = "ATVWYLPFavwyoer.,"
    pairs = ours.kerning(letters)

    def width(text, kern):
        buffer = hb.Buffer()
        buffer.add_str(text)
        buffer.guess_segment_properties()
        hb.shape(shaper, buffer, {"kern": kern, "calt": False, "liga": False})
        return sum(place.x_advance for place in buffer.glyph_positions)

    for a, b in ((a, b) for a in letters for b in letters):
        found = pairs.get((ours.glyph(a), ours.glyph(b)), 0) * shaper.face.upem
        assert found == pytest.approx(width(a + b, True) - width(a + b, False), abs=0.51), a + b
    assert len(pairs) > 30


def test_ascii_of_a_serif_packs_into_130_kb(font):
    assert len(gf.Font(font("LiberationSerif-Regular.ttf")).pack(" " + ASCII)) <= 130_000


@pytest.mark.parametrize("name", ["LiberationSerif-Regular.ttf", "OpenSans-Regular.ttf"])
def test_a_compact_pack_of_ascii_is_smaller_than_its_woff2_subset(font, name):
    face, woff2 = TTFont(font(name)), io.BytesIO()
    subsetter = subset.Subsetter()
    subsetter.populate(text=" " + ASCII)
    subsetter.subset(face)
    face.flavor = "woff2"
    face.save(woff2)
    assert len(gf.Font(font(name)).pack(" " + ASCII, compact=True)) < len(woff2.getvalue())


def test_ideographs_share_components_and_lose_nothing(font):
    face = gf.Font(font("NotoSansCJK-Regular.ttc"))
    text = "".join(map(chr, range(0x6C00, 0x7000)))
    # Without the forms for other languages, each character is one of the face's 65,535 glyphs.
    shared, alone = (
        face.pack(text, compact=True, features="-locl", shares_components=each) for each in (True, False)
    )
    assert len(shared) < 0.95 * len(alone)
    assert len(shared) < 9e6 / 65_535 * len(text)
    pack = gf.Font(shared)
    for character in text[::16]:
        ours, wanted = (each.render_glyph(character, size=300).data for each in (pack, face))
        assert max(abs(a - b) for a, b in zip(ours, wanted, strict=True)) <= 2, character


def test_numpy_and_pillow_take_and_give_images(font, tmp_path):
    sans = gf.Font(font("OpenSans-Regular.ttf"))
    for mode in ("grey", "mono", "rgb"):
        image = sans.render_glyph("a", size=30, mode=mode)
        image.save(tmp_path / "a.png")
        saved = PIL.Image.open(tmp_path / "a.png").convert("RGB" if mode == "rgb" else "L")
        assert np.array_equal(np.asarray(saved), np.asarray(image))
        assert PIL.Image.fromarray(image).tobytes() == saved.tobytes()
    assert PIL.Image.fromarray(gf.Atlas(sans, "a", kind="sdf", is_float=True).pages[0]).mode == "F"
    page = np.zeros((40, 40), np.uint8)
    sans.draw_glyph("a", page, 5, 30, size=30)
    assert page.sum() == np.asarray(sans.render_glyph("a", size=30)).sum()


@pytest.mark.parametrize("under", [(255, 255, 255, 0), (200, 40, 0, 90), (0, 90, 0, 255)])
def test_alpha_means_what_it_does_in_pillow(font, under):
    sans, page = gf.Font(font("OpenSans-Regular.ttf")), np.full((40, 40, 4), under, np.uint8)
    ink = np.full((40, 40, 4), (0, 0, 255, 0), np.uint8)
    coverage = np.zeros((40, 40), np.uint8)
    sans.draw_glyph("a", coverage, 5, 30, size=40, color=(255, 255, 255, 200))
    ink[..., 3] = coverage
    wanted = PIL.Image.alpha_composite(PIL.Image.fromarray(page), PIL.Image.fromarray(ink))
    sans.draw_glyph("a", page, 5, 30, size=40, color=(0, 0, 255, 200))
    assert np.abs(page.astype(int) - np.asarray(wanted)).max() <= 1


@pytest.mark.parametrize("format", ["rgba8", "bgra8", "rgba8_straight"])
def test_a_saved_image_has_straight_alpha_and_keeps_its_link_and_mode(tmp_path, format):
    image, real, link = gf.Image(2, 2, format), tmp_path / "real.png", tmp_path / "link.png"
    image.fill(color=(255, 0, 0, 128))
    real.touch(0o600)
    link.symlink_to(real)
    image.save(link)
    assert PIL.Image.open(real).getpixel((1, 1)) == (255, 0, 0, 128)
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "I", "I;16"])
def test_pillow_images_are_traced(mode):
    levels = np.zeros((20, 20), np.uint8)
    levels[5:15, 4:12] = 255
    picture = PIL.Image.fromarray(levels).convert(mode)
    if mode == "I;16":
        picture = PIL.Image.fromarray(levels.astype(np.uint16) * 200 + 5000)
    elif mode.endswith("A"):
        picture = PIL.Image.new(mode, (20, 20), "white")
        picture.putalpha(PIL.Image.fromarray(levels))
    bounds = gf.Field(gf.trace_image(picture, invert=True)).info.bounds
    assert bounds == pytest.approx((4, 5, 12, 15), abs=0.3)


def test_the_file_functions_take_lists_and_text(font, tmp_path):
    sans, out = font("OpenSans-Regular.ttf"), tmp_path / "out.png"
    gf.write_proof(sans, out, text="-a", sizes=(9, 12))
    small = PIL.Image.open(out).size
    gf.write_proof(sans, out, text="-a", sizes=[9, 12, 30])
    assert small[0] < 250 and PIL.Image.open(out).height > small[1] + 30
    with pytest.raises(gf.CommandError, match=r"missing\.ttf"):
        gf.kern_font(tmp_path / "missing.ttf", tmp_path / "out.ttf")
    with pytest.raises(gf.InvalidArgumentError, match=r"--sise' found$"):
        gf.write_atlas(sans, out, sise=3)
