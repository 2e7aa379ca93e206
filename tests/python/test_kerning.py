"""Computed kerning through Python."""

import unittest

import glyphfield as gf


class Kerning(unittest.TestCase):
    def setUp(self):
        self.font = gf.Font("serif.ttf")
        self.kerner = gf.Kerner(self.font)

    def test_pairs_runs_and_lists_agree(self):
        kern = self.kerner.pair("A", "V")
        self.assertLess(kern, -0.03)
        self.assertEqual(self.kerner.run("AVH")[0], kern)
        self.assertEqual(self.kerner.pairs("VA")[self.font.glyph("A"), self.font.glyph("V")], kern)
        self.assertAlmostEqual(gf.Kerner(self.font, tightness=0.5).pair("A", "V"), kern / 2)
        self.assertGreater(self.kerner.triplet("V.V", (-0.3, -0.3)), 0.2)

    def test_scripts_and_methods_are_chosen_by_name(self):
        self.assertNotIn(self.font.glyph("A"), gf.Kerner(self.font, scripts=["greek"]).glyphs())
        sector = gf.Kerner(self.font, method="sector")
        sums = map(sum, zip(sector.sectors("L")[1], sector.sectors("T")[0], strict=True))
        self.assertAlmostEqual(sector.pair("L", "T"), -min(sums))
        with self.assertRaisesRegex(gf.InvalidArgumentError, "latin, greek"):
            gf.Kerner(self.font, scripts=["arabic"])

    def test_classes_join_glyphs_whose_sides_match(self):
        table = self.kerner.classes("HMVA")
        h, m, v, a = map(self.font.glyph, "HMVA")
        self.assertIn([h, m], [members.glyphs for members in table.firsts])
        row = [members.glyphs for members in table.firsts].index([v])
        column = [members.glyphs for members in table.seconds].index([a])
        self.assertEqual(table.values[row][column], self.kerner.pair("V", "A"))

    def test_overrides_examples_and_sectors_are_given_by_character_or_id(self):
        kerner = gf.Kerner(self.font, overrides={"AV": 0, (self.font.glyph("1"), "1"): -0.25})
        self.assertEqual([kerner.pair("A", "V"), kerner.pair("1", "1")], [0, -0.25])
        light = gf.Kerner(
            self.font, examples={pair: self.kerner.pair(*pair) / 4 for pair in ("AV", "To", "LT")}
        )
        self.assertGreater(light.pair("V", "A"), 0.75 * self.kerner.pair("V", "A"))
        sides = ([0.0] * 8, [-0.125] * 8)
        kerner = gf.Kerner(self.font, sectors={"H": sides})
        self.assertEqual([kerner.sectors("H"), kerner.pair("H", "H")], [sides, 0.125])

    def test_mistaken_lists_are_named(self):
        mistakes = {
            "each pair of overrides must have 2 values": {"overrides": {"AVA": 0}},
            "a kern is in ems": {"examples": {"AV": -80}},
            "each side of sectors must have 8 values": {"sectors": {"A": ([0], [0])}},
        }
        for message, options in mistakes.items():
            with self.assertRaisesRegex(gf.InvalidArgumentError, message):
                gf.Kerner(self.font, **options)
        with self.assertRaisesRegex(TypeError, "no option 'override_count'"):
            gf.Kerner(self.font, override_count=1)

    def test_a_font_with_options_takes_them_into_layouts_and_packs(self):
        def width(font, kerning):
            return gf.Layout("HH", font, size=100, kerning=kerning).width

        tuned = self.font.with_kern_options(overrides={"HH": 0.25})
        self.assertAlmostEqual(width(tuned, "optical"), width(self.font, "none") + 25, 3)
        self.assertEqual(width(tuned, "font"), width(self.font, "font"))
        pack = gf.Font(tuned.pack("H", kerning="optical"))
        self.assertAlmostEqual(width(pack, "font"), width(tuned, "optical"), 1)
