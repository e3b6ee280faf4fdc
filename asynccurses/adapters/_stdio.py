"""`sys.stdout` and `sys.stderr`, for frameworks that each take them as if the process had one user.

Redirections end in any order, and one that a client makes holds for that client's tasks alone.
"""

import contextlib
import io
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import BinaryIO, TextIO

from .. import Driver

#: None stands for the process's own user.
_client: ContextVar[Driver | None] = ContextVar("client", default=None)


@contextlib.contextmanager
def on_behalf_of(driver: Driver) -> Iterator[None]:
    token = _client.set(None if driver.is_process_terminal else driver)
    try:
        yield
    finally:
        _client.reset(token)


class _Router(io.TextIOBase):
    """The process's file, but for the text of clients that have one of their own."""

    def __init__(self, usual: TextIO, of_clients: Mapping[Driver, TextIO]) -> None:
        self._usual = usual
        self._of_clients = of_clients

    def _file(self) -> TextIO:
        client = _client.get()
        return self._of_clients.get(client, self._usual) if client else self._usual

    def write(self, text: str, /) -> int:
        return self._file().write(text)

    def flush(self) -> None:
        self._file().flush()

    def close(self) -> None:
        """The files are not its own, and `IOBase` would flush one as it is freed."""

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._file().isatty()

    def fileno(self) -> int:
        return self._usual.fileno()

    @property
    def buffer(self) -> BinaryIO:
        return self._usual.buffer

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self._file().encoding

    @property
    def errors(self) -> str | None:  # type: ignore[override]
        return self._file().errors


class StandardStream:
    def __init__(self, name: str) -> None:
        self._name = name
        self._lock = threading.Lock()
        self._original: TextIO | None = None
        self._redirections: dict[object, tuple[Driver | None, TextIO]] = {}
        # Shared with every router, since a logging handler may keep an old one.
        self._of_clients: dict[Driver, TextIO] = {}

    @contextlib.contextmanager
    def redirected(self, file: TextIO) -> Iterator[None]:
        """For the client on whose behalf this runs, or else for the whole process."""
        with self._lock:
            if not self._redirections:
                self._original = getattr(sys, self._name)
            self._redirections[ticket := object()] = (client := _client.get()), file
            self._publish(client)
        try:
            yield
        finally:
            with self._lock:
                del self._redirections[ticket]
                self._publish(client)

    def redirected_unless_for_client(self, file: TextIO) -> AbstractContextManager[None]:
        return contextlib.nullcontext() if _client.get() else self.redirected(file)

    def _publish(self, changed: Driver | None) -> None:
        newest = dict(self._redirections.values())
        if changed and changed in newest:
            self._of_clients[changed] = newest[changed]
        elif changed:
            del self._of_clients[changed]
        usual = newest.get(None, self._original)
        # A new router each time: `file` may itself write to the one that it replaces.
        setattr(sys, self._name, _Router(usual or _Nowhere(), self._of_clients) if self._of_clients else usual)


class _Nowhere(io.StringIO):
    """For a process whose stream is None."""

    def write(self, text: str, /) -> int:
        return len(text)


stdout, stderr = StandardStream("stdout"), StandardStream("stderr")
