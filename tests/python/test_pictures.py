"""Colour glyphs, bitmaps, old character maps and the zones of any script, through Python."""

import unittest

import glyphfield as gf

SANS = gf.Font("sans.ttf")
HANDS = gf.Font("hands.ttf")
# Its A is a square in the first colour of its palette.
LAYERED = gf.Font("layered.ttf")


class Pictures(unittest.TestCase):
    def test_a_font_describes_its_pictures(self):
        self.assertEqual(
            [palette.colors[0] for palette in LAYERED.palettes], [(255, 0, 0, 255), (0, 255, 0, 255)]
        )
        self.assertEqual(
            (HANDS.strike_sizes, HANDS.picture_kind("✍"), SANS.picture_kind("✍")), ([109], "color", None)
        )

    def test_one_glyph_comes_in_colour_only_when_asked(self):
        self.assertRaises(gf.NoOutlineError, LAYERED.render_glyph, "A")
        image = LAYERED.render_glyph("A", size=2, pictures="color", palette=1)
        self.assertEqual((image.format, bytes(image.data)), ("rgba8", bytes([0, 255, 0, 255] * 4)))

    def test_a_layout_is_in_colour_on_a_colour_image_and_grey_on_a_grey_one(self):
        layout = gf.Layout("A", LAYERED, size=2)
        page = gf.Image(2, 2, "rgb8")
        layout.draw(page)
        grey = gf.Image(2, 2)
        layout.draw(grey)
        self.assertEqual((bytes(page.data), bytes(grey.data)), (b"\xff\0\0" * 4, bytes([54] * 4)))

    def test_the_coverage_of_a_colour_glyph_is_its_darkness(self):
        image = LAYERED.render("A", size=2, shadow_offset=(2, 0), shadow_color=100)
        self.assertEqual(list(image.data), [201, 201, 100, 100] * 2)

    def test_only_a_bitmap_fonts_metrics_depend_on_the_size(self):
        self.assertEqual(SANS.metrics_at(13), SANS.metrics)
        self.assertRaises(gf.InvalidArgumentError, SANS.metrics_at, 0)

    def test_a_selector_chooses_between_a_text_font_and_an_emoji_font(self):
        for fonts, text, wanted in [
            ([SANS, HANDS], "✍", SANS),
            ([SANS, HANDS], "✍\ufe0f", HANDS),
            ([HANDS, SANS], "✍", HANDS),
            ([HANDS, SANS], "✍\ufe0e", SANS),
        ]:
            first = gf.Layout(text, fonts).lines[0].glyphs[0]
            self.assertEqual((fonts[first.font], first.is_picture), (wanted, wanted is HANDS))

    def test_both_atlases_hold_colour(self):
        atlas = gf.Atlas(LAYERED, "A", size=8, kind="color", palette=1, foreground=(1, 2, 3))
        self.assertTrue(atlas.glyphs[1].is_color)
        self.assertEqual(atlas.pages[0].to_image().data.count(bytes([0, 255, 0, 255])), 64)
        dynamic = gf.DynamicAtlas(kind="color")
        self.assertEqual([dynamic.add(font, "✍").is_color for font in (HANDS, SANS)], [True, False])


class ScriptsAndEncodings(unittest.TestCase):
    def test_a_symbol_fonts_glyphs_are_listed_under_latin_too(self):
        characters = gf.Font("symbol.ttf").characters()
        first = min(characters)
        self.assertEqual(characters[first], characters[chr(0xF000 + ord(first))])

    def test_hebrew_has_zones_of_its_own(self):
        top = next(zone for zone in SANS.glyph_zones("ב") if zone.is_top)
        self.assertAlmostEqual(top.position, 1120 / 2048, delta=0.002)

    def test_the_fallback_level_takes_the_fonts_hints(self):
        chosen, own, ours = (SANS.render("big", hinting=level).data for level in ("fallback", "font", "full"))
        self.assertTrue(chosen == own != ours)
