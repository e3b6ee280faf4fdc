"""Background tasks that end with an adapter's block."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Coroutine
from typing import Any, TypeAlias

from .. import error

Start: TypeAlias = Callable[[Coroutine[Any, Any, None]], asyncio.Task[None]]


def asyncio_loop(framework: str) -> asyncio.AbstractEventLoop:
    with contextlib.suppress(RuntimeError):
        if asyncio.current_task():
            return asyncio.get_running_loop()
    raise error(f"{framework} runs only on asyncio: open the terminal under asyncio.run")


@contextlib.asynccontextmanager
async def background_tasks() -> AsyncIterator[Start]:
    """Unlike a `TaskGroup`, it lets the block's exception out as itself, `KeyboardInterrupt` included."""
    tasks: set[asyncio.Task[None]] = set()

    def start(job: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        tasks.add(task := asyncio.create_task(job))
        task.add_done_callback(tasks.discard)
        return task

    try:
        yield start
    finally:
        for task in tasks:
            task.cancel()
        if tasks:
            await asyncio.wait(tasks)
