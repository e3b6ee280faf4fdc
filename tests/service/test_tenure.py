"""Who has the terminal, with no tty."""

import re

import pytest

import asynccurses as ac
from asynccurses._service.tenure import Cause, State, Tenure

from ..support import ROOT

WAYS_IN = {
    State.LENT: [],
    State.OURS: [Cause.LOANS_OVER],
    State.LEAVING: [Cause.LOANS_OVER, Cause.LOAN],
    State.ENDED: [Cause.LOANS_OVER, Cause.ENDWIN],
    State.PAUSED: [Cause.LOANS_OVER, Cause.BREAKPOINT],
    State.STOPPED: [Cause.LOANS_OVER, Cause.STOP],
    State.CLOSED: [Cause.CLOSE],
}


def after(*causes):
    tenure = Tenure()
    for cause in causes:
        tenure.record(cause)
    return tenure


@pytest.mark.parametrize("state", State)
def test_each_cause_leads_where_the_manual_says(state):
    rows = re.findall(r"^\| `([A-Z]+)` \|(.*)\|(.*)\|$", (ROOT / "docs" / "layers.md").read_text(), re.MULTILINE)
    (moves,) = [row[2] for row in rows if row[0] == state.name]
    described = {"CLOSE": "CLOSED"}
    for causes, target in re.findall(r"([^;]*) → `(\w+)`", moves):
        described |= dict.fromkeys(re.findall(r"`(\w+)`", causes), target)
    assert after(*WAYS_IN[state]).state is state
    for cause in Cause:
        assert after(*WAYS_IN[state], cause).state.name == described.get(cause.name, state.name), cause


def test_only_the_last_loan_to_end_brings_the_terminal_back():
    tenure = Tenure()
    tenure.begin_loan()
    assert [tenure.end_loan(), tenure.end_loan()] == [False, True]


def test_a_closed_terminal_names_the_failure_of_its_input_before_that_of_its_output():
    tenure, reset = after(Cause.CLOSE), ConnectionResetError()
    tenure.fail_output(BrokenPipeError())
    tenure.hang_up(reset)
    with pytest.raises(ac.TerminalClosed) as caught:
        tenure.check_open()
    assert caught.value.__cause__ is reset
