"""A printed line that has not ended, above an inline region."""

from wcwidth import iter_graphemes

from .._cells.ansi import Run
from .._cells.clusters import LONGEST_CLUSTER
from .printout import merged
from .widths import Widths

_TAB_STOP = 8
_MOST_REMEMBERED = 1 << 16


def _last_row(runs: list[Run], cols: int, widths: Widths) -> tuple[list[Run], int]:
    """What a terminal shows on the last row of text that began at its left edge, and its width."""
    row: list[Run] = []
    x = 0
    for attr, text in merged(runs):
        start = place = 0
        if text.isascii() and "\t" not in text:
            if (x := x + len(text)) > cols:
                x = (x - 1) % cols + 1
                row, start = [], len(text) - x
        else:
            for cluster in iter_graphemes(text):
                if cluster == "\t":
                    x = max(min(x + _TAB_STOP - x % _TAB_STOP, cols - 1), x)
                elif (x := x + (width := widths.fits[cluster[:LONGEST_CLUSTER]].likely)) > cols:
                    row, start, x = [], place, width
                place += len(cluster)
        row.append((attr, text[start:]))
    return row, x


class OpenLine:
    """It is continued by writing its last row again, which leaves the cursor, and a wrap that is due, as they were."""

    def __init__(self) -> None:
        #: Empty when no line is open.
        self.last_row: list[Run] = []
        #: The last row is not full, and some of it has a look.
        self.has_coloured_room = False
        # For finding the last row at another width. None if that cannot be done.
        self._whole: list[Run] | None = []
        self._length = 0

    def extend(self, runs: list[Run], cols: int, widths: Widths) -> None:
        self.last_row, width = _last_row(self.last_row + runs, cols, widths)
        self.has_coloured_room = width < cols and any(attr for attr, _ in self.last_row)
        self._length += sum([len(text) for _, text in runs])
        # A tab has become blanks, as many as its place called for.
        if self._whole is None or self._length > _MOST_REMEMBERED or any("\t" in text for _, text in runs):
            self._whole = None
        else:
            self._whole += runs

    def doubt_start(self) -> None:
        self._whole = None

    def erase_last_row(self) -> None:
        if self._has_wrapped or self._whole is None:
            self._whole = None
        else:
            self._whole, self._length = [], 0
        self.last_row = []

    @property
    def _has_wrapped(self) -> bool:
        return self._length > sum([len(text) for _, text in self.last_row])

    def follow_resize(self, cols: int, widths: Widths, *, rewraps: bool) -> bool:
        """Returns whether the last row is still known."""
        if self._whole is None or (self._has_wrapped and not rewraps):
            return False
        self.last_row, _ = _last_row(self._whole, cols, widths)
        return rewraps or not self._has_wrapped
