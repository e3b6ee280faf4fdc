"""Every example and the key inspector, driven as a person would."""

import os
import re
import runpy
import shutil

import pytest
import trio
import urwid

import asynccurses as ac
from asynccurses import testing
from asynccurses._terminfo.search import find
from asynccurses._tools import inspector
from asynccurses.adapters import urwid as display

from .support import ROOT, bash, needs, python

EXAMPLES = ROOT / "examples"


async def quits(app, key="q"):
    await app.press(key)
    assert await app.wait_exit() == 0
    app.assert_restored()


async def test_the_key_inspector():
    async with python("-m", "asynccurses", size=(12, 100)) as app:
        clock = (await app.wait_for(re.compile(r"\d\d:\d\d:\d\d"))).lines[0]
        await app.press("f5")
        await app.wait_for(re.compile(r"read back: KEY_F\(5\) \\e\[15~ KeyEvent\('f5'\)"))
        await app.click(1, 2)
        await app.wait_for("MouseEvent(y=1, x=2, button='left', action='release')")
        await app.wait_for(lambda screen: screen.lines[0] != clock)
        await app.resize(2, 5)
        await quits(app)


async def test_the_demo_reads_a_clicked_cell_and_cuts_no_mouse_event(autojump_clock):
    async with testing.start(inspector.inspect, False, False) as app:
        wave = (await app.wait_for("Press any key")).lines[1:3]
        await app.wait_for(lambda screen: screen.lines[1:3] != wave and "cancelled: 5" in screen)
        await app.click("界", mods=["ctrl", "alt"])
        screen = await app.wait_for("in_wch(6, 3) is '界', width 2, fg #000000, bg #ffd75f")
        event = "MouseEvent(y=6, x=3, button='left', action='release', mods='ctrl+alt')"
        assert event in " ".join(" ".join(screen.lines[11:13]).split())
        assert event in " ".join(" ".join(screen.lines[-2:]).split())
        await quits(app)


@pytest.mark.parametrize("program", ["demo", "dashboard", "pager"])
async def test_no_size_is_too_small(program, autojump_clock):
    arguments = {
        "demo": lambda: (inspector.inspect, False, False),
        "dashboard": lambda: (runpy.run_path(EXAMPLES / "dashboard.py")["main"],),
        "pager": lambda: (runpy.run_path(EXAMPLES / "pager.py")["page"], "a long name " * 9, "世界\n" * 30),
    }[program]()
    async with testing.start(*arguments) as app:
        for size in ((1, 1), (1, 80), (24, 1), (20, 3), (8, 5), (9, 59), (14, 60), (6, 24)):
            await app.resize(*size)
            await app.paste("世界 \x07" * 9)
            await trio.sleep(0.3)
        assert "q quits" in app.screen
        await quits(app)


async def test_the_dashboard_keeps_its_log_through_a_resize_while_paused(autojump_clock):
    async with testing.start(runpy.run_path(EXAMPLES / "dashboard.py")["main"]) as app:
        await app.wait_for("request 9")
        await app.press("space")
        await app.resize(12, 50)
        await app.wait_gone("request 7")
        await app.resize(24, 70)
        await trio.sleep(5)
        assert re.findall(r"request (\d+)", str(app.screen)) == list("123456789")
        await app.press("space")
        await app.wait_for("request 10")


async def test_the_pager_names_a_file_that_it_cannot_read(tmp_path):
    async with python(EXAMPLES / "pager.py", "missing", cwd=tmp_path) as app:
        assert await app.wait_exit() == 1
        assert app.transcript.strip() == "missing: No such file or directory"


async def test_the_doctor():
    async with python("-m", "asynccurses", "doctor", size=(40, 80), env={"ESCDELAY": "25"}) as app:
        assert await app.wait_exit() == 0
        app.assert_restored()
        for line in ("terminfo +/.*xterm-256color", "encoding +utf-8", "kitty keyboard +True", "escape delay +25 ms"):
            await app.wait_for(re.compile(line))


async def test_the_doctor_claims_nothing_of_a_silent_terminal():
    async with python("-m", "asynccurses", "doctor", answers=False, env={"COLORTERM": None}) as app:
        assert await app.wait_exit() == 0
    for name in ("truecolor", "hyperlinks", "kitty keyboard", "version", "background"):
        assert re.search(f"{name} +not known", app.transcript)
    assert re.search("wide ambiguous +not measured", app.transcript)


async def test_the_doctor_shows_the_controls_in_a_path(tmp_path):
    folder = tmp_path / "é\x1b]2;obeyed\x07"
    (folder / "x").mkdir(parents=True)
    shutil.copy(find("xterm-256color")[1], folder / "x" / "xterm-256color")
    async with python("-m", "asynccurses", "doctor", env={"TERMINFO": str(folder)}) as app:
        assert await app.wait_exit() == 0
    assert r"é\x1b]2;obeyed\x07/x/xterm-256color" in app.transcript
    assert app.title == ""


@pytest.mark.parametrize("name", ["keys_trio.py", "keys_asyncio.py"])
async def test_the_key_readers_print_below_what_was_there(name):
    async with python(EXAMPLES / name) as app:
        await app.wait_for("q quits")
        await app.press("ctrl+up", "é")
        await app.wait_for(re.compile(r"\APress keys; q quits. *\nKeyEvent\('ctrl\+up'\) *\nKeyEvent\('é'\)"))
        await quits(app)
        assert not any(part in app.output for part in (b"1049", b"[2J", b"[H"))


async def test_the_pager(tmp_path):
    (tmp_path / "text").write_text("".join(f"line {number} 世界 \x1b[31m\n" for number in range(1, 501)))
    async with python(EXAMPLES / "pager.py", tmp_path / "text", size=(11, 40)) as app:
        await app.wait_for("line 10 世界 ^[[31m")
        await app.press("pagedown", "down")
        await app.scroll(1, 1, "up", count=3)
        await app.wait_for(re.compile(r"\Aline 9 .*lines 9-18 of 500", re.DOTALL))
        await app.press("end")
        await app.resize(6, 40)
        await app.press("end", "right")
        await app.wait_for(re.compile(r"\A 世界.*lines 496-500", re.DOTALL))
        await quits(app)


async def test_the_dashboard():
    async with python(EXAMPLES / "dashboard.py") as app:
        await app.wait_for(lambda screen: all(part in screen for part in ("東京", "█", "request 1")))
        await app.resize(14, 60)
        await app.wait_for(re.compile(r"└─{58}┘\Z"))
        await app.press("space")
        await app.wait_for("space resumes")
        await quits(app)


async def test_the_urwid_app():
    async with python(EXAMPLES / "urwid_app.py", size=(12, 60)) as app:
        screen = await app.wait_for("Water the plants")
        assert (screen.cell(0, 0).fg, screen.cell(0, 0).bg) == (15, 4)
        await app.type("世界 ")
        await app.paste("pasted")
        await app.press("enter")
        await app.wait_for("< 世界 pasted")
        await app.click(6, 5)
        await app.wait_for("You chose: 世界 pasted")
        await app.resize(9, 44)
        await app.press("enter")
        await app.wait_for(lambda screen: "You chose" not in screen and screen.lines[-1] == "└" + "─" * 42 + "┘")
        await quits(app, "f10")


async def test_urwid_over_a_stream_gets_its_own_names_for_keys():
    seen = []

    def unhandled(key):
        seen.append(key)
        if key == "q":
            raise urwid.ExitMainLoop

    async def main():
        async with ac.open_terminal(mode="raw") as term:
            text = urwid.Text([(urwid.AttrSpec("#102030,italics", "h200", 1 << 24), "true"), " colour"])
            await display.run(term, urwid.Filler(text, "top"), unhandled_input=unhandled)

    async with testing.start(main) as app:
        cell = (await app.wait_for("true colour")).cell(0, 0)
        assert (cell.fg, bool(cell.attr & ac.A_ITALIC)) == ("#102030", True)
        await app.press("escape", "pagedown", "shift+tab", "ctrl+shift+up", "alt+K", "ctrl+a", "space", "f5")
        await app.scroll(2, 3, "up")
        await app.paste("a\n")
        await quits(app)
    assert seen == [
        *["esc", "page down", "shift tab", "shift ctrl up", "meta K", "ctrl a", " ", "f5", ("mouse press", 4, 3, 2)],
        *["begin paste", "a", "enter", "end paste", "q"],
    ]


@needs("ssh")
async def test_the_shared_board_over_real_ssh():
    async with python(EXAMPLES / "ssh_board.py", timeout=30) as server:
        command = re.compile(r"-p (\d+) 127\.0\.0\.1")
        port = command.search((await server.wait_for(command)).text)[1]
        options = ["NoHostAuthenticationForLocalhost=yes", "IdentityAgent=none", "PubkeyAuthentication=no"]
        ssh = ["ssh", "-F", os.devnull, "-p", port, *(f"-o{option}" for option in options)]
        # The second one never answers a query, so that its size can only come through ssh.
        async with (
            testing.spawn([*ssh, "one@127.0.0.1"], timeout=30) as one,
            testing.spawn([*ssh, "two@127.0.0.1"], size=(10, 50), term="vt100", answers=False, timeout=30) as two,
        ):
            await one.wait_for("2 here, 24x80")
            await two.wait_for("2 here, 10x50")
            await one.type("hello 世界\n")
            await two.wait_for("one: hello 世界")
            await two.resize(12, 60)
            await two.wait_for("2 here, 12x60")
            await two.hang_up()
            await one.wait_for("two left")
            await quits(one, "ctrl+d")


@needs("bash")
async def test_the_picker_reads_a_pipe_and_prints_to_one():
    async with bash() as shell:
        pick = f'echo "got $(seq 100 130 | "$PY" {EXAMPLES}/picker.py)"\n'
        await shell.type("clear\n" + pick)
        await shell.wait_for(re.compile(r"^>\n100\n(10\d\n){6}107", re.MULTILINE))
        await shell.type("22")
        await shell.wait_for(re.compile(r"^> 22\n122\s*\Z", re.MULTILINE))
        await shell.press("backspace", "down", "enter")
        await shell.wait_for(re.compile(r'picker.py\)"\ngot 112\nready\$\s*\Z'))
        await shell.type(pick)
        await shell.click("105")
        await shell.wait_for("got 105")


async def test_the_chat_streams_answers_above_its_prompt():
    async with python(EXAMPLES / "chat.py", size=(8, 30)) as app:
        await app.wait_for("Enter sends")
        await app.type("one two three four five six seven\nnext")
        await app.wait_for(re.compile(r"answered in 7 words\)\n> next\nEnter sends"))
        await app.press("ctrl+u", "up", "ctrl+w", "ctrl+w", "enter")
        await quits(app, "ctrl+d")
        assert app.transcript.splitlines() == [
            "you: one two three four five six seven",
            "bot: seven six five four three two one",
            "(answered in 7 words)",
            "you: one two three four five",
            "bot: five four three two one",
            "(answered in 5 words)",
        ]
