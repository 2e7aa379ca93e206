"""The measurements that measure.py prints."""

from collections.abc import Iterator

Table = Iterator[list[str]]
"""A row of headings, then rows of figures."""
