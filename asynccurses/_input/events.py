"""What a terminal can tell a program. Events are frozen; `raw` takes no part in equality."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

MODIFIER_ORDER = ("ctrl", "alt", "shift", "super", "hyper", "meta")

KeyKind: TypeAlias = Literal["press", "repeat", "release"]
MouseButton: TypeAlias = Literal[
    "left", "middle", "right", "back", "forward", "button10", "button11",
    "wheel_up", "wheel_down", "wheel_left", "wheel_right",
]  # fmt: skip
MouseAction: TypeAlias = Literal["press", "release", "drag", "motion", "wheel"]


def _in_order(mods: frozenset[str]) -> list[str]:
    return [mod for mod in MODIFIER_ORDER if mod in mods]


@dataclass(frozen=True, slots=True, repr=False)
class KeyEvent:
    """A key. Match it by its `name`: ``case KeyEvent("ctrl+s")``.

    `key` is the name without the `mods`, which are among ctrl, alt, shift, super, hyper and meta. `text` is what it
    types, and is empty for function keys and shortcuts. `shifted_key` and `base_key` (its place on a PC-101 layout) are
    set where the terminal reports them.
    """

    __match_args__ = ("name",)

    key: str
    mods: frozenset[str] = frozenset()
    text: str = ""
    kind: KeyKind = "press"
    raw: bytes = field(default=b"", compare=False)
    shifted_key: str | None = field(default=None, compare=False)
    base_key: str | None = field(default=None, compare=False)

    @property
    def name(self) -> str:
        """The modifiers, then the key: ``ctrl+shift+a``."""
        return "+".join([*_in_order(self.mods), self.key]) if self.mods else self.key

    def __repr__(self) -> str:
        text = f", text={self.text!r}" if self.text and self.text != self.key else ""
        kind = f", kind={self.kind!r}" if self.kind != "press" else ""
        return f"KeyEvent({self.name!r}{text}{kind})"


@dataclass(frozen=True, slots=True, repr=False)
class MouseEvent:
    """A mouse report, counted from 0. `button` is None for motion, and where it is not known."""

    y: int
    x: int
    button: MouseButton | None
    action: MouseAction
    mods: frozenset[str] = frozenset()
    raw: bytes = field(default=b"", compare=False)

    def __repr__(self) -> str:
        mods = f", mods={'+'.join(_in_order(self.mods))!r}" if self.mods else ""
        return f"MouseEvent(y={self.y}, x={self.x}, button={self.button!r}, action={self.action!r}{mods})"


@dataclass(frozen=True, slots=True)
class PasteEvent:
    """Pasted text, exactly as the terminal sent it (most send a line end as CR)."""

    text: str
    raw: bytes = field(default=b"", compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class FocusEvent:
    """The terminal's window gained or lost the keyboard focus."""

    focused: bool
    raw: bytes = field(default=b"", compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class ResizeEvent:
    """The terminal has a new size, and the windows have already been fitted to it."""

    rows: int
    cols: int
    raw: bytes = field(default=b"", compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class UnknownEvent:
    """A sequence that is none of the other events."""

    raw: bytes


Event: TypeAlias = KeyEvent | MouseEvent | PasteEvent | FocusEvent | ResizeEvent | UnknownEvent
