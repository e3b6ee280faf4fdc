"""Seeded wrong arguments and failing calls, on the standard library's curses and on compat."""

import curses
import curses.panel
import json
import re
import sys

import pytest

from ..support import PROGRAMS, THOROUGH, python
from .test_compat import HABITS, RUN

pytestmark = pytest.mark.skipif(sys.version_info >= (3, 14), reason="compat has the words of Python 3.11 to 3.13")

OWNERS = {"window": curses.window, "module": curses, "panel": curses.panel.panel, "panels": curses.panel}
NAMES = {
    kind: [
        name for name in dir(owner) if name[0] != "_" and re.search("function|method", repr(type(getattr(owner, name))))
    ]
    for kind, owner in OWNERS.items()
}
BATCH = 3000


def differs_on_purpose(name, arguments, theirs, ours):
    if name == "has_key" and arguments == "[0]":
        return True
    if theirs[0] not in ("TypeError", "OverflowError", "ValueError"):
        return name == "unget_wch" and ours[0] == "error" and theirs[0] == "returns"  # of what is no code point
    # compat has always taken some arguments that C refuses. The call may then go on to fail for another reason.
    odd = re.search(r"True|(None|\d{20})\]$", arguments) or (name == "touchline" and arguments.count(",") == 2)
    return ours[0] == "returns" or (ours[0] == "error" and odd)


@pytest.mark.parametrize("first", range(0, BATCH * (10 if THOROUGH else 1), BATCH))
async def test_a_call_ends_the_same_way(first, tmp_path):
    logs = []
    for runner in ((), ("-m", "asynccurses", "run")):
        command = (*runner, PROGRAMS / "wrong_calls.py", first, BATCH, tmp_path / "log", json.dumps(NAMES))
        async with python(*command, timeout=100) as app:
            assert await app.wait_exit() == 0, app.output[-2000:].decode()
        logs.append(json.loads((tmp_path / "log").read_text()))
    calls = [(theirs, ours) for theirs, ours in zip(*logs, strict=True) if theirs]
    assert sum(theirs[-1][0] != "returns" and theirs == ours for theirs, ours in calls) > BATCH / 3
    different = [
        f"{theirs[:-1]}: {theirs[-1]} != {ours[-1]}"
        for theirs, ours in calls
        if theirs != ours and not differs_on_purpose(*theirs[1:3], theirs[-1], ours[-1])
    ]
    assert not different, "\n".join(different[:30])


async def test_the_note_gives_the_true_cause(tmp_path):
    async with python(*RUN, HABITS, "causes", tmp_path / "log") as app:
        assert await app.wait_exit() == 0, app.output[-2000:].decode()
    no_colours = ["ValueError", "Color number is greater than COLORS-1 (-1)."]
    refused, outside = ["error", "free_pair() returned ERR"], "is outside this terminal's 1 to 65535"
    assert json.loads((tmp_path / "log").read_text()) == [
        [*no_colours, "must call initscr() first"],
        [*no_colours, "must call start_color() first"],
        [*refused, f"colour pair 0 {outside}"],
        [*refused, f"colour pair 99999 {outside}, and the 513 spare pairs after those"],
        ["NoInput", "no input"],
    ]
