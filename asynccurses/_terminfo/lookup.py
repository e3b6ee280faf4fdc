"""Capabilities with the results that the curses `tiget` and `tparm` calls give."""

from . import names
from .entry import Entry
from .expand import expand


def flag(entry: Entry, name: str) -> int:
    return 1 if name in entry.flags else 0 if name in names.FLAGS else -1


def number(entry: Entry, name: str) -> int:
    return entry.numbers.get(name, -1 if name in names.NUMBERS else -2)


def tparm(string: bytes, /, *parameters: int | bytes) -> bytes:
    """Fill in the parameters of a string capability."""
    if not isinstance(string, bytes) or len(parameters) > 9:
        raise TypeError("tparm takes bytes, and up to nine parameters")
    return expand(string, *(int(value) if isinstance(value, float) else value for value in parameters))


def confined_to_one_line(entry: Entry) -> Entry:
    """The entry without any way to leave the cursor's row."""
    leaving = ("clear", "cup", "cud", "cud1", "cuu", "cuu1", "vpa", "ed", "smcup", "rmcup")
    strings = {name: value for name, value in entry.strings.items() if name not in leaving}
    return entry._replace(strings=strings | {"home": strings.get("cr", b"\r")})
