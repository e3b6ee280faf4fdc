"""The ways in which people run asyncio."""

import asyncio
import fcntl
import os

import anyio
import pytest
import uvloop

import asynccurses as ac

from ..support import both_loops, drain, paint


class HungUp:
    async def receive_some(self, most):
        return b""

    async def send_all(self, data):
        raise BrokenPipeError


@pytest.mark.skipif(not hasattr(asyncio, "eager_task_factory"), reason="eager tasks came with Python 3.12")
def test_with_eager_tasks_a_client_that_has_already_hung_up_gives_only_terminal_closed():
    async def main():
        loop = asyncio.get_running_loop()
        loop.set_task_factory(asyncio.eager_task_factory)
        loop.set_exception_handler(lambda _, context: complaints.append(context))
        with pytest.raises(ac.TerminalClosed):
            async with ac.open_terminal(HungUp()) as term:
                await term.get_event()

    complaints = []
    asyncio.run(main())
    assert complaints == []


def test_closing_inside_a_cancelled_scope_of_anyios_waits_without_spinning():
    class Silent:
        async def receive_some(self, most):
            await anyio.sleep_forever()

        async def send_all(self, data):
            pass

    class Counting(asyncio.SelectorEventLoop):
        turns = 0

        def _run_once(self):
            Counting.turns += 1
            super()._run_once()

    async def main():
        with anyio.CancelScope() as scope:
            async with ac.open_terminal(Silent(), term="xterm") as term:  # it waits a second for answers
                scope.cancel()
                await term.get_event()
        assert scope.cancelled_caught

    with asyncio.Runner(loop_factory=Counting) as runner:
        runner.run(main())
    assert Counting.turns < 100


def test_uvloop_never_gets_a_descriptor_whose_flags_are_shared(bare_pty, monkeypatch):
    master, slave = bare_pty
    monkeypatch.setattr(os, "ttyname", lambda fd: "/dev/null/refused")  # as after su

    def type_once_both_waits_have_begun():
        flags.append(fcntl.fcntl(slave, fcntl.F_GETFL))
        os.write(master, b"k")

    async def main():
        async with ac.open_terminal(slave, term="linux") as term:
            for number in range(10):
                paint(term.stdscr, number)
                term.stdscr.refresh_nowait()
            asyncio.get_running_loop().call_later(0.01, type_once_both_waits_have_begun)
            assert await term.stdscr.get_wch() == "k"
            asyncio.get_running_loop().add_reader(master, drain, master)
            await term.stdscr.refresh()

    flags = [fcntl.fcntl(slave, fcntl.F_GETFL)]
    uvloop.run(main())
    assert flags == [fcntl.fcntl(slave, fcntl.F_GETFL)] * 2


class Keyboard:
    """A stream of anyio's: what it has handed to a waiting task is gone if asyncio then cancels that task."""

    def __init__(self, typed, yields_with_data):
        self.typed, self.yields_with_data = typed, yields_with_data

    async def receive(self, most):
        data = await self.typed.receive()
        if self.yields_with_data:
            await anyio.lowlevel.cancel_shielded_checkpoint()
        return data

    async def send(self, data):
        pass


@both_loops
@pytest.mark.parametrize("yields_with_data", [False, True])
async def test_a_key_typed_as_a_stream_is_lent_goes_to_the_terminal_or_stays_for_the_borrower(yields_with_data):
    async def type_after(turns):
        for _ in range(turns):
            await anyio.lowlevel.checkpoint()
        keys.send_nowait(b"k")

    found = []
    for turns in range(30):
        keys, typed = anyio.create_memory_object_stream(1)
        with keys, typed:
            async with ac.open_terminal(Keyboard(typed, yields_with_data), term="linux") as term:
                await anyio.wait_all_tasks_blocked()
                async with anyio.create_task_group() as tasks:
                    tasks.start_soon(type_after, turns)
                    async with term.suspended():
                        await anyio.wait_all_tasks_blocked()
                        left = [typed.receive_nowait() for _ in range(typed.statistics().current_buffer_used)]
                found.append((len(term.get_events_nowait()), len(left)))
    assert set(found) == {(1, 0), (0, 1)}
    assert found == sorted(found, reverse=True)
