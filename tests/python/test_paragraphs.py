"""Styled paragraphs, through `Span`, `InlineBox` and `Layout`."""

import gc
import unittest

import glyphfield as gf

SANS = gf.Font("sans.ttf")
SERIF = gf.Font("serif.ttf")
HANDS = gf.Font("hands.ttf")


def laid_out(text, **style):
    return gf.Layout(text, SANS, **{"size": 20} | style)


def glyphs_of(layout):
    return [glyph for line in layout.lines for glyph in line.glyphs]


def ids(text, **style):
    return [glyph.glyph for glyph in glyphs_of(laid_out(text, **style))]


def opaque_colors(layout, **style):
    image = gf.Image(200, 80, "rgba8_straight")
    layout.draw(image, 10, 10, **style)
    pixels = (tuple(image.data[at : at + 4]) for at in range(0, len(image.data), 4))
    return {pixel[:3] for pixel in pixels if pixel[3] == 255}


class Spans(unittest.TestCase):
    def test_each_has_its_own_size_spacing_and_shift(self):
        parts = ["H", gf.Span("H", size=40), gf.Span("H", letter_spacing=3, baseline_shift=5), "H"]
        plain, large, raised, last = glyphs_of(laid_out(parts))
        self.assertEqual([plain.span, large.span, raised.span, last.span], [0, 1, 2, 3])
        self.assertAlmostEqual(large.advance, 2 * plain.advance, 3)
        self.assertAlmostEqual(raised.advance, plain.advance + 3, 3)
        self.assertEqual((raised.y, last.y), (plain.y - 5, plain.y))

    def test_parts_without_a_style_are_shaped_as_one_text(self):
        whole = laid_out("AVA office")
        for parts in (["A", "VA of", "", gf.Span("fice")], gf.Span("AVA office"), iter(["AV", "A office"])):
            self.assertEqual(laid_out(parts).render().data, whole.render().data)
        self.assertIsNone(glyphs_of(whole)[0].span)
        self.assertEqual(laid_out([]).lines, laid_out("").lines)

    def test_a_span_turns_off_what_the_layout_has(self):
        span = gf.Span("Hi", letter_spacing=0, synthetic_bold=False, synthetic_italic=False, underline=False)
        layout = laid_out([span], letter_spacing=4, synthetic_bold=True, synthetic_italic=True)
        self.assertEqual(layout.render(underline=True).data, laid_out("Hi").render().data)

    def test_a_switch_does_in_a_span_what_it_does_in_a_text(self):
        for name in ("underline", "strike_through", "synthetic_bold", "synthetic_italic"):
            with self.subTest(name):
                image = laid_out([gf.Span("Hi", **{name: True})]).render()
                self.assertEqual(image.data, SANS.render("Hi", size=20, **{name: True}).data)
                self.assertNotEqual(image.data, SANS.render("Hi", size=20).data)

    def test_its_own_fonts_come_first_and_are_listed(self):
        layout = laid_out(["a", gf.Span("aש", fonts=SERIF), gf.Span("✍a", fonts=[HANDS, SERIF])])
        used = {glyph.cluster: layout.fonts[glyph.font] for glyph in glyphs_of(layout)}
        self.assertEqual(used, dict(enumerate([SANS, SERIF, SANS, HANDS, SERIF])))

    def test_a_layout_outlives_what_it_was_made_from(self):
        layout = laid_out([gf.Span("fi", fonts=gf.Font("serif.ttf"), features=["-liga"])], path="M0 30H99")
        before = layout.render().data
        layout.fonts.clear()
        gc.collect()
        self.assertEqual(layout.render(cache=gf.GlyphCache()).data, before)

    def test_a_language_chooses_letterforms(self):
        serbian = ids("б", language="sr")
        self.assertNotEqual(serbian, ids("б"))
        self.assertEqual(ids(["б", gf.Span("б", language="sr")]), ids("б") + serbian)

    def test_features_may_be_a_list_wherever_they_are_taken(self):
        text = "AV fi"
        written = "-liga,-kern"
        expected = SANS.render(text, size=20, features=written).data
        self.assertNotEqual(expected, SANS.render(text, size=20, features=[]).data)
        for features in (written.split(","), tuple(written.split(",")), [written]):
            self.assertEqual(SANS.render(text, size=20, features=features).data, expected)
            self.assertEqual(laid_out(text, features=features).render().data, expected)
            self.assertEqual(laid_out([gf.Span(text, features=features)]).render().data, expected)
        self.assertEqual(ids([gf.Span("fi", features=["liga"])], features=["-liga"]), ids("fi"))

    def test_offsets_count_characters_beyond_the_basic_plane(self):
        layout = laid_out(["😀é", gf.Span("😀", size=30), gf.InlineBox(9, 9), "\nz"])
        self.assertEqual(layout.text, "😀é😀\ufffc\nz")
        glyphs = glyphs_of(layout)
        self.assertEqual([glyph.cluster for glyph in glyphs], [0, 1, 2, 3, 5])
        self.assertEqual([(line.start, line.end) for line in layout.lines], [(0, 4), (5, 6)])
        [selected] = layout.selection(2, 3)
        self.assertAlmostEqual(selected.left, glyphs[2].x, 3)
        self.assertAlmostEqual(selected.right, layout.caret(3).x, 3)
        self.assertEqual(layout.hit_test(selected.right - 1, 5), 3)

    def test_a_box_needs_no_list(self) -> None:
        self.assertEqual(gf.Layout(gf.InlineBox(7, 2), SANS).width, 7)


class Colors(unittest.TestCase):
    def test_spans_and_strokes_take_strings_and_tuples(self):
        layout = laid_out(["H", gf.Span("H", color="tomato"), gf.Span("H", color=(0, 0, 255))], size=40)
        self.assertEqual(opaque_colors(layout, color="#0f0"), {(0, 255, 0), (255, 99, 71), (0, 0, 255)})
        self.assertEqual(opaque_colors(layout, color="#0f0", ignore_span_colors=True), {(0, 255, 0)})
        stroked = opaque_colors(layout, stroke_width=2, stroke_color="navy")
        self.assertLessEqual({(0, 0, 128), (255, 99, 71)}, stroked)

    def test_a_transparent_span_takes_room_and_leaves_no_ink(self):
        for color in ("none", (0, 0, 0, 0)):
            layout = laid_out([gf.Span("H", color=color)], size=40)
            self.assertEqual((opaque_colors(layout), layout.width), (set(), laid_out("H", size=40).width))

    def test_render_gives_coverage_whatever_the_colours(self):
        # A colour glyph makes `render` take another way.
        for ending in ("", "✍"):
            for decoration in ({}, {"stroke_width": 1, "underline": True}):
                colored, plain = (
                    gf.Layout([gf.Span("Hi", color=color), ending], [HANDS, SANS]).render(**decoration)
                    for color in ("navy", None)
                )
                self.assertEqual((colored.format, colored.data), ("grey8", plain.data))
                self.assertEqual(max(colored.data), 255)

    def test_a_stroke_adds_ink_within_the_box(self):
        layout = laid_out("H")
        self.assertGreater(sum(layout.render(stroke_width=2).data), 2 * sum(layout.render().data))
        self.assertGreaterEqual(layout.box(stroke_width=2).width, layout.box().width + 4)

    def test_kerned_letters_keep_their_own_colours(self) -> None:
        def reds(parts: list[gf.Span], **style: object) -> bytes:
            page = gf.Image(200, 120, "rgb8")
            gf.Layout(parts, SANS, size=60, effect="outline", **style).draw(page, 10, 30)
            return page.data[::3]

        red = gf.Span("T", color="red")
        for style in ({}, {"transform": (0.98, -0.17, 0.17, 0.98, 0, 0)}):
            self.assertEqual(reds([red, gf.Span("oy", color="blue")], **style), reds([red], **style))


class Lines(unittest.TestCase):
    def test_an_inline_box_stands_on_the_baseline_and_wraps(self):
        layout = laid_out(["word ", gf.InlineBox(30, 50, baseline_shift=2), gf.InlineBox(0, 0)], width=60)
        placed, empty = layout.inline_boxes
        bottom = layout.lines[1].baseline - 2
        self.assertEqual((placed.span, placed.rect), (1, (0, bottom - 50, 30, bottom)))
        self.assertEqual((empty.span, empty.rect.left, empty.rect.right), (2, 30, 30))
        self.assertEqual(layout.missing, "")

    def test_a_large_span_does_not_stretch_a_fixed_line(self):
        layout = laid_out(["a\n", gf.Span("b", size=60), "\nc"], line_height=30)
        first = layout.lines[0].baseline
        self.assertEqual([line.baseline - first for line in layout.lines], [0, 30, 60])
        self.assertEqual(layout.height, 90)

    def test_a_limit_on_lines_ends_in_the_ellipsis(self):
        for given, shown in [(None, "…"), ("..", ".."), ("", "")]:
            layout = laid_out(["one two three ", gf.InlineBox(5, 5)], width=70, max_lines=2, ellipsis=given)
            inserted = [glyph.glyph for glyph in glyphs_of(layout) if glyph.is_inserted]
            self.assertEqual((len(layout.lines), layout.is_truncated, inserted), (2, True, ids(shown)))
            self.assertLessEqual(layout.lines[1].width, 70)
            self.assertEqual(layout.inline_boxes, [])
        self.assertFalse(laid_out("one\ntwo", max_lines=2).is_truncated)

    def test_a_soft_hyphen_shows_only_at_a_break(self):
        self.assertEqual(laid_out("hy\xadphen").width, laid_out("hyphen").width)
        self.assertTrue(laid_out("hy\xadphen", width=60).lines[0].glyphs[-1].is_inserted)

    def test_tabs_lead_to_their_stops(self):
        glyphs = glyphs_of(laid_out("a\tb\tc\td", tab_stops=(25, 70), tab_width=100))
        self.assertEqual([glyph.x for glyph in glyphs[::2]], [0, 25, 70, 100])

    def test_a_selection_has_a_rectangle_for_each_line_and_direction(self):
        layout = laid_out("abאבג\ncd", line_height=30)
        self.assertEqual([rect.top for rect in layout.selection(1, 3)], [0, 0])
        self.assertEqual([rect.bottom for rect in layout.selection(0, 8)], [30, 60])
        self.assertEqual(layout.selection(1, 1), [])

    def test_columns_run_down_from_the_right(self):
        layout = laid_out("ab\nc", direction="ttb")
        first, second = layout.lines
        self.assertLess(second.baseline, first.baseline)
        self.assertEqual({glyph.direction for glyph in glyphs_of(layout)}, {(0, 1)})
        caret = layout.caret(1)
        self.assertEqual((caret.top, caret.width, caret.height), (first.glyphs[1].y, first.width, 0))
        self.assertEqual(layout.hit_test(second.baseline, 1), 3)

    def test_a_path_is_a_string_or_an_object(self):
        for path in ("M0 10L80 70", gf.Path("M0 10L80 70")):
            first = glyphs_of(laid_out("HH", path=path, path_offset=10))[0]
            found = [round(value, 2) for value in (first.x, first.y, *first.direction)]
            self.assertEqual(found, [8, 16, 0.8, 0.6])

    def test_each_tab_leads_to_the_next_stop(self) -> None:
        for hinting, places in (("none", 2), ("full", 0)):
            for step in (33.3, 50.1, 100.4):
                stops = [step * count for count in range(1, 7)]
                for tabs in ({"tab_width": step}, {"tab_stops": stops}):
                    for count, stop in enumerate(stops, 1):
                        layout = gf.Layout("Bjb" + "\t" * count + "X", SANS, size=15, hinting=hinting, **tabs)
                        self.assertAlmostEqual(
                            layout.caret(3 + count).x, stop, delta=0.5 * 10**-places + 1e-3
                        )

    def test_justifying_leaves_text_at_its_stop(self) -> None:
        text = "1. a b\tX yy zz ww qq rr tttttttttttttttttt"
        layout = gf.Layout(text, SANS, width=260, tab_stops=[80], align="justify")
        self.assertAlmostEqual(layout.caret(text.index("X")).x, 80, places=3)
        self.assertAlmostEqual(layout.lines[0].width, 260, places=3)


class Mistakes(unittest.TestCase):
    def assert_refused(self, error, mistakes):
        for message, mistake in mistakes:
            with self.subTest(message), self.assertRaisesRegex(error, message):
                mistake()

    def test_every_field_of_a_span_is_named(self):
        names = gf.Span.__annotations__.keys() - {"_", "text"}
        self.assertGreater(len(names), 10)
        for name in names:
            with self.subTest(name), self.assertRaisesRegex(TypeError, f"^{name} must be .+, not object"):
                laid_out([gf.Span("a", **{name: object()})])

    def test_the_wrong_kind_of_object(self):
        mistakes = [
            ("text must be a str or a list of spans, not bytes", lambda: laid_out(b"a")),
            ("must be a str, a Span or an InlineBox, not tuple", lambda: laid_out([("a", "red")])),
            ("a span's text must be a str, not int", lambda: laid_out([gf.Span(5)])),
            ("fonts must be a Font or several, not str", lambda: laid_out([gf.Span("a", fonts="sans.ttf")])),
            ("each of fonts must be a Font, not int", lambda: laid_out([gf.Span("a", fonts=[1])])),
            ("each of features must be a str, not int", lambda: laid_out([gf.Span("a", features=[1])])),
            ("underline must be", lambda: laid_out([gf.Span("a", underline="no")])),
            ("height must be a number, not str", lambda: laid_out([gf.InlineBox(1, "2")])),
            ("each of tab_stops must be a number, not str", lambda: laid_out("a", tab_stops=["9"])),
            ("max_lines must be an integer, not float", lambda: laid_out("a", max_lines=1.5)),
        ]
        self.assert_refused(TypeError, mistakes)

    def test_a_value_that_cannot_be(self):
        mistakes = [
            ("size is 0", lambda: laid_out([gf.Span("a", size=0)])),
            ("size is -3", lambda: laid_out([gf.Span("a", size=-3)])),
            ("color must be .+ not 'reddish'", lambda: laid_out([gf.Span("a", color="reddish")])),
            ('"x y z" is not a feature', lambda: laid_out([gf.Span("a", features=["x y z"])])),
            ("width is -1", lambda: laid_out([gf.InlineBox(-1, 2)])),
            ("line height is -1", lambda: laid_out("a", line_height=-1)),
            ("-1 is out of range for max_lines", lambda: laid_out("a", max_lines=-1)),
            ("tab stops must ascend", lambda: laid_out("a", tab_stops=[9, 3])),
            ("cannot follow a path", lambda: laid_out("a", path="M0 0H9", direction="ttb")),
            ("path has no length", lambda: laid_out("a", path=gf.Path())),
            ("UTF-8", lambda: laid_out(["a", gf.Span("\ud800")])),
            ("end 2 is outside the text", lambda: laid_out("😀").selection(0, 2)),
            ("starts at 1, after its end at 0", lambda: laid_out("a").selection(1, 0)),
            ("stroke", lambda: laid_out("a").render(stroke_width=-1)),
        ]
        self.assert_refused(gf.InvalidArgumentError, mistakes)
