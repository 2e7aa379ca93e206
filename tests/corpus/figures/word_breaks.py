"""Compares where lines may start in scripts without spaces with where ICU4C lets them."""

import ctypes as c
import ctypes.util
import gettext
import re
from functools import cache
from math import ceil
from pathlib import Path
from typing import Any, NamedTuple

import glyphfield as gf
from conftest import find_font

from . import Table

LINE_ITERATOR = 2
NO_MORE_BREAKS = -1
LEAST_LETTERS = 8
INDENT_STEP = 5
# GTK has no Lao translation.
LAO_SENTENCES = """
    ຂ້ອຍມັກກິນເຂົ້າໜຽວກັບປາ ມື້ນີ້ອາກາດດີຫຼາຍ ພວກເຮົາຈະໄປຕະຫຼາດຕອນເຊົ້າ ນັກຮຽນກຳລັງອ່ານປຶ້ມຢູ່ໃນຫ້ອງ
    ແມ່ນ້ຳຂອງໄຫຼຜ່ານຫຼາຍປະເທດ ກະລຸນາເລືອກພາສາທີ່ທ່ານຕ້ອງການ ບໍ່ສາມາດເປີດເອກະສານນີ້ໄດ້ ລາວເຮັດວຽກຢູ່ໂຮງໝໍໃນເມືອງ
"""


class Script(NamedTuple):
    language: str
    letters: str
    font: str


SCRIPTS = {
    "Thai": Script("th", "\u0e01-\u0e3a\u0e40-\u0e4e", "NotoSansThai-Regular.ttf"),
    "Lao": Script("lo", "\u0e81-\u0ecd", "NotoSansLao-Regular.ttf"),
    "Khmer": Script("km", "\u1780-\u17d3", "NotoSansKhmer-Regular.ttf"),
    "Myanmar": Script("my", "\u1000-\u103f", "NotoSansMyanmar-Regular.ttf"),
}


@cache
def icu_function(name: str) -> Any:
    """ICU's functions end in its major version, as its file does."""
    file = ctypes.util.find_library("icuuc")
    assert file, "ICU4C is not installed"
    return getattr(c.CDLL(file), f"{name}_{file.rpartition('.')[2]}")


def icu_breaks(phrase: str) -> set[int]:
    """These scripts lie in the basic plane, so ICU's offsets are Python's."""
    units = phrase.encode("utf-16-le")
    status = c.c_int()
    icu_function("ubrk_open").restype = c.c_void_p
    iterator = c.c_void_p(icu_function("ubrk_open")(LINE_ITERATOR, b"", units, len(phrase), c.byref(status)))
    assert status.value <= 0, f"ICU failed with {status.value}"
    breaks = set(iter(lambda: icu_function("ubrk_next")(iterator), NO_MORE_BREAKS))
    icu_function("ubrk_close")(iterator)
    return breaks - {len(phrase)}


def phrases(script: Script) -> list[str]:
    """The runs of letters in GTK's translation, without the zero-width spaces that mark its words."""
    if script.language == "lo":
        return LAO_SENTENCES.split()
    translation = gettext.translation("gtk30", "/usr/share/locale", [script.language])
    messages = " ".join(vars(translation)["_catalog"].values()).replace("\u200b", "")
    return sorted(set(re.findall(f"[{script.letters}]{{{LEAST_LETTERS},}}", messages)))


def our_breaks(phrase: str, font: gf.Font) -> set[int]:
    """Where the second line starts as a growing box pushes the phrase out of the first.

    A narrow line would not do, since a word that is too long for its line is cut anywhere.
    """
    width = ceil(gf.Layout(phrase, font).width) + 1
    starts = set()
    for indent in range(INDENT_STEP, width, INDENT_STEP):
        second = gf.Layout([gf.InlineBox(indent, 0), phrase], font, width=width).lines[1]
        # The box is the first character of the text.
        starts.add(second.start - 1)
    return starts - {0}


class Agreement(NamedTuple):
    ours: int
    theirs: int
    shared: int


def agreement(script: Script, texts: list[str]) -> Agreement:
    font = gf.Font(find_font(script.font))
    ours = theirs = shared = 0
    for phrase in texts:
        wanted = icu_breaks(phrase)
        found = our_breaks(phrase, font)
        ours += len(found)
        theirs += len(wanted)
        shared += len(found & wanted)
    return Agreement(ours, theirs, shared)


def shares(_folder: Path) -> Table:
    yield ["Script", "Phrases", "Our line starts", "Also ICU's", "ICU's breaks", "Also ours"]
    for name, script in SCRIPTS.items():
        texts = phrases(script)
        ours, theirs, shared = agreement(script, texts)
        yield [
            name,
            str(len(texts)),
            str(ours),
            f"{shared / ours:.1%}",
            str(theirs),
            f"{shared / theirs:.1%}",
        ]
