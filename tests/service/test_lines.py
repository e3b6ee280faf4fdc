"""The line being typed: it outlasts the read that began it, and may be of any length."""

import tracemalloc

import anyio
import pytest
import trio
import trio.testing

import asynccurses as ac
from asynccurses import testing
from asynccurses._input import line

from ..support import both_loops, rows_of


async def arrived(app, data):
    await app.send(data)
    await anyio.wait_all_tasks_blocked()


@pytest.mark.parametrize(
    ("call", "first"),
    [("get_wch_nowait", "a"), ("getch_nowait", 97), ("getkey_nowait", "a"), ("getstr_nowait", b"a" + b"x" * 9000)],
    ids=lambda value: str(value)[:20],
)
async def test_a_long_cooked_line_is_there_for_a_read_that_does_not_wait(call, first):
    async with testing.attach(mode="cooked") as (term, app):
        await arrived(app, b"a" + b"x" * 9000)
        with pytest.raises(ac.NoInput):
            term.stdscr.get_wch_nowait()
        await arrived(app, b"\r")
        assert getattr(term.stdscr, call)() == first


@both_loops
@pytest.mark.parametrize("echo", [False, True])
async def test_each_try_at_a_long_line_keeps_its_progress(echo):
    async with testing.attach() as (term, app):
        term.echo(echo)
        await app.send(b"0123456789" * 3000 + b"\r")
        got = []

        async def read():
            got.append(await term.stdscr.getstr(1, 1))

        for _ in range(100):
            async with anyio.create_task_group() as tasks:
                tasks.start_soon(read)
                for _ in range(8):
                    await anyio.lowlevel.checkpoint()
                tasks.cancel_scope.cancel()
            if got:
                break
        assert got == [b"0123456789" * 3000]


async def test_a_second_reader_gets_what_a_line_left_in_typed_order(autojump_clock, nursery):
    async with testing.attach() as (term, app):
        term.stdscr.timeout(50)
        other, lines = term.newwin(1, 1), []

        async def read_line():
            lines.append((await term.stdscr.getstr(), round(trio.current_time(), 3)))

        async def type_():
            for text in ("ab", "cd"):
                await trio.sleep(0.03)
                await app.type(text)

        nursery.start_soon(read_line)
        nursery.start_soon(type_)
        await trio.sleep(0.04)
        assert [await other.get_wch() for _ in range(4)] == [*"abcd"]
        assert lines == [(b"", 0.11)]  # the delay counts from the last key


@pytest.mark.parametrize(("erase", "left"), [(b"\x7f", "one tw"), (b"\x17", "one "), (b"\x15", "")])
async def test_erasing_reaches_past_any_number_of_function_keys(erase, left):
    async with testing.attach() as (term, app):
        term.echo()
        await app.send(b"one two" + b"\x1bOA" * 70 + erase + b"\r")
        assert await term.stdscr.get_wstr() == left
        assert rows_of(term.stdscr)[0] == left.rstrip()


async def test_erasing_a_word_longer_than_any_step():
    async with testing.attach() as (term, app):
        await app.send(b"kept " + b"x" * 5000 + b" " * 300 + b"\x17\r")
        assert await term.stdscr.get_wstr() == "kept "


async def test_a_line_that_is_taken_up_elsewhere_is_shown_there_and_trimmed_to_the_new_limit():
    async with testing.attach() as (term, app):
        term.echo()
        await arrived(app, "a世cd".encode())
        with pytest.raises(ac.NoInput):
            term.stdscr.getstr_nowait(0, 0)
        await app.send(b"e\x7f!\r")
        assert await term.stdscr.getstr(2, 1, 5) == "a世!".encode()
        assert rows_of(term.stdscr)[:3] == ["a世cd", "", " a世!"]


async def test_a_key_pushed_back_between_two_tries_at_a_line_is_read_first():
    async with testing.attach() as (term, app):
        await arrived(app, b"bc")
        with pytest.raises(ac.NoInput):
            term.stdscr.getstr_nowait()
        term.ungetch("a")
        await app.send(b"d\r")
        assert await term.stdscr.getstr() == b"abcd"


@pytest.mark.parametrize("character", ["x", "世"])
async def test_a_paste_in_an_unfinished_line_costs_a_few_bytes_a_character(character):
    async with testing.attach() as (term, app):
        await arrived(app, b"\x1b[200~" + character.encode() * 500_000 + b"\x1b[201~")
        tracemalloc.start()
        try:
            with pytest.raises(ac.NoInput):
                term.stdscr.get_wstr_nowait()
            assert tracemalloc.get_traced_memory()[0] < 7 * 500_000
        finally:
            tracemalloc.stop()
        assert await term.get_event() == ac.PasteEvent(character * 500_000)


@pytest.mark.parametrize("brackets", [(b"", b""), (b"\x1b[200~", b"\x1b[201~")])
async def test_a_line_past_the_limit_comes_in_pieces_with_nothing_dropped(monkeypatch, brackets):
    monkeypatch.setattr(line, "LONGEST_LINE", 2500)
    text = "0123456789" * 600
    async with testing.attach() as (term, app):
        await app.send(text.encode().join(brackets) + b"\r")
        assert [await term.stdscr.get_wstr() for _ in range(3)] == [text[:2500], text[2500:5000], text[5000:]]


@both_loops
@pytest.mark.parametrize("trailing", [b"", b"\x1b[I", b"\x1b[<35;1;1M"])
async def test_a_textbox_is_drawn_though_events_that_are_no_keys_follow_the_last_key(trailing):
    async with testing.attach(keyboard="full", focus=True) as (term, app), anyio.create_task_group() as tasks:
        tasks.start_soon(ac.Textbox(term.newwin(1, 20)).edit)
        await app.type("hello")
        await app.send(trailing)
        await app.wait_for("hello")
        await app.press("enter")
