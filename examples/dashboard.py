"""A dashboard that three tasks draw while a fourth reads keys. Space pauses; q quits."""

import itertools
import math
from collections import deque

import trio

import asynccurses as ac

CITIES = ("Zürich", "東京", "São Paulo", "서울", "Nairobi")
LEVELS = " ▁▂▃▄▅▆▇█"
# Text has the terminal's own colour, or both of ours, so that it can be read on any background and in 8 colours.
TITLE = ac.style(fg="#ffffff", bg="#1f3fbf", bold=True)
FRAME = ac.style(fg="#2fa8b8")
OK, SLOW = ac.style(fg="#000000", bg="#7fd962"), ac.style(fg="#000000", bg="#ffd454")


class Dashboard:
    """The figures are made up."""

    def __init__(self, term: ac.Terminal) -> None:
        self.term = term
        self.running = trio.Event()
        self.running.set()
        self.load_tick = self.traffic_tick = 0
        self.requests: deque[tuple[int, str]] = deque(maxlen=500)
        self.lay_out()

    def pause_or_resume(self) -> None:
        if self.running.is_set():
            self.running = trio.Event()
        else:
            self.running.set()
        self.draw_title()

    def draw_title(self) -> None:
        title = f" q quits, space {'pauses' if self.running.is_set() else 'resumes'}   asynccurses dashboard"
        self.term.stdscr.insstr(0, 0, title.ljust(self.term.COLS), TITLE)
        self.term.stdscr.noutrefresh()

    def lay_out(self) -> None:
        """The figures are kept apart from the windows, so new ones can show them all again."""
        self.term.stdscr.erase()
        self.draw_title()
        rows, cols = max(self.term.LINES, 11), max(self.term.COLS, 40)
        self.load = self.box("load", 7, cols // 2, 1, 0)
        self.traffic = self.box("requests", 7, cols - cols // 2, 1, cols // 2)
        self.log = self.box("log", rows - 8, cols, 8, 0)
        self.draw_load()
        self.draw_traffic()
        self.draw_log()

    def box(self, title: str, rows: int, cols: int, y: int, x: int) -> ac.Window:
        frame = self.term.newwin(rows, cols, y, x)
        frame.attrset(FRAME)
        frame.box()
        frame.addstr(0, 2, f" {title} ", ac.A_BOLD)
        frame.attrset(ac.A_NORMAL)
        frame.noutrefresh()
        return frame.derwin(rows - 2, cols - 4, 1, 2)

    def draw_load(self) -> None:
        self.load.erase()
        room = self.load.getmaxyx()[1] - 15
        for y, city in enumerate(CITIES):
            load = (math.sin(self.load_tick / 9 + 1.7 * y) + 1) / 2
            colour = (int(255 * min(2 * load, 0.9)), int(220 * min(2.2 - 2 * load, 1)), 50)
            self.load.addstr(y, 0, city)
            self.load.addstr(y, 10, f"{load:4.0%} ", ac.A_BOLD)
            self.load.addstr("■" * round(load * room), ac.style(fg=colour))
        self.load.noutrefresh()

    def draw_traffic(self) -> None:
        rows, cols = self.traffic.getmaxyx()
        moments = range(self.traffic_tick, self.traffic_tick + cols)
        heights = [int(20 + 11 * math.sin(x / 4) + 7 * math.sin(x / 1.7)) for x in moments]
        for y in range(rows):
            bars = "".join(LEVELS[min(max(height - 8 * (rows - 1 - y), 0), 8)] for height in heights)
            self.traffic.addstr(y, 0, bars, ac.style(fg=(230 - 15 * y, 110 - 12 * y, 240)))
        self.traffic.noutrefresh()

    def draw_log(self) -> None:
        self.log.erase()
        rows, _ = self.log.getmaxyx()
        for y, (number, city) in enumerate(list(self.requests)[-rows:]):
            slow = number % 4 == 0
            self.log.addstr(y, 0, f"request {number:<5}")
            self.log.addstr(" slow " if slow else "  ok  ", SLOW if slow else OK)
            self.log.insstr(f" from {city}")
        self.log.noutrefresh()

    async def show(self, seconds: float) -> None:
        """Send what has been drawn, and wait for the next turn."""
        await self.term.doupdate()
        await trio.sleep(seconds)
        await self.running.wait()

    async def follow_load(self) -> None:
        while True:
            self.load_tick += 1
            self.draw_load()
            await self.show(0.1)

    async def follow_traffic(self) -> None:
        while True:
            self.traffic_tick += 1
            self.draw_traffic()
            await self.show(0.2)

    async def follow_log(self) -> None:
        for request in enumerate(itertools.cycle(CITIES), 1):
            self.requests.append(request)
            self.draw_log()
            await self.show(0.5)


async def main() -> None:
    async with ac.open_terminal() as term, trio.open_nursery() as nursery:
        term.curs_set(0)
        dashboard = Dashboard(term)
        for task in (dashboard.follow_load, dashboard.follow_traffic, dashboard.follow_log):
            nursery.start_soon(task)
        async for event in term.events():
            match event:
                case ac.KeyEvent("q"):
                    break
                case ac.KeyEvent("space"):
                    dashboard.pause_or_resume()
                case ac.ResizeEvent():
                    dashboard.lay_out()
            await term.doupdate()
        nursery.cancel_scope.cancel()


if __name__ == "__main__":
    try:
        trio.run(main)
    except* KeyboardInterrupt:
        raise SystemExit(130) from None
