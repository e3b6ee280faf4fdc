"""How keys are read through one window."""

from typing import NamedTuple


class KeySettings(NamedTuple):
    #: Function keys come as `KEY_*` codes.
    keypad: bool = False
    #: The most milliseconds that a read waits; for ever if negative.
    delay: int = -1
    #: The rest of an escape sequence is awaited for ever.
    notimeout: bool = False
