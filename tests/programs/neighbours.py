"""Shares its process with something else that wants signals or the terminal, then shows keys until q.

usage: neighbours.py trio|asyncio|uvloop SCENE
"""

import contextlib
import faulthandler
import multiprocessing
import os
import signal
import sys
import threading

import anyio

import asynccurses as ac

LOOP, SCENE = sys.argv[1:]


async def storm(term):
    async def ask():
        while True:
            await term.query_cursor(timeout=0.002)

    async def draw():
        for frame in range(10**9):
            for y in range(2, term.LINES):
                term.stdscr.insstr(y, 0, f"{frame * y:x} ")
            await term.stdscr.refresh()

    async with anyio.create_task_group() as tasks:
        for task in (ask, ask, ask, ask, draw):
            tasks.start_soon(task)
        typed = ""
        while not typed.endswith("."):
            term.stdscr.insstr(0, 0, "typing".ljust(80))
            event = await term.get_event()
            typed += getattr(event, "text", "")
        tasks.cancel_scope.cancel()
    return typed


async def child(term):
    return await term.run_process(["sh", "-c", "echo waiting for $((6*7)); exec sleep 20"])


async def reading_child(term):
    return await term.run_process(["sh", "-c", 'printf "editor> "; read line; exit $line'])


async def stubborn_child(term):
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(term.run_process, ["sh", "-c", "echo $$ > pid; exec sleep 20"])
        while not (os.path.exists("pid") and os.path.getsize("pid")):
            await anyio.sleep(0.01)
        tasks.cancel_scope.cancel()
    with open("pid") as file, contextlib.suppress(ProcessLookupError):
        os.kill(int(file.read()), 0)
        return "alive"
    return "ended"


async def killed_shell(term):
    return await term.run_process(["bash", "--norc", "-i", "-c", "kill -9 $$"])


async def cancelled_shell(term):
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(term.run_process, ["bash", "--norc", "-i", "-c", "sh -c 'echo > pid; exec sleep 20'; :"])
        while not os.path.exists("pid"):
            await anyio.sleep(0.01)
        tasks.cancel_scope.cancel()
    return "back"


async def meddling_child(term):
    code = """if True:
        import signal, termios, time
        signal.signal(signal.SIGTERM, lambda *_: termios.tcdrain(0))
        print("child of", 6 * 7)
        time.sleep(20)
    """
    return await term.run_process([sys.executable, "-c", code])


async def editor(term):
    code = """if True:
        import curses, time
        def edit(win):
            win.addstr(f"editing {6 * 7}")
            win.refresh()
            time.sleep(60)
        curses.wrapper(edit)
    """
    return await term.run_process([sys.executable, "-c", code])


async def other_library(term):
    async with term.suspended():
        for number in (signal.SIGWINCH, signal.SIGTERM):  # what asyncio's remove_signal_handler leaves
            signal.signal(number, signal.SIG_DFL)
    return "back"


async def fork(term):
    if not (pid := os.fork()):
        term.stdscr.addstr("child")
        with contextlib.suppress(ac.TerminalClosed):
            term.stdscr.refresh_nowait()
        sys.exit(3)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


async def busy_worker(term):
    codes = set()
    for _ in range(5):
        worker = multiprocessing.get_context("fork").Process(target=sum, args=(range(10**11),))
        worker.start()
        worker.terminate()
        worker.join(5)
        codes.add(worker.exitcode)
        worker.kill()
    return codes


async def debugger(term):
    secret = 6 * 7
    breakpoint()
    return secret


async def debugger_beside_a_thread(term):
    def draw():
        while not done.wait(0.001):
            term.stdscr.insstr(5, 0, "thread")
            term.stdscr.refresh_nowait()

    done, secret = threading.Event(), 6 * 7
    threading.Thread(target=draw).start()
    breakpoint()
    done.set()
    return secret


async def fault_handler(term):
    return "registered"


async def main():
    async with ac.open_terminal(mouse=True) as term:
        await term.stdscr.refresh()
        result, key = await globals()[SCENE](term), None
        while key != "q":
            term.stdscr.erase()
            term.stdscr.addstr(f"result {result} size {term.LINES}x{term.COLS} key {key}")
            key = await term.stdscr.getkey()


if SCENE == "fault_handler":
    for number in (signal.SIGQUIT, signal.SIGWINCH):
        faulthandler.register(number, file=os.open(f"trace{number}", os.O_WRONLY | os.O_CREAT))
anyio.run(main, **{"backend_options": {"use_uvloop": True}} if LOOP == "uvloop" else {"backend": LOOP})
if SCENE == "fault_handler":
    signal.raise_signal(signal.SIGWINCH)
