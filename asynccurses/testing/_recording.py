"""What passed between the program and the terminal, and when."""

import codecs
import json
import os
import time
from array import array
from collections.abc import Callable, Iterator
from pathlib import Path


class Recording:
    def __init__(self, size: tuple[int, int], term: str, clock: Callable[[], float]) -> None:
        self.output = bytearray()
        self._header = {"version": 2, "width": size[1], "height": size[0], "timestamp": int(time.time())}
        self._term = term
        self._clock, self._began = clock, clock()
        #: For each event, its time and the length of the output after it. Those that are not output are in `_others`.
        self._times, self._ends = array("d"), array("Q")
        self._others: dict[int, tuple[str, bytes]] = {}

    def _stamp(self) -> None:
        self._times.append(self._clock() - self._began)
        self._ends.append(len(self.output))

    def add_output(self, data: bytes) -> None:
        self.output += data
        self._stamp()

    def add_input(self, data: bytes) -> None:
        self._others[len(self._times)] = "i", data
        self._stamp()

    def add_resize(self, rows: int, cols: int) -> None:
        self._others[len(self._times)] = "r", b"%dx%d" % (cols, rows)
        self._stamp()

    def _events(self) -> Iterator[tuple[float, str, str]]:
        # A read may end inside a character.
        decoders = {code: codecs.getincrementaldecoder("utf-8")("replace") for code in "oir"}
        start = 0
        for number, (seconds, end) in enumerate(zip(self._times, self._ends, strict=False)):
            code, data = self._others.get(number) or ("o", self.output[start:end])
            start = end
            if text := decoders[code].decode(data):
                yield round(seconds, 6), code, text

    def save(self, path: str | os.PathLike[str]) -> None:
        """As an asciicast, version 2."""
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        with open(path, "w", encoding="utf-8") as file:
            print(json.dumps({**self._header, "env": {"TERM": self._term}}), file=file)
            file.writelines(json.dumps(event) + "\n" for event in self._events())
