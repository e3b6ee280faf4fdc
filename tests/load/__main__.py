"""Many terminals in one process, and one client's worst: python -m tests.load [crowd|floods] [--terminals N]

All traffic stays on Unix sockets of this run's own, and the run is bounded in count and in time.
It prints the tables of docs/performance.md, and fails if anything was lost or leaked.
"""

import argparse
import resource
import time

import trio

from . import floods, server

parser = argparse.ArgumentParser(prog="python -m tests.load")
parser.add_argument("part", nargs="?", choices=["crowd", "floods"])
parser.add_argument("--terminals", type=int, default=10_000)
parser.add_argument("--seconds", type=float, default=30, help="for how long the echo is timed")
arguments = parser.parse_args()
began, sound = time.monotonic(), True


def print_table(*rows):
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("|", " | ".join(row), "|")
    print(flush=True)


def against(value, target, unit, digits=0):
    """A figure and its target. One that misses is in bold."""
    shown = f"{value:,.{digits}f} {unit}".strip()
    return (shown, "none") if target is None else (f"**{shown}**" if value > target else shown, str(target))


# The crowd comes first, since memory that the floods had freed would not be counted.
if arguments.part != "floods":
    wanted, hard = arguments.terminals + 100, resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if 0 <= hard < wanted:
        parser.error(f"this needs {wanted} descriptors and may have {hard}: raise ulimit -Hn, or use --terminals")
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(wanted, 1024), hard))
    found = trio.run(server.run, arguments.terminals, arguments.seconds)
    print_table(
        ("figure", "measured", "target"),
        ("terminals", *against(arguments.terminals, None, "")),
        ("memory for an open terminal", *against(found.open_kb, 150, "KB")),
        ("the same at the run's peak", *against(found.peak_kb, 150, "KB")),
        (f"CPU in {server.IDLE_SECONDS} idle seconds, for all of them", *against(found.idle_ms, None, "ms", 1)),
        ("time for the rush", *against(found.rush_seconds, None, "s", 1)),
        ("input delivered", *against(found.delivered / 1e6, None, "MB", 1)),
        ("clients with a key lost or misrouted", *against(found.wronged, 0, "")),
        ("tasks or descriptors leaked", *against(found.leaked, 0, "")),
    )
    print_table(
        ("the quiet client's echo", "median", "99th percentile", "target", "longest"),
        *(
            (
                name,
                f"{times[len(times) // 2]:,.1f} ms",
                *against(times[len(times) * 99 // 100], 50, "ms", 1),
                f"{times[-1]:,.0f} ms",
            )
            for name, times in (("as Python starts", found.echoes), ("without full collections", found.tuned_echoes))
        ),
    )
    sound = not (found.wronged or found.leaked)
if arguments.part != "crowd":
    print_table(
        ("one client sends", "the program", "longest turn", "target"),
        *(
            (flood.name, flood.program.__doc__, *against(floods.longest_turn(flood), 20, "ms", 1))
            for flood in floods.ALL
        ),
    )
print(f"The run took {time.monotonic() - began:.0f} s.")
raise SystemExit(not sound)
