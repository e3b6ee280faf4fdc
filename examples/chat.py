"""A chat prompt: python examples/chat.py. Answers stream in above it while you type. Ctrl-D quits."""

import logging

import trio

import asynccurses as ac

YOU, BOT = ac.style(fg="cyan", bold=True), ac.style(fg="green", bold=True)


def draw(term: ac.Terminal, box: ac.Textbox, status: str) -> None:
    term.stdscr.erase()
    if term.LINES > 1:
        term.stdscr.insstr(1, 0, status, ac.A_DIM)
    term.stdscr.insstr(0, 0, ">", YOU)
    term.stdscr.noutrefresh()
    box.draw()


async def answer(term: ac.Terminal, question: str) -> None:
    """It stands in for a model, and says your words backwards, a few at a time."""
    term.print("you: ", end="", attr=YOU)
    term.print(question)
    term.print("bot:", end="", attr=BOT)
    for word in reversed(question.split()):
        await trio.sleep(0.05)
        term.print("", word, end="")
    term.print()
    logging.info("answered in %d words", len(question.split()))  # captured, as `print` would be


async def chat() -> None:
    send, questions = trio.open_memory_channel[str](100)
    async with ac.open_terminal(inline=2) as term, trio.open_nursery() as tasks:
        box = ac.Textbox(prompt := term.newwin(1, 0, 0, 2), history=[])
        unanswered = 0

        def show() -> None:
            prompt.resize(1, max(term.COLS - 2, 1))
            draw(term, box, f"answering {unanswered}" if unanswered else "Enter sends, Up recalls, Ctrl-D quits")
            prompt.refresh_nowait()

        async def keep_answering() -> None:
            nonlocal unanswered
            async for question in questions:
                await answer(term, question)
                unanswered -= 1
                show()

        tasks.start_soon(keep_answering)
        with send:
            show()
            async for event in term.events():
                if isinstance(event, ac.KeyEvent) and event.name == "ctrl+d" and not box.text:
                    break
                if question := box.handle(event):
                    box.text, unanswered = "", unanswered + 1
                    await send.send(question)
                show()


if __name__ == "__main__":
    logging.basicConfig(level=logging.INFO, format="(%(message)s)")
    trio.run(chat)
