"""A tty's settings by the names of termios(3)."""

import termios
from typing import Any

_FLAGS = {
    "iflag": "IGNBRK BRKINT IGNPAR PARMRK INPCK ISTRIP INLCR IGNCR ICRNL IXON IXANY IXOFF IMAXBEL IUTF8",
    "oflag": "OPOST ONLCR OCRNL ONOCR ONLRET",
    "cflag": "CSTOPB CREAD PARENB PARODD HUPCL CLOCAL",
    "lflag": "ISIG ICANON ECHO ECHOE ECHOK ECHONL ECHOCTL ECHOKE NOFLSH TOSTOP IEXTEN",
}
_CHARACTERS = "VINTR VQUIT VERASE VKILL VEOF VEOL VEOL2 VSTART VSTOP VSUSP VREPRINT VWERASE VLNEXT VDISCARD VMIN VTIME"


def _known(names: str) -> dict[str, int]:
    return {name: getattr(termios, name) for name in names.split() if hasattr(termios, name)}


def named(settings: list[Any]) -> dict[str, object]:
    """Everything in what `tcgetattr` gives. What has no name here is given by number."""
    *words, input_speed, output_speed, characters = settings
    facts: dict[str, object] = {"ispeed": input_speed, "ospeed": output_speed}
    for (word, names), value in zip(_FLAGS.items(), words, strict=True):
        flags = _known(names)
        facts |= {f"{word} {name}": "on" if value & bit else "off" for name, bit in flags.items()}
        facts[f"{word}, other bits"] = hex(value & ~sum(flags.values()))
    places = {place: name for name, place in _known(_CHARACTERS).items()}
    for place, value in enumerate(characters):  # Python gives VMIN and VTIME as bytes only in canonical mode
        facts[f"cc {places.get(place, place)}"] = value if isinstance(value, int) else ord(value)
    return {f"termios {name}": value for name, value in facts.items()}
