"""The calls that the standard library's curses lacks, made on the ncurses that it has loaded."""

import _curses
import ctypes
import curses
import os
from ctypes import POINTER, byref, c_bool, c_char_p, c_int, c_short, c_uint, c_void_p, c_wchar, c_wchar_p

LIBRARY = ctypes.CDLL(getattr(_curses, "__file__", None))


class Cchar(ctypes.Structure):
    _fields_ = [("room", c_uint * 16)]


def call(name, *arguments, gives=c_int):
    function = getattr(LIBRARY, name)
    function.restype = gives
    return function(*arguments)


def checked(name, *arguments):
    if (result := call(name, *arguments)) == curses.ERR:
        raise curses.error(f"{name}() returned ERR")
    return result


def done(name, *arguments):
    checked(name, *arguments)


def cchar(text, attr=0):
    checked("setcchar", byref(cell := Cchar()), c_wchar_p(text), c_uint(attr), c_short(attr >> 8 & 0xFF), None)
    return byref(cell)


def unpacked(cell):
    text, attr, pair = (c_wchar * 8)(), c_uint(), c_short()
    checked("getcchar", byref(cell), text, byref(attr), byref(pair), None)
    return text.value, attr.value & ~curses.A_COLOR, pair.value


class Window:
    """Any method that is not written out here takes only ints, and has C's name or that after a w."""

    def __init__(self, address):
        self.pointer = c_void_p(address)

    def __getattr__(self, name):
        if name.startswith("is_"):
            return lambda: call(name, self.pointer, gives=c_bool)
        return lambda *numbers: done("w" + name if hasattr(LIBRARY, "w" + name) else name, self.pointer, *numbers)

    def dupwin(self):
        return Window(call("dupwin", self.pointer, gives=c_void_p))

    def derwin(self, *numbers):
        return Window(call("derwin", self.pointer, *numbers, gives=c_void_p))

    def timeout(self, delay):
        call("wtimeout", self.pointer, delay)

    def idcok(self, flag):
        call("idcok", self.pointer, flag)

    def immedok(self, flag):
        call("immedok", self.pointer, flag)

    def getdelay(self):
        return call("wgetdelay", self.pointer)

    def getch(self):
        return call("wgetch", self.pointer)

    def getyx(self):
        return call("getcury", self.pointer), call("getcurx", self.pointer)

    def getbegyx(self):
        return call("getbegy", self.pointer), call("getbegx", self.pointer)

    def getmaxyx(self):
        return call("getmaxy", self.pointer), call("getmaxx", self.pointer)

    def getscrreg(self):
        checked("wgetscrreg", self.pointer, byref(top := c_int()), byref(bottom := c_int()))
        return top.value, bottom.value

    def attr_get(self):
        checked("wattr_get", self.pointer, byref(attr := c_uint()), byref(c_short()), byref(pair := c_int()))
        return attr.value & ~curses.A_COLOR, pair.value

    def attr_set(self, attr, pair):
        done("wattr_set", self.pointer, c_uint(attr), 0, byref(c_int(pair)))

    def attr_on(self, attr):
        done("wattr_on", self.pointer, c_uint(attr), None)

    def attr_off(self, attr):
        done("wattr_off", self.pointer, c_uint(attr), None)

    def color_set(self, pair):
        done("wcolor_set", self.pointer, pair, None)

    def mouse_trafo(self, y, x, to_screen):
        y, x = c_int(y), c_int(x)
        inside = call("wmouse_trafo", self.pointer, byref(y), byref(x), to_screen, gives=c_bool)
        return (y.value, x.value) if inside else None

    def getbkgrnd(self):
        checked("wgetbkgrnd", self.pointer, byref(cell := Cchar()))
        return unpacked(cell)

    def in_wch(self, y, x):
        checked("mvwin_wch", self.pointer, y, x, byref(cell := Cchar()))
        return unpacked(cell)

    def in_wstr(self, y, x):
        call("mvwinnwstr", self.pointer, y, x, text := (c_wchar * 200)(), 199)
        return text.value

    def addstr(self, text):
        done("waddwstr", self.pointer, c_wchar_p(text))

    def addch(self, text, attr):
        done("wadd_wch", self.pointer, cchar(text, attr))

    def echochar(self, text, attr):
        done("wecho_wchar", self.pointer, cchar(text, attr))

    def insch(self, text, attr):
        done("wins_wch", self.pointer, cchar(text, attr))

    def bkgd(self, text, attr):
        done("wbkgrnd", self.pointer, cchar(text, attr))

    def bkgdset(self, text, attr):
        call("wbkgrndset", self.pointer, cchar(text, attr))

    def hline(self, text, count, attr):
        done("whline_set", self.pointer, cchar(text, attr), count)

    def vline(self, text, count, attr):
        done("wvline_set", self.pointer, cchar(text, attr), count)

    def border(self, *texts):
        done("wborder_set", self.pointer, *map(cchar, texts))


class Screen:
    def __init__(self, address):
        self.pointer = c_void_p(address)
        self.stdscr = Window(c_void_p.in_dll(LIBRARY, "stdscr").value)


_screens = {}


def newterm(name, output, keys):
    files = [c_void_p(call("fdopen", os.dup(fd), mode, gives=c_void_p)) for fd, mode in ((output, b"w"), (keys, b"r"))]
    address = call("newterm", name.encode(), *files, gives=c_void_p)
    return _screens.setdefault(address, Screen(address))


def set_term(screen):
    return _screens.get(call("set_term", screen.pointer, gives=c_void_p))


def newwin(*numbers):
    return Window(call("newwin", *numbers, gives=c_void_p))


def newpad(*numbers):
    return Window(call("newpad", *numbers, gives=c_void_p))


def _character(name):
    checked(name, character := POINTER(c_wchar)(c_wchar()))
    return character[0]


def erasewchar():
    return _character("erasewchar")


def killwchar():
    return _character("killwchar")


def wunctrl(text):
    return call("wunctrl", cchar(text), gives=c_wchar_p)


def has_mouse():
    return call("has_mouse", gives=c_bool)


def assume_default_colors(fg, bg):
    done("assume_default_colors", fg, bg)


def alloc_pair(fg, bg):
    return checked("alloc_pair", fg, bg)


def find_pair(fg, bg):
    return call("find_pair", fg, bg)


def free_pair(pair):
    done("free_pair", pair)


def reset_color_pairs():
    call("reset_color_pairs")


def define_key(definition, code):
    done("define_key", c_char_p(definition and definition.encode()), code)


def key_defined(definition):
    return call("key_defined", definition.encode())


def keyok(code, flag):
    done("keyok", code, flag)
