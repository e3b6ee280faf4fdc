"""Earlier entries of a prompt, and the way through them."""

from collections.abc import MutableSequence


class History:
    def __init__(self, entries: MutableSequence[str]) -> None:
        self._entries = entries
        self.start_afresh()

    def start_afresh(self) -> None:
        # None is the new text. Places count from the start, so that they hold while the program adds entries.
        self._place: int | None = None
        self._edited: dict[int | None, str] = {}

    def record(self, text: str) -> None:
        if text.strip() and not (self._entries and self._entries[-1] == text):
            self._entries.append(text)
        self.start_afresh()

    def step(self, distance: int, text: str) -> str | None:
        """Leave `text` for an older (-1) or newer (1) entry, if there is one. It is still there on coming back."""
        count = len(self._entries)
        place = (count if self._place is None else min(self._place, count)) + distance
        if not 0 <= place <= count:
            return None
        self._edited[self._place] = text
        self._place = None if place == count else place
        return self._edited[self._place] if self._place in self._edited else self._entries[place]
