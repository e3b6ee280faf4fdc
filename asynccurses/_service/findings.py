"""What a terminal can do: what its entry and environment say, and what it says when asked."""

from dataclasses import replace

from .._input import queries
from .._input.queries import Question
from .._render.abilities import Abilities
from .._render.widths import Habits, habits_of
from .._terminfo import quirks
from .._terminfo.entry import Entry
from .features import Features
from .options import Options, locale_of

ALTERNATE_SCREEN, SYNCHRONIZED, GRAPHEMES, IN_BAND_RESIZE = 1049, 2026, 2027, 2048
_UNKNOWN, _ON, _OFF = 0, 1, 2


class Probe:
    """The questions that are asked on opening."""

    def __init__(self, known: quirks.Quirks, *, on_own_screen: bool) -> None:
        self.version = queries.version()
        # On the alternate screen the cursor does not matter, and some terminals have one saved cursor for both.
        # But a terminal may be set to refuse that screen.
        self.keyboard = queries.kitty_keyboard(keeps_cursor=known.misreads_keyboard_query or not on_own_screen)
        numbers = [SYNCHRONIZED, GRAPHEMES, IN_BAND_RESIZE] + [ALTERNATE_SCREEN] * on_own_screen
        self._modes = {number: queries.private_mode(number) for number in numbers}
        self.questions = [self.version, self.keyboard, *self._modes.values()]

    def _state(self, mode: int) -> int:
        answer = self._modes[mode].answer if mode in self._modes else None
        return int(answer[1]) if answer else _UNKNOWN

    def has(self, mode: int) -> bool:
        answer = self._modes[mode].answer
        return answer is not None and queries.has_mode(answer)

    def is_on(self, mode: int) -> bool:
        return self._state(mode) == _ON

    def is_off(self, mode: int) -> bool:
        """Whether it has the mode, and it is for us to switch on."""
        return self._state(mode) == _OFF


class Measurement:
    """Questions that draw. No entry can promise an alternate screen.

    So they wait until the terminal says that it is on one, or go just before the first frame, which clears.
    """

    def __init__(self) -> None:
        # Every font has these two. A sample from a rarer script would have the terminal search all its fonts.
        self.arrow, self.line = queries.width("\u2192"), queries.width("\u2500")
        self.questions = [self.arrow, self.line]


def _is_wide(question: Question) -> bool | None:
    return int(question.answer[1]) == 3 if question.answer else None


class Findings:
    """All that is known of one terminal. `features` is the part that programs see."""

    def __init__(self, entry: Entry, source: str, options: Options) -> None:
        env = options.env
        self._entry = entry
        self.quirks = known = quirks.by_environment(options.term, env)
        # A multiplexer inherits the variables of the terminal that it was started in.
        self._outer = quirks.by_environment("", env)
        self.can_probe = quirks.is_modern(entry) and not known.prints_queries
        self._is_east_asian = locale_of(env).startswith(("ja", "ko", "zh"))
        self._wide_lines = False
        colors = 0 if env.get("NO_COLOR") and options.conduct.obeys_no_color else entry.numbers.get("colors", 0)
        direct = bool(entry.flags & {"RGB", "Tc"}) or "RGB" in entry.numbers or "setrgbf" in entry.strings
        direct |= env.get("COLORTERM", "").lower() in ("truecolor", "24bit") and not known.inherits_colorterm
        self.features = Features(
            term=options.term,
            terminfo=source,
            encoding=options.encoding,
            colors=colors,
            truecolor=direct and colors > 0 and quirks.speaks_ansi(entry),
            hyperlinks=known.hyperlinks,
            styled_underlines="Smulx" in entry.strings or "Su" in entry.flags,
            synchronized_output="Sync" in entry.strings,
        )

    def learn(self, probe: Probe) -> None:
        features = self.features
        name = probe.version.answer[1][:80].decode("ascii", "replace") if probe.version.answer else None
        if name:
            self.quirks = quirks.by_version(name)
        self.features = replace(
            features,
            answered=True,
            version=name,
            kitty_keyboard=probe.keyboard.answer is not None,
            truecolor=features.truecolor or (self.quirks.colours == quirks.TRUECOLOR and features.colors > 0),
            hyperlinks=self.quirks.hyperlinks,
            styled_underlines=features.styled_underlines or self.quirks.styled_underlines,
            synchronized_output=features.synchronized_output or probe.has(SYNCHRONIZED),
            grapheme_clusters=probe.has(GRAPHEMES) and features.encoding == "utf-8",
            in_band_resize=probe.has(IN_BAND_RESIZE),
        )

    def learn_widths(self, measurement: Measurement) -> bool:
        """Returns whether text must now be sent in another way."""
        before = self._habits()
        self._wide_lines = bool(_is_wide(measurement.line))
        self.features = replace(self.features, wide_ambiguous=_is_wide(measurement.arrow))
        return self._habits() != before

    def grant(self, abilities: Abilities) -> None:
        """Let the renderer use what was found."""
        features = self.features
        abilities.learn(
            colour=features.colors > 0,
            many_colours=features.answered and self.quirks.colours >= 256,
            truecolor=features.truecolor,
            hyperlinks=quirks.is_modern(self._entry),  # those that lack links skip them
            styled_underlines=features.styled_underlines,
            synchronized=features.synchronized_output,
            longest_string=self.quirks.longest_string,
            rewraps=self.quirks.rewraps,
            habits=self._habits(),
        )

    def _habits(self) -> Habits:
        features, known = self.features, self.quirks
        habits = habits_of(known.name if features.answered else "", grapheme_mode=features.grapheme_clusters)
        return habits._replace(
            # No console or DEC terminal has emoji, so with such an entry nothing is known, and nothing is cut.
            whole_emoji=habits.whole_emoji or not quirks.is_modern(self._entry),
            wide_ambiguous=features.wide_ambiguous if self._is_east_asian else bool(features.wide_ambiguous),
            wide_lines=self._wide_lines,
            is_multiplexer=known.is_multiplexer,
            lacks_new_marks=known.lacks_new_marks or (known.is_multiplexer and self._outer.lacks_new_marks),
        )
