"""The driver, on programs that we did not write."""

import re

from asynccurses import A_REVERSE, testing

from ..support import at_prompt, bash, needs


@needs("less")
async def test_less(tmp_path):
    (tmp_path / "lines").write_text("".join(f"line {number} 世界\n" for number in range(1, 201)))
    env = {"LESS": None, "LESSOPEN": None, "LESSHISTFILE": "-"}
    async with testing.spawn(["less", "--mouse", "lines"], size=(10, 40), cwd=tmp_path, env=env) as app:
        await app.wait_for("line 9 世界")
        await app.press("down", "pagedown")
        await app.wait_for("line 19")
        await app.scroll(2, 2, "down", count=2)
        await app.wait_for("line 21")
        await app.type("/line 150\n")
        await app.wait_for(lambda screen: screen.lines[0].startswith("line 150") and screen.lines[-1].strip() == ":")
        assert await app.screen.inch(0, 2) == ord("n") | A_REVERSE
        assert await app.screen.inwstr(0, 9, 2) == "世界"
        await app.press("q")
        assert await app.wait_exit() == 0
        app.assert_restored()


@needs("nano")
async def test_nano(tmp_path):
    command = ["nano", "--ignorercfiles", "--mouse", "note"]
    async with testing.spawn(command, cwd=tmp_path, env={"HOME": str(tmp_path)}) as app:
        await app.wait_for("New File")
        await app.type("héllo\n")
        await app.paste("pasted 世界\n")
        await app.wait_for(lambda screen: "pasted 世界" in screen and screen.cursor == (3, 0))
        await app.click(1, 2)
        await app.wait_for(lambda screen: screen.cursor == (1, 2))
        await app.press("X", "ctrl+s")
        await app.wait_for("[ Wrote ")
        await app.press("ctrl+x")
        assert await app.wait_exit() == 0
    assert (tmp_path / "note").read_text().rstrip() == "héXllo\npasted 世界"


async def test_bash():
    async with bash() as shell:
        await shell.type("printf '\\e[1;38;5;200m%s\\e[m\\n' $((6*7))\n")
        screen = await shell.wait_for(lambda screen: screen.lines[1].startswith("42") and at_prompt(screen))
        assert screen.cell(1, 0).fg == 200
        await shell.type("sh -c 'echo a$0; exec sleep 999' sleep\n")
        await shell.wait_for("asleep")
        await shell.press("ctrl+c")
        await shell.wait_for(at_prompt)
        await shell.resize(30, 100)
        await shell.type("clear; stty size; exit 3\n")
        await shell.wait_for(re.compile("^30 100"))
        assert await shell.wait_exit() == 3
