"""Parameter expansion and padding (see terminfo(5))."""

import functools
import operator
import re
from collections.abc import Callable

from .entry import Entry

_TOKEN = re.compile(
    rb"(?P<text>[^%]+)"
    rb"|%(?P<flags>:[-+# ]*|[# ]*)(?P<size>\d{0,4}(?:\.\d{0,4})?)(?P<format>[doxXsc])"
    rb"|%\{(?P<number>\d{0,10})\}?|%'(?P<character>.)'?"
    rb"|%(?P<operation>[pPg].|.|$)",
    re.DOTALL,
)
DELAY = re.compile(rb"\$<(\d{1,6}(?:\.\d*)?|\.\d+)([*/]*)>")
_LONGEST_DELAY_MS = 1000


def _divide(left: int, right: int) -> int:
    return int(left / right) if right else 0


_BINARY: dict[bytes, Callable[[int, int], int]] = {
    b"+": operator.add,
    b"-": operator.sub,
    b"*": operator.mul,
    b"/": _divide,
    b"m": lambda left, right: left - right * _divide(left, right) if right else 0,
    b"&": operator.and_,
    b"|": operator.or_,
    b"^": operator.xor,
    b"=": operator.eq,
    b"<": operator.lt,
    b">": operator.gt,
    b"A": lambda left, right: bool(left and right),
    b"O": lambda left, right: bool(left or right),
}

_Step = tuple[bytes, bytes]


@functools.lru_cache(maxsize=256)
def _compile(template: bytes) -> tuple[_Step, ...]:
    """The template as (operation, operand) steps."""
    steps = []
    for token in _TOKEN.finditer(template):
        if token["text"]:
            steps.append((b"text", token["text"]))
        elif token["format"]:
            steps.append((b"print", b"%" + token["flags"].lstrip(b":") + token["size"] + token["format"]))
        elif token["character"]:
            steps.append((b"push", b"%d" % token["character"][0]))
        elif token["number"] is not None:
            steps.append((b"push", token["number"] or b"0"))
        elif token["operation"] == b"%":
            steps.append((b"text", b"%"))
        else:
            steps.append((token["operation"][:1], token["operation"][1:]))
    return tuple(steps)


def _skip_branch(steps: tuple[_Step, ...], index: int, ends: tuple[bytes, ...]) -> int:
    depth = 0
    for position in range(index, len(steps)):
        operation = steps[position][0]
        if depth == 0 and operation in ends:
            return position + 1
        depth += (operation == b"?") - (operation == b";")
    return len(steps)


def _format(pattern: bytes, value: int | bytes) -> bytes:
    kind = pattern[-1:]
    if kind == b"s":
        return pattern % (value if isinstance(value, bytes) else b"")
    number = value if isinstance(value, int) else 0
    if kind == b"c":
        return bytes([number & 0xFF if number else 0x80])  # terminfo strings cannot hold NUL
    # Python writes "%#o" as 0o12, and C as 012.
    return (pattern % (number if kind == b"d" else number & 0xFFFFFFFF)).replace(b"0o", b"0")


def expand(template: bytes, *parameters: int | bytes, statics: dict[bytes, int] | None = None) -> bytes:
    """Fill in a capability's parameters. `statics` carries the variables A to Z between calls."""
    steps = _compile(template)
    values = [*parameters, *[0] * (9 - len(parameters))]
    # A string converted from termcap names no parameter and finds up to two on the stack.
    implicit = 0 if b"%p" in template else min(2, sum(operation == b"print" for operation, _ in steps))
    stack = values[:implicit][::-1]
    dynamics: dict[bytes, int] = {}
    statics = {} if statics is None else statics
    output = []
    incremented = False

    def pop() -> int:
        value = stack.pop() if stack else 0
        return value if isinstance(value, int) else 0

    index = 0
    while index < len(steps):
        operation, operand = steps[index]
        index += 1
        if operation == b"text":
            output.append(operand)
        elif operation == b"p":
            if b"1" <= operand <= b"9":
                stack.append(values[int(operand) - 1])
        elif operation == b"print":
            output.append(_format(operand, stack.pop() if stack else 0))
        elif operation == b"push":
            stack.append(int(operand))
        elif operation in _BINARY:
            right = pop()
            stack.append((_BINARY[operation](pop(), right) + 2**31) % 2**32 - 2**31)
        elif operation == b"t":
            if not pop():
                index = _skip_branch(steps, index, (b"e", b";"))
        elif operation == b"e":
            index = _skip_branch(steps, index, (b";",))
        elif operation == b"i" and not incremented:
            incremented = True
            values[:2] = [value + 1 if isinstance(value, int) else value for value in values[:2]]
            stack[:implicit] = values[: min(implicit, len(stack))]
        elif operation == b"P":
            (statics if operand.isupper() else dynamics)[operand] = pop()
        elif operation == b"g":
            stack.append((statics if operand.isupper() else dynamics).get(operand, 0))
        elif operation == b"!":
            stack.append(int(not pop()))
        elif operation == b"~":
            stack.append(~pop())
        elif operation == b"l":
            top = stack.pop() if stack else b""
            stack.append(len(top) if isinstance(top, bytes) else 0)
    return b"".join(output)


def pad(string: bytes, entry: Entry, baud: int, lines: int = 1) -> bytes:
    """Turn each ``$<ms>`` delay into pad characters, or into nothing where the line needs none."""
    if b"$<" not in string:
        return string
    needed = "xon" not in entry.flags and baud >= entry.numbers.get("pb", 0)

    def characters(delay: re.Match[bytes]) -> bytes:
        if "npc" in entry.flags or not (needed or b"/" in delay[2]):
            return b""
        milliseconds = min(float(delay[1]) * (lines if b"*" in delay[2] else 1), _LONGEST_DELAY_MS)
        return (entry.strings.get("pad") or b"\0")[:1] * (int(milliseconds) * baud // 9000)

    return DELAY.sub(characters, string)
