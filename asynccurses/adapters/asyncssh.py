"""A terminal for each client of an asyncssh server. It needs the ``asyncssh`` extra."""

from __future__ import annotations

import asyncio
import contextlib
import inspect
import logging
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, TypeAlias, cast

import asyncssh

from .. import Terminal, TerminalClosed, error, open_terminal

__all__ = ["process_factory"]

_Process: TypeAlias = "asyncssh.SSHServerProcess[bytes]"
_log = logging.getLogger(__name__)
_MAX_SIZE = (200, 500)
# All that a client may say about its terminal.
_VARIABLES = ("COLORTERM", "NO_COLOR", "LANG", "LC_ALL", "LC_CTYPE", "TERM_PROGRAM", "LC_TERMINAL")
_NO_PTY = "This program needs a terminal. Connect from one, with ssh -t."
_FAILED = "The program has failed. The server's log says why."
_FAILURE, _INTERRUPTED = 1, 130


class _Channel:
    """An ssh session as a byte stream. asyncssh reports a resize, a break or a signal by interrupting a read."""

    def __init__(self, process: _Process) -> None:
        self._process = process
        self._terminal: Terminal | None = None
        self.size = self._reported_size() or (24, 80)

    def _reported_size(self) -> tuple[int, int] | None:
        cols, rows, *_ = self._process.term_size
        return (rows, cols) if rows and cols else None

    def serve(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self._follow_size()

    def _follow_size(self) -> None:
        """The newest size, and not the one that interrupted the read: a burst of resizes then costs one."""
        if self._terminal and (size := self._reported_size()) and size != self.size:
            self.size = size
            self._terminal.resizeterm(*size)

    async def receive_some(self, max_bytes: int, /) -> bytes:
        while True:
            try:
                return await self._process.stdin.read(max_bytes)
            except (asyncssh.TerminalSizeChanged, asyncssh.BreakReceived, asyncssh.SignalReceived):
                self._follow_size()
                await asyncio.sleep(0)  # the read does not yield while more of these wait

    async def send_all(self, data: bytes, /) -> None:
        self._process.stdout.write(data)
        await self._process.stdout.drain()


def _environment(process: _Process) -> dict[str, str]:
    sent = process.channel.get_environment_bytes()
    return {name: sent[name.encode()][:100].decode("ascii", "replace") for name in _VARIABLES if name.encode() in sent}


def _tell(process: _Process, message: str) -> int:
    line = message + ("\r\n" if process.term_type is not None else "\n")
    with contextlib.suppress(OSError, asyncssh.Error):  # the client has gone
        process.stderr.write(line if process.channel.get_encoding()[0] else line.encode())  # type: ignore[arg-type]
    return _FAILURE


def process_factory(
    main: Callable[[Terminal, _Process], Awaitable[object]], /, **open_options: object
) -> Callable[[_Process], Coroutine[object, None, None]]:
    """For ``asyncssh.listen(process_factory=..., encoding=None)``: ``await main(term, process)`` for each client.

    `open_options` go to `open_terminal`; the defaults are raw mode and a `max_size` of 200 by 500. An int that `main`
    returns is the exit status. What it raises is logged, and ends that client alone. Logging in is not its job.
    """
    if "tty" in open_options:
        raise TypeError("process_factory takes no tty: each client's channel is its terminal")
    inspect.signature(open_terminal).bind(**open_options)  # a misspelt option fails now, and not for each client

    async def visit(process: _Process) -> object:
        if process.channel.get_encoding()[0]:
            raise error("a terminal needs the channel's bytes: pass encoding=None to asyncssh.listen")
        if process.term_type is None:
            return _tell(process, _NO_PTY)
        channel = _Channel(process)
        options: dict[str, Any] = {
            **{"term": process.term_type, "size": channel.size, "max_size": _MAX_SIZE, "mode": "raw"},
            **open_options,
            "env": {**cast("dict[str, str]", open_options.get("env", {})), **_environment(process)},
        }
        async with open_terminal(channel, **options) as terminal:
            channel.serve(terminal)
            return await main(terminal, process)

    async def serve(process: _Process) -> None:
        status: object = _FAILURE
        client = process.get_extra_info("peername")  # it is forgotten when the client goes
        try:
            status = await visit(process)
        # asyncio lets these two end the loop, and with it every other client.
        except SystemExit as request:
            status = _tell(process, request.code) if isinstance(request.code, str) else request.code
        except KeyboardInterrupt:  # prompt_toolkit's answer to Ctrl-C
            status = _INTERRUPTED
        except Exception as failure:
            # prompt_toolkit tells of a hang-up with a plain EOFError.
            hang_up = EOFError if process.is_closing() or process.stdin.at_eof() else TerminalClosed
            if ExceptionGroup("", [failure]).split(hang_up)[1]:
                _log.exception("the program failed for the client at %s", client)
                _tell(process, _FAILED)
        finally:
            process.exit(status & 0xFF if type(status) is int else 0)

    return serve
