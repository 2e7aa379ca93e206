"""Fonts, packs, caches, text and atlases through Python. The tests run in a folder of fonts."""

import copy
import ctypes
import os
import tempfile
import unittest
from array import array
from concurrent.futures import ThreadPoolExecutor

import glyphfield as gf
from glyphfield import _abi

SANS = gf.Font("sans.ttf")


class Fonts(unittest.TestCase):
    def test_a_font_describes_itself(self):
        self.assertEqual(
            (SANS.name(1), SANS.metrics.units_per_em, SANS.glyph_name("&")),
            ("DejaVu Sans", 2048, "ampersand"),
        )
        self.assertEqual((SANS.characters()["A"], gf.Font.count_faces("sans.ttf")), (SANS.glyph("A"), 1))
        self.assertEqual(SANS.glyph_metrics("A", size=2048).advance, 1401)
        self.assertEqual(len(SANS.outline("I").commands()), 5)
        self.assertEqual(SANS.kerning("AV")[SANS.glyph("A"), SANS.glyph("V")], -131 / 2048)

    def test_instances_can_be_given_three_ways(self):
        font = gf.Font("variable.ttf")
        self.assertEqual([(axis.tag, axis.max_value) for axis in font.axes], [("wght", 900)])
        named = font.with_axes(font.named_instances[-1].values)
        images = [
            each.render_glyph("A")
            for each in (named, font.with_axes(wght=900), font.with_normalized_coords([16384]))
        ]
        self.assertTrue(images[0] == images[1] == images[2] != font.render_glyph("A"))

    def test_failures_have_their_own_exceptions(self):
        with self.assertRaisesRegex(gf.BadDataError, "test_fonts.py: this is not"):
            gf.Font(__file__)
        self.assertRaises(gf.NoOutlineError, gf.Font("bitmap.ttf").render_glyph, 1)
        self.assertRaises(gf.NotFoundError, SANS.render_glyph, "永")
        self.assertRaises(gf.InvalidArgumentError, SANS.render_glyph, 2**32 + 36)
        self.assertRaisesRegex(gf.InvalidArgumentError, "byte 1", SANS.render, "a\ud800")
        self.assertRaises(TypeError, copy.copy, SANS)
        self.assertEqual(SANS.render_glyph(" ").width, 0)

    def test_the_default_source_gives_each_pixel_its_area(self):
        # The I is a rectangle from 201 to 403 across and 1493 high, in an em of 2048.
        left, right, top = (units * 20 / 2048 for units in (201, 403, 1493))
        image = SANS.render_glyph("I", size=20)
        for level, width in zip(image.tobytes(), (2 - left, 1, right - 3), strict=False):
            self.assertAlmostEqual(level, 255 * width * (top - 14), delta=1)
        self.assertEqual(image, SANS.render_glyph("I", size=20, source="auto"))
        self.assertNotEqual(SANS.render_glyph("&", size=20), SANS.render_glyph("&", size=20, source="adf"))

    def test_hinting_is_one_option_and_can_be_queried(self):
        for hinting, mode in (("full", "grey"), ("font", "mono")):
            stem = SANS.render_glyph("I", size=12, hinting=hinting, mode=mode)
            self.assertEqual(sum(value > 245 for value in stem.tobytes()), 9)
        self.assertEqual(SANS.glyph_metrics("H", size=11, hinting="full").advance, 8)
        self.assertAlmostEqual(SANS.zones("greek")[1].position, 1120 / 2048, 3)
        self.assertAlmostEqual(SANS.stem_widths()[0].width, 185 / 2048, 3)
        self.assertEqual([stem.is_horizontal for stem in SANS.stems("H")], [False, False, True])

    def test_a_compact_pack_is_small_and_glows(self):
        compact = SANS.pack("AVg", compact=True)
        self.assertLess(len(compact), len(SANS.pack("AVg")))
        self.assertEqual([SANS.pack("A", format_version=1)[4], compact[4]], [1, 2])
        ours, wanted = (font.render("Vg", effect="glow", effect_size=12) for font in (gf.Font(compact), SANS))
        self.assertAlmostEqual(sum(ours.data) / sum(wanted.data), 1, delta=0.01)

    def test_a_pack_draws_without_its_font(self):
        ours, wanted = (font.render("AV", size=30) for font in (gf.Font(SANS.pack("AV")), SANS))
        self.assertAlmostEqual(sum(ours.data) / sum(wanted.data), 1, delta=0.01)

    def test_a_pack_shapes_its_text_with_the_features_that_it_was_given(self):
        def glyphs(font):
            return [glyph.glyph for glyph in gf.Layout("fia", font, features="salt").lines[0].glyphs]

        self.assertEqual(glyphs(gf.Font(SANS.pack("aif", features=["salt"]))), glyphs(SANS))
        self.assertEqual(glyphs(gf.Font(SANS.pack([*"aif"]))), [SANS.glyph("ﬁ"), SANS.glyph("a")])
        self.assertRaises(gf.NotFoundError, SANS.pack, "永")


class Caches(unittest.TestCase):
    def test_a_wider_filter_spreads_the_same_ink(self):
        master = gf.RleBitmap(SANS.render_glyph("l", size=256, mode="mono"))
        sharp, soft = master.filter(1 / 16), master.filter(1 / 16, filter="gaussian", width=1.5)
        self.assertAlmostEqual(sum(soft.data) / sum(sharp.data), 1, delta=0.02)
        self.assertLess(max(soft.data), 0.8 * max(sharp.data))

    def test_runs_are_lossless_and_filter_down(self):
        image = SANS.render_glyph("g", size=256, mode="mono")
        master = gf.RleBitmap.from_bytes(gf.RleBitmap(image).to_bytes())
        self.assertEqual((master.decode(), master.box.width), (image, image.width))
        self.assertAlmostEqual(
            sum(master.filter(1 / 16).data) / sum(SANS.render_glyph("g").data), 1, delta=0.02
        )
        page = gf.Image(200, 300, "bgra8")
        master.draw(page, 0, 200, color=(255, 0, 0))
        self.assertEqual((sum(page.data[2::4]), sum(page.data[::4])), (sum(image.tobytes()), 0))

    def test_threads_share_a_cache_and_a_saved_one_needs_no_font(self):
        cache = gf.GlyphCache(1 << 20)

        def draw(font):
            page = gf.Image(40, 20)
            cache.draw(font, [("a", 2, 15), ("b", 12.25, 15)], page)
            return page

        with ThreadPoolExecutor(4) as pool:
            pages = list(pool.map(draw, [SANS] * 40))
        self.assertEqual((pages.count(pages[0]), cache.stats.bitmaps), (40, 2))
        saved = cache.to_bytes(SANS)
        self.assertEqual(draw(gf.Font(saved)), pages[0])
        cache.clear()
        cache.load(SANS, saved)
        self.assertEqual(cache.stats.bitmaps, 2)
        self.assertRaises(gf.BadDataError, cache.load, gf.Font("serif.ttf"), saved)


class Text(unittest.TestCase):
    def test_render_gives_an_array_and_a_png(self):
        image = SANS.render("Hello", size=48)
        self.assertEqual(image.__array_interface__["shape"], (56, 122))
        self.assertGreater(sum(SANS.render("Hello", size=48, underline=True).data), sum(image.data))
        with tempfile.TemporaryDirectory() as folder:
            image.save(os.path.join(folder, "hello.png"))
            self.assertEqual(os.listdir(folder), ["hello.png"])
        with self.assertWarnsRegex(UserWarning, "永"):
            SANS.render("a永")

    def test_a_layout_counts_in_characters(self):
        layout = gf.Layout("été אב fin", [gf.Font("serif.ttf"), SANS], width=55, features="-liga")
        self.assertEqual([(line.start, line.end) for line in layout.lines], [(0, 7), (7, 10)])
        self.assertEqual(
            [(glyph.cluster, glyph.font) for glyph in layout.lines[0].glyphs[4:6]], [(5, 1), (4, 1)]
        )
        caret = layout.caret(8)
        self.assertEqual((caret.line, layout.hit_test(caret.x, caret.top + 1)), (1, 8))
        self.assertGreater(layout.box(shadow_offset=(9, 0)).width, layout.box().width)


class Atlases(unittest.TestCase):
    def test_a_texture_holds_distances(self):
        field, place = gf.Field("M0 0H1V1H0Z"), (8, 0, 0, 8, 2, 2)
        self.assertEqual(
            array("f", gf.Texture(field, 12, 12, place, kind="sdf", is_float=True).data)[6 * 12 + 2], 0.625
        )
        texture = gf.Texture(field, 12, 12, place)
        self.assertAlmostEqual(sum(texture.preview(4).data) / 255, 32 * 32, delta=8)
        self.assertLess(texture.measure().pixels, 1e-3)

    def test_atlases_place_their_glyphs(self):
        atlas = gf.Atlas(SANS, "ab ", kind="mtsdf", dimensions="power_of_two_square", threads=2)
        self.assertEqual(atlas.pages[0].__array_interface__["shape"], (64, 64, 4))
        self.assertEqual(atlas.glyphs[SANS.glyph(" ")].place.width, 0)
        dynamic = gf.DynamicAtlas(32, 32)
        found = dynamic.add(SANS, "a")
        self.assertEqual(
            (found.plane, dynamic.take_dirty()), (atlas.glyphs[found.glyph].plane, [found.place])
        )
        self.assertRaises(gf.AtlasFullError, dynamic.add, SANS, "o")
        dynamic.begin_frame()
        self.assertEqual(dynamic.add(SANS, "o").place[:2], (0, 0))
        self.assertGreater(max(dynamic.texels().data), 128)


class Mistakes(unittest.TestCase):
    def test_the_wrong_kind_of_object_is_a_type_error(self):
        field, path = SANS.field("a"), SANS.outline("a")
        for mistake in (
            lambda: gf.trace(path),
            lambda: gf.trace(12345),
            lambda: gf.trace("M0 0"),
            lambda: gf.Kerner(field),
            lambda: gf.Layout("a", [field]),
            lambda: gf.Layout(5, SANS),
            lambda: gf.union(field, path),
            lambda: gf.pack_fields({"a": (path, 1)}),
            lambda: gf.Font(5),
            lambda: gf.Atlas("sans.ttf", "a"),
            lambda: gf.DynamicAtlas().add(field, "a"),
            lambda: gf.GlyphCache().box("sans.ttf", [("a", 0, 0)]),
            lambda: gf.Field(None),
            lambda: gf.stroke([(0, 0), (1, 1)], 1),
            lambda: SANS.render_glyph("a", x="1"),
        ):
            self.assertRaises(TypeError, mistake)

    def test_values_are_neither_wrapped_nor_padded(self):
        page = gf.Image(8, 8)
        for mistake in (
            lambda: gf.GlyphCache().box(SANS, [(2**32 + 68, 0, 0)]),
            lambda: page.fill(clip=(0, 0, -1, 4)),
            lambda: SANS.render_glyph("a", transform=(1, 0, 0, 1)),
            lambda: SANS.field("a").sample([(1,)]),
        ):
            self.assertRaises(gf.InvalidArgumentError, mistake)

    def test_misspelt_options_are_refused(self):
        self.assertRaises(TypeError, gf.Image(2, 2).fill, colour=3)
        self.assertRaises(gf.InvalidArgumentError, SANS.render, "a", mode="GREY")
        self.assertEqual(SANS.render("a", shadow_blur=None, features=None), SANS.render("a"))
        self.assertRaises(gf.LimitError, SANS.render, "x\n" * 3000, width=60000)

    def test_an_array_never_outruns_its_bytes(self):
        for pixels in (gf.Image(4, 4), gf.Atlas(SANS, "a").pages[0]):
            pixels.width = 40000
            self.assertRaises(gf.InvalidArgumentError, getattr, pixels, "__array_interface__")

    def test_a_pack_keeps_fields_that_are_made_on_demand(self):
        class Fresh(dict):
            def items(self):
                return ((letter, (SANS.field(letter), 1)) for letter in "abc")

        kept = {letter: (SANS.field(letter), 1) for letter in "abc"}
        self.assertEqual(gf.pack_fields(Fresh()), gf.pack_fields(kept))


class EveryFunction(unittest.TestCase):
    def test_null_and_zero_arguments_get_a_status(self):
        from glyphfield._library import _library

        for name, (result, arguments) in _abi.FUNCTIONS.items():
            zeros = [
                None if hasattr(kind, "contents") or kind is ctypes.c_void_p else kind() for kind in arguments
            ]
            returned = getattr(_library, name)(*zeros)
            if result == "gfld_status":
                self.assertIn(returned, (_abi.GFLD_INVALID_ARGUMENT, _abi.GFLD_BAD_FONT), name)
