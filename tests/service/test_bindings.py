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
