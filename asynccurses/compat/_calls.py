"""What every call has around it: the lock, and failing as the C module does.

A call is tried first, and its arguments are looked at only if it fails. So one that works pays nothing for
the checks, and none of them can refuse what the layers below accept.
"""

import functools
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, Concatenate, ParamSpec, TypeVar

from .._api.terminal import Terminal
from .._cells.buffer import Buffer
from .._errors import error
from . import _screen
from ._screen import lock
from ._signature import Arguments, Context, Signature, failure_text, parsed
from ._signatures import SIGNATURES

_P = ParamSpec("_P")
_T = TypeVar("_T")

_REFUSALS = (TypeError, ValueError, OverflowError)
FAILURES = (error, *_REFUSALS, AttributeError, IndexError)
#: The parents of freed subwindows. A finaliser can run in the middle of anything, so the next call touches them.
bereft: list[Buffer] = []


def touch_bereft() -> None:
    while bereft:
        bereft.pop().claim().area.marks.touch_all()


def reconsider(problem: Exception, owner: str, name: str, args: Arguments, has_keywords: bool = False) -> Arguments:
    """Raises what C would have. Or, if C would have turned some arguments into ints, returns those to try again."""
    signature = SIGNATURES[owner].get(name) or Signature()
    current = _screen.current
    failed = isinstance(problem, error)
    context = Context(name, owner, _screen.encoding(), current.colours if current else 0, forgives=False)
    converted = None if has_keywords else _as_we_take_them(signature, args, context._replace(forgives=True))
    if converted and any(isinstance(new, int) > isinstance(old, int) for new, old in zip(converted, args, strict=True)):
        return converted
    if not failed or (converted is None and not has_keywords):
        try:
            parsed(signature, args, has_keywords, context)
        except _REFUSALS as refusal:
            if failed and not context.colours and "COLORS-1" in str(refusal):
                refusal.add_note(str(problem))  # C looks at a colour before it asks whether there are any
            raise refusal from None
    if failed and not signature.waits and not hasattr(problem, "__notes__"):
        problem.add_note(str(problem))
        problem.args = (failure_text(signature, name, args),)
    try:
        raise problem
    finally:
        del problem  # or a cycle would keep the program's windows and panels past their time


def _as_we_take_them(signature: Signature, args: Arguments, context: Context) -> Arguments | None:
    try:
        return parsed(signature, args, False, context)
    except _REFUSALS:
        return None


def like_c(owner: str, function: Callable[_P, _T], name: str = "", *, locks: bool = True) -> Callable[_P, _T]:
    name, is_method = name or function.__name__, not owner.startswith("_")
    held = lock if locks else nullcontext()

    @functools.wraps(function)
    def call(*args: Any, **kwargs: Any) -> _T:
        with held:
            if bereft:
                touch_bereft()
            try:
                return function(*args, **kwargs)
            except FAILURES as problem:
                args = args[:is_method] + reconsider(problem, owner, name, args[is_method:], bool(kwargs))
        return call(*args, **kwargs)

    return call


def module_function(function: Callable[_P, _T]) -> Callable[_P, _T]:
    return like_c("_curses", function)


def of_terminal(method: Callable[Concatenate[Terminal, _P], _T], name: str = "") -> Callable[_P, _T]:
    """A module function that is the current terminal's method."""

    @functools.wraps(method)
    def forward(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        return method(_screen.opened().terminal, *args, **kwargs)

    return like_c("_curses", forward, name)


def of_tty(method: Callable[Concatenate[Terminal, _P], None], name: str = "") -> Callable[_P, None]:
    """The same, for one that fails where there is no terminal. That is how curses programs find out."""

    @functools.wraps(method)
    def forward(*args: _P.args, **kwargs: _P.kwargs) -> None:
        method(_screen.opened().terminal, *args, **kwargs)
        if not _screen.opened().tty.is_terminal:
            raise error("there is no terminal to set. Run the program in one (with ssh -t or docker run -t)")

    return like_c("_curses", forward, name)
