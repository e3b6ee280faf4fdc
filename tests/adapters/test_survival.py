"""What happens to a terminal, with each framework's full-screen program on it."""

import os
import re
import signal

import pytest
import trio

from ..support import at_prompt, bash
from .support import PATIENCE, program

pytestmark = pytest.mark.parametrize("framework", ["textual", "prompt_toolkit"])


async def test_bad_input_a_child_and_sigterm(framework):
    async with program(framework, "ours", "notes") as app:
        y, x = (await app.wait_for(re.compile("Press.*size 24x80", re.DOTALL))).find("Press")
        await app.send(b"a\xffb\r")
        await app.wait_for("noted <a\ufffdb>")

        await app.press("f2")
        await app.wait_for("child>")
        app.assert_restored()
        await app.type("a line\n")
        await app.wait_for(lambda screen: "Press" in screen and app.mode(1003))
        assert b"got a line" in app.output

        await app.send(b"\x1b[<0;%d" % (x + 1))
        await trio.sleep(0.6)
        await app.send(b";%dM\x1b[<0;%d;%dm" % (y + 1, x + 1, y + 1))
        assert "0;" not in await app.wait_for("pressed")

        app.send_signal(signal.SIGTERM)
        assert await app.wait_exit() == -signal.SIGTERM
        app.assert_restored()


async def test_ctrl_z_a_stop_from_outside_and_a_hang_up(framework, tmp_path):
    """With SIGHUP ignored, the program must find out about the hang-up by itself."""
    os.mkfifo(status := tmp_path / "status")
    async with bash(timeout=PATIENCE) as shell:
        command = f"$PY $PROGRAMS/with_{framework}.py ours notes"
        await shell.type(f"""sh -c 'trap "" HUP; echo "group $$."; {command}; echo $? >{status}'\n""")
        group = int(re.search(r"group (\d+)\.", (await shell.wait_for(re.compile(r"group \d+\."))).text)[1])
        await shell.wait_for("size 24x80")
        await shell.type("kept")
        await shell.wait_for("kept")
        for rows, by_key in ((20, True), (22, False)):
            if by_key:
                await shell.press("ctrl+z")
                await shell.wait_for(lambda _: not shell.mode(1049))
            if not by_key or framework == "textual":  # whose key stops one process, and not the wrapper
                os.killpg(group, signal.SIGTSTP)
            await shell.wait_for(lambda _: not shell.mode(1049))
            await shell.type("\nclear; echo $((6 * 7))\n")
            await shell.wait_for(lambda screen: screen.lines[0].startswith("42") and at_prompt(screen))
            assert (shell.mode(25), shell.mode(7), shell.mode(1003), shell.mode(1004)) == (True, True, False, False)
            await shell.resize(rows, 70)
            await shell.type("fg\n")
            await shell.wait_for(re.compile(rf"kept.*Press.*size {rows}x70", re.DOTALL))
            await shell.wait_for(lambda _: shell.mode(1049) and shell.mode(1003))
        with trio.fail_after(PATIENCE):
            await shell.hang_up()
            assert await trio.to_thread.run_sync(status.read_text, abandon_on_cancel=True) == "9\n"
