"""Print each key until q. The screen is left alone."""

import asyncio

import asynccurses as ac


async def main() -> None:
    async with ac.open_terminal(screen=False) as term:
        print("Press keys; q quits.")
        while (event := await term.get_event()) != ac.KeyEvent("q", text="q"):
            print(event)


if __name__ == "__main__":
    asyncio.run(main())
