"""The exceptions that every layer shares."""


class error(Exception):
    """A curses call failed. The message names the cause."""


class NoInput(error):
    """An `error`: a key read's delay ended before a key came."""


class TerminalClosed(EOFError):
    """The terminal hung up or was closed.

    An `EOFError` and not an `error`, so that a loop with ``except error: continue`` ends instead of spinning.
    """


for _class in (error, NoInput, TerminalClosed):
    _class.__module__ = "asynccurses"
