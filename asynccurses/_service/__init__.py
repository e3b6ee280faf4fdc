"""The owner task, tty modes, signals and the event loop; `Terminal` and `Window`."""
