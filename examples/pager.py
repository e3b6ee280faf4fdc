"""A pager on a pad: python examples/pager.py FILE. Arrows, paging keys and the wheel move; q quits."""

import sys
from pathlib import Path

import trio

import asynccurses as ac

WIDTH = 500


async def page(name: str, text: str) -> None:
    lines = text.removesuffix("\n").split("\n")
    async with ac.open_terminal(mouse=True) as term:
        term.curs_set(0)
        pad = term.newpad(len(lines), WIDTH)
        for y, line in enumerate(lines):
            pad.insstr(y, 0, line)  # inserting clips a long line; control characters show as ^[
        top = left = 0
        while True:
            height = max(term.LINES - 1, 1)
            top, left = max(min(top, len(lines) - height), 0), max(min(left, WIDTH - term.COLS), 0)
            place = f"lines {top + 1}-{min(top + height, len(lines))} of {len(lines)}"
            status = f" q quits  {place}  {name}".ljust(term.COLS)  # a long name is what gets cut
            term.stdscr.erase()
            term.stdscr.insstr(term.LINES - 1, 0, status, ac.A_REVERSE)
            term.stdscr.noutrefresh()
            await pad.refresh(top, left, 0, 0, height - 1, term.COLS - 1)
            match await term.get_event():
                case ac.KeyEvent("q"):
                    return
                case ac.KeyEvent("down" | "j" | "enter") | ac.MouseEvent(button="wheel_down"):
                    top += 1
                case ac.KeyEvent("up" | "k") | ac.MouseEvent(button="wheel_up"):
                    top -= 1
                case ac.KeyEvent("pagedown" | "space"):
                    top += height
                case ac.KeyEvent("pageup" | "b"):
                    top -= height
                case ac.KeyEvent("home" | "g"):
                    top = 0
                case ac.KeyEvent("end" | "G"):
                    top = len(lines)
                case ac.KeyEvent("right"):
                    left += 8
                case ac.KeyEvent("left"):
                    left -= 8


if __name__ == "__main__":
    path = Path(sys.argv[1] if len(sys.argv) > 1 else __file__)
    try:
        text = path.read_text(errors="replace")
    except OSError as problem:
        sys.exit(f"{path}: {problem.strerror}")
    try:
        trio.run(page, path.name, text)
    except KeyboardInterrupt:
        sys.exit(130)
