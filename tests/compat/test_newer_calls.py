"""The calls that this Python's curses lacks, on compat and on the C library itself."""

import json

import pytest

from ..support import PROGRAMS, python, with_entry


async def assert_the_same(tmp_path, name, typed=b"", **options):
    logs = []
    for runner in ((), ("-m", "asynccurses", "run")):
        async with python(*runner, PROGRAMS / "newer_calls.py", name, tmp_path / "log", timeout=60, **options) as app:
            if typed:
                await app.wait_for("ready")
                await app.send(typed)
            assert await app.wait_exit() == 0, app.output[-2000:].decode()
        logs.append(json.loads((tmp_path / "log").read_text()))
    theirs, ours = logs
    first = next((place for place, pair in enumerate(zip(*logs, strict=False)) if pair[0] != pair[1]), None)
    assert first is None, f"after {theirs[max(first - 8, 0) : first]}\nncurses: {theirs[first]}\ncompat: {ours[first]}"
    assert len(ours) == len(theirs) > 5


@pytest.mark.parametrize("name", ["windows", "characters", "definitions", "screens"])
async def test_they_give_what_the_c_library_does(tmp_path, name):
    await assert_the_same(tmp_path, name)


async def test_pairs_are_allocated_and_freed_in_the_same_order(tmp_path):
    await assert_the_same(tmp_path, "pairs", term="xterm")


@pytest.mark.parametrize("term", ["xterm-256color", "linux", with_entry("tmux-256color"), with_entry("rxvt-unicode")])
async def test_extended_keys_have_the_same_codes(tmp_path, term):
    await assert_the_same(tmp_path, "extended_keys", term=term)


async def test_typed_sequences_follow_the_definitions(tmp_path):
    keys = b"\x1b[9z jk jx \x1bOB \x1bOA \x1bOC \x1b[1;5A \x1b[H \x1b\x1bOD \x1bPa \x1b]b \xe9 \xc3\xa9 \x1b\xc3\xa9 ."
    await assert_the_same(tmp_path, "typed", keys)
