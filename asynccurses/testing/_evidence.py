"""What the pytest plugin saves of a test that fails."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path

from .._cells.snapshot import Snapshot
from ._display import Display
from ._svg import to_svg


class Evidence:
    def __init__(self, display: Display) -> None:
        self._display = display
        self._last_screen: Snapshot | None = None

    @property
    def is_closed(self) -> bool:
        return self._last_screen is not None

    def close(self) -> None:
        """Before the program is ended, which may take its screen away."""
        self._last_screen = self._display.snapshot()

    def save(self, folder: Path, name: str) -> list[Path]:
        picture, cast = folder / f"{name}.svg", folder / f"{name}.cast"
        with self._display.lock:
            self._display.recording.save(cast)
            picture.write_text(to_svg(self._last_screen or self._display.snapshot()), encoding="utf-8")
        return [picture, cast]


@contextlib.contextmanager
def kept_for_pytest(display: Display) -> Iterator[None]:
    # The plugin must not import us, so we look for it.
    if not (notice := getattr(sys.modules.get("pytest_asynccurses"), "notice", None)):
        yield
        return
    notice(evidence := Evidence(display))
    try:
        yield
    finally:
        evidence.close()
