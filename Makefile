PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint bench load fuzz screenshot clean

demo: $(VENV)/.runtime
	@$(BIN)/python -m asynccurses

test: $(VENV)/.dev
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.bench
	$(BIN)/python -m tests.benchmarks $(ARGS)

load: $(VENV)/.runtime
	$(BIN)/python -m tests.load

fuzz: $(VENV)/.fuzz
	$(BIN)/python -m tests.fuzz decoder -max_total_time=120
	$(BIN)/python -m tests.fuzz terminfo -max_total_time=120

screenshot: $(VENV)/.dev
	$(BIN)/python -m tests.screenshot

clean:
	rm -rf $(VENV) build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

# The pytest plugin is copied when the package is installed, so a change to it needs a new install.
$(VENV)/.runtime: pyproject.toml asynccurses/testing/_pytest_plugin.py
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet "pip>=25.1"
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev $(VENV)/.bench $(VENV)/.fuzz: $(VENV)/.%: $(VENV)/.runtime
	$(BIN)/python -m pip install --quiet --editable ".[testing,urwid]" --group $*
	touch $@
