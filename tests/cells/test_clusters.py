"""Splitting text into cells takes short cuts. wcwidth, a cluster at a time, says what they must give."""

import random
import re

from wcwidth import iter_graphemes, wcswidth

from asynccurses._cells import clusters


def by_wcwidth(text):
    cells = []
    for cluster in iter_graphemes(text):
        if wcswidth(cluster) > 0:
            cells += [cluster, clusters.RIGHT_HALF][: wcswidth(cluster)]
        elif cells:
            cells[-1 - (cells[-1] == clusters.RIGHT_HALF)] += cluster
    return cells


def test_every_common_character_is_a_cell_of_its_own():
    common = re.findall(f"[{clusters.NARROW}{clusters.WIDE}]", "".join(map(chr, range(0x10000))))
    text = "".join(f"{character}{character}가{character}a" for character in common)
    assert list(clusters.cells_of(text)) == by_wcwidth(text)


def test_unusual_spots_in_long_text():
    source = random.Random(0)
    unusual = [
        "e\u0301",
        "👍🏽",
        "👨‍👩‍👧",
        "©\u200d©",
        "🇩🇪",
        "🇩",
        "1\ufe0f\u20e3",
        "각\u11a8",
        "\u1100",
        "\u0600",
        "क्षि",
        "✅",
        "ب",
    ]
    for _ in range(2000):
        share = source.choice([0.02, 0.2, 0.9])
        count = source.randrange(60)
        text = "".join(source.choice(unusual if source.random() < share else "ab é世가→") for _ in range(count))
        if all(len(cluster) <= clusters.LONGEST_CLUSTER for cluster in iter_graphemes(text)):
            assert list(clusters.cells_of(text)) == by_wcwidth(text), ascii(text)
