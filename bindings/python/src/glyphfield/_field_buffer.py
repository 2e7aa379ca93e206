"""Fields as a buffer for a shader."""

import ctypes as c

from . import _abi
from ._arguments import instance
from ._field import Field
from ._font import Font, Glyph
from ._library import Handle, options, output


class FieldBuffer(Handle):
    """Glyphs' exact fields, for the `field` shaders. Effects may reach `range` ems, by default 1."""

    _noun = "field_buffer"
    ROW_WORDS = _abi.GFLD_BUFFER_ROW_WORDS

    def __init__(self, *, range: float | None = None) -> None:
        self._construct("field_buffer_new", options(_abi.gfld_field_buffer_options, {"range": range}))

    def add(self, font: Font, glyph: Glyph) -> int | None:
        """The index of the first word of a glyph's field, after adding it. A glyph without ink has none."""
        return self._add("field_buffer_add", font, instance(font, Font, "font").glyph(glyph))

    def add_field(self, field: Field) -> int | None:
        """The same for the exact field of your own outline, in ems."""
        return self._add("field_buffer_add_field", instance(field, Field, "field"))

    def _add(self, name: str, *arguments: object) -> int | None:
        with self._lock:
            found = output(name, c.c_uint32, self, *arguments).value
        return None if found == _abi.GFLD_NO_FIELD else found

    def words(self) -> bytes:
        """A copy of the 32-bit words. They are only ever appended to."""
        words = c.POINTER(c.c_uint32)()
        with self._lock:
            count = output("field_buffer_get_words", c.c_size_t, self, c.byref(words))
            return c.string_at(words, count.value * c.sizeof(c.c_uint32))

    def rows(self) -> bytes:
        """The words, followed by zeros up to a multiple of `ROW_WORDS`, for uploading as a texture."""
        words = self.words()
        return words + bytes(-len(words) % (self.ROW_WORDS * c.sizeof(c.c_uint32)))
