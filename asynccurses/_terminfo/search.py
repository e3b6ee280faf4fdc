"""Finding an entry by name on the standard search path."""

import binascii
import functools
import os
import re
from collections.abc import Iterator

from .entry import DamagedEntry, Entry, parse

_SYSTEM_DIRECTORIES = (
    "/etc/terminfo",
    "/lib/terminfo",
    "/usr/share/terminfo",
    "/usr/lib/terminfo",
    "/usr/share/lib/terminfo",
    "/usr/local/share/terminfo",
    "/usr/local/share/site-terminfo",
)
# A name may come from a remote client, so nothing that could form a path is let through.
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9+._-]{0,127}")
_LARGEST_ENTRY = 1 << 17
_SPELLED_OUT = ("hex:", "b64:")

# Keyed by content, so many terminals share one entry and an edited file is still seen.
_parse_shared = functools.lru_cache(maxsize=32)(parse)


def _directories() -> Iterator[str]:
    if (own := os.environ.get("TERMINFO")) and not own.startswith(_SPELLED_OUT):
        yield own
    if home := os.environ.get("HOME"):
        yield os.path.join(home, ".terminfo")
    for directory in os.environ.get("TERMINFO_DIRS", "").split(":"):
        yield from (directory,) if directory else _SYSTEM_DIRECTORIES
    yield from _SYSTEM_DIRECTORIES


def _spelled_out(value: str) -> Entry:
    """A compiled entry in the variable itself, as ``infocmp -0 -Q1`` or ``-Q2`` prints it."""
    digits = "".join(value[4:].split())
    try:
        if value.startswith("hex:"):
            return _parse_shared(bytes.fromhex(digits))
        # ncurses writes base 64's URL alphabet, and reads either.
        return _parse_shared(binascii.a2b_base64(digits.replace("-", "+").replace("_", "/") + "=="))
    except ValueError as damage:
        raise DamagedEntry(f"the terminfo entry in $TERMINFO is damaged: {damage}; correct it or unset it") from None


def find(name: str) -> tuple[Entry, str] | None:
    """The entry called `name` and its path, or None where this host has none."""
    if not _NAME.fullmatch(name):
        return None
    own = os.environ.get("TERMINFO", "")
    if own.startswith(_SPELLED_OUT) and name in (entry := _spelled_out(own)).names:
        return entry, "$TERMINFO"
    for directory in _directories():
        # Case-insensitive file systems (macOS) spell the first letter in hexadecimal.
        for initial in (name[0], f"{ord(name[0]):02x}"):
            path = os.path.join(directory, initial, name)
            try:
                with open(path, "rb") as file:
                    data = file.read(_LARGEST_ENTRY)
            except OSError:
                continue
            try:
                return _parse_shared(data), path
            except DamagedEntry as damage:
                raise DamagedEntry(
                    f"the terminfo entry {path} is damaged: {damage}; reinstall it or remove it"
                ) from None
    return None
