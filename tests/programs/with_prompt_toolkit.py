"""prompt_toolkit programs, on its own input and output or on ours. usage: with_prompt_toolkit.py own|ours NAME"""

import asyncio
import signal
import subprocess
import sys

from prompt_toolkit import Application, PromptSession, print_formatted_text
from prompt_toolkit.application import get_app, run_in_terminal
from prompt_toolkit.completion import WordCompleter
from prompt_toolkit.key_binding import KeyBindings
from prompt_toolkit.layout import HSplit, Layout
from prompt_toolkit.patch_stdout import patch_stdout
from prompt_toolkit.shortcuts import checkboxlist_dialog, input_dialog
from prompt_toolkit.widgets import Button, Frame, Label, TextArea

import asynccurses as ac
from asynccurses.adapters import prompt_toolkit


def size():
    return "size {}x{}".format(*get_app().output.get_size())


def shell(event):
    run_in_terminal(lambda: subprocess.run(["sh", "-c", 'printf "child> "; read line; echo "got $line"']))


async def prompts(**options):
    bindings = KeyBindings()
    bindings.add("f2")(shell)
    bindings.add("f4")(lambda event: print("printed above"))
    words = WordCompleter(["alpha", "alpine", "beta"])
    session = PromptSession(completer=words, key_bindings=bindings, bottom_toolbar=size, enable_suspend=True)
    while (line := await session.prompt_async("first row\nready> ", **options)) != "quit":
        print_formatted_text(f"noted <{line}>")


async def patched():
    with patch_stdout():
        await prompts()


async def dialogs():
    name = await input_dialog("Name", "ready for a name").run_async()
    chosen = await checkboxlist_dialog("Food", f"What for {name}?", values=[(1, "eggs"), (2, "rice")]).run_async()
    print("chose", chosen)


async def notes():
    news = Label("ready for a note")

    def accept(buffer):
        news.text = f"noted <{buffer.text}>"

    bindings = KeyBindings()
    bindings.add("f2")(shell)
    bindings.add("f10")(lambda event: event.app.exit())
    bindings.add("c-z")(lambda event: event.app.suspend_to_background())
    entry = TextArea(multiline=False, accept_handler=accept)
    button = Button("Press", lambda: setattr(news, "text", "pressed"))
    layout = Layout(HSplit([Frame(entry), button, Label(size), news]))
    await Application(layout, key_bindings=bindings, full_screen=True, mouse_support=True).run_async()


async def threaded():
    print("noted", await asyncio.to_thread(PromptSession().prompt, "ready> "))


async def built_early():
    print("noted", repr(await early.prompt_async("ready> ")))


async def on_ours(program):
    async with ac.open_terminal(screen=False) as term:
        before = signal.getsignal(signal.SIGWINCH)
        async with prompt_toolkit.session(term):
            await program()
        assert type(signal.getsignal(signal.SIGWINCH)) is type(before)


if __name__ == "__main__":
    program = globals()[sys.argv[2]]
    early = PromptSession() if program is built_early else None
    try:
        asyncio.run(program() if sys.argv[1] == "own" else on_ours(program))
    except EOFError:
        sys.exit(9)
