"""What prompt_toolkit ties to the process, tied to a session instead: `patch_stdout`, and applications' devices."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import Context
from typing import Any, TextIO, cast

from prompt_toolkit import patch_stdout
from prompt_toolkit.application import Application, create_app_session, get_app_session
from prompt_toolkit.application.current import AppSession
from prompt_toolkit.input import Input
from prompt_toolkit.output import DummyOutput, Output
from prompt_toolkit.renderer import CPR_Support

from .. import error
from . import _stdio


class _SwappedStream(threading.local):
    """`patch_stdout` reads a stream, assigns its proxy, and in the end assigns what it read.

    So what it reads here is the undoing of the assignment that follows.
    """

    def __init__(self, name: str, redirected: Callable[[TextIO], AbstractContextManager[None]]) -> None:
        self._name = name
        self._redirected = redirected
        self._undo: ExitStack | None = None

    def __get__(self, instance: object, owner: type) -> ExitStack:
        self._undo = ExitStack()
        return self._undo

    def __set__(self, instance: object, value: TextIO | ExitStack) -> None:
        undo, self._undo = self._undo, None
        if isinstance(value, ExitStack):
            value.close()
        elif undo:
            undo.enter_context(self._redirected(value))
        else:  # the end of a block that began before this module was imported
            setattr(sys, self._name, value)


class _SysOfPatchStdout:
    __stdout__ = sys.__stdout__
    stdout = _SwappedStream("stdout", _stdio.stdout.redirected)
    # Logs, warnings and tracebacks may tell of other clients, whichever task they come from.
    stderr = _SwappedStream("stderr", _stdio.stderr.redirected_unless_for_client)


# Programs import the function by name, so it cannot be replaced; what it takes for `sys` can.
vars(patch_stdout)["sys"] = _SysOfPatchStdout()


class _AdoptingSession(AppSession):
    """An application takes its devices when it is built, but tells the session when it starts to run."""

    _app: Application[Any] | None = None

    def adopt_from(self, others: list[AppSession], undo: ExitStack) -> None:
        self._others = others
        self._undo = undo

    @property
    def app(self) -> Application[Any] | None:
        return self._app

    @app.setter
    def app(self, app: Application[Any] | None) -> None:
        if app:
            self._adopt(app)
        self._app = app

    def _adopt(self, app: Application[Any]) -> None:
        source = self.input if self._is_a_default(app.input) else app.input
        output = self.output if self._is_a_default(app.output) else app.output
        if source is app.input and output is app.output:
            return
        if isinstance(output, DummyOutput) and output is not self.output:
            # With TERM=dumb, a PromptSession echoes by itself, and runs an application that only reads.
            raise error("this prompt would echo on another terminal: build it inside `async with session(term)`")
        self._undo.callback(self._give_back, app, app.input, app.output)
        _connect(app, source, output)

    def _is_a_default(self, device: Input | Output) -> bool:
        """Whether it came from a session, and was not the program's own choice."""
        # The public names would open the process's stdio.
        defaults = [each for other in self._others for each in (other._input, other._output)]  # noqa: SLF001
        return type(device) in (type(self.input), type(self.output)) or device in defaults

    def _give_back(self, app: Application[Any], source: Input, output: Output) -> None:
        if app.input is self.input or app.output is self.output:  # or another session has it by now
            _connect(app, source, output)


def _connect(app: Application[Any], source: Input, output: Output) -> None:
    app.input = source
    app.output = app.renderer.output = output
    app.renderer.cpr_support = CPR_Support.UNKNOWN if output.responds_to_cpr else CPR_Support.NOT_SUPPORTED


@contextmanager
def adopting_session(source: Input, output: Output) -> Iterator[AppSession]:
    """`create_app_session`, also for the applications that were built outside it."""
    others = [get_app_session(), Context().run(get_app_session)]
    with create_app_session(source, output) as app_session, ExitStack() as undo:
        app_session.__class__ = _AdoptingSession  # there is no public way to make one's own the current one
        cast(_AdoptingSession, app_session).adopt_from(others, undo)
        yield app_session
