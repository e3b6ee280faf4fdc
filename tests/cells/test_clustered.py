"""Cells with clusters behave as the list of those cells does."""

import random

from asynccurses._cells.clustered import frozen, joined, shape_against, shape_of, spliced

CELLS = ["a", " ", "%", "世", "\0", "e\u0301", "e\u0300", "👍🏽"]


def test_every_operation_agrees_with_a_list():
    source = random.Random(0)
    for _ in range(3000):
        cells, others = (source.choices(source.sample(CELLS, 4), k=12) for _ in range(2))
        row, other = frozen(cells), frozen(others)
        start, end = sorted(source.choices(range(13), k=2))
        places = source.sample(range(-12, 12), 24)
        assert (list(row), [row[x] for x in places]) == (cells, [cells[x] for x in places])
        assert (row[start:end], row[::-2]) == (frozen(cells[start:end]), frozen(cells[::-2]))
        assert joined(row, start, end) == "".join(cells[start:end])
        assert spliced(row, start, end, "<", other, ">") == frozen([*cells[:start], "<", *others, ">", *cells[end:]])
        same = [a == b for a, b in zip(shape_against(row, other), shape_of(other), strict=True)]
        assert same == [a == b for a, b in zip(cells, others, strict=True)]
        assert (row == other) == (cells == others)
