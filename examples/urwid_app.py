"""An urwid program with an edit box, a list and a pop-up. It needs the urwid extra."""

from typing import Any

import trio
import urwid

import asynccurses as ac
from asynccurses.adapters import urwid as display

PALETTE = [("bar", "white,bold", "dark blue"), ("focus", "black", "light cyan"), ("pop-up", "black", "light gray")]


class Notes(urwid.WidgetPlaceholder[urwid.Widget]):
    def __init__(self) -> None:
        self.entry = urwid.Edit("New note: ")
        self.notes = urwid.SimpleFocusListWalker[Any]([])
        body = urwid.Pile([("pack", urwid.LineBox(self.entry)), urwid.LineBox(urwid.ListBox(self.notes), "Notes")])
        self.main: urwid.Widget = urwid.Frame(
            body, urwid.AttrMap(urwid.Text("Enter adds or opens a note; F10 quits"), "bar")
        )
        super().__init__(self.main)
        self.add("Water the plants")

    def add(self, text: str) -> None:
        self.notes.append(urwid.AttrMap(urwid.Button(text, lambda _: self.pop_up(text)), None, "focus"))

    def pop_up(self, text: str) -> None:
        content = urwid.Pile([urwid.Text(f"You chose: {text}"), urwid.Button("Close", lambda _: self.close())])
        box = urwid.AttrMap(urwid.LineBox(content), "pop-up")
        self.original_widget = urwid.Overlay(box, self.main, "center", 36, "middle", "pack")

    def close(self) -> None:
        self.original_widget = self.main

    def unhandled(self, key: object) -> None:
        if key == "f10":
            raise urwid.ExitMainLoop
        if key == "enter" and self.entry.edit_text:
            self.add(self.entry.edit_text)
            self.entry.edit_text = ""


async def main() -> None:
    notes = Notes()
    async with ac.open_terminal() as term:
        await display.run(term, notes, PALETTE, unhandled_input=notes.unhandled)


if __name__ == "__main__":
    trio.run(main)
