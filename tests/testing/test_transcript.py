"""`transcript` and `expect`."""

import random
import re

import pyghostty
import pytest
import trio

from asynccurses import testing

from ..support import THOROUGH
from .support import script, sh


@pytest.fixture
async def app():
    """A terminal of 4 by 10 that the test writes to, in the pieces that it chooses."""

    async def silent():
        await trio.sleep_forever()

    async with testing.start(silent, size=(4, 10), timeout=0) as app:
        app.shows = lambda text: app._wire.on_output(text.replace("\n", "\r\n").encode())
        yield app


@pytest.mark.parametrize(
    ("written", "transcript"),
    [
        ("\n\n\x1b[1;31mred\x1b[m   \n\n\n\n\n$ ", "\n\nred\n\n\n\n\n$"),
        (
            "a line that is wrapped over more rows than there are\n",
            "a line that is wrapped over more rows than there are\n",
        ),
        ("0123456789\nnext", "0123456789\nnext"),
        ("x" + "世界" * 20 + "e\u0301\n", "x" + "世界" * 20 + "e\u0301\n"),
        ("10%\r99%\rdone\n", "done\n"),
        ("a\nb\x1b[H\x1b[2J\x1b[3Jc", "a\nb\nc"),
        ("a\nb\n\x1b[H\x1b[Jc", "a\nb\nc"),
        ("1\n2\n3\n4\n5\x1b[3J\n6\n7", "1\n2\n3\n4\n5\n6\n7"),
        ("1\n2\n3\n4\n5\x1bc6", "1\n2\n3\n4\n5\n6"),
        ("a\n\x1b[?1049hhidden\n\n\n\n\n\x1b[2J\x1b[?1049lb", "a\nb"),
        ("a\n\x1b[?1049hhidden", "a\n"),
        ("a\n\x1b[?1049hhidden\x1bcb", "a\nb"),
    ],
)
@pytest.mark.parametrize("piece", [1, 1000])
async def test_the_transcript_is_the_text_that_was_shown(app, written, transcript, piece):
    data = written.replace("\n", "\r\n").encode()
    for start in range(0, len(data), piece):
        app._wire.on_output(data[start : start + piece])
        assert isinstance(app.transcript, str)
    assert app.transcript == transcript


@pytest.mark.parametrize("seed", range(300 if THOROUGH else 25))
async def test_however_it_is_cut_and_resized_it_is_what_the_emulator_would_copy(app, seed):
    chance = random.Random(seed)
    words = ["a", "word", " ", "   ", "世界", "e\u0301", "\r\n", "\r\n", "\r\n\r\n", "\x1b[1m", "\x1b[m", "x" * 23]
    data = ("start" + "".join(chance.choices(words, k=300)) + "end").encode()
    whole = pyghostty.Terminal(1000, 1000)
    whole.feed(data)
    used = ""
    while data:
        size = chance.randint(1, 60)
        app._wire.on_output(data[:size])
        data = data[size:]
        if chance.random() < 0.1 and "word" in app.transcript[len(used) :]:
            used += (await app.expect("word")).before + "word"
        if app.output.endswith(b"\n"):  # a resize inside a line can change its text, on any terminal
            await app.resize(chance.randint(2, 8), chance.randint(5, 30))
    assert app.transcript == whole.contents()
    assert used + (await app.expect("end")).before + "end" == app.transcript


async def test_a_resize_behind_the_alternate_screen_loses_and_repeats_nothing(app):
    text = "".join(f"this is line {number}\n" for number in range(9))
    app.shows(text + "\x1b[?1049h")
    await app.resize(6, 30)
    app.shows("\x1b[?1049l" + text)
    assert app.transcript == text * 2


async def test_rows_that_a_resize_brings_back_are_seen_on_the_screen(app):
    app.shows("one\n2\n3\n4\n5\n")
    await app.resize(8, 10)
    assert (await app.wait_for("one")).lines[0].rstrip() == "one"
    assert app.transcript == "one\n2\n3\n4\n5\n"


async def test_a_match_is_used_up_and_has_groups(app):
    app.shows("x=1 y=22\n" * 5)
    for _ in range(5):
        found = await app.expect(re.compile(r"(?P<name>y)=(\d+)(!)?"))
        assert found.before.lstrip("\n") == "x=1 "
    assert (found[0], found.group(1, 2), found.groups("")) == ("y=22", ("y", "22"), ("y", "22", ""))
    assert (found.groupdict(), found.lastindex) == ({"name": "y"}, 2)
    with pytest.raises(AssertionError, match="timed out waiting for 'y='"):
        await app.expect("y=")


@pytest.mark.parametrize("prompt", [">>> ", ">>>\x1b[C", ">>> \n", ">>>       \r\x1b[4C", ">>> \n\nbar\x1b[1;5H"])
async def test_the_blank_after_a_prompt_can_be_matched(app, prompt):
    app.shows(prompt)
    assert (await app.expect(">>> ")).before == ""


async def test_a_blank_that_has_not_come_is_waited_for(app):
    app.shows(">>>")
    with pytest.raises(AssertionError):
        await app.expect(">>> ")
    app.shows(" ")
    await app.expect(re.compile(r"> $"))


async def test_a_line_that_is_rewritten_is_new_and_one_that_is_only_redrawn_is_not(app):
    app.shows("job 50%")
    await app.expect("50%")
    app.shows("\r\x1b[Kjob 50%")
    with pytest.raises(AssertionError):
        await app.expect("50%")
    app.shows("\rjob 51%\nmenu")
    await app.expect(re.compile("^job 51%", re.M))
    await app.expect("menu")
    app.shows("\x1b[A\r\x1b[Jdone\n\n\n\n\n")
    assert (await app.expect("done")).before == ""


async def test_the_start_of_a_line_is_not_where_the_last_match_ended(app):
    app.shows("abc")
    await app.expect("ab")
    app.shows("\n\n\n\n\nc!")
    assert (await app.expect(re.compile("^c.?", re.M)))[0] == "c!"


async def test_a_cancelled_expect_uses_nothing_up(app):
    app.shows("once")
    with trio.CancelScope() as scope:
        scope.cancel()
        await app.expect("once")
    assert scope.cancelled_caught
    await app.expect("once")


@pytest.mark.parametrize("wanted", [b"x", re.compile(b"x"), ["a", "b"]])
async def test_what_is_not_text_is_refused(app, wanted):
    with pytest.raises(TypeError, match="give a str"):
        await app.expect(wanted)


def test_long_output_is_kept_whole():
    with script("print(*range(100_000), sep='\\n'); print('x' * 1_000_000); print('end')") as app:
        before = app.expect("end").before
    assert before == "".join(f"{number}\n" for number in range(100_000)) + "x" * 1_000_000 + "\n"
    assert app.transcript == before + "end\n"


def test_a_test_is_told_when_the_limit_is_passed():
    with sh("seq 1000; read x; seq 1000; echo end", max_transcript=5000) as app:
        app.expect("1000\n")
        app.press("enter")
        assert app.expect("end").before.split() == [str(number) for number in range(1, 1001)]
        with pytest.raises(AssertionError, match=r"limit of 5,000 characters.*max_transcript"):
            _ = app.transcript
    with sh("seq 9000; echo end", max_transcript=5000) as app:
        app.wait_exit()
        with pytest.raises(AssertionError, match="limit of 5,000"):
            app.expect("end")
