"""The least framework that writes its own escape sequences. It counts its paints."""

import subprocess

import trio

import asynccurses as ac


async def main():
    async with ac.open_terminal(screen=False, keyboard="distinct") as term, trio.open_nursery() as nursery:
        await term.detect_features()
        with term.drive() as driver:
            driver.set_alternate_screen(True)
            driver.set_mode("look", "\x1b[?7l\x1b[?25l", "\x1b[?25h\x1b[?7h")

            async def paint():
                for count in range(1, 100):
                    driver.write(f"\x1b[H\x1b[2Jpaint {count}\n")
                    await driver.wait_for_repaint()

            nursery.start_soon(paint)
            while (name := (await term.get_event()).name) != "q":
                if name == "s":
                    driver.release()
                    driver.write("long line\n" * 20000)
                    subprocess.run(["sh", "-c", 'printf "child> "; read line'])
                    driver.retake()
                    driver.write("back\n")
                else:
                    driver.write(f"key {name}\n")
            nursery.cancel_scope.cancel()


trio.run(main)
