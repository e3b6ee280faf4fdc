"""The process has one stdout, and several users of frameworks that each want it."""

import asyncio
import contextlib
import io
import itertools
import sys

import pytest
from prompt_toolkit import PromptSession
from prompt_toolkit.application import create_app_session
from prompt_toolkit.output.plain_text import PlainTextOutput
from prompt_toolkit.patch_stdout import patch_stdout
from textual.app import App
from textual.widgets import Label

from asynccurses import testing
from asynccurses.adapters import textual
from asynccurses.adapters.prompt_toolkit import session

from .support import PATIENCE, on_asyncio


async def echoing(term):
    async with session(term):
        with patch_stdout():
            while line := await PromptSession().prompt_async("ready> ", handle_sigint=False):
                print("printed", line)
                print("logged", line, file=sys.stderr)


class Waiting(App):
    BINDINGS = (("enter", "quit"),)

    def compose(self):
        yield Label("ready>")


@contextlib.asynccontextmanager
async def client_of(main):
    async with testing.attach(screen=False, timeout=PATIENCE) as (term, app):
        running = asyncio.create_task(main(term))
        await app.wait_for("ready>")
        yield app
        await app.press("enter")
        await running


@contextlib.asynccontextmanager
async def console_of_the_server(file):
    """In a task of its own, so that its blocks need not nest with the test's."""

    async def hold():
        with create_app_session(output=PlainTextOutput(file)), patch_stdout():
            began.set()
            await over.wait()

    began, over = asyncio.Event(), asyncio.Event()
    holding = asyncio.create_task(hold())
    await began.wait()
    yield
    over.set()
    await holding


@pytest.mark.parametrize("leaving", [0, 1])
@on_asyncio
async def test_each_client_sees_its_own_prints_and_the_server_its_own(capsys, leaving):
    stdio = sys.stdout, sys.stderr
    visits = [client_of(echoing), client_of(echoing)]
    clients = [await visit.__aenter__() for visit in visits]
    print("from the server")
    for app, word in zip(clients, ("first", "second"), strict=True):
        await app.type(f"{word}\n")
        await app.wait_for(f"printed {word}")
    await visits.pop(leaving).__aexit__(None, None, None)
    await clients[1 - leaving].type("last\n")
    await clients[1 - leaving].wait_for("printed last")
    await visits.pop().__aexit__(None, None, None)

    assert (sys.stdout, sys.stderr) == stdio
    assert capsys.readouterr() == ("from the server\n", "logged first\nlogged second\nlogged last\n")
    assert b"second" not in clients[0].output and b"first" not in clients[1].output
    assert not any(word in app.output for app in clients for word in (b"server", b"logged"))


@pytest.mark.parametrize("other", ["textual", "console"])
@pytest.mark.parametrize(("prompt_comes_first", "prompt_leaves_first"), list(itertools.product((0, 1), repeat=2)))
@on_asyncio
async def test_another_user_of_stdout_comes_and_goes_in_any_order(other, prompt_comes_first, prompt_leaves_first):
    stdio, console = (sys.stdout, sys.stderr), io.StringIO()
    prompt = client_of(echoing)
    rival = client_of(lambda t: textual.run(t, Waiting())) if other == "textual" else console_of_the_server(console)
    apps = {visit: await visit.__aenter__() for visit in ([prompt, rival] if prompt_comes_first else [rival, prompt])}
    print("from the server")
    if not prompt_leaves_first:
        await rival.__aexit__(None, None, None)
    await apps[prompt].type("mine\n")
    await apps[prompt].wait_for("printed mine")
    await prompt.__aexit__(None, None, None)
    if prompt_leaves_first:
        await rival.__aexit__(None, None, None)

    assert (sys.stdout, sys.stderr) == stdio
    assert b"server" not in apps[prompt].output and "printed" not in console.getvalue()
    assert ("from the server" in console.getvalue()) == (other == "console")


@on_asyncio
async def test_a_clients_textual_app_does_not_bring_back_a_redirection_that_has_ended():
    stdio = sys.stdout, sys.stderr
    await (console := console_of_the_server(io.StringIO())).__aenter__()
    async with client_of(lambda term: textual.run(term, Waiting())):
        await console.__aexit__(None, None, None)
    assert (sys.stdout, sys.stderr) == stdio
