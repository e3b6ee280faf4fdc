import contextlib
import re
import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import asynccurses as ac
from asynccurses import testing
from asynccurses._terminfo import search
from asynccurses._terminfo.entry import DamagedEntry, parse
from asynccurses._terminfo.expand import expand, pad
from asynccurses._terminfo.fallback import FALLBACK

XTERM, XTERM_PATH = search.find("xterm-256color")
COMPILED = Path(XTERM_PATH).read_bytes()


def compile_entry(directory, source):
    (directory / "source").write_text(source + "\n")
    subprocess.run(["tic", "-x", "-o", directory, directory / "source"], check=True, capture_output=True)


@pytest.mark.parametrize("variable", ["TERMINFO", "TERMINFO_DIRS", "HOME"])
def test_the_search_path_comes_before_the_system(tmp_path, monkeypatch, variable):
    directory = tmp_path / ".terminfo"
    directory.mkdir()
    compile_entry(directory, "vt100|mine, cols#70000, Xf, Xn#7, Xs=hi,")
    monkeypatch.setenv(variable, str(tmp_path if variable == "HOME" else directory))
    entry, _ = search.find("vt100")
    assert (entry.flags, entry.numbers, entry.strings) == ({"Xf"}, {"cols": 70000, "Xn": 7}, {"Xs": b"hi"})


@pytest.mark.parametrize("name", [XTERM_PATH, "../x/xterm", "x/../xterm", ".", "xterm\0", "", "x" * 999])
def test_a_name_is_never_a_path(name):
    assert search.find(name) is None


async def test_an_unknown_terminal_or_a_missing_database_gets_the_built_in_entry(monkeypatch):
    monkeypatch.setattr(search, "_directories", lambda: ())
    async with testing.attach(term="xterm-ghostty", pty=True) as (term, app):
        assert term.features.terminfo == "built-in"
        await app.press("f5")
        assert await term.stdscr.get_wch() == ac.KEY_F5


@pytest.mark.parametrize("name", ["vt100", "vt220", "vt52", "linux", "ansi", "dumb"])
async def test_with_a_hashed_database_an_old_terminal_gets_nothing_that_it_lacks(name, tmp_path, monkeypatch):
    real = search.find(name)[0]
    (tmp_path / "terminfo.db").write_bytes(b"\0\6\x15\x61")
    monkeypatch.setattr(search, "_directories", lambda: [tmp_path / "terminfo"])
    async with testing.attach(term=name) as (term, app):
        assert term.features.terminfo == "built-in"
        assert term.features.colors == real.numbers.get("colors", 0)
        assert {cap for cap in FALLBACK.strings if cap[0] != "k" and term.tigetstr(cap)} <= {
            *real.strings,
            "smkx",
            "rmkx",
        }
        for cap in ("cup", "el"):
            assert expand(term.tigetstr(cap) or b"", 3, 4) == pad(expand(real.strings.get(cap, b""), 3, 4), real, 0)
        await term.stdscr.refresh()
        assert not re.search(rb"\x1b(\[>|\[\?\d{4}|\])", app.output)


@pytest.mark.parametrize("form", ["-Q1", "-Q2"])
def test_terminfo_may_hold_the_entry_itself(form, tmp_path, monkeypatch):
    compile_entry(tmp_path, "mine|my own, cols#77, use=xterm-256color,")
    listing = subprocess.run(
        ["infocmp", "-x", "-0", "-q", form, "-A", tmp_path, "mine"], capture_output=True, text=True
    )
    monkeypatch.setenv("TERMINFO", listing.stdout.strip())
    entry, source = search.find("mine")
    assert (entry.numbers["cols"], entry.strings, source) == (77, XTERM.strings, "$TERMINFO")
    assert search.find("vt100")[0].names[0] == "vt100"


@pytest.mark.parametrize("value", ["hex:zz", "hex:1a01", "b64:A", "b64:é"])
def test_a_damaged_entry_in_the_variable_is_named(value, monkeypatch):
    monkeypatch.setenv("TERMINFO", value)
    with pytest.raises(ac.error, match=r"in \$TERMINFO is damaged"):
        ac.Decoder("xterm")


def test_the_built_in_colours_are_xterms():
    for cap in ("setaf", "setab"):
        assert all(expand(FALLBACK.strings[cap], n) == expand(XTERM.strings[cap], n) for n in range(256))


@pytest.mark.parametrize("content", [b"", b"not terminfo at all", COMPILED[:500], COMPILED[:-20]])
async def test_a_damaged_entry_is_named(tmp_path, monkeypatch, content):
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "broken").write_bytes(content)
    monkeypatch.setenv("TERMINFO", str(tmp_path))
    with pytest.raises(ac.error, match=f"{tmp_path}/b/broken is damaged: it"):
        async with testing.attach(term="broken", pty=True):
            pass


@given(st.lists(st.tuples(st.integers(0, len(COMPILED) - 1), st.integers(0, 255)), max_size=6))
def test_any_damage_gives_an_entry_or_the_clear_error(changes):
    data = bytearray(COMPILED)
    for place, byte in changes:
        data[place] = byte
    with contextlib.suppress(DamagedEntry):
        assert all(b"\0" not in value for value in parse(bytes(data)).strings.values())


@pytest.mark.parametrize(
    ("template", "parameters", "result"),
    [
        (b"%p1%s:%p1%l%d", (b"abc",), b"abc:3"),
        (b"%p1%:-5s|%p2%03x|%p2%#o", (b"ab", 10), b"ab   |00a|012"),
        (b"%?%p1%t%?%p2%ta%eb%;%e%?%p2%tc%ed%;%;", (0, 1), b"c"),
        (b"%p1%{0}%/%d,%{7}%p1%m%d", (-4,), b"0,3"),
        (b"%p1%Pa%ga%ga%*%d%%", (9,), b"81%"),
    ],
)
def test_expansion_follows_the_manual(template, parameters, result):
    assert expand(template, *parameters) == result


def test_padding_is_sent_only_where_the_line_needs_it():
    bare = FALLBACK._replace(flags=frozenset())
    # At 9600 bits a second, a character takes about a millisecond.
    assert pad(b"a$<20>b", bare, 9600) == b"a" + b"\0" * 21 + b"b"
    assert pad(b"a$<2*>", bare, 9600, lines=5) == b"a" + b"\0" * 10
    assert pad(b"a$<20>b", bare._replace(flags={"xon"}), 9600) == b"ab"
    assert pad(b"a$<1/>b", bare._replace(flags={"xon"}, strings={"pad": b"\x7f"}), 9600) == b"a\x7fb"
    assert pad(b"a$<20>b", bare._replace(numbers={"pb": 19200}), 9600) == b"ab"
    assert pad(b"a$<x>b", bare, 9600) == b"a$<x>b"
