"""Colours may be strings, and fonts may be file objects."""

import gzip
import io
import mmap
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import glyphfield as gf

SANS = gf.Font("sans.ttf")
SANS_BYTES = Path("sans.ttf").read_bytes()


def filled(color):
    image = gf.Image(1, 1, "rgba8_straight")
    image.fill(color=color)
    return tuple(image.data)


def python_says(program):
    return subprocess.check_output([sys.executable, "-c", program], text=True).strip()


class ColorStrings(unittest.TestCase):
    def test_each_form_gives_its_colour(self):
        for text, color in {
            "#f80": (255, 136, 0, 255),
            "#F808": (255, 136, 0, 136),
            "#12aBc3": (0x12, 0xAB, 0xC3, 255),
            "#ff00ff80": (255, 0, 255, 128),
            "12abc3": (0x12, 0xAB, 0xC3, 255),
            "green": (0, 128, 0, 255),
            "RebeccaPurple": (102, 51, 153, 255),
            "none": (0, 0, 0, 0),
            "transparent": (0, 0, 0, 0),
        }.items():
            self.assertEqual(filled(text), color, text)

    def test_anything_else_is_refused_with_the_forms(self):
        for text in ("", "#", "#12", "#12345", "#1234567", "#ggg", "#red", "##fff", "#fff\n", "0x1f", "#١٢٣"):
            with self.subTest(text), self.assertRaisesRegex(gf.InvalidArgumentError, "^color must be #RGB, "):
                filled(text)

    def test_shadows_take_them(self):
        by_name = SANS.render("a", size=30, shadow_color="gray", shadow_offset=(3, 3))
        self.assertEqual(by_name, SANS.render("a", size=30, shadow_color=128, shadow_offset=(3, 3)))
        with self.assertRaisesRegex(gf.InvalidArgumentError, "^shadow_color must be .* not 'dusk'"):
            SANS.render("a", shadow_color="dusk")

    def test_an_atlas_takes_them(self):
        with self.assertRaisesRegex(gf.InvalidArgumentError, "^foreground must be .* not 'dusk'"):
            gf.Atlas(SANS, "a", kind="color", foreground="dusk")
        self.assertEqual(len(gf.Atlas(SANS, "a", kind="color", foreground="teal").pages), 1)


class FileObjects(unittest.TestCase):
    def test_a_binary_file_is_read_and_left_open(self):
        with open("sans.ttf", "rb") as file:
            self.assertEqual(gf.Font(file).render("a"), SANS.render("a"))
            self.assertFalse(file.closed)

    def test_reading_starts_at_the_files_position(self):
        file = io.BytesIO(b"head" + SANS_BYTES)
        file.seek(4)
        self.assertEqual(gf.Font.count_faces(file), 1)

    def test_a_compressed_file_and_a_memory_map_are_read(self):
        with gzip.open(io.BytesIO(gzip.compress(SANS_BYTES, 1))) as file:
            self.assertEqual(gf.Font(file).name(), SANS.name())
        with open("sans.ttf", "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
            mapped.seek(100)
            self.assertEqual(gf.Font(mapped).name(), SANS.name())

    def test_a_cache_loads_from_a_file(self):
        saved = gf.GlyphCache()
        saved.draw(SANS, [("a", 0, 12)], gf.Image(16, 16))
        loaded = gf.GlyphCache()
        loaded.load(SANS, io.BytesIO(saved.to_bytes(SANS)))
        self.assertEqual(loaded.stats.bitmaps, 1)

    def test_a_text_file_is_refused(self):
        with open("sans.ttf", encoding="utf-8") as opened, tempfile.NamedTemporaryFile("w+") as wrapped:
            for file in (opened, wrapped, io.StringIO("text")):
                with self.assertRaisesRegex(TypeError, 'source must be a binary file.*"rb"'):
                    gf.Font(file)


class PillowIsOptional(unittest.TestCase):
    def test_the_package_does_not_import_it(self):
        self.assertEqual(python_says("import sys, glyphfield; print('PIL' in sys.modules)"), "False")

    def test_its_font_says_what_to_install(self):
        program = """
import sys
sys.modules["PIL"] = None
try:
    import glyphfield.pillow
except ImportError as error:
    print(error)
"""
        self.assertIn("pip install pillow", python_says(program))
