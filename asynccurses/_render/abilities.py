"""What a terminal can be told, and the strings that tell it."""

from .._terminfo.entry import Entry
from .._terminfo.expand import expand, pad
from .widths import Habits

_MOST_REMEMBERED = 2048
_USUAL_HABITS = Habits()


class Abilities:
    """An entry, and what is known of the terminal beyond it.

    Commands are `str`, so that a frame is joined and encoded once. A byte above 127 in one is held as
    a lone surrogate, which no cell can hold.
    """

    def __init__(self, entry: Entry, encoding: str = "utf-8", baud: int = 0) -> None:
        self.entry, self.encoding, self.baud = entry, encoding, baud
        self._commands: dict[tuple[str, tuple[int, ...]], str] = {}
        self._statics: dict[bytes, int] = {}
        self.learn()

    def learn(
        self,
        *,
        colour: bool = True,
        many_colours: bool = False,
        truecolor: bool = False,
        hyperlinks: bool = False,
        styled_underlines: bool = False,
        synchronized: bool = False,
        longest_string: int | None = None,
        rewraps: bool = False,
        habits: Habits = _USUAL_HABITS,
    ) -> None:
        """All that is known beyond the entry, in place of what was known before."""
        self.colour, self.truecolor = colour, truecolor
        #: Whether it takes xterm's commands for 256 colours and for any colour, whatever the entry says.
        self.many_colours = many_colours
        self.hyperlinks, self.styled_underlines, self.synchronized = hyperlinks, styled_underlines, synchronized
        #: The most bytes that it takes in one control string, if it prints what is left over.
        self.longest_string = longest_string
        #: Whether it is known to wrap long rows afresh when it is made narrower.
        self.rewraps = rewraps
        self.habits = habits

    def allow_colour(self, flag: bool) -> None:
        self.colour = flag

    def command(self, name: str, *parameters: int) -> str:
        """The string for a capability; empty if the terminal lacks it."""
        command = self._commands.get((name, parameters))
        if command is None:
            template = self.entry.strings.get(name, b"")
            # Only these take parameters; "%" is an ordinary character in the others.
            raw = expand(template, *parameters, statics=self._statics) if parameters else template
            command = pad(raw, self.entry, self.baud).decode("ascii", "surrogateescape")
            if len(self._commands) >= _MOST_REMEMBERED:
                self._commands.clear()
            if b"%P" not in template:  # one that keeps variables gives a different string next time
                self._commands[name, parameters] = command
        return command

    @property
    def can_hold_a_region(self) -> bool:
        return all([*map(self.command, ("cr", "el", "ed")), self.repeated("cuu1", "cuu", 1)])

    def takes(self, string: str) -> bool:
        """Whether a control string is short enough for the terminal."""
        return self.longest_string is None or len(string.encode(self.encoding, "replace")) <= self.longest_string

    def repeated(self, once: str, many: str, count: int) -> str:
        """The shorter way to do something `count` times; empty if there is none."""
        single, counted = self.command(once), self.command(many, count)
        return single * count if single and (not counted or len(single) * count <= len(counted)) else counted
