"""Makes seeded random calls, most of them wrong, on whatever `import curses` gives, and records how each ends.

usage: wrong_calls.py FIRST COUNT OUTPUT
"""

import contextlib
import curses
import curses.panel
import json
import random
import sys


class Index:
    """A number as numpy's are: not an int, but usable as one."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value

    def __repr__(self):
        return f"Index({self.value})"


class Other:
    """Stands for a second window."""

    def __repr__(self):
        return "window"


ODD = [None, 1.5, "", "x", "ab", "a\0", b"", b"x", b"ab", b"a\0", (), [1], bytearray(b"x"), True, Other()]
ODD += [-1, -7, 0, 40, 300, Index(1), Index(40), 1 << 31, 1 << 40, -(1 << 40), 1 << 70]

# Right arguments, a letter each: Y and X of a place, Number, Character, String, Attribute, Window, and so on.
PLACED = {
    "addch": "c ca",
    "insch": "c ca",
    "addstr": "s sa",
    "insstr": "s sa",
    "addnstr": "sn sna",
    "insnstr": "sn sna",
}
PLACED |= {"hline": "cn cna", "vline": "cn cna", "chgat": "a na", "instr": "- n", "getstr": "- n"}
PLACED |= dict.fromkeys(["delch", "inch", "getch", "getkey", "get_wch"], "-")
OF_WINDOW = {
    **{name: f"{forms} " + " ".join("yx" + form for form in forms.split()) for name, forms in PLACED.items()},
    **dict.fromkeys(["attron", "attroff", "attrset"], "a"),
    **dict.fromkeys(["bkgd", "bkgdset", "echochar"], "c ca"),
    **dict.fromkeys(["move", "mvwin", "mvderwin", "enclose", "resize", "setscrreg", "redrawln"], "yx"),
    **dict.fromkeys(["derwin", "subwin", "subpad"], "yx nnyx"),
    **dict.fromkeys(["refresh", "noutrefresh"], "- yxyxyx"),
    **dict.fromkeys(["overlay", "overwrite"], "w w00nnnn"),
    **dict.fromkeys(["clearok", "idcok", "idlok", "immedok", "keypad", "leaveok", "scrollok", "syncok"], "f"),
    **{"border": "- c cccccccc", "box": "- cc", "scroll": "- n", "insdelln": "n", "timeout": "0", "nodelay": "f"},
    **{"touchline": "yn ynf", "is_linetouched": "y", "notimeout": "f", "putwin": ""},
}
OF_MODULE = {
    **dict.fromkeys(["cbreak", "echo", "nl", "qiflush", "raw"], "- f"),
    **dict.fromkeys(["intrflush", "meta", "use_env"], "f"),
    **dict.fromkeys(["color_pair", "pair_number", "pair_content", "color_content", "keyname", "halfdelay"], "n"),
    **dict.fromkeys(["set_escdelay", "set_tabsize", "mouseinterval", "curs_set", "typeahead", "mousemask"], "n"),
    **dict.fromkeys(["tigetflag", "tigetnum", "tigetstr"], "t"),
    **dict.fromkeys(["unctrl", "ungetch", "unget_wch"], "c"),
    **dict.fromkeys(["newpad", "is_term_resized", "setsyx", "resize_term", "resizeterm"], "yx"),
    **{"newwin": "yx nnyx", "init_pair": "nnn", "init_color": "nnnn", "ungetmouse": "nnnnn", "has_key": "k"},
    **{"napms": "0", "delay_output": "0", "tparm": "b bn bnn", "putp": "b"},
}
OF_PANEL = {"move": "yx", "replace": "w", "set_userptr": "n", "new_panel": "w"}
# These take files, are Python functions, or would end the run.
LEFT_OUT = {"putwin", "getwin", "wrapper", "initscr", "start_color", "setupterm", "endwin", "filter", "flash"}
KNOWN = json.loads(sys.argv[4])


def right(source, letter):
    return source.choice(
        {
            "y": range(-1, 7),
            "x": range(-1, 12),
            "n": range(1, 5),
            "0": [0],
            "f": [0, 1],
            "c": ["a", b"b", 99, "\n", curses.ACS_PLUS],
            "s": ["", "ab", b"cd", "é" * 70, b"e" * 70, "\n" * 9],
            "a": [0, curses.A_BOLD, 1 << 8],
            "w": [Other()],
            "t": ["am", "cols", "cup", "nope"],
            "b": [b"%p1%d", b""],
            "k": [curses.KEY_UP, 600],
        }[letter]
    )


def arguments_for(source, forms):
    arguments = [right(source, letter) for letter in source.choice(forms.split()).replace("-", "")]
    for _ in range(source.choice([0, 1, 1, 1, 2])):
        place, harm = source.randint(0, len(arguments)), source.random()
        if harm < 0.15:
            arguments.insert(place, source.choice(ODD))
        elif arguments and harm < 0.25:
            del arguments[place - 1]
        elif arguments:
            arguments[place - 1] = source.choice(ODD)
    return arguments


def is_unsafe(name, arguments, on_pad):
    """It would take long, or ncurses would touch memory that is not its own."""
    numbers = [value.__index__() for value in arguments if hasattr(value, "__index__")]
    if name in ("napms", "delay_output"):
        return any(1 < number < 1 << 31 for number in numbers)
    if name in ("hline", "vline"):
        return any(number < 1 for number in numbers[-2:])
    if name in ("overlay", "overwrite"):
        return any(number < 0 for number in numbers)
    if name == "resize":
        return 1 in numbers or any(40 <= number < 1 << 31 for number in numbers)
    return name == "echochar" and on_pad


def outcome(function, arguments, keywords):
    try:
        result = function(*arguments, **keywords)
    except Exception as problem:
        return ["error" if isinstance(problem, curses.error) else type(problem).__name__, str(problem)]
    if isinstance(result, curses.window):
        return ["returns", "window", *result.getmaxyx(), *result.getbegyx()]
    return ["returns", "panel" if isinstance(result, curses.panel.panel) else repr(result)]


def one_call(source):
    parent, other = curses.newwin(8, 14, 1, 1), curses.newwin(6, 11)
    kind = source.choice(["window"] * 4 + ["subwindow", "pad", "pad"] + ["module"] * 4 + ["panel", "panels"])
    window = {"subwindow": parent.derwin(5, 10, 1, 1), "pad": curses.newpad(5, 10)}.get(kind) or curses.newwin(5, 10)
    window.nodelay(True)
    owner, known, forms = {
        "module": (curses, "module", OF_MODULE),
        "panel": (panel := curses.panel.new_panel(parent), "panel", OF_PANEL),
        "panels": (curses.panel, "panels", OF_PANEL),
    }.get(kind, (window, "window", OF_WINDOW))
    names = [name for name in KNOWN[known] if name not in LEFT_OUT]
    name = source.choice(names + [name for name in names if name in forms] * 3)
    arguments = arguments_for(source, forms.get(name) or "-")
    keywords = {"nope": 1} if source.random() < 0.03 and kind != "panel" else {}
    if is_unsafe(name, arguments, kind == "pad"):
        return None
    real = [other if isinstance(value, Other) else value for value in arguments]
    ended = outcome(getattr(owner, name), real, keywords)
    del panel, window, owner  # ncurses cannot delete a parent before its child
    return [kind, name, repr(arguments), bool(keywords), ended]


def reset():
    """Each call starts from the same state, whatever the last did."""
    curses.mouseinterval(166)
    curses.resize_term(24, 80)
    curses.flushinp()
    curses.cbreak()
    curses.noecho()
    curses.set_tabsize(8)
    curses.set_escdelay(25)
    curses.mousemask(-1)
    with contextlib.suppress(curses.error):
        while True:
            curses.getmouse()
    curses.curs_set(1)
    curses.setsyx(0, 0)
    curses.use_env(True)
    curses.typeahead(-1)


def main(stdscr, first, count, output):
    curses.use_default_colors()
    log = []
    for seed in range(int(first), int(first) + int(count)):
        reset()
        log.append(one_call(random.Random(seed)))
    with open(output, "w") as file:
        json.dump(log, file)


curses.wrapper(main, *sys.argv[1:4])
