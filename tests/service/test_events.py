"""Events, queries and floods."""

import anyio
import pytest

import asynccurses as ac
from asynccurses import testing

from ..support import both_loops, rows_of


@both_loops
async def test_events_and_key_reads_share_one_queue():
    async with testing.attach(pty=True, mouse=True, focus=True) as (term, app):
        await app.press("a", "alt+x", "up")
        await app.paste("one\ntwo")
        await app.click(3, 4, mods=["ctrl"])
        await app.send(b"\x1b[O\x1b[Iz")
        assert await term.stdscr.get_wch() == "a"
        assert await term.stdscr.get_wch() == "\x1b"
        assert [(await term.get_event()).name for _ in range(2)] == ["x", "up"]
        assert await term.stdscr.get_wch() == "o"
        events = aiter(term.events())
        assert [await anext(events) for _ in range(4)] == [
            ac.PasteEvent("ne\ntwo"),
            ac.MouseEvent(3, 4, "left", "press", frozenset({"ctrl"})),
            ac.MouseEvent(3, 4, "left", "release", frozenset({"ctrl"})),
            ac.FocusEvent(False),
        ]
        assert await term.stdscr.get_wch() == "z"


@both_loops
@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, 0),
        ({"mode": "raw"}, 5),
        ({"keyboard": "distinct"}, 5),
        ({"keyboard": "full"}, 31),
        ({"mode": "raw", "keyboard": "legacy"}, 0),
    ],
)
async def test_kittys_flags_are_pushed_on_the_alternate_screen_and_popped_before_leaving_it(options, flags):
    async with testing.attach(pty=True, **options) as (term, app):
        assert app._emulator.modes()["kitty keyboard flags"] == flags
        await app.press("A", "ctrl+a", "enter", "backspace")
        assert [await term.stdscr.get_wch() for _ in range(4)] == ["A", "\x01", "\n", ac.KEY_BACKSPACE]
    app.assert_restored()
    if flags:
        order = [app.output.index(part) for part in (b"[?1049h", b"[>%du" % flags, b"[<u", b"[?1049l")]
        assert order == sorted(order)


async def test_without_kittys_protocol_raw_mode_uses_modify_other_keys():
    async with testing.attach(mode="raw", answers=False) as (term, app):
        await app.send(b"\x1b[?62c")
        await app.wait_for(lambda _: b"\x1b[>4;2m" in app.output)
        await app.press("ctrl+enter")
        assert (await term.get_event()).raw == b"\x1b[27;5;13~"
    app.assert_restored()


@both_loops
async def test_queries_get_their_answers_while_keys_stay_in_order():
    async with testing.attach(pty=True) as (term, app):
        await app.press("a")
        term.stdscr.move(0, 1)  # its report looks like Shift-F3
        await term.stdscr.refresh()
        assert await term.query_cursor() == (0, 1)
        await app.send(b"\x1b[1;2R")
        assert await term.query_background() == (0x14, 0x16, 0x1B)
        assert [await term.query_mode(mode) for mode in (2004, 4242)] == [True, False]
        assert [event.name for event in await term.get_events()] == ["a", "shift+f3"]
        features = term.features
        assert features.kitty_keyboard and features.synchronized_output and features.in_band_resize


async def test_a_query_ends_at_its_deadline_and_a_late_answer_is_not_seen(autojump_clock):
    async with testing.attach(answers=False) as (term, app):
        assert await term.query_cursor(timeout=2) is None
        assert anyio.current_time() == 2
        await app.send(b"\x1b[1;2R\x1b[?62c\x1b[9;9R\x1b[?62cx\x1b[?62;1;4c")
        assert [event.raw for event in await term.get_events()] == [b"\x1b[1;2R", b"x", b"\x1b[?62;1;4c"]


@pytest.mark.parametrize("options", [{"env": {"TERM_PROGRAM": "Apple_Terminal"}}, {"term": "linux"}, {"term": "vt100"}])
async def test_a_terminal_that_would_print_a_mode_query_is_sent_none(options):
    async with testing.attach(**options) as (term, app):
        assert await term.query_mode(2026) is None
    assert not any(part in app.output for part in (b"$p", b"\x1bP", b">q"))


@both_loops
async def test_an_in_band_resize_is_followed_and_an_absurd_one_is_clamped():
    async with testing.attach(pty=True) as (term, app):
        await app.send(b"a\x1b[48;10;40;0;0tb")
        assert [await term.get_event() for _ in range(3)][1] == ac.ResizeEvent(10, 40)
        await app.send(b"\x1b[48;99999;99999;0;0t")
        assert await term.get_event() == ac.ResizeEvent(1000, 1000)


@both_loops
async def test_a_ten_megabyte_paste_arrives_whole():
    text = "".join(f"line {number} 世界\n" for number in range(560_000))
    assert len(text.encode()) > 10_000_000
    async with testing.attach(pty=True) as (term, app):
        await app.paste(text)
        assert (await term.get_event()).text == text


@both_loops
@pytest.mark.parametrize("pty", [True, False])
async def test_a_flood_with_no_reader_stops_being_read_and_nothing_is_dropped(pty):
    flood = b"abc\x1b[1;5A" * 100_000
    async with testing.attach(pty=pty, escdelay=60_000) as (term, app):
        app._wire.send(flood)
        while not term._session.queue.full:
            await anyio.wait_all_tasks_blocked()
        await anyio.wait_all_tasks_blocked()
        events = term.get_events_nowait()
        assert 65_536 <= len(events) < 65_536 + 8192
        while len(events) < 400_000:
            events += await term.get_events()
        assert b"".join(event.raw for event in events) == flood


async def test_unread_pastes_stop_being_read_at_32_mebibytes():
    async with testing.attach() as (term, app):
        app._wire.send((b"\x1b[200~" + b"x" * (1 << 20) + b"\x1b[201~") * 40)
        await anyio.wait_all_tasks_blocked()
        assert len(await term.get_events()) == 32


@both_loops
async def test_a_textbox_edits_wide_text_and_takes_a_paste_as_text():
    async with testing.attach(pty=True) as (term, app):
        box = ac.Textbox(window := term.newwin(1, 8, 2, 2))
        await app.type("世界👍🏽x")
        await app.press("left", "backspace", "home", "delete", "end")
        await app.paste("a\r\nb and more")
        await app.press("enter")
        assert await box.edit() == "界xa b and more"
        assert (rows_of(window), window.getyx()) == (["nd more"], (0, 7))
        await app.wait_for("nd more")


@both_loops
async def test_a_textbox_of_several_rows_scrolls_and_survives_cancellation():
    async with testing.attach(pty=True) as (term, app):
        box = ac.Textbox(window := term.newwin(2, 10), "世界")
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(box.edit)
            await app.type("\nabc\nlast")
            assert "世界" not in await app.wait_for("last")
            tasks.cancel_scope.cancel()
        await app.press("up", "up", "x", "ctrl+k", "ctrl+k", "?", "f1")
        assert await box.edit(lambda key: {"?": None, ac.KEY_F1: "\a"}.get(key, key)) == "世xabc\nlast"
        assert rows_of(window) == ["世xabc", "last"]
