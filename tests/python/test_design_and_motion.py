"""Strokes, set operations, components, tracing and motion through Python."""

import math
import unittest

import glyphfield as gf

SQUARE = gf.Field("M0 0H1V1H0Z")


def moved(x, y):
    return (1, 0, 0, 1, x, y)


class Case(unittest.TestCase):
    def assert_bounds(self, field, wanted, delta=0.005):
        for found, side in zip(field.info.bounds, wanted, strict=True):
            self.assertAlmostEqual(found, side, delta=delta)


class Design(Case):
    def test_strokes(self):
        broad = gf.stroke("M0 0H2", 0.4, math.pi / 2, nib="square", thickness=0.5, written=0.5)
        self.assert_bounds(broad, (-0.1, -0.2, 1.1, 0.2))
        self.assert_bounds(gf.stroke("M0 0H2", [0.2, 0.6]), (-0.1, -0.3, 2.3, 0.3))
        self.assert_bounds(gf.stroke_through([(0, 0), (2, 0, 3)], 0.2), (-0.1, -0.3, 2.3, 0.3))

    def test_noisy_samples_are_fitted(self):
        points = [(step / 50, 0.01 * (-1) ** step) for step in range(101)]
        self.assertRegex(gf.fit_curves(points, 0.03).to_svg(), r"^M[^A-Z]+L[^A-Z]+$")
        self.assert_bounds(gf.stroke_through(points, 0.2, tolerance=0.03), (-0.1, -0.1, 2.1, 0.1))
        self.assert_bounds(gf.stroke_through(points, 0.2), (-0.1, -0.11, 2.1, 0.11), 0.002)

    def test_any_field_has_a_texture(self):
        place = (8, 0, 0, -8, 4, 12)
        overlap = gf.intersection(SQUARE, gf.transform(SQUARE, moved(0.5, 0)))
        texture = gf.Texture(overlap, 16, 16, place)
        wanted = gf.Texture(gf.Field("M0.5 0H1V1H0.5Z"), 16, 16, place)
        pairs = zip(texture.preview(4).tobytes(), wanted.preview(4).tobytes(), strict=True)
        self.assertLess(max(abs(found - level) for found, level in pairs), 16)
        self.assertLess(texture.measure().pixels, 0.001)

    def test_operations(self):
        other = gf.transform(SQUARE, moved(0.5, 0))
        self.assert_bounds(gf.union(SQUARE, other), (0, 0, 1.5, 1))
        self.assert_bounds(gf.offset(gf.intersection(SQUARE, other), 0.1), (0.4, -0.1, 1.1, 1.1))
        self.assert_bounds(gf.rebuild(gf.difference(SQUARE, other)), (0, 0, 0.5, 1))
        self.assert_bounds(gf.rebuild(gf.blend(SQUARE, other, 0.2)), (0, -0.05, 1.5, 1.05))
        self.assert_bounds(gf.deform(SQUARE, [[(0, 0), (0, 0)], [(0, 0), (1, 2)]]), (0, 0, 2, 3))

    def test_components_follow_their_parts(self):
        components = gf.Components()
        components.define("pair", ["stem", gf.Part("stem", moved(3, 0))])
        components.define("stem", [SQUARE])
        self.assert_bounds(components.build("pair"), (0, 0, 4, 1))
        components.define("stem", [SQUARE, gf.Part(SQUARE, moved(0, 0.5), "difference")])
        self.assert_bounds(components.build("pair"), (0, 0, 4, 0.5))
        components.define("stem", ["pair"])
        with self.assertRaisesRegex(gf.InvalidArgumentError, "contains itself"):
            components.build("pair")

    def test_a_design_is_hinted_and_packed(self):
        frame = gf.difference(SQUARE, gf.offset(SQUARE, -0.2))
        self.assertTrue(gf.rebuild(frame).hinted().stems())
        font = gf.Font(gf.pack_fields({"o": (frame, 1.2), " ": (gf.union(), 0.3)}))
        self.assertAlmostEqual(font.glyph_metrics("o", size=1).advance, 1.2, 3)
        self.assertAlmostEqual(sum(font.field("o").render(size=20).data) / 255, 0.64 * 400, delta=2)

    def test_an_image_becomes_a_field_and_an_outline(self):
        image = gf.Image(40, 40)
        SQUARE.draw(image, 10.25, 35, size=20)
        field = gf.field_from_image(image, invert=True)
        self.assertAlmostEqual(field.sample([(14.5, 15.5)])[0].distance, 4.25, delta=0.02)
        for path in (gf.trace_image(image, invert=True), gf.trace(field, tolerance=0.5, curves="quadratic")):
            self.assert_bounds(gf.Field(path), (10.25, 5, 30.25, 25), 0.3)


class Motion(Case):
    def test_collision(self):
        box = gf.Collider(SQUARE)
        contact = box.contact(box, other_place=moved(0.9, 0.3))
        self.assertAlmostEqual(contact.depth, 0.1, 3)
        self.assertAlmostEqual(contact.normal[0], 1, 3)
        self.assertIsNone(box.contact(box, moved(0, 1.1)))

    def test_a_body_falls_to_the_floor(self):
        world = gf.World()
        world.add_wall((0, 0), (0, 1))
        body = world.add_body(SQUARE, position=(0, 2), softness=0.3)
        self.assertAlmostEqual(world.energy, 25, 1)
        world.step(5)
        self.assert_bounds(world.field(body), (0, 0, 1, 1), 0.1)
        self.assertAlmostEqual(world.place(body)[5], 0, delta=0.05)

    def test_particles_level_sets_morphs_and_blur(self):
        swarm = gf.Particles(50, (-3, -3, 3, 3), seed=7)
        swarm.step(SQUARE, 6, attraction=3)
        self.assertTrue(all(sample.distance > -0.01 for sample in SQUARE.sample(swarm.positions())))
        self.assertLess(swarm.field(0.1).info.bounds[2], 1.11)
        level_set = gf.LevelSet(SQUARE, (-1, -1, 2, 2))
        level_set.step(2, growth=0.1)
        self.assert_bounds(level_set.field(), (-0.2, -0.2, 1.2, 1.2), 0.02)
        self.assert_bounds(gf.morph(SQUARE, gf.transform(SQUARE, moved(4, 0)), 0.25), (1, 0, 2, 1))
        self.assertEqual(gf.render_blurred(SQUARE, moved(0, 0), moved(1, 0), size=10).width, 20)

    def test_vortices_and_a_fluid_carry_a_level_set(self):
        level_set = gf.LevelSet(SQUARE, (-1, -1, 2, 2), cells=64)
        level_set.set_vortices([gf.Vortex((0, 0), 1000, math.pi / 2)])
        level_set.step(1)
        self.assert_bounds(level_set.field(), (-1, 0, 0, 1))
        level_set = gf.LevelSet(SQUARE, (-1, -1, 2, 2), cells=64)
        level_set.stir([((0.5, 0.5), 1.5, 1)])
        level_set.step(0.5, weight=-4, viscosity=0.01)
        self.assertGreater(level_set.field().info.bounds[3], 1.15)

    def test_particles_keep_their_distance(self):
        swarm = gf.Particles(50, (-1, -1, 2, 2))
        swarm.step(SQUARE, 4, attraction=3, repulsion=3, clearance=0.4)
        for sample in SQUARE.sample(swarm.positions()):
            self.assertAlmostEqual(sample.distance, -0.4, 2)

    def test_marks_are_drawn_in_their_colours_and_within_a_clip(self):
        image = gf.Image(20, 20, "rgb8")
        rings = gf.Marks("contours", color="red", spacing=0.25, width=0.1)
        rules = gf.Marks("hatching", color="blue", spacing=0.5, width=0.1)
        gf.draw_marks(SQUARE, image, 0, 20, [rings, rules], size=20, clip=(0, 0, 10, 20))
        for x, y, color in [
            (5, 7, (255, 0, 0)),
            (5, 10, (0, 0, 255)),
            (7, 7, (0, 0, 0)),
            (15, 10, (0, 0, 0)),
        ]:
            self.assertEqual(tuple(image.data[3 * (20 * y + x) :][:3]), color)
        with self.assertRaisesRegex(gf.InvalidArgumentError, "choose from contours, hatching, brush"):
            gf.draw_marks(SQUARE, image, 0, 20, gf.Marks("dots"), size=20)
