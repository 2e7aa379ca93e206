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
