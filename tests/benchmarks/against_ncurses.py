"""The same work through stdlib curses, and through asynccurses compiled and interpreted."""

from contextlib import ExitStack, closing
from functools import partial
from statistics import median, quantiles

from . import workloads
from .contender import Contender
from .tables import ROUNDS, duration, interleaved, row, table, verdict

#: Each row's title, and its targets compiled and interpreted.
WORK = {
    "full": ("full frame, 50 new coloured rows", 0.5, 0.8),
    "plain": ("the same with no colour", 0.5, 0.8),
    "wide": ("full frame of CJK and accents, coloured rows", 1.0, 1.5),
    "cjk": ("CJK and accents in one colour, ragged rows", 1.0, 2),
    "emoji": ("words with emoji, arrows and marks, ragged rows", 1.5, 3),
    "words": ("highlighted words, a call a word", 0.8, 2),
    "runs": ("full frame, 8 colours a row", 0.8, 2),
    "scroll": ("erase and redraw, scrolled a line", 0.6, 1.1),
    "field": ("one short field, then refresh", 1.2, 4),
    "column": ("one cell in each row, then refresh", None, None),
    "addch": ("a frame of 10,000 `addch` calls", 0.8, 3),
    "rgb": ("the same with a new 24-bit `style` for each", None, None),
    "inch": ("`inch_nowait`", 1.0, 3),
    "instr": ("`instr_nowait` of a row", 0.1, 0.25),
    "inwstr": ("`inwstr_nowait` of a row", 0.5, 1.0),
    "inchstr": ("`inchstr_nowait` of a row", 0.5, 1.0),
    "events": ("20,000 mixed keys, `get_events`", 0.1, 0.2),
    "get_wch": ("the same, `await get_wch()`", 3, 3),
    "checkpoints": ("that, over 20,000 bare trio checkpoints", 1.2, 1.4),
    "paste": ("a 1 MB paste", 0.02, 0.02),
    "echo": ("key to echo, median", 1.3, 2),
    "echo99": ("key to echo, 99th percentile", 4, 4),
}
KEYS = 20_000
FLOORED = ("words", "field", "addch", "inch", "events", "checkpoints", "echo")


def ratio(ours, theirs):
    """Round by round, so that a change in the machine's speed cancels out."""
    return median(a / b for a, b in zip(ours, theirs, strict=True))


def compare(kind, theirs, *builds):
    title, *limits = WORK[kind]
    cells = [duration(median(theirs)) if theirs else "cannot"]
    for ours, limit in zip(builds, limits, strict=True):
        times = theirs and ratio(ours, theirs)
        cells += [
            duration(median(ours)),
            *((f"{times:.2g}" if times < 1 else f"{times:.2f}", verdict(times, limit)) if theirs else ("", "")),
        ]
    row(title, *cells)


def frames(kind, contenders, rounds):
    """For each contender, the seconds and the bytes of each round."""
    work, screens = workloads.FRAMES[kind], {}

    def run(contender, seed):
        result, screen = contender.frames(kind, seed, work.count), contender.shown()
        if seed not in screens:
            screens[seed], last = dict(screen), work.make(seed, work.count + 1)[-1]
            text = last if kind == "field" else work.text(last[20])
            assert text.rstrip() in screen[20][0], f"{contender.name} shows the wrong text"
        assert screens[seed] == screen, f"{contender.name} shows another screen"
        return result

    return [list(zip(*results, strict=True)) for results in interleaved(contenders, run, rounds)]


def compare_frames(kind, everyone, rounds):
    """Returns the row of the table of bytes."""
    if kind == "rgb":
        return compare(kind, None, *(seconds for seconds, _ in frames(kind, everyone[1:3], rounds)))
    seconds, sizes = zip(*frames(kind, everyone, rounds), strict=True)
    compare(kind, *seconds[:3])
    assert sizes[1] == sizes[2], "the builds send different bytes"
    size, slowdowns = ratio(sizes[1], sizes[0]), (ratio(seconds[3], seconds[1]), ratio(seconds[4], seconds[2]))
    figures = f"{median(sizes[0]):.0f}", f"{median(sizes[1]):.0f}", f"{size:.2f}"
    compat = "{:.2f}; {:.2f}".format(*slowdowns), verdict(max(slowdowns), 2)
    return WORK[kind][0], *figures, verdict(size, 1.1 if kind == "emoji" else 1.05), *compat


def compare_input(kind, three, rounds):
    if kind == "echo":
        found = interleaved(three, lambda who, _: who.echoes(400), rounds)
        compare("echo", *([median(samples) for samples in some] for some in found))
        compare("echo99", *([quantiles(sum(some, []), n=100)[98]] for some in found))  # noqa: RUF017
    elif kind == "checkpoints":
        cells = []
        for (bare, reads), limit in zip(over_checkpoints(three[1:], rounds), WORK[kind][1:], strict=True):
            cells += [f"over {duration(median(bare))}", f"{ratio(reads, bare):.2f}", verdict(ratio(reads, bare), limit)]
        row(WORK[kind][0], "", *cells)
    elif kind != "echo99":
        compare(kind, *interleaved(three, lambda who, seed: who.keys(kind, seed), 5 if kind == "paste" else rounds))


def over_checkpoints(contenders, rounds):
    """For each contender, the seconds of bare checkpoints and of as many keys."""
    found = interleaved(contenders, lambda who, seed: (who.checkpoints(KEYS), who.keys("get_wch", seed)), rounds)
    return [tuple(zip(*results, strict=True)) for results in found]


def floors(rounds=ROUNDS):
    def run(who, seed, kind):
        if kind in workloads.FRAMES:
            seconds, _ = who.frames(kind, seed, workloads.FRAMES[kind].count)
            who.output.clear()
            return seconds
        return (
            who.reads(kind) if kind == "inch" else median(who.echoes(400)) if kind == "echo" else who.keys(kind, seed)
        )

    table("work", "ncurses", "floor", "ratio", "compiled target")
    with closing(Contender("ncurses")) as ncurses, closing(Contender("floor")) as floor:
        for kind in FLOORED:
            if kind == "checkpoints":
                [(theirs, least)] = over_checkpoints([floor], rounds)
            else:
                theirs, least = interleaved([ncurses, floor], partial(run, kind=kind), rounds)
            title, target, _ = WORK[kind]
            base = "over " * (kind == "checkpoints") + duration(median(theirs))
            row(
                title.replace("that,", "`await get_wch()`"),
                base,
                duration(median(least)),
                f"{ratio(least, theirs):.2f}",
                target,
            )


def main(kinds, compiled, rounds=ROUNDS):
    """`compiled` is a folder that holds the compiled package."""
    names = [("ncurses",), ("asynccurses", compiled), ("asynccurses",), ("compat", compiled), ("compat",)]
    sizes = []
    with ExitStack() as stack:
        everyone = [stack.enter_context(closing(Contender(*name))) for name in names]
        table("work", "ncurses", "compiled", "ratio", "target", "interpreted", "ratio", "target")
        for kind in kinds:
            if kind in workloads.FRAMES:
                sizes.append(compare_frames(kind, everyone, rounds))
            elif kind in workloads.READS:
                compare(kind, *interleaved(everyone[:3], lambda who, _, kind=kind: who.reads(kind), rounds))
            else:
                compare_input(kind, everyone[:3], rounds)
    if any(sizes):
        table("frame", "ncurses bytes", "our bytes", "ratio", "target", "`compat` time / awaited", "target")
        for cells in filter(None, sizes):
            row(*cells)
