"""Servers on 127.0.0.1 with keys made for the test; asyncssh's client, and OpenSSH's."""

import asyncio
import contextlib
import os
import re
import sys

import asyncssh
import pytest

import asynccurses as ac
from asynccurses import testing
from asynccurses.adapters.asyncssh import process_factory

from ..support import ROOT, needs, python
from .support import PATIENCE, on_asyncio


@contextlib.asynccontextmanager
async def connected(main, *, encoding=None, intruder=False, **open_options):
    host_key, user_key, other_key = (asyncssh.generate_private_key("ssh-ed25519") for _ in range(3))
    allowed = asyncssh.import_authorized_keys(user_key.export_public_key().decode())
    factory = process_factory(main, **open_options)
    async with (
        asyncssh.listen(
            "127.0.0.1",
            0,
            server_host_keys=[host_key],
            authorized_client_keys=allowed,
            process_factory=factory,
            encoding=encoding,
        ) as server,
        asyncssh.connect(
            "127.0.0.1",
            server.get_port(),
            username="guest",
            config=None,
            agent_path=None,
            known_hosts=([host_key.convert_to_public()], [], []),
            client_keys=[other_key if intruder else user_key],
        ) as client,
    ):
        yield client


def start(client, command="", term_type="vt100", **options):
    return client.create_process(command, term_type=term_type, encoding=None, **options)


@on_asyncio
async def test_the_terminal_is_the_clients(monkeypatch):
    seen = asyncio.Queue()

    async def main(term, process):
        features = term.features
        seen.put_nowait((features.term, features.truecolor, features.encoding, term.get_escdelay()))
        seen.put_nowait((term.LINES, term.COLS))
        async for event in term.events():
            seen.put_nowait(event)

    monkeypatch.setenv("NO_COLOR", "the server's")
    env = {b"COLORTERM": b"truecolor", b"LANG": b"fr_FR.ISO-8859-1", b"ESCDELAY": b"99999", b"JUNK": b"\xff"}
    async with connected(main) as client:
        process = await start(client, term_type="xterm-256color", term_size=(100, 30), env=env)
        assert await seen.get() == ("xterm-256color", True, "iso8859-1", 100)
        assert await seen.get() == (30, 100)
        process.change_terminal_size(9999, 9999)
        assert await seen.get() == ac.ResizeEvent(200, 500)
        process.change_terminal_size(0, 0)
        process.send_break(10)
        process.send_signal("INT")
        process.stdin.write(b"\xe9\x03")
        assert [(await seen.get()).name for _ in "12"] == ["é", "ctrl+c"]
        process.stdin.write_eof()
        assert (await process.wait()).exit_status == 1


@on_asyncio
async def test_each_way_of_ending_has_its_status_and_ends_one_client(caplog):
    async def main(term, process):
        match process.command:
            case "wait":
                return int((await term.get_event()).text)
            case "exit":
                sys.exit(4)
            case "refuse":
                sys.exit("not today")
            case "interrupt":
                raise KeyboardInterrupt
            case "fail":
                raise ValueError("a secret")

    async with connected(main) as client:
        bystander = await start(client, "wait")
        for command, status in (("return", 0), ("exit", 4), ("refuse", 1), ("interrupt", 130), ("fail", 1)):
            result = await (await start(client, command)).wait()
            assert result.exit_status == status
            assert (command == "refuse") == (b"not today" in result.stderr)
        assert b"has failed" in result.stderr and b"secret" not in result.stdout + result.stderr
        assert "ValueError: a secret" in caplog.text
        bystander.stdin.write(b"7")
        assert (await bystander.wait()).exit_status == 7


@on_asyncio
@pytest.mark.parametrize(("failure", "is_logged"), [(EOFError, False), (ValueError, True)])
async def test_after_a_client_has_gone_only_a_real_failure_is_logged_and_with_its_address(caplog, failure, is_logged):
    tasks = asyncio.Queue()

    async def main(term, process):
        tasks.put_nowait(asyncio.current_task())
        with contextlib.suppress(ac.TerminalClosed):
            await term.get_event()
        raise failure

    async with connected(main) as client:
        await start(client)
        serving = await tasks.get()
        client.abort()
        await serving
    messages = [record.getMessage() for record in caplog.records if record.name.startswith("asynccurses")]
    assert ["127.0.0.1" in message for message in messages] == [True] * is_logged


@on_asyncio
async def test_a_burst_of_resizes_ends_at_the_last_size_and_costs_few():
    sizes = []

    async def main(term, process):
        while isinstance(event := await term.get_event(), ac.ResizeEvent):
            sizes.append((event.rows, event.cols))

    async with connected(main, max_size=(1000, 1000)) as client:
        process = await start(client)
        for cols in range(1, 1001):
            process.change_terminal_size(cols, 10)
        process.stdin.write(b"q")
        await process.wait()
    assert sizes[-1] == (10, 1000) and len(sizes) < 100


@on_asyncio
async def test_mistakes_on_either_side_are_named(caplog):
    async def main(term, process):
        return 0

    async with connected(main) as client:
        result = await client.run("")
        assert (result.exit_status, "ssh -t" in result.stderr) == (1, True)
    async with connected(main, encoding="utf-8") as client:
        assert (await (await start(client)).wait()).exit_status == 1
        assert "pass encoding=None" in caplog.text
    with pytest.raises(TypeError, match="mose"):
        process_factory(main, mose=True)


@on_asyncio
async def test_who_may_log_in_is_still_the_servers_choice():
    with pytest.raises(asyncssh.PermissionDenied):
        async with connected(None, intruder=True):
            pass


@needs("ssh")
async def test_openssh_clients_run_the_three_frameworks_at_once():
    async with python(ROOT / "examples" / "ssh_frameworks.py", timeout=PATIENCE) as server:
        command = re.compile(r"-p (\d+) 127\.0\.0\.1 urwid")
        port = command.search((await server.wait_for(command)).text)[1]
        options = ["NoHostAuthenticationForLocalhost=yes", "IdentityAgent=none", "PubkeyAuthentication=no"]

        def ssh(name, **more):
            argv = ["ssh", "-t", "-F", os.devnull, "-p", port, *(f"-o{option}" for option in options), "127.0.0.1"]
            return testing.spawn([*argv, name], timeout=PATIENCE, **more)

        # Those that answer no query can tell their size only through ssh.
        async with (
            ssh("textual") as first,
            ssh("textual", size=(15, 70), answers=False) as second,
            ssh("prompt") as prompt,
            ssh("prompt") as leaver,
            ssh("urwid", size=(12, 60), answers=False) as notes,
        ):
            for app, text in ((first, "24x80"), (second, "15x70"), (prompt, "24x80"), (notes, "Water the plants")):
                await app.wait_for(text)
            await leaver.wait_for("24x80")
            await leaver.press("ctrl+c")
            assert await leaver.wait_exit() == 130

            await first.type("first 世界\n")
            await second.type("second\n")
            await prompt.press("a", "shift+enter", "b", "enter")
            await notes.type("a note\n")
            assert "SECOND" not in await first.wait_for("FIRST 世界")
            assert "FIRST" not in await second.wait_for("SECOND")
            await prompt.wait_for(re.compile(r"\nA *\nB *\n>"))
            await notes.wait_for("< a note")

            for app, cols in ((first, 61), (second, 62), (prompt, 63)):
                await app.resize(10, cols)
                await app.wait_for(f"10x{cols}")
            await notes.resize(9, 44)
            await notes.wait_for(lambda screen: screen.lines[-1] == "└" + "─" * 42 + "┘")

            await second.hang_up()
            for app, key in ((notes, "f10"), (prompt, "ctrl+d"), (first, "ctrl+q")):
                await app.press(key)
                assert await app.wait_exit() == 0
                app.assert_restored()
        await server.press("ctrl+c")
        assert await server.wait_exit() == 0
        assert b"Traceback" not in server.output
