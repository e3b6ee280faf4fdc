"""Every Python sample in the README and docs/ runs, and the reference names all that is public."""

import re

import pytest

import asynccurses as ac
from asynccurses import testing, xsi

from .support import ROOT, python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# A comment before a program says what to press, and what then shows: <!-- press: a q; shows: hello -->
SAMPLE = re.compile(r"(?:<!-- press: (.*?); shows: (.*?) -->\n)?```python\n((?s:.*?))```")
SAMPLES = [
    pytest.param(*found, id=f"{page.name}-{number}")
    for page in PAGES
    for number, found in enumerate(SAMPLE.findall(page.read_text()))
]


@pytest.mark.parametrize(("keys", "shows", "code"), SAMPLES)
async def test_a_sample_runs(keys, shows, code, tmp_path):
    (tmp_path / "sample.py").write_text(code)
    is_test = "def test_" in code
    command = ["-m", "pytest", "-o", "trio_mode=true", "-p", "no:anyio"] * is_test + [tmp_path / "sample.py"]
    async with python(*command, cwd=ROOT, env={"EDITOR": "true"}, timeout=60) as app:
        if keys:
            await app.wait_for(lambda _: app.mode(2004))
            *first, last = keys.split()
            await app.press(*first)
            await app.wait_for(shows)
            await app.press(last)
        assert await app.wait_exit() == 0, app.output[-3000:].decode()
        app.assert_restored()


def test_the_reference_names_everything_public():
    words = set(re.findall(r"\w+", (ROOT / "docs" / "reference.md").read_text()))
    classes = (ac.Terminal, ac.Window, ac.Panel, ac.Snapshot, ac.Cell, ac.Features, ac.Textbox, ac.Decoder, testing.App)
    names = {name.removesuffix("_nowait") for owner in (ac, *classes) for name in dir(owner) if name[0] != "_"}
    constants = {name for name in names if re.match("A_|ACS_|KEY_|COLOR_|BUTTON", name)}
    assert (names | {*testing.__all__}) - constants - words == set()
    assert len([name for name in dir(xsi) if re.fullmatch(r"(mv)?w?(in\w+|get_wch)", name)]) == 32


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#:]+)[#)]", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
