"""Paths, fields and drawing through Python. The tests run in a folder of fonts."""

import math
import unittest

import glyphfield as gf

SQUARE = "M0 0H1V1H0Z"


class Fields(unittest.TestCase):
    def test_a_built_path_reads_back(self):
        path = gf.Path().move_to(0, 0).line_to(2, 0).quad_to(2, 1, 1, 1).cubic_to(1, 2, 0, 2, 0, 1).close()
        self.assertEqual(path.to_svg(), "M0 0L2 0Q2 1 1 1C1 2 0 2 0 1Z")
        self.assertEqual(gf.Path(path.to_svg()).commands()[2], ("quad", [(2, 1), (1, 1)]))

    def test_distances_are_positive_inside(self):
        exact = gf.Field(SQUARE)
        for field in (exact, exact.adf(range=1)):
            inside, beyond_corner = field.sample([(0.25, 0.5), (1.3, 1.4)])
            self.assertAlmostEqual(inside.distance, 0.25, 3)
            self.assertAlmostEqual(inside.gradient[0], 1, 2)
            self.assertAlmostEqual(beyond_corner.distance, -0.5, 3)
        self.assertEqual((exact.info.bounds, exact.info.range), ((0, 0, 1, 1), math.inf))

    def test_the_fill_rule_decides_overlaps(self):
        overlapping = SQUARE + "M.5 0H1.5V1H.5Z"
        for fill, area in (("non_zero", 150), ("even_odd", 100)):
            self.assertEqual(sum(gf.Field(overlapping, fill).render(size=10).data), area * 255)
        self.assertEqual([verb for verb, _ in gf.Field(overlapping).outline().commands()].count("move"), 1)

    def test_touching_squares_become_one_outline(self):
        squares = "".join(f"M{x} {y}h1v1h-1z" for x in range(64) for y in range(64))
        for fill in ("non_zero", "even_odd"):
            (middle,) = gf.Field(squares, fill).sample([(32, 32)])
            self.assertAlmostEqual(middle.distance, 32, 3)

    def test_drawing_blends_colour_inside_the_clip(self):
        image = gf.Image(4, 2, "rgba8")
        image.fill(color=(0, 0, 255))
        gf.Field(SQUARE).draw(image, 0.25, 2, size=2, color=(255, 0, 0), clip=(0, 0, 2, 2))
        self.assertEqual(list(image.data[:12]), [191, 0, 64, 255, 255, 0, 0, 255, 0, 0, 255, 255])
        self.assertEqual(gf.Field(SQUARE).box(0.5, 2, size=2), (0, 0, 3, 2))

    def test_own_outlines_are_hinted_to_their_zones(self):
        bar = gf.Field("M0 .43H.5V.52H0Z")
        self.assertAlmostEqual(bar.stems()[0].high, 0.52, 3)
        image = bar.hinted([gf.Zone(0.52, 0.01, True)]).render(size=12, hinting="light")
        self.assertEqual((image.top, image.height, set(image.data)), (-6, 1, {255}))

    def test_bad_input_raises_with_the_cause(self):
        with self.assertRaisesRegex(gf.InvalidArgumentError, "byte 6"):
            gf.Path("M0 0L1x")
        with self.assertRaisesRegex(ValueError, "size is NaN"):
            gf.Field(SQUARE).render(size=math.nan)
        with self.assertRaisesRegex(ValueError, "choose from linear, gaussian, sigmoid"):
            gf.Field(SQUARE).render(ramp="steep")
        with self.assertRaisesRegex(TypeError, "sise"):
            gf.Field(SQUARE).render(sise=3)
        with self.assertRaises(gf.LimitError):
            gf.Field(SQUARE).adf().render(effect="glow", effect_size=8)
