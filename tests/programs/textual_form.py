"""A Textual app with buttons."""

from textual.app import App
from textual.widgets import Button, Input, Label


class Form(App):
    def compose(self):
        yield Input(placeholder="Your name")
        yield Button("Save", id="save")
        yield Button("Leave", id="leave")
        yield Label("nothing yet")

    def on_button_pressed(self, event):
        if event.button.id == "leave":
            self.exit()
        self.query_one(Label).update(f"stored {self.query_one(Input).value}")


Form().run()
