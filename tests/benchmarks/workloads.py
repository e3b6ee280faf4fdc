"""The work, made from seeds so that every contender gets the same, and no two frames are alike."""

import random
from collections.abc import Callable
from typing import NamedTuple

from wcwidth import wcswidth

ROWS, COLS = 50, 200
PAIRS = 7
LETTERS = "eeeetttaaaooiinnsshhrrdlcumwfgypbvk"
ACCENTED_AND_CJK = ("éèêàüöñçøåabcdeinorst", "".join(map(chr, range(0x4E00, 0x4E00 + 2000))))

# One code point each: ncurses has no cell for a sequence joined by ZWJ.
EMOJI, ARROWS, MARKS = "😀🚀✅🎉🔥👍📦🐛", "→←↑⇒", "\u0301\u0308\u0303"


def line(source, alphabets=(LETTERS,)):
    """Words, up to 199 columns: ncurses refuses the last cell of the screen."""
    words, width = [], 0
    while True:
        alphabet = source.choice(alphabets)
        word = "".join(source.choices(alphabet, k=source.randint(2, 9))) + " "
        width += len(word) + (len(word) - 1) * (alphabet[0] > "\u2fff")
        if width >= COLS:
            return "".join(words)
        words.append(word)


def coloured_lines(seed, count, alphabets=(LETTERS,)):
    source = random.Random(seed)
    return [(line(source, alphabets), source.randint(1, PAIRS) << 8) for _ in range(count)]


def pages(seed, count, alphabets=(LETTERS,)):
    lines = coloured_lines(seed, count * ROWS, alphabets)
    return [lines[start : start + ROWS] for start in range(0, len(lines), ROWS)]


def draw_rows(win, rows):
    for y, (text, attr) in enumerate(rows):
        win.addstr(y, 0, text, attr)


def draw_runs(win, rows):
    for y, runs in enumerate(rows):
        win.move(y, 0)
        for text, attr in runs:
            win.addstr(text, attr)


def draw_ragged(win, rows):
    for y, (text, attr) in enumerate(rows):
        win.addstr(y, 0, text, attr)
        win.clrtoeol()


def draw_words(win, rows):
    for y, words in enumerate(rows):
        win.move(y, 0)
        for text, attr in words:
            win.addstr(text, attr)
        win.clrtoeol()


def draw_column(win, digits):
    for y, digit in enumerate(digits):
        win.addch(y, 90, digit)


def draw_picture(win, rows):
    from asynccurses import style

    for y, colours in enumerate(rows):
        for x, colour in enumerate(colours):
            win.addch(y, x, "#", style(fg=colour))


def erase_and_draw(win, rows):
    win.erase()
    draw_rows(win, rows)


def draw_field(win, text):
    win.addstr(20, 90, text)


def draw_characters(win, rows):
    for y, (text, attr) in enumerate(rows):
        for x, character in enumerate(text):
            win.addch(y, x, character, attr)


def full_frames(seed, count):
    return [[(text.ljust(COLS - 1, "."), attr) for text, attr in page] for page in pages(seed, count)]


def plain_frames(seed, count):
    return [[(text, 0) for text, _ in page] for page in full_frames(seed, count)]


def ragged(source, word):
    """Words that end anywhere in the last quarter of the row."""
    words, room = [], source.randrange(COLS * 3 // 4, COLS)
    while (room := room - wcswidth(text := word() + " ")) >= 0:
        words.append(text)
    return words


def letters(source, alphabet=LETTERS):
    return "".join(source.choices(alphabet, k=source.randint(2, 9)))


def cjk_frames(seed, count):
    source = random.Random(seed)

    def word():
        return letters(source, source.choice(ACCENTED_AND_CJK))

    return [[("".join(ragged(source, word)), 0) for _ in range(ROWS)] for _ in range(count)]


def emoji_frames(seed, count):
    source = random.Random(seed)

    def word():
        """One in ten is an emoji, an arrow, or a word with a combining mark."""
        if source.random() < 0.9:
            return letters(source)
        marked = letters(source) + source.choice(MARKS) + source.choice(LETTERS)
        return source.choice([source.choice(EMOJI), source.choice(ARROWS), marked])

    return [[("".join(ragged(source, word)), 0) for _ in range(ROWS)] for _ in range(count)]


def highlighted_frames(seed, count):
    source = random.Random(seed)

    def words():
        """Indented, and about half of them plain."""
        found = [(text, max(source.randint(-PAIRS, PAIRS), 0) << 8) for text in ragged(source, lambda: letters(source))]
        depth = source.randrange(4)
        return [("    " * depth, 0)] * bool(depth) + found[2 * depth :]

    return [[words() for _ in range(ROWS)] for _ in range(count)]


def columns(seed, count):
    return [[str((seed + frame + y) % 10) for y in range(ROWS)] for frame in range(count)]


def pictures(seed, count):
    source = random.Random(seed)
    return [[[tuple(source.randbytes(3)) for _ in range(COLS)] for _ in range(ROWS)] for _ in range(count)]


def wide_frames(seed, count):
    def padded(text):
        return text + "." * (COLS - 1 - len(text) - sum(character > "\u2fff" for character in text))

    return [[(padded(text), attr) for text, attr in page] for page in pages(seed, count, ACCENTED_AND_CJK)]


def run_frames(seed, count):
    source = random.Random(seed)
    return [
        [[(text[x : x + 25], source.randint(1, PAIRS) << 8) for x in range(0, COLS, 25)] for text, _ in page]
        for page in full_frames(seed, count)
    ]


def scrolled_frames(seed, count):
    lines = coloured_lines(seed, count + ROWS)
    return [lines[top : top + ROWS] for top in range(count)]


def fields(seed, count):
    source = random.Random(seed)
    return [f"{source.randrange(10**8):08}" for _ in range(count)]


def character_frames(seed, count):
    # Every cell but the last: 9,999 calls.
    frames = [[(text + "!", attr) for text, attr in page] for page in full_frames(seed, count)]
    return [[*page[:-1], (page[-1][0][:-1], page[-1][1])] for page in frames]


def first_text(row):
    return row[0]


def all_text(runs):
    return "".join(text for text, _ in runs)


class Frames(NamedTuple):
    make: Callable
    draw: Callable
    #: How many make a round, after one that is not timed.
    count: int
    #: What the screen must hold of a frame, given its row 20.
    text: Callable = first_text
    #: Whether it is drawn over a screenful of text.
    over_text: bool = False


FRAMES = {
    "full": Frames(full_frames, draw_rows, 40),
    "plain": Frames(plain_frames, draw_rows, 40),
    "wide": Frames(wide_frames, draw_rows, 40),
    "cjk": Frames(cjk_frames, draw_ragged, 20),
    "emoji": Frames(emoji_frames, draw_ragged, 20),
    "words": Frames(highlighted_frames, draw_words, 20, all_text),
    "runs": Frames(run_frames, draw_runs, 40, all_text),
    "scroll": Frames(scrolled_frames, erase_and_draw, 60),
    "field": Frames(fields, draw_field, 500, over_text=True),
    "column": Frames(columns, draw_column, 100, over_text=True),
    "addch": Frames(character_frames, draw_characters, 10),
    "rgb": Frames(pictures, draw_picture, 2, lambda colours: "#" * len(colours)),
}
READS = ("inch", "instr", "inwstr", "inchstr")


def prepared(win, kind, seed, count):
    """Draw the frame that is not timed. Returns how to draw the others, and those."""
    work = FRAMES[kind]
    first, *frames = work.make(seed, count + 1)
    win.erase()
    if work.over_text:
        draw_rows(win, plain_frames(seed, 1)[0])
    work.draw(win, first)
    return work.draw, frames


FUNCTION_KEYS = {"up": b"\x1bOA", "down": b"\x1bOB", "delete": b"\x1b[3~", "f5": b"\x1b[15~", "home": b"\x1bOH"}


def burst(seed, count=20_000):
    """Keys by name, one in five a function key, and the bytes for them."""
    source = random.Random(seed)
    keys = [source.choice(list(FUNCTION_KEYS) if source.random() < 0.2 else LETTERS + "é世") for _ in range(count)]
    return keys, b"".join(FUNCTION_KEYS.get(key) or key.encode() for key in keys)


def paste(seed, size=1_000_000):
    text = "".join(random.Random(seed).choices(LETTERS + "     ", k=size))
    return text, b"\x1b[200~" + text.encode() + b"\x1b[201~"
