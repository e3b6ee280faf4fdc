"""What a terminal can be opened on. Streams of trio, anyio and asyncio become one pair of functions."""

import inspect
import os
from collections.abc import Awaitable, Callable
from typing import IO, Any, NamedTuple, Protocol, TypeAlias


class TrioStyleStream(Protocol):
    async def receive_some(self, max_bytes: int, /) -> bytes | bytearray: ...

    async def send_all(self, data: bytes, /) -> None: ...


class AnyioStyleStream(Protocol):
    async def receive(self, max_bytes: int, /) -> bytes: ...

    async def send(self, item: bytes, /) -> None: ...


class AnyioObjectStream(Protocol):
    async def receive(self) -> bytes: ...

    async def send(self, item: bytes, /) -> None: ...


TtySource: TypeAlias = int | str | bytes | os.PathLike[str] | IO[Any]
#: The pair is asyncio's reader and writer.
StreamSource: TypeAlias = TrioStyleStream | AnyioStyleStream | AnyioObjectStream | tuple[Any, Any]


class Stream(NamedTuple):
    receive: Callable[[int], Awaitable[bytes | bytearray]]
    send: Callable[[bytes], Awaitable[None]]


def _takes_size(receive: Callable[..., object]) -> bool:
    """anyio's streams of objects take none, and serve if the objects are bytes."""
    try:
        return bool(inspect.signature(receive).parameters)
    except ValueError:  # it is written in C, and does not say
        return True


def as_stream(source: Any) -> Stream | None:
    if hasattr(source, "receive_some") and hasattr(source, "send_all"):
        return Stream(source.receive_some, source.send_all)
    if hasattr(source, "receive") and hasattr(source, "send"):
        return Stream(source.receive if _takes_size(source.receive) else lambda _: source.receive(), source.send)
    if isinstance(source, tuple):
        reader, writer = source

        async def send(data: bytes) -> None:
            writer.write(data)
            await writer.drain()

        return Stream(reader.read, send)
    return None
