"""The descriptions used where the host has none, or has them in a hashed database, as some BSDs do."""

import re

from . import quirks
from .entry import Entry


def _colour(base: int) -> str:
    return f"\x1b[%?%p1%{{16}}%<%t%?%p1%{{8}}%<%t{base}%p1%e{base + 6}%p1%{{8}}%-%;%d%e{base}8;5;%p1%d%;m"


# fmt: off
_AFTER_CSI = {
    "home": "H", "clear": "H\x1b[2J", "el": "K", "el1": "1K", "ed": "J", "ech": "%p1%dX",
    "cup": "%i%p1%d;%p2%dH", "hpa": "%i%p1%dG", "vpa": "%i%p1%dd", "csr": "%i%p1%d;%p2%dr",
    "cuu1": "A", "cuf1": "C", "cuu": "%p1%dA", "cud": "%p1%dB", "cuf": "%p1%dC", "cub": "%p1%dD",
    "il1": "L", "dl1": "M", "il": "%p1%dL", "dl": "%p1%dM", "ich": "%p1%d@", "dch": "%p1%dP", "dch1": "P",
    "sgr0": "m", "bold": "1m", "dim": "2m", "sitm": "3m", "smul": "4m", "blink": "5m", "rev": "7m",
    "smso": "7m", "invis": "8m", "smxx": "9m", "ritm": "23m", "rmul": "24m", "rmso": "27m", "rmxx": "29m",
    "op": "39;49m", "civis": "?25l", "cnorm": "?25h", "smam": "?7h", "rmam": "?7l",
    "smcup": "?1049h", "rmcup": "?1049l", "smkx": "?1h\x1b=", "rmkx": "?1l\x1b>",
    "flash": "?5h$<100/>\x1b[?5l", "kmous": "<", "kcbt": "Z",
    "kich1": "2~", "kdch1": "3~", "kpp": "5~", "knp": "6~", "kf5": "15~", "kf6": "17~", "kf7": "18~",
    "kf8": "19~", "kf9": "20~", "kf10": "21~", "kf11": "23~", "kf12": "24~",
}
_AFTER_SS3 = {
    "kcuu1": "A", "kcud1": "B", "kcuf1": "C", "kcub1": "D", "khome": "H", "kend": "F", "kent": "M",
    "kf1": "P", "kf2": "Q", "kf3": "R", "kf4": "S",
}
_WHOLE = {
    "bel": "\a", "cr": "\r", "cub1": "\b", "cud1": "\n", "ind": "\n", "ri": "\x1bM", "kbs": "\x7f",
    "smacs": "\x1b(0", "rmacs": "\x1b(B", "acsc": "".join(2 * letter for letter in "`afgijklmnopqrstuvwxyz{|}~"),
    "setaf": _colour(3), "setab": _colour(4),
}
# fmt: on

#: What terminals that follow xterm share.
FALLBACK = Entry(
    ("asynccurses", "built-in xterm-like terminal"),
    frozenset({"am", "xenl", "msgr", "npc", "AX", "XT"}),
    {"cols": 80, "lines": 24, "colors": 256, "pairs": 65536, "it": 8},
    {
        name: (prefix + value).encode()
        for prefix, group in (("\x1b[", _AFTER_CSI), ("\x1bO", _AFTER_SS3), ("", _WHOLE))
        for name, value in group.items()
    },
)

# fmt: off
_OF_VT100 = (
    "bel", "cr", "ind", "ri", "home", "clear", "el", "el1", "ed", "cup", "csr", "cuu1", "cud1", "cuf1", "cub1",
    "cuu", "cud", "cuf", "cub", "sgr0", "bold", "smul", "blink", "rev", "smso", "smam", "rmam", "smkx", "rmkx",
    "smacs", "rmacs", "acsc", "kcuu1", "kcud1", "kcuf1", "kcub1", "kent", "kf1", "kf2", "kf3", "kf4",
)
_OF_VT52 = {
    "home": "H", "clear": "H\x1bJ", "el": "K", "ed": "J", "cup": "Y%p1%' '%+%c%p2%' '%+%c", "ri": "I",
    "cuu1": "A", "cud1": "B", "cuf1": "C", "cub1": "D", "kcuu1": "A", "kcud1": "B", "kcuf1": "C", "kcub1": "D",
}
# fmt: on
_EIGHT_COLOURS = {"setaf": b"\x1b[3%p1%dm", "setab": b"\x1b[4%p1%dm", "op": b"\x1b[39;49m"}


def entry_for(name: str) -> Entry:
    """The built-in entry that a terminal of this name is least likely to misread."""
    numbers = {"cols": 80, "lines": 24}
    strings = {capability: FALLBACK.strings[capability] for capability in ("bel", "cr", "cud1", "ind")}
    if name == "dumb":
        return Entry((name,), frozenset({"am"}), {"cols": 80}, strings)
    if re.fullmatch("vt52(-.*)?", name):
        strings |= {capability: f"\x1b{value}".encode() for capability, value in _OF_VT52.items()}
        return Entry((name,), frozenset(), numbers, strings)
    if not quirks.by_environment(name, {}).is_old:
        return FALLBACK
    strings = {capability: FALLBACK.strings[capability] for capability in _OF_VT100} | {"kbs": b"\b"}
    if not name.startswith(("vt", "dec", "sun")):  # a PC's console
        numbers, strings = numbers | {"colors": 8, "pairs": 64}, strings | _EIGHT_COLOURS
    if name.startswith(("ansi", "cons", "sun")):  # these wrap at once, and have no regions, line set or keypad mode
        lacking = ("csr", "ri", "smam", "rmam", "smacs", "rmacs", "acsc", "smkx", "rmkx")
        return Entry((name,), frozenset({"am"}), numbers, {k: v for k, v in strings.items() if k not in lacking})
    return Entry((name,), frozenset({"am", "xenl", "msgr"}), numbers, strings)
