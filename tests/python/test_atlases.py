"""Atlases of several fonts, fitted sizes, grids and faulty glyphs. The tests run in a folder of fonts."""

import unittest

import glyphfield as gf

SANS = gf.Font("sans.ttf")
DAMAGED = gf.Font("damaged.ttf")
H = SANS.glyph("H")


class Atlases(unittest.TestCase):
    def test_one_font_at_two_scales_is_fitted_to_a_page(self) -> None:
        fonts = [gf.AtlasFont(SANS, "HI"), gf.AtlasFont(SANS, "H", scale=2)]
        atlas = gf.Atlas.from_fonts(fonts, size=1, fits_size=True, dimensions="fixed", width=400, height=105)
        small, large = (glyphs[H] for glyphs in atlas.glyphs_by_font)
        self.assertEqual((large.font, large.place.height, small.advance), (1, 105, large.advance))
        self.assertAlmostEqual((large.plane[3] - large.plane[1]) * 2 * atlas.size, 105, places=2)
        self.assertEqual((len(atlas.glyphs), atlas.grid), (2, None))

    def test_paddings_and_ranges_take_either_unit(self) -> None:
        texels = gf.Atlas(SANS, "H", range=8, range_middle=-2, outer_padding=gf.Padding(1, 2, 0.5, 0))
        ems = gf.Atlas(
            SANS,
            "H",
            range=8 / 32,
            range_middle=-2 / 32,
            range_unit="ems",
            outer_padding=gf.Padding(1 / 32, 2 / 32, 0.5 / 32, 0, "ems"),
        )
        self.assertEqual((texels.glyphs, texels.pages[0].data), (ems.glyphs, ems.pages[0].data))
        self.assertEqual((ems.outer_padding, ems.pages[0].edge_value), ((1, 2, 0.5, 0, "texels"), 0.75))
        self.assertEqual(gf.Atlas(SANS, "H", inner_padding=3).glyphs, gf.Atlas(SANS, "H", padding=3).glyphs)

    def test_a_grid_shares_its_origin(self) -> None:
        atlas = gf.Atlas(
            SANS, "gH.", is_grid=True, columns=2, cell_dimensions="power_of_two_square", fixed_origin="both"
        )
        assert atlas.grid
        self.assertEqual((atlas.grid.cell_width, atlas.grid.rows, atlas.grid.fixed_origin), (64, 2, "both"))
        self.assertEqual(atlas.glyphs[H].place, (64, 0, 64, 64))
        origins = {(-32 * glyph.plane[0], 32 * glyph.plane[3]) for glyph in atlas.glyphs.values()}
        self.assertEqual(origins, {atlas.grid.origin})

    def test_a_faulty_glyph_is_named_or_left_out(self) -> None:
        self.assertRaisesRegex(gf.BadDataError, r"U\+0078", gf.Atlas, DAMAGED, "xH")
        atlas = gf.Atlas(DAMAGED, "xH", skips_faulty_glyphs=True)
        self.assertEqual(
            (list(atlas.glyphs), [each.glyph for each in atlas.skipped]), ([H], [SANS.glyph("x")])
        )
        self.assertIsInstance(atlas.skipped[0].error, gf.BadDataError)
        self.assertEqual(DAMAGED.pack("xH", skips_faulty_glyphs=True), DAMAGED.pack("H"))
