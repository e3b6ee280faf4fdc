"""A signal's handler may raise at any moment of a blocking wait, as Ctrl-C's and pytest-timeout's do."""

import subprocess
import sys

import pytest

from ..support import PROGRAMS


@pytest.mark.parametrize(
    ("user", "company"), [("harness", "alone"), ("compat", "alone"), ("compat", "beside an event loop")]
)
def test_nothing_is_lost_and_the_wakeup_descriptor_is_put_back(user, company):
    result = subprocess.run(
        [sys.executable, PROGRAMS / "interrupted.py", user, company], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    assert int(result.stdout) > 30
