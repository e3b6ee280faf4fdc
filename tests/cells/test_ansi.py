"""`add_ansi` against Ghostty's emulator, which is given the same text."""

import random
import tracemalloc

import pytest

import asynccurses as ac
from asynccurses import testing

from ..support import THOROUGH, rows_of

ROWS, COLS = 8, 20
TEXT = ["word", " ", "x" * COLS, "abcdefg", "é", "e\u0301", "\r\n", "\r\n", "\r\n\r\n"]
MOVES = ["\r", "\b", "\t"]
WIDE = ["世界", "👍🏽"]
PARAMETERS = [*map(str, [*range(10), *range(21, 30), 31, 39, 42, 49, 97, 104, 59, 11, 999]), "00", "4:3", "4:0", "4:5"]
PARAMETERS += ["38;5;200", "48;5;17", "38;2;1;2;3", "48;2;250;0;9", "38:5:9", "38:2::4:5:6", "48:2:7:8:9", "58;5;3"]
PARAMETERS += ["58:2::1:2:3", "1:2"]
LINKS = ["\x1b]8;;https://example.com/a;b\x1b\\", "\x1b]8;id=1;file:///x\a", "\x1b]8;;\x1b\\"]
# None of these changes the emulator's cells, so it can say where each ends.
HARMLESS = ["\x1b[?25l", "\x1b]0;title\a", "\x1bP+q544e\x1b\\", "\x1b_x\x1b\\", "\x1b(B", "\x1b=", "\a\0", "\x1b[2 q"]
HARMLESS += ["\x1b[>4;2m", "\x1b[31\x18", "\x1b[3\x1b[1m", "\x1b[3\a2m", "\x1b]2;cut\x1b[4m", "\x1b[m", "\x1b[;1m"]


def sample(chance, extras):
    def piece():
        if chance.random() < 0.3:
            return f"\x1b[{';'.join(chance.choices(PARAMETERS, k=chance.randint(1, 3)))}m"
        return chance.choice(chance.choice([TEXT, TEXT, TEXT, extras, LINKS, HARMLESS]))

    return "".join(piece() for _ in range(40))


def cells(snapshot):
    return [[snapshot.cell(y, x) for x in range(COLS)] for y in range(snapshot.size[0])]


@pytest.mark.parametrize("extras", [MOVES, WIDE], ids=["moves", "wide"])
async def test_text_cut_anywhere_gives_the_cells_that_the_emulator_shows(extras):
    async with testing.attach(size=(40, COLS)) as (term, app):
        for seed in range(200 if THOROUGH else 15):
            chance = random.Random(seed)
            text = sample(chance, extras)
            term.putp(f"\x1b]8;;\a\x1b[m\x1b[H\x1b[2J{text}\x1b]8;;\a\x1b[m".encode())
            await term.query_cursor()
            expected = cells(app.screen.snapshot())
            for data, most in ((text, len(text)), (text, 1), (text.encode(), 5)):
                window, place = term.newpad(40, COLS), 0
                while place < len(data):
                    window.add_ansi(data[place : (place := place + chance.randint(1, most))])
                assert cells(window.snapshot()) == expected, (seed, text)


async def test_other_sequences_do_nothing(term):
    window = term.newwin(2, 20)
    window.add_ansi(0, 1, "a\x1b[2J\x1b[5;5H\x1b[K\x1bc\x1b7\x1b]52;c;eA==\a\x1b[?1049h\x9b\x1b#8\x1b[38;5mb\nc")
    assert rows_of(window) == [" ab", "c"]
    assert {window.snapshot().cell(0, x).attr for x in range(20)} == {0}


async def test_the_look_lies_over_the_windows_own_and_stays_out_of_addstr(term):
    term.init_pair(1, 2, 4)
    window = term.newwin(1, 9)
    window.attrset(ac.color_pair(1) | ac.A_BOLD)
    window.add_ansi("a\x1b[31mb")
    window.addstr("c")
    window.add_ansi("d\x1b[0me")
    shown = [window.snapshot().cell(0, x) for x in range(5)]
    assert [(cell.fg, cell.bg) for cell in shown] == [(2, 4), (1, 4), (2, 4), (1, 4), (2, 4)]
    assert all(cell.attr & ac.A_BOLD for cell in shown)


async def test_a_full_window_raises_as_addstr_does_and_a_scrolling_one_scrolls(term):
    window = term.newwin(2, 4)
    with pytest.raises(ac.error, match="scrollok"):
        window.add_ansi("a\nb\n\x1b[1mc")
    window.scrollok(True)
    window.add_ansi("\nfull\nd")
    assert rows_of(window) == ["full", "d"]
    assert window.snapshot().cell(1, 0).attr == ac.A_BOLD


@pytest.mark.parametrize(("start", "end"), [("\x1b]8;;", "\a"), ("\x1bP", "\x1b\\"), ("\x1b[", "m"), ("\x1b]", "\n")])
async def test_an_endless_sequence_takes_no_memory(term, start, end):
    window, more = term.newwin(2, 9), "1" * 50_000
    window.add_ansi(start)
    tracemalloc.start()
    for _ in range(100):
        window.add_ansi(more)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    window.add_ansi(end + "ok")
    assert peak < 100_000
    assert window.snapshot().text.split() == ["ok"]
    assert window.snapshot().cell(0, 0).attr == 0
