"""The C module's functions, by owner and name. One that is not listed takes no arguments."""

from collections.abc import Callable

from ._signature import Arguments, Parser, Signature

_NULL = "curses function returned NULL"


def _fixed(forms: str, blames: str = "") -> Signature:
    return Signature(forms, blames=blames)


def _groups(forms: str, blames: str | Callable[[Arguments], str] = "") -> Signature:
    return Signature(forms, Parser.GROUPS, blames=blames)


def _format(forms: str, miscounted: str, blames: str = "") -> Signature:
    return Signature(forms, Parser.FORMAT, miscounted, blames)


def _drawing(forms: str, narrow: str, wide: str) -> Signature:
    """It takes ``[y, x,]`` and then what is drawn, whose type chooses the C function."""
    longest_without_place = len(forms.split(",")[1])

    def blames(args: Arguments) -> str:
        return narrow if isinstance(args[2 if len(args) > longest_without_place else 0], bytes | int) else wide

    return _groups(forms, blames)


def _refreshing(with_area: str, without: str) -> Signature:
    return _groups(",iiiiii", lambda args: with_area if args else without)


_SWITCH = _format("f", "True(1) or False(0)")
_WINDOW = {
    "addch": _drawing("w,wa,iiw,iiwa", "addch", "add_wch"),
    "addstr": _drawing("s,sa,iis,iisa", "addstr", "addwstr"),
    "addnstr": _drawing("si,sia,iisi,iisia", "addnstr", "addnwstr"),
    "insstr": _drawing("s,sa,iis,iisa", "insstr", "inswstr"),
    "insnstr": _drawing("si,sia,iisi,iisia", "insnstr", "insn_wstr"),
    "insch": _groups("c,ca,iic,iica"),
    "echochar": _fixed("c,ca"),
    "delch": _groups(",ii", lambda args: "mvwdelch" if args else "wdelch"),
    "insdelln": _format("i", "nlines", "winsdelln"),
    **dict.fromkeys(("hline", "vline"), _groups("ci,cia,iici,iicia", "wmove")),
    "border": _fixed(",".join("c" * count for count in range(9))),
    "box": _groups(",cc"),
    "chgat": _format("a,ia,iia,iiia", "chgat requires 1 to 4 arguments"),
    **dict.fromkeys(("attron", "attroff", "attrset", "attr_on", "attr_off"), _fixed("a")),
    "attr_set": _fixed("a,aP"),
    "color_set": _fixed("P"),
    **dict.fromkeys(("bkgd", "bkgdset"), _fixed("c,ca")),
    "move": _format("ii", "y,x", "wmove"),
    **dict.fromkeys(("mvwin", "mvderwin"), _format("ii", "y,x")),
    "resize": _format("ii", "lines,columns", "wresize"),
    **dict.fromkeys(("derwin", "subwin"), _groups("ii,iiii", _NULL)),
    "subpad": Signature("ii,iiii", Parser.GROUPS, "_curses.window.subwin requires 2 to 4 arguments", _NULL),
    "enclose": _fixed("ii"),
    "mouse_trafo": _fixed("iiO"),
    "scroll": _groups(",i"),
    "setscrreg": _fixed("ii", "wsetscrreg"),
    "refresh": _refreshing("prefresh", "refresh() for a pad requires 6 arguments"),
    "noutrefresh": _refreshing("pnoutrefresh", "noutrefresh() called for a pad requires 6 arguments"),
    "redrawln": _fixed("ii"),
    "touchline": _groups("ii,iif"),
    "is_linetouched": _fixed("i"),
    "overlay": _groups("W,Wiiiiii", lambda args: "copywin" if args[1:] else "overlay"),
    "overwrite": _groups("W,Wiiiiii", lambda args: "copywin" if args[1:] else "overwrite"),
    "putwin": _fixed("O"),
    **dict.fromkeys(("inch", "in_wch"), _groups(",ii")),
    **dict.fromkeys(("getch", "getkey", "get_wch"), _groups(",ii")._replace(waits=True)),
    "get_wstr": _groups(",i,ii,iii")._replace(waits=True),
    **dict.fromkeys(("in_wstr", "in_wchstr"), _groups(",i,ii,iii")),
    "instr": _format(",i,ii,iii", "instr requires 0 or 3 arguments"),
    "getstr": _format(",i,ii,iii", "getstr requires 0 to 3 arguments")._replace(waits=True),
    "timeout": _format("i", "delay"),
    **dict.fromkeys(("clearok", "idcok", "idlok", "immedok", "keypad", "leaveok"), _SWITCH),
    **dict.fromkeys(("nodelay", "notimeout", "scrollok", "syncok"), _SWITCH),
}

_MODULE = {
    **dict.fromkeys(("cbreak", "echo", "nl", "qiflush", "raw"), _fixed(",f")),
    **dict.fromkeys(("intrflush", "meta", "use_env"), _fixed("f")),
    **dict.fromkeys(("color_pair", "curs_set", "delay_output", "has_key", "keyname", "mouseinterval"), _fixed("i")),
    **dict.fromkeys(("napms", "pair_number", "set_escdelay", "set_tabsize", "typeahead"), _fixed("i")),
    **dict.fromkeys(("is_term_resized", "resize_term", "resizeterm", "setsyx"), _fixed("ii")),
    "newwin": _groups("ii,iiii", _NULL),
    "newpad": _fixed("ii", _NULL),
    "getwin": _fixed("O", _NULL),
    "halfdelay": _fixed("b"),
    "mousemask": _fixed("k"),
    "ungetmouse": _fixed("hiiik"),
    **dict.fromkeys(("unctrl", "ungetch"), _fixed("c")),
    "wunctrl": _fixed("w"),
    "unget_wch": _fixed("u"),
    "define_key": _fixed("Oi"),
    "key_defined": _fixed("O"),
    "keyok": _fixed("iO"),
    "init_pair": _fixed("PDD", "init_extended_pair"),
    "pair_content": _fixed("P", "extended_pair_content"),
    "free_pair": _fixed("P"),
    **dict.fromkeys(("alloc_pair", "find_pair", "assume_default_colors"), _fixed("DD")),
    "init_color": _fixed("CRRR", "init_extended_color"),
    "color_content": _fixed("C", "extended_color_content"),
    **dict.fromkeys(("tigetflag", "tigetnum", "tigetstr"), _fixed("n")),
    "tparm": _format(",".join("y" + "i" * count for count in range(10)), ""),
    "putp": _fixed("y"),
    "newterm": _fixed(",O,OO,OOO", _NULL),
    "set_term": _fixed("O"),
}

_PANEL = {
    **{name: _format("", f"{name}() takes no arguments") for name in ("bottom", "hide", "show", "top")},
    "userptr": _format("", "userptr() takes no arguments", "no userptr set"),
    "move": Signature("ii", Parser.KEYWORDS, blames="move_panel"),
    "replace": Signature("W", Parser.KEYWORDS, blames="replace_panel"),
    "set_userptr": Signature("O", Parser.KEYWORDS),
}

SIGNATURES = {
    "window": _WINDOW,
    "_curses": _MODULE,
    "panel": _PANEL,
    "_curses_panel": {"new_panel": _fixed("W", _NULL)},
}
