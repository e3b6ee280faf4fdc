"""Uses the calls that CPython's curses is gaining: compat's, or else the C library's.

usage: newer_calls.py NAME OUTPUT
"""

import curses
import fcntl
import importlib
import json
import locale
import os
import random
import select
import struct
import sys
import termios

locale.setlocale(locale.LC_ALL, "")
newer = curses if curses.__name__.startswith("asynccurses") else importlib.import_module("c_library")
log = []
FLAGS = [0, curses.A_BOLD, curses.A_UNDERLINE | curses.A_REVERSE]
CLUSTERS = ["a", "é", "e\u0301", "ж", "x\u0323\u0308", "─"]
SWITCHES = ["clearok", "idcok", "idlok", "keypad", "leaveok", "nodelay", "notimeout", "scrollok", "syncok", "immedok"]
GETTERS = ["is_cleared", *(f"is_{name}" for name in SWITCHES[1:]), "is_pad", "is_subwin", "getdelay", "getscrreg"]


def outcome(owner, name, *arguments):
    try:
        result = getattr(owner, name)(*arguments)
    except curses.error:
        return "error"
    return [str(result), result.attr, result.pair] if hasattr(result, "pair") else result


def note(owner, name, *arguments):
    log.append([name, arguments, outcome(owner, name, *arguments)])


def note_window(win):
    for name in (*GETTERS, "getyx", "getbegyx", "getmaxyx", "attr_get", "getbkgrnd"):
        note(win, name)
    rows, cols = win.getmaxyx()
    log.append([[outcome(win, "in_wch", y, x) for x in range(cols)] for y in range(rows)])
    log.append([outcome(win, "in_wstr", y, 0) for y in range(rows)])


def windows(_):
    for seed in range(300):
        source = random.Random(seed)
        choice, number = source.choice, source.randint
        win = choice([lambda: newer.newwin(4, 7, 2, 3), lambda: newer.newpad(4, 7)])()
        win = win.derwin(3, 5, 1, 1) if seed % 3 == 0 else win
        note(win, choice(["bkgd", "bkgdset"]), choice([" ", choice(CLUSTERS)]), choice(FLAGS) | number(0, 2) << 8)
        for _ in range(number(1, 12)):
            calls = [
                (choice(SWITCHES[:-1] if win.is_pad() else SWITCHES[1:]), number(0, 1)),
                ("timeout", number(-1, 3)),
                ("setscrreg", number(0, 1), win.getmaxyx()[0] - 1),
                ("attr_set", choice(FLAGS), choice([0, 1, 300])),
                (choice(["attr_on", "attr_off"]), choice(FLAGS)),
                ("color_set", choice([0, 2, 300])),
                ("mouse_trafo", number(-1, 7), number(-1, 11), number(0, 1)),
                ("move", number(0, 2), number(0, 3)),
                *[(choice(["addch", "insch"]), choice(CLUSTERS), choice(FLAGS))] * 3,
                (choice(["hline", "vline"]), choice(CLUSTERS), number(1, 9), choice(FLAGS)),
                ("border", *source.choices(CLUSTERS, k=8)),
            ]
            note(win, *choice(calls))
        twin = win.dupwin()
        twin.color_set(1)  # ncurses forgets to copy the pair
        note_window(twin)
        twin.erase()
        note_window(win)


def characters(stdscr):
    for text in ["a", " ", "\x01", "\x1b", "\x7f", "é", "世", "e\u0301"]:
        note(newer, "wunctrl", text)
    note(newer, "erasewchar")
    note(newer, "killwchar")
    for mask in (0, 1, 0):
        curses.mousemask(mask)
        note(newer, "has_mouse")
    win = newer.newwin(1, 9, 0, 0)
    note(win, "echochar", "e\u0301", 0)
    note(win, "echochar", "世", curses.A_BOLD)
    note(win, "in_wstr", 0, 0)
    win = newer.newwin(2, 3, 0, 0)
    win.box(0, 0)
    note_window(win)


def pairs(_):
    """On a terminal with 64 pairs, until just before those and the spare ones run out."""
    source = random.Random(1)
    note(newer, "assume_default_colors", 3, -1)
    note(curses, "pair_content", 0)
    curses.init_pair(2, 1, 1)
    for _ in range(1500):
        colours = source.randint(-1, 7), source.randint(-1, 7)
        note(newer, source.choice(["alloc_pair", "alloc_pair", "find_pair"]), *colours)
        if (pair := log[-1][-1]) not in (-1, "error"):
            note(curses, "pair_content", pair)
            if pair > 75:
                break
            if source.random() < 0.3:
                note(newer, "free_pair", pair)
                note(newer, "find_pair", *colours)
    for pair in (0, 81):
        note(newer, "free_pair", pair)
    win = newer.newwin(1, 2, 0, 0)
    for name, *arguments in (("color_set", 80), ("color_set", 81), ("attr_set", 0, 999999)):
        note(win, name, *arguments)
        note(win, "attr_get")
    note(newer, "reset_color_pairs")
    note(curses, "pair_content", 2)
    note(newer, "find_pair", *colours)


def definitions(_):
    source = random.Random(2)
    sequences = ["\x1bOA", "\x1bOB", "\x1bO", "\x1bOAx", "\x1b[9z", "\x1b[9", "jk", "\x1b[1;5A", "\x1b[<", "q"]
    codes = [curses.KEY_UP, curses.KEY_DOWN, 700, 701]
    for _ in range(400):
        sequence, code = source.choice(sequences[:-2] + sequences[-1:]), source.choice(codes)
        # ncurses keeps the start of a sequence that it has removed, and then says that it has removed that too.
        removal = [(sequence, 0)] * (newer.key_defined(sequence) > 0 or sequence in ("jk", "q"))
        note(newer, "define_key", *source.choice([(sequence, code), (sequence, code), (None, code), *removal]))
        log.append([newer.key_defined(sequence) for sequence in sequences] + [curses.has_key(code) for code in codes])
    for code, flag in [(curses.KEY_LEFT, flag) for flag in (1, 0, 0, 1, 1)] + [(900, 0)]:
        note(newer, "keyok", code, flag)
        log.append([newer.key_defined("\x1bOD"), curses.has_key(code)])


def extended_keys(_):
    for code in range(curses.KEY_MAX, curses.KEY_MAX + 250):
        name = curses.keyname(code).decode()
        log.append([code, name, curses.has_key(code), name and newer.key_defined(curses.tigetstr(name).decode())])


def typed(stdscr):
    newer.define_key("\x1b[9z", 700)
    newer.define_key("jk", 701)
    newer.define_key("\x1bOB", 0)
    newer.keyok(curses.KEY_UP, False)
    stdscr.addstr("ready")
    while (key := stdscr.getch()) != ord("."):
        log.append(key)


def screens(_):
    ptys, made = [os.openpty() for _ in range(2)], []
    for (_, slave), name, size in zip(ptys, ["xterm", "vt100"], [(10, 30), (12, 50)], strict=True):
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", *size, 0, 0))
        made.append(newer.newterm(name, slave, slave))
        made[-1].stdscr.keypad(True)
    for index in (0, 1, 1, 0):
        (master, _), screen = ptys[index], made[index]
        log.append(made.index(newer.set_term(screen)))
        log.append([screen.stdscr.getmaxyx(), newer.newwin(0, 0, 1, 1).getmaxyx(), curses.termname().decode()])
        log.append([curses.has_colors(), curses.tigetnum("colors")])
        screen.stdscr.addstr(f"on{index}")
        os.write(master, b"\x1bOA")
        log.append(screen.stdscr.getch())
        shown = b""
        while b"on%d" % index not in shown:
            shown += os.read(master, 9999)
        log.append(
            bool(select.select([ptys[1 - index][0]], [], [], 0)[0]) and b"on" in os.read(ptys[1 - index][0], 999)
        )
    for index in (0, 1):
        newer.set_term(made[index])
        curses.endwin()
        log.append(bool(termios.tcgetattr(ptys[index][1])[3] & termios.ICANON))
    curses.doupdate()  # so that there is something for `wrapper` to end


curses.wrapper(globals()[sys.argv[1]])
with open(sys.argv[2], "w") as file:
    json.dump(log, file)
