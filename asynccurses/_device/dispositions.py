"""What the system does with a signal. Python's `signal` knows only of the handlers that were set through it."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator

_KEYBOARD_SIGNALS = (signal.SIGINT, signal.SIGQUIT)
_ROOM_FOR_SIGACTION = 512


def claimed_in_c(number: int) -> bool:
    """Whether C code, such as faulthandler's, catches or ignores it. Only Linux tells."""
    if signal.getsignal(number) not in (signal.SIG_DFL, None):
        return False
    with contextlib.suppress(OSError), open("/proc/self/status", "rb") as status:
        masks = [int(line.split()[1], 16) for line in status if line.startswith((b"SigCgt:", b"SigIgn:"))]
        return any(mask >> number - 1 & 1 for mask in masks)
    return False


def remember(number: int) -> Callable[[], None]:
    """Returns the way to put back the present handler with its flags, whoever set it."""
    import ctypes  # slow to import, and seldom needed

    libc, action = ctypes.CDLL(None), ctypes.create_string_buffer(_ROOM_FOR_SIGACTION)
    libc.sigaction(int(number), None, action)

    def put_back() -> None:
        libc.sigaction(int(number), action, None)

    return put_back


class _Deafness:
    """Ctrl-C and Ctrl-\\ do nothing to this process for as long as any caller wants that."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._callers = 0
        self._before: list[tuple[int, object, Callable[[], None]]] = []

    @contextlib.contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            if not self._callers:
                self._begin()
            self._callers += 1
        try:
            yield
        finally:
            with self._lock:
                self._callers -= 1
                if not self._callers:
                    self._end()

    def _begin(self) -> None:
        import ctypes

        libc = ctypes.CDLL(None)
        heard = [number for number in _KEYBOARD_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
        self._before = [(number, signal.getsignal(number), remember(number)) for number in heard]
        for number in heard:
            # A harmless C function. Children would inherit SIG_IGN, and a Python handler can be set only on
            # the main thread and would still wake asyncio's own.
            libc.signal(int(number), libc.getpid)

    def _end(self) -> None:
        for number, handler, put_back in self._before:
            if signal.getsignal(number) == handler:  # else the program has chosen another meanwhile
                put_back()


deaf_to_the_keyboard = _Deafness()
