"""Things that curses programs do beside drawing. usage: habits.py NAME"""

import atexit
import curses
import curses.panel
import curses.textpad
import json
import multiprocessing
import os
import re
import select
import signal
import subprocess
import sys
import termios
import threading
import time


def outcome(function, *arguments):
    try:
        return repr(function(*arguments))
    except Exception as problem:
        return "error" if isinstance(problem, curses.error) else type(problem).__name__


def results():
    """Prints what calls give, from before initscr on."""
    log = []

    def note(owner, *calls):
        for call in calls:
            name, *arguments = (call,) if isinstance(call, str) else call
            log.append(
                [name, re.sub("<.*?>", "", repr(arguments)), outcome(lambda n=name, a=arguments: getattr(owner, n)(*a))]
            )

    def note_names():
        log.append([hasattr(curses, name) for name in ("LINES", "COLORS", "ACS_HLINE")])

    note_names()
    note(curses, "cbreak", "endwin", ("tigetstr", "cup"), ("newwin", 1, 1), ("color_pair", 1), ("setupterm", "nope"))
    win = curses.initscr()
    note_names()
    log.append({name: value for name, value in sorted(vars(curses).items()) if name.startswith("ACS_")})
    attributes = termios.tcgetattr(0)
    log.append([attributes[3] & (termios.ICANON | termios.ECHO | termios.ISIG | termios.NOFLSH), attributes[:2]])
    note(curses, ("init_pair", 1, 1, 1), ("color_pair", 1), "use_default_colors", "termattrs", "start_color")
    note_names()
    note(curses, "termattrs", "has_colors", "can_change_color", "has_ic", "has_il", "longname", "termname", "baudrate")
    note(curses, "erasechar", "killchar", ("pair_content", 0), ("pair_content", 9), ("init_pair", 1, -1, 0))
    note(curses, ("init_pair", 0, 1, 1), ("init_pair", 1, 999, 0), ("color_content", 3), ("color_content", 100))
    note(curses, ("init_pair", 70, 1, 2), ("init_pair", 90, 1, 2))
    note(curses, "use_default_colors", ("init_pair", 1, -1, 2), ("pair_content", 1), ("color_pair", 200))
    note(curses, ("curs_set", 0), ("curs_set", 2), ("curs_set", 1), ("curs_set", 5), ("halfdelay", 0), "getmouse")
    note(
        curses,
        ("halfdelay", 256),
        ("mousemask", -1),
        ("mousemask", 0),
        ("napms", 1),
        ("newwin", -1, 1),
        ("newpad", 0, 0),
    )
    note(curses, ("tigetnum", "cols"), ("tigetnum", "colors"), ("tigetflag", "am"), ("tparm", b"%p1%d", 7))
    win.keypad(True)
    note(curses, *[(name, code) for name in ("keyname", "has_key") for code in range(3, 411, 3)])
    note(curses, *[("unctrl", code) for code in range(160)])
    note(win, ("addstr", 23, 79, "x"), ("addch", 23, 79, "x"), ("addstr", 24, 0, "x"), ("addstr", 1), ("addstr", 1, 1))
    note(
        win, ("addstr", 1.5, 0, "x"), ("addch", "ab"), ("addch", -1), ("inch", 99, 0), ("instr", 99, 0), ("bkgd", "世")
    )
    note(win, ("getch", 99, 0), ("move", 0, 80), ("is_linetouched", 99), ("refresh", 1), ("subwin", 99, 99), "scroll")
    note(win, ("move", 2, 0), *[("addch", byte) for byte in "é世".encode()], "getyx", ("instr", 2, 0, 5))
    note(win, ("addnstr", 3, 0, "世界".encode(), 4), ("addstr", 4, 0, b"ok"), ("instr", 4, 0, 3))
    note(win, ("nodelay", 1), "getch", "getkey", "get_wch", "getstr")
    note(curses.newpad(5, 5), "refresh", ("mvwin", 0, 0), ("refresh", 0, 0, 0, 0, 2, 2))
    note(curses, "get_escdelay", ("init_pair", 0, 1, 2), ("pair_content", 0))
    note(curses, ("resizeterm", 24, 80), "flushinp")
    note(win, "getch", "getbkgd", ("addstr", 5, 0, "█世"), *[("inch", 5, x) for x in range(3)])
    note(win, ("addch", 6, 0, ord("x") | 1 << 8, 2 << 8), ("inch", 6, 0), ("bkgdset", 1), ("border", 1, 2))
    small = curses.newwin(2, 2)
    note(small, *[("overwrite", win, 0, 0, 8, 0, bottom, 1) for bottom in (9, 11)])
    note(curses, "isendwin", "endwin", "isendwin")
    with open(sys.argv[2], "w") as file:
        json.dump(log, file)


def own_escapes(win):
    sys.stdout.write("\x1b[?2004h\x1b[?1004h\x1b]2;own title\a")
    sys.stdout.flush()
    win.addstr("ready")
    keys = []
    while (key := win.get_wch()) != "q":
        keys.append(key)
        win.addstr(1, 0, ascii("".join(map(str, keys))))


def subprocess_(win):
    win.addstr("before")
    win.getch()
    curses.endwin()
    subprocess.run(["sh", "-c", 'printf "child> "; read line; test "$line" = typed'], check=True)
    win.addstr(" after")
    win.addstr(f" {win.getkey()}")
    win.getch()


def handlers(win):
    def resized(*_):
        curses.endwin()
        win.refresh()
        curses.resizeterm(*reversed(os.get_terminal_size()))

    def ask(*_):
        win.addstr(2, 0, "really?")
        win.addstr(f" {win.getkey()}")

    signal.signal(signal.SIGWINCH, resized)
    signal.signal(signal.SIGINT, ask)
    signal.signal(signal.SIGUSR1, lambda *_: None)
    key = None
    while key != ord("q"):
        win.addstr(0, 0, f"{curses.LINES}x{curses.COLS} key {key} ")
        key = win.getch()


def threads(win):
    keys, got = curses.newwin(1, 1, 9, 0), []
    reader = threading.Thread(target=lambda: got.extend(keys.getkey() for _ in range(3)))
    reader.start()
    frame = 0
    while reader.is_alive():
        frame += 1
        win.addstr(0, 0, "drawing" if frame > 20 else "")
        win.refresh()
        reader.join(0.001)
    win.addstr(1, 0, "got " + "".join(got))
    win.getch()


def selects(win):
    win.addstr("ready ")
    win.refresh()
    while select.select([sys.stdin], [], []):
        win.addstr(win.getkey())
        win.refresh()


def textbox(win):
    curses.textpad.rectangle(win, 0, 0, 2, 11)
    win.refresh()
    text = curses.textpad.Textbox(curses.newwin(1, 10, 1, 1)).edit()
    win.addstr(3, 0, repr(text))
    win.getch()


def wide_reads(win):
    cell = curses.complexchar("e\u0301", curses.A_BOLD, 300)
    win.addch(0, 0, cell)
    win.addstr("世!")
    run = win.in_wchstr(0, 0, 3)
    assert win.in_wch(0, 0) == run[0] == cell and win.in_wstr(0, 0, 4) == str(run) == "e\u0301世!"
    assert run[1:] + run[:1] == curses.complexstr(["世", "!", cell]) and len({run, run[:]}) == 1
    win.addstr(1, 0, run)
    win.insstr(1, 0, run[1:])
    assert win.in_wchstr(1, 0, 5) == run[1:] + run
    assert outcome(win.addch, cell, 0) == outcome(win.addstr, run, 0) == "TypeError"
    assert outcome(curses.complexchar, "ab") == outcome(curses.complexchar, "\u0301") == "ValueError"
    assert win.get_wstr() == "界"


def one_line():
    print("kept")
    curses.filter()
    curses.wrapper(lambda win: (win.addstr(f"rows: {curses.LINES}"), win.getch()))


def forgets_endwin():
    curses.initscr().keypad(True)
    curses.curs_set(0)
    atexit.register(lambda: os._exit(6) if sys.modules["__main__"].__file__ != os.path.abspath(__file__) else None)
    sys.exit(sys.argv[2:] == ["-x", "--help"] and 5)


def sketches(win):
    """Each row is something that programs draw by accident or by habit."""
    curses.init_pair(1, curses.COLOR_RED, curses.COLOR_BLUE)
    win.refresh()
    win.derwin(1, 20, 0, 0).addstr("a passing subwindow")
    win.addstr(1, 0, "a世界b")
    win.chgat(1, 2, 3, curses.A_REVERSE)
    win.hline(2, 0, 0, 5, curses.A_REVERSE)
    win.hline(3, 0, curses.color_pair(1), 5)
    framed = curses.newwin(3, 6, 4, 0)
    framed.bkgd(1, curses.color_pair(1))
    framed.border(2, 3)
    pad = curses.newpad(2, 9)
    panel = curses.panel.new_panel(pad)
    pad.noutrefresh(0, 0, 8, 0, 8, 8)
    pad.addstr("in a pad")
    win.addstr(9, 0, "done")
    win.refresh()
    framed.noutrefresh()
    curses.panel.update_panels()
    curses.doupdate()
    win.getch(0, 0)
    del panel


def past_the_source(win):
    source = curses.newpad(3, 9)
    source.addstr("copied")
    source.derwin(2, 6, 0, 0).overwrite(win, 0, 0, 0, 0, 1, 6)
    win.getch()


def polls(win):
    """As an event loop does: one read that does not wait, each time that there is input."""
    win.nodelay(True)
    curses.set_escdelay(20)
    curses.mousemask(curses.BUTTON1_CLICKED | curses.BUTTON1_PRESSED)
    win.addstr("ready")
    while win.refresh() or select.select([sys.stdin], [], []):
        win.addstr(f" {win.getch()}")


def peeks(win):
    win.addstr("ready ")
    while True:
        curses.ungetch(win.getch())
        win.addstr(win.get_wch())


def bytes_in_a_line(win):
    curses.echo()
    win.addstr("ready ")
    for _ in "é".encode():
        win.getch()
    win.addstr(1, 0, repr(win.getstr(2, 0)))
    win.getch()


def short_line(win):
    win.addstr("ready")
    win.addstr(2, 0, repr(win.getstr(1, 0, 5)))
    win.getch()


def causes():
    def tell(function, *arguments):
        try:
            function(*arguments)
        except Exception as problem:
            log.append([type(problem).__name__, str(problem), *getattr(problem, "__notes__", [])])

    log = []
    tell(curses.alloc_pair, 1, 2)
    win = curses.initscr()
    tell(curses.init_pair, 1, 1, 2)
    curses.start_color()
    tell(curses.free_pair, 0)
    tell(curses.free_pair, 99999)
    win.nodelay(True)
    tell(win.getkey)
    with open(sys.argv[2], "w") as file:
        json.dump(log, file)


def kernel_edits(win):
    curses.nocbreak()
    win.addstr("ready")
    win.refresh()
    win.addstr(f" [{input()}]")
    win.addstr(f" {win.getstr()!r}")
    win.refresh()
    win.addstr(f" [{input()}]")
    win.getch()


def sizes(win):
    while True:
        win.addstr(f"{win.getmaxyx()} {curses.tigetnum('cols')} ")
        if win.getch() == ord("w"):
            os.kill(os.getpid(), signal.SIGWINCH)
            win.timeout(20)
            while win.getch() != curses.KEY_RESIZE:
                pass
            win.addstr("KEY_RESIZE ")
            win.timeout(-1)


def ignores_env():
    curses.use_env(False)
    curses.wrapper(sizes)


def measures():
    curses.setupterm()
    print(f"{curses.tigetnum('lines')}x{curses.tigetnum('cols')}")


def ui_thread():
    def ui(win):
        win.timeout(20)
        win.addstr("ready")
        while win.getch() != curses.KEY_RESIZE:
            pass
        win.addstr(f" {win.getmaxyx()}")
        win.timeout(-1)
        win.getch()

    def started_here(win):
        threading.Thread(target=ui, args=(win,)).start()
        time.sleep(60)

    threading.Thread(target=curses.wrapper, args=(ui,)).start() if sys.argv[2:] else curses.wrapper(started_here)


def reads_to_the_end():
    win = curses.initscr()
    curses.noecho()
    keys = [win.getch() for _ in range(3)]
    win.addstr(f"keys {keys}")
    win.refresh()
    print(keys, outcome(curses.cbreak), outcome(curses.endwin), file=sys.stderr)


def outlives_its_terminal(win):
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    win.addstr("ready")
    log = [outcome(win.getch), outcome(win.addstr, "more"), outcome(win.refresh)]
    win.timeout(1)
    log += [outcome(win.getch), outcome(win.get_wch)]
    win.timeout(-1)
    log.append(outcome(win.getch))
    with open(sys.argv[2], "w") as file:
        json.dump(log, file)
    os._exit(0)


def frees_a_screen():
    ptys = [os.openpty()[1] for _ in range(2)]

    def are_the_shells():
        return [bool(termios.tcgetattr(fd)[3] & termios.ICANON) for fd in ptys]

    win = curses.newterm("xterm", ptys[0], ptys[0]).stdscr
    curses.newterm("xterm", ptys[1], ptys[1])
    win.addstr("its window keeps it")
    win.refresh()
    print(are_the_shells())
    del win
    print(are_the_shells(), outcome(curses.newterm, "no-such-terminal", ptys[0], ptys[0]))


def tell_which_curses():
    print("child has", curses.__name__, curses.textpad.curses.__name__, flush=True)


def children():
    context = multiprocessing.get_context(sys.argv[2])
    context.set_forkserver_preload(["curses.textpad"])
    child = context.Process(target=tell_which_curses)
    child.start()
    child.join()


if __name__ == "__main__":
    habit = globals()[sys.argv[1]]
    curses.wrapper(habit) if habit.__code__.co_argcount else habit()
