"""A fuzzy picker: ls | python examples/picker.py. Type to narrow, arrows or a click to choose, Enter to print."""

import re
import sys

import trio

import asynccurses as ac

MOST_SHOWN = 8
FOUND = ac.style(fg="green", bold=True)


def search(lines: list[str], query: str) -> list[tuple[str, list[int]]]:
    """The lines that have the query's characters in order, with their places. The closest matches come first."""
    pattern = re.compile("".join(f"[^{c}]*+({c})" for c in map(re.escape, query)), re.IGNORECASE)
    matches = ((line, pattern.match(line)) for line in lines)
    found = [(line, [match.start(n + 1) for n in range(len(query))]) for line, match in matches if match]
    return sorted(found, key=lambda item: item[1][-1] - item[1][0] if query else 0)


def draw_line(win: ac.Window, y: int, line: str, places: list[int], attr: int) -> None:
    # Inserting pushes what is there to the right, and never wraps. So the pieces go in from the last.
    cuts = [0, *(place + side for place in places for side in (0, 1)), len(line)]
    for n in reversed(range(len(cuts) - 1)):
        win.insstr(y, 0, line[cuts[n] : cuts[n + 1]], attr | FOUND if n % 2 else attr)


async def pick(lines: list[str]) -> str | None:
    async with ac.open_terminal(inline=1, mouse="buttons") as term:
        box = ac.Textbox(prompt := term.newwin(1, 0, 0, 2))
        query, found, chosen = "", search(lines, ""), 0
        while True:
            term.set_inline_height(1 + min(len(found), MOST_SHOWN))
            prompt.resize(1, max(term.COLS - 2, 1))
            chosen = max(min(chosen, len(found) - 1), 0)
            top = max(chosen - term.LINES + 2, 0)
            term.stdscr.erase()
            term.stdscr.insstr(0, 0, ">", FOUND)
            for y, (line, places) in enumerate(found[top : top + term.LINES - 1], 1):
                draw_line(term.stdscr, y, line, places, ac.A_REVERSE if top + y - 1 == chosen else 0)
            term.stdscr.noutrefresh()
            box.draw()
            await prompt.refresh()
            match event := await term.get_event():
                case ac.KeyEvent("escape"):
                    return None
                case ac.KeyEvent("enter") if found:
                    return found[chosen][0]
                case ac.MouseEvent(y, button="left", action="press") if 0 < y <= len(found) - top:
                    return found[top + y - 1][0]
                case ac.KeyEvent("down") | ac.MouseEvent(button="wheel_down"):
                    chosen += 1
                case ac.KeyEvent("up") | ac.MouseEvent(button="wheel_up"):
                    chosen -= 1
            box.handle(event)
            if box.text != query:
                query, found, chosen = box.text, search(lines, box.text), 0


if __name__ == "__main__":
    if sys.stdin.isatty():
        sys.exit(__doc__)
    try:
        choice = trio.run(pick, sys.stdin.buffer.read().decode(errors="replace").splitlines())
    except KeyboardInterrupt:
        sys.exit(130)
    if choice is None:
        sys.exit(1)
    print(choice)
