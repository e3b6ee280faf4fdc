"""What was asked of a terminal when it was opened, checked and with its defaults filled in."""

import codecs
import locale
import string
from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias, get_args

from .._errors import error

Keyboard: TypeAlias = Literal["auto", "legacy", "distinct", "full"]
Mouse: TypeAlias = bool | Literal["buttons", "drag", "motion"]
Size: TypeAlias = tuple[int, int]


class Conduct(NamedTuple):
    """Where the drop-in module must behave towards a terminal as ncurses does. The defaults are the awaited API's."""

    obeys_no_color: bool = True
    asks_for_features: bool = True
    #: A mask with REPORT_MOUSE_POSITION switches reports of motion on.
    asks_for_motion: bool = True
    #: Without these, a program that has switched such a protocol on by itself gets its sequences to parse.
    reads_pastes: bool = True
    translates_newer_keys: bool = True
    #: Without it, what has not been asked for stays in the tty, for select() and for the next program.
    reads_ahead: bool = True
    #: A blocking read may be made by a signal handler, in the middle of another that must then wait.
    newest_reader_first: bool = False
    #: Extended keys have the codes that ncurses gives them on this entry, and what the entry lacks is no key.
    numbers_keys_by_entry: bool = False
    #: `getch` does not wait for the rest of a character, and a byte that is part of none comes as it is.
    gives_bytes_as_they_come: bool = False
    #: A read outlasts its delay to finish a sequence or a click, since select() could not see what it held back.
    overruns_delay: bool = False
    #: In cooked mode, for `input()` and for children.
    kernel_edits_between_reads: bool = False
    #: Milliseconds, where ESCDELAY does not say; None to suit the link.
    escdelay: int | None = None
    #: LINES and COLUMNS in the environment come before the tty's size.
    obeys_size_variables: bool = False
    #: Programs send themselves SIGWINCH to be told to draw again.
    announces_every_resize_signal: bool = False
    blocks_to_write: bool = False
    repaints_after_resize: bool = True
    #: After `fg`, for a program that may not call us again until it has seen a key.
    repaints_in_handler: bool = False
    #: It still gets no handlers, and gives nothing back at its exit.
    forked_child_may_draw: bool = False


class Options(NamedTuple):
    term: str
    env: Mapping[str, str]
    encoding: str
    escdelay: int
    remote: bool
    size: Size | None = None
    max_size: Size | None = None
    screen: bool = True
    keyboard: Keyboard = "legacy"
    conduct: Conduct = Conduct()
    #: Draw only on the line that the cursor is on, as after curses's `filter`.
    one_line: bool = False
    #: The rows of an inline region, and whether its last frame stays.
    inline: int | None = None
    keep: bool = False
    #: An inline program's stdout or stderr is a pipe, whose reader may write to the same terminal.
    is_piped: bool = False

    @property
    def is_full_screen(self) -> bool:
        return self.screen and not self.inline


def check_choice(name: str, value: object, choices: object) -> None:
    if value not in get_args(choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, get_args(choices)))}, not {value!r}")


def check_max_size(size: object) -> None:
    match size:
        case None:
            pass
        case (int(rows), int(cols)):
            if rows < 1 or cols < 1:
                raise ValueError(f"a max_size of {rows} rows and {cols} columns has no cells")
        case _:
            raise TypeError(f"max_size is (rows, cols), not {size!r}")


def check_height(rows: object) -> None:
    if not isinstance(rows, int) or isinstance(rows, bool):
        raise TypeError(f"an inline region's height is a number of rows, not {rows!r}")
    if rows < 1:
        raise ValueError(f"an inline region needs at least one row, not {rows}")


def check_inline(rows: object, keep: bool, screen: bool) -> None:
    if rows is not None:
        check_height(rows)
        if not screen:
            raise ValueError("inline= draws, and screen=False says not to; give one of them")
    elif keep:
        raise ValueError("keep=True keeps an inline region's last frame, so it needs inline=")


def checked_encoding(name: str) -> str:
    """The encoding's usual name, if a terminal can speak it."""
    try:
        usual = codecs.lookup(name).name
        # One that shifts state by escape sequences would turn text into commands.
        stateful = usual.startswith(("iso2022", "utf-7", "hz", "utf-8-sig")) or "escape" in usual
        if not stateful and string.printable.encode(usual) == string.printable.encode():
            return usual
    except (LookupError, UnicodeError):
        raise error(f"{name!r} is not a text encoding that Python knows") from None
    raise error(f"a terminal cannot use the encoding {name!r}: it must be stateless and include ASCII")


def locale_of(env: Mapping[str, str]) -> str:
    return env.get("LC_ALL") or env.get("LC_CTYPE") or env.get("LANG") or ""


def encoding_of(env: Mapping[str, str], local: bool) -> str:
    name = locale_of(env)
    # The locale's own name says it even where that locale is not installed.
    for candidate in (name.partition("@")[0].rpartition(".")[2], locale.getencoding() if local else ""):
        try:
            return checked_encoding(candidate)
        except (error, ValueError):
            continue
    return "utf-8"


def resolve(
    env: Mapping[str, str],
    *,
    stream: bool,
    term: str | None,
    encoding: str | None,
    escdelay: int | None,
    conduct: Conduct = Conduct(),  # noqa: B008 (it cannot change)
) -> Options:
    remote = stream or any(name in env for name in ("SSH_CONNECTION", "SSH_CLIENT", "SSH_TTY"))
    if escdelay is None:
        given = env.get("ESCDELAY", "")
        escdelay = int(given) if given.isdecimal() and len(given) < 7 else conduct.escdelay or (100 if remote else 50)
    elif escdelay < 0:
        raise ValueError(f"escdelay cannot be negative, and is {escdelay}")
    return Options(
        term=term or env.get("TERM") or "unknown-terminal",
        env=env,
        encoding=checked_encoding(encoding) if encoding else encoding_of(env, not stream),
        escdelay=escdelay,
        remote=remote,
        conduct=conduct,
    )
