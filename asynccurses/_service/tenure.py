"""Who has the terminal. The rest of the service says what has happened, and asks what is allowed."""

from enum import Enum, auto

from .._errors import TerminalClosed


class State(Enum):
    OURS = auto()
    #: The modes are being undone. Input is still read, so that no answer is left for the shell.
    LEAVING = auto()
    #: Somebody else's until every loan is over: the shell's before opening, a child's in `suspended()`.
    LENT = auto()
    #: Given back until the next refresh.
    ENDED = auto()
    #: A debugger's until the next refresh or read.
    PAUSED = auto()
    #: The shell's while the job is stopped.
    STOPPED = auto()
    CLOSED = auto()


class Cause(Enum):
    LOAN = auto()
    LEFT = auto()
    LOANS_OVER = auto()
    ENDWIN = auto()
    BREAKPOINT = auto()
    REFRESH = auto()
    READ = auto()
    STOP = auto()
    CONTINUE = auto()
    CLOSE = auto()


_S, _C = State, Cause
# A cause that a state does not list leaves it as it is.
TRANSITIONS: dict[State, dict[Cause, State]] = {
    _S.OURS: {_C.LOAN: _S.LEAVING, _C.ENDWIN: _S.ENDED, _C.BREAKPOINT: _S.PAUSED, _C.STOP: _S.STOPPED},
    _S.LEAVING: {_C.LOANS_OVER: _S.OURS, **dict.fromkeys((_C.LEFT, _C.ENDWIN, _C.BREAKPOINT, _C.STOP), _S.LENT)},
    _S.LENT: {_C.LOANS_OVER: _S.OURS},
    _S.ENDED: {_C.REFRESH: _S.OURS, _C.LOAN: _S.LENT},
    _S.PAUSED: {_C.REFRESH: _S.OURS, _C.READ: _S.OURS, _C.LOAN: _S.LENT, _C.ENDWIN: _S.ENDED},
    _S.STOPPED: {_C.CONTINUE: _S.OURS, _C.LOAN: _S.LENT, _C.ENDWIN: _S.ENDED},
    _S.CLOSED: {},
}


class Tenure:
    """Its attributes are for reading. They are not properties because every key and frame looks at them."""

    def __init__(self) -> None:
        self._loans = 1
        self._failure: BaseException | None = None
        #: No more input will come; no more output can go.
        self.hung_up = self.output_failed = False
        self._enter(State.LENT)

    def _enter(self, state: State) -> None:
        self.state = state
        #: Frames, modes and questions may go out.
        self.ours = state is State.OURS
        #: The tty has our settings, and input is read as it comes.
        self.held = self.ours or state is State.LEAVING
        #: As in curses, a read after `endwin` takes keys without taking the terminal.
        self.reads_on_demand = state in (State.ENDED, State.PAUSED)
        self.closed = state is State.CLOSED

    def allows(self, cause: Cause) -> bool:
        return cause in TRANSITIONS[self.state]

    def record(self, cause: Cause) -> None:
        self._enter(State.CLOSED if cause is Cause.CLOSE else TRANSITIONS[self.state].get(cause, self.state))

    def begin_loan(self) -> None:
        self._loans += 1
        self.record(Cause.LOAN)

    def end_loan(self) -> bool:
        """Returns whether it was the last."""
        self._loans -= 1
        return not self._loans

    # Whether it is still there

    def hang_up(self, failure: BaseException | None) -> None:
        self.hung_up, self._failure = True, failure or self._failure

    def fail_output(self, failure: BaseException) -> None:
        self.output_failed, self._failure = True, self._failure or failure

    @property
    def gone(self) -> bool:
        return self.closed or self.hung_up

    def closed_error(self) -> TerminalClosed:
        closed = TerminalClosed("the terminal is closed" if self.closed else "the terminal has hung up")
        closed.__cause__ = self._failure
        return closed

    def check_open(self) -> None:
        if self.closed:
            raise self.closed_error()
