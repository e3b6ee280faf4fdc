"""The one way in which every wait looks at the screen."""

from collections.abc import Callable
from typing import TypeVar

from .._loops.seam import Loop
from ._program import Program

_T = TypeVar("_T")


async def first_found(loop: Loop, program: Program, sought: Callable[[], _T | None], deadline: float) -> _T | None:
    """What `sought` first finds on a whole screen; None if time runs out or the program ends."""
    __tracebackhide__ = True
    display = program.display
    found: list[_T] = []
    failures: list[BaseException] = []

    def look() -> None:
        try:
            if not found and not failures and (result := sought()) is not None:
                found.append(result)
        except BaseException as failure:  # it must come out here, and not of the task that reads the pty
            failures.append(failure)
        if found or failures:
            display.changed.wake()

    def is_over() -> bool:
        return bool(found or failures) or program.returncode is not None or loop.now() >= deadline

    display.lookers.append(look)
    try:
        changes = display.changes
        program.wire.drain()
        if not display.maybe_cut and (changes == display.changes or display.emulator.in_frame):
            look()
        if is_over():
            await loop.checkpoint()
        while not is_over():
            await display.changed.until(lambda: display.maybe_cut or is_over(), deadline)
            if display.maybe_cut:
                await program.pacer.end_of_frame(lambda: is_over() or not display.maybe_cut)
                if not found and not failures:
                    display.present()
        if not found:
            look()  # at the frame that the program left unfinished, or that there was no time to wait out
    finally:
        display.lookers.remove(look)
    if failures:
        raise failures.pop()
    return found[0] if found else None
