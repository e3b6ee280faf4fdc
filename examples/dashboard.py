"""A dashboard that three tasks draw while a fourth reads keys. Space pauses; q quits."""

import itertools
import math

import trio

import asynccurses as ac

CITIES = ("Zürich", "東京", "São Paulo", "서울", "Nairobi")
LEVELS = " ▁▂▃▄▅▆▇█"


class Dashboard:
    """The figures are made up."""

    def __init__(self, term: ac.Terminal) -> None:
        self.term = term
        self.paused = False
        self.lay_out()

    def draw_title(self) -> None:
        title = f" asynccurses dashboard   space {'resumes' if self.paused else 'pauses'}, q quits"
        self.term.stdscr.insstr(0, 0, title.ljust(self.term.COLS), ac.style(fg="#000", bg="#7fd1ff", bold=True))
        self.term.stdscr.noutrefresh()

    def lay_out(self) -> None:
        self.term.stdscr.erase()
        self.draw_title()
        rows, cols = max(self.term.LINES, 12), max(self.term.COLS, 50)
        self.load = self.box("load", 7, cols // 2, 1, 0)
        self.traffic = self.box("requests", 7, cols - cols // 2, 1, cols // 2)
        self.log = self.box("log", rows - 8, cols, 8, 0)
        self.log.scrollok(True)

    def box(self, title: str, rows: int, cols: int, y: int, x: int) -> ac.Window:
        frame = self.term.newwin(rows, cols, y, x)
        frame.attrset(ac.style(fg="#5f6b85"))
        frame.box()
        frame.addstr(0, 2, f" {title} ", ac.A_BOLD)
        frame.attrset(ac.A_NORMAL)
        frame.noutrefresh()
        return frame.derwin(rows - 2, cols - 4, 1, 2)

    async def show(self, window: ac.Window, seconds: float) -> None:
        await window.refresh()
        await trio.sleep(seconds)

    async def draw_load(self) -> None:
        for tick in itertools.count():
            if not self.paused:
                self.load.erase()
                room = self.load.getmaxyx()[1] - 16
                for y, city in enumerate(CITIES):
                    load = (math.sin(tick / 9 + 1.7 * y) + 1) / 2
                    colour = (int(80 + 175 * load), int(230 - 130 * load), 120)
                    self.load.addstr(y, 0, city)
                    self.load.addstr(y, 10, f"{load:4.0%} ", ac.A_BOLD)
                    self.load.addstr("■" * round(load * room), ac.style(fg=colour))
            await self.show(self.load, 0.1)

    async def draw_traffic(self) -> None:
        for tick in itertools.count():
            if not self.paused:
                rows, cols = self.traffic.getmaxyx()
                heights = [int(20 + 11 * math.sin(x / 4) + 7 * math.sin(x / 1.7)) for x in range(tick, tick + cols)]
                for y in range(rows):
                    bars = "".join(LEVELS[min(max(height - 8 * (rows - 1 - y), 0), 8)] for height in heights)
                    self.traffic.addstr(y, 0, bars, ac.style(fg=(150 - 20 * y, 200 - 20 * y, 255)))
            await self.show(self.traffic, 0.2)

    async def draw_log(self) -> None:
        for number, city in enumerate(itertools.cycle(CITIES), 1):
            if not self.paused:
                slow = number % 4 == 0
                self.log.addstr(f"\nrequest {number:<4}", ac.A_DIM)
                self.log.addstr("slow " if slow else "ok   ", ac.style(fg="#ffb454" if slow else "#7fd962"))
                self.log.addstr(f"from {city}")
            await self.show(self.log, 0.5)


async def main() -> None:
    async with ac.open_terminal() as term, trio.open_nursery() as nursery:
        term.curs_set(0)
        dashboard = Dashboard(term)
        for task in (dashboard.draw_load, dashboard.draw_traffic, dashboard.draw_log):
            nursery.start_soon(task)
        async for event in term.events():
            match event:
                case ac.KeyEvent("q"):
                    break
                case ac.KeyEvent("space"):
                    dashboard.paused = not dashboard.paused
                    dashboard.draw_title()
                case ac.ResizeEvent():
                    dashboard.lay_out()
        nursery.cancel_scope.cancel()


if __name__ == "__main__":
    try:
        trio.run(main)
    except* KeyboardInterrupt:
        raise SystemExit(130) from None
