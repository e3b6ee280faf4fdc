"""The work, made from seeds so that every contender gets the same, and no two frames are alike."""

import random

ROWS, COLS = 50, 200
PAIRS = 7
LETTERS = "eeeetttaaaooiinnsshhrrdlcumwfgypbvk"
ACCENTED_AND_CJK = ("éèêàüöñçøåabcdeinorst", "".join(map(chr, range(0x4E00, 0x4E00 + 2000))))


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


#: How to make the frames, how to draw one, and how many make a round. The first of each round is not timed.
FRAMES = {
    "full": (full_frames, draw_rows, 40),
    "wide": (wide_frames, draw_rows, 40),
    "scroll": (scrolled_frames, erase_and_draw, 60),
    "field": (fields, draw_field, 500),
    "addch": (character_frames, draw_characters, 10),
    "runs": (run_frames, draw_runs, 40),
}

FUNCTION_KEYS = {"up": b"\x1bOA", "down": b"\x1bOB", "delete": b"\x1b[3~", "f5": b"\x1b[15~", "home": b"\x1bOH"}


def burst(seed, count=20_000):
    """Keys by name, one in five a function key, and the bytes for them."""
    source = random.Random(seed)
    keys = [source.choice(list(FUNCTION_KEYS) if source.random() < 0.2 else LETTERS + "é世") for _ in range(count)]
    return keys, b"".join(FUNCTION_KEYS.get(key) or key.encode() for key in keys)


def paste(seed, size=1_000_000):
    text = "".join(random.Random(seed).choices(LETTERS + "     ", k=size))
    return text, b"\x1b[200~" + text.encode() + b"\x1b[201~"
