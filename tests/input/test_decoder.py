import random
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asynccurses import Decoder, FocusEvent, KeyEvent, MouseEvent, PasteEvent, ResizeEvent, UnknownEvent

from ..support import with_entry

MIB = 1 << 20
CTRL = frozenset({"ctrl"})


def decode(chunks, pause=0, term="xterm-256color", **options):
    """The events for chunks that come `pause` seconds apart, with silence after the last."""
    decoder, events = Decoder(term, **options), []
    for chunk in chunks:
        events += decoder.feed(chunk)
        if decoder.timeout is not None and pause >= decoder.timeout:
            events += decoder.expire()
    events += decoder.expire()
    assert decoder.timeout is None
    return events


def named(events):
    return [event.name if isinstance(event, KeyEvent) else event for event in events]


CASES = {
    b"a A\r\t\x7f\x08\n\0\x1c": [
        "a",
        "space",
        "A",
        "enter",
        "tab",
        "backspace",
        "ctrl+h",
        "ctrl+j",
        "ctrl+space",
        "ctrl+\\",
    ],
    b"\x1b[A\x1bOA\x1b[H\x1bOH\x1b[1~\x1b[7~": ["up"] * 2 + ["home"] * 4,
    b"\x1b\r": ["alt+enter"],
    b"\x1b\x7f\x1b\x01\x1bK\x1b\xc3\xa9\x1b ": ["alt+backspace", "ctrl+alt+a", "alt+shift+k", "alt+é", "alt+space"],
    b"\x1b\x1b[A\x1b\x1bOP": ["alt+up", "alt+f1"],
    b"\x1b[1;2P\x1bO5P\x1b[15;6~\x1b[1;9A": ["shift+f1", "ctrl+f1", "ctrl+shift+f5", "super+up"],
    b"\x1b[1;2R": ["shift+f3"],
    b"\x1b[a\x1bOd\x1b[3$\x1b[5^\x1b[8@": ["shift+up", "ctrl+left", "shift+delete", "ctrl+pageup", "ctrl+shift+end"],
    b"\x1b\x1bOu\x1b[2D\x1b[5C": ["alt+5", "shift+left", "ctrl+right"],
    # From xterm with Caps Lock on: Ctrl, Shift, both, and Alt, each with the E key.
    b"\x1b[27;5;69~\x1b[27;2;101~\x1b[27;6;101~\x1b[27;3;69~": ["ctrl+e", "e", "ctrl+shift+e", "alt+e"],
    b"\x1b[[A\x1b[Z": ["f1", "shift+tab"],
    b"\x1bOp\x1bOw\x1bOk\x1bOM": ["0", "7", "+", "enter"],
    b"\x1b[27;5;13~\x1b[27;6;65~\x1b[27;4;33~": ["ctrl+enter", "ctrl+shift+a", "alt+!"],
    b"\x1b[27u\x1b[97;6u\x1b[49:33;4u\x1b[97;2u": ["escape", "ctrl+shift+a", "alt+!", "A"],
    b"\x1b[99;133u\x1b[99;69u\x1b[1;129A\x1b[1089::99;5u": ["ctrl+c", "ctrl+c", "up", "ctrl+c"],
    b"\xe4\xbd\xa0\xf0\x9f\x98\x80": ["你", "😀"],
    b"\xffa\xe4\xbdb\xe4\x1b[A": ["\ufffd", "a", "\ufffd", "\ufffd", "b", "\ufffd", "up"],
    b"\x1b[<65;41;33M": [MouseEvent(32, 40, "wheel_down", "wheel")],
    b"\x1b[<48;1;2M\x1b[<35;0;-3M": [MouseEvent(1, 0, "left", "drag", CTRL), MouseEvent(0, 0, None, "motion")],
    b"\x1b[M\x20\x80\x4f": [MouseEvent(46, 95, "left", "press")],
    b"\x1b[M\x22\xc3\xa9\x1b[M\x23\xff\0": [
        MouseEvent(136, 162, "right", "press"),
        MouseEvent(223, 222, "right", "release"),
    ],
    b"\x1b[33;300;2M": [MouseEvent(1, 299, "middle", "press")],
    b"\x1b[200~ab\x1b[201~x": [PasteEvent("ab"), "x"],
    b"\x1b[200~\x1b[A\x1b[200~\x1b[20\r\xe4\xbd\xa0\xff\x1b[201~": [PasteEvent("\x1b[A\x1b[200~\x1b[20\r你\ufffd")],
    b"\x1b\x1b[200~\x1b[201~": ["escape", PasteEvent("")],
    b"\x1b[I\x1b[O": [FocusEvent(True), FocusEvent(False)],
    b"\x1b[48;30;100;480;800t": [ResizeEvent(30, 100)],
    b"\x1b[?62;1;4c": [UnknownEvent(b"\x1b[?62;1;4c")],
    b"\x1b[5;7R\x1b[?2026;2$y": [UnknownEvent(b"\x1b[5;7R"), UnknownEvent(b"\x1b[?2026;2$y")],
    b"\x1b]11;rgb:0/0/0\a\x1bP>|x\x1b\\": [UnknownEvent(b"\x1b]11;rgb:0/0/0\a"), UnknownEvent(b"\x1bP>|x\x1b\\")],
    b"\x1b[1;\x03\x1b_Gi\x1b[B": [UnknownEvent(b"\x1b[1;"), "ctrl+c", UnknownEvent(b"\x1b_Gi"), "down"],
    b"\x1b[1114112u\x1b[55296u": [UnknownEvent(b"\x1b[1114112u"), UnknownEvent(b"\x1b[55296u")],
}


@pytest.mark.parametrize(("data", "expected"), CASES.items(), ids=repr)
def test_a_case_decodes_whole_byte_by_byte_and_with_a_pause_anywhere(data, expected):
    assert named(decode([data])) == expected
    assert named(decode([data + b"z"])) == [*expected, "z"]
    assert named(decode([bytes([byte]) for byte in data], pause=0.04)) == expected
    for split in range(1, len(data)):
        decoder = Decoder()
        events = decoder.feed(data[:split])
        # Only what a person can type is too short to be waited for.
        typed = data[:split].endswith((b"\x1b", b"\x1b[", b"\x1bO", b"\x1b]", b"\x1bP", b"\x1b_"))
        assert typed or decoder.timeout is None or decoder.timeout >= 1
        assert named(events + decoder.feed(data[split:]) + decoder.expire()) == expected


@pytest.mark.parametrize(
    ("data", "timeout", "expected"),
    [
        (b"\x1b", 0.05, ["escape"]),
        (b"\x1b\x1b", 0.05, ["alt+escape"]),
        (b"\x1b[", 0.05, ["alt+["]),
        (b"\x1bO", 0.05, ["alt+shift+o"]),
        (b"\x1bP", 0.05, ["alt+shift+p"]),
        (b"\x1b]", 0.05, ["alt+]"]),
        (b"\x1b[1;", 1, [UnknownEvent(b"\x1b[1;")]),
        (b"\x1b[M ", 1, [UnknownEvent(b"\x1b[M ")]),
        (b"\x1b]11;", 1, [UnknownEvent(b"\x1b]11;")]),
        (b"\x1b]h", 0.05, ["alt+]", "h"]),
        (b"\x1bPa\xc3\xa9", 0.05, ["alt+shift+p", "a", "é"]),
        (b"\x1b_x", 0.05, ["alt+_", "x"]),
        (b"\x1b]1", 1, ["alt+]", "1"]),
        (b"\x1b[200~abc", 5, [PasteEvent("abc")]),
        (b"\x1b[200~abc\x1b[2", 5, [PasteEvent("abc\x1b[2")]),
    ],
)
def test_what_is_pending_sets_the_timer_and_expires_without_loss(data, timeout, expected):
    decoder = Decoder()
    assert decoder.feed(data) == []
    assert decoder.timeout == timeout
    assert named(decoder.expire()) == expected
    assert named(decoder.feed(b"q")) == ["q"]


@pytest.mark.parametrize("first", [b"\x1b]h", b"\x1b]1", b"\x1bP2", b"\x1b_G"])
def test_typing_that_starts_like_a_control_string_comes_through(first):
    assert named(decode([first, b"a", b"b", b"\r"], pause=0.15))[1:] == [chr(first[2]), "a", "b", "enter"]
    assert named(decode([first + b"ab\r"]))[1:] == [chr(first[2]), "a", "b", "enter"]


@pytest.mark.parametrize(
    ("term", "data", "expected"),
    [
        with_entry("st-256color", b"\x1b[3;5~\x1b[1;5F\x1b[2;5~", ["ctrl+delete", "ctrl+end", "ctrl+insert"]),
        with_entry("rxvt-unicode-256color", b"\x1b[8^\x1b[a\x1b[23$", ["ctrl+end", "shift+up", "shift+f11"]),
        with_entry("rxvt-unicode-256color", b"\x1bOw\x1bOx\x1bOn\x1bOk7", ["home", "up", "delete", "+", "7"]),
        with_entry("cons25", b"\x1b[a", ["f15"]),
    ],
)
def test_keys_have_the_names_on_the_keyboard_whatever_the_entry_calls_them(term, data, expected):
    assert named(decode([data], term=term)) == expected


def test_a_long_escdelay_also_lengthens_the_sequence_timer():
    decoder = Decoder(escdelay=3000)
    decoder.feed(b"\x1b[1")
    assert decoder.timeout == 3


@pytest.mark.parametrize(("encoding", "text"), [("latin-1", "é"), ("gbk", "你好"), ("shift_jis", "表ソ")])
def test_another_encoding_is_honoured(encoding, text):
    data = text.encode(encoding)
    data = data + b"\x1b[A\x1b[200~" + data + b"\x1b[201~"
    assert named(decode([bytes([byte]) for byte in data], encoding=encoding)) == [*text, "up", PasteEvent(text)]


def test_kitty_reports_repeats_releases_alternate_keys_and_text():
    repeat, release, typed = decode([b"\x1b[97;1:2u\x1b[1;5:3A\x1b[50:64:119;2;64u"])
    assert (repeat.kind, repeat.text, release.kind, release.name) == ("repeat", "a", "release", "ctrl+up")
    assert (typed.name, typed.text, typed.shifted_key, typed.base_key) == ("@", "@", "@", "w")


def test_events_are_frozen_match_and_print_readably():
    key, mouse = decode([b"\x1b[1;5A\x1b[<16;3;2M"])
    assert repr(key) == "KeyEvent('ctrl+up')"
    assert repr(mouse) == "MouseEvent(y=1, x=2, button='left', action='press', mods='ctrl')"
    match key, mouse:
        case KeyEvent("ctrl+up", key="up"), MouseEvent(y, x, "left", "press"):
            assert (y, x) == (1, 2)
        case _:
            pytest.fail("no match")
    with pytest.raises(AttributeError):
        key.key = "down"


def in_pieces(data):
    return [data[start : start + 4096] for start in range(0, len(data), 4096)]


@pytest.mark.parametrize(
    ("start", "filler", "end", "limit"),
    [(b"\x1b[", b"1", b"m", 256), (b"\x1b]", b"x", b"\a", MIB), (b"\x1bP", b"x", b"\x1b\\", MIB)],
)
def test_an_overlong_sequence_is_one_event_and_the_rest_is_skipped(start, filler, end, limit):
    fitting = start + filler * (limit - len(start + end)) + end
    assert named(decode(in_pieces(fitting + b"q"))) == [UnknownEvent(fitting), "q"]
    pieces = in_pieces(start + filler * 8 * MIB + end + b"q")
    tracemalloc.start()
    events = decode(pieces)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert named(events) == [UnknownEvent((start + filler * limit)[:limit]), "q"]
    assert peak < 5 * MIB


def test_a_paste_past_the_limit_goes_on_in_further_events():
    text = "你" * (6 * MIB)
    first, second, key = decode(in_pieces(b"\x1b[200~" + text.encode() + b"\x1b[201~q"))
    assert first.text + second.text == text
    assert len(first.text.encode()) <= 16 * MIB
    assert key.name == "q"


FRAGMENTS = st.sampled_from(
    [*CASES, *b"\x1b \x1b[ \x1bO \x1b] \x1bP \x1b\\ \x1b[200~ \x1b[201~ [ 1 ; : < M u ~ $ \a".split()]
)
INPUTS = st.lists(FRAGMENTS | st.binary(max_size=3) | st.just(b"1" * 250), max_size=12).map(b"".join)
TERMS = st.sampled_from(["xterm-256color", "linux", "rxvt", "vt52", "wy50", "vt220-8bit", "cons25"])


@given(INPUTS, TERMS, st.data())
def test_splitting_input_anywhere_changes_nothing(data, term, draw):
    cuts = sorted(draw.draw(st.lists(st.integers(0, len(data)), max_size=6)))
    whole = [(event, event.raw) for event in decode([data], term=term)]
    for chunks in ([data[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)], [bytes([b]) for b in data]):
        assert [(event, event.raw) for event in decode(chunks, term=term)] == whole


@given(INPUTS, TERMS)
def test_no_bytes_raise_stall_or_go_missing(data, term):
    decoder = Decoder(term)
    events = decoder.feed(data) + decoder.expire()
    assert b"".join(event.raw for event in events) == data or b"1" * 250 in data
    assert decoder.timeout is None
    assert named(decoder.feed(b"q")) == ["q"]


@pytest.mark.parametrize(("encoding", "data", "expected"), [("gb18030", b"\xf90\x1b[A", ["\ufffd", "0", "up"])])
def test_what_fuzzing_found(encoding, data, expected):
    assert named(decode([data], encoding=encoding)) == expected
    assert named(decode([bytes([byte]) for byte in data], encoding=encoding)) == expected


def test_a_burst_of_known_keys_decodes_as_it_does_a_byte_at_a_time():
    source = random.Random(0)
    usual = [b"a", b"\r", "é".encode(), "世".encode(), b"\x1bOA", b"\x1b[3~", b"\x1b[1;5C"]
    odd = [
        b"\xe4",
        b"\xb8",
        b"\x1b",
        b"\x1bx",
        b"\x1b[<0;1;1M",
        b"\x1b[200~a\x1bOA\x1b[201~",
        b"\x1b[3;4R",
        b"\x1b[M ab",
    ]
    whole, single = Decoder(), Decoder()
    for _ in range(300):
        data = b"".join(source.choice(odd if source.random() < 0.02 else usual) for _ in range(50))
        events = [event for byte in data for event in single.feed(bytes([byte]))]
        assert [(event, event.raw) for event in whole.feed(data)] == [(event, event.raw) for event in events]
