"""Ways of writing to descriptors 1 and 2 while a terminal is open: capturing.py CASE inline|full|plain"""

import asyncio
import ctypes
import logging
import os
import signal
import subprocess
import sys
import threading
import time
import warnings

import asynccurses as ac

logging.basicConfig(format="%(message)s")
OPTIONS = {"inline": {"inline": 2}, "full": {"capture": True}, "plain": {"screen": False, "capture": True}}


def fail(words):
    raise RuntimeError(words)


async def every_kind(term):
    async def task():
        fail("4 a task")

    print("1 print", sys.stdout.isatty(), os.get_terminal_size().columns)
    logging.warning("2 logging")
    warnings.warn("3 a warning", stacklevel=1)
    await asyncio.wait([asyncio.create_task(task())])
    await asyncio.sleep(0)
    thread = threading.Thread(target=fail, args=["5 a thread"])
    thread.start()
    thread.join()
    libc = ctypes.CDLL(None)
    libc.puts(b"6 C")
    libc.fflush(None)
    subprocess.run(["printf", r"7 a \033[2J\033[31mchild\033[m\n"], check=True)
    term.print("8 term.print")
    if not os.fork():
        print("9 a fork")
        sys.exit()
    os.wait()


async def crash(term):
    print("before")
    fail("the end")


async def hog(term):
    print("before")
    print("hogging", end="", flush=True)
    term.set_title("hogging")
    for _ in range(600):  # a signal that comes just as a sleep begins does not end it
        time.sleep(0.1)


async def flood(term):
    print("".join(f"{number:099}\n" for number in range(100_000)), end="")


async def flood_under_the_lock(term):
    """As a `__del__` or a signal handler may, in the middle of one of our calls."""
    with term._lock:
        print("".join(f"{number:099}\n" for number in range(4000)), end="")


def flood_holding_the_gil(count):
    text = "".join(f"{number:099}\n" for number in range(count)).encode()
    assert ctypes.PyDLL(None).write(1, text, len(text)) == len(text)


async def flood_from_c(term):
    flood_holding_the_gil(10_000)


async def take_turns(term):
    for number in range(0, 2000, 2):
        print(f"{number:099}")
        term.print(f"{number + 1:099}")


async def flood_after_keys(term):
    """The keys' signals go to the whole job."""
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTSTP, lambda *_: None)
    term.set_title("waiting")
    await term.stdscr.get_wch()
    flood_holding_the_gil(2000)


async def lend(term):
    print("before")
    await term.run_process(["sh", "-c", 'read -p "run_process> " x'])
    print("between")
    async with term.suspended():
        input("suspended> ")
    print("and")
    breakpoint()
    await term.stdscr.refresh()
    print("after")


async def log_behind_a_child(term):
    """The child has an alternate screen, as a pager has, and shows what it was given as stdout and stderr."""
    script = r'printf "\033[?1049h"; printf out; printf err >&2; read x; printf "\033[?1049l"'
    heard = asyncio.Event()
    asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, heard.set)
    print("line 0")
    child = asyncio.create_task(term.run_process(["sh", "-c", script], stdout=sys.stdout, stderr=None))
    await heard.wait()
    logging.warning("line 1")
    term.print("line 2")
    os.write(1, b"line 3\n")
    with open("/dev/tty", "w") as tty:
        tty.write(" logged")
    await child
    print("line 4")
    async with term.suspended():
        print("line 5")
    print("line 6")


async def log_across_a_stop(term):
    """The writer is not of the job, and so goes on."""
    script = 'read x < "$0"; echo line 1; echo > "$0"'
    print("line 0")
    writer = subprocess.Popen(["sh", "-c", script, "fifo"], start_new_session=True)
    signal.raise_signal(signal.SIGTSTP)
    writer.wait()
    print("line 2")


async def stop(term):
    while (key := await term.stdscr.get_wch()) != "q":
        print("key", key)


async def piped(term):
    """A line for each signal, which is no read of the terminal, and then for each key."""
    heard = asyncio.Queue()
    asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, heard.put_nowait, None)
    for number in range(6):
        if number == 3:
            term.curs_set(0)
        term.stdscr.addstr(0, 0, f"LIVE {number} of {os.getpid()} steps")
        await term.stdscr.refresh()
        await (heard.get() if number < 3 else term.get_event())
        print("line", number, flush=True)
        await (heard.get() if number < 3 else term.get_event())
        term.print("printed", end="")
        await term.stdscr.refresh()
        term.print("", number)


async def outlive(term):
    return subprocess.Popen(["sh", "-c", "read x; echo outlived"], stdin=subprocess.PIPE)


async def main(case, mode):
    async with ac.open_terminal(keep=case == "hog" and mode == "inline", **OPTIONS[mode]) as term:
        term.stdscr.addstr(1, 0, "LIVE")
        await term.stdscr.refresh()
        child = await globals()[case](term)
        if case == "every_kind":
            term.set_title("written")
            await term.stdscr.get_wch()
    if child:
        child.communicate(b"\n")
    else:
        print("threads:", threading.active_count())


warnings.filterwarnings("ignore", ".*multi-threaded")
asyncio.run(main(*sys.argv[1:]))
