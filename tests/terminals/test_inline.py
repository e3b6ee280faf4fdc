"""An inline region in real terminals, judged by their own scrollback."""

from difflib import unified_diff

import pytest
import trio

import asynccurses as ac

from . import hosts
from .hosts import COLS, ROWS, until
from .test_real import display, kinds, opened, settled, started  # noqa: F401 (fixtures)

every_terminal = kinds(hosts.ScrollingXterm, hosts.Tmux, hosts.Kitty)


@pytest.fixture
def host(started):  # noqa: F811
    started.resize(ROWS, COLS)
    started.report("\x1b[m\x1b[H\x1b[2J\x1b[3J")
    return started


async def holds(host, term, lines):
    def history():
        return [line.rstrip() for line in host.history().rstrip().split("\n")]

    if term:
        await settled(term)
    until(lambda: history() == lines, lambda: "\n".join(unified_diff(lines, history(), lineterm="")))


def draw(term, label):
    rows = [f"{label} {y} ".ljust(term.COLS - 7 * y, "#") for y in range(term.LINES)]
    term.stdscr.erase()
    for y, row in enumerate(rows):
        term.stdscr.insstr(y, 0, row)
    term.stdscr.move(term.LINES - 1, 5)
    return rows


@every_terminal
async def test_a_region_in_the_very_first_cell_is_never_saved_as_scrollback(host):
    async with opened(host, inline=3) as term:
        for number in range(4):
            term.stdscr.clear()
            await holds(host, term, draw(term, f"frame {number}"))
        term.print("printed")
        await holds(host, term, ["printed", *draw(term, "last")])
    await holds(host, None, ["printed"])


# kitty 0.26 lets the cursor slip down as it rewraps. xterm keeps a narrowed row's cells up to a multiple of four.
@kinds(hosts.ScrollingXterm, hosts.Tmux)
@pytest.mark.parametrize("visibility", [0, 1])
async def test_printing_and_resizing_leave_each_line_once(host, visibility):
    printed = [f"shell {number}" for number in range(30)]
    host.write("".join(line + "\r\n" for line in printed))
    async with opened(host, inline=3, keep=True) as term:
        term.curs_set(visibility)
        for step, (rows, cols, height) in enumerate([(24, 40, 3), (24, 70, 4), (15, 32, 2), (30, 60, 3), (20, 44, 1)]):
            lines = [f"line {step}.{number} 世界" for number in range(12 * step + 1)]
            term.print(*lines, sep="\n")
            printed += lines
            await holds(host, term, printed + draw(term, "before"))
            term.stdscr.move(0, 30)  # the row shrinks, and the terminal must not go on counting what was erased
            term.stdscr.clrtoeol()
            term.stdscr.move(term.LINES - 1, 25)
            await settled(term)
            host.resize(rows, cols)
            await settled(term)
            term.set_inline_height(height)
            await holds(host, term, printed + draw(term, "after"))
        kept = draw(term, "kept")
        await term.stdscr.refresh()
    host.write("prompt$")
    await holds(host, None, [*printed, *kept, "prompt$"])


@kinds(hosts.Tmux)
@pytest.mark.parametrize(("above", "strays"), [(1, ["top"]), (3, [])])
async def test_tmux_keeps_a_copy_only_of_rows_that_rewrapping_pushes_off_its_top(host, above, strays):
    shell = [f"shell {number}" for number in range(above)]
    host.write("".join(line + "\r\n" for line in shell))
    async with opened(host, inline=3) as term:
        term.stdscr.addstr(f"top\n{'#' * 59}\n>")
        await settled(term)
        host.resize(ROWS, 20)
        await holds(host, term, [*shell, *strays, "top", "#" * 20, ">"])


@every_terminal
async def test_a_streamed_line_is_one_line_and_unfinished_output_keeps_its_own(host):
    host.write("unfinished")
    words = [f"word{number}" + "界" * (number % 3) for number in range(40)]
    async with opened(host, inline=2) as term:
        draw(term, "live")
        await settled(term)
        await settled(term)
        host.resize(ROWS, COLS + 20)
        await settled(term)
        for word in words:
            term.print(word, end="-", attr=ac.A_BOLD)
            await term.stdscr.refresh()
        await holds(host, term, ["unfinished", "-".join([*words, ""]), *draw(term, "live")])
    host.write("end")
    await holds(host, None, ["unfinished", "-".join([*words, "end"])])


@kinds(hosts.ScrollingXterm)
async def test_a_click_counts_from_the_top_of_the_region(host):
    host.focus()
    async with opened(host, inline=3, mouse="buttons") as term:
        term.print("\n" * 9)
        await settled(term)
        geometry = dict(
            line.split("=") for line in host.run("xdotool", "getwindowgeometry", "--shell", host.window).split()
        )
        for row in (5, 11):
            host.run(
                "xdotool",
                "mousemove",
                "--window",
                host.window,
                5,
                int((row + 0.5) * int(geometry["HEIGHT"]) / ROWS),
                "click",
                1,
            )
        with trio.fail_after(30):
            assert await term.get_event() == ac.MouseEvent(1, 0, "left", "press")
