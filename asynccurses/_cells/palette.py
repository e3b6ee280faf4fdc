"""One terminal's colour pairs and redefined colours."""

import operator

from .._errors import error
from .colours import Rgb


class Palette:
    def __init__(self, colours: int = 256, pair_count: int = 65536) -> None:
        self.colours = colours
        self.pair_count = pair_count
        self._stated_count = pair_count
        #: Foreground and background of each defined pair; -1 is the terminal's default.
        self.pairs: dict[int, tuple[int, int]] = {0: (-1, -1)}
        #: What a pair looks like before it is defined.
        self.undefined = (-1, -1)
        #: Pairs redefined since the last frame.
        self.changed: set[int] = set()
        self.redefined: dict[int, Rgb] = {}
        # The pairs that are taken, oldest first, and the same by their colours.
        self._taken: dict[int, tuple[int, int]] = {}
        self._by_colours: dict[tuple[int, int], dict[int, None]] = {}
        self._last_allocated = 0

    def check_colour(self, colour: int, lowest: int) -> None:
        if not lowest <= operator.index(colour) < self.colours:
            raise error(f"colour {colour} is outside this terminal's {lowest} to {self.colours - 1}")

    def check_pair(self, pair: int, lowest: int) -> None:
        if not lowest <= operator.index(pair) < self.pair_count:
            spare = self.pair_count - self._stated_count
            beyond = f", and the {spare} spare pairs after those" if spare and pair > 0 else ""
            raise error(f"colour pair {pair} is outside this terminal's {lowest} to {self._stated_count - 1}{beyond}")

    def set_pair(self, pair: int, fg: int, bg: int) -> None:
        self.check_colour(fg, -1)
        self.check_colour(bg, -1)
        pair, fg, bg = (int(operator.index(number)) for number in (pair, fg, bg))
        if self.pairs.get(pair) != (fg, bg):
            self.pairs[pair] = fg, bg
            self.changed.add(pair)
        if pair:
            self._release(pair)
            self._taken[pair] = fg, bg
            self._by_colours.setdefault((fg, bg), {})[pair] = None

    def find(self, fg: int, bg: int) -> int:
        for pair in self._by_colours.get((fg, bg), {}):
            return pair
        return -1

    def allocate(self, fg: int, bg: int) -> int:
        pair = self.find(fg, bg)
        if pair < 0:
            pair = self._next_pair()
            self.set_pair(pair, fg, bg)
            self._last_allocated = pair
        return pair

    def _next_pair(self) -> int:
        """Onward from the last, so that a freed pair which may still be on the screen is used late."""
        self.check_pair(1, 1)
        if len(self._taken) >= self.pair_count - 1:
            return next(iter(self._taken))
        pair = self._last_allocated % (self.pair_count - 1) + 1
        while pair in self._taken:
            pair = pair % (self.pair_count - 1) + 1
        return pair

    def free(self, pair: int) -> None:
        self.check_pair(pair, 1)
        if pair not in self.pairs:
            raise error(f"colour pair {pair} has not been defined")
        self._release(pair)

    def _release(self, pair: int) -> None:
        colours = self._taken.pop(pair, None)
        if colours is not None:
            del self._by_colours[colours][pair]
            if not self._by_colours[colours]:
                del self._by_colours[colours]

    def reset_pairs(self) -> None:
        for pair in list(self.pairs):
            if pair:
                self._release(pair)
                del self.pairs[pair]
                self.changed.add(pair)

    def add_pairs(self, count: int) -> None:
        self.pair_count = min(self.pair_count + count, 1 << 24)

    def set_undefined(self, fg: int, bg: int) -> None:
        self.undefined = fg, bg

    def redefine(self, colour: int, rgb: Rgb) -> None:
        self.redefined[colour] = rgb

    def content(self, colour: int) -> Rgb:
        """Red, green and blue from 0 to 1000. Until it is redefined, the value that ncurses assumes."""
        self.check_colour(colour, 0)
        level = 680 if colour < 8 else 1000
        return self.redefined.get(colour) or (
            level * (colour & 1),
            level * (colour >> 1 & 1),
            level * (colour >> 2 & 1),
        )
