"""Every installed entry, against ncurses."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from asynccurses import Decoder, keyname
from asynccurses._input.keynames import CAPABILITIES
from asynccurses._input.keyview import as_keys
from asynccurses._terminfo import names
from asynccurses._terminfo.expand import expand
from asynccurses._terminfo.search import find

from ..programs.ncurses_reference import PARAMETERS
from ..support import PROGRAMS, THOROUGH, needs

pytestmark = needs("infocmp")
DIRECTORIES = ("/etc/terminfo", "/lib/terminfo", "/usr/share/terminfo")
INSTALLED = sorted({path.name for top in DIRECTORIES for path in Path(top).glob("*/*") if not path.is_symlink()})
USUAL = ["xterm-256color", "xterm-direct", "tmux-256color", "linux", "vt100", "rxvt-unicode", "screen", "wy50"]
NAMES = INSTALLED if THOROUGH else sorted({*INSTALLED[::12], *USUAL} & {*INSTALLED})


@pytest.fixture(scope="module")
def reference():
    assert len(NAMES) > (1000 if THOROUGH else 0), "install ncurses-term"
    # The extended names come from infocmp, so that one which we failed to read is still asked about.
    listing = b"".join(subprocess.run(["infocmp", "-1x", name], capture_output=True).stdout for name in NAMES)
    capabilities = {*names.FLAGS, *names.NUMBERS, *names.STRINGS, *re.findall(r"\n\t(\w+)", listing.decode("latin-1"))}
    request = json.dumps([sorted(capabilities), *NAMES])
    program = [sys.executable, PROGRAMS / "ncurses_reference.py"]
    lines = subprocess.run(program, input=request, capture_output=True, text=True, check=True).stdout.splitlines()
    return {name: entry for name, entry in zip(NAMES, map(json.loads, lines), strict=True) if entry}


def test_capabilities_agree_with_ncurses(reference):
    # setupterm fills in the size, and derives two obsolete termcap values from other capabilities.
    derived = {"lines", "cols", "OTbs", "OTbc"}
    for name, expected in reference.items():
        entry, _ = find(name)
        ours = {
            "flags": dict.fromkeys(entry.flags),
            "numbers": entry.numbers,
            "strings": {cap: value.decode("latin-1") for cap, value in entry.strings.items()},
        }
        for kind, values in ours.items():
            theirs = dict.fromkeys(expected[kind]) if kind == "flags" else expected[kind]
            differing = {cap for cap in {*values, *theirs} if values.get(cap, ...) != theirs.get(cap, ...)}
            assert not differing - derived, name


def test_expanded_strings_agree_with_ncurses(reference):
    wrong = []
    for name, expected in reference.items():
        statics = {}
        for cap, results in expected["expanded"].items():
            template = expected["strings"][cap].encode("latin-1")
            # C stops at a NUL, which %c gives for a multiple of 256.
            ours = [expand(template, *p, statics=statics).partition(b"\0")[0].decode("latin-1") for p in PARAMETERS]
            if ours != results:
                wrong.append((name, cap, template, ours, results))
    assert not wrong


def test_keys_decode_as_the_entry_says(reference):
    wrong = []
    for name, expected in reference.items():
        keys = {}
        for cap, value in expected["strings"].items():
            if cap[0] == "k" and cap != "kmous" and value:
                keys.setdefault(value.encode("latin-1").replace(b"\x80", b"\0"), []).append(cap)
        decoder = Decoder(name)
        for raw, caps in keys.items():
            events = [event for byte in raw for event in decoder.feed(bytes([byte]))] + decoder.expire()
            got = list(as_keys(events, decoder._machine._keymap, "utf-8"))
            if got not in ([CAPABILITIES[cap][0]] for cap in caps):
                wrong.append((name, caps, raw, got))
    assert not wrong


def test_key_capabilities_have_the_codes_that_the_standard_library_gives_them():
    from curses.has_key import _capability_names

    assert {cap: CAPABILITIES[cap][0] for cap in _capability_names.values()} == {
        cap: code for code, cap in _capability_names.items()
    }
    assert keyname(CAPABILITIES["kUP5"][0]) == b"kUP5"
