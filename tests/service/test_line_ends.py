"""Enter and Backspace are one key each, however the line between spells them."""

import os
import termios

import pytest
import trio

import asynccurses as ac
from asynccurses import testing


async def names(term, count):
    return [(await term.get_event()).name for _ in range(count)]


@pytest.mark.parametrize("end", [b"\r\0", b"\r\n"])
@pytest.mark.parametrize("way", ["whole", "by bytes", "pasted"])
async def test_a_line_end_of_two_bytes_is_one(end, way, autojump_clock):
    data = b"ann" + end + b"pw" + end + end + b"x"
    pieces = {"whole": [data], "by bytes": [bytes([b]) for b in data], "pasted": [b"\x1b[200~%s\x1b[201~" % data]}
    async with testing.attach() as (term, app):
        for piece in pieces[way]:
            await app.send(piece)
            await trio.sleep(0.001)
        assert [await term.stdscr.getstr() for _ in range(3)] == [b"ann", b"pw", b""]
        assert await term.stdscr.get_wch() == "x"


async def test_a_ctrl_j_that_is_typed_after_enter_is_a_key(autojump_clock):
    async with testing.attach() as (term, app):
        await app.send(b"\r")
        await trio.sleep(0.15)
        await app.send(b"\n")
        assert await names(term, 2) == ["enter", "ctrl+j"]


async def test_enter_that_was_typed_ahead_is_enter(bare_pty):
    master, slave = bare_pty
    os.write(master, b"y\rn")
    echoed = b""
    while not echoed.endswith(b"n"):
        echoed += os.read(master, 99)
    async with ac.open_terminal(slave, term="vt100") as term:
        os.write(master, b"\n")
        assert await names(term, 4) == ["y", "enter", "n", "ctrl+j"]


@pytest.mark.parametrize(
    ("erase", "expected"),
    [(b"\b", ["backspace", "alt+backspace", "backspace"]), (b"\x7f", ["ctrl+h", "ctrl+alt+h", "backspace"])],
)
async def test_the_ttys_erase_character_is_backspace(bare_pty, erase, expected):
    master, slave = bare_pty
    settings = termios.tcgetattr(slave)
    settings[6][termios.VERASE] = erase
    termios.tcsetattr(slave, termios.TCSANOW, settings)
    async with ac.open_terminal(slave, term="linux") as term:
        os.write(master, b"\b\x1b\b\x7f")
        assert await names(term, 3) == expected
