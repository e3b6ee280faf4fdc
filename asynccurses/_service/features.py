"""What a terminal can do: what its entry and environment say, and what it says when asked."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from .._input import queries
from .._terminfo.entry import Entry
from .options import Options

if TYPE_CHECKING:
    from .._render.abilities import Abilities

# Consoles and real DEC terminals print, or act on, parts of sequences that they do not know.
_OLD_FAMILIES = (
    "linux",
    "vt1",
    "vt2",
    "vt3",
    "vt4",
    "vt5",
    "ansi",
    "cons",
    "sun",
    "pcvt",
    "wsvt",
    "hurd",
    "dec",
)
# They draw styled underlines, though the entry that they are usually run with does not say so.
_STYLED_UNDERLINES = ("ghostty", "kitty", "wezterm", "foot", "iterm2", "contour", "vte", "tmux")
_MODES = {"synchronized_output": 2026, "grapheme_clusters": 2027, "in_band_resize": 2048}


@dataclass(frozen=True, slots=True, kw_only=True)
class Features:
    """What is known of a terminal. The fields from `answered` on are filled in when it has answered."""

    term: str
    terminfo: str
    encoding: str
    colors: int
    truecolor: bool
    hyperlinks: bool
    styled_underlines: bool
    answered: bool = False
    version: str | None = None
    synchronized_output: bool = False
    grapheme_clusters: bool = False
    in_band_resize: bool = False
    kitty_keyboard: bool = False


def speaks_ansi(entry: Entry) -> bool:
    return entry.strings.get("cup", b"").startswith(b"\x1b[")


def is_modern(entry: Entry) -> bool:
    """Whether it skips the xterm extensions that it lacks."""
    return speaks_ansi(entry) and not entry.names[0].startswith(_OLD_FAMILIES)


def prints_queries(entry: Entry, options: Options) -> bool:
    """Terminal.app shows the end of a mode query as text."""
    return options.env.get("TERM_PROGRAM") == "Apple_Terminal" or entry.names[0].startswith("nsterm")


def described(entry: Entry, source: str, options: Options) -> Features:
    env = options.env
    colors = 0 if env.get("NO_COLOR") and not options.like_ncurses else entry.numbers.get("colors", 0)
    direct = bool(entry.flags & {"RGB", "Tc"}) or "RGB" in entry.numbers or "setrgbf" in entry.strings
    direct = direct or env.get("COLORTERM", "").lower() in ("truecolor", "24bit")
    return Features(
        term=options.term,
        terminfo=source,
        encoding=options.encoding,
        colors=colors,
        truecolor=direct and colors > 0 and speaks_ansi(entry),
        hyperlinks=is_modern(entry),
        styled_underlines="Smulx" in entry.strings or "Su" in entry.flags,
        synchronized_output="Sync" in entry.strings,
    )


def probe() -> list[queries.Question]:
    return [queries.version(), queries.kitty_keyboard(), *map(queries.private_mode, _MODES.values())]


def mode_state(question: queries.Question) -> int:
    """0 unknown, 1 on, 2 off, 3 always on, 4 always off."""
    return int(question.answer[1]) if question.answer else 0


def probed(features: Features, questions: list[queries.Question]) -> Features:
    version, keyboard, *modes = questions
    name = version.answer[1][:80].decode("ascii", "replace") if version.answer else None
    synchronized, graphemes, resize = (mode_state(question) in (1, 2, 3) for question in modes)
    return replace(
        features,
        answered=True,
        version=name,
        kitty_keyboard=keyboard.answer is not None,
        styled_underlines=features.styled_underlines or any(n in (name or "").lower() for n in _STYLED_UNDERLINES),
        synchronized_output=features.synchronized_output or synchronized,
        grapheme_clusters=graphemes and features.encoding == "utf-8",
        in_band_resize=resize,
    )


def grant(abilities: Abilities, features: Features) -> None:
    """Let the renderer use what was found."""
    abilities.colour = features.colors > 0
    abilities.truecolor = features.truecolor
    abilities.hyperlinks = features.hyperlinks
    abilities.styled_underlines = features.styled_underlines
    abilities.synchronized = features.synchronized_output
    abilities.graphemes = features.grapheme_clusters
