import trio

import asynccurses as ac


async def main():
    async with ac.open_terminal() as term:
        win = term.stdscr
        win.box()
        win.addch(7, 29, "Z")
        log = win.derwin(3, 28, 1, 1)
        log.scrollok(True)
        log.syncok(True)
        log.addstr("one\ntwo 世界 e\u0301 😀|\nthree")
        win.addstr(4, 1, "你好")
        await win.get_wch()
        log.addstr("\nfour")
        win.addstr(4, 2, "X")
        win.addstr(5, 1, "bold red", term.style(fg="red", bold=True))
        win.addstr(" \x1b[2J")
        win.addstr(6, 1, "a\u200d")
        win.addstr(6, 2, "é")
        await win.get_wch(6, 3)


trio.run(main)
