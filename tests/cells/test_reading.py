"""inch, inchstr, instr, inwstr and their kin, statement by statement of their manual pages."""

import curses
import pickle
import re
from pathlib import Path

import pytest
import trio
import trio.testing

import asynccurses as ac
from asynccurses import testing, xsi
from asynccurses.xsi import ERR, OK

BOLD_PAIR = ac.A_BOLD | ac.color_pair(3)


@pytest.fixture
def win(term):
    window = term.newwin(3, 8)
    window.addstr(0, 0, "a世e\u0301z", BOLD_PAIR)
    window.move(0, 0)
    return window


def test_every_constant_has_the_standard_librarys_value():
    constants = {
        name: value for name, value in vars(curses).items() if re.match("A_|KEY_|COLOR_|BUTTON|ALL_|REPORT_", name)
    }
    assert len(constants) > 200
    assert {name: getattr(ac, name) for name in constants} == constants


async def test_inch_gives_the_character_with_its_attributes_and_the_masks_take_it_apart(win):
    chtype = await win.inch()
    assert chtype & ac.A_CHARTEXT == ord("a")
    assert chtype & ac.A_ATTRIBUTES == BOLD_PAIR
    assert ac.pair_number(chtype & ac.A_COLOR) == 3


async def test_inch_gives_the_low_byte_of_a_large_character_on_both_halves(win):
    assert [await win.inch(0, x) for x in (1, 2, 3)] == [0x16 | BOLD_PAIR] * 2 + [ord("e") | BOLD_PAIR]


async def test_a_pair_above_255_shows_as_255_in_a_chtype(win):
    win.addstr(1, 0, "x", ac.color_pair(257) | ac.A_ITALIC | ac.style(fg="#010203"))
    assert await win.inch(1, 0) == ord("x") | ac.A_COLOR | ac.A_ITALIC
    assert (await win.in_wch(1, 0)).pair == ac.pair_number(ac.color_pair(257)) == 257


async def test_inchstr_gives_a_chtype_a_column_to_the_margin_or_n_of_them(win):
    assert await win.inchstr(0, 2) == [code | BOLD_PAIR for code in b"\x16ez"] + [32] * 3
    assert [len(await win.inchstr(0, 2, n)) for n in (0, 2, 99, -1)] == [0, 2, 6, 6]


@pytest.mark.parametrize(
    ("x", "n", "text", "data"),
    [
        (0, -1, "a世e\u0301z   ", "a世e\u0301z   "),
        (2, -5, "e\u0301z   ", "e\u0301z   "),
        (0, 99, "a世e\u0301z   ", "a世e\u0301z   "),
        (0, 0, "", ""),
        (0, 3, "a世", "a"),
        (0, 4, "a世e\u0301", "a世"),
        (0, 6, "a世e\u0301z ", "a世"),
    ],
)
async def test_text_reads_never_give_part_of_a_cell(win, x, n, text, data):
    assert await win.inwstr(0, x, n) == await win.in_wstr(0, x, n) == win.inwstr_nowait(0, x, n) == text
    assert await win.instr(0, x, n) == data.encode()


async def test_inwstr_fails_when_n_cannot_hold_the_first_character(win):
    with pytest.raises(ac.error, match="has 2 code points"):
        await win.inwstr(0, 3, 1)
    assert await xsi.mvwinnwstr(win, 0, 3, 1) == (ERR, None)


async def test_cells_carry_text_look_and_width(win):
    cells = await win.in_wchstr(0, 0, 3)
    assert [(str(c), c.attr, c.pair, c.width) for c in cells] == [
        ("a", ac.A_BOLD, 3, 1),
        ("世", ac.A_BOLD, 3, 2),
        ("e\u0301", ac.A_BOLD, 3, 1),
    ]
    assert await win.in_wch(0, 2) == cells[1]


async def test_line_drawing_reads_as_a_letter_or_as_what_is_shown(win):
    win.addch(1, 0, ac.ACS_ULCORNER)
    assert await win.inch(1, 0) == ord("l") | ac.A_ALTCHARSET
    assert (await win.instr(1), await win.inwstr(1), str(await win.in_wch())) == (b"l", "┌", "┌")


@pytest.mark.parametrize("read", ["inch", "inchstr", "instr", "inwstr", "in_wch", "in_wchstr"])
async def test_a_read_moves_first_or_fails_without_moving_and_is_a_checkpoint(win, read):
    with trio.testing.assert_checkpoints():
        await getattr(win, read)(2, 5)
    for place, message in [((3, 0), "row 3 is outside a window of 3 rows"), ((0, -1), "column -1")]:
        with pytest.raises(ac.error, match=message):
            await getattr(win, read)(*place)
    with pytest.raises(TypeError, match="ints"):
        await getattr(win, read)(1.0, 1)
    with trio.CancelScope() as scope:
        scope.cancel()
        await getattr(win, read)(0, 0)
    assert win.getyx() == (2, 5)


async def test_no_other_task_runs_between_a_call_its_move_and_its_read(win):
    async def own(letter):
        for _ in range(50):
            win.addstr(1, 0, letter)
            assert await win.inwstr(1, 0, 1) == letter

    async with trio.open_nursery() as nursery:
        nursery.start_soon(own, "p")
        nursery.start_soon(own, "q")


async def test_a_read_has_no_length_cap(term):
    assert await term.newpad(1, 3000).instr(0, 0) == b" " * 3000


ROUTINES = {
    "inch": ((), ord("é") | ac.A_BOLD),
    "inchstr": ((), (OK, [0xE9 | ac.A_BOLD, 33 | ac.A_BOLD, 32])),
    "inchnstr": ((2,), (OK, [0xE9 | ac.A_BOLD, 33 | ac.A_BOLD])),
    "inwstr": ((), (OK, "é! ")),
    "innwstr": ((2,), (2, "é!")),
    "instr": ((), (4, "é! ".encode())),
    "innstr": ((2,), (2, "é".encode())),
    "get_wch": ((), (OK, ord("世"))),
}


@pytest.mark.parametrize("form", ["", "w", "mv", "mvw"])
@pytest.mark.parametrize("name", ROUTINES)
async def test_each_xsi_routine_gives_the_manuals_results(term, app, name, form):
    routine, (n, success) = getattr(xsi, form + name), ROUTINES[name]
    failure = ERR if name == "inch" else (ERR, None)
    window = term.newwin(24, 80) if "w" in form else term.stdscr
    given, place = [window] * ("w" in form), [5, 77] * ("mv" in form)
    window.addstr(5, 77, "é!", ac.A_BOLD)
    window.move(*(0, 0) if place else (5, 77))
    await app.type("世")
    if given:
        assert await routine(None, *place, *n) == failure
    if place:
        assert await routine(*given, 24, 0, *n) == failure
    assert await routine(*given, *place, *n) == success
    assert window.getyx() == (5, 77)


async def test_xsi_innwstr_fails_when_it_reads_nothing(term):
    assert await xsi.innwstr(0) == (ERR, None)
    assert await xsi.inchnstr(0) == (OK, [])


async def test_xsi_uses_the_innermost_terminal_of_the_task():
    async with testing.attach(size=(1, 3)):
        async with testing.attach(size=(1, 5)):
            assert await xsi.inwstr() == (OK, " " * 5)
        assert await xsi.inwstr() == (OK, " " * 3)
    assert await xsi.inwstr() == (ERR, None)


async def test_a_snapshot_is_a_copy_and_leaves_the_cursor(win):
    win.move(2, 1)
    snapshot = win.snapshot()
    win.erase()
    assert snapshot.lines == ("a世e\u0301z   ", " " * 8, " " * 8)
    assert (snapshot.cursor, snapshot.cell(0, 2).text) == ((2, 1), "世")
    with pytest.raises(ac.error, match="outside"):
        snapshot.cell(-1, 0)


@pytest.mark.parametrize("condition", ["done", re.compile(r"d\w+e"), lambda screen: screen.cell(1, 2).text == "d"])
async def test_wait_for_wakes_on_a_write_through_a_window_that_shares_the_cells(win, condition, nursery):
    async def write():
        for text in ("busy", "done"):
            await trio.testing.wait_all_tasks_blocked()
            win.derwin(1, 5, 1, 2).addstr(text)

    nursery.start_soon(write)
    assert (await win.wait_for(condition)).lines[1] == "  done  "


async def test_changes_gives_a_slow_consumer_the_latest_and_does_not_poll(win):
    changes, inner = win.changes(), win.derwin(1, 4, 2, 0)
    for text in ("one", "two"):
        inner.addstr(0, 0, text)
    assert "two" in await anext(changes)
    async with trio.open_nursery() as nursery:
        nursery.start_soon(anext, changes)
        await trio.testing.wait_all_tasks_blocked()
        assert len(nursery.child_tasks) == 1
        win.addch(1, 1, "x")


async def test_wait_for_refuses_what_would_be_true_at_once(term, app):
    async def ready(snapshot):
        return False

    for waiter in (term.stdscr, app):
        with pytest.raises(TypeError, match="async function"):
            await waiter.wait_for(ready)
        with pytest.raises(TypeError, match="returned an awaitable"):
            await waiter.wait_for(lambda _: term.stdscr.inwstr(0, 0))


async def test_the_calls_that_have_always_taken_a_float_still_do(term):
    window = term.newwin(2, 4, 1, 1)
    window.addstr("abc")
    assert [window.enclose(y, 4.5) for y in (0.5, 1.0, 2.9, 3.0)] == [False, True, True, False]
    assert (window.instr_nowait(0, 0, 2.0), window.is_linetouched(1.0)) == (b"ab", True)


async def test_a_pickled_snapshot_of_the_first_release_opens(term):
    window = term.newwin(2, 6)
    term.init_pair(1, 2, 3)
    window.addstr("世e\u0301", ac.color_pair(1) | ac.A_BOLD)
    window.addch(1, 0, ac.ACS_HLINE)
    stored = pickle.loads(Path(__file__).with_name("snapshot-version-1.pickle").read_bytes())
    assert (stored, stored.cursor, stored.cell(0, 2).fg) == (window.snapshot(), (1, 1), 2)
    assert all(pickle.loads(pickle.dumps(stored, protocol)) == stored for protocol in (0, pickle.HIGHEST_PROTOCOL))


async def test_a_very_long_row_of_marked_words_reads_back(term):
    pad, word = term.newpad(1, 3000), "e\u0301世 "
    for _ in range(700):
        pad.addstr(word)
    assert pad.inwstr_nowait(0, 0).rstrip() == (word * 700).rstrip()
    assert [pad.inwstr_nowait(0, x, 3) for x in (2000, 2001, 2002)] == ["e\u0301世", "世 ", " e\u0301"]
