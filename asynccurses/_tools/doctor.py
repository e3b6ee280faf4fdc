"""A report on the terminal, to paste into a bug report."""

import dataclasses
import os
import platform
from importlib import machinery, metadata, util

from .. import Features, error, open_terminal
from .._input.machine import PASTE_SILENCE, SEQUENCE_DELAY

_VARIABLES = (
    "TERM",
    "TERM_PROGRAM",
    "COLORTERM",
    "NO_COLOR",
    "ESCDELAY",
    "LC_ALL",
    "LC_CTYPE",
    "LANG",
    "TERMINFO",
    "TMUX",
    "STY",
    "VTE_VERSION",
)
# No question settles the first three, so False means only that nothing says so. The rest are settled by an answer.
_NEVER_DENIED = ("truecolor", "hyperlinks", "styled_underlines")
_ASKED = ("synchronized_output", "grapheme_clusters", "in_band_resize", "kitty_keyboard")


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


def _build() -> str:
    spec = util.find_spec("asynccurses._cells.buffer")
    return "compiled" if spec and isinstance(spec.loader, machinery.ExtensionFileLoader) else "interpreted"


def _as_text(value: object) -> str:
    """A path, or what the terminal calls itself, may hold commands."""
    return "".join(one if one.isprintable() else ascii(one)[1:-1] for one in str(value))


def _known(features: Features) -> dict[str, object]:
    open_questions = _NEVER_DENIED + (() if features.answered else _ASKED)
    return {
        name: "not known" if value is None or (not value and name in open_questions) else value
        for name, value in dataclasses.asdict(features).items()
    }


async def report() -> str:
    facts: dict[str, object] = {package: _version(package) for package in ("asynccurses", "trio", "wcwidth")}
    facts["build"] = _build()
    facts["python"] = f"{platform.python_implementation()} {platform.python_version()} on {platform.system()}"
    facts |= {name: repr(os.environ[name]) for name in _VARIABLES if name in os.environ}
    try:
        async with open_terminal(screen=False) as term:
            features = await term.detect_features()
            facts |= _known(features)
            facts["wide_ambiguous"] = "not measured, since that takes the whole screen"
            facts["term"] = ascii(features.term)
            facts["size"] = f"{term.LINES} rows, {term.COLS} columns"
            facts["background"] = (features.answered and await term.query_background()) or "not known"
            facts["escape delay"] = f"{term.get_escdelay()} ms"
            facts["sequence delay"] = f"{max(SEQUENCE_DELAY * 1000, term.get_escdelay()):.0f} ms"
            facts["paste silence"] = f"{PASTE_SILENCE * 1000:.0f} ms"
    except error as problem:
        facts["terminal"] = problem
    return "\n".join(
        f"{name.replace('_', ' ') if name.islower() else name:<20} {_as_text(value)}" for name, value in facts.items()
    )
