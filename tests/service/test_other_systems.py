"""What macOS and the BSDs refuse, refused here by stand-ins."""

import pytest

from ..support import PROGRAMS, python


@pytest.mark.parametrize("loop", ["trio", "asyncio", "compat"])
@pytest.mark.parametrize(
    ("arguments", "outcome"),
    [(["stdin", "high"], "never refused"), (["all"], "refused"), (["all", "high"], "refused")],
    ids=["the real device is found", "there is only /dev/tty", "and select cannot reach it"],
)
async def test_a_key_arrives_through_dev_tty(loop, arguments, outcome):
    async with python(PROGRAMS / "as_on_macos.py", loop, *arguments, timeout=30) as app:
        await app.wait_for("waiting")
        await app.press("k")
        await app.wait_for(f"got k, {outcome}.")
        assert await app.wait_exit() == 0
