"""Delays and the inter-byte timer, on a real pty under trio's mock clock."""

import pytest
import trio
import trio.testing

import asynccurses as ac
from asynccurses import testing


@pytest.fixture
def clock():
    return trio.testing.MockClock()


@pytest.fixture
async def ends(clock):
    async with testing.attach(pty=True) as both:
        # Only now: the emulator's answers take real time to cross the pty.
        clock.autojump_threshold = 0
        yield both


async def arrive(term, app, data):
    await app.send(data)
    term._session.inflow.pump()  # the kernel passes bytes on in its own time, which the clock must not jump over


async def timed(call):
    start = trio.current_time()
    return await call(), round(trio.current_time() - start, 6)


async def test_timeout_is_per_window_and_shares_its_value_with_nodelay(term, clock):
    other = term.newwin(1, 1)
    term.stdscr.timeout(250)
    other.timeout(70)
    assert await timed(term.stdscr.getch) == (-1, 0.25)
    assert await timed(other.getch) == (-1, 0.07)
    other.nodelay(True)
    assert await timed(other.getch) == (-1, 0)
    other.nodelay(False)
    with trio.move_on_after(3600) as scope:
        await other.getch()
    assert scope.cancelled_caught


async def test_a_key_ends_a_delay_early(term, app, clock, nursery):
    async def late():
        await trio.sleep(0.1)
        await arrive(term, app, b"k")

    term.stdscr.timeout(250)
    nursery.start_soon(late)
    assert await timed(term.stdscr.get_wch) == ("k", 0.1)


async def test_halfdelay_overrides_the_windows_delay_until_the_mode_changes(term, clock):
    term.stdscr.timeout(5)
    term.halfdelay(3)
    with pytest.raises(ac.NoInput):
        await term.stdscr.get_wch()
    assert trio.current_time() == pytest.approx(0.3)
    term.nocbreak()
    assert await timed(term.stdscr.getch) == (-1, 0.005)
    for tenths in (0, 256):
        with pytest.raises(ac.error, match="1 to 255"):
            term.halfdelay(tenths)


async def test_escape_passes_through_after_escdelay(term, app, clock):
    await arrive(term, app, b"\x1b")
    assert await timed(term.stdscr.get_wch) == ("\x1b", 0.05)
    term.set_escdelay(400)
    await arrive(term, app, b"\x1bO")
    assert [await timed(term.stdscr.get_wch) for _ in range(2)] == [("\x1b", 0.4), ("O", 0)]


async def test_the_timer_restarts_with_each_byte_and_grows_once_a_sequence_is_under_way(term, app, clock):
    for data, pause in [(b"\x1b", 0.04), (b"[", 0.04), (b"<6", 0.6), (b"5;41", 0.9), (b";33M", 0)]:
        await arrive(term, app, data)
        await trio.sleep(pause)
    assert await term.get_events() == [ac.MouseEvent(32, 40, "wheel_down", "wheel")]
    await arrive(term, app, b"\x1b[1;")
    assert await timed(term.get_event) == (ac.UnknownEvent(b"\x1b[1;"), 1)


async def test_a_delay_ends_in_the_middle_of_a_sequence_which_stays_pending(term, app, clock):
    term.stdscr.timeout(10)
    await arrive(term, app, b"\x1b")
    assert await timed(term.stdscr.getch) == (-1, 0.01)
    await arrive(term, app, b"[A")
    assert await term.stdscr.getch() == ac.KEY_UP


async def test_notimeout_waits_for_ever_for_the_rest(term, app, clock):
    term.stdscr.notimeout(True)
    await arrive(term, app, b"\x1b")
    with trio.move_on_after(3600):
        await term.stdscr.get_wch()
    await arrive(term, app, b"OP")
    assert await term.stdscr.get_wch() == ac.KEY_F1


@pytest.mark.parametrize("pty", [True, False])
async def test_bytes_that_came_in_time_count_however_late_the_loop_wakes(mock_clock, pty):
    async with testing.attach(pty=pty) as (term, app):
        for _ in range(20):
            await arrive(term, app, b"\x1b")
            await trio.testing.wait_all_tasks_blocked()
            app._wire.send(b"[A")
            mock_clock.jump(10)
            assert await term.stdscr.get_wch() == ac.KEY_UP


async def test_an_unfinished_paste_is_delivered_after_five_seconds_of_silence(term, app, clock):
    await arrive(term, app, b"\x1b[200~abc")
    assert await timed(term.get_event) == (ac.PasteEvent("abc"), 5)
    await arrive(term, app, b"q")
    assert (await term.get_event()).name == "q"


async def test_under_kittys_protocol_escape_has_no_delay(term, app, clock):
    term.raw()
    await app.press("escape")
    term._session.inflow.pump()
    assert await timed(term.stdscr.get_wch) == ("\x1b", 0)


@pytest.mark.parametrize(
    ("env", "given", "delay"),
    [({}, None, 50), ({"SSH_TTY": "x"}, None, 100), ({"ESCDELAY": "7"}, None, 7), ({"ESCDELAY": "7"}, 9, 9)],
)
async def test_the_default_escdelay(env, given, delay):
    async with testing.attach(env=env, escdelay=given) as (term, _):
        assert term.get_escdelay() == delay


async def test_clicks_are_made_of_presses_and_releases_within_the_interval(term, app, clock):
    async def report():
        assert await term.stdscr.getch() == ac.KEY_MOUSE
        return term.getmouse()[1:]

    press, release = b"\x1b[<0;5;3M", b"\x1b[<0;5;3m"
    assert term.mousemask(ac.ALL_MOUSE_EVENTS) == (ac.ALL_MOUSE_EVENTS, 0)
    assert term.mouseinterval(200) == 166
    await arrive(term, app, press + release)
    assert await timed(report) == ((4, 2, 0, ac.BUTTON1_CLICKED), 0.2)
    await arrive(term, app, (press + release) * 2 + b"\x1b[<80;1;1M")
    assert await timed(report) == ((4, 2, 0, ac.BUTTON1_DOUBLE_CLICKED), 0)
    assert await report() == (0, 0, 0, ac.BUTTON4_PRESSED | ac.BUTTON_CTRL)
    await arrive(term, app, (press + release) * 3)
    assert await timed(report) == ((4, 2, 0, ac.BUTTON1_TRIPLE_CLICKED), 0)
    await arrive(term, app, press)
    assert await timed(report) == ((4, 2, 0, ac.BUTTON1_PRESSED), 0.2)
    term.mousemask(ac.BUTTON3_PRESSED)
    await arrive(term, app, release + b"\x1b[<2;1;1M")
    assert await timed(report) == ((0, 0, 0, ac.BUTTON3_PRESSED), 0)
    with pytest.raises(ac.error, match="no mouse event"):
        term.getmouse()
    term.ungetmouse(0, 1, 2, 0, ac.BUTTON2_CLICKED)
    assert await report() == (1, 2, 0, ac.BUTTON2_CLICKED)


async def test_an_idle_terminal_has_no_timer_and_wakes_no_task(term, clock):
    steps = []

    class Counter(trio.abc.Instrument):
        def before_task_step(self, task):
            steps.append(task.name)

    await trio.testing.wait_all_tasks_blocked()
    trio.lowlevel.add_instrument(counter := Counter())
    await trio.sleep(86400)
    trio.lowlevel.remove_instrument(counter)
    assert len(steps) == 1


async def test_clicks_that_are_read_late_keep_their_timing(term, app, clock):
    async def states(count):
        return [term.getmouse()[4] for _ in range(count) if await term.stdscr.getch() == ac.KEY_MOUSE]

    term.mousemask(ac.ALL_MOUSE_EVENTS)
    for _ in range(2):
        await arrive(term, app, b"\x1b[<0;1;1M\x1b[<0;1;1m")
        await trio.sleep(0.6)
    assert await states(2) == [ac.BUTTON1_CLICKED] * 2
    term.mouseinterval(0)
    await arrive(term, app, b"\x1b[<0;1;1M\x1b[<0;1;1m")
    assert await states(2) == [ac.BUTTON1_PRESSED, ac.BUTTON1_RELEASED]


async def test_the_timer_runs_for_events_after_notimeout_and_after_endwin(term, app, clock):
    term.stdscr.notimeout(True)
    await arrive(term, app, b"\x1b")
    await trio.sleep(1)
    assert term.get_event_nowait().name == "escape"
    await arrive(term, app, b"\x1b")
    term.endwin()
    assert (await term.get_event()).name == "escape"
