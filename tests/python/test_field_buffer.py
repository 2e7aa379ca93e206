"""Field buffers, and a layout's quads from one."""

import struct
import unittest

import glyphfield as gf

SANS = gf.Font("sans.ttf")


class FieldBuffers(unittest.TestCase):
    def test_fields_are_appended_once(self) -> None:
        buffer = gf.FieldBuffer(range=0.25)
        self.assertEqual((buffer.add(SANS, " "), buffer.words(), buffer.rows()), (None, b"", b""))
        self.assertEqual((buffer.add(SANS, "a"), buffer.add(SANS, "a")), (0, 0))
        first = buffer.words()
        self.assertEqual(buffer.add_field(gf.Field("M1 2 H3 V3 Z")), len(first) // 4)
        left, bottom, _, reach = struct.unpack_from("=4f", buffer.words(), len(first))
        self.assertEqual((left, bottom, reach), (1, 2, 0.25))
        self.assertEqual(buffer.rows(), buffer.words().ljust(4 * gf.FieldBuffer.ROW_WORDS, b"\0"))

    def test_quads_carry_each_layer_and_span(self) -> None:
        buffer = gf.FieldBuffer()
        layout = gf.Layout(["é ", gf.Span("b", color="red", size=20)], SANS, size=40)
        quads = layout.field_quads(buffer, 5, 0, color="blue", stroke_width=2, stroke_color="white")
        white, blue, red = (255, 255, 255, 255), (0, 0, 255, 255), (255, 0, 0, 255)
        self.assertEqual(
            [(quad.cluster, quad.color, quad.embolden, quad.transform[0]) for quad in quads],
            [(0, white, 2, 40), (2, white, 2, 20), (0, blue, 0, 40), (2, red, 0, 20)],
        )
        self.assertEqual(quads[2].transform[4:], (5, layout.lines[0].baseline))
        self.assertEqual(quads[-1].field, buffer.add(SANS, "b"))
        self.assertEqual(len(bytes(quads.records)), 4 * 56)

    def test_a_moved_underline_keeps_its_field(self) -> None:
        buffer = gf.FieldBuffer()
        layout = gf.Layout("under", SANS)
        moved = (layout.field_quads(buffer, 0.37 * step, 1.1 * step, underline=True) for step in range(200))
        self.assertLessEqual(len({quads[0].field for quads in moved}), 4)

    def test_what_a_field_cannot_show_is_named_or_left_out(self) -> None:
        layout = gf.Layout("a\u270d", [gf.Font("hands.ttf"), SANS], size=40)
        buffer = gf.FieldBuffer(range=0.1)
        with self.assertRaisesRegex(gf.NotFoundError, "\u270d.* picture"):
            layout.field_quads(buffer)
        self.assertEqual(len(layout.field_quads(buffer, selection="outlines")), 1)
        self.assertEqual(len(layout.field_quads(buffer, skips_missing=True)), 1)
        with self.assertRaisesRegex(gf.Error, "reaches 0.1375 em.* range of 0.1"):
            layout.field_quads(buffer, selection="outlines", stroke_width=5, stroke_color="red")
        with self.assertRaisesRegex(TypeError, "FieldBuffer"):
            layout.field_quads(gf.DynamicAtlas())
