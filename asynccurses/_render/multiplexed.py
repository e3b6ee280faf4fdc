"""What can be sent through a multiplexer.

It redraws our text on another terminal, trusting that one to count columns as it does. Where they differ, the row
moves, and no cursor move of ours can bring it back. So only what both count alike is sent.
"""

import re
import unicodedata

from wcwidth import wcwidth

_JOINER, _NON_JOINER = "\u200d", "\u200c"
_FLAG_A = 0x1F1E6
# These patterns are compiled on first use, since most programs never need them.
_FLAG_LETTER = "[\U0001f1e6-\U0001f1ff]"
# Selectors and skin tones change the width of what they follow, on some terminals. GNU screen takes the rest for
# marks where others give them columns, or the reverse.
_MODIFIER = "[\ufe00-\ufe0f\U000e0100-\U000e01ef\U0001f3fb-\U0001f3ff\u1734\u302e\u302f]"
# A mark for GNU screen, and then the emoji since Unicode 14, which a newer Python knows and Debian 12 does not.
_DISPUTED = (
    "[\u06de\U0001f6d8-\U0001f6dc\U0001fa75-\U0001fa77\U0001fa87-\U0001fa8f\U0001faad-\U0001faaf\U0001fabb-\U0001fabf"
    "\U0001fac6-\U0001facf\U0001fada-\U0001fadf\U0001fae8-\U0001faef\U0001faf7-\U0001faff]"
)
# The marks of Unicode 4.0 to 5.0. GNU screen 4.9 knows these and older ones, and gives a column to any other.
_LATER_MARK = (
    "[\u0350-\u035f\u05a2\u05ba\u05c5\u05c7\u0610-\u0615\u0656-\u065e\u07eb-\u07f3\u0a01\u0ae2\u0ae3\u0cbc\u0ce2\u0ce3"
    "\u135f\u17dd\u1920-\u193b\u1a17\u1a18\u1b00-\u1b73\u1dc0-\u1dca\u1dfe\u1dff\u20eb-\u20ef\ua806\ua80b\ua825\ua826"
    "\U00010a01-\U00010a3f\U0001d242-\U0001d244]"
)


def without_new_marks(cell: str) -> str:
    return cell[0] + "".join([part for part in cell[1:] if not _is_new_mark(part)])


def _is_new_mark(character: str) -> bool:
    if "\ud7b0" <= character <= "\ud7ff":  # archaic jamo, which have no width either
        return True
    is_mark, was_mark = (data.category(character) in ("Mn", "Me") for data in (unicodedata, unicodedata.ucd_3_2_0))
    return is_mark and not was_mark and not re.match(_LATER_MARK, character)


def counted_alike(cell: str) -> str:
    """The cell, or the nearest thing to it."""
    if re.match(_FLAG_LETTER * 2, cell):
        return cell[:2]  # two columns, as one picture or as two letters
    if unicodedata.category(cell[0])[0] not in "LM":
        cell = cell.partition(_JOINER)[0]  # the first of several pictures
    return "".join(map(_stand_in, cell[:1] + re.sub(_MODIFIER, "", cell[1:]))) or "?"


def _stand_in(character: str) -> str:
    if character == "\xad":
        return "-"
    if re.match(_FLAG_LETTER, character):
        return chr(ord(character) - _FLAG_A + ord("A"))
    is_unsafe = unicodedata.category(character) in ("Cf", "Cn", "Zl", "Zp") and character != _NON_JOINER
    return "?" * wcwidth(character) if is_unsafe or re.match(_DISPUTED, character) else character
