"""No letter is lost and no border moves, where a terminal's widths are not ours."""

import contextlib
import random

import pytest

import asynccurses as ac
from asynccurses import testing

from ..support import THOROUGH, rows_of

# Outside grapheme mode the emulator sums code points, as most terminals do: these take 5, 5, 7 and 4 columns
# there, and 4, 4, 5 and 4 in a window.
HINDI, BENGALI, NATIONAL, LANGUAGE = "हिन्दी", "বাংলা", "राष्ट्रीय", "भाषा"


@contextlib.asynccontextmanager
async def boxed(cols, *, rows=3, **options):
    async with testing.attach(size=(rows, cols), **{"answers": False} | options) as (term, app):
        await term.detect_features(timeout=1 if options.get("answers") else 0)
        term.stdscr.box()
        yield term.stdscr, app


@pytest.mark.parametrize("name", ["xterm-256color", "tmux-256color", "vt100"])
@pytest.mark.parametrize(
    ("x", "text", "shown"),
    [
        (1, f"{HINDI}   x", f"│{HINDI}  x            │"),
        (1, f"{HINDI} {NATIONAL} a     b", f"│{HINDI} {NATIONAL} a  b  │"),
        (1, f"{BENGALI} | x", f"│{BENGALI}| x            │"),
        (17, HINDI, f"│               {HINDI}│"),
        (1, f"a  {NATIONAL} bcdefghij k", f"│a {NATIONAL} bcdefghijk│"),
        (1, f"{NATIONAL}bcdefghijklmnop", f"│{NATIONAL}bcdefghijklmn│"),
    ],
    ids=["spare blanks", "several words", "a bar", "at a border", "closed up", "no room at all"],
)
async def test_a_word_takes_the_room_that_the_terminal_needs(name, x, text, shown):
    async with boxed(22, term=name) as (win, app):
        win.addstr(1, x, text)
        await win.refresh()
        assert rows_of(app.screen) == ["┌" + "─" * 20 + "┐", shown, "└" + "─" * 20 + "┘"]
        assert text in rows_of(win)[1]


async def test_in_grapheme_mode_words_keep_their_own_columns():
    async with boxed(22, answers=True) as (win, app):
        win.addstr(1, 1, f"{HINDI} {NATIONAL} {BENGALI} abcd")
        await win.refresh()
        assert app.screen.snapshot().lines == win.snapshot().lines


@pytest.mark.parametrize("name", ["xterm-256color", "tmux-256color", "ansi"])
async def test_frame_by_frame_gives_what_a_fresh_paint_does(name):
    words = [HINDI, BENGALI, NATIONAL, LANGUAGE, "ab", "c", "世", " ", " ", "    ", "│", "co\xadop"]
    async with testing.attach(size=(6, 30), term=name, answers=False) as (term, app):
        win = term.stdscr
        win.scrollok(True)
        for seed in range(150 if THOROUGH else 10):
            source = random.Random(seed)
            for _ in range(4):
                win.move(source.randrange(6), source.randrange(30))
                text = "".join(source.choices(words, k=source.randint(1, 6)))
                edits = [win.delch, win.clrtoeol, win.clrtobot, win.scroll, win.insertln]
                if source.random() < 0.25:
                    source.choice(edits)()
                else:
                    source.choice([win.addstr, win.insstr])(text, source.choice([0, ac.A_REVERSE]))
                await win.refresh()
            stepwise = app.screen.snapshot()
            win.clearok(True)
            await win.refresh()
            rows = 5 if name == "ansi" else 6  # there the last row has stand-ins, unless it was scrolled into place
            assert stepwise.lines[:rows] == app.screen.snapshot().lines[:rows], f"seed {seed}"
            wanted = win.snapshot()
            for y in range(6):
                borders = [x for x in range(30) if wanted.cell(y, x).text == "│"]
                assert borders == [x for x in range(30) if stepwise.cell(y, x).text == "│"], f"seed {seed}"


@pytest.mark.parametrize(("emoji", "first"), [("👍🏽", "👍"), ("👨‍👩‍👧", "👨")])
async def test_an_emoji_just_inside_a_border_keeps_its_first_picture(emoji, first):
    async with boxed(6) as (win, app):
        win.addstr(1, 1, "ab" + emoji)
        await win.refresh()
        assert rows_of(app.screen)[1].replace("\u200d", "") == f"│ab{first}│"


@pytest.mark.parametrize("answers", [True, False])
@pytest.mark.parametrize("invisible", ["\u200b", "\ufeff"])
async def test_a_border_that_an_invisible_character_has_joined_is_still_a_line(invisible, answers):
    async with boxed(6, answers=answers) as (win, app):
        win.addstr(1, 1, invisible + "ab")
        await win.refresh()
        assert rows_of(app.screen)[1] == "│ab  │"


@pytest.mark.parametrize("answers", [True, False])
@pytest.mark.parametrize("cell", ["⌚\ufe0e", "d\u0301\u200c", "\xad", "☺\ufe0e", "\u0870\u0301"])
@pytest.mark.parametrize("place", [(0, 2), (0, 4), (0, 5), (1, 5)])
async def test_a_narrow_doubtful_cell_damages_no_other(cell, place, answers):
    async with testing.attach(size=(2, 6), answers=answers) as (term, app):
        await term.detect_features(timeout=answers)
        term.stdscr.addstr("abcdefghijkl")
        await term.stdscr.refresh()
        term.stdscr.addstr(*place, cell)
        await term.stdscr.refresh()
        shown = app.screen.snapshot()
        others = [(y, x) for y in range(2) for x in range(6) if (y, x) != place]
        assert [shown.cell(y, x).text for y, x in others] == ["abcdefghijkl"[6 * y + x] for y, x in others]
        if cell[0] == "d":
            assert shown.cell(*place).text.startswith("d\u0301")


async def test_a_narrow_picture_that_is_drawn_wide_may_use_a_blank():
    async with boxed(6) as (win, app):
        win.addstr(1, 1, "⌚\ufe0e ab")
        await win.refresh()
        assert rows_of(app.screen)[1].replace("\ufe0e", "") == "│⌚ab│"


async def test_a_change_beside_a_doubtful_cell_costs_only_itself():
    async with boxed(80) as (win, app):
        win.addstr(1, 1, f"👍🏽 {HINDI}    " + "words " * 9)
        win.move(1, 40)
        await win.refresh()
        before = len(app.output)
        win.addstr(1, 40, "#")
        await win.refresh()
        assert app.output[before:] == b"#"
