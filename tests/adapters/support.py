"""What the adapters' tests share."""

import asyncio
import contextlib
import functools

import trio

from ..support import PROGRAMS, python, visible

# Seconds. A framework is slow to import on a busy machine.
PATIENCE = 45


def on_asyncio(test):
    @functools.wraps(test)
    def run(*args, **kwargs):
        asyncio.run(test(*args, **kwargs))

    return run


def program(framework, driver, name, **options):
    options["env"] = {"TEXTUAL_ANIMATIONS": "none", **options.get("env", {})}
    return python(PROGRAMS / f"with_{framework}.py", driver, name, timeout=PATIENCE, **options)


async def same_on_both_drivers(framework, name, steps, **options):
    """Each step is a call on the app, then the text that shows that it has had its effect."""
    async with program(framework, "own", name, **options) as own, program(framework, "ours", name, **options) as ours:
        for *calls, text in steps:
            for app in (own, ours):
                for method, *arguments in calls:
                    await getattr(app, method)(*arguments)
                await app.wait_for(text)
            await until_alike(own, ours)


async def until_alike(own, ours):
    """Both go on drawing, and cursors blink, so each look is at the other's newest screen."""

    def look(screen):
        return visible(screen), screen.cursor if own.mode(25) else None

    deadline = trio.current_time() + PATIENCE / 3
    while trio.current_time() < deadline:
        with contextlib.suppress(AssertionError):
            wanted = look(own.screen.snapshot())
            return await ours.wait_for(lambda screen, wanted=wanted: look(screen) == wanted, timeout=0.1)
    assert ours.screen.snapshot().lines == own.screen.snapshot().lines
    assert look(ours.screen.snapshot()) == look(own.screen.snapshot())
