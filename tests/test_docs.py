"""Every Python sample in the README and docs/ runs, and the reference and `help` are true of the code."""

import inspect
import io
import pydoc
import re
from typing import get_args
from unittest import mock

import pytest

import asynccurses as ac
from asynccurses import testing, xsi
from asynccurses._input.events import MouseButton
from asynccurses._input.sequences import MOUSE_BUTTONS
from asynccurses.adapters import asyncssh, prompt_toolkit, textual, urwid

from . import reference
from .support import ROOT, python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# A comment before a program says what to press, and what then shows: <!-- press: a q; shows: hello -->
SAMPLE = re.compile(r"(?:<!-- press: (.*?); shows: (.*?) -->\n)?```python\n((?s:.*?))```")
# A sample that begins with a file's name is there for the page's other samples to use.
NAMED = re.compile(r"```python\n(# (\w+\.py)\n(?s:.*?))```")
SAMPLES = [
    pytest.param(page, *found, id=f"{page.name}-{number}")
    for page in PAGES
    for number, found in enumerate(SAMPLE.findall(page.read_text()))
]


@pytest.mark.parametrize(("page", "keys", "shows", "code"), SAMPLES)
async def test_a_sample_runs(page, keys, shows, code, tmp_path):
    files = NAMED.findall(page.read_text())
    for text, name in [*files, (code, "sample.py")]:
        (tmp_path / name).write_text(text)
    is_test = "def test_" in code
    command = ["-m", "pytest", "-o", "trio_mode=true", "-p", "no:anyio"] * is_test + [tmp_path / "sample.py"]
    async with python(*command, cwd=tmp_path if files else ROOT, env={"EDITOR": "true"}, timeout=60) as app:
        if keys:
            await app.wait_for(lambda _: app.mode(2004))
            *first, last = keys.split()
            await app.press(*first)
            await app.wait_for(shows)
            await app.press(last)
        assert await app.wait_exit() == 0, app.output[-3000:].decode()
        app.assert_restored()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", re.sub(r"(?s)```.*?```", "", page.read_text()), re.MULTILINE)
    return {"", *(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def public_members():
    modules = [ac, testing, asyncssh, prompt_toolkit, textual, urwid]
    found = [(name, getattr(xsi, name)) for name in dir(xsi) if re.fullmatch(r"(mv)?w?(in\w+|get_wch)", name)]
    assert len(found) == 32
    for module in modules:
        names = getattr(module, "__all__", [name for name in dir(module) if name[0] != "_"])
        found += [(name, getattr(module, name)) for name in names]
    for _, owner in found.copy():
        # These have the calls of a window, of urwid's screen, or of a built-in type.
        if inspect.isclass(owner) and not issubclass(owner, (testing.Screen, urwid.Screen, int, Exception)):
            found += [(name, getattr(owner, name)) for name in dir(owner) if name[0] != "_"]
    return [(name, member) for name, member in found if not inspect.ismodule(member)]


def test_the_reference_is_not_stale():
    assert reference.PAGE.read_text() == reference.generated(), "run `make reference`"


def test_the_reference_names_everything_public():
    words = set(re.findall(r"\w+", reference.generated()))
    assert {name for name, _ in public_members() if not re.match("A_|ACS_|KEY_|COLOR_|BUTTON", name)} - words == set()


def helped(member):
    return pydoc.plain(pydoc.render_doc(member))


def test_help_explains_every_call_and_shows_no_placeholder():
    calls = [(name, member) for name, member in public_members() if inspect.isfunction(member)]
    assert [name for name, call in calls if not call.__doc__] == []
    assert [name for name, call in calls if re.search(r"object at|\bAny\b|\*args|\*area", helped(call))] == []


async def test_help_shows_the_forms_of_the_curses_manual():
    assert "addstr(self, [y: int, x: int,] text: str | bytes, attr: int = ..., /) -> None" in helped(ac.Window.addstr)
    assert "chgat(self, [y: int, x: int,] [num: int,] attr: int, /) -> None" in helped(ac.Window)
    async with testing.attach() as (term, _):
        assert "in_wch([y: int, x: int,] /) -> Cell" in helped(term.stdscr.in_wch)


def test_a_mock_of_a_window_takes_every_form():
    win = mock.create_autospec(ac.Window, instance=True)
    win.addstr("a")
    win.addstr(1, 2, "b", ac.A_BOLD)
    assert win.addstr.call_args_list == [mock.call("a"), mock.call(1, 2, "b", ac.A_BOLD)]
    with pytest.raises(TypeError):
        win.addstr()


def test_the_type_of_a_button_has_every_button():
    assert set(get_args(MouseButton)) == set(MOUSE_BUTTONS.values())


# On a terminal of 24x80, with a window of 2x5.
FAILURES = """
    win.move(2, 0); win.derwin(3, 3, 0, 0); win.subwin(3, 3, 0, 0); win.mvwin(23, 0); pad.mvwin(0, 0)
    win.mvderwin(0, 0); win.resize(0, 0); win.touchline(2, 1); win.touchline(0, -1); win.is_linetouched(2)
    win.redrawln(2, 1); win.redrawln(0, -1); pad.noutrefresh(); pad.noutrefresh(0, 0, 0, 79, 1, 82); pad.refresh()
    win.inch(2, 0); win.inchstr(2, 0); win.instr(2, 0); win.inwstr(2, 0); win.in_wch(2, 0); win.in_wchstr(2, 0)
    win.color_set(1 << 20); win.bkgd("世"); win.bkgdset("\\a"); win.addstr("x" * 11); win.addnstr(2, 0, "x", 1)
    win.addch(2, 0, "x"); win.add_ansi("x" * 11); win.insch(2, 0, "x"); win.insstr(2, 0, "x"); win.delch(2, 0)
    win.insnstr(2, 0, "x", 1); win.chgat(2, 0, 0); win.hline("世", 1); win.vline("\\a", 1); win.border("世")
    win.box("世"); win.setscrreg(1, 0); win.scroll(); win.overlay(term.newwin(1, 1, 9, 9))
    win.overwrite(pad, 0, 0, 0, 0, 8, 8); win.get_wch(2, 0); win.get_wstr(2, 0); win.get_wch_nowait()
    win.getkey_nowait(); win.get_wstr_nowait(); win.getstr_nowait(); win.snapshot().cell(2, 0)
    term.resize_term(0, 1); term.resizeterm(0, 1); term.set_inline_height(1); term.newwin(1, 1, -1, 0)
    term.newwin(-1, 1); term.newpad(0, 1); term.getwin(io.BytesIO(b"x")); term.new_panel(pad); term.set_tabsize(0)
    term.setsyx(24, 0); term.curs_set(3); term.putp("x"); term.assume_default_colors(256, 0); term.init_pair(0, 1, 1)
    term.pair_content(-1); term.alloc_pair(256, 0); term.free_pair(9); term.init_color(1, 1001, 0, 0)
    term.color_content(256); term.halfdelay(0); term.set_escdelay(-1); term.ungetch(-1); term.define_key("", 600)
    term.define_key(None, 9999); term.keyok(9999, False); term.get_event_nowait(); term.set_mouse("x"); term.getmouse()
    term.run_process(["true"]); term.new_panel(win).userptr(); term.new_panel(win).move(23, 0); ac.style(fg="x")
    ac.color_pair(-1); ac.keyname(-1); app.press("Nonsense")
"""


async def test_a_call_raises_what_its_help_says():
    async with testing.attach() as (term, app):
        for call in re.split(r"; |\n +", FAILURES.strip()):
            names = {"ac": ac, "io": io, "app": app, "term": term, "win": term.newwin(2, 5), "pad": term.newpad(9, 9)}
            raised = None
            try:
                if inspect.isawaitable(result := eval(call, names)):
                    await result
            except Exception as failure:
                raised = type(failure).__name__
            method = eval(re.match(r"\w+(\.\w+\(\w*\))?\.\w+(?=\()", call)[0], names)
            assert f"`{raised}`" in method.__doc__, call
