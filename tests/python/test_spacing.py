"""Computed side bearings through Python."""

import unittest

import glyphfield as gf


class Spacing(unittest.TestCase):
    def setUp(self):
        self.font = gf.Font("sans.ttf")
        self.spacer = gf.Spacer(self.font)

    def test_a_stem_gets_more_room_than_a_bowl(self):
        left, right = self.spacer.bearings("D")
        self.assertGreater(left, right + 0.02)
        self.assertIn(self.font.glyph("D"), self.spacer.glyphs())
        self.assertIsNone(self.spacer.bearings(" "))

    def test_options_reach_the_library(self):
        other = gf.Spacer(self.font, tightness=1.5, ignore_widths=True)
        self.assertLess(other.bearings("n").left, self.spacer.bearings("n").left - 0.01)
        self.assertLess(other.word_space(), self.spacer.word_space())
        self.assertLess(
            sum(other.bearings("1")), sum(gf.Spacer(self.font, tightness=1.5).bearings("1")) - 0.01
        )
        with self.assertRaisesRegex(gf.InvalidArgumentError, "tightness"):
            gf.Spacer(self.font, tightness=3)
