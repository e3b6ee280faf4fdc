import asyncio

import pytest
import trio
import urwid
from urwid.display.escape import process_keyqueue

from asynccurses import testing
from asynccurses.adapters.urwid import run

from .support import on_asyncio


async def keys_for(send, count, on_key=lambda: None):
    keys = []

    def take(key):
        keys.append(key)
        on_key()
        if len(keys) == count:
            raise urwid.ExitMainLoop

    async with testing.attach(mode="raw", keyboard="legacy") as (term, app), trio.open_nursery() as nursery:
        nursery.start_soon(send, app)
        await run(term, urwid.SolidFill(), unhandled_input=take)
    return keys


async def test_keys_have_the_names_that_urwids_own_display_gives_them():
    plain = [bytes([code]) for code in range(128) if code not in b"\x1b\x0c"]  # urwid keeps Ctrl-L, to redraw
    sent = plain + [b"\x1b" + key for key in plain if key not in b"[O]P_"]
    expected = [process_keyqueue(list(key), more_available=False)[0][0] for key in sent]
    assert await keys_for(lambda app: app.send(b"".join(sent)), len(sent)) == expected


async def test_other_tasks_run_during_a_long_paste():
    turns, seen = [0], []

    async def count_turns():
        while True:
            turns[0] += 1
            await trio.lowlevel.checkpoint()

    async with trio.open_nursery() as nursery:
        nursery.start_soon(count_turns)
        keys = await keys_for(lambda app: app.paste("x" * 20_000), 20_002, lambda: seen.append(turns[0]))
        nursery.cancel_scope.cancel()
    assert keys == ["begin paste", *"x" * 20_000, "end paste"]
    assert all(seen[start] < seen[start + 1000] for start in range(0, 19_000, 1000))


@on_asyncio
async def test_on_asyncio_each_program_draws_after_its_keys_and_ends_by_itself():
    def unhandled(key):
        raise urwid.ExitMainLoop if key == "f1" else ValueError(key)

    async with testing.attach() as (one_terminal, one), testing.attach() as (two_terminal, two):
        runs = [
            asyncio.create_task(run(term, urwid.Filler(urwid.Edit("> ")), unhandled_input=unhandled))
            for term in (one_terminal, two_terminal)
        ]
        await one.press("f2")
        with pytest.raises(ValueError, match="f2"):
            await runs[0]
        await two.type("still here")
        await two.wait_for("> still here")
        await two.press("f1")
        await runs[1]
