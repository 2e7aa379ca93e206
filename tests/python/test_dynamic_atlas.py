"""Bitmaps and images in a dynamic atlas, what it moves, and layouts as quads."""

import unittest

import glyphfield as gf

SANS = gf.Font("sans.ttf")


def texels_in(atlas: gf.DynamicAtlas, place: gf.Box) -> bytes:
    texels = atlas.texels()
    starts = ((place.top + row) * texels.width + place.left for row in range(place.height))
    return b"".join(
        texels.data[start * texels.channels : (start + place.width) * texels.channels] for start in starts
    )


def row_of(value: int, width: int) -> gf.Image:
    return gf.Image(width, 1, data=bytes([value]) * width)


class Bitmaps(unittest.TestCase):
    def test_a_bitmap_is_the_rendered_glyph(self) -> None:
        atlas = gf.DynamicAtlas(kind="coverage", phases=8)
        found = atlas.add_bitmap(SANS, "g", 3.125, 9, size=13, hinting="light")
        image = SANS.render_glyph("g", 3.125, 9, size=13, hinting="light")
        self.assertEqual(found.pixels, (image.left, image.top, image.width, image.height))
        self.assertEqual((found.content, texels_in(atlas, found.place)), ("coverage", image.data))

    def test_an_image_that_does_not_fit_leaves_the_one_it_was_to_replace(self) -> None:
        atlas = gf.DynamicAtlas(16, 1, kind="coverage")
        first = atlas.add_image(1, row_of(1, 8))
        atlas.add_image(2, row_of(2, 8))
        for key, width in ((1, 9), (3, 8)):
            with self.assertRaises(gf.AtlasFullError):
                atlas.add_image(key, row_of(3, width))
        self.assertEqual((atlas.find_image(1), texels_in(atlas, first.place)), (first, bytes([1] * 8)))
        self.assertEqual(texels_in(atlas, atlas.add_image(1, row_of(4, 8)).place), bytes([4] * 8))

    def test_a_stroke_in_the_last_half_texel_of_the_range_is_refused(self) -> None:
        layout = gf.Layout("A", SANS, size=128)
        with self.assertRaisesRegex(gf.Error, "a range of 5, not 4"):
            layout.quads(gf.DynamicAtlas(), stroke_width=8, stroke_color="red")
        self.assertEqual(len(layout.quads(gf.DynamicAtlas(range=5), stroke_width=8, stroke_color="red")), 2)

    def test_lcd_and_colour_need_a_colour_atlas(self) -> None:
        hands = gf.Font("hands.ttf")
        atlas = gf.DynamicAtlas(kind="color")
        self.assertEqual(atlas.add_bitmap(SANS, "a", mode="rgb").content, "lcd")
        self.assertEqual(atlas.add_bitmap(hands, "✍").content, "color")
        with self.assertRaisesRegex(gf.InvalidArgumentError, "kind coverage or color"):
            gf.DynamicAtlas().add_bitmap(SANS, "a")

    def test_images_move_and_say_so(self) -> None:
        atlas = gf.DynamicAtlas(30, 1, kind="coverage", compacts=True)
        atlas.add_image(1, row_of(1, 10))
        before = atlas.add_image(2**63, row_of(2, 10))
        atlas.remove_image(1)
        self.assertIsNone(atlas.find_image(1))
        atlas.add_image(3, row_of(3, 20))
        after = atlas.find_image(2**63)
        self.assertEqual(atlas.take_moves(), [gf.AtlasMove(2**63, True, before.place, after.place)])
        self.assertEqual((atlas.take_moves(), texels_in(atlas, after.place)), ([], bytes([2] * 10)))
        atlas.clear()
        self.assertRaises(gf.NotFoundError, atlas.remove_image, 3)


class Quads(unittest.TestCase):
    def test_a_bitmaps_quad_shows_what_the_layout_draws(self) -> None:
        layout = gf.Layout("é", SANS, size=15, hinting="full")
        atlas = gf.DynamicAtlas(kind="coverage")
        [quad] = layout.quads(atlas, 4, 2)
        box = layout.box(4, 2)
        wanted = gf.Image(box.width, box.height)
        layout.draw(wanted, 4 - box.left, 2 - box.top)
        left, top, right, bottom = map(int, quad.texels)
        self.assertEqual(quad.corners[0], (box.left, box.top))
        self.assertEqual(texels_in(atlas, gf.Box(left, top, right - left, bottom - top)), wanted.data)

    def test_both_atlases_give_colours_and_offsets(self) -> None:
        layout = gf.Layout(["é ", gf.Span("b", color="red", underline=True)], SANS)
        for atlas in (gf.Atlas(SANS, "éb"), gf.DynamicAtlas()):
            quads = layout.quads(atlas, color=(1, 2, 3, 4))
            self.assertEqual(
                [(quad.content, quad.color, quad.cluster) for quad in quads],
                [
                    ("solid", (255, 0, 0, 255), None),
                    ("distance", (1, 2, 3, 4), 0),
                    ("distance", (255, 0, 0, 255), 2),
                ],
            )
            self.assertEqual((quads[1:], quads.records[2].color), ([quads[1], quads[-1]], 0xFF0000FF))
            self.assertEqual(layout.quads(atlas, shadow_blur=0.5)[1].effect, "shadow")

    def test_a_missing_glyph_is_named_or_skipped(self) -> None:
        layout = gf.Layout("ab", SANS)
        atlas = gf.Atlas(SANS, "a")
        self.assertRaisesRegex(gf.NotFoundError, "'b'", layout.quads, atlas)
        self.assertEqual(len(layout.quads(atlas, skips_missing=True)), 1)
        self.assertEqual(len(layout.quads(atlas, selection="pictures")), 0)
