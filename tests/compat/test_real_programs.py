"""Other people's programs, driven by the same keys on ncurses and on compat, show the same screens."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import trio

from ..support import ROOT, THOROUGH, python, visible

pytestmark = pytest.mark.skipif(not THOROUGH, reason="the programs are installed only with THOROUGH=1")

BIN = Path(sys.executable).parent
SOURCE = "".join(f"def step_{n}(x):  # größe 世界\n    return 'text' * {n}\n" for n in range(40))
TABLE = "city,people,note\n" + "".join(
    f"{c} {n},{n * 7919 % 1000},n{n}\n" for n in range(30) for c in ("Zürich", "東京")
)
STORY = "".join(
    f"<h2>Part {n}</h2><p>A <b>bold</b> and <i>leaning</i> café. {'Word after word. ' * 30}</p>" for n in range(9)
)


def click(y, x):
    return lambda app: app.click(y, x)


def wheel(y, x):
    return lambda app: app.scroll(y, x, "down")


# Each step: keys, a new size or a use of the mouse; and text that is on the screen once that has had its effect.
PROGRAMS = {
    "ranger": (
        [
            "ranger",
            "--clean",
            "--cmd=set draw_borders both",
            "--cmd=set flushinput false",
            "--cmd=set tilde_in_titlebar true",
            "--cmd=set display_free_space_in_status_bar false",
            "files",
        ],
        [
            ("", "table.csv"),
            ("down down", "3/4"),
            ("down space", "Mrk"),
            (": e c h o space h i", ":echo hi"),
            ("enter g g right", "1/1"),
            ((20, 60), "inner"),
            ("left c", "console"),
        ],
    ),
    "visidata": (
        ["vd", "files/table.csv"],
        [
            ("", "60 rows"),
            ("down down right s", "東京"),
            ("pagedown", "n20"),
            ("e x y enter", "xy"),
            ("alt+f", "Quit"),
            ((20, 70), "Quit"),
        ],
    ),
    "babi": (
        ["babi", "files/source.py"],
        [
            ("", "step_9"),
            ("down end space é", "0 é"),
            ("pagedown pagedown", "step_25"),
            ("ctrl+home shift+down shift+down", "step_0"),
            ("ctrl+w 3 9", "search: 39"),
            ("enter", "step_39"),
            ((20, 60), "step_39"),
        ],
    ),
    "epy": (
        ["epy", "files/book.epub"],
        [
            ("", "Part 0"),
            ("space", "Part 3"),
            ("?", "Key Bindings"),
            ("q / P a r t space 8 enter", "Part 8"),
            ((20, 60), "Word"),
        ],
    ),
    "tabview": (
        ["tabview", "files/table.csv"],
        [
            ("", "Zürich 0"),
            ("down right", "(2,2)"),
            ("end pagedown", "n19"),
            ("?", "Keybindings"),
            ("q", "n19"),
            ((20, 60), "n1"),
        ],
    ),
    "calcure": (
        ["calcure"],
        [
            ("", "JOURNAL"),
            ("?", "GENERAL"),
            ("?", "JOURNAL"),
            ("space", "Switch to calendar"),
            ("a h i", "hi "),
            ("enter", "• hi"),
        ],
    ),
}
# These run with fixed random numbers and a wall clock that stands still.
SEEDED = {
    "soliterm": (
        ["soliterm"],
        [
            ("", "choose a game"),
            (click(4, 10), "Stock: 24"),
            (click(5, 5), "Stock: 23"),
            ("down right right d", "Stock: 22"),
            ((30, 100), "Stock: 22"),
            ("?", "controls"),
        ],
    ),
    "sudoku": (
        ["sudoku"],
        [
            ("", "enlarge the window"),
            ((30, 100), "┃   │ 2 │ 9 ┃"),
            ("3", "┃ 3 │ 2 │ 9 ┃"),
            ("down right right 5", "┃ 1 │ 4 │ 5 ┃"),
            ("0", "┃ 1 │ 4 │   ┃"),
        ],
    ),
    "esc": (
        ["esc"],
        [
            ("", "Ready"),
            ("1 2 enter 3 *", "12 * 3 = 36"),
            ((30, 100), "12 * 3 = 36"),
            ("7 9 backspace +", "36 + 7 = 43"),
            ("f1", "Browsing help"),
        ],
    ),
    "imediff": (
        ["imediff", "files/source.py", "changed.py"],
        [("", "a:0,b:0"), ("b", "a:0,b:1"), ("n a", "a:1,b:1"), ("pagedown right", "a:1"), ((20, 60), "quit without")],
    ),
    "git-idiff": (
        ["git-idiff"],
        [
            ("", "1 / 2 files"),
            (wheel(5, 40), "(28, "),
            (click(1, 10), "2 / 2 files"),
            ((20, 60), "(19, 40)"),
            ("?", "Help menu"),
        ],
    ),
    "hiew": (
        ["hiew", "files/source.py"],
        [
            ("", "größe 世界"),
            ("enter", "64 65 66 20"),
            (click(3, 20), "00000023"),
            ((20, 90), "2PutBlk  3Edit"),
            ("down right", "00000034"),
            ("f5", "═ Goto"),
        ],
    ),
    "igrepper": (
        ["igrepper", "files/source.py"],
        [
            ("", "step_9"),
            ("p _ 1", "lines: 11"),
            ((20, 60), "lines: 11"),
            ("2", "lines: 1,"),
            ("backspace", "lines: 11"),
        ],
    ),
    "ntypo": (
        ["ntypo"],
        [
            ("", "How many words?"),
            ("5 enter", "Type here"),
            ("b e x", "66.67%"),
            ((20, 60), "Type here"),
            ("backspace r", "\nber "),
        ],
    ),
    "eichhoernchen": (
        ["eichhoernchen"],
        [("", "~>"), ("? enter", "show_stats"), ((20, 60), "\nnds."), ("a x backspace d", "~>ad")],
    ),
    "curtxt": (
        ["curtxt", "story.txt"],
        [("", "[1/12]"), ("down", "[4/12]"), ((30, 100), "/9]"), ("end", "[9/9]")],
    ),
}


def prepare(home):
    (files := home / "files").mkdir(parents=True)
    # No message of the day from the network, and no timings in the status line.
    (home / ".visidatarc").write_text("options.motd_url = ''\noptions.disp_rstatus_fmt = '{sheet.nRows} rows'\n")
    for folder in (files / "folder", home / ".config", home / ".local/share/visidata"):
        folder.mkdir(parents=True)
    (files / "folder" / "inner").touch()
    (files / "source.py").write_text(SOURCE)
    (files / "table.csv").write_text(TABLE)
    with zipfile.ZipFile(files / "book.epub", "w") as book:
        container = "urn:oasis:names:tc:opendocument:xmlns:container"
        book.writestr(
            "META-INF/container.xml",
            f'<container xmlns="{container}"><rootfiles><rootfile full-path="b.opf"/></rootfiles></container>',
        )
        book.writestr(
            "b.opf",
            '<package xmlns="http://www.idpf.org/2007/opf" version="2.0"><metadata/><manifest>'
            '<item id="a" href="a.html" media-type="application/xhtml+xml"/>'
            '<item id="ncx" href="t.ncx" media-type="application/x-dtbncx+xml"/></manifest>'
            '<spine><itemref idref="a"/></spine></package>',
        )
        book.writestr("t.ncx", '<ncx xmlns="http://www.daisy.org/z3986/2005/ncx/"><navMap/></ncx>')
        book.writestr("a.html", f"<html><body>{STORY}</body></html>")
    (home / "story.txt").write_text("".join(f"Line {n} of a café story\n" for n in range(200)))
    (home / "changed.py").write_text(SOURCE.replace("'text' * 3", "'other' * 3").replace("step_7", "stage_7"))
    for path in home.rglob("*"):
        os.utime(path, (10**9, 10**9))
    return home


def change_under_git(home):
    for command in (["init"], ["add", "files"]):
        subprocess.run(["git", *command], cwd=home, check=True, capture_output=True)
    shutil.copy(home / "changed.py", home / "files/source.py")
    (home / "files/table.csv").write_text("emptied\n")


async def act(app, action):
    if isinstance(action, str):
        await app.press(*action.split())
    else:
        await (action(app) if callable(action) else app.resize(*action))


async def same_screen(theirs, ours, text):
    """Either may still be drawing, so a change on either side is a reason to compare again."""

    def agree(_):
        expected, actual = theirs.screen.snapshot(), ours.screen.snapshot()
        cursors = [screen.cursor if app.mode(25) else None for app, screen in ((theirs, expected), (ours, actual))]
        return text in expected and cursors[0] == cursors[1] and visible(expected) == visible(actual)

    async def watch(app):
        await app.wait_for(agree)
        nursery.cancel_scope.cancel()

    try:
        async with trio.open_nursery() as nursery:
            nursery.start_soon(watch, theirs)
            nursery.start_soon(watch, ours)
    except* AssertionError:
        expected, actual = theirs.screen.snapshot(), ours.screen.snapshot()
        cells = [
            pair for rows in zip(visible(expected), visible(actual), strict=True) for pair in zip(*rows, strict=True)
        ]
        first = next((pair for pair in cells if pair[0] != pair[1]), (expected.cursor, actual.cursor))
        pytest.fail(f"waiting for {text!r}: {first}\nncurses:\n{expected}\ncompat:\n{actual}", pytrace=False)


@pytest.mark.parametrize("name", PROGRAMS | SEEDED)
async def test_the_same_keys_give_the_same_screens(name, tmp_path):
    if name == "epy" and sys.version_info >= (3, 13):
        pytest.skip("it imports imghdr, which Python 3.13 removed")
    (script, *arguments), steps = (PROGRAMS | SEEDED)[name]
    seeding = [ROOT / "tests/programs/seeded.py"] * (name in SEEDED)

    def launch(*runner):
        home = prepare(tmp_path / str(len(runner)))
        if name == "git-idiff":
            change_under_git(home)
        env = {"HOME": str(home), "XDG_CONFIG_HOME": None, "XDG_DATA_HOME": None, "XDG_CACHE_HOME": None}
        return python(*runner, *seeding, BIN / script, *arguments, cwd=home, env=env, timeout=20)

    async with launch() as theirs, launch("-m", "asynccurses", "run") as ours:
        for action, text in steps:
            for app in (theirs, ours):
                await act(app, action)
            await same_screen(theirs, ours, text)
