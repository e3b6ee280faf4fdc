"""What a terminal can do: what its entry and environment say, and what it says when asked."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from .._input import queries
from .._terminfo import quirks
from .._terminfo.entry import Entry
from .._terminfo.quirks import Quirks
from .._terminfo.quirks import is_modern as is_modern
from .._terminfo.quirks import speaks_ansi as speaks_ansi
from .options import Options

if TYPE_CHECKING:
    from .._render.abilities import Abilities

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
    _quirks: Quirks = field(default=quirks.UNKNOWN, repr=False, compare=False)
    _wide_ambiguous: bool | None = field(default=False, repr=False, compare=False)


def prints_queries(entry: Entry, options: Options) -> bool:
    return quirks.by_environment(entry.names[0], options.env).prints_queries


def described(entry: Entry, source: str, options: Options) -> Features:
    env = options.env
    known = quirks.by_environment(options.term, env)
    locale = env.get("LC_ALL") or env.get("LC_CTYPE") or env.get("LANG") or ""
    colors = 0 if env.get("NO_COLOR") and options.conduct.obeys_no_color else entry.numbers.get("colors", 0)
    direct = bool(entry.flags & {"RGB", "Tc"}) or "RGB" in entry.numbers or "setrgbf" in entry.strings
    direct = direct or (env.get("COLORTERM", "").lower() in ("truecolor", "24bit") and not known.inherits_colorterm)
    return Features(
        term=options.term,
        terminfo=source,
        encoding=options.encoding,
        colors=colors,
        truecolor=direct and colors > 0 and speaks_ansi(entry),
        hyperlinks=known.hyperlinks,
        styled_underlines="Smulx" in entry.strings or "Su" in entry.flags,
        synchronized_output="Sync" in entry.strings,
        _quirks=known,
        _wide_ambiguous=None if locale.startswith(("ja", "ko", "zh")) else False,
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
    known = quirks.by_version(name) if name else features._quirks  # noqa: SLF001
    return replace(
        features,
        answered=True,
        version=name,
        kitty_keyboard=keyboard.answer is not None,
        styled_underlines=features.styled_underlines or known.styled_underlines,
        truecolor=features.truecolor or (known.colours == quirks.TRUECOLOR and features.colors > 0),
        hyperlinks=known.hyperlinks,
        _quirks=known,
        synchronized_output=features.synchronized_output or synchronized,
        grapheme_clusters=graphemes and features.encoding == "utf-8",
        in_band_resize=resize,
    )


def grant(abilities: Abilities, features: Features) -> None:
    """Let the renderer use what was found."""
    abilities.colour = features.colors > 0
    abilities.truecolor = features.truecolor
    abilities.many_colours = features.answered and features._quirks.colours >= 256  # noqa: SLF001
    abilities.hyperlinks = is_modern(abilities.entry)  # those that lack links skip them
    abilities.longest_string = features._quirks.longest_string  # noqa: SLF001
    abilities.styled_underlines = features.styled_underlines
    abilities.synchronized = features.synchronized_output
    abilities.habits = abilities.habits._replace(
        program=features._quirks.name,  # noqa: SLF001
        clusters="promised" if features.grapheme_clusters else "summed",
        # No console or DEC terminal has emoji, so with such an entry nothing is known, and nothing is cut.
        whole_emoji=not is_modern(abilities.entry),
        wide_ambiguous=features._wide_ambiguous,  # noqa: SLF001
    )
