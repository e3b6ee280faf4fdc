"""Textual apps, on its own driver or on ours. usage: with_textual.py own|ours NAME"""

import asyncio
import random
import subprocess
import sys

from textual.app import App
from textual.widgets import Button, Input, Label

import asynccurses as ac
from asynccurses.adapters import textual


class Notes(App):
    BINDINGS = (("ctrl+z", "suspend_process"), ("f2", "shell"), ("f3", "fail"), ("f10", "done"))

    def compose(self):
        yield Input(placeholder="ready for a note")
        yield Button("Press")
        yield Label(id="size")
        yield Label(id="news", markup=False)

    def on_mount(self):
        self.app_resume_signal.subscribe(self, lambda _: self.tell("resumed"))

    def tell(self, news):
        self.query_one("#news").update(news)

    def on_resize(self, event):
        self.query_one("#size").update(f"size {event.size.height}x{event.size.width}")

    def on_input_submitted(self, event):
        self.tell(f"noted <{event.value}>")
        event.input.clear()

    def on_button_pressed(self):
        self.tell("pressed")

    def on_app_blur(self):
        self.tell("blurred")

    def action_shell(self):
        with self.suspend():
            subprocess.run(["sh", "-c", 'printf "child> "; read line; echo "got $line"'])

    def action_fail(self):
        secret = "the server's " + "secret"
        raise ValueError(len(secret))

    def action_done(self):
        self.exit("the result", message="last words")


def make(name):
    random.seed(1)
    sys.modules["httpx"] = None  # with it, the demo would ask GitHub for its stars
    if name == "notes":
        return Notes()
    if name == "markup":
        from textual._markup_playground import MarkupPlayground

        return MarkupPlayground()
    from textual.demo.demo_app import DemoApp
    from textual.demo.game import GameScreen

    class Game(App):
        def get_default_screen(self):
            return GameScreen()

    return DemoApp() if name == "demo" else Game()


async def on_ours(app):
    async with ac.open_terminal() as term:
        return await textual.run(term, app)


if __name__ == "__main__":
    app = make(sys.argv[2])
    try:
        print("gave", app.run() if sys.argv[1] == "own" else asyncio.run(on_ours(app)))
    except ac.TerminalClosed:
        sys.exit(9)
