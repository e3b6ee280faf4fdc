"""What the comparison with curses cannot cover: clusters, the deliberate differences, and limits."""

import io
import zlib
from pathlib import Path

import pytest

import asynccurses as ac

from ..support import rows_of

CLUSTERS = [("世\u0301", 2), ("👨‍👩‍👧", 2), ("🇯🇵", 2), ("❤️", 2), ("👍🏽", 2), ("e\u0301\u0323", 1), ("⌚\ufe0e", 1)]


@pytest.mark.parametrize(("cluster", "width"), CLUSTERS)
@pytest.mark.parametrize("way", ["addstr", "addch", "insstr", "addstr in pieces", "addch in pieces"])
@pytest.mark.parametrize("x", [1, 4])
async def test_a_cluster_is_one_cell_however_it_comes(term, cluster, width, way, x):
    win = term.newwin(2, 6)
    win.move(0, x)
    for piece in cluster if "pieces" in way else [cluster]:
        getattr(win, way.split()[0])(piece)
    cursor = win.getyx()
    cell = await win.in_wch(0, x)
    assert (cell.text, cell.width) == (cluster, width)
    assert cursor == ((0, x) if way == "insstr" else divmod(x + width, 6))


async def test_marks_past_the_limit_are_dropped(term):
    term.stdscr.addstr("a" + "\u0301" * 20)
    term.stdscr.addstr("\u0301" * 100_000 + "b")
    assert rows_of(term.stdscr)[0] == "a" + "\u0301" * 31 + "b"


@pytest.mark.parametrize(
    ("edit", "row"),
    [
        (lambda win: win.addstr(0, 1, "X"), " X好ab"),
        (lambda win: win.addch(0, 2, "X"), "你X ab"),
        (lambda win: win.addstr(0, 1, "界"), " 界 ab"),
        (lambda win: win.delch(0, 0), " 好ab"),
        (lambda win: win.delch(0, 1), " 好ab"),
        (lambda win: win.insch(0, 1, "X"), " X 好a"),
        (lambda win: win.insstr(0, 0, "XYZ"), "XYZ你"),
        (lambda win: (win.move(0, 3), win.clrtoeol()), "你"),
        (lambda win: win.resize(2, 3), "你"),
        (lambda win: win.derwin(1, 2, 0, 1).erase(), "    ab"),
        (lambda win: win.vline(0, 3, "|", 1), "你 |ab"),
    ],
)
async def test_the_other_half_of_a_broken_wide_character_is_a_blank(term, edit, row):
    win = term.newwin(2, 6)
    win.addstr("你好ab")
    edit(win)
    assert rows_of(win)[0] == row


async def test_a_windows_edge_shows_and_reads_a_cut_character_as_a_blank(term, app):
    pad = term.newpad(1, 8)
    pad.addstr("你a好")
    assert await pad.subpad(1, 3, 0, 1).inwstr(0, 0) == " a "
    await pad.refresh(0, 1, 0, 0, 0, 2)
    await app.wait_for(lambda screen: screen.lines[0].rstrip() == " a")


async def test_a_wide_character_at_the_last_column_goes_to_the_next_row_and_scrolls_once(term):
    win = term.newwin(2, 3)
    win.scrollok(True)
    win.addstr(1, 2, "x")
    win.addstr(1, 0, "ab世")
    assert (rows_of(win), win.getyx()) == (["ab", "世"], (1, 2))


async def test_the_lower_right_cell_is_shown_and_only_left_over_text_is_an_error(term, app):
    term.stdscr.addstr(0, 0, "top")
    term.stdscr.addstr(23, 78, "ye")
    term.stdscr.addstr("\u0301")
    await term.stdscr.refresh()
    assert (await app.wait_for("ye\u0301")).lines[0].startswith("top")
    with pytest.raises(ac.error, match="past the end of row 23"):
        term.stdscr.addstr(23, 78, "abc")


async def test_the_cursor_never_leaves_the_window(term):
    win = term.newwin(4, 4)
    win.setscrreg(0, 1)
    win.addstr(3, 0, "a\n\nbcdefg")
    assert win.getyx() == (3, 2)


async def test_controls_are_stored_as_visible_text(term):
    term.stdscr.addstr("\x1b\0\x7f\x9b\udc80")
    assert rows_of(term.stdscr)[0] == "^[^@^?~[\ufffd"


async def test_where_ncurses_slips_the_plain_meaning_holds(term):
    win = term.newwin(2, 10)
    win.hline(0, 2, ac.A_BOLD)
    win.addch(1, 0, ord("x") | ac.color_pair(1), ac.color_pair(2))
    assert (await win.inch(0, 0), await win.inch(1, 0)) == (ac.ACS_HLINE | ac.A_BOLD, ord("x") | ac.color_pair(2))
    win.insch(1, 0, "\t", ac.A_BOLD)
    assert rows_of(win)[1] == " " * 8 + "x"
    win.overwrite(win, 0, 0, 0, 1, 0, 3)
    assert rows_of(win)[0] == "───"
    with pytest.raises(ac.error, match="does not fit"):
        win.overwrite(term.stdscr, 0, 0, 0, 0, 2, 0)


def test_styles_combine_and_the_right_side_wins():
    assert ac.style(fg="red", bold=True) | ac.style(fg="#00f") == ac.style(fg=(0, 0, 255), bold=True)
    assert ac.A_BOLD | ac.style(bg="bright_red") == ac.style(bg=9, bold=True)
    assert ac.style(link="http://a") | ac.style(link="http://b") == ac.style(link="http://b")
    assert (ac.style(fg=1, bold=True) & ~ac.A_BOLD) | ac.style(fg=2) & ~ac.A_BOLD == ac.style(fg=2)
    assert ac.style(underline="curly") | ac.style(underline=True) == ac.style(underline=True)
    for bad in ({"fg": "reddish"}, {"bg": 256}, {"underline": "wavy"}, {"link": "x" * 3000}):
        with pytest.raises(ac.error):
            ac.style(**bad)


@pytest.mark.parametrize(
    "make",
    [
        lambda term: term.newpad(50_001, 1000),
        lambda term: term.newwin(10**9, 10**9),
        lambda term: term.stdscr.resize(1, 10**12),
    ],
)
async def test_a_size_past_the_limit_is_refused(term, make):
    with pytest.raises(ac.error, match="limit of 50,000,000 cells"):
        make(term)


async def test_a_pad_shows_a_rectangle_and_refuses_one_off_the_screen(term, app):
    pad = term.newpad(100, 100)
    pad.addstr(50, 60, "here")
    await pad.refresh(49, 59, 2, 3, 5, 20)
    shown = await app.wait_for("here")
    assert (shown.lines[3].index("here"), shown.cursor) == (4, (3, 8))
    for area, message in [
        ((), "six arguments"),
        ((0, 0, 0, 0, 24, 9), "leaves a screen"),
        ((100, 0, 0, 0, 1, 1), "no cell"),
    ]:
        with pytest.raises(ac.error, match=message):
            await pad.refresh(*area)


async def test_panels_overlap_move_and_uncover_what_was_below(term, app):
    async def shown():
        term.update_panels()
        await term.doupdate()
        await term.query_cursor()
        return rows_of(app.screen)[0]

    term.stdscr.addstr(0, 0, "世界世界.")
    low, high = (term.new_panel(term.newwin(1, 3, 0, x)) for x in (1, 3))
    low.window().addstr("aaa")
    high.window().addstr("bbb")
    assert await shown() == " aabbb界."
    low.window().addstr(0, 0, "AAA")
    assert await shown() == " AAbbb界."
    low.top()
    assert (term.top_panel(), low.below(), low.above()) == (low, high, None)
    assert await shown() == " AAAbb界."
    high.move(0, 6)
    assert await shown() == " AAA世bbb"
    low.hide()
    assert await shown() == "世界世bbb"
    del high
    assert await shown() == "世界世界."


async def test_immedok_shows_each_change_and_redrawwin_repairs_the_terminal(term, app):
    term.stdscr.immedok(True)
    term.stdscr.addstr("right")
    await app.wait_for("right")
    term.putp(b"\rwrong")
    await app.wait_for("wrong")
    term.stdscr.redrawwin()
    await term.stdscr.refresh()
    await app.wait_for("right")


STORED = Path(__file__).with_name("window-version-1.dump")
LINKED = ac.style(fg="#102030", underline="curly", link="https://example.com") | ac.color_pair(300)


def sample(term):
    win = term.newwin(3, 9, 2, 5)
    win.bkgd(".", ac.A_DIM)
    win.addstr(0, 0, "世e\u0301👍🏽", LINKED)
    win.hline(1, 0, ac.ACS_HLINE, 4)
    win.setscrreg(1, 2)
    win.scrollok(True)
    win.attrset(ac.A_BOLD)
    win.move(2, 3)
    return win


def dumped(win):
    file = io.BytesIO()
    win.putwin(file)
    return file.getvalue()


async def test_dumps_open_whole_and_one_after_another(term):
    original = sample(term)
    file = io.BytesIO(dumped(original) + STORED.read_bytes())
    loaded = [term.getwin(file), term.getwin(file)]
    for win in (original, *loaded):
        assert (win.getbegyx(), win.getyx()) == ((2, 5), (2, 3))
        win.addstr("x\n")
    assert [win.snapshot() for win in loaded] == [original.snapshot()] * 2
    assert rows_of(loaded[1]) == ["世e\u0301👍🏽....", "...x.....", "........."]


@pytest.mark.parametrize(
    "edit",
    [
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: b"\xef\xbb\xbf" + data,
        lambda data: data.replace(b"\n", b"  \n") + b"\n",
    ],
)
async def test_dumps_open_however_git_or_an_editor_saved_them(term, edit):
    file = io.BytesIO(edit(STORED.read_bytes()) + edit(STORED.read_bytes()).rstrip())
    assert term.getwin(file).snapshot() == term.getwin(file).snapshot() == sample(term).snapshot()


def resealed(data, old, new):
    body = data.partition(b"\n")[2].replace(old, new)
    return b"asynccurses window 1 %d %08x\n" % (len(body), zlib.crc32(body)) + body


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"", "not a window"),
        (lambda data: b"\x88\x88\x88\x88ncurses 6.4\n", "not a window"),
        (lambda data: data.replace(b"\n", b"\r"), "CR alone"),
        (lambda data: data.decode().encode("utf-16"), "saved as UTF-16"),
        (lambda data: data[:-9], "9 bytes are missing"),
        (lambda data: data.replace(b"true", b"null"), "checksum"),
        (lambda data: data.replace(b"window 1", b"window 2"), "version 2"),
        (lambda data: resealed(data, b'"q"', b'"\\u001b"'), "control character"),
        (lambda data: resealed(data, b'"q"', b'"qq"'), "not a cell"),
        (lambda data: resealed(data, b",9]", b",999999999999]"), "do not cover"),
        (lambda data: resealed(data, b"[2,3]", b"[9,9]"), "row 9"),
        (lambda data: resealed(data, b'"pad"', b'"bad"'), "pad"),
    ],
)
async def test_a_damaged_dump_gets_a_clear_error(term, damage, message):
    with pytest.raises(ac.error, match=message):
        term.getwin(io.BytesIO(damage(dumped(sample(term)))))


async def test_hiding_a_panel_uncovers_one_of_the_same_size_and_place(term, app):
    tabs = [term.new_panel(term.newwin(1, 9)) for _ in range(2)]
    for tab, text in zip(tabs, ("one", "two"), strict=True):
        tab.window().addstr(text)
    for text in ("two", "one"):
        term.update_panels()
        await term.doupdate()
        await app.wait_for(text)
        tabs[1].hide()


async def test_a_subwindow_leaves_alone_the_characters_that_its_edges_cut(term, app):
    term.stdscr.addstr("a世界界b")
    await term.stdscr.refresh()
    inner = term.stdscr.derwin(1, 4, 0, 2)
    inner.bkgd(" ", ac.A_DIM)
    inner.chgat(0, 0, ac.A_BOLD)
    await inner.refresh()
    shown = await app.wait_for(lambda screen: screen.cell(0, 3).attr == ac.A_BOLD)
    assert shown.lines[0].rstrip() == rows_of(term.stdscr)[0] == "a世界界b"


async def test_a_subwindow_that_a_resize_pushes_is_still_shown_where_its_cells_are(term, app):
    bar = term.stdscr.derwin(1, 10, 20, 0)
    term.resize_term(4, 80)
    term.resize_term(24, 80)
    bar.addstr("bar")
    await bar.refresh()
    assert (await app.wait_for("bar")).lines == term.stdscr.snapshot().lines


async def test_a_loop_that_writes_until_the_window_is_full_ends(term):
    win = term.newwin(1, 3)
    for letter in "abc":
        win.addch(letter)
    with pytest.raises(ac.error, match="past the end"):
        win.addch("d")


async def test_an_invisible_character_after_a_newline_leaves_the_row_above_alone(term):
    term.stdscr.addstr("a\n\ufeffb")
    assert rows_of(term.stdscr)[:2] == ["a", "b"]


async def test_arguments_of_the_wrong_type_are_refused_and_change_nothing(term):
    win, before = term.stdscr, term.stdscr.snapshot()
    inner = win.derwin(2, 2, 0, 0)
    for call, *arguments in [
        (win.addch, 3, 4, None),
        (win.addstr, 3, 4, None),
        (inner.mvderwin, 1.0, 1),
        (win.overlay, None),
        (term.new_panel, None),
        (term.init_pair, 1, 1.5, 2),
        (term.set_clipboard, b"a"),
    ]:
        with pytest.raises(TypeError):
            call(*arguments)
    assert (win.snapshot(), inner.getparyx()) == (before, (0, 0))


async def test_a_cells_default_colour_is_that_of_pair_0(term, app):
    term.assume_default_colors(2, 4)
    term.init_pair(1, 1, -1)
    term.stdscr.addstr("x", ac.color_pair(1))
    await term.stdscr.refresh()
    assert (await app.wait_for("x")).cell(0, 0).bg == (await term.stdscr.in_wch(0, 0)).bg == 4


@pytest.mark.parametrize("text", [" OK ", "  ", " ", "ab ", " 世 "])
@pytest.mark.parametrize("x", [0, 1, 2])
async def test_overwriting_half_a_wide_character_with_a_blank_removes_it_as_addstr_does(term, text, x):
    source, target = term.newwin(1, 9), term.newwin(2, 13)
    source.addstr(text)
    for y in (0, 1):
        target.addstr(y, 0, "一二三四五六")
    source.overwrite(target, 0, 0, 0, x, 0, x + source.getyx()[1] - 1)
    target.addstr(1, x, text)
    assert rows_of(target)[0] == rows_of(target)[1] != "一二三四五六"


async def test_restoring_a_rectangle_from_a_copy_spares_the_wide_characters_that_its_sides_cut(term):
    win = term.newwin(1, 13)
    win.addstr("一二三四五六")
    saved = win.dupwin()
    win.addstr(0, 2, "OK")
    saved.overwrite(win, 0, 1, 0, 1, 0, 4)
    assert rows_of(win) == ["一二三四五六"]


@pytest.mark.parametrize(("copy", "row"), [("overlay", "世界a 好"), ("overwrite", "世界  好")])
async def test_copying_keeps_wide_characters_whole(term, copy, row):
    source, target = term.newwin(1, 9), term.newwin(1, 9)
    source.addstr("世界  好")
    target.addstr("你界a你")
    getattr(source, copy)(target)
    assert rows_of(target) == [row]
