"""A failure that explains itself."""

import functools
import inspect
import re
from collections.abc import Iterable, Iterator

from .._cells.snapshot import Condition
from ._matching import as_pattern
from ._program import Program
from ._transcript import Transcript

_LINES_SHOWN, _LONGEST_TRACEBACK, _LONGEST_LINE = 40, 2000, 500
_SOURCE_LINES = 6
_TRACEBACK = "Traceback (most recent call last):"

_LIKE_A_REGEX = re.compile(r"\\[dsw$.(]|\.[*+]|\][*+]")
# As themselves, or as a regex spells them.
_NEVER_SHOWN = (
    (re.compile(r"\r|\\r"), "lines end in \\n alone, and have no \\r"),
    (re.compile(r"\t|\\t"), "a tab is shown as blanks, which ' +' matches"),
    (re.compile(r"\x1b|\\x1[bB]|\\033"), "escapes are obeyed and not shown; `output` has the bytes"),
)


def why_unmatched(wanted: Condition, transcript: Transcript | None = None) -> str:
    """Further lines for a failure, if it has a likely cause."""
    if isinstance(wanted, str):
        spelled = wanted.replace("\r\n", "").replace("\t", "").replace("\\", "")
    elif isinstance(wanted, re.Pattern):
        spelled = wanted.pattern.replace("\\\\", "")
    else:
        return ""
    hints = [hint for sign, hint in _NEVER_SHOWN if sign.search(spelled)]
    if isinstance(wanted, str) and _LIKE_A_REGEX.search(wanted):
        hints.append("text is matched as it is; for a regex, give re.compile(...)")
    if transcript and not transcript.overflow and as_pattern(wanted).search(transcript.text):
        hints.append("it is in the transcript, but an earlier expect has used it up")
    return "".join(f"\n({hint})" for hint in hints)


def described(condition: Condition) -> str:
    if isinstance(condition, str | re.Pattern):
        return repr(condition)
    function = condition.func if isinstance(condition, functools.partial) else condition
    try:
        lines, number = inspect.getsourcelines(function)
    except (OSError, TypeError):
        return f"the predicate {condition!r}"
    source = inspect.cleandoc("\n" + "".join(lines[:_SOURCE_LINES])).splitlines()
    source += ["..."] * (len(lines) > _SOURCE_LINES)
    return "\n    ".join([f"the predicate at {inspect.getsourcefile(function)}:{number}", *source])


def _end_of(text: str) -> Iterator[str]:
    """The last lines, and more if a traceback begins before them."""
    lines = text.rstrip("\n").rsplit("\n", _LONGEST_TRACEBACK)[-_LONGEST_TRACEBACK:]
    traceback = next((y for y, line in enumerate(lines) if _TRACEBACK in line), len(lines))
    shown = lines[min(traceback, max(len(lines) - _LINES_SHOWN, 0)) :]
    if earlier := text.rstrip("\n").count("\n") + 1 - len(shown):
        yield f"  ({earlier:,} earlier lines)"
    for line in shown:
        half = _LONGEST_LINE // 2
        yield "  " + (line if len(line) <= _LONGEST_LINE else f"{line[:half]} ... {line[-half:]}")


def report(problem: str, program: Program, inputs: Iterable[str], *, with_transcript: bool) -> AssertionError:
    """The transcript is shown when it is asked for, or says more than the screen."""
    display = program.display
    snapshot, transcript = display.snapshot(), display.transcript
    edge = "+" + "-" * snapshot.size[1] + "+"
    lines = [
        problem,
        edge,
        *(f"|{line}|" for line in snapshot.lines),
        edge,
        "cursor: row {}, column {}".format(*snapshot.cursor),
        f"last input: {', '.join(inputs) or 'none'}",
        f"program: {program.status}",
    ]
    if display.emulator.in_frame:
        lines.append("a synchronized frame has been begun and not ended")
    if with_transcript and not display.on_main_screen:
        lines.append("the alternate screen is shown, which is not in the transcript: use wait_for")
    if with_transcript or transcript.has_scrolled:
        unused = transcript.unused
        lines += ["the transcript's unmatched end:", *_end_of(unused)] if unused.strip() else ["no unmatched text"]
    if transcript.overflow:
        lines.append(transcript.overflow)
    failure = AssertionError("\n".join(lines))
    failure.__cause__ = program.failure
    return failure
