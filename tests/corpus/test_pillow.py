"""Our font for Pillow, against Pillow's own, and our own calls on Pillow's images."""

import copy
import io
import os
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor

import glyphfield as gf
import numpy as np
import pytest
from conftest import find_font
from glyphfield.pillow import truetype
from PIL import Image, ImageColor, ImageDraw, ImageFont

SANS = "DejaVuSans.ttf"
VARIABLE = "Montserrat-VF.ttf"
EMOJI = "NotoColorEmoji.ttf"
CJK = "NotoSansCJK-Regular.ttc"
HINTED = [SANS, "OpenSans-Regular.ttf", "LiberationSerif-Italic.ttf", "Inter-Regular.otf", VARIABLE]
LINE = "Jumpy AVATAR office, 123 "
ANCHORS = [across + down for across in "lmr" for down in "atmsbd"]
COLUMN = "「縦書き」、三ー。"
COLUMN_ANCHORS = [across + down for across in "lmsr" for down in "tmb"]


def both(name, size, **arguments):
    """Our font and Pillow's."""
    path = str(find_font(name))
    return truetype(path, size, **arguments), ImageFont.truetype(path, size, **arguments)


def drawn(font, text, xy=(500, 150), mode="L", fill="white", **arguments):
    image = Image.new(mode, (1400, 400))
    ImageDraw.Draw(image).text(xy, text, fill, font, **arguments)
    return image


def ink(image):
    return np.asarray(image.convert("L") if image.mode == "1" else image, float)


def assert_alike(fonts, text, difference=0.2, weight=0.06, **arguments):
    """The ink has Pillow's place and weight. A glyph that lies a pixel away adds to the difference."""
    ours, theirs = (drawn(font, text, **arguments) for font in fonts)
    total = ink(theirs).sum()
    assert ours.getbbox() == pytest.approx(theirs.getbbox(), abs=1)
    assert ink(ours).sum() / total == pytest.approx(1, abs=weight)
    assert np.abs(ink(ours) - ink(theirs)).sum() / total < difference


@pytest.mark.parametrize("name", HINTED)
@pytest.mark.parametrize("size", [12, 13.5, 20, 60])
def test_text_and_measures_are_pillows(name, size):
    ours, theirs = fonts = both(name, size)
    assert_alike(fonts, LINE)
    assert (ours.getname(), ours.getmetrics()) == (theirs.getname(), theirs.getmetrics())
    assert ours.getlength(LINE) == pytest.approx(theirs.getlength(LINE), abs=0.2)
    for anchor in ANCHORS:
        assert ours.getbbox(LINE, anchor=anchor) == pytest.approx(theirs.getbbox(LINE, anchor=anchor), abs=1)


def test_a_font_without_hints_is_near_pillows():
    assert_alike(both("Inter-roman.var.ttf", 60), LINE)


@pytest.mark.parametrize("anchor", ANCHORS)
@pytest.mark.parametrize("stroke_width", [0, 1, 4])
def test_anchors_and_strokes(anchor, stroke_width):
    assert_alike(both(SANS, 32), "jog_", 0.03, anchor=anchor, stroke_width=stroke_width)


@pytest.mark.parametrize("text", ["", " ", "-", "_", "'", " j ", b"caf\xc3\xa9"])
def test_boxes_hold_the_pens_path(text):
    ours, theirs = both(SANS, 20)
    for anchor in ANCHORS:
        for stroke_width in (0, 2):
            arguments = {"anchor": anchor, "stroke_width": stroke_width}
            assert ours.getbbox(text, **arguments) == theirs.getbbox(text, **arguments)
    assert ours.getmask(text).size == theirs.getmask(text).size
    assert drawn(ours, text).getbbox() == drawn(theirs, text).getbbox()


@pytest.mark.parametrize("start", [-3.6, -3.5, -3.4, 3.25, 3.5, 3.75])
def test_a_fractional_start_rounds_as_in_pillow(start):
    ours, theirs = (drawn(font, "Hill", (start, start)).getbbox() for font in both(SANS, 20))
    # Pillow cuts off the top row of text that starts above the image.
    assert ours[2:] == theirs[2:]


def test_a_fractional_stroke_has_pillows_weight_and_is_centred_on_the_fill():
    ours, theirs = both(SANS, 32)
    stroked = drawn(ours, "jog_", stroke_width=1.5)
    assert ink(stroked).sum() == pytest.approx(ink(drawn(theirs, "jog_", stroke_width=1.5)).sum(), rel=0.02)
    _, top, _, bottom = drawn(ours, "H").getbbox()
    assert drawn(ours, "H", stroke_width=1.5).getbbox()[1::2] == (top - 2, bottom + 2)


def test_a_stroke_has_its_own_colour():
    arguments = {"mode": "RGB", "fill": "red", "stroke_width": 3, "stroke_fill": "blue"}
    assert_alike(both(SANS, 48), "Edge", 0.03, **arguments)


def test_black_and_white():
    fonts = both(SANS, 20)
    assert_alike(fonts, LINE, mode="1")
    # Pillow's stroke is grey even here, and sets every pixel that it touches.
    assert_alike(fonts, LINE, mode="1", stroke_width=2, weight=0.1)
    assert set(bytes(fonts[0].getmask(LINE, "1"))) == {0, 255}


@pytest.mark.parametrize("align", ["left", "center", "right"])
def test_several_lines(align):
    fonts = both(SANS, 24)
    text = "One line\n\nand a longer one"
    arguments = {"align": align, "anchor": "mm", "spacing": 7, "stroke_width": 1}
    assert_alike(fonts, text, **arguments)
    draw = ImageDraw.Draw(Image.new("L", (1, 1)))
    ours, theirs = (draw.multiline_textbbox((9, 9), text, font, **arguments) for font in fonts)
    assert ours == pytest.approx(theirs, abs=1)


@pytest.mark.parametrize(
    ("name", "text", "arguments"),
    [
        (SANS, "AVATAR office", {"features": ["-kern", "-liga"]}),
        ("DejaVuSerif.ttf", "бббб", {"language": "sr"}),
        (SANS, "abc def!  ", {"direction": "rtl"}),
        (SANS, "שלום abc!  ", {"direction": "ltr"}),
    ],
)
def test_shaping_arguments(name, text, arguments):
    fonts = both(name, 40)
    assert_alike(fonts, text, **arguments)
    assert drawn(fonts[0], text, **arguments) != drawn(fonts[0], text)


@pytest.mark.parametrize(
    ("name", "text"),
    [("NotoNaskhArabic-Regular.ttf", " مَرحبا بِالعالم  "), ("NotoSansDevanagari-Regular.ttf", "नमस्ते किताब")],
)
def test_complex_scripts(name, text):
    assert_alike(both(name, 40), text)


@pytest.mark.parametrize("size", [13, 24, 36.5, 40])
def test_a_column_and_its_measures_are_pillows(size):
    ours, theirs = fonts = both(CJK, size)
    # A column is hinted only at a whole size.
    assert_alike(fonts, COLUMN, 0.3 if size % 1 else 0.05, direction="ttb", xy=(500, 20))
    assert ours.getlength(COLUMN, direction="ttb") == pytest.approx(theirs.getlength(COLUMN, direction="ttb"))
    for anchor in COLUMN_ANCHORS:
        arguments = {"direction": "ttb", "anchor": anchor}
        assert ours.getbbox(COLUMN, **arguments) == pytest.approx(theirs.getbbox(COLUMN, **arguments), abs=1)


@pytest.mark.parametrize(
    "arguments",
    [
        {"anchor": "mm"},
        {"features": ["vpal"]},
        {"mode": "RGB", "fill": "red", "stroke_width": 2, "stroke_fill": "blue"},
        {"mode": "RGBA", "fill": "orange", "embedded_color": True},
    ],
)
def test_a_column_takes_the_arguments_of_a_row(arguments):
    assert_alike(both(CJK, 28), COLUMN, direction="ttb", **arguments)


def test_a_column_in_black_and_white():
    # Pillow's lies a pixel to the left of its grey one, so only the shapes are compared.
    images = [drawn(font, COLUMN, mode="1", direction="ttb") for font in both(CJK, 28)]
    ours, theirs = (ink(image.crop(image.getbbox())) for image in images)
    assert np.abs(ours - theirs).sum() / theirs.sum() < 0.05


def test_a_column_has_emoji_and_sideways_latin():
    assert_alike(both(EMOJI, 109), "😀👦", mode="RGBA", embedded_color=True, direction="ttb", xy=(500, 20))
    font = truetype(find_font(SANS), 24)
    assert font.getlength("Down", direction="ttb") == pytest.approx(font.getlength("Down"), abs=0.1)
    left, top, right, bottom = drawn(font, "Down", direction="ttb").getbbox()
    assert bottom - top > 3 * (right - left)


def test_a_column_without_ink_is_as_long_as_the_pens_path():
    font = truetype(find_font(CJK), 24)
    assert font.getbbox("", direction="ttb") == (0, 0, 0, 0)
    assert font.getbbox("\u3000", direction="ttb") == (0, 0, 0, 24)
    assert drawn(font, "\u3000", direction="ttb").getbbox() is None


def test_the_basic_engine_has_whole_advances():
    fonts = both(SANS, 12, layout_engine=ImageFont.Layout.BASIC)
    assert_alike(fonts, LINE)
    assert fonts[0].getlength(LINE) == round(fonts[1].getlength(LINE))


def test_line_breaks_that_pillow_leaves_make_no_second_line():
    font = truetype(find_font(SANS), 20)
    assert drawn(font, "a\r\nb\u2028c\fd\x85e") == drawn(font, "a\nb c d e")
    assert font.getlength("\tb") == 40 + font.getlength("b")


def test_variations():
    ours, theirs = fonts = both(VARIABLE, 40)
    assert ours.get_variation_names() == theirs.get_variation_names()
    assert ours.get_variation_axes() == theirs.get_variation_axes()
    for font in fonts:
        font.set_variation_by_name("Bold")
    assert ours.getname() == theirs.getname()
    assert_alike(fonts, LINE)
    for font in fonts:
        font.set_variation_by_axes([550])
    assert_alike(fonts, LINE)
    assert_alike([font.font_variant(size=30) for font in fonts], LINE)


@pytest.mark.parametrize(("name", "index"), [(CJK, 2), (VARIABLE, 7 << 16)])
def test_an_index_chooses_a_face_or_an_instance(name, index):
    ours, theirs = fonts = both(name, 40, index=index)
    assert ours.getname() == theirs.getname()
    assert_alike(fonts, LINE)


@pytest.mark.parametrize("mode", ["RGB", "RGBA"])
def test_embedded_colour(mode):
    assert_alike(both(EMOJI, 109), "😀👍🏽", 0.03, mode=mode, embedded_color=True)
    assert_alike(both(SANS, 40), "Plain", mode=mode, fill=(250, 120, 10, 200), embedded_color=True)


@pytest.mark.parametrize("name", [EMOJI, "colr1-noto-part.ttf"])
def test_emoji_come_at_any_size_in_colour_or_grey(name):
    font = truetype(find_font(name), 30)
    image = drawn(font, "👦", mode="RGBA", embedded_color=True)
    left, top, right, bottom = image.getbbox()
    red, green, blue, alpha = image.getpixel(((left + right) // 2, bottom - 3))
    assert 26 <= right - left <= 38 and 28 <= bottom - top <= 38
    assert min(red, green, alpha) > 180 and blue < 120
    assert drawn(font, "👦", stroke_width=1).getbbox() == pytest.approx(image.getbbox(), abs=2)


def test_fallbacks_draw_what_the_font_lacks_on_its_baseline():
    latin = find_font("Ubuntu-R.ttf")
    font = truetype(latin, 40, fallbacks=[find_font(EMOJI), truetype(find_font(SANS), 9)])
    assert_alike([font, both(SANS, 40)[1]], "שלום", anchor="ls")
    assert_alike([font, ImageFont.truetype(latin, 40)], "Hello")
    parts = sum(font.getlength(part) for part in ("a", "😀", "ש"))
    assert font.getlength("a😀ש") == pytest.approx(parts, abs=0.05)
    assert_alike([font.font_variant(size=20), both(SANS, 20)[1]], "שלום", anchor="ls")


def test_a_transposed_font():
    fonts = [ImageFont.TransposedFont(font, Image.Transpose.ROTATE_90) for font in both(SANS, 30)]
    assert_alike(fonts, "Turned")


def test_image_text_shrinks_to_fit():
    image_text = pytest.importorskip("PIL.ImageText")
    ours, theirs = (image_text.Text("Some words that must wrap", font) for font in both(SANS, 40))
    for text in (ours, theirs):
        text.wrap(120, 70, "shrink")
    assert (ours.text, ours.font.size) == (theirs.text, theirs.font.size)
    assert ours.get_bbox() == pytest.approx(theirs.get_bbox(), abs=1)


def test_every_way_to_name_a_font():
    path = find_font(SANS)
    expected = drawn(truetype(path, 20), LINE)
    with path.open("rb") as file:
        for source in (str(path), os.fsencode(path), SANS, "DejaVuSans", file, io.BytesIO(path.read_bytes())):
            font = truetype(source, 20)
            for same in (font, font.font_variant(), copy.copy(font), pickle.loads(pickle.dumps(font))):
                assert drawn(same, LINE) == expected
    assert truetype(SANS).path == ImageFont.truetype(SANS).path


def test_copies_keep_variations_and_fallbacks_and_then_change_alone():
    font = truetype(find_font(VARIABLE), 30, fallbacks=[find_font(SANS)])
    font.set_variation_by_name(b"Black")
    before = drawn(font, "aש")
    for other in (copy.copy(font), copy.deepcopy(font), pickle.loads(pickle.dumps(font))):
        assert drawn(other, "aש") == before
        other.set_variation_by_axes([100])
        assert drawn(other, "aש") != before == drawn(font, "aש")


def test_a_file_that_changed_is_read_again(tmp_path):
    path = tmp_path / "font.ttf"
    for name in (SANS, "DejaVuSerif.ttf"):
        shutil.copy(find_font(name), path)
        assert truetype(path).getname() == ImageFont.truetype(find_font(name)).getname()


def test_threads_share_a_font():
    font = truetype(find_font(SANS), 17)
    texts = [f"Caption {number}" * (1 + number % 5) for number in range(200)]

    def mask(text):
        return bytes(font.getmask(text))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(mask, texts)) == list(map(mask, texts))


@pytest.mark.parametrize(
    ("error", "message", "mistake"),
    [
        (OSError, "absent.ttf", lambda font: truetype("absent.ttf")),
        (OSError, "test_pillow.py", lambda font: truetype(__file__)),
        (OSError, "face", lambda font: truetype(font.path, index=3)),
        (OSError, "not a variable font", lambda font: font.get_variation_axes()),
        (ValueError, "size must be greater than 0", lambda font: truetype(font.path, 0)),
        (ValueError, "BytesIO", lambda font: truetype(font.path.read_bytes())),
        (ValueError, "bad anchor 'xa'", lambda font: font.getbbox("a", anchor="xa")),
        (ValueError, "direction", lambda font: font.getlength("a", direction="up")),
        (ValueError, "x y z", lambda font: font.getlength("a", features=["x y z"])),
        (ValueError, "choose from Thin", lambda font: both(VARIABLE, 9)[0].set_variation_by_name("Fat")),
        (ValueError, "MAX_STRING_LENGTH", lambda font: font.getlength("a" * 1_000_001)),
        (TypeError, "text must be", lambda font: font.getlength(3)),
        (TypeError, "features must be a list", lambda font: font.getlength("a", features="-liga")),
        (TypeError, "fallbacks must be a list", lambda font: truetype(font.path, fallbacks=SANS)),
        (Image.DecompressionBombError, "pixels", lambda font: font.font_variant(size=9000).getmask("W" * 9)),
    ],
)
def test_mistakes_raise_what_pillow_raises_and_say_why(error, message, mistake):
    with pytest.raises(error, match=message):
        mistake(truetype(find_font(SANS), 20))


def test_colour_names_are_pillows():
    for name in ImageColor.colormap:
        image = gf.Image(1, 1, "rgb8")
        image.fill(color=name)
        assert tuple(image.data) == ImageColor.getrgb(name), name


def drawings(font):
    """Every call that draws, as a function of the pixels, a position and the paint."""
    layout = gf.Layout("Tap gj\nmore", font, size=21, hinting="light")
    bitmap = gf.RleBitmap(font.render_glyph("g", size=30))

    def run(pixels, x, y, **paint):
        glyphs = ((letter, x + 11 * at, y) for at, letter in enumerate("run"))
        gf.GlyphCache().draw(font, glyphs, pixels, size=20, hinting="full", **paint)

    return [
        lambda *place, **paint: layout.draw(*place, underline=True, shadow_blur=2, **paint),
        lambda *place, **paint: font.draw_glyph("T", *place, size=90, **paint),
        lambda *place, **paint: font.field("g").draw(*place, size=30, effect="glow", **paint),
        lambda pixels, x, y, **paint: bitmap.draw(pixels, int(x), int(y), **paint),
        run,
    ]


@pytest.mark.parametrize("mode", ["1", "L", "LA", "RGB", "RGBA"])
@pytest.mark.parametrize("place", [(20.5, 30.5), (-4.25, 8), (85, 65.75), (500, 500)])
@pytest.mark.parametrize("paint", [{}, {"clip": (25, 10, 20, 30)}, {"blend": "replace"}])
def test_a_pillow_image_is_drawn_on_as_our_own_is(mode, place, paint):
    noise = np.random.default_rng(1).integers(0, 256, (70, 93, 4), np.uint8)
    noise[::3, :, 3] = 0
    drawing_mode = mode.replace("LA", "RGBA")
    format = {"1": "mono1", "L": "grey8", "RGB": "rgb8", "RGBA": "rgba8_straight"}[drawing_mode]
    for draw in drawings(gf.Font(find_font(SANS))):
        image = Image.fromarray(noise).convert(mode)
        own = gf.Image(*image.size, format, image.convert(drawing_mode).tobytes())
        for pixels in (image, own):
            draw(pixels, *place, color="#fc8d", **paint)
        assert (
            image.tobytes()
            == Image.frombytes(drawing_mode, image.size, bytes(own.data)).convert(mode).tobytes()
        )


def test_only_the_part_under_a_drawing_is_copied(monkeypatch):
    copied = []
    tobytes = Image.Image.tobytes
    monkeypatch.setattr(Image.Image, "tobytes", lambda image: copied.append(image.size) or tobytes(image))
    image = Image.new("L", (4000, 3000))
    layout = gf.Layout("Hi", gf.Font(find_font(SANS)))
    layout.draw(image, 3000, 2000)
    box = layout.box(3000, 2000)
    assert copied == [(box.width, box.height)]
    assert image.getbbox() == (box.left, box.top, box.left + box.width, box.top + box.height)


def test_an_image_that_was_just_opened_is_drawn_on(tmp_path):
    Image.new("L", (30, 30)).save(tmp_path / "blank.bmp")
    with Image.open(tmp_path / "blank.bmp") as image:
        gf.Font(find_font(SANS)).draw_glyph("H", image, 2, 25, size=30)
        assert image.getextrema() == (0, 255)


@pytest.mark.parametrize("mode", ["P", "CMYK", "I", "F"])
def test_other_modes_are_refused(mode):
    with pytest.raises(gf.InvalidArgumentError, match=f"mode {mode}; convert it to one of 1, L, "):
        gf.Layout("a", gf.Font(find_font(SANS))).draw(Image.new(mode, (9, 9)))
