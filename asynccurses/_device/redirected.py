"""A terminal whose keys or output go through other descriptors, as curses allows."""

import contextlib
import os
import select
from collections.abc import Iterator

from .._errors import error
from .._loops.readiness import wait_ready
from .tty import Tty


@contextlib.contextmanager
def _stand_in() -> Iterator[tuple[int, int]]:
    try:
        master, slave = os.openpty()
    except OSError as problem:
        raise error(f"there is no terminal, and no pty to stand in for one: {problem.strerror}") from None
    try:
        yield master, slave
    except BaseException:
        os.close(master)
        raise
    finally:
        os.close(slave)


class RedirectedTty(Tty):
    """Keys come from `keys` as well, until it ends. With `output`, that is drawn into instead.

    Without a `source` that is a terminal, a pty of its own takes the settings, so that nothing above need care.
    """

    def __init__(self, source: int | None, *, keys: int | None, output: int | None, is_terminal: bool) -> None:
        self._keys, self._output = keys, output
        self._master: int | None = None
        if is_terminal:
            super().__init__(source, read_size=1)
        else:
            with _stand_in() as (self._master, slave):
                super().__init__(slave, read_size=1)

    @property
    def is_terminal(self) -> bool:
        return self._master is None

    @property
    def input_fds(self) -> list[int]:
        return [self.fd] if self._keys is None else [self._keys, self.fd]

    def close(self) -> None:
        if self.fd >= 0 and self._master is not None:
            os.close(self._master)
        super().close()

    def read_nowait(self) -> bytes | None:
        if self._keys is not None and wait_ready({self._keys: select.POLLIN}, 0):
            try:
                if data := os.read(self._keys, 1):
                    return data
            except BlockingIOError:
                return None
            except OSError:
                pass  # closed, or open only for writing
            self._keys = None
        return b"" if self._keys is None and not self.is_terminal else super().read_nowait()

    def write_nowait(self, data: bytes | memoryview) -> int:
        if self._output is None:
            return super().write_nowait(data)
        try:
            return os.write(self._output, data)
        except BlockingIOError:
            wait_ready({self._output: select.POLLOUT}, 0.1)
            return 0
