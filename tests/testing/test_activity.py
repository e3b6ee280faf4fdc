"""What /proc says of a program, in the states that last too briefly to be caught."""

import pytest

from asynccurses.testing import _activity


@pytest.mark.parametrize(
    ("state", "threads", "has_ended"),
    [("Z", 1, True), ("Z", 0, True), ("X", 0, True), ("Z", 2, False), ("S", 1, False)],
)
def test_a_program_that_is_being_reaped_has_ended(monkeypatch, state, threads, has_ended):
    # As in proc_pid_stat(5): the state is field 3, and the number of threads field 20.
    stat = f"7 (a b) {state} {'0 ' * 16}{threads} 0 0".encode()
    monkeypatch.setattr(_activity, "_read", lambda path: stat if path.endswith("/stat") else b"")
    monkeypatch.setattr(_activity, "_thread_names", lambda pid: [])
    assert _activity.look(7).has_ended == has_ended
