"""The pytest plugin.

It is installed as the top-level module `pytest_asynccurses`, and imports asynccurses only inside its
fixtures, so that a suite that does not use them pays nothing.
"""

from __future__ import annotations

import re
from collections.abc import Awaitable, Callable
from contextlib import AbstractAsyncContextManager
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    import trio

    from asynccurses.testing import App


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("asynccurses")
    group.addoption("--update-screens", action="store_true", help="rewrite the files of the screen_snapshot fixture")


def _until_the_test_ends(
    nursery: trio.Nursery, opener: Callable[..., AbstractAsyncContextManager[App]]
) -> Callable[..., Awaitable[App]]:
    import trio

    async def launch(*args: Any, **options: Any) -> App:
        async def hold(task_status: trio.TaskStatus[App]) -> None:
            async with opener(*args, **options) as app:
                task_status.started(app)
                await trio.sleep_forever()

        app: App = await nursery.start(hold)
        return app

    return launch


@pytest.fixture
def spawn_app(nursery: trio.Nursery) -> Callable[..., Awaitable[App]]:
    """``app = await spawn_app(argv, ...)``: `testing.spawn`, until the test ends."""
    from asynccurses import testing

    return _until_the_test_ends(nursery, testing.spawn)


@pytest.fixture
def start_app(nursery: trio.Nursery) -> Callable[..., Awaitable[App]]:
    """``app = await start_app(main, ...)``: `testing.start`, until the test ends."""
    from asynccurses import testing

    return _until_the_test_ends(nursery, testing.start)


@pytest.fixture
def screen_snapshot(request: pytest.FixtureRequest) -> Callable[..., None]:
    """``screen_snapshot(app.screen)``: compare with a file in ``screens/`` beside the test."""
    from asynccurses import testing

    count = 0

    def compare(screen: Any, name: str | None = None, *, styles: bool = False) -> None:
        __tracebackhide__ = True
        nonlocal count
        count += name is None
        test = request.node.nodeid.partition("::")[2].replace("::", ".")
        label = test + (f".{name}" if name else f".{count}" if count > 1 else "")
        # Escaped and not dropped, so that two tests never share a file.
        label = re.sub(r"[^\w.\[\]-]", lambda found: f"%{ord(found[0]):02x}", label)
        path = request.path.parent / "screens" / request.path.stem / f"{label}.txt"
        testing.assert_snapshot(screen, path, styles=styles, update=request.config.getoption("--update-screens"))

    return compare
