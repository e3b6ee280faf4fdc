"""The ways in which people run asyncio."""

import asyncio
import fcntl
import os

import anyio
import pytest
import uvloop

import asynccurses as ac

from ..support import drain, paint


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
