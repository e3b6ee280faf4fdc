"""The awaited reads of cells."""

from __future__ import annotations

from typing import overload

from .._cells.snapshot import Cell
from .._cells.view import View
from .._loops.seam import Loop


class AwaitedView(View):
    """What a `Window` and a tested program's screen share.

    Each read is a full checkpoint, and no other task runs between the call, its move and its read.
    """

    _loop: Loop

    @overload
    async def inch(self) -> int: ...
    @overload
    async def inch(self, y: int, x: int, /) -> int: ...
    async def inch(self, *args: int) -> int:
        """The low byte of a character, with its attributes and pair, as a 32-bit chtype."""
        return await self._loop.at_checkpoint(self.inch_nowait, *args)

    @overload
    async def inchstr(self, n: int = ..., /) -> list[int]: ...
    @overload
    async def inchstr(self, y: int, x: int, n: int = ..., /) -> list[int]: ...
    async def inchstr(self, *args: int) -> list[int]:
        """One chtype a column to the right margin, `n` at most."""
        return await self._loop.at_checkpoint(self.inchstr_nowait, *args)

    @overload
    async def instr(self, n: int = ..., /) -> bytes: ...
    @overload
    async def instr(self, y: int, x: int, n: int = ..., /) -> bytes: ...
    async def instr(self, *args: int) -> bytes:
        """The encoded text to the right margin: whole characters, `n` bytes at most."""
        return await self._loop.at_checkpoint(self.instr_nowait, *args)

    @overload
    async def inwstr(self, n: int = ..., /) -> str: ...
    @overload
    async def inwstr(self, y: int, x: int, n: int = ..., /) -> str: ...
    async def inwstr(self, *args: int) -> str:
        """The text shown to the right margin: whole characters, `n` code points at most."""
        return await self._loop.at_checkpoint(self.inwstr_nowait, *args)

    in_wstr = inwstr

    @overload
    async def in_wch(self) -> Cell: ...
    @overload
    async def in_wch(self, y: int, x: int, /) -> Cell: ...
    async def in_wch(self, *args: int) -> Cell:
        """The character that covers a place."""
        return await self._loop.at_checkpoint(self.in_wch_nowait, *args)

    @overload
    async def in_wchstr(self, n: int = ..., /) -> list[Cell]: ...
    @overload
    async def in_wchstr(self, y: int, x: int, n: int = ..., /) -> list[Cell]: ...
    async def in_wchstr(self, *args: int) -> list[Cell]:
        """One `Cell` a character to the right margin, `n` at most."""
        return await self._loop.at_checkpoint(self.in_wchstr_nowait, *args)
