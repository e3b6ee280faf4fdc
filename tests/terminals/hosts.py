"""Real terminals, started for a test. Each hands over its tty, types keys, and dumps what it shows."""

import contextlib
import json
import os
import re
import select
import shlex
import subprocess
import sys
import termios
import time
import tty

ROWS, COLS = 24, 60
_PATIENCE = 30
# It stands where a shell would, tells the test what a shell would know, and reads nothing.
_TENANT = """
import json, os, signal, sys
with open(sys.argv[1] + ".new", "w") as file:
    json.dump({"tty": os.ttyname(0), "env": dict(os.environ)}, file)
os.rename(sys.argv[1] + ".new", sys.argv[1])
signal.pause()
"""


def until(condition, what):
    """None of these programs can announce a change, so this asks until it has come."""
    deadline = time.monotonic() + _PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what() if callable(what) else what}"
        time.sleep(0.02)
    return result


@contextlib.contextmanager
def running(command, **options):
    quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, **quiet | options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def x_server():
    """The name of a new display."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1000x700x24", "-nolisten", "tcp", "-noreset"]
    with running(command, stdout=subprocess.PIPE) as server:
        yield f":{int(server.stdout.readline())}"


class Host:
    """A terminal with nothing running in it. `fd` is its tty, and `env` is what it gives to a shell."""

    program = ""
    graphical = True
    #: The multiplexers that it runs, from the outside in.
    layers = ()
    print_screen = "\x1b[i"

    def __init__(self, directory, display=None, options=(), env=None):
        self.directory = directory
        self.options = list(options)
        self._outer = {"PATH": os.environ["PATH"], "HOME": str(directory), "LANG": "C.UTF-8", **(env or {})}
        if display:
            self._outer |= {"DISPLAY": display, "LIBGL_ALWAYS_SOFTWARE": "1", "NO_AT_BRIDGE": "1"}

    def __enter__(self):
        with contextlib.ExitStack() as self._stack:
            facts = self.directory / "facts"
            self.start([sys.executable, "-I", "-S", "-c", _TENANT, str(facts)])
            until(facts.exists, f"{self.program} to start")
            told = json.loads(facts.read_text())
            self.env, self.path = told["env"], told["tty"]
            self.fd = os.open(self.path, os.O_RDWR | os.O_NOCTTY)
            self._stack.callback(os.close, self.fd)
            until(lambda: termios.tcgetwinsize(self.fd) == (ROWS, COLS), lambda: termios.tcgetwinsize(self.fd))
            self.focus()
            self._stack = self._stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def run(self, *command):
        done = subprocess.run(list(map(str, command)), env=self._outer, check=True, capture_output=True, timeout=30)
        return done.stdout.decode()

    def start(self, tenant):
        self._stack.enter_context(running(self.command(tenant), env=self._outer))

    def focus(self):
        self.window = self.run("xdotool", "search", "--sync", "--onlyvisible", "--class", self.window_class).split()[-1]
        self.run("xdotool", "mousemove", "--window", self.window, 5, 5, "windowfocus", "--sync", self.window)

    def press(self, *chords):
        """Chords are spelled as for xdotool."""
        self.run("xdotool", "key", *chords)

    def resize(self, rows, cols):
        self.ask_for_size(rows, cols)
        until(lambda: termios.tcgetwinsize(self.fd) == (rows, cols), lambda: termios.tcgetwinsize(self.fd))

    def ask_for_size(self, rows, cols):
        self.run("xdotool", "windowsize", "--usehints", self.window, cols, rows)

    def write(self, text):
        os.write(self.fd, text.encode())

    def write_to_picture(self, text):
        """To the terminal that draws, past any multiplexer."""
        self.write(text)

    @contextlib.contextmanager
    def _raw(self):
        saved = termios.tcgetattr(self.fd)
        tty.setcbreak(self.fd, termios.TCSANOW)
        try:
            yield
        finally:
            termios.tcsetattr(self.fd, termios.TCSANOW, saved)

    def report(self, first=""):
        """Write `first`, and ask where the cursor is. Returns the input that came before the answer, and the place."""
        received = b""
        with self._raw():
            self.write(first + "\x1b[6n")
            while not (answer := re.search(rb"\x1b\[(\d+);(\d+)R", received)):
                assert select.select([self.fd], [], [], _PATIENCE)[0], f"no cursor report after {received}"
                received += os.read(self.fd, 1)
        return received[: answer.start()], (int(answer[1]) - 1, int(answer[2]) - 1)

    def typed(self, *chords):
        """The bytes for these keys."""
        received = b""
        with self._raw():
            self.press(*chords, "z")
            while not received.endswith(b"z"):
                assert select.select([self.fd], [], [], _PATIENCE)[0], f"no keys after {received}"
                received += os.read(self.fd, 1)
        return received[:-1]

    def lines(self):
        """What is shown. It reads no input, so a program may have the tty meanwhile."""
        return [line.rstrip() for line in self.dump().split("\n")[:ROWS]]

    def dump(self):
        """By the VT100's "print screen", with a file for a printer."""
        printed = self.directory / "printed"
        printed.unlink(missing_ok=True)
        self.write_to_picture(self.print_screen)
        until(printed.exists, "the printed screen")
        return printed.read_text(errors="replace")

    @property
    def printer(self):
        script = self.directory / "printer"
        script.write_text(f"cd {shlex.quote(str(self.directory))} && cat > printing && mv printing printed\n")
        return f"sh {script}"


class Xterm(Host):
    program = window_class = "xterm"

    def command(self, tenant):
        resources = [f"printerCommand: {self.printer}", "printerAutoClose: true", "printAttributes: 0"]
        settings = [part for resource in resources for part in ("-xrm", f"*{resource}")]
        font = ["-fa", "DejaVu Sans Mono", "-fs", "11"]
        return ["xterm", "-u8", "-geometry", f"{COLS}x{ROWS}", *font, *settings, *self.options, "-e", *tenant]

    def dump(self):
        return super().dump().replace("\uffff", "").replace("\r", "")  # U+FFFF is a wide character's right half


class ScrollingXterm(Xterm):
    print_screen = "\x1b[?11i"

    def command(self, tenant):
        self.options += ["-xrm", "*printerNewLine: false", "-sl", "1000"]
        return super().command(tenant)

    def history(self):
        """The scrollback and the screen, with soft wraps joined."""
        return self.dump()


class WideXterm(Xterm):
    """Characters of ambiguous width take two columns, as many people in East Asia have it."""

    def command(self, tenant):
        self.options.append("-cjk_width")
        return super().command(tenant)


class Urxvt(Host):
    program = window_class = "urxvt"

    def command(self, tenant):
        settings = ["-xrm", f"*print-pipe: {self.printer}", "-fn", "xft:DejaVu Sans Mono:size=11", "+sb"]
        return ["urxvt", "-geometry", f"{COLS}x{ROWS}", *settings, *self.options, "-e", *tenant]


class St(Host):
    program = "stterm"
    window_class = "st-under-test"

    def command(self, tenant):
        settings = ["-c", self.window_class, "-f", "DejaVu Sans Mono:size=11", "-o", str(self.directory / "log")]
        return ["stterm", "-g", f"{COLS}x{ROWS}", *settings, *self.options, "-e", *tenant]

    def dump(self):
        """Its printer is a log of all output, so the screen is what follows the request."""
        log = self.directory / "log"
        start = log.stat().st_size
        self.write(self.print_screen)

        def printed():
            text = log.read_bytes()[start:].partition(b"\x1b[i")[2]
            return text.count(b"\n") >= ROWS and text

        return until(printed, "the printed screen").decode(errors="replace").replace("\0", "")


class Kitty(Host):
    program = window_class = "kitty"

    def command(self, tenant):
        settings = ["allow_remote_control=socket-only", "remember_window_size=no", "font_family=DejaVu Sans Mono"]
        settings += [f"initial_window_width={COLS}c", f"initial_window_height={ROWS}c", "update_check_interval=0"]
        listen = f"--listen-on=unix:{self.directory}/socket"
        return ["kitty", "--config=NONE", listen, *(f"--override={s}" for s in settings), *self.options, *tenant]

    def tell(self, *arguments):
        return self.run("kitty", "@", f"--to=unix:{self.directory}/socket", *arguments)

    def ask_for_size(self, rows, cols):
        self.tell("resize-os-window", "--unit=cells", f"--width={cols}", f"--height={rows}")

    def dump(self):
        return self.tell("get-text")

    def history(self):
        return self.tell("get-text", "--extent=all")


class Vte(Host):
    """It cannot dump its text, so it is judged by screenshots."""

    program = window_class = "sakura"

    def command(self, tenant):
        return ["sakura", "-c", str(COLS), "-r", str(ROWS), "-f", "DejaVu Sans Mono 11", "-x", shlex.join(tenant)]


class Tmux(Host):
    program = "tmux"
    graphical = False

    def tell(self, *arguments):
        return self.run("tmux", "-u", "-S", self.directory / "socket", *arguments)

    def start(self, tenant):
        self.tell("-f", os.devnull, "new-session", "-d", "-x", COLS, "-y", ROWS, *tenant)
        self._stack.callback(self.tell, "kill-server")

    def focus(self):
        pass

    def press(self, *chords):
        names = {"ctrl+": "C-", "alt+": "M-", "shift+Tab": "BTab", "shift+": "S-", "Return": "Enter"}
        names |= {"Delete": "DC", "BackSpace": "BSpace", "Prior": "PPage"}
        self.tell("send-keys", *(re.sub("|".join(map(re.escape, names)), lambda m: names[m[0]], c) for c in chords))

    def dump(self):
        return self.tell("capture-pane", "-p")

    def ask_for_size(self, rows, cols):
        self.tell("resize-window", "-x", cols, "-y", rows)

    def history(self):
        return self.tell("capture-pane", "-p", "-J", "-S", "-")


class Multiplexed(Xterm):
    """In an xterm, whose picture is the one that counts. So its tty is written to directly to dump or erase that."""

    alternate_screen = "on"

    def command(self, tenant):
        for layer in reversed(self.layers):
            tenant = [*(self._tmux() if layer == "tmux" else self._screen()), *tenant]
        self.options += ["-tn", "xterm-256color"]
        return super().command(["sh", "-c", 'tty > "$0"; exec "$@"', str(self.directory / "outer"), *tenant])

    def _tmux(self):
        settings = ["status off", "exit-unattached on", f"alternate-screen {self.alternate_screen}"]
        (self.directory / "tmux.conf").write_text("".join(f"set -g {setting}\n" for setting in settings))
        files = ["-S", str(self.directory / "socket"), "-f", str(self.directory / "tmux.conf")]
        return ["tmux", "-u", *files, "new-session"]

    def _screen(self):
        (self.directory / "sockets").mkdir(mode=0o700)
        self._outer["SCREENDIR"] = str(self.directory / "sockets")
        settings = f"startup_message off\naltscreen {self.alternate_screen}\nautodetach off\nescape ^Tt\n"
        (self.directory / "screenrc").write_text(settings)
        return ["screen", "-U", "-c", str(self.directory / "screenrc")]

    def write_to_picture(self, text):
        fd = os.open((self.directory / "outer").read_text().strip(), os.O_WRONLY | os.O_NOCTTY)
        try:
            os.write(fd, text.encode())
        finally:
            os.close(fd)


class ShownTmux(Multiplexed):
    program = "tmux"
    layers = ("tmux",)


class Screen(Multiplexed):
    program = "screen"
    layers = ("screen",)

    def write_to_picture(self, text):
        """Passed on by screen, and so behind all that it has been sent."""
        for start in range(0, len(text), 500):
            self.write(f"\x1bP{text[start : start + 500]}\x1b\\")


class ScreenInTmux(Multiplexed):
    program = "screen"
    layers = ("tmux", "screen")


class TmuxInScreen(Multiplexed):
    program = "screen"
    layers = ("screen", "tmux")


class OneScreenScreen(Screen):
    """As it comes: its entry has an alternate screen, and it has none."""

    alternate_screen = "off"


class OneScreenTmux(ShownTmux):
    alternate_screen = "off"


class OneScreenSt(St):
    def command(self, tenant):
        self.options.append("-a")
        return super().command(tenant)
