"""A test card of all that terminals get wrong: python -m tests.terminals.card"""

import trio

import asynccurses as ac

#: The column of a line down the middle.
DIVIDER = 36
WORDS = {
    "Latin": "naïve e\u0301 Ελλάς Русь",
    "CJK": "世界 かな 한글",
    "Hindi": "हिन्दी राष्ट्रीय भाषा",
    "Bengali": "বাংলা ভাষা",
    "Tamil, Thai": "தமிழ் น้ำ",
    "ambiguous": "※ → ● α",
}
PICTURES = {
    "emoji": "😀 👍🏽 👨‍👩‍👧 🇯🇵 ❤️ 1️⃣ ⌚\ufe0e 🫠",
    "soft hyphen": "co\xadop",
    "invisible": "\u200bzero\ufeff width\u200d",
    "jamo": "\u1112\u1161\u11ab\u1100\u1173\u11af",
}
#: Each ends just inside the right border: its text and its columns.
AT_BORDER = [("👍🏽", 2), ("हिन्दी", 4), ("d\u0301\u200c", 1), ("→", 1), ("👨‍👩‍👧", 2)]
COLOURS = ("#808080", "#7fd962", "#ffb454", "#59c2ff", "#f07178", "bright_black")
LONG_LINK = "https://example.com/".ljust(900, "q")


def draw(term):
    win, right = term.stdscr, term.COLS - 1
    win.box()
    win.vline(1, DIVIDER, ac.ACS_VLINE, term.LINES - 2)
    for y, (label, text) in enumerate((WORDS | PICTURES).items(), 1):
        win.addstr(y, 1, text)
        win.addstr(y, DIVIDER + 2, label)
    for y, (text, width) in enumerate(AT_BORDER, 11):
        win.addstr(y, right - width, text)
    for y, colour in enumerate(COLOURS, 11):
        win.addstr(y, 1, colour, ac.style(fg=colour))
        win.addstr(y, 15, " on it ", ac.style(fg="#f8f8f2", bg=colour))
        win.addstr(y, 24, " on dark ", ac.style(fg=colour, bg="#282a36"))
    term.init_pair(1, ac.COLOR_YELLOW, ac.COLOR_BLUE)
    looks = {"bold": ac.A_BOLD, "dim": ac.A_DIM, "italic": ac.A_ITALIC, "curly": ac.style(underline="curly")}
    more = {"pair": ac.color_pair(1), "reversed": ac.color_pair(1) | ac.A_REVERSE, "link": ac.style(link=LONG_LINK)}
    for y, row in enumerate((looks, more), 18):
        win.move(y, 1)
        for label, attr in row.items():
            win.addstr(label, attr)
            win.addstr(" ")
    for x in range(1, DIVIDER):
        win.addstr(21, x, " ", ac.style(bg=(7 * x, 128, 255 - 7 * x)))
    win.addstr(22, 1, "the end")


async def main():
    async with ac.open_terminal() as term:
        draw(term)
        await term.stdscr.get_wch()


if __name__ == "__main__":
    trio.run(main)
