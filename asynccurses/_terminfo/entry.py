"""A terminal description, and the reader of its compiled form (see term(5))."""

import struct
from collections.abc import Mapping
from typing import NamedTuple

from . import names

# The magic number says whether numbers take 16 or 32 bits.
_NUMBER_FORMATS = {0o432: "h", 0o1036: "i"}


class DamagedEntry(ValueError):
    """The bytes are not a compiled terminfo entry."""


class Entry(NamedTuple):
    """The capabilities that a terminal has. Absent and cancelled ones are left out."""

    names: tuple[str, ...]
    flags: frozenset[str]
    numbers: Mapping[str, int]
    strings: Mapping[str, bytes]
    #: The names of its extended strings, in the file's order and with cancelled ones.
    extended_strings: tuple[str, ...] = ()


class _Reader:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0

    def take(self, size: int, what: str) -> bytes:
        if size < 0:
            raise DamagedEntry(f"its header gives a negative size for its {what}")
        if self.position + size > len(self.data):
            raise DamagedEntry(f"it ends in the middle of its {what}")
        self.position += size
        return self.data[self.position - size : self.position]

    def integers(self, count: int, code: str, what: str) -> tuple[int, ...]:
        self.position += self.position % 2  # integers start on even offsets
        data = self.take(count * struct.calcsize("<" + code), what)
        return struct.unpack(f"<{count}{code}", data)


def _string_at(table: bytes, offset: int) -> bytes:
    end = table.find(b"\0", offset) if offset >= 0 else -1
    if end < 0:
        raise DamagedEntry("a string lies outside its table")
    return table[offset:end]


def parse(data: bytes) -> Entry:
    """Read a compiled entry in either number format, extended capabilities included."""
    reader = _Reader(data)
    magic, names_size, flag_count, number_count, string_count, table_size = reader.integers(6, "h", "header")
    if magic not in _NUMBER_FORMATS:
        raise DamagedEntry("it does not start with a terminfo magic number")
    code = _NUMBER_FORMATS[magic]
    aliases = reader.take(names_size, "names").partition(b"\0")[0].decode("latin-1").split("|")
    flags = dict(zip(names.FLAGS, reader.take(flag_count, "flags"), strict=False))
    numbers = dict(zip(names.NUMBERS, reader.integers(number_count, code, "numbers"), strict=False))
    offsets = zip(names.STRINGS, reader.integers(string_count, "h", "string offsets"), strict=False)
    table = reader.take(table_size, "strings")
    strings = {name: _string_at(table, offset) for name, offset in offsets if offset >= 0}

    extended_strings: tuple[str, ...] = ()
    if len(data) - reader.position > 1:
        flag_count, number_count, string_count, _, table_size = reader.integers(5, "h", "extended header")
        extra_flags = reader.take(flag_count, "extended flags")
        extra_numbers = reader.integers(number_count, code, "extended numbers")
        value_offsets = reader.integers(string_count, "h", "extended string offsets")
        name_offsets = reader.integers(flag_count + number_count + string_count, "h", "extended names")
        table = reader.take(table_size, "extended strings")
        values = [_string_at(table, offset) if offset >= 0 else None for offset in value_offsets]
        # The names follow the values, and their offsets count from there.
        name_table = table[sum(len(value) + 1 for value in values if value is not None) :]
        extra_names = [_string_at(name_table, offset).decode("latin-1") for offset in name_offsets]
        flags.update(zip(extra_names, extra_flags, strict=False))
        numbers.update(zip(extra_names[flag_count:], extra_numbers, strict=False))
        extended_strings = tuple(extra_names[flag_count + number_count :])
        for name, value in zip(extended_strings, values, strict=True):
            if value is not None:
                strings[name] = value

    return Entry(
        tuple(aliases),
        frozenset(name for name, value in flags.items() if value == 1),
        {name: value for name, value in numbers.items() if value >= 0},
        strings,
        extended_strings,
    )
