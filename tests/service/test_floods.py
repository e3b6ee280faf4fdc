"""Streams that send in bulk. How long each turn takes is measured by `make load`."""

import contextlib

import anyio
import pytest
import trio

import asynccurses as ac

from ..load.floods import Sender, pasted
from ..support import both_loops


class Client(Sender):
    """On either loop."""

    async def receive_some(self, max_bytes):
        await anyio.lowlevel.checkpoint()
        return self.take(max_bytes)

    async def send_all(self, data):
        await anyio.lowlevel.checkpoint()


async def batches_of(data, seen, **options):
    with contextlib.suppress(ac.TerminalClosed):
        async with ac.open_terminal(Client(data), term="vt100", **options) as term:
            while True:
                seen(await term.get_events())


@both_loops
async def test_a_turn_of_the_loop_decodes_for_one_flooder_and_none_is_starved():
    turn, arrivals = 0, []
    async with anyio.create_task_group() as tasks:
        for letter in b"abcdefgh":
            tasks.start_soon(batches_of, bytes([letter]) * 8192, lambda events: arrivals.append((turn, events)))
        while sum(len(events) for _, events in arrivals) < 8 * 8192:
            turn += 1
            await anyio.lowlevel.checkpoint()
    turns = [turn for turn, _ in arrivals]
    assert max(map(turns.count, turns)) <= 2  # trio shuffles each turn, so the count can lag by one
    assert {events[0].text for _, events in arrivals[:16]} == set("abcdefgh")


async def test_a_key_that_waits_for_its_turn_is_not_split_by_the_timer(mock_clock):
    names = []

    async def let_time_pass():
        while True:
            mock_clock.jump(0.2)
            await trio.lowlevel.checkpoint()

    async with trio.open_nursery() as clock:
        clock.start_soon(let_time_pass)
        async with trio.open_nursery() as nursery:
            for _ in range(10):
                nursery.start_soon(batches_of, b"\x1b[A" * 2048, lambda events: names.extend(map(repr, events)))
        clock.cancel_scope.cancel()
    assert names == ["KeyEvent('up')"] * 20480


@pytest.mark.parametrize("length", [2000, *range(65536 + 512 - 13, 65536 + 512 - 4)])
async def test_what_follows_a_paste_comes_in_small_batches_wherever_its_end_falls(length):
    batches = []
    await batches_of(pasted(b"p" * length) + b"k" * 70_000, batches.append)
    assert batches[0][0] == ac.PasteEvent("p" * length)
    assert sum(map(len, batches)) == 70_002
    assert max(map(len, batches)) <= 2048


async def test_a_clients_long_paste_and_line_come_whole():
    text, events = "é世a" * 400_000, []
    await batches_of(pasted(text.encode()), events.extend)
    assert events[0] == ac.PasteEvent(text)
    async with ac.open_terminal(Client(pasted(text.encode())), term="vt100") as term:
        assert await term.stdscr.get_wstr() == text


async def test_a_flooder_that_has_stopped_taking_output_still_has_all_its_keys_read(mock_clock):
    class Gone(Client):
        async def send_all(self, data):
            raise BrokenPipeError

    count = 0
    with contextlib.suppress(ac.TerminalClosed):
        async with ac.open_terminal(Gone(b"k" * 20_000), term="vt100") as term:
            while True:
                count += len(await term.get_events())
                mock_clock.jump(0.1)  # as if drawing were slow
                term.stdscr.addstr(0, 0, str(count))
                term.stdscr.refresh_nowait()
    assert count == 20_000
