"""Large things share what they can and let go of what is dropped. `make bench ARGS=costs` has their times."""

import tracemalloc
import weakref

from asynccurses import A_BOLD, A_REVERSE
from asynccurses._api.view import buffer_of

from ..support import rows_of


def traced(work):
    """The result, and the most bytes that were in use for it."""
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


async def test_an_unused_row_costs_a_few_bytes(term):
    pad, size = traced(lambda: term.newpad(1_000_000, 50))
    pad.addstr(999_999, 0, "last")
    assert size < 12_000_000
    assert (pad.inwstr_nowait(999_999, 0, 4), pad.inwstr_nowait(999_998, 0, 4)) == ("last", "    ")


async def test_a_snapshot_copies_only_the_rows_that_changed(term):
    pad = term.newpad(2000, 200)
    for y in range(2000):
        pad.addstr(y, 0, f"row {y}")
    for win in (pad, pad.subpad(2000, 100, 0, 0)):
        before = win.snapshot()
        pad.addstr(7, 0, before.lines[7][:3].swapcase(), A_BOLD)
        after, size = traced(win.snapshot)
        assert size < 50 * 2000
        assert (before.lines[7].swapcase()[:3], after.cell(7, 0).attr) == (after.lines[7][:3], A_BOLD)
        assert before != after == win.snapshot()


async def test_a_pad_and_its_subpad_keep_their_rows_through_many_scrolls(term):
    pad = term.newpad(6, 9)
    part = pad.subpad(2, 9, 3, 0)
    pad.addstr("title\n")
    pad.scrollok(True)
    pad.setscrreg(1, 5)
    for number in range(40):
        pad.addstr(f"{number}\n")
        if number > 3:
            assert rows_of(pad) == ["title", *map(str, range(number - 3, number + 1)), ""]
            assert rows_of(part) == [str(number - 1), str(number)]


async def test_a_dropped_subwindow_is_freed_at_once(term):
    inner = term.stdscr.derwin(2, 9, 1, 1)
    inner.addstr("a")
    inner.syncok(True)
    inner.immedok(True)
    gone = weakref.ref(buffer_of(inner))
    del inner
    assert gone() is None


async def test_dropped_panels_are_passed_over(term):
    panels = [term.new_panel(term.newwin(1, 1)) for _ in range(40)]
    assert panels[0].above() is panels[1]
    del panels[1:38], panels[-1]
    assert (panels[0].above(), panels[1].below(), panels[1].above()) == (panels[1], panels[0], None)
    assert (term.bottom_panel(), term.top_panel()) == tuple(panels)


async def test_words_that_are_stored_together_are_there_for_every_call(term):
    win = term.newwin(2, 12)
    other = win.derwin(0, 0)
    for look in (
        lambda: other.inwstr_nowait(0, 0),
        lambda: other.snapshot().lines[0],
        lambda: other.dupwin().inwstr_nowait(0, 0),
        lambda: other.scrollok(True) or other.scroll(-1) or other.inwstr_nowait(1, 0),
        lambda: win.resize(3, 12) or win.inwstr_nowait(0, 0),
    ):
        win.erase()
        win.addstr(0, 4, "世界")
        win.addstr(0, 0, "a", A_REVERSE)
        for word in ("b", "cd", "e"):
            win.addstr(word, A_REVERSE)
        assert look().rstrip() == "abcde 界"
