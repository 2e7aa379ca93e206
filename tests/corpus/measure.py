"""Prints the tables of docs/measurements.md that need the corpus or a Python peer. None is a timing."""

import argparse
import logging
import tempfile
from pathlib import Path

# This import makes the package and the commands of the checkout available.
import conftest  # noqa: F401
from figures import (
    hint_tools,
    hint_transfer,
    kerning,
    legibility,
    levelness,
    packs,
    spacing,
    textures,
    word_breaks,
)

# Each takes a folder for its files, and yields a row of headings and then the rows of figures.
TABLES = {
    "levelness": levelness.scripts,
    "legibility": legibility.clogging,
    "transfer-agreement": hint_transfer.agreements,
    "transfer-success": hint_transfer.successes,
    "transfer-round-trip": hint_tools.round_trip,
    "compiler": hint_tools.compiler,
    "interpreter": hint_tools.interpreter,
    "lift": hint_tools.lift,
    "kern-quality": kerning.quality,
    "spacing-error": spacing.errors,
    "msdf-error": textures.errors,
    "msdf-from-image": textures.errors_from_images,
    "pack-ascii": packs.ascii_sizes,
    "pack-cjk": packs.cjk_sizes,
    "word-breaks": word_breaks.shares,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", choices=TABLES, metavar="TABLE", help=", ".join(TABLES))
    # fontTools warns of odd dates in some fonts, which would break up the tables.
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    for name in parser.parse_args().tables:
        print(f"\n{name}\n")
        with tempfile.TemporaryDirectory() as folder:
            for number, row in enumerate(TABLES[name](Path(folder))):
                print("|", " | ".join(row), "|", flush=True)
                if number == 0:
                    print("|---" * len(row) + "|")


if __name__ == "__main__":
    main()
