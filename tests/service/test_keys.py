"""Key reads on a real pty, under both loops: the statements of the get_wch manual page, and the rest."""

import asyncio
import curses
import termios

import anyio
import pytest

import asynccurses as ac
from asynccurses import testing, xsi

from ..support import both_loops, rows_of


def on_pty(**options):
    return testing.attach(pty=True, **options)


async def read(window, count):
    return [await window.get_wch() for _ in range(count)]


@both_loops
async def test_a_character_is_text_and_a_function_key_is_its_code():
    async with on_pty() as (term, app):
        await app.press("é", "世", "f5", "shift+f1", "ctrl+up", "up", "up", "é", "f2", "a")
        assert await read(term.stdscr, 4) == ["é", "世", curses.KEY_F5, curses.KEY_F13]
        assert ac.keyname(await term.stdscr.getch()) == b"kUP5"
        assert await xsi.get_wch() == (xsi.KEY_CODE_YES, curses.KEY_UP)
        assert await term.stdscr.getkey() == "KEY_UP"
        assert [await term.stdscr.getch() for _ in range(2)] == list("é".encode())
        assert [await term.stdscr.getkey() for _ in range(2)] == ["KEY_F(2)", "a"]


@pytest.mark.parametrize("name", ["xterm-256color", "linux", "vt100", "rxvt"])
async def test_common_spellings_and_modified_keys_have_one_code_on_every_terminal(name):
    async with on_pty(term=name) as (term, app):
        await app.send(b"\x1b[H\x1bOH\x1b[1;5A\x1b[1;2D")
        keys = await read(term.stdscr, 4)
        assert [ac.keyname(key) for key in keys] == [b"KEY_HOME", b"KEY_HOME", b"kUP5", b"KEY_SLEFT"]


@both_loops
async def test_a_changed_window_is_refreshed_before_the_read_but_a_pad_is_not():
    async with on_pty() as (term, app), anyio.create_task_group() as tasks:
        pad = term.newpad(2, 20)
        pad.addstr("pad")
        await app.press("x")
        await pad.get_wch()
        term.stdscr.addstr(1, 0, "window")
        tasks.start_soon(term.stdscr.get_wch)
        assert "pad" not in await app.wait_for("window")
        await app.press("x")
        tasks.start_soon(term.stdscr.get_wch, 7, 9)
        await app.wait_for(lambda screen: screen.cursor == (7, 9))
        await app.press("x")


@both_loops
async def test_nodelay_fails_with_no_input_and_sees_what_the_kernel_holds():
    async with on_pty() as (term, app):
        win = term.stdscr
        win.nodelay(True)
        assert (await win.getch(), win.getch_nowait(), await xsi.get_wch()) == (-1, -1, (xsi.ERR, None))
        for attempt in (win.get_wch_nowait, win.getkey_nowait, win.getstr_nowait, term.get_event_nowait):
            with pytest.raises(ac.NoInput):
                attempt()
        app._wire.send(b"a")  # with no await, so that the owner task has not run
        assert win.get_wch_nowait() == "a"
        app._wire.send(b"b")
        assert await win.get_wch() == "b"


@both_loops
async def test_echo_adds_and_shows_typed_characters_only():
    async with on_pty() as (term, app):
        await app.press("n")
        await term.stdscr.get_wch()
        term.echo()
        term.unget_wch("p")
        await app.press("世", "up", "ctrl+a")
        await read(term.stdscr, 4)
        assert rows_of(term.stdscr)[0] == "世^A"
        await app.wait_for("世^A")


@both_loops
async def test_with_keypad_off_a_function_key_is_its_characters():
    async with on_pty(escdelay=10**6) as (term, app):
        assert app.mode(1)
        term.stdscr.keypad(False)
        assert not app.mode(1)
        await app.send(b"\x1b[A\x1b")
        assert await read(term.stdscr, 4) == list("\x1b[A\x1b")


@both_loops
async def test_alt_unknown_sequences_and_pastes_pass_through_as_characters():
    async with on_pty() as (term, app):
        await app.send(b"\x1bx\x1b[9z\x1b\x1bOA\x1b[200~\x1bOA\x7f\r\x1b[201~")
        assert await read(term.stdscr, 13) == [*"\x1bx\x1b[9z\x1b", ac.KEY_UP, *"\x1bOA\x7f\n"]


@both_loops
async def test_return_is_a_newline_until_nonl():
    async with on_pty() as (term, app):
        await app.press("enter", "enter")
        assert await term.stdscr.get_wch() == "\n"
        term.nonl()
        assert await term.stdscr.get_wch() == "\r"


@both_loops
async def test_push_back_is_last_in_first_out_and_flushinp_discards_everything():
    async with on_pty() as (term, app):
        await app.press("t")
        term.ungetch(ac.KEY_UP)
        term.unget_wch("世")
        for byte in reversed("é".encode()):
            term.ungetch(byte)
        assert await read(term.stdscr, 4) == ["é", "世", ac.KEY_UP, "t"]
        await app.send(b"old\x1b[")
        term.ungetch("x")
        term.flushinp()
        await app.press("n")
        assert await term.stdscr.get_wch() == "n"


@both_loops
async def test_modes_switch_while_running_and_are_restored():
    async with on_pty() as (term, app):

        def local_flags():
            return termios.tcgetattr(app._wire.program_end)[3] & (termios.ISIG | termios.ICANON | termios.ECHO)

        assert local_flags() == termios.ISIG
        await app.press("ctrl+s", "ctrl+q")
        assert await read(term.stdscr, 2) == ["\x13", "\x11"]
        term.savetty()
        term.raw()
        await app.press("ctrl+c", "ctrl+z")
        assert (local_flags(), await read(term.stdscr, 2)) == (0, ["\x03", "\x1a"])
        term.resetty()
        assert local_flags() == termios.ISIG
    app.assert_restored()


@both_loops
async def test_cooked_mode_gives_keys_only_when_the_line_is_done():
    async with on_pty(mode="cooked") as (term, app):
        term.echo()
        term.stdscr.nodelay(True)
        await app.type("ab")
        assert await term.stdscr.getch() == -1
        await app.wait_for("ab")
        await app.press("backspace", "f1", "c", "enter", "d")
        assert await read(term.stdscr, 4) == ["a", ac.KEY_F1, "c", "\n"]
        assert await term.stdscr.getch() == -1
        await app.wait_for(lambda screen: str(screen).startswith("ac\nd\n"))
        term.cbreak()
        assert await term.stdscr.get_wch() == "d"


@both_loops
@pytest.mark.parametrize(
    ("typed", "line"),
    [
        ("a👨‍👩‍👧\x7f世e\u0301\x7fb", "a世b"),
        ("wrong\x15right", "right"),
        ("one two  \x17three", "one three"),
        ("\x7f\x17\x1bOPa\tb\x7f\x7f", "a"),
        ("x" * 85 + "\x7f" * 84, "x"),
    ],
)
async def test_getstr_edits_by_cluster_word_and_line(typed, line):
    async with on_pty() as (term, app):
        term.echo()
        await app.send(typed.encode() + b"\r")
        assert await term.stdscr.get_wstr(2, 3) == line
        assert rows_of(term.stdscr)[2:4] == ["   " + line, ""]
        assert term.stdscr.getyx() == (3, 0)


@both_loops
async def test_getstr_has_no_cap_but_the_one_asked_for():
    async with on_pty() as (term, app):
        await app.send(b"x" * 10_000 + "\r世界\r世界\r".encode())
        assert await term.stdscr.getstr() == b"x" * 10_000
        assert (await term.stdscr.getstr(5), await term.stdscr.get_wstr(1)) == ("世".encode(), "世")


@both_loops
async def test_a_resize_or_a_cancellation_does_not_end_or_lose_a_line():
    async with on_pty() as (term, app):
        term.echo()
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(term.stdscr.getstr)
            await app.type("ab")
            await app.wait_for("ab")
            await app.resize(20, 60)
            await app.type("c")
            await app.wait_for("abc")
            tasks.cancel_scope.cancel()
        await app.type("d\n")
        assert await term.stdscr.getstr() == b"abcd"
        assert rows_of(term.stdscr)[0] == "abcd"
        assert await term.stdscr.get_wch() == ac.KEY_RESIZE


@both_loops
async def test_a_resize_wakes_a_read_with_the_sizes_updated_and_breaks_no_key():
    async with on_pty(answers=False) as (term, app), anyio.create_task_group() as tasks:

        async def reader():
            assert await term.stdscr.get_wch() == ac.KEY_RESIZE
            assert term.stdscr.getmaxyx() == (term.LINES, term.COLS) == (30, 100)
            await app.send(b"5A")
            assert ac.keyname(await term.stdscr.get_wch()) == b"kUP5"

        term.stdscr.notimeout(True)
        tasks.start_soon(reader)
        await app.send(b"\x1b[1;")
        await anyio.wait_all_tasks_blocked()
        await app.resize(30, 100)


@both_loops
async def test_a_hang_up_gives_the_keys_received_and_then_terminal_closed():
    async with on_pty() as (term, app):
        await app.send(b"abc\x1b")
        assert await term.stdscr.get_wch() == "a"
        await app.hang_up()
        term.stdscr.addstr("drawn")
        await term.stdscr.refresh()
        assert await read(term.stdscr, 3) == ["b", "c", "\x1b"]
        for call in (term.stdscr.getch, term.get_event, xsi.get_wch, term.doupdate, lambda: term.stdscr.wait_for("x")):
            with pytest.raises(ac.TerminalClosed):
                await call()
    assert not issubclass(ac.TerminalClosed, ac.error)


@both_loops
async def test_several_readers_are_served_first_come_first_served():
    async with on_pty() as (term, app):
        got = {}

        async def reader(number):
            got[number] = await term.stdscr.get_wch()

        async with anyio.create_task_group() as tasks:
            for number in range(10):
                tasks.start_soon(reader, number)
                await anyio.wait_all_tasks_blocked()
            await app.type("0123456789")
        assert got == {number: str(number) for number in range(10)}


@both_loops
@pytest.mark.parametrize("call", ["get_wch", "getch", "get_event", "get_events"])
async def test_cancelling_a_read_at_any_step_loses_nothing(call):
    async with on_pty(escdelay=10**6) as (term, app):
        got = []
        next_item = getattr(term if "event" in call else term.stdscr, call)

        async def reader():
            while True:
                item = await next_item()
                got.extend(item if isinstance(item, list) else [item])

        for step, byte in enumerate(b"\x1b[A" * 40):
            async with anyio.create_task_group() as tasks:
                tasks.start_soon(reader)
                app._wire.send(bytes([byte]))
                for _ in range(step % 7):
                    await anyio.lowlevel.checkpoint()
                tasks.cancel_scope.cancel()
        while events := term.get_events_nowait():
            got += events
        assert len(got) == 40
        assert set(got) <= {ac.KEY_UP, ac.KeyEvent("up")}


def test_asyncios_own_timeouts_lose_no_key():
    async def main():
        async with on_pty() as (term, app):
            got = []
            for number in range(300):
                app._wire.send(b"%d" % (number % 10))
                try:
                    async with asyncio.timeout(number % 4 * 1e-5):
                        got.append(await term.stdscr.get_wch())
                except TimeoutError:
                    pass
            while events := term.get_events_nowait():
                got += [event.text for event in events]
            assert "".join(got) == "0123456789" * 30

    asyncio.run(main())


@both_loops
async def test_a_lone_escape_comes_when_the_timer_ends():
    async with on_pty(escdelay=1) as (term, app):
        await app.press("escape")
        assert await term.stdscr.get_wch() == "\x1b"
        term.stdscr.timeout(1)
        assert await term.stdscr.getch() == -1


@both_loops
async def test_another_encoding_is_honoured_in_both_directions():
    async with on_pty(env={"LANG": "de_DE.ISO-8859-15@euro"}) as (term, app):
        await app.send(b"\xa4")
        term.stdscr.addstr(await term.stdscr.get_wch())
        await term.stdscr.refresh()
        await app.wait_for(lambda _: b"\xa4" in app.output)
        assert (await term.stdscr.instr(0, 0, 1), await term.stdscr.inwstr(1)) == (b"\xa4", "€")


@both_loops
async def test_a_paste_in_a_line_stays_text_and_can_be_edited():
    async with on_pty() as (term, app):
        term.stdscr.nodelay(True)
        await app.send(b"\x1b[200~a\x15bc\x1b[201~")
        assert await term.stdscr.get_wstr() == ""
        await app.press("backspace", "enter")
        assert await term.stdscr.get_wstr() == "a\x15b"


@both_loops
async def test_what_an_unfinished_line_took_is_still_there_as_events():
    async with on_pty(mouse=True) as (term, app):
        term.stdscr.nodelay(True)
        await app.send(b"\x1b[200~ab\x1b[201~\x1bOP\x1b[<64;2;2M")
        await term.stdscr.getstr()
        assert await term.get_events() == [
            ac.PasteEvent("ab"),
            ac.KeyEvent("f1"),
            ac.MouseEvent(1, 1, "wheel_up", "wheel"),
        ]


@both_loops
async def test_polling_an_unfinished_line_sends_nothing_and_cooked_mode_holds_a_waiting_reader():
    async with testing.attach() as (term, app), anyio.create_task_group() as tasks:
        term.echo()
        tasks.start_soon(term.stdscr.get_wch)
        await anyio.wait_all_tasks_blocked()
        term.nocbreak()
        await app.type("ab\ncd")
        await app.wait_for("ab")
        assert [(await term.get_event()).name for _ in range(2)] == ["b", "ctrl+j"]
        term.stdscr.nodelay(True)
        assert await term.stdscr.getch() == -1
        await app.wait_for("cd")
        written = len(app.output)
        assert [await term.stdscr.getch() for _ in range(3)] == [-1] * 3
        assert len(app.output) == written


@both_loops
async def test_a_huge_paste_into_a_line_lets_other_tasks_run():
    async with testing.attach() as (term, app), anyio.create_task_group() as tasks:
        turns = 0

        async def count():
            nonlocal turns
            while True:
                turns += 1
                await anyio.lowlevel.checkpoint()

        await app.paste("x" * 100_000 + "\n")
        tasks.start_soon(count)
        assert await term.stdscr.get_wstr(3) == "xxx"
        assert turns > 20
        tasks.cancel_scope.cancel()


@both_loops
async def test_with_keypad_off_escape_wakes_a_reader_but_what_we_asked_for_is_not_broken_up():
    async with on_pty(mode="raw") as (term, app):
        win = term.newwin(1, 1)
        win.notimeout(True)
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(win.get_wch)
            await anyio.wait_all_tasks_blocked()
            await app.send(b"\x1b")
        for first, second, key in [(b"\x1b[20", b"0~p\x1b[201~", "p"), (b"\x1b[99", b";5u", "\x03")]:
            await app.send(first)
            assert win.getch_nowait() == -1
            await app.send(second)
            assert await win.get_wch() == key


@pytest.mark.parametrize("has_been_read", [True, False])
@both_loops
async def test_flushinp_leaves_no_half_of_a_sequence_or_a_paste(has_been_read):
    async with on_pty() as (term, app):
        for first, second, event in [
            (b"\x1b[1;", b"5A", "KeyEvent('ctrl+up')"),
            (b"\x1b[200~old", b"\x1b[201~", "PasteEvent(text='')"),
        ]:
            await app.send(first)
            if has_been_read:
                term.get_events_nowait()
            term.flushinp()
            await app.send(second)
            assert repr(await term.get_event()) == event
