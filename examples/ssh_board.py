"""A message board that everybody sees at once, served over ssh on loopback. It needs the asyncssh extra.

Run it, then connect from several terminals with the command that it prints. Authentication is off: anybody
on this machine can come in under any name, which is why it listens on 127.0.0.1 only.
"""

import asyncio
import contextlib
import sys
from collections import deque

import asyncssh

import asynccurses as ac
from asynccurses.adapters.asyncssh import process_factory

messages: deque[str] = deque(maxlen=200)
boards: set[asyncio.Event] = set()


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


async def visit(term: ac.Terminal, process: asyncssh.SSHServerProcess[bytes]) -> None:
    name = process.get_extra_info("username")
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


class NoLogin(asyncssh.SSHServer):
    def begin_auth(self, username: str) -> bool:
        return False


async def main(port: int) -> None:
    key, serve = asyncssh.generate_private_key("ssh-ed25519"), process_factory(visit)
    async with asyncssh.listen(
        "127.0.0.1", port, server_factory=NoLogin, server_host_keys=[key], process_factory=serve, encoding=None
    ) as server:
        print(f"ssh -o NoHostAuthenticationForLocalhost=yes -p {server.get_port()} 127.0.0.1", flush=True)
        await server.wait_closed()


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(main(int(sys.argv[1]) if len(sys.argv) > 1 else 0))
