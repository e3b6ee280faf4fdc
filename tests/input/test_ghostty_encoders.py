"""Whatever Ghostty's key and mouse encoders send decodes to what was pressed."""

import itertools
from collections import defaultdict

import pytest
from pyghostty import lib

from asynccurses import Decoder, KeyEvent, MouseEvent
from asynccurses._input.keyview import as_keys
from asynccurses._input.machine import Machine
from asynccurses.testing._emulator import Emulator
from asynccurses.testing._encoding import _CHARACTER_KEYS, _NAMED_KEYS, _SHIFTED, BUTTONS, Encoder

MODES = {
    "legacy": b"",
    "application": b"\x1b[?1h\x1b=\x1b[?1035l",
    "modifyOtherKeys": b"\x1b[>4;2m",
    "kitty": b"\x1b[>5u",
    "kitty full": b"\x1b[>31u",
}
BITS = {"ctrl": 2, "alt": 4, "shift": 1, "super": 8}
COMBINATIONS = [mods for size in range(5) for mods in itertools.combinations(BITS, size)]
NUM_LOCK = 32
# Ghostty's name for each key: our name, and the character that it types.
KEYS = {
    **{physical: (character, character) for character, physical in _CHARACTER_KEYS.items()},
    **{physical: (name, " " * (name == "space")) for name, physical in _NAMED_KEYS.items()},
    **{f"NUMPAD_{name}": (name, name) for name in "0123456789"},
    **{
        f"NUMPAD_{name}": (c, c)
        for name, c in zip(["ADD", "SUBTRACT", "MULTIPLY", "DIVIDE", "DECIMAL", "EQUAL"], "+-*/.=", strict=True)
    },
    **{
        f"NUMPAD_{name}": (name.lower().replace("_", ""), "")
        for name in ["UP", "DOWN", "LEFT", "RIGHT", "HOME", "END", "INSERT", "DELETE", "PAGE_UP", "PAGE_DOWN", "ENTER"]
    },
    **{name: (name.lower(), "") for name in ("CAPS_LOCK", "NUM_LOCK", "SCROLL_LOCK", "HELP")},
    "NUMPAD_SEPARATOR": (",", ","),
    **{
        f"{theirs}_{side.upper()}": (f"{side}_{ours}", "")
        for theirs, ours in (("SHIFT", "shift"), ("CONTROL", "ctrl"), ("ALT", "alt"), ("META", "super"))
        for side in ("left", "right")
    },
}


def encoder_after(setup, rows=24, cols=80):
    emulator = Emulator(rows, cols, lambda reply: None)
    emulator.feed(setup)
    return Encoder(emulator)


def keystrokes(mode, action="PRESS", locks=0):
    """Each key with each set of modifiers: Ghostty's name, the modifiers, the name it should have, the bytes."""
    encoder = encoder_after(MODES[mode])
    for (physical, (key, plain)), mods in itertools.product(KEYS.items(), COMBINATIONS):
        text, named_mods = plain, mods
        if "shift" in mods and plain.strip():
            if physical.startswith("NUMPAD"):
                continue  # with Shift, a keyboard makes these the keypad's arrows and so on
            text = _SHIFTED.get(plain, plain.upper())
            if not plain.isalpha() or mods == ("shift",):
                key, named_mods = text, tuple(mod for mod in mods if mod != "shift")
        if data := encoder.key(physical, sum(map(BITS.get, mods)) | locks, text, plain, action):
            yield physical, mods, "+".join([*named_mods, key]), data


KEYMAP = Decoder()._machine._keymap


def decode(data):
    machine = Machine(KEYMAP, "utf-8")  # a `Decoder` would read the entry again for each of thousands of keys
    return machine.feed(data) + machine.expire()


@pytest.mark.parametrize("mode", MODES)
def test_the_table_has_every_key_that_ghostty_can_send(mode):
    encoder = encoder_after(MODES[mode])
    every = [name[12:] for name in dir(lib) if name.startswith("GHOSTTY_KEY_")]
    every = [name for name in every if not name.startswith(("ACTION_", "ENCODER_", "MAX_"))]
    assert {name for name in every if encoder.key(name, 0, "", "", "PRESS")} - KEYS.keys() == set()


@pytest.mark.parametrize("mode", MODES)
def test_every_key_decodes_to_itself_as_far_as_the_encoding_can_tell(mode):
    senders = defaultdict(set)
    for _, _, name, data in keystrokes(mode):
        senders[data].add(name)
        if not mode.startswith("kitty"):  # the older encodings do not always carry Super
            senders[data].add(name.replace("super+", ""))
    senders[b"\b"].add("ctrl+h")  # what it is on every other terminal
    assert len(senders) > 500
    wrong = {}
    for data, names in senders.items():
        got = [event.name if isinstance(event, KeyEvent) else event for event in decode(data)]
        if len(got) != 1 or got[0] not in names:
            wrong[data] = got, names
    assert not wrong


@pytest.mark.parametrize(("action", "kind"), [("PRESS", "press"), ("REPEAT", "repeat"), ("RELEASE", "release")])
def test_kitty_tells_every_key_apart_whatever_the_locks(action, kind):
    for _, _, name, data in keystrokes("kitty full", action, NUM_LOCK):
        assert [(event.name, event.kind) for event in decode(data)] == [(name, kind)], data


def curses_keys(data):
    return list(as_keys(decode(data), KEYMAP, "utf-8"))


@pytest.mark.parametrize("mode", ["modifyOtherKeys", "kitty", "kitty full"])
def test_get_wch_gives_the_same_with_and_without_the_newer_protocols(mode):
    legacy = {(physical, mods): data for physical, mods, _, data in keystrokes("legacy")}
    wrong = {}
    for physical, mods, name, data in keystrokes(mode):
        # For these, Ghostty's legacy encoding forgets modifiers that xterm's keeps.
        if (physical.startswith("NUMPAD") and mods) or name == "ctrl+alt+shift+backspace":
            continue
        if (physical, mods) in legacy and curses_keys(data) != curses_keys(legacy[physical, mods]):
            wrong[name] = data, legacy[physical, mods]
    assert not wrong


def test_get_wch_skips_releases():
    assert all(curses_keys(data) == [] for *_, data in keystrokes("kitty full", "RELEASE"))


@pytest.mark.parametrize("encoding", [b"", b"\x1b[?1006h", b"\x1b[?1015h"], ids=["legacy", "sgr", "urxvt"])
def test_every_mouse_action_decodes_to_itself(encoding):
    encoder, decoder = encoder_after(b"\x1b[?1003h" + encoding, 400, 400), Decoder()
    places = [(0, 0), (46, 95), (222, 222), *[(399, 300)] * bool(encoding)]
    for (y, x), mods, button in itertools.product(places, COMBINATIONS, [None, *BUTTONS]):
        steps = [("PRESS", "press"), ("MOTION", "drag"), ("RELEASE", "release")]
        if button is None or button.startswith("wheel"):
            steps = [("PRESS", "wheel") if button else ("MOTION", "motion")]
        for sent, action in steps:
            expected = MouseEvent(y, x, button, action, frozenset(mods) - {"super"})
            assert decoder.feed(encoder.mouse(y, x, button, sent, mods)) == [expected]
