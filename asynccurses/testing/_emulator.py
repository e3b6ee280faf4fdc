"""Ghostty's emulator, read into our cells."""

import functools
import re
import weakref
from collections.abc import Callable
from typing import Any, NamedTuple

import pyghostty
from pyghostty import ffi, lib
from pyghostty.core import init_sized, read_buf

from .._cells import attributes as a
from .._cells import constants as c
from .._cells.clusters import RIGHT_HALF, controls
from .._cells.even import even
from .._cells.row import Line, line_of
from .._memo import Memo

FOREGROUND, BACKGROUND = (0xE5, 0xE5, 0xE5), (0x14, 0x16, 0x1B)
CELL_WIDTH, CELL_HEIGHT = 8, 16
_FLAGS = {
    "bold": c.A_BOLD,
    "faint": c.A_DIM,
    "italic": c.A_ITALIC,
    "blink": c.A_BLINK,
    "inverse": c.A_REVERSE,
    "invisible": c.A_INVIS,
    "strikethrough": a.STRIKE,
}
# fmt: off
_MODES = {
    1: "application cursor keys", 5: "reverse video", 6: "origin mode", 7: "wrapping", 9: "X10 mouse",
    25: "cursor visibility", 66: "application keypad", 1000: "mouse buttons", 1002: "mouse drag",
    1003: "mouse motion", 1004: "focus reports", 1005: "UTF-8 mouse", 1006: "SGR mouse", 1015: "urxvt mouse",
    1016: "pixel mouse", 2004: "bracketed paste", 2026: "synchronized output", 2027: "grapheme clusters",
    2031: "colour scheme reports", 2048: "in-band resize",
}
# fmt: on
_SHIFTS = {"\x0e": ")", "\x1bn": "*", "\x1bo": "+"}
_CHARACTER_SETS = {"B": "ASCII", "0": "line drawing", "A": "British"}
_RAW_CELLS = lib.GHOSTTY_RENDER_STATE_ROW_DATA_CELLS_RAW


class Shape(NamedTuple):
    """The fields are named as the emulator names them."""

    rows: int
    cols: int
    cursor_y: int
    cursor_x: int
    cursor_pending_wrap: int
    scrollback_rows: int
    active_screen: int
    kitty_keyboard_flags: int
    #: Of synchronized output.
    mode: bool


_SHAPE_KEYS = ffi.new(
    "GhosttyTerminalData[]", [getattr(lib, f"GHOSTTY_TERMINAL_DATA_{name.upper()}") for name in Shape._fields]
)
_SHAPE_TYPES = ("uint16_t", "uint16_t", "uint16_t", "uint16_t", "bool", "size_t", "GhosttyTerminalScreen", "uint8_t")


def created(owner: object, kind: str, name: str) -> Any:
    """A native object that lives as long as `owner`."""
    handle = ffi.new(f"Ghostty{kind}*")
    if getattr(lib, f"ghostty_{name}_new")(ffi.NULL, handle):
        raise MemoryError(f"the emulator could not create a {kind}")
    weakref.finalize(owner, getattr(lib, f"ghostty_{name}_free"), handle[0])
    return handle


def _get(getter: Callable[..., int], source: Any, key: int, kind: str) -> Any:
    value = ffi.new(kind + "*")
    getter(source, key, value)
    return value


def _rgb(colour: Any) -> int:
    return a.colour_field((colour.r, colour.g, colour.b))


def _colour(colour: Any) -> int:
    if colour.tag == lib.GHOSTTY_STYLE_COLOR_PALETTE:
        return a.colour_field(colour.value.palette)
    return _rgb(colour.value.rgb) if colour.tag == lib.GHOSTTY_STYLE_COLOR_RGB else 0


def _attribute(style: Any) -> int:
    attr = sum(bit for name, bit in _FLAGS.items() if getattr(style, name))
    if style.underline:
        attr |= c.A_UNDERLINE | style.underline - 1 << a.UNDERLINE_SHIFT
    attr |= _colour(style.underline_color) << a.UNDERLINE_COLOUR_SHIFT
    return attr | _colour(style.fg_color) << a.FG_SHIFT | _colour(style.bg_color) << a.BG_SHIFT


class _RawCell(NamedTuple):
    text: str
    has_marks: bool
    style_id: int
    has_link: bool
    erased_with: int


@functools.lru_cache(maxsize=8192)
def _unpack(raw: int) -> _RawCell:
    def field(name: str, kind: str) -> Any:
        return _get(lib.ghostty_cell_get, raw, getattr(lib, f"GHOSTTY_CELL_DATA_{name}"), kind)[0]

    content, background = field("CONTENT_TAG", "GhosttyCellContentTag"), 0
    if content == lib.GHOSTTY_CELL_CONTENT_BG_COLOR_PALETTE:
        background = a.colour_field(field("COLOR_PALETTE", "uint8_t"))
    elif content == lib.GHOSTTY_CELL_CONTENT_BG_COLOR_RGB:
        background = _rgb(field("COLOR_RGB", "GhosttyColorRgb"))
    is_right_half = field("WIDE", "GhosttyCellWide") == lib.GHOSTTY_CELL_WIDE_SPACER_TAIL
    return _RawCell(
        "" if is_right_half else controls().sub("\ufffd", chr(field("CODEPOINT", "uint32_t") or 32)),
        content == lib.GHOSTTY_CELL_CONTENT_CODEPOINT_GRAPHEME,
        field("STYLE_ID", "uint16_t"),
        field("HAS_HYPERLINK", "bool"),
        background << a.BG_SHIFT,
    )


def _plain_text(raw: int) -> str:
    cell = _unpack(raw)
    return "" if cell.style_id or cell.has_marks or cell.has_link or cell.erased_with else cell.text


_PLAIN_TEXTS = Memo(_plain_text, 8192)


def _plain_line(packed: bytes) -> Line | None:
    """Of a row that needs nothing looked up."""
    text = "".join(map(_PLAIN_TEXTS.__getitem__, memoryview(packed).cast("Q")))
    return Line(text, text, even(0, len(text))) if 8 * len(text) == len(packed) else None


# Scrolling makes every row new to the emulator, but not to this.
_PLAIN_LINES = Memo(_plain_line, 1024)


@ffi.callback("GhosttyTerminalSizeFn")  # type: ignore[untyped-decorator]
def _tell_size(handle: Any, _: object, size: Any) -> bool:
    size.rows = _get(lib.ghostty_terminal_get, handle, lib.GHOSTTY_TERMINAL_DATA_ROWS, "uint16_t")[0]
    size.columns = _get(lib.ghostty_terminal_get, handle, lib.GHOSTTY_TERMINAL_DATA_COLS, "uint16_t")[0]
    size.cell_width, size.cell_height = CELL_WIDTH, CELL_HEIGHT
    return True


@ffi.callback("GhosttyTerminalColorSchemeFn")  # type: ignore[untyped-decorator]
def _tell_scheme(handle: Any, _: object, scheme: Any) -> bool:
    scheme[0] = lib.GHOSTTY_COLOR_SCHEME_DARK
    return True


class Emulator:
    def __init__(self, rows: int, cols: int, reply: Callable[[bytes], None], term: str = "xterm-256color") -> None:
        self.terminal = pyghostty.Terminal(cols, rows, scrollback=1000, fg=FOREGROUND, bg=BACKGROUND)
        self.terminal.on_reply(reply)
        self.handle = self.terminal._t[0]  # noqa: SLF001 (pyghostty has no public name for it)
        # The library leaves these answers to the program that embeds it.
        name = ffi.from_buffer("uint8_t[]", term.encode())
        for option, value in (
            (lib.GHOSTTY_TERMINAL_OPT_SIZE, _tell_size),
            (lib.GHOSTTY_TERMINAL_OPT_COLOR_SCHEME, _tell_scheme),
            (lib.GHOSTTY_TERMINAL_OPT_TERMINFO_NAME, ffi.new("GhosttyString*", [name, len(name)])),
        ):
            lib.ghostty_terminal_set(self.handle, option, value)
        self._state = created(self, "RenderState", "render_state")[0]
        self._rows = created(self, "RenderStateRowIterator", "render_state_row_iterator")
        self._cells = created(self, "RenderStateRowCells", "render_state_row_cells")
        self._view = ffi.new("GhosttyCellsView*")
        self._shape: Shape | None = None
        self._figures = [ffi.new(f"{kind}*") for kind in _SHAPE_TYPES]
        self._figures.append(ffi.new("GhosttyTerminalModeConfig*", {"mode": 2026}))
        self._places, self._count = ffi.new("void*[]", self._figures), ffi.new("size_t*")

    def resize(self, rows: int, cols: int) -> None:
        self._shape = None
        self.terminal.resize(cols, rows, CELL_WIDTH, CELL_HEIGHT)

    def feed(self, data: bytes) -> None:
        self._shape = None
        self.terminal.feed(data)

    def keep_rows(self, count: int | None) -> None:
        """Drop the oldest rows of the scrollback, now and from now on. None keeps all."""
        self._shape = None
        limit = ffi.NULL if count is None else ffi.new("size_t*", count)
        lib.ghostty_terminal_set(self.handle, lib.GHOSTTY_TERMINAL_OPT_SCROLLBACK_MAX_LINES, limit)

    @property
    def shape(self) -> Shape:
        """Asked for many times between two changes, and each call into the library is dear."""
        if self._shape is None:
            lib.ghostty_terminal_get_multi(self.handle, len(_SHAPE_KEYS), _SHAPE_KEYS, self._places, self._count)
            *figures, frame_mode = self._figures
            self._shape = Shape._make([*[figure[0] for figure in figures], frame_mode.value])
        return self._shape

    @property
    def in_frame(self) -> bool:
        return self.shape.mode

    @property
    def title(self) -> str:
        title = _get(lib.ghostty_terminal_get, self.handle, lib.GHOSTTY_TERMINAL_DATA_TITLE, "GhosttyString")
        return bytes(ffi.buffer(title.ptr, title.len)).decode(errors="replace") if title.len else ""

    def modes(self) -> dict[str, object]:
        """All that a program may change and should change back."""
        pen, get = init_sized("GhosttyStyle"), self.terminal.get
        lib.ghostty_terminal_get(self.handle, lib.GHOSTTY_TERMINAL_DATA_CURSOR_STYLE, pen)
        palette = ffi.new("GhosttyColorRgb[256]")
        lib.ghostty_terminal_get(self.handle, lib.GHOSTTY_TERMINAL_DATA_COLOR_PALETTE, palette)
        return {f"{name} ({number})": self.terminal.mode(number) for number, name in _MODES.items()} | {
            "alternate screen": bool(get("active_screen", "GhosttyTerminalScreen")),
            "kitty keyboard flags": get("kitty_keyboard_flags", "uint8_t"),
            **self._margins_and_characters(),
            "insert mode": self.terminal.mode(4, ansi=True),
            "text attributes": hex(_attribute(pen)),
            "palette checksum": hash(bytes(ffi.buffer(palette))),
        }

    def _margins_and_characters(self) -> dict[str, object]:
        """The emulator tells these only as the commands that would set them again."""
        selection, options = init_sized("GhosttySelection"), init_sized("GhosttyFormatterTerminalOptions")
        selection.start = selection.end = self.terminal.ref(0, 0)[0]
        options.emit, options.selection = lib.GHOSTTY_FORMATTER_FORMAT_VT, selection
        options.extra.scrolling_region = options.extra.screen.charsets = True
        formatter = ffi.new("GhosttyFormatter*")
        if lib.ghostty_formatter_terminal_new(ffi.NULL, formatter, self.handle, options[0]):
            raise MemoryError("the emulator could not create a Formatter")
        try:
            commands = read_buf(functools.partial(lib.ghostty_formatter_format_buf, formatter[0]))
        finally:
            lib.ghostty_formatter_free(formatter[0])
        margins = [
            f"{'rows' if final == 'r' else 'columns'} {int(first) - 1} to {int(last) - 1}"
            for first, last, final in re.findall(r"\x1b\[(\d+);(\d+)([rs])", commands)
        ]
        # Only the set in use: ncurses leaves line drawing in the second slot of many terminals, to no harm.
        slot = next((slot for shift, slot in _SHIFTS.items() if shift in commands), "(")
        name = commands.partition(f"\x1b{slot}")[2][:1] or "B"
        return {"scroll margins": ", ".join(margins) or "none", "character set": _CHARACTER_SETS.get(name, name)}

    def changed_rows(self) -> dict[int, Line]:
        """The rows that have changed since the last call."""
        lib.ghostty_render_state_update(self._state, self.handle)
        lib.ghostty_render_state_get(self._state, lib.GHOSTTY_RENDER_STATE_DATA_ROW_ITERATOR, self._rows)
        rows, view, y, changed = self._rows[0], self._view, ffi.new("uint16_t*"), {}
        go_on, get_row = lib.ghostty_render_state_row_iterator_next_dirty, lib.ghostty_render_state_row_get
        while go_on(rows, y):
            get_row(rows, _RAW_CELLS, view)
            changed[y[0]] = _PLAIN_LINES[ffi.buffer(view.ptr, 8 * view.len)[:]] or self._line(y[0])
        lib.ghostty_render_state_clean(self._state)
        return changed

    def _line(self, y: int) -> Line:
        """Of the row that the iterator is at."""
        view = self._view
        lib.ghostty_render_state_row_get(self._rows[0], lib.GHOSTTY_RENDER_STATE_ROW_DATA_CELLS, self._cells)
        styles = {0: 0}
        cells: list[str] = []
        attrs: list[int] = []
        for x, cell in enumerate(map(_unpack, ffi.unpack(view.ptr, view.len))):
            if not cell.text and x and cells[-1] != RIGHT_HALF:
                cells.append(RIGHT_HALF)
                attrs.append(attrs[-1])
                continue
            if cell.style_id not in styles:
                style = init_sized("GhosttyStyle")
                self._read_cell(x, lib.GHOSTTY_RENDER_STATE_ROW_CELLS_DATA_STYLE, style)
                styles[cell.style_id] = _attribute(style)
            cells.append(self._cluster(x) if cell.has_marks else cell.text or " ")
            attrs.append(styles[cell.style_id] | cell.erased_with | (self._link(y, x) if cell.has_link else 0))
        return line_of(cells, attrs)

    def _read_cell(self, x: int, key: int, value: Any) -> Any:
        lib.ghostty_render_state_row_cells_select(self._cells[0], x)
        lib.ghostty_render_state_row_cells_get(self._cells[0], key, value)
        return value

    def _cluster(self, x: int) -> str:
        size = self._read_cell(x, lib.GHOSTTY_RENDER_STATE_ROW_CELLS_DATA_GRAPHEMES_LEN, ffi.new("uint32_t*"))[0]
        codes = self._read_cell(x, lib.GHOSTTY_RENDER_STATE_ROW_CELLS_DATA_GRAPHEMES_BUF, ffi.new("uint32_t[]", size))
        return "".join(map(chr, codes))

    def _link(self, y: int, x: int) -> int:
        address, size = ffi.new("uint8_t[]", a.LONGEST_LINK), ffi.new("size_t*")
        if lib.ghostty_grid_ref_hyperlink_uri(self.terminal.ref(x, y), address, len(address), size):
            return 0
        return int.from_bytes(ffi.buffer(address, size[0])) << a.LINK_SHIFT
