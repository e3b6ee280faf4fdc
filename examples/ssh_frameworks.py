"""A Textual app, a prompt_toolkit prompt and the urwid example, served over ssh on loopback.

It needs the asyncssh, prompt_toolkit, textual and urwid extras. Run it, then connect with the commands that it prints.
Authentication is off: anybody on this machine can come in, which is why it listens on 127.0.0.1 only.
"""

import asyncio
import contextlib
import sys

import asyncssh
import urwid_app
from prompt_toolkit import PromptSession, print_formatted_text
from prompt_toolkit.key_binding import KeyBindings
from textual.app import App, ComposeResult
from textual.widgets import Footer, Header, Input, Log

import asynccurses as ac
from asynccurses.adapters import prompt_toolkit, textual, urwid
from asynccurses.adapters.asyncssh import process_factory


class Shout(App[None]):
    def compose(self) -> ComposeResult:
        yield from (Header(), Input(placeholder="Say something"), Log(), Footer())

    def on_resize(self) -> None:
        self.call_later(lambda: setattr(self, "sub_title", f"{self.size.height}x{self.size.width}, Ctrl-Q leaves"))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.query_one(Log).write_line(event.value.upper())
        event.input.clear()


async def prompt(term: ac.Terminal) -> None:
    bindings = KeyBindings()
    bindings.add(prompt_toolkit.key("shift+enter"))(lambda event: event.current_buffer.newline())

    def toolbar() -> str:
        return f"{term.LINES}x{term.COLS}. Shift+Enter adds a line; Ctrl-D leaves."

    async with prompt_toolkit.session(term):
        lines = PromptSession[str]("> ", key_bindings=bindings, bottom_toolbar=toolbar)
        with contextlib.suppress(EOFError):
            while True:
                # The signal and the loop's exceptions are the server's, and not this client's.
                line = await lines.prompt_async(handle_sigint=False, set_exception_handler=False)
                print_formatted_text(line.upper())


async def main(term: ac.Terminal, process: asyncssh.SSHServerProcess[bytes]) -> None:
    match process.command:
        case "prompt":
            await prompt(term)
        case "urwid":
            notes = urwid_app.Notes()
            await urwid.run(term, notes, urwid_app.PALETTE, unhandled_input=notes.unhandled)
        case _:
            await textual.run(term, Shout())


class NoLogin(asyncssh.SSHServer):
    def begin_auth(self, username: str) -> bool:
        return False


async def listen(port: int) -> None:
    key, serve = asyncssh.generate_private_key("ssh-ed25519"), process_factory(main)
    async with asyncssh.listen(
        "127.0.0.1", port, server_factory=NoLogin, server_host_keys=[key], process_factory=serve, encoding=None
    ) as server:
        for name in ("textual", "prompt", "urwid"):
            print(f"ssh -t -o NoHostAuthenticationForLocalhost=yes -p {server.get_port()} 127.0.0.1 {name}", flush=True)
        await server.wait_closed()


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(listen(int(sys.argv[1]) if len(sys.argv) > 1 else 0))
