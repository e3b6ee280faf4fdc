"""Keys that a program defines or switches off, on the awaited API. tests/compat checks the rules against ncurses."""

import curses

import pytest

import asynccurses as ac


async def read(window, count):
    return [await window.get_wch() for _ in range(count)]


async def test_a_defined_sequence_is_one_key_and_still_the_same_event(term, app):
    term.define_key("\x1b[1;9A", 600)
    term.define_key(b"jk", curses.KEY_EXIT)
    await app.send(b"\x1b[1;9Ajkjx\x1b[1;9Ajk")
    assert await read(term.stdscr, 4) == [600, curses.KEY_EXIT, "j", "x"]
    assert [(await term.get_event()).name for _ in range(2)] == ["super+up", "exit"]


async def test_a_key_that_is_off_comes_as_characters_in_every_spelling(term, app):
    term.keyok(curses.KEY_UP, False)
    await app.send(b"\x1bOA\x1b[A\x1bOB")
    assert await read(term.stdscr, 7) == [*"\x1bOA\x1b[A", curses.KEY_DOWN]
    term.keyok(curses.KEY_UP, True)
    await app.send(b"\x1bOA\x1b[A")
    assert await read(term.stdscr, 2) == [curses.KEY_UP] * 2


async def test_one_terminals_keys_are_not_anothers(term):
    term.define_key(None, curses.KEY_UP)
    async with ac.testing.attach() as (other, _):
        assert (term.has_key(curses.KEY_UP), other.has_key(curses.KEY_UP)) == (False, True)


async def test_a_sequence_that_overlaps_a_key_is_refused_with_the_cause(term):
    with pytest.raises(ac.error, match=r"could not be told from b'\\x1bOA'"):
        term.define_key("\x1bOAx", 600)


async def test_the_getters_of_modes_follow_their_setters(term):
    """They came in ncurses 6.5, so the C library here cannot be asked."""
    seen = []
    for change in (term.raw, term.cbreak, term.nocbreak, term.echo, term.nonl):
        change()
        seen.append([term.is_raw(), term.is_cbreak(), term.is_echo(), term.is_nl()])
    assert seen == [[1, 1, 0, 1], [0, 1, 0, 1], [0, 0, 0, 1], [0, 0, 1, 1], [0, 0, 1, 0]]


async def test_no_code_makes_a_defined_key_typed_text(term, app):
    events = {}
    for code in (65, *range(curses.KEY_MAX, 640), 1024):
        term.define_key("\x1b[99~", code)
        await app.send(b"\x1b[99~" * 2)
        events[code] = await term.get_event()
        assert await term.stdscr.get_wch() == code
    assert not [event for event in events.values() if getattr(event, "text", "") or "focus" in repr(event)]
    assert events[512].name == "alt+delete"
    assert events[600] == events[601] == events[1024] == ac.UnknownEvent(b"\x1b[99~")


@pytest.mark.parametrize("sequence", ["q", " ", "é", "jk", "\x1bOp", "\x1bOk"])
async def test_a_sequence_that_typed_text_does_not_while_it_is_defined(term, app, sequence):
    async def events():
        await app.send(f"a{sequence}z".encode())
        seen = [await term.get_event()]
        while seen[-1] != ac.KeyEvent("z", text="z"):
            seen.append(await term.get_event())
        return seen[1:-1]

    before = await events()
    assert all(event.text for event in before)
    term.define_key(sequence, 1024)
    assert await events() == [ac.UnknownEvent(sequence.encode())]
    await app.send(f"a{sequence}z".encode())
    assert await read(term.stdscr, 3) == ["a", 1024, "z"]
    term.define_key(None, 1024)
    assert await events() == before


def test_the_codes_that_are_said_to_be_free_are():
    assert max(code for code in range(4096) if ac.keyname(code)) == 625


async def test_a_code_below_one_is_named_as_the_cause(term):
    with pytest.raises(ac.error, match="code of 0 or less unbinds"):
        term.define_key("q", -3)
