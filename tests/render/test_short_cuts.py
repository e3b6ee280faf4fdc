"""Each short cut of the renderer gives what the long way round would."""

import random

import pytest

from asynccurses import A_BOLD, style
from asynccurses._cells.clustered import frozen, shape_against, shape_of
from asynccurses._cells.clusters import cells_of
from asynccurses._cells.palette import Palette
from asynccurses._render.abilities import Abilities
from asynccurses._render.changes import changed_runs
from asynccurses._render.layout import Layout
from asynccurses._render.pens import Pens
from asynccurses._render.pictures import Pictures
from asynccurses._render.widths import Habits, Widths
from asynccurses._terminfo.fallback import FALLBACK


@pytest.mark.parametrize("alphabet", ["abc ", "aš世\0\u0100 ", ["a", "b", " ", "e\u0301", "e\u0300"]])
def test_every_changed_cell_is_painted_and_no_long_unchanged_run(alphabet):
    source = random.Random(0)
    for _ in range(400):
        old, old_attrs = source.choices(alphabet, k=160), [source.choice([0, 0, 0, A_BOLD])] * 160
        new, attrs = old[:], old_attrs[:]
        for _ in range(source.randrange(6)):
            x, count = source.randrange(100), source.choice([1, 1, 3, 20, 60])
            row, values = source.choice([(new, alphabet), (attrs, [0, 256]), (attrs, [512])])
            row[x : x + count] = source.choices(values, k=count)
        changed = {x for x in range(160) if (old[x], old_attrs[x]) != (new[x], attrs[x])}
        edges = changed_runs(shape_against(frozen(old), frozen(new)), shape_of(frozen(new)), old_attrs, attrs, 0, 160)
        painted = {x for left, right in zip(edges[::2], edges[1::2], strict=True) for x in range(left, right)}
        assert changed <= painted
        assert all(changed.intersection(range(x - 8, x + 9)) for x in painted)


@pytest.mark.parametrize("habits", [Habits(), Habits(clusters="promised"), Habits(clusters="whole", whole_emoji=True)])
def test_pictures_are_laid_out_as_in_the_whole_row(habits):
    source, widths, usual = random.Random(0), Widths(habits), 0
    pictures = Pictures(widths)
    pieces = [*"abc    |世→", "e\u0301", "🚀", "✅", "👍🏽", "❤\ufe0f", "⌚\ufe0e", "👨\u200d👩\u200d👧", "🇩", "🇩🇪"]
    for _ in range(1500):
        chosen = source.choices(pieces + ["हि"] * (source.random() < 0.1), k=source.randrange(1, 14))
        cells = frozen([cell for piece in chosen for cell in cells_of(piece)] + [" "] * source.randrange(9))
        attrs = source.choices([0, A_BOLD], k=len(cells))
        doubtful = pictures.doubtful(cells)
        assert doubtful == [x for x, cell in enumerate(cells) if not widths.is_sure(cell)]
        if found := pictures.stretches(cells, attrs, doubtful):
            assert found == Layout(widths, cells, attrs, True).stretches()
            usual += 1
    assert usual > 500


def test_a_pictures_colours_are_sent_alone():
    abilities = Abilities(FALLBACK)
    abilities.learn(truecolor=True)
    change = Pens(abilities, Palette()).change
    first = style(fg=(1, 2, 3), bg=(4, 5, 6), bold=True)
    assert change(int(first), int(first | style(fg=(9, 8, 7)))) == "\x1b[38;2;9;8;7m"
    assert change(int(first), int(first | style(fg=(0, 0, 0), bg=(255, 5, 6)))) == "\x1b[38;2;0;0;0;48;2;255;5;6m"


@pytest.mark.parametrize("habits", [Habits(), Habits(wide_ambiguous=None), Habits(is_multiplexer=True)])
def test_what_is_taken_for_sure_at_a_glance_is_sure(habits):
    widths = Widths(habits)
    passed = [chr(code) for code in range(32, 0x10000) if widths.common_run(chr(code), 0).end()]
    assert len(passed) > 30_000
    assert [character for character in passed if not widths.is_sure(character)] == []
