"""How the three spellings of a function key relate: terminfo capability, curses code and event name."""

from . import constants as k

# Capability: code and event name. Where two capabilities share a name, the first is its usual code.
# fmt: off
_STANDARD = {
    "kcuu1": (k.KEY_UP, "up"), "kcud1": (k.KEY_DOWN, "down"),
    "kcub1": (k.KEY_LEFT, "left"), "kcuf1": (k.KEY_RIGHT, "right"),
    "khome": (k.KEY_HOME, "home"), "kend": (k.KEY_END, "end"),
    "kpp": (k.KEY_PPAGE, "pageup"), "knp": (k.KEY_NPAGE, "pagedown"),
    "kich1": (k.KEY_IC, "insert"), "kdch1": (k.KEY_DC, "delete"),
    "kbs": (k.KEY_BACKSPACE, "backspace"), "kent": (k.KEY_ENTER, "enter"), "kcbt": (k.KEY_BTAB, "shift+tab"),
    "kbeg": (k.KEY_BEG, "begin"), "kb2": (k.KEY_B2, "begin"), "kll": (k.KEY_LL, "end"),
    "ka1": (k.KEY_A1, "home"), "ka3": (k.KEY_A3, "pageup"),
    "kc1": (k.KEY_C1, "end"), "kc3": (k.KEY_C3, "pagedown"),
    "kri": (k.KEY_SR, "shift+up"), "kind": (k.KEY_SF, "shift+down"),
    "kLFT": (k.KEY_SLEFT, "shift+left"), "kRIT": (k.KEY_SRIGHT, "shift+right"),
    "kHOM": (k.KEY_SHOME, "shift+home"), "kEND": (k.KEY_SEND, "shift+end"),
    "kPRV": (k.KEY_SPREVIOUS, "shift+pageup"), "kNXT": (k.KEY_SNEXT, "shift+pagedown"),
    "kIC": (k.KEY_SIC, "shift+insert"), "kDC": (k.KEY_SDC, "shift+delete"),
    "kBEG": (k.KEY_SBEG, "shift+begin"),
    "kcan": (k.KEY_CANCEL, "cancel"), "kCAN": (k.KEY_SCANCEL, "shift+cancel"),
    "kcmd": (k.KEY_COMMAND, "command"), "kCMD": (k.KEY_SCOMMAND, "shift+command"),
    "kcpy": (k.KEY_COPY, "copy"), "kCPY": (k.KEY_SCOPY, "shift+copy"),
    "kcrt": (k.KEY_CREATE, "create"), "kCRT": (k.KEY_SCREATE, "shift+create"),
    "kdl1": (k.KEY_DL, "delete_line"), "kDL": (k.KEY_SDL, "shift+delete_line"),
    "kel": (k.KEY_EOL, "erase_line"), "kEOL": (k.KEY_SEOL, "shift+erase_line"),
    "kext": (k.KEY_EXIT, "exit"), "kEXT": (k.KEY_SEXIT, "shift+exit"),
    "kfnd": (k.KEY_FIND, "find"), "kFND": (k.KEY_SFIND, "shift+find"),
    "khlp": (k.KEY_HELP, "help"), "kHLP": (k.KEY_SHELP, "shift+help"),
    "kmsg": (k.KEY_MESSAGE, "message"), "kMSG": (k.KEY_SMESSAGE, "shift+message"),
    "kmov": (k.KEY_MOVE, "move"), "kMOV": (k.KEY_SMOVE, "shift+move"),
    "kopt": (k.KEY_OPTIONS, "options"), "kOPT": (k.KEY_SOPTIONS, "shift+options"),
    "kprt": (k.KEY_PRINT, "print_screen"), "kPRT": (k.KEY_SPRINT, "shift+print_screen"),
    "krdo": (k.KEY_REDO, "redo"), "kRDO": (k.KEY_SREDO, "shift+redo"),
    "krpl": (k.KEY_REPLACE, "replace"), "kRPL": (k.KEY_SREPLACE, "shift+replace"),
    "kres": (k.KEY_RESUME, "resume"), "kRES": (k.KEY_SRSUME, "shift+resume"),
    "ksav": (k.KEY_SAVE, "save"), "kSAV": (k.KEY_SSAVE, "shift+save"),
    "kspd": (k.KEY_SUSPEND, "suspend"), "kSPD": (k.KEY_SSUSPEND, "shift+suspend"),
    "kund": (k.KEY_UNDO, "undo"), "kUND": (k.KEY_SUNDO, "shift+undo"),
    "khts": (k.KEY_STAB, "set_tab"), "kctab": (k.KEY_CTAB, "clear_tab"), "ktbc": (k.KEY_CATAB, "clear_tabs"),
    "kclr": (k.KEY_CLEAR, "clear"), "ked": (k.KEY_EOS, "erase_screen"), "kil1": (k.KEY_IL, "insert_line"),
    "krmir": (k.KEY_EIC, "exit_insert"), "kclo": (k.KEY_CLOSE, "close"), "kopn": (k.KEY_OPEN, "open"),
    "kmrk": (k.KEY_MARK, "mark"), "knxt": (k.KEY_NEXT, "next"), "kprv": (k.KEY_PREVIOUS, "previous"),
    "kref": (k.KEY_REFERENCE, "reference"), "krfr": (k.KEY_REFRESH, "refresh"),
    "krst": (k.KEY_RESTART, "restart"), "kslt": (k.KEY_SELECT, "select"),
    **{f"kf{number}": (k.KEY_F0 + number, f"f{number}") for number in range(64)},
}
_MODIFIABLE = {
    "kDC": "delete", "kDN": "down", "kEND": "end", "kHOM": "home", "kIC": "insert", "kLFT": "left",
    "kNXT": "pagedown", "kPRV": "pageup", "kRIT": "right", "kUP": "up", "kFND": "find", "kBEG": "begin",
}
_SUFFIXES = {3: "alt", 4: "alt+shift", 5: "ctrl", 6: "ctrl+shift", 7: "ctrl+alt", 8: "ctrl+alt+shift"}
# Numbered from KEY_MAX + 1 in this order. Programs store these codes, so only ever append, below 1024.
_EXTENDED = {
    **{f"{stem}{n}": f"{mods}+{key}" for stem, key in _MODIFIABLE.items() for n, mods in _SUFFIXES.items()},
    "kUP": "shift+up", "kDN": "shift+down", "kcbt2": "shift+tab",
    "ka2": "up", "kb1": "left", "kb3": "right", "kc2": "down",
    **{f"kp{digit}": str(digit) for digit in range(1, 10)},
    "kpZRO": "0", "kpADD": "+", "kpSUB": "-", "kpMUL": "*", "kpDIV": "/", "kpDOT": ".", "kpCMA": ",",
    "kpNUM": "num_lock", "kxIN": "focus_in", "kxOUT": "focus_out",
    **{f"kF{number}": f"shift+f{number}" for number in range(1, 17)},
}
# fmt: on

CAPABILITIES: dict[str, tuple[int, str]] = _STANDARD | {
    capability: (code, name) for code, (capability, name) in enumerate(_EXTENDED.items(), k.KEY_MAX + 1)
}
NAME_OF_CODE = dict(CAPABILITIES.values())
CODE_OF_NAME = {name: code for code, name in reversed(CAPABILITIES.values()) if len(name) > 1} | {
    # curses numbers modified function keys onward in banks of twelve, as xterm's entry does.
    f"{mods}+f{number}": k.KEY_F0 + 12 * bank + number
    for bank, mods in enumerate(("shift", "ctrl", "ctrl+shift", "alt", "alt+shift"), 1)
    for number in range(1, 13)
    if 12 * bank + number < 64
}

_CURSES_NAMES = (
    {code: name for name, code in vars(k).items() if name.startswith("KEY_") and name[4:] not in ("MIN", "MAX")}
    | {k.KEY_F0 + number: f"KEY_F({number})" for number in range(64)}
    | {CAPABILITIES[capability][0]: capability for capability in _EXTENDED}
)


def keyname(key: int) -> bytes:
    """The curses name of a key code: ``b"A"``, ``b"^C"``, ``b"KEY_F(5)"``, ``b"kUP5"``; empty if it has none.

    Raises `ValueError` for a negative code.
    """
    if key < 0:
        raise ValueError("invalid key number")
    if key > 255:
        return _CURSES_NAMES.get(key, "").encode()
    if key > 127:
        return b"M-" + keyname(key - 128)
    return b"^%c" % (key ^ 64) if key < 32 or key == 127 else bytes([key])
