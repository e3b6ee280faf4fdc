"""A message board that everybody sees at once, served over ssh on loopback. It needs asyncssh.

Run it, then connect from several terminals with the command that it prints. There is no login.
"""

import asyncio
import contextlib
import sys
from collections import deque

import asyncssh

import asynccurses as ac

messages: deque[str] = deque(maxlen=200)
boards: set[asyncio.Event] = set()


class Channel:
    """An ssh session as a byte stream. asyncssh reports a resize by interrupting a read."""

    def __init__(self, process: asyncssh.SSHServerProcess[bytes]) -> None:
        self.process = process
        self.terminal: ac.Terminal | None = None

    async def receive_some(self, max_bytes: int) -> bytes:
        while True:
            try:
                return await self.process.stdin.read(max_bytes)
            except asyncssh.TerminalSizeChanged as size:
                if self.terminal and size.height and size.width:
                    self.terminal.resizeterm(size.height, size.width)

    async def send_all(self, data: bytes) -> None:
        self.process.stdout.write(data)
        await self.process.stdout.drain()


def post(message: str) -> None:
    messages.append(message)
    for board in boards:
        board.set()


async def draw(term: ac.Terminal, stale: asyncio.Event, typed: list[str]) -> None:
    screen = term.stdscr
    while True:
        await stale.wait()
        stale.clear()
        screen.erase()
        title = f" {len(boards)} here, {term.LINES}x{term.COLS}. Enter posts; Ctrl-D leaves."
        screen.insstr(0, 0, title.ljust(term.COLS), ac.A_REVERSE)
        for y, message in zip(range(term.LINES - 2, 0, -1), reversed(messages), strict=False):
            screen.insstr(y, 0, message)
        with contextlib.suppress(ac.error):  # longer than the row
            screen.addstr(term.LINES - 1, 0, "> " + "".join(typed))
        await screen.refresh()  # a slow client holds up only its own task


async def visit(term: ac.Terminal, name: str) -> None:
    stale, typed = asyncio.Event(), list[str]()
    boards.add(stale)
    post(f"{name} came in")
    drawing = asyncio.create_task(draw(term, stale, typed))
    try:
        async for event in term.events():
            match event:
                case ac.KeyEvent("ctrl+d" | "ctrl+c"):
                    return
                case ac.KeyEvent("enter"):
                    post(f"{name}: {''.join(typed)}")
                    typed.clear()
                case ac.KeyEvent("backspace"):
                    del typed[-1:]
                case ac.KeyEvent(text=text) | ac.PasteEvent(text):
                    typed += filter(str.isprintable, text[: 200 - len(typed)])
            stale.set()
    finally:
        boards.remove(stale)
        post(f"{name} left")
        drawing.cancel()
        await asyncio.gather(drawing, return_exceptions=True)


async def serve(process: asyncssh.SSHServerProcess[bytes]) -> None:
    cols, rows, *_ = process.term_size
    channel = Channel(process)
    with contextlib.suppress(ac.TerminalClosed):
        size = (min(rows, 200) or 24, min(cols, 500) or 80)
        async with ac.open_terminal(channel, term=process.term_type, size=size, mode="raw") as channel.terminal:
            await visit(channel.terminal, process.get_extra_info("username"))
    process.exit(0)


class NoLogin(asyncssh.SSHServer):
    def begin_auth(self, username: str) -> bool:
        return False


async def main(port: int) -> None:
    key = asyncssh.generate_private_key("ssh-ed25519")
    async with asyncssh.listen(
        "127.0.0.1", port, server_factory=NoLogin, server_host_keys=[key], process_factory=serve, encoding=None
    ) as server:
        print(f"ssh -o NoHostAuthenticationForLocalhost=yes -p {server.get_port()} 127.0.0.1", flush=True)
        await server.wait_closed()


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(main(int(sys.argv[1]) if len(sys.argv) > 1 else 0))
