"""`Textbox` as a prompt. What the word keys do is what bash's readline does."""

import pytest
import trio

import asynccurses as ac
from asynccurses import testing
from asynccurses._cells import draft

from ..support import bash, needs, rows_of

LINE = "one two-three  naïve 世界 x"
SHELL_KEYS = [
    "alt+b",
    "alt+b alt+b alt+b alt+b",
    "home alt+f alt+f",
    "home ctrl+right ctrl+right ctrl+right ctrl+left",
    "ctrl+w",
    "alt+b alt+b alt+b ctrl+w",
    "alt+b alt+b alt+b alt+backspace",
    "home alt+f alt+d",
    "alt+b alt+b ctrl+k home ctrl+y",
    "alt+b ctrl+u end ctrl+y",
    "home alt+b ctrl+w end alt+f alt+d",
]


async def fed(term, box):
    """The box gets its events from a loop of the program's."""
    async for event in term.events():
        if (text := box.handle(event)) is not None:
            return text


@needs("bash")
async def test_the_word_keys_do_what_they_do_in_bash():
    async with bash() as shell, testing.attach() as (term, app):
        await shell.type("clear; while IFS= read -rep '? ' line; do echo \"$((++n))<$line>\"; done\n")
        for number, keys in enumerate(SHELL_KEYS, 1):
            await shell.wait_for(lambda screen: screen.lines[screen.cursor[0]].rstrip() == "?")
            for read in (lambda box: box.edit(), lambda box: fed(term, box)):
                await app.press(*keys.split(), "|", "enter")
                ours = await read(ac.Textbox(term.newwin(1, 10), LINE))
                if not (await shell.wait_for("?")).text.count(f"{number}<{ours}>"):
                    await shell.type(LINE)
                    await shell.press(*keys.split(), "|", "enter")
                await shell.wait_for(f"{number}<{ours}>")


async def test_an_escape_that_was_pressed_by_itself_leaves_the_next_letter_a_letter(autojump_clock):
    async with testing.attach() as (term, app), trio.open_nursery() as tasks:
        tasks.start_soon(ac.Textbox(term.newwin(1, 20), "a ").edit)
        await app.press("escape")
        await trio.sleep(1)
        await app.press("b")
        await app.wait_for("a b")
        tasks.cancel_scope.cancel()


async def test_the_text_and_the_cursor_can_be_set(term):
    box = ac.Textbox(window := term.newwin(2, 6))
    box.text = "first\nab👍🏽cdefg"
    assert (box.cursor, rows_of(window), window.getyx()) == (15, ["t", "cdefg"], (1, 5))
    box.cursor = 9
    assert (box.cursor, rows_of(window), window.getyx()) == (8, ["first", "ab👍🏽cd"], (1, 2))
    assert box.handle(ac.KeyEvent("x", text="x")) is None
    assert box.text == box.gather() == "first\nabx👍🏽cdefg"


async def test_bad_arguments_are_named_and_change_nothing(term):
    box = ac.Textbox(term.stdscr, "abc")
    with pytest.raises(ValueError, match="from 0 to 3, not 4"):
        box.cursor = 4
    with pytest.raises(TypeError, match="not bytes"):
        box.text = b"abc"
    with pytest.raises(TypeError, match="do_command"):
        box.handle("a")
    with pytest.raises(TypeError, match="history is a list"):
        ac.Textbox(term.stdscr, history="abc")
    assert (box.text, box.cursor) == ("abc", 3)


async def test_only_presses_and_pastes_change_the_text(term):
    box = ac.Textbox(window := term.newwin(1, 20))
    events = [
        ac.KeyEvent("a", text="a"),
        ac.KeyEvent("a", text="a", kind="repeat"),
        ac.KeyEvent("a", text="a", kind="release"),
        ac.KeyEvent("enter", kind="release"),
        ac.KeyEvent("x", frozenset({"alt"})),
        ac.PasteEvent("b\r\nc\x1b[m\a"),
        ac.MouseEvent(0, 0, "left", "press"),
        ac.FocusEvent(True),
    ]
    assert [box.handle(event) for event in events] == [None] * len(events)
    assert box.handle(ac.KeyEvent("enter")) == "aab c\x1b[m\a"
    assert rows_of(window) == ["aab c^[[m^G"]


async def test_without_insert_mode_typing_replaces_clusters_but_no_line_end(term, app):
    box = ac.Textbox(term.stdscr, "世e\u0301\nz", insert_mode=False)
    box.cursor = 0
    await app.type("abc")
    await app.press("ctrl+g")
    assert await box.edit() == "abc\nz"


async def test_history_keeps_the_new_text_and_edits_until_one_is_entered(term, app):
    history = ["old", "newer"]
    box = ac.Textbox(term.newwin(1, 20), history=history)

    async def entered(keys):
        box.text = ""
        await app.press(*keys.split(), "enter")
        return await box.edit()

    assert await entered("a up up up down down down b") == "ab"
    assert await entered("up up ! up down") == "newer!"
    assert await entered("up") == "newer!"
    assert await entered("") == ""
    assert history == ["old", "newer", "ab", "newer!"]


async def test_history_is_reached_only_from_the_first_row(term, app):
    await app.press("up", "1", "up", "2", "down", "ctrl+g")
    assert await ac.Textbox(term.stdscr, "a\nb", history=["old"]).edit() == "a1\nb"


@pytest.mark.parametrize("unit", ["abcdefg ", "世e\u0301👍🏽 "])
async def test_a_long_paste_is_measured_once_however_often_the_box_is_drawn(unit, monkeypatch):
    measured, shown_cells = [], draft.shown_cells
    monkeypatch.setattr(draft, "shown_cells", lambda text: measured.append(len(text)) or shown_cells(text))
    piece = unit * (50_000 // len(unit))
    async with testing.attach() as (term, app):
        box = ac.Textbox(window := term.newwin(1, 13))
        for _ in range(20):
            box.handle(ac.PasteEvent(piece))
        assert sum(measured) < 1.5 * len(box.text)
        await app.paste(piece + "the end")
        await app.press("enter")
        assert await box.edit() == piece * 21 + "the end"
        assert rows_of(window) == ["defg the end" if unit.isascii() else " e\u0301👍🏽 the end"]
