"""A `Driver`, for a framework that wants a text file."""

import contextlib
import io

from .. import Driver, TerminalClosed, error


class DriverFile(io.TextIOBase):
    def __init__(self, driver: Driver) -> None:
        self._driver = driver

    def write(self, text: str, /) -> int:
        # A framework's threads and timers may outlast the driver's block by a moment.
        with contextlib.suppress(error, TerminalClosed):
            self._driver.write(text)
        return len(text)

    def isatty(self) -> bool:
        return True
