"""Runs seeded random drawing programs on whatever `import curses` gives, and records what happens.

usage: random_drawing.py FIRST COUNT OUTPUT [show]
With "show", each program is also put on the terminal, which is held until a key comes.
"""

import contextlib
import curses
import json
import os
import random
import sys

FLAGS = [0, 0, 0, curses.A_BOLD, curses.A_UNDERLINE, curses.A_REVERSE, curses.A_BOLD | curses.A_REVERSE]


class Program:
    def __init__(self, seed, stdscr, show):
        self.random = random.Random(seed)
        self.show = show
        self.log = []
        self.stdscr = stdscr
        self.windows = [curses.newwin(*self.place()), curses.newwin(*self.place())]
        self.pad = curses.newpad(*self.place()[:2]) if seed % 3 == 0 else None
        self.windows += [self.pad] * bool(self.pad)
        self.bottoms = {}
        self.parents = {}

    def place(self):
        number = self.random.randint
        return number(1, 7), number(1, 18), number(0, 5), number(0, 12)

    def attr(self):
        return self.random.choice(FLAGS) | self.random.choice([0, 0, 1, 2, 3]) << 8

    def text(self):
        alphabet = self.random.choice(["abc xyz", "abc xyz", "ab é\n", "abcd \t\n\r\b\x01\x7f"])
        return "".join(self.random.choices(alphabet, k=self.random.choice([0, 1, 2, 5, 9, 30])))

    def character(self, controls=""):
        plain = self.random.choice("ab#. " + controls)
        return self.random.choice([plain, ord(plain), ord(plain) | self.random.choice(FLAGS), curses.ACS_PLUS])

    def area(self, window):
        """The arguments of a refresh."""
        number = self.random.randint
        corner, rectangle = [number(-1, 2), number(-1, 3)], [number(-1, 5), number(-1, 9), number(4, 16), number(8, 40)]
        return corner + rectangle if self.root(window) is self.pad else []

    def call(self, window):
        """A method's name and its arguments."""
        number, choice = self.random.randint, self.random.choice
        rows, cols = window.getmaxyx()
        somewhere = (
            (number(-1, rows), number(-1, cols)) if number(0, 9) == 0 else (number(0, rows - 1), number(0, cols - 1))
        )
        at, attr = choice([(), somewhere]), choice([(), (self.attr(),)])
        calls = [
            *[("addstr", *at, self.text(), *attr)] * 8,
            *[("addch", *at, self.character("\n\t\b\x02"), *attr)] * 4,
            ("addnstr", *at, self.text(), number(-1, 6), *attr),
            ("insstr", *at, self.text(), *attr),
            ("insnstr", *at, self.text(), number(-1, 6), *attr),
            ("insch", *at, self.character("\t\x02"), *attr),
            ("delch", *at),
            ("move", *somewhere),
            (choice(["insertln", "deleteln", "clrtoeol", "clrtobot", "standout", "standend", "box"]),),
            (choice(["erase", "clrtoeol", "touchwin", "untouchwin", "syncup", "syncdown", "cursyncup"]),),
            ("insdelln", number(-4, 4)),
            ("scroll", number(-4, 4)),
            ("scrollok", number(0, 2) > 0),
            ("syncok", number(0, 1)),
            ("setscrreg", number(0, rows), choice([rows - 1, number(0, rows)])),
            (choice(["attron", "attroff", "attrset"]), self.attr()),
            (choice(["bkgd", "bkgdset"]), choice(" _."), *attr),
            (choice(["hline", "vline"]), *at, choice([0, self.character()]), number(1, 25), *attr),
            ("border", *[choice([0, self.character()]) for _ in range(number(0, 8))]),
            ("chgat", *at, *choice([(), (number(-1, 9),)]), self.attr()),
            ("touchline", number(0, rows - 1), number(0, 3), number(0, 1)),
            ("mvwin", number(0, 7), number(0, 15)),
            ("mvderwin", number(0, 2), number(0, 4)),
            ("resize", number(1, 7), number(1, 18)),
            (choice(["derwin", "subwin"]), number(0, 3), number(0, 6), number(0, 3), number(0, 6)),
            (choice(["overlay", "overwrite"]), choice(self.windows), *choice([(), [number(0, 3) for _ in range(6)]])),
            ("echochar", self.character()),
            (choice(["clear", "redrawwin"]),),
            *[("noutrefresh", *self.area(window))] * 2,
        ]
        return choice(calls)

    def root(self, window):
        return self.root(self.parents[id(window)]) if id(window) in self.parents else window

    def differs_on_purpose(self, window, name, arguments):
        """The rows of the table in docs/from-curses.md that these programs could meet."""
        if name in ("overlay", "overwrite"):
            if len(arguments) > 1:  # ncurses reads one row or column past the source, and can crash
                y, x, top, left, bottom, right = arguments[1:]
                if y + bottom - top == window.getmaxyx()[0] or x + right - left == window.getmaxyx()[1]:
                    return True
            return self.root(window) is self.root(arguments[0])  # ncurses reads what it has just written
        ch = (
            arguments[2 if len(arguments) > 2 + (name != "insch") else 0]
            if name in ("insch", "hline", "vline")
            else None
        )
        if name == "insch" and (ch == "\t" or (isinstance(ch, int) and ch & 0xFF == 9)):
            return len(arguments) % 2 == 0 or ch not in ("\t", 9)  # with an attribute, ncurses inserts ^I
        if ch == 0 and name != "insch" and len(arguments) % 2:  # with an attribute, ncurses draws NUL
            return True
        if name in ("border", "box"):  # ncurses reaches outside a window of one column
            return window.getmaxyx()[1] == 1
        if name == "resize" and window in self.parents.values():  # ncurses can crash when it trims a subwindow
            return any(new < old for new, old in zip(arguments, window.getmaxyx(), strict=True))
        if (
            name in ("addstr", "addnstr", "addch", "insstr", "insnstr")
            and self.bottoms.get(id(window), 99) < window.getmaxyx()[0] - 1
        ):
            # Below a scrolling region, ncurses lets the cursor leave the window.
            placed = len(arguments) > 2 and not isinstance(arguments[0], str)
            return (arguments[0] if placed else window.getyx()[0]) > self.bottoms[id(window)]
        return False

    def step(self):
        index = self.random.randrange(len(self.windows))
        window = self.windows[index]
        name, *arguments = self.call(window)
        if self.differs_on_purpose(window, name, arguments):
            return
        if name == "bkgd":  # ncurses keeps the window's pair, until some call with an attribute drops it
            window.attroff(curses.A_COLOR)
        try:
            result = getattr(window, name)(*arguments)
        except curses.error:
            result = "error"
        if name == "resize":  # ncurses forgets changes that it has not shown yet
            window.touchwin()
        if name == "setscrreg" and result is None:
            self.bottoms[id(window)] = arguments[1]
        if isinstance(result, curses.window):
            self.parents[id(result)] = window
            self.windows.append(result)
            result = "window"
        shown = [self.windows.index(a) if isinstance(a, curses.window) else a for a in arguments]
        self.log.append([index, name, shown, result, window.getyx(), window.getmaxyx()])

    def run(self):
        for _ in range(self.random.choice([3, 10, 40])):
            self.step()
        if self.show:
            for window in self.windows:
                with contextlib.suppress(curses.error):
                    window.noutrefresh(*self.area(window))
            curses.doupdate()
        for window in self.windows:
            rows, cols = window.getmaxyx()
            self.log.append([window.getyx(), window.getbegyx(), window.getparyx()])
            self.log += [" ".join(f"{window.inch(y, x):x}" for x in range(cols)) for y in range(rows)]
        while self.windows:  # ncurses cannot delete a parent before its child
            self.parents.pop(id(self.windows.pop()), None)
        return self.log


def main(stdscr, first, count, output, show=""):
    for pair in (1, 2, 3):
        curses.init_pair(pair, pair, pair + 3)
    logs = []
    for seed in range(int(first), int(first) + int(count)):
        stdscr.erase()
        stdscr.noutrefresh()
        logs.append(Program(seed, stdscr, show).run())
        if show:
            os.write(1, b"\x1b]2;%d\a" % seed)
            os.read(0, 1)
    with open(output, "w") as file:
        json.dump(logs, file)


curses.wrapper(main, *sys.argv[1:])
