"""The other ends. A process does one step for each line that it reads, and answers each with a line of JSON."""

import asyncio
import itertools
import json
import select
import socket
import sys
import time
import zlib

KEYS_IN_THE_RUSH = 4
BACKGROUND_KEYS_A_SECOND = 100
QUIET_KEYS_A_SECOND = 50
FIRST_LETTER = 0x4E00
FLOODS = ("keys", "escapes", "mouse", "pastes", "resizes")


class Tally:
    def __init__(self):
        self.size = self.checksum = 0

    def add(self, data):
        self.size, self.checksum = self.size + len(data), zlib.crc32(data, self.checksum)


def role_of(number):
    if number % 100 == 3:
        return FLOODS[number // 100 % len(FLOODS)]
    return {1: "stalls", 2: "drops"}.get(number % 10, "types") if number else "quiet"


def connect(path):
    end = socket.socket(socket.AF_UNIX)
    end.connect(path)
    return end


def answer(result=None):
    print(json.dumps(result), flush=True)


def quiet(path, seconds):
    input()
    end, tally, count = connect(path), Tally(), int(float(seconds) * QUIET_KEYS_A_SECOND)
    answer()
    for first in (0, count):
        input()
        letters = [chr(FIRST_LETTER + index % 20000).encode() for index in range(first, first + count)]
        answer(time_echoes(end, letters))
        tally.add(b"".join(letters))
    input()
    end.close()
    answer([tally.size, tally.checksum])


def time_echoes(end, letters):
    """Keys go on a schedule, echoed or not, so a pause of the server's counts for every key that falls in it."""
    began, sent_at, echoes, shown = time.monotonic(), [], [], b""
    while len(echoes) < len(letters):
        due = began + len(sent_at) / QUIET_KEYS_A_SECOND - time.monotonic() if len(sent_at) < len(letters) else None
        if select.select([end], [], [], due and max(due, 0))[0]:
            shown = shown[-2:] + (more := end.recv(1 << 16))
            assert more
            # A frame shows the last key that the program has had.
            last = max((index for index in range(len(echoes), len(sent_at)) if letters[index] in shown), default=-1)
            echoes += [(time.monotonic() - then) * 1000 for then in sent_at[len(echoes) : last + 1]]
        else:
            sent_at.append(time.monotonic())
            end.sendall(letters[len(sent_at) - 1])
    return sorted(echoes)


class Client:
    def __init__(self, path, number):
        self.role, self.tally = role_of(number), Tally()
        self._letter = chr(FIRST_LETTER + number % 20000).encode()
        self._end, self._loop = connect(path), asyncio.get_running_loop()
        self._end.setblocking(False)
        self._end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 32768 if self.role == "pastes" else 4096)
        if self.role != "stalls":
            self._loop.add_reader(self._end, self._discard_output)

    def _discard_output(self):
        if not self._end.recv(1 << 16):
            self._loop.remove_reader(self._end)

    async def _send(self, data, arrives_as=None):
        self.tally.add(data if arrives_as is None else arrives_as)
        await self._loop.sock_sendall(self._end, data)

    async def type(self, index):
        await self._send(b"\x1b[%d;5u" % (97 + index % 26) if index % 2 else self._letter)

    async def flood(self, stopped):
        letter = self._letter
        for index in itertools.takewhile(lambda _: not stopped.is_set(), itertools.count()):
            if self.role == "keys":
                await self._send(letter * 1000)
            elif self.role == "escapes":
                await self._send(b"\x1b" * 3000 + letter)
            elif self.role == "mouse":
                await self._send(b"".join(b"\x1b[<35;%d;%dM" % (x + 1, index % 24 + 1) for x in range(80)) * 3 + letter)
            elif self.role == "pastes":
                await self._send(b"\x1b[200~" + (text := letter * 33_333) + b"\x1b[201~\r", text)
            else:
                await self._send(b"\x1b[48;%d;%d;0;0t" % (200 - index % 2, 500 - index % 2) * 60 + letter, letter)
            await asyncio.sleep(0)

    def hang_up(self):
        self._loop.remove_reader(self._end)
        self._end.close()


async def crowd(path, count, seconds):
    def next_step():
        return asyncio.to_thread(input)

    await next_step()
    clients = [Client(path, number) for number in range(1, int(count))]
    typists = [client for client in clients if client.role not in FLOODS]
    answer()

    await next_step()
    for index in range(KEYS_IN_THE_RUSH):
        if index == KEYS_IN_THE_RUSH // 2:
            for client in typists:
                if client.role == "drops":
                    client.hang_up()
            typists = [client for client in typists if client.role != "drops"]
        for client in typists:
            await client.type(index)
        await asyncio.sleep(0.1)
    answer()

    async def type_in_the_background():
        # So many keys and no more: a server that has fallen behind must get the chance to catch up.
        for index, client in zip(range(int(2 * float(seconds) * BACKGROUND_KEYS_A_SECOND)), itertools.cycle(typists)):
            await asyncio.sleep(began + index / BACKGROUND_KEYS_A_SECOND - time.monotonic())
            await client.type(index)

    await next_step()
    stopped, began = asyncio.Event(), time.monotonic()
    async with asyncio.TaskGroup() as tasks:
        tasks.create_task(type_in_the_background())
        for client in clients:
            if client.role in FLOODS:
                tasks.create_task(client.flood(stopped))
        answer()
        await next_step()
        stopped.set()
    for client in clients:
        if client.role != "drops":
            client.hang_up()
    answer([[client.tally.size, client.tally.checksum] for client in clients])


if __name__ == "__main__":
    quiet(*sys.argv[2:]) if sys.argv[1] == "quiet" else asyncio.run(crowd(*sys.argv[2:]))
