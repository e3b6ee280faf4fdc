"""Many terminals in one process, with stalls, floods and abrupt disconnects: python -m tests.load

All traffic stays on socket pairs inside this process, and the run is bounded in count and in time.
"""

import contextlib
import gc
import os
import resource
import socket
import time
import tracemalloc

import trio
import trio.testing

import asynccurses as ac

TIME_LIMIT = 300


def count_tasks(task):
    return 1 + sum(count_tasks(child) for nursery in task.child_nurseries for child in nursery.child_tasks)


async def serve(stream, received, opened):
    with contextlib.suppress(ac.TerminalClosed):
        async with stream, ac.open_terminal(stream, term="xterm-256color", size=(24, 80), mode="raw") as term:
            for y in range(24):
                term.stdscr.addstr(y, 0, f"{id(term) * (y + 1):x} ".ljust(79, "."), ac.color_pair(y % 4))
            term.stdscr.refresh_nowait()
            opened.append(None)
            while True:
                received += [event.raw for event in await term.get_events()]
                for y in range(24):
                    term.stdscr.addstr(y, 0, f"{hash((len(received), y)):x}" * 4)
                term.stdscr.refresh_nowait()


async def visit(number, stream, keys, sent, received):
    """One in ten never reads, one in ten drops half way, and one in a hundred floods."""

    async def read():
        async for _ in stream:
            pass

    async with stream, trio.open_nursery() as nursery:
        if number % 10 != 1:
            nursery.start_soon(read)
        for index in range(keys // 2 if number % 10 == 2 else keys):
            typed = [chr(0x4E00 + number).encode(), b"\x1b[%d;5u" % (97 + index % 26)][index % 2 :][:1]
            typed *= 2000 if number % 100 == 3 else 1
            sent += typed
            await stream.send_all(b"".join(typed))
            await trio.sleep(0.001)
        if number % 10 != 2:
            while len(received) < len(sent):
                await trio.sleep(0.01)
        nursery.cancel_scope.cancel()


async def drive(sessions, keys, idle_seconds):
    def resources():
        return count_tasks(trio.lowlevel.current_root_task()), len(os.listdir("/dev/fd"))

    before = resources()
    pairs = [
        [trio.SocketStream(trio.socket.from_stdlib_socket(end)) for end in socket.socketpair()] for _ in range(sessions)
    ]
    sent, received, opened = [[] for _ in pairs], [[] for _ in pairs], []
    for server, _ in pairs:
        server.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)  # so that a stall is felt soon
    with trio.fail_after(TIME_LIMIT):
        async with trio.open_nursery() as nursery:
            tracemalloc.start()
            for (server, _), inbox in zip(pairs, received, strict=True):
                nursery.start_soon(serve, server, inbox, opened)
            await trio.testing.wait_all_tasks_blocked()
            gc.collect()
            memory = tracemalloc.get_traced_memory()[0]
            tracemalloc.stop()
            assert len(opened) == sessions
            await trio.sleep(0.1)  # the allocator tidies up after tracemalloc on the loop's next turn
            cpu = time.process_time()
            await trio.sleep(idle_seconds)
            cpu, start = time.process_time() - cpu, time.perf_counter()
            for number, (_, client) in enumerate(pairs):
                nursery.start_soon(visit, number, client, keys, sent[number], received[number])
    after = resources()
    return {
        "sessions": sessions,
        "KB a terminal": round(memory / sessions / 1000),
        f"CPU ms in {idle_seconds} idle seconds": round(cpu * 1000, 1),
        "keys delivered": sum(map(len, received)),
        "keys lost or misrouted": sum(max(len(a), len(b)) for a, b in zip(sent, received, strict=True) if a != b),
        "tasks leaked": after[0] - before[0],
        "descriptors leaked": after[1] - before[1],
        "seconds": round(time.perf_counter() - start, 1),
    }


if __name__ == "__main__":
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (4096 if hard < 0 else min(hard, 4096), hard))
    figures = trio.run(drive, 1000, 50, 5)
    for name, value in figures.items():
        print(f"{name:<28} {value}")
    raise SystemExit(any(value for name, value in figures.items() if "lost" in name or "leaked" in name))
