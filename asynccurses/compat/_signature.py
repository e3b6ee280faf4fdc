"""A function of the C module, as far as its failures show it: how it parses arguments, and what it then says."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from . import _arguments
from ._complex import complexchar

Arguments = tuple[Any, ...]
_INT = -(1 << 31), (1 << 31) - 1


class Parser(Enum):
    """CPython has several ways to take arguments apart, and each words its complaints differently."""

    FIXED = auto()
    GROUPS = auto()
    FORMAT = auto()
    KEYWORDS = auto()


class Signature(NamedTuple):
    """`forms` are the argument lists that it takes, apart by commas, with a letter for each argument:

    int, long, attribute, sHort, Byte, masK, flag; Colour, colour or Default, Pair, component (R);
    chtype, wide character, code point (u), string, bytes (y), name, Window, anything (O).
    """

    forms: str = ""
    parser: Parser = Parser.FIXED
    #: What it says of a wrong number of arguments, in place of the parser's usual words.
    miscounted: str = ""
    #: The C function that it blames for a failure, where that is not its own name; or the whole message.
    blames: str | Callable[[Arguments], str] = ""
    #: It waits, so an error that comes out of it is "no input" or a signal handler's, and keeps its words.
    waits: bool = False


class Context(NamedTuple):
    name: str
    #: "_curses", "window" or the like.
    owner: str
    encoding: str
    colours: int
    #: The call got past its arguments, so one that we take and C does not is not at fault.
    forgives: bool


def parsed(signature: Signature, args: Arguments, has_keywords: bool, context: Context) -> Arguments:
    """The arguments with each number as an int. Raises what C would."""
    name, parser = context.name, signature.parser
    if has_keywords:
        prefix = f"{context.owner}." if parser is Parser.FIXED or name == "tparm" else ""
        raise TypeError(f"{prefix}{name}() takes no keyword arguments")
    forms = {len(form): form for form in signature.forms.split(",")}
    if len(args) not in forms:
        raise TypeError(signature.miscounted or _miscounted(parser, min(forms), max(forms), len(args), context))
    form = forms[len(args)]
    converted = [
        _by_parser(*pair, place, signature, context) for place, pair in enumerate(zip(form, args, strict=True), 1)
    ]
    for letter, value in zip(form, args, strict=True):
        _by_function(letter, value, context)
    return tuple(converted)


def failure_text(signature: Signature, name: str, args: Arguments) -> str:
    blamed = signature.blames(args) if callable(signature.blames) else signature.blames or name
    return blamed if " " in blamed else f"{blamed}() returned ERR"


def _plural(number: int, noun: str = "argument") -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _miscounted(parser: Parser, fewest: int, most: int, given: int, context: Context) -> str:
    name, owner = context.name, context.owner
    bound, number = ("at least ", fewest) if given < fewest else ("at most ", most)
    if parser is Parser.GROUPS:
        return f"_curses.{'window.' * (owner == 'window')}{name} requires {fewest} to {most} arguments"
    if parser is Parser.KEYWORDS and given < fewest:
        return f"{name}() takes exactly {_plural(number, 'positional argument')} ({given} given)"
    if parser is not Parser.FIXED:
        return f"{name}() takes {bound}{_plural(number)} ({given} given)"
    if fewest == most <= 1:
        return f"{owner}.{name}() takes {'exactly one argument' if most else 'no arguments'} ({given} given)"
    return f"{name} expected {bound * (fewest != most)}{_plural(number)}, got {given}"


def _by_parser(letter: str, value: Any, place: int, signature: Signature, context: Context) -> Any:
    by_format = signature.parser in (Parser.GROUPS, Parser.FORMAT)

    def refuse(wanted: str) -> TypeError:
        numbered = by_format or len(signature.forms) > 1 or signature.parser is Parser.KEYWORDS
        given = "None" if value is None else _arguments.type_name(value)
        return TypeError(f"{context.name}() argument{f' {place}' * numbered} must be {wanted}, not {given}")

    if context.forgives and (letter == "f" or (letter == "a" and (value is None or isinstance(value, int)))):
        return value
    match letter:
        case "i" | "f":
            return (
                _arguments.narrowed(value, *_INT, "signed integer")
                if by_format
                else _arguments.c_long(value, "int", 32)
            )
        case "l" | "a":
            return _arguments.c_long(value)
        case "h":
            return _arguments.narrowed(value, -(1 << 15), (1 << 15) - 1, "signed short integer")
        case "b":
            return _arguments.narrowed(value, 0, 255, "unsigned byte integer")
        case "k" if not isinstance(value, int):
            raise refuse("int")
        case "C" | "D":
            number = _arguments.index(value)
            if letter == "D" and number < 0:
                return number
            return _arguments.in_range(number, 0, context.colours - 1, "Color number", "COLORS-1")
        case "P":
            if _arguments.index(value) < 0:
                raise ValueError("Color pair is less than 0.")
            return _arguments.in_range(value, 0, _INT[1], "Color pair", "maximum")
        case "R":
            return _arguments.in_range(value, 0, 1000, "Color component", stop="")
        case "n" if not isinstance(value, str):
            raise refuse("str")
        case "y" if not isinstance(value, bytes):
            if isinstance(value, bytearray | memoryview):
                raise refuse("read-only bytes-like object")
            raise TypeError(f"a bytes-like object is required, not {_arguments.type_name(value)!r}")
        case "n" | "y":
            _arguments.text(value)
        case "W" if _arguments.type_name(value) != "_curses.window":
            raise refuse("_curses.window")
    return value


def _by_function(letter: str, value: Any, context: Context) -> None:
    if letter == "s":
        _arguments.text(value)
    if letter not in "cwu" or isinstance(value, complexchar) or (context.forgives and _arguments.is_cluster(value)):
        return
    if letter != "c" and isinstance(value, int) and not -(1 << 63) <= value < 1 << 63:
        raise OverflowError("int doesn't fit in long")
    if letter == "u":
        _code_point(value)
    elif letter == "w" and isinstance(value, str):
        _arguments.wide_character(value)
    elif isinstance(value, int) and type(value) is not int and not context.forgives:
        raise _arguments.not_a_character(value)
    else:
        _arguments.chtype(value, context.encoding)


def _code_point(value: Any) -> None:
    if isinstance(value, str) and len(value) != 1:
        raise TypeError(f"expect str of length 1 or int, got a str of length {len(value)}")
    if not isinstance(value, str | int):
        raise TypeError(f"expect str of length 1 or int, got {_arguments.type_name(value)}")
    if isinstance(value, int) and not _INT[0] <= value <= _INT[1]:
        raise OverflowError("character doesn't fit in wchar_t")
