"""Coverage-guided fuzzing with atheris: python -m tests.fuzz decoder|terminfo [libFuzzer options]"""

import contextlib
import shutil
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["asynccurses"]):
    from asynccurses import Decoder
    from asynccurses._input.keymap import keymap_of
    from asynccurses._input.keyview import KeyView
    from asynccurses._input.queue import InputQueue
    from asynccurses._terminfo.entry import DamagedEntry, parse
    from asynccurses._terminfo.expand import expand, pad
    from asynccurses._terminfo.search import find

TERMS = ("xterm-256color", "linux", "rxvt", "vt52", "wy50", "vt220-8bit", "qnx", "hz1500")
ENCODINGS = ("utf-8", "utf-8", "latin-1", "shift_jis", "gb18030", "euc_jp", "big5hkscs", "ascii")
SEQUENCES = (
    b"\x1b[1;5A \x1b[<0;1;1M \x1b[200~a\x1b[201~ \x1b[97:65:97;2:3;65u \x1b]11;x\a \x1b[27;5;13~ \x1b[M!!! \x1bO5P"
)


def decoder(data):
    """The first two bytes choose the terminal and the size of the pieces."""
    choice, size = data[:2].ljust(2)
    data, size, encoding = data[2:], size % 7 + 1, ENCODINGS[choice >> 3 & 7]
    results = []
    for pieces in ([data], [data[start : start + size] for start in range(0, len(data), size)]):
        machine = Decoder(TERMS[choice & 7], encoding=encoding)
        events = [event for piece in pieces for event in machine.feed(piece)] + machine.expire()
        assert machine.timeout is None
        results.append([(event, event.raw, repr(event)) for event in events])
    assert results[0] == results[1], results
    if len(data) < 250 and encoding == "utf-8":
        assert b"".join(event.raw for event in events) == data
    queue = InputQueue(encoding)
    view = KeyView(queue, machine._machine._keymap, encoding, translates_newer_keys=not choice & 64)
    view.set_mouse_mask(-1)
    queue.extend(events)
    while view.take(keypad=bool(choice & 128)):
        pass
    assert not queue and queue._bytes == 0


def terminfo(data):
    with contextlib.suppress(DamagedEntry):
        entry = parse(data)
        keymap_of(entry)
        for template in entry.strings.values():
            if b"%" in template or b"$" in template:
                pad(expand(template, 3, -200, b"text"), entry, 9600)


with tempfile.TemporaryDirectory() as corpus:
    if sys.argv[1] == "decoder":
        for number, sequence in enumerate(SEQUENCES.split()):
            Path(corpus, str(number)).write_bytes(b"\x80\0" + sequence)
    else:
        for name in ("xterm-256color", "vt52", "linux", "adm3a"):
            shutil.copy(find(name)[1], corpus)
    atheris.Setup([sys.argv[0], corpus, *sys.argv[2:]], globals()[sys.argv[1]])
    atheris.Fuzz()
