from asynccurses import testing

from ..support import python


def sh(script, **options):
    return testing.spawn(["sh", "-c", script], **options)


def script(code, **options):
    """Python that starts quickly, and has these modules."""
    return python("-I", "-S", "-c", "import os, sys, termios, time, tty\n" + code, **options)
