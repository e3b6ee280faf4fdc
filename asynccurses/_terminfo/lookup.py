"""Capabilities with the results that the curses `tiget` and `tparm` calls give."""

from .._errors import error
from . import fallback, names, search
from .entry import DamagedEntry, Entry
from .expand import expand


def load_entry(name: str) -> tuple[Entry, str]:
    """The description of a terminal, and where it was found."""
    try:
        return search.find(name) or (fallback.entry_for(name), "built-in")
    except DamagedEntry as damage:
        raise error(str(damage)) from None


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
