"""The same work through stdlib curses and through asynccurses: python -m tests.benchmarks [WORK...]"""

import curses
import platform
import sys
from contextlib import ExitStack, closing
from importlib import metadata
from statistics import median, quantiles

import trio

from . import costs, workloads
from .contender import Contender
from .tables import ROUNDS, duration, interleaved, row, table, verdict

TITLES = {
    "full": ("full frame, 50 new coloured rows", 0.8),
    "wide": ("the same with CJK and accents", 1.5),
    "scroll": ("erase and redraw, scrolled a line", 1.0),
    "field": ("one short field, then refresh", 5),
    "addch": ("a frame of 10,000 `addch` calls", 3),
    "runs": ("full frame, 8 colours a row", None),
    "instr": ("`instr_nowait` of a row", 0.25),
    "inch": ("`inch_nowait`", 2.5),
    "events": ("20,000 mixed keys, `get_events`", 0.33),
    "get_wch": ("the same, `await get_wch()`", 3),
    "paste": ("a 1 MB paste", 0.02),
    "echo": ("key to echo, median", 4),
    "echo99": ("key to echo, 99th percentile", 4),
}
PARSERS = ("blessed", "prompt_toolkit", "urwid", "textual")


def compare(kind, theirs, ours):
    title, limit = TITLES[kind]
    row(title, duration(theirs), duration(ours), f"{ours / theirs:.3g}", verdict(ours / theirs, limit))


def frames(kind, contenders):
    make, _, count = workloads.FRAMES[kind]
    screens = {}

    def run(contender, seed):
        result, screen = contender.frames(kind, seed, count), contender.shown()
        assert screens.setdefault(seed, dict(screen)) == screen, f"{contender.name} shows another screen"
        last = make(seed, count + 1)[-1]
        text = last if kind == "field" else "".join(run[0] for run in last[20]) if kind == "runs" else last[20][0]
        assert text.rstrip() in screen[20][0], f"{contender.name} shows the wrong text"
        return result

    return [tuple(map(median, zip(*results, strict=True))) for results in interleaved(contenders, run)]


def other_parser(name, kind):
    if (name, kind) == ("blessed", "paste"):
        return "not run"  # it reads pastes only once a terminal has answered its mode query
    with closing(Contender(name)) as contender:
        try:
            first = contender.keys(kind, 0)
            return duration(first if first > 5 else median([first, contender.keys(kind, 1), contender.keys(kind, 2)]))
        except (TimeoutError, AssertionError) as failure:
            return str(failure)


def main(wanted):
    print(f"Python {platform.python_version()}, ncurses {'.'.join(map(str, curses.ncurses_version))}, ", end="")
    print(f"trio {metadata.version('trio')}, {platform.system()} {platform.machine()}")
    drawn = {}
    with ExitStack() as stack:
        everyone = [stack.enter_context(closing(Contender(name))) for name in ("ncurses", "asynccurses", "compat")]
        pair = everyone[:2]
        table("work", "ncurses", "asynccurses", "ratio", "target")
        for kind in filter(wanted, TITLES):
            if kind in workloads.FRAMES:
                theirs, ours, _ = drawn[kind] = frames(kind, everyone)
                compare(kind, theirs[0], ours[0])
            elif kind in ("instr", "inch"):
                compare(kind, *map(median, interleaved(pair, lambda who, _, kind=kind: who.reads(kind))))
            elif kind == "echo":
                samples = [
                    [s for some in found for s in some] for found in interleaved(pair, lambda w, _: w.echoes(400))
                ]
                compare("echo", *map(median, samples))
                compare("echo99", *(quantiles(some, n=100)[98] for some in samples))
            elif kind != "echo99":
                results = interleaved(
                    pair, lambda who, seed, kind=kind: who.keys(kind, seed), 5 if kind == "paste" else ROUNDS
                )
                compare(kind, *map(median, results))
    if wanted("get_wch"):
        print(f"\n20,000 bare trio checkpoints take {duration(trio.run(costs.bare_checkpoint) * 20_000)}.")
    if wanted("paste"):
        print(f"Reading the paste from the pty, with no decoder, takes {other_parser('bare', 'paste')}.")
    if drawn:
        table("frame", "ncurses bytes", "our bytes", "ratio", "target", "`compat` time / awaited", "target")
        for kind, (theirs, ours, compat) in drawn.items():
            size, slowdown = ours[1] / theirs[1], compat[0] / ours[0]
            figures = f"{theirs[1]:.0f}", f"{ours[1]:.0f}", f"{size:.2f}", verdict(size, 1.05)
            row(TITLES[kind][0], *figures, f"{slowdown:.2f}", verdict(slowdown, 2))
    if wanted("parsers"):
        table("library", "20,000 mixed keys", "a 1 MB paste")
        for name in PARSERS:
            row(f"{name} {metadata.version(name)}", other_parser(name, "events"), other_parser(name, "paste"))
    if wanted("costs"):
        table("cost", "measured", "target")
        for name, value, unit, limit in trio.run(costs.rows):
            row(name, f"{value:.3g} {unit}", verdict(value, limit))
    if wanted("harness"):
        from . import harness  # no other table needs tui-test

        harness.main()


main(lambda name: name in sys.argv[1:] or not sys.argv[1:])
