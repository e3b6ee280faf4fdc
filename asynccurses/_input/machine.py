"""The escape-sequence state machine: bytes in, events out."""

import codecs
import io
import re
from dataclasses import replace
from functools import partial

from .._memo import Memo
from . import sequences
from .events import Event, KeyEvent, MouseButton, MouseEvent, PasteEvent, UnknownEvent
from .keymap import Keymap
from .queries import is_surely_a_key

SEQUENCE_DELAY = 1.0
PASTE_SILENCE = 5.0
LONGEST_SEQUENCE = 256
LONGEST_STRING = 1 << 20
LONGEST_PASTE = 16 << 20
PASTE_START, PASTE_END = b"\x1b[200~", b"\x1b[201~"

_ESC = 0x1B
_MOST_REMEMBERED = 512
# Nearly every sequence has this shape, so one match and one look-up settle it.
_COMMON = re.compile(rb"\x1b(?:\[[0-?]{0,64}|O)[@-~]")
_COMMON_OR_CHARACTER = re.compile(_COMMON.pattern.decode() + "|.", re.DOTALL)
_BURST = 64
# What a person can type: Escape, or Alt with a key that happens to introduce a sequence.
_INTRODUCER = re.compile(rb"\x1b?\x1b[\[O\]P_]?")
# rxvt ends Shift sequences with "$", which is otherwise an intermediate byte.
_CSI = re.compile(rb"\x1b\[(?:(\d\d?\$|\[[A-E])|\[\Z|[ -?]*([@-~])?)")
_SS3 = re.compile(rb"\x1bO[0-9;]{0,8}([ @-~])?")
_CSI_REST = re.compile(rb"[ -?]*([@-~])?")
_STRING_START = re.compile(rb"\x1b[\]P_][ -~]")
# How the strings that terminals send begin, and the starts of those. Any other may be Alt+] and then typing.
_REPORT = re.compile(rb"\x1b(?:\]\d+;|P[\d;]*[$+!>=]|_Gi)")
_START_OF_REPORT = re.compile(rb"\x1b(?:\]\d+|P[\d;]+|_G)")
_START_OF_MOUSE = re.compile(rb"\x1b(?:\Z|\[(?:\Z|[<M]))")
_CONTROL = re.compile(rb"[\0-\x1f\x7f]")
_TEXT_AFTER_ALL = UnknownEvent(b"")


def _character_event(encoding: str, keymap: Keymap, erase: str, character: str) -> Event:
    raw = character.encode(encoding, "surrogateescape")
    if "\udc80" <= character <= "\udcff":
        return sequences.character_key("\ufffd", raw)
    if character == erase == "\b":
        return sequences.named_key("backspace", raw)
    is_control = character < " " or character == "\x7f"
    return keymap.events[raw] if is_control and raw in keymap.strings else sequences.character_key(character, raw)


def _known_event(characters: dict[str, Event], remembered: dict[bytes, Event], key: str) -> Event:
    """Raises KeyError for a sequence that has not been seen before."""
    return remembered[key.encode()] if key[0] == "\x1b" else characters[key]


class Machine:
    """Call `feed` with what arrives. If `timeout` seconds then pass with nothing more, call `expire`."""

    def __init__(self, keymap: Keymap, encoding: str, *, reads_pastes: bool = True, erase: str = "") -> None:
        """`erase` is the tty's erase character."""
        self._encoding = encoding
        self._text = codecs.getincrementaldecoder(encoding)("surrogateescape")
        self._paste_text = codecs.getincrementaldecoder(encoding)("replace")
        # Each character's event is made once, so a run of text decodes with no Python step a key.
        self._characters = Memo(partial(_character_event, encoding, keymap, erase), _MOST_REMEMBERED)
        self._remembered: dict[bytes, Event] = {}
        self._known = Memo(partial(_known_event, self._characters, self._remembered), _MOST_REMEMBERED)
        self.use_keymap(keymap)
        self._reads_pastes = reads_pastes
        #: The last call gave nothing that could be a report or an answer.
        self.only_keys = True
        self._held_button: MouseButton | None = None
        self._state = self._ground
        self._pending = b""  # read again, in front of the next bytes
        self._body = bytearray()  # of a paste or a control string; never scanned twice
        self._decoded = io.StringIO(newline="")  # a paste's text, made as it comes so that no one step is long
        self._opening = b""  # the bracket, until a paste event has carried it
        self._skipping = False  # the control string in progress was too long, and has been reported

    def use_keymap(self, keymap: Keymap) -> None:
        self._keymap = keymap
        self._remembered.clear()
        self._known.clear()
        # Old terminals start keys with other bytes than ESC.
        starts = {_ESC} | {raw[0] for raw in keymap.strings if len(raw) > 1 or raw[0] >= 0x80}
        starts |= keymap.taken_from_text
        self._find_start = re.compile(b"[%s]" % re.escape(bytes(sorted(starts)))).search
        self._reads_bursts = len(starts) == 1 and codecs.lookup(self._encoding).name == "utf-8"

    def timeout(self, escdelay: int) -> float | None:
        """Seconds to wait for the next byte, or None when nothing is pending. `escdelay` is in milliseconds."""
        if self.in_paste:
            return PASTE_SILENCE
        if self._state == self._ground and not self._pending:
            return None
        # A person can type a bare introducer; only a terminal sends what follows one.
        is_typed = self.at_introducer or (self._string_may_be_typed() and not _START_OF_REPORT.fullmatch(self._body))
        return escdelay / 1000 if is_typed else max(escdelay / 1000, SEQUENCE_DELAY)

    def _string_may_be_typed(self) -> bool:
        return 0 < len(self._body) <= LONGEST_SEQUENCE and not _REPORT.match(self._body)

    @property
    def pending(self) -> bytes:
        """The start of a sequence. Empty inside a control string."""
        return self._pending

    @property
    def mid_character(self) -> bool:
        return bool(self._text.getstate()[0]) and not self._pending and self._state == self._ground

    @property
    def in_paste(self) -> bool:
        return self._state == self._paste

    @property
    def may_start_paste(self) -> bool:
        return self._reads_pastes and bool(self._pending) and PASTE_START.startswith(self._pending)

    def drop_paste(self) -> None:
        """Forget what has come of the paste in progress."""
        self._body, self._decoded = bytearray(), io.StringIO(newline="")
        self._paste_text.reset()

    @property
    def at_introducer(self) -> bool:
        pending = self._pending if self._state == self._ground else b""
        return len(pending) == 1 or pending in self._keymap.codes or bool(_INTRODUCER.fullmatch(pending))

    def feed(self, data: bytes) -> list[Event]:
        """The events that `data` completes."""
        return self._run(self._pending + data, final=False)

    def expire(self) -> list[Event]:
        """Stop waiting, and give the events for whatever was pending."""
        return self._run(self._pending, final=True)

    def release_unbound(self) -> list[Event]:
        """Stop waiting, if what is pending begins none of the keymap's keys and no mouse report."""
        pending = self._pending
        if not pending.isascii() or pending in self._keymap.prefixes or _START_OF_MOUSE.match(pending):
            return []
        if pending.startswith(b"\x1b\x1b"):  # the second may begin a key
            self._pending = pending[1:]
            return [self._characters["\x1b"]]
        return self.expire() if pending else []

    def _run(self, data: bytes, final: bool) -> list[Event]:
        events: list[Event] = []
        self.only_keys = self._state == self._ground
        position = 0
        while True:
            state = self._state
            position = state(data, position, events, final)
            if self._state == state:
                break
        self._pending = data[position:]
        if final:
            self._end_text(events)
        return events

    # Each state consumes what it can, and returns where it stopped.

    def _ground(self, data: bytes, position: int, events: list[Event], final: bool) -> int:
        character_key, remembered = self._characters.__getitem__, self._remembered
        if len(data) - position >= _BURST and self._reads_bursts:
            position = self._burst(data, position, events)
        mid_character = bool(self._text.getstate()[0])
        while position < len(data):
            found = self._find_start(data, position)
            start = found.start() if found else len(data)
            if start > position:
                run = data[position:start]
                if run.isascii() and not mid_character:
                    events += map(character_key, run.decode())
                else:
                    events += map(character_key, self._text.decode(run))
                    mid_character = bool(self._text.getstate()[0])
                if not found:
                    return start
            if mid_character:
                if data[start] >= 0x20:  # it continues the character, whatever key it could begin
                    events += map(character_key, self._text.decode(data[start : start + 1]))
                    position, mid_character = start + 1, bool(self._text.getstate()[0])
                    continue
                self._end_text(events)
                mid_character = False
            common = _COMMON.match(data, start)
            if common and (event := remembered.get(common[0])):
                events.append(event)
                position = common.end()
                continue
            position = self._sequence(data, start, events, final)
            if position == start:
                break
            if self._state != self._ground:
                self.only_keys = False
                break
            if events and not is_surely_a_key(events[-1]):
                self.only_keys = False
            if common and common.end() == position:
                self._remember(common[0], events[-1])
            mid_character = bool(self._text.getstate()[0])
        return position

    def _burst(self, data: bytes, position: int, events: list[Event]) -> int:
        """Take all before the last ESC with no Python step a key, if it is text and sequences seen before."""
        end, state = data.rfind(b"\x1b"), self._text.getstate()
        if end <= position:
            return position
        keys = _COMMON_OR_CHARACTER.findall(self._text.decode(data[position:end], True))
        try:
            events += list(map(self._known.__getitem__, keys))
        except KeyError:
            self._text.setstate(state)
            return position
        return end

    def _paste(self, data: bytes, position: int, events: list[Event], final: bool) -> int:
        end = data.find(PASTE_END, position)
        finished = end >= 0 or final
        if end >= 0:
            after = end + len(PASTE_END)
        else:
            # Hold back what may be the start of the closing bracket.
            tail = data.rfind(b"\x1b", max(position, len(data) - len(PASTE_END)))
            end = after = tail if tail >= 0 and not final and PASTE_END.startswith(data[tail:]) else len(data)
        while end - position > (room := LONGEST_PASTE - len(self._body)):
            self._add_pasted(data[position : position + room])
            events.append(self._pasted(b"", final=False))
            position += room
        self._add_pasted(data[position:end])
        if finished:
            events.append(self._pasted(data[end:after], final=True))
            self._state = self._ground
        return after

    def _control_string(self, data: bytes, position: int, events: list[Event], final: bool) -> int:
        control = _CONTROL.search(data, position)
        end = control.start() if control else len(data)
        finished, unclosed_end = True, end
        if data.startswith(b"\x1b\\", end):
            end += 2
        elif data.startswith(b"\a", end):
            end += 1
        elif data[end : end + 2] in (b"", b"\x1b"):
            finished = final
        if not self._skipping:
            self._body += data[position:end]
            if finished and end == unclosed_end and self._string_may_be_typed():
                events.append(sequences.with_alt(sequences.character_key(chr(self._body[1]), bytes(self._body[1:2]))))
                events += map(self._characters.__getitem__, self._text.decode(bytes(self._body[2:])))
                self._body = bytearray()
            elif finished or len(self._body) > LONGEST_STRING:
                events.append(UnknownEvent(bytes(self._body[:LONGEST_STRING])))
                self._body = bytearray()
                self._skipping = True
        if finished:
            self._state, self._skipping = self._ground, False
        return end

    def _overlong_sequence(self, data: bytes, position: int, events: list[Event], final: bool) -> int:
        rest = _CSI_REST.match(data, position)
        assert rest
        if rest[1] or rest.end() < len(data) or final:
            self._state = self._ground
        return rest.end()

    def _end_text(self, events: list[Event]) -> None:
        # The East Asian codecs give up one bad byte a call, and keep the rest.
        while self._text.getstate()[0]:
            events += map(self._characters.__getitem__, self._text.decode(b"", final=True))

    def _add_pasted(self, content: bytes) -> None:
        self._body += content
        self._decoded.write(self._paste_text.decode(content))

    def _pasted(self, closing: bytes, final: bool) -> PasteEvent:
        self._decoded.write(self._paste_text.decode(b"", final))
        event = PasteEvent(self._decoded.getvalue(), b"".join((self._opening, self._body, closing)))
        self._opening, self._body, self._decoded = b"", bytearray(), io.StringIO(newline="")
        return event

    def _remember(self, raw: bytes, event: Event) -> None:
        if is_surely_a_key(event) and event.raw == raw and raw not in self._keymap.prefixes:
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered.clear()
            self._remembered[raw] = event

    def _sequence(self, data: bytes, start: int, events: list[Event], final: bool) -> int:
        """Read what begins at `start`. Returns its end, or `start` to wait for more."""
        if self._reads_pastes and data.startswith(PASTE_START, start):
            self._state, self._opening = self._paste, PASTE_START
            return start + len(PASTE_START)
        event = self._read(data, start, final)
        if event is None:
            return start
        end = start + len(event.raw)
        if event is _TEXT_AFTER_ALL:
            events += map(self._characters.__getitem__, self._text.decode(data[start : start + 1]))
            return start + 1
        if isinstance(event, MouseEvent):
            event = self._name_released_button(event)
        elif isinstance(event, UnknownEvent):
            if _STRING_START.fullmatch(event.raw):
                self._state = self._control_string
                self._body += event.raw
                return end
            if len(event.raw) == LONGEST_SEQUENCE and event.raw[-1] < 0x40:
                self._state = self._overlong_sequence
        events.append(event)
        return end

    def _read(self, data: bytes, start: int, final: bool, prefixed: bool = False) -> Event | None:
        """The event that begins at `start`, or None where only more bytes can tell."""
        # The entry decides first, with its longest key.
        described, end = None, start + 1
        while True:
            raw = data[start:end]
            described = self._keymap.events.get(raw, described)
            if raw not in self._keymap.prefixes:
                break
            if end == len(data):
                if not final:
                    return None
                break
            end += 1
        if data[start] != _ESC:
            return described or _TEXT_AFTER_ALL
        if described and described.raw != b"\x1b":
            return described

        introducer = data[start + 1 : start + 2]
        if not introducer:
            return self._characters["\x1b"] if final else None
        if introducer == b"\x1b" and prefixed:
            return self._characters["\x1b"]
        if introducer == b"\x1b":
            return self._escape_pair(data, start, final)
        if introducer in b"[O]P_":
            if start + 2 == len(data):
                if not final:
                    return None
            elif introducer in b"[O":
                read = self._control_sequence if introducer == b"[" else self._single_shift
                event = read(data, start, final)
                if event is None or len(event.raw) > 2:
                    return event
            elif opening := _STRING_START.match(data, start):
                return UnknownEvent(opening[0])
        return self._alt_character(data, start, final)

    def _control_sequence(self, data: bytes, start: int, final: bool) -> Event | None:
        if data.startswith(b"\x1b[M", start):
            raw = data[start : start + 6]
            if len(raw) == 6:
                return sequences.legacy_mouse(raw)
            return UnknownEvent(raw) if final else None
        match = _CSI.match(data, start, start + LONGEST_SEQUENCE)
        assert match
        if match[1] or match[2]:
            return sequences.control_sequence(match[0])
        unfinished = match.end() == len(data) and len(match[0]) < LONGEST_SEQUENCE
        return None if unfinished and not final else UnknownEvent(match[0])

    def _single_shift(self, data: bytes, start: int, final: bool) -> Event | None:
        match = _SS3.match(data, start)
        assert match
        if match[1]:
            return sequences.single_shift(match[0])
        return None if match.end() == len(data) and not final else UnknownEvent(match[0])

    def _escape_pair(self, data: bytes, start: int, final: bool) -> Event | None:
        """ESC ESC: Alt with a function key (rxvt, macOS) or with Escape, or Escape and then something else."""
        second = self._read(data, start + 1, final, prefixed=True)
        if second is None:
            return None
        is_kittys = second.raw.startswith(b"\x1b[") and second.raw.endswith(b"u")  # which has Alt in its parameters
        if isinstance(second, KeyEvent) and "alt" not in second.mods and not is_kittys:
            return sequences.with_alt(second)
        return self._characters["\x1b"]

    def _alt_character(self, data: bytes, start: int, final: bool) -> Event | None:
        decoder = codecs.getincrementaldecoder(self._encoding)()
        try:
            for index in range(start + 1, len(data)):
                if character := decoder.decode(data[index : index + 1]):
                    event = self._characters[character[0]]
                    if isinstance(event, KeyEvent) and event.raw == data[start + 1 : index + 1]:
                        return sequences.with_alt(event)
                    break
            else:
                if not final:
                    return None
        except UnicodeDecodeError:
            pass
        return self._characters["\x1b"]

    def _name_released_button(self, event: MouseEvent) -> MouseEvent:
        """The older encodings do not say which button went up."""
        if event.action == "press":
            self._held_button = event.button
        elif event.action == "release" and event.button is None:
            return replace(event, button=self._held_button)
        return event
