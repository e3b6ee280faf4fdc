"""The pytest plugin.

It is installed as the top-level module `pytest_asynccurses`, and imports asynccurses only inside its
fixtures, so that a suite that does not use them pays nothing.
"""

from __future__ import annotations

import contextlib
import inspect
import re
import tempfile
import zlib
from collections.abc import Awaitable, Callable, Generator, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    import trio

    from asynccurses.testing import App
    from asynccurses.testing._blocking import Launch
    from asynccurses.testing._evidence import Evidence

_MOST_ENDED_PROGRAMS = 3
_LONGEST_NAME = 100
_evidence: list[Evidence] = []


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("asynccurses")
    group.addoption("--update-screens", action="store_true", help="rewrite the files of the screen_snapshot fixture")
    group.addoption(
        "--failed-screens",
        metavar="FOLDER",
        help="where to save the picture and the recording of a failed test's program (default: in pytest's cache)",
    )


# What a failed test leaves


def notice(evidence: Evidence) -> None:
    """The harness tells us of each program that it runs."""
    for old in [old for old in _evidence if old.is_closed][: 1 - _MOST_ENDED_PROGRAMS]:
        _evidence.remove(old)
    _evidence.append(evidence)


def _saved(item: pytest.Item) -> Iterator[Path]:
    config = item.config
    if given := config.getoption("--failed-screens"):
        folder = config.invocation_params.dir / given
    elif hasattr(config, "cache"):
        folder = config.cache.mkdir("asynccurses")
    else:
        folder = Path(tempfile.mkdtemp(prefix="asynccurses-"))
    label = re.sub(r"[^\w.-]+", "-", item.name, flags=re.ASCII)[:_LONGEST_NAME].strip("-")
    name = f"{label}-{zlib.crc32(item.nodeid.encode(errors='replace')):08x}"
    for number, evidence in enumerate(_evidence, 1):
        yield from evidence.save(folder, name if number == 1 else f"{name}.{number}")


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if report.failed and _evidence:
        try:
            text = "\n".join(map(str, _saved(item)))
        except OSError as problem:
            text = f"could not be saved: {problem}"
        # As part of the failure, and not of the captured output, which is often not shown.
        if hasattr(report.longrepr, "addsection"):
            report.longrepr.addsection("the program's screen and recording", text)
        else:
            report.sections.append(("the program's screen and recording", text))
    if report.when == "teardown":
        _evidence[:] = [evidence for evidence in _evidence if not evidence.is_closed]


# Programs that last until the test ends


def _in_a_nursery(nursery: trio.Nursery, opener: Callable[..., Launch]) -> Callable[..., Awaitable[App]]:
    import trio

    async def launch(*args: Any, **options: Any) -> App:
        async def hold(task_status: trio.TaskStatus[App]) -> None:
            async with opener(*args, **options) as app:
                task_status.started(app)
                # The test's end cancels us. Leaving in the ordinary way lets the program's own failure out.
                with contextlib.suppress(trio.Cancelled):
                    await trio.sleep_forever()

        app: App = await nursery.start(hold)
        return app

    return launch


@pytest.fixture
def _asynccurses_trio_spawn(nursery: trio.Nursery) -> Callable[..., Awaitable[App]]:
    from asynccurses import testing

    return _in_a_nursery(nursery, testing.spawn)


@pytest.fixture
def _asynccurses_trio_start(nursery: trio.Nursery) -> Callable[..., Awaitable[App]]:
    from asynccurses import testing

    return _in_a_nursery(nursery, testing.start)


def _launcher(request: pytest.FixtureRequest, name: str) -> Iterator[Callable[..., Any]]:
    if request.node.get_closest_marker("trio") and inspect.iscoroutinefunction(request.function):
        yield request.getfixturevalue(f"_asynccurses_trio_{name}")  # pytest-trio sets it up, inside the test's run
        return
    from asynccurses import testing
    from asynccurses.testing._holding import held

    with contextlib.ExitStack() as stack:
        yield lambda *args, **options: held(getattr(testing, name)(*args, **options), stack)


@pytest.fixture
def spawn_app(request: pytest.FixtureRequest) -> Iterator[Callable[..., Any]]:
    """``app = spawn_app(argv, ...)``, awaited in an async test: `testing.spawn`, until the test ends."""
    yield from _launcher(request, "spawn")


@pytest.fixture
def start_app(request: pytest.FixtureRequest) -> Iterator[Callable[..., Any]]:
    """``app = start_app(main, ...)``, awaited in an async test: `testing.start`, until the test ends."""
    yield from _launcher(request, "start")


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
