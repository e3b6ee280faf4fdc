"""Waits and input give the same answer however the program and the test are scheduled."""

import re

import pytest

import asynccurses as ac
from asynccurses import testing
from asynccurses.testing import _activity

from ..support import both_loops, python
from .support import script, sh

sees_processes = pytest.mark.skipif(not _activity.is_known(), reason="needs Linux's /proc")
# Long enough for a test that does not wait to get ahead, and well inside the harness's patience.
WORK = "end = time.process_time() + 0.05\nwhile time.process_time() < end: pass\n"


@pytest.fixture(params=["sighted", "blind"])
def any_system(request, monkeypatch):
    """Also as on a system that does not say which processes are asleep."""
    if request.param == "blind":
        monkeypatch.setattr(_activity, "is_known", lambda: False)


async def colourful():
    async with ac.open_terminal() as term:
        for y in range(term.LINES):
            for x in range(0, term.COLS - 10, 10):
                term.stdscr.addstr(y, x, f"row {y}.", ac.style(fg=f"#{y:02x}{x:02x}ff"))
        await term.stdscr.getch()


@pytest.mark.parametrize("options", [{}, {"answers": False}, {"term": "vt100"}])
async def test_our_first_frame_is_seen_whole(options):
    code = "import trio; from tests.testing.test_waits import colourful; trio.run(colourful)"
    options = {"size": (60, 200), "timeout": 60, **options}
    for launch in (python("-c", code, **options), testing.start(colourful, pty=True, **options)):
        async with launch as app:
            assert (await app.wait_for("row 0.")).lines[59].count("row 59.") == 19


@sees_processes
def test_a_long_frame_with_no_brackets_is_seen_whole():
    moment = WORK.replace("0.05", "0.005")
    with script(f"os.write(1, b'top' + b'.' * 1200)\n{moment}os.write(1, b'bottom'); input()") as app:
        assert "bottom" in app.wait_for("top")


def test_a_program_that_never_rests_is_still_seen_and_typed_at(any_system):
    with sh("exec yes") as app:
        app.wait_for("y\ny")
        app.press("ctrl+c")
        assert app.wait_exit() == -2


@sees_processes
def test_keys_are_encoded_for_the_modes_that_follow_an_answer():
    code = """tty.setraw(0); os.write(1, b'\\x1b[?ufirst'); time.sleep(0.05); os.read(0, 99)
os.write(1, b'\\x1b[>1u'); print(os.read(0, 99))"""
    with script(code) as app:
        app.wait_for("first")
        app.press("escape", "j")
        app.wait_for(r"b'\x1b[27uj'")


@both_loops
@pytest.mark.parametrize("pty", [True, False])
async def test_a_raw_program_of_ours_always_gets_the_protocol_that_it_asks_for(pty):
    async def main():
        async with ac.open_terminal(mode="raw") as term:
            term.stdscr.addstr("first")
            await term.stdscr.refresh()
            names.extend([(await term.get_event()).name for _ in range(2)])

    for _ in range(5):
        names = []
        async with testing.start(main, pty=pty) as app:
            await app.wait_for("first")
            await app.press("escape", "j")
            await app.wait_exit()
        assert names == ["escape", "j"]


async def test_text_that_was_typed_before_is_encoded_anew_when_the_protocol_changes():
    async with testing.attach() as (term, app):
        for switch, sent in [(b"\x1b[>4;2m", b"\x1b[27;2;65~"), (b"\x1b[>4m", b"A"), (b"\x1b[>8u", b"\x1b[97;2u")]:
            term.putp(switch)
            await term.doupdate()
            await app.type("A")
            assert (await term.get_event()).raw == sent


@sees_processes
def test_a_password_is_not_typed_before_the_echo_is_off():
    with script(f"os.write(1, b'Password: ')\n{WORK}tty.setcbreak(0); print(len(input()))") as app:
        app.expect("Password: ")
        app.type("secret\n")
        app.wait_exit()
    assert app.transcript == "Password: 6\n"


@sees_processes
def test_a_key_after_the_last_one_that_the_program_reads_always_fails():
    for _ in range(10):
        with sh("read x") as app:
            app.press("enter")
            with pytest.raises(AssertionError, match="cannot press"):
                app.press("enter")


def test_what_scrolled_off_is_seen_until_the_next_wait_or_input(any_system):
    with sh("seq -f 'line %g.' 60; read x") as app:
        app.wait_for("line 3.")
        app.wait_for("line 4.")
        app.wait_for("line 60.")
        with pytest.raises(AssertionError, match="timed out"):
            app.wait_for("line 5.", timeout=0)
    with sh("seq -f 'line %g.' 60; read x; read x") as app:
        app.expect("line 60.\n")
        app.press("enter")
        with pytest.raises(AssertionError, match="timed out"):
            app.wait_for("line 5.", timeout=0)


@pytest.mark.parametrize("screen", ["", r"\033[?1049h"])
@pytest.mark.parametrize(
    "wanted", [re.compile(r"^total \d+$", re.M), "a\nb", "over the edge", "the\n edge", "total 12   ", "b \n"]
)
def test_text_is_found_as_a_person_would_read_it(screen, wanted):
    with sh(rf"printf '{screen}total 12\na\nb\nrun over the edge'; read x", size=(6, 12)) as app:
        assert "total 12" in app.wait_for(wanted)


def test_wait_gone():
    with sh(r"stty -echo; printf 'loading'; read x; printf '\r\033[Kdone'; read x") as app:
        app.wait_for("loading")
        with pytest.raises(AssertionError, match="timed out waiting for the end of 'loading'"):
            app.wait_gone("loading", timeout=0.01)
        app.press("enter")
        assert "loading" not in app.wait_gone(re.compile("load"))
        app.wait_gone(lambda screen: "done" not in screen)


@sees_processes
def test_idle_outlasts_work_of_any_length_in_any_thread_or_child():
    work = WORK.replace("0.05", "0.15")
    code = f"""import threading
def work():\n exec({work!r})
input(); thread = threading.Thread(target=work); thread.start(); thread.join(); print('thread')
if not os.fork():\n work(); os._exit(0)
os.wait(); print('child'); input()"""
    with script(code) as app:
        app.press("enter")
        assert "thread\nchild" in app.wait_idle()


@sees_processes
@pytest.mark.parametrize(
    ("wait", "is_timed"),
    [
        ("os.read(0, 1)", False),
        ("select.select([0], [], [])", False),
        ("select.select([0], [], [], 99)", True),
        ("select.poll().poll()", False),
        ("select.poll().poll(99_000)", True),
        ("select.epoll().poll()", False),
        ("select.epoll().poll(99)", True),
        ("time.sleep(99)", True),
    ],
)
def test_quiet_time_is_needed_only_if_a_timer_may_wake_the_program(monkeypatch, wait, is_timed):
    monkeypatch.setattr("asynccurses.testing._pacing.QUIET", 3600)
    with script(f"import select; print('up'); {wait}") as app:
        app.wait_for("up")
        if is_timed:
            with pytest.raises(AssertionError, match="to be idle"):
                app.wait_idle(timeout=0.05)
        else:
            assert "up" in app.wait_idle()


def test_idle_outlasts_a_timer(any_system):
    with script("print('up'); input(); time.sleep(0.01); print('late'); input()") as app:
        app.wait_for("up")
        app.press("enter")
        assert "late" in app.wait_idle(quiet=None if _activity.is_known() else 0.5)


def test_a_program_that_has_not_read_its_input_is_not_idle(any_system):
    with sh("stty -echo; echo up; exec sleep 999") as app:
        app.wait_for("up")
        app.type("unread\n")
        with pytest.raises(AssertionError, match="to be idle: it has not read its input"):
            app.wait_idle(timeout=0.3)


@pytest.mark.parametrize("pty", [True, False])
async def test_idle_in_this_process_needs_no_real_time(mock_clock, pty):
    async def main():
        async with ac.open_terminal() as term:
            while True:
                term.stdscr.addstr(await term.stdscr.getkey() * 2)

    async with testing.start(main, pty=pty) as app:
        await app.wait_idle()
        await app.type("abcdefghij")
        assert "iijj" in await app.wait_idle()


@pytest.mark.parametrize(
    ("query", "answer"),
    [
        # From xterm's ctlseqs, and the specifications of in-band resize and of colour scheme reports.
        ("[14t", "[4;384;640t"),
        ("[16t", "[6;16;8t"),
        ("[18t", "[8;24;80t"),
        ("[?2048h", "[48;24;80;384;640t"),
        ("[?996n", "[?997;1n"),
        ("P+q544e\x1b\\", "P1+r544E=" + b"xterm-256color".hex().upper() + "\x1b\\"),
    ],
)
def test_the_emulator_answers_as_a_terminal_does(query, answer):
    query = b"\x1b" + query.encode()
    with script(f"tty.setraw(0); os.write(1, {query!r}); print(os.read(0, 99))") as app:
        app.expect(repr(("\x1b" + answer).encode()))


# Labels


async def test_find_counts_columns(term):
    term.stdscr.addstr(1, 2, "世界 e\u0301 Save\nSave as")
    screen = term.stdscr.snapshot()
    assert (screen.find("Save"), screen.find("界"), screen.find("\u0301"), screen.find("Quit")) == (
        (1, 9),
        (1, 4),
        (1, 7),
        None,
    )
    assert screen.find_all("Save") == [(1, 9), (2, 0)]
    assert screen.find(re.compile("Save$", re.M)) == screen.find("Save\nSave") == (1, 9)
    assert screen.find("as   ") == (2, 5)
    assert "Save\nSave" in screen


async def test_the_mouse_goes_to_a_label_once_it_is_shown(term, app, nursery):
    async def draw():
        term.stdscr.addstr(3, 4, "世界 Save  Quit")
        await term.stdscr.refresh()

    term.set_mouse(True)
    nursery.start_soon(draw)
    await app.click("Save", button="right")
    await app.drag("Save", re.compile("Q.it"))
    await app.scroll("Quit")
    events = [await term.get_event() for _ in range(6)]
    assert [(event.y, event.x) for event in events] == [(3, 9)] * 3 + [(3, 15)] * 3
    assert events[0].button == "right"
    with pytest.raises(AssertionError, match="has not switched reports of the pointer's motion on"):
        await app.hover("Quit")
    term.set_mouse("motion")
    await app.hover("Quit")
    event = await term.get_event()
    assert (event.y, event.x, event.action) == (3, 15, "motion")


async def test_a_label_that_is_shown_twice_or_never_is_an_error(term, app):
    term.set_mouse(True)
    term.stdscr.addstr(1, 2, "Save\n世 Save as")
    await term.stdscr.refresh()
    with pytest.raises(AssertionError, match=r"'Save' is shown 2 times \(row 1, column 2; row 2, column 3\)"):
        await app.click("Save")
    app.timeout = 0.01
    with pytest.raises(AssertionError, match="timed out waiting for the label 'Quit'"):
        await app.click("Quit")
    for arguments in ([1], ["Save as", "right"]):
        with pytest.raises(TypeError, match="a row and a column, or a label"):
            await app.click(*arguments)
    assert term.get_events_nowait() == []
