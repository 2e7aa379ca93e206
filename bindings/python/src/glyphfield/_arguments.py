"""Checks the caller's arguments and turns them into C values.

Each function takes the `name` by which the caller knows the argument. An object of the wrong kind raises a
`TypeError` that says "NAME must be ..., not ...".
"""

import ctypes as c
import operator
import os
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from ._errors import InvalidArgumentError

Item = TypeVar("Item")

_INTEGER_RANGES: dict[Any, range] = {
    c.c_uint32: range(2**32),
    c.c_int32: range(-(2**31), 2**31),
    c.c_uint64: range(2**64),
}


def wrong_type(name: str, expected: str, value: object) -> TypeError:
    """The error for an argument that is the wrong kind of object."""
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}")


def instance(value: object, kind: type[Item], name: str, expected: str | None = None) -> Item:
    """An object of one class."""
    if not isinstance(value, kind):
        raise wrong_type(name, expected or f"a {kind.__name__}", value)
    return value


def integer(value: Any, name: str) -> int:
    """An integer of any library, such as numpy."""
    try:
        return operator.index(value)
    except TypeError:
        raise wrong_type(name, "an integer", value) from None


def each(values: Iterable[Item], name: str, expected: str = "an iterable") -> Iterator[Item]:
    """The items of any iterable."""
    try:
        return iter(values)
    except TypeError:
        raise wrong_type(name, expected, values) from None


def unpacked(values: Iterable[Any], count: int, name: str) -> tuple[Any, ...]:
    """The items of an iterable that must have `count` of them."""
    items = tuple(each(values, name, f"{count} values"))
    if len(items) != count:
        raise InvalidArgumentError(f"{name} must have {count} values, not {len(items)}")
    return items


def number_pair(values: Any, name: str) -> tuple[c.c_float, c.c_float]:
    """The first two numbers of a sequence, for a C function that takes them one by one."""
    try:
        first, second = values[0], values[1]
    except (TypeError, LookupError):
        raise TypeError(f"{name} must be two numbers, not {values!r}") from None
    return _number(first, f"each of {name}"), _number(second, f"each of {name}")


def buffer(value: Any, name: str, expected: str) -> memoryview:
    """The memory of bytes, an array, or any other object that lends it."""
    try:
        return memoryview(value)
    except TypeError:
        raise wrong_type(name, expected, value) from None
    except (ValueError, BufferError) as error:
        raise InvalidArgumentError(f"{name} must be {expected}; this one cannot be read: {error}") from None


def file_path(value: str | os.PathLike[str], name: str) -> str:
    """A path as a string."""
    try:
        return os.fspath(value)
    except TypeError:
        raise wrong_type(name, "a path", value) from None


def utf8(text: str | bytes, name: str) -> tuple[bytes, int]:
    """Text and its length. The library refuses lone surrogates, with their place."""
    if isinstance(text, str):
        data = text.encode(errors="surrogatepass")
    else:
        data = buffer(text, name, "a str").tobytes()
    return data, len(data)


def checked(value: Any, kind: Any, name: str) -> Any:
    """A value of a C type. ctypes would wrap an integer that does not fit, and pad a short struct."""
    if kind is c.c_float:
        return _number(value, name)
    if kind in _INTEGER_RANGES:
        return _integer_within(value, _INTEGER_RANGES[kind], name)
    if issubclass(kind, c.Structure):
        return _struct(value, kind, name)
    # A handle points at a struct whose fields the header does not give.
    if issubclass(kind, c._Pointer) and not hasattr(kind._type_, "_fields_"):
        return _handle(value, kind, name)
    return value


def array(kind: Any, items: Iterable[Any], name: str) -> tuple[Any, int]:
    """A C array and its length. Structs are given as tuples."""
    values = [checked(item, kind, f"each of {name}") for item in each(items, name)]
    return (kind * len(values))(*values), len(values)


def _number(value: Any, name: str) -> c.c_float:
    try:
        return value if isinstance(value, c.c_float) else c.c_float(value)
    except TypeError:
        raise wrong_type(name, "a number", value) from None


def _integer_within(value: Any, allowed: range, name: str) -> int:
    # Flags are integers in C, but numpy's bools do not count as integers.
    is_numpy_bool = getattr(value, "dtype", None) == "bool"
    number = integer(bool(value) if is_numpy_bool else value, name)
    if number not in allowed:
        raise InvalidArgumentError(f"{number} is out of range for {name}")
    return number


def _struct(value: Any, kind: Any, name: str) -> Any:
    fields = kind._fields_
    values = unpacked(value, len(fields), name)
    struct = kind()
    for item, (field, field_kind) in zip(values, fields, strict=True):
        setattr(struct, field, checked(item, field_kind, f"the {field} of {name}"))
    return struct


def _handle(value: Any, kind: Any, name: str) -> Any:
    pointer = getattr(value, "_as_parameter_", value)
    # None is a null pointer, which the library accepts or refuses by itself.
    if pointer is None or isinstance(pointer, kind):
        return pointer
    noun = kind._type_.__name__.removeprefix("gfld_")
    raise wrong_type(name, "a GlyphCache" if noun == "cache" else f"a {noun.title()}", value)
