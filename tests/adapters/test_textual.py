import asyncio
import re
import socket
import sys

import pytest
from textual._xterm_parser import XTermParser
from textual.app import App
from textual.widgets import Label

import asynccurses as ac
from asynccurses import testing
from asynccurses.adapters import textual
from asynccurses.adapters._textual_events import Translator

from ..programs.with_textual import Notes
from ..support import THOROUGH
from .support import PATIENCE, on_asyncio, program, same_on_both_drivers

SCRIPTS = {
    "markup": [
        ["Output"],
        [("type", "[b red]bold[/] 世界"), "bold 世界"],
        [("press", "ctrl+left", "shift+end"), ("paste", "pasted"), "bold pasted"],
        [("resize", 30, 100), "bold pasted"],
        [("press", "ctrl+p"), "Maximize"],
        [("press", "escape"), lambda screen: "Maximize" not in screen],
    ],
    "demo": [
        ["What is Textual?"],
        [("press", "p"), "Projects"],
        [("press", "tab", "tab"), "Posting"],
        [("scroll", 10, 20, "down"), "Projects"],
        [("press", "h"), "What is Textual?"],
    ],
    "game": [
        ["Instructions"],
        [("press", "n"), "Start"],
        [("press", "escape"), lambda screen: "Start" not in screen],
        [("resize", 30, 90), "Instructions"],
        [("press", "c"), "import"],
    ],
    "notes": [
        ["size 24x80"],
        [("type", "é one\n"), "noted <é one>"],
        [("click", 4, 7), "pressed"],
        [("send", b"\x1b[O"), "blurred"],
    ],
}


@pytest.mark.parametrize("name", SCRIPTS if THOROUGH else ["markup"])
async def test_the_screens_are_those_of_its_own_driver(name):
    await same_on_both_drivers("textual", name, SCRIPTS[name])


@pytest.mark.skipif(not THOROUGH, reason="slow")
@pytest.mark.parametrize("term", ["xterm-256color", "xterm-16color"])
async def test_fewer_colours_are_those_of_its_own_driver(term):
    options = {"term": term, "env": {"COLORTERM": None}, "answers": False}
    await same_on_both_drivers("textual", "notes", SCRIPTS["notes"][:2], **options)


def test_keys_and_mouse_reports_are_those_of_its_own_parser():
    sent = [*(chr(code) for code in range(128) if code != 27), "é", "世", "…", "\x1b[Z", "\x1bb", "\x1bf", "\x1b\x7f"]
    sent += [f"\x1b[1;{mods}{final}" for mods in (2, 5, 6) for final in "ABCDHF"]
    sent += [f"\x1b[{code};{mods}u" for mods in (3, 5, 6, 7, 9) for code in (9, 13, 27, 47, 97, 127)]
    sent += [f"\x1b[<{code};{code + 1};7M" for code in (0, 1, 2, 4, 8, 16, 32, 35, 64, 65, 66, 67)] + ["\x1b[<0;5;5m"]
    parser, decoder, translator = XTermParser(), ac.Decoder("xterm-256color"), Translator()
    fields = ("key", "is_printable", "x", "y", "delta_x", "delta_y", "button", "shift", "meta", "ctrl")

    def described(messages):
        return [(type(message), *(getattr(message, field, None) for field in fields)) for message in messages]

    for sequence in sent:
        (event,) = decoder.feed(sequence.encode())
        assert described(translator.messages(event)) == described(parser.feed(sequence)), repr(sequence)


async def test_the_result_and_the_last_words_come_on_the_shells_screen():
    async with program("textual", "ours", "notes") as app:
        await app.wait_for("size 24x80")
        await app.press("f10")
        assert await app.wait_exit() == 0
        await app.wait_for(re.compile(r"last words\s+gave the result"))
        app.assert_restored()


@on_asyncio
async def test_several_apps_each_have_their_own_keys_size_colours_and_end(capsys):
    stdio = sys.stdout, sys.stderr
    plain = {"env": {"COLORTERM": None}, "answers": False}
    async with (
        testing.attach(size=(12, 40), timeout=PATIENCE, **plain) as (first_terminal, first),
        testing.attach(size=(14, 50), timeout=PATIENCE) as (second_terminal, second),
        testing.attach(timeout=PATIENCE) as (third_terminal, third),
    ):
        runs = [asyncio.create_task(textual.run(t, Notes())) for t in (first_terminal, second_terminal, third_terminal)]
        assert isinstance((await first.wait_for("size 12x40")).cell(11, 0).bg, int)
        assert (await second.wait_for("size 14x50")).cell(11, 0).bg == "#121212"
        await third.wait_for("size 24x80")
        assert (sys.stdout, sys.stderr) == stdio
        await first.type("one\n")
        await second.type("two\n")
        await first.wait_for("noted <one>")
        await second.wait_for("noted <two>")

        await first.press("f3")
        await runs[0]
        assert "ValueError" in capsys.readouterr().err and b"ValueError" not in first.output
        await third.hang_up()
        with pytest.raises(ac.TerminalClosed):
            await runs[2]
        await second.press("f10")
        assert await runs[1] == "the result"
    assert b"last words" in second.output
    assert (sys.stdout, sys.stderr) == stdio
    first.assert_restored()


@on_asyncio
async def test_a_client_cannot_stop_the_server_open_its_browser_or_write_its_files(tmp_path, monkeypatch):
    reached = []
    monkeypatch.setattr("os.kill", lambda *call: reached.append(call))
    monkeypatch.setattr("webbrowser.open", reached.append)
    async with testing.attach(timeout=PATIENCE) as (term, client):
        running = asyncio.create_task(textual.run(term, app := Notes()))
        await client.wait_for("size 24x80")
        await client.press("ctrl+z", "a", "enter")
        await client.wait_for("noted <a>")
        app.call_later(app.open_url, "http://127.0.0.1/[page]")
        await client.wait_for("http://127.0.0.1/[page]")
        app.call_later(app.deliver_screenshot, path=tmp_path)
        await client.wait_for("Failed")
        running.cancel()
        with pytest.raises(asyncio.CancelledError):
            await running
    assert reached == list(tmp_path.iterdir()) == []
    client.assert_restored()


@on_asyncio
async def test_frames_for_a_stalled_client_are_dropped_and_it_then_gets_the_newest():
    class Counter(App):
        def compose(self):
            yield Label()

    async def count(pilot):
        for number in range(40):
            pilot.app.query_one(Label).update("\n".join([f"{number:04}" * 100] * 100))
            await pilot.pause(0.02)
        counted.set()

    counted, (ours, theirs) = asyncio.Event(), socket.socketpair()
    ours.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
    theirs.setblocking(False)
    stream = await asyncio.open_connection(sock=ours)
    with theirs:
        async with ac.open_terminal(stream, term="vt100", size=(100, 400)) as term:
            running = asyncio.create_task(textual.run(term, app := Counter(), auto_pilot=count))
            await counted.wait()
            received = b""
            while received.count(b"0039" * 100) < 100:
                received += await asyncio.get_running_loop().sock_recv(theirs, 1 << 20)
            app.exit()
            await running
        stream[1].transport.abort()
    assert len(received) < 15 * 100 * 400


@on_asyncio
async def test_what_would_bypass_the_terminal_is_refused():
    async with testing.attach() as (term, _):
        with pytest.raises(ValueError, match="inline cannot be used"):
            await textual.run(term, Notes(), inline=True)


@on_asyncio
async def test_giving_the_terminal_back_in_the_middle_of_a_frame_ends_the_frame():
    async with testing.attach(timeout=PATIENCE) as (term, client):
        running = asyncio.create_task(textual.run(term, app := Notes()))
        await client.wait_for("size 24x80")
        app._begin_update()
        async with term.suspended():
            await client.wait_for(lambda _: not client.mode(1049))
            client.assert_restored()
        app.exit()
        await running
