"""Taking turns, and printing the results as Markdown."""

ROUNDS = 15


def duration(seconds):
    unit, scale = next((u, s) for u, s in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 0)) if seconds >= s)
    return f"{seconds / (scale or 1e-9):.3g} {unit}"


def verdict(value, limit):
    return "none" if limit is None else f"{limit}" if value <= limit else f"{limit}, MISSED"


def table(*headings):
    print(f"\n| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")


def row(*values):
    print(f"| {' | '.join(map(str, values))} |", flush=True)


def interleaved(contenders, run, rounds=ROUNDS):
    """Each contender's results. The order turns round, so that none always goes first."""
    results = {contender: [] for contender in contenders}
    for seed in range(rounds):
        for contender in contenders[seed % len(contenders) :] + contenders[: seed % len(contenders)]:
            results[contender].append(run(contender, seed))
    return list(results.values())
