"""Makes the README's picture: python -m tests.screenshot"""

import sys
from pathlib import Path

import trio

from asynccurses import testing

ROOT = Path(__file__).parent.parent


async def main():
    async with testing.spawn([sys.executable, ROOT / "examples" / "dashboard.py"], size=(15, 80)) as app:
        (ROOT / "docs" / "dashboard.svg").write_text(testing.to_svg(await app.wait_for("request 5")))


trio.run(main)
