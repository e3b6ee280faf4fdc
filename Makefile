PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Many tests wait for a timer or a child, so more workers than cores pay off.
WORKERS ?= 4

# The tests start hundreds of interpreters, and each would compile the package afresh.
unexport PYTHONDONTWRITEBYTECODE
# An editable install is never compiled, so it need not fetch the compiler.
export ASYNCCURSES_INTERPRETED = 1

.PHONY: demo test test-compiled lint bench load fuzz reference screenshot clean

demo: $(VENV)/.runtime
	@$(BIN)/python -m asynccurses

# With ARGS, such as a file's name, the tests run one at a time.
test: $(VENV)/.$(if $(CI)$(THOROUGH),dev,test)
	$(BIN)/python -m pytest $(or $(ARGS),--numprocesses $(WORKERS) --dist worksteal)

test-compiled: $(VENV)/.dev
	$(BIN)/python -m tests.compiled $(or $(ARGS),--numprocesses $(WORKERS) --dist worksteal)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.bench
	$(BIN)/python -m tests.benchmarks $(ARGS)

load: $(VENV)/.runtime
	$(BIN)/python -m tests.load $(ARGS)

fuzz: $(VENV)/.fuzz
	$(BIN)/python -m tests.fuzz decoder -max_total_time=120
	$(BIN)/python -m tests.fuzz terminfo -max_total_time=120

reference: $(VENV)/.runtime
	$(BIN)/python -m tests.reference

screenshot: $(VENV)/.test
	$(BIN)/python -m tests.screenshot

clean:
	rm -rf $(VENV) build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

# The pytest plugin is copied when the package is installed, so a change to it needs a new install.
$(VENV)/.runtime: pyproject.toml asynccurses/testing/_pytest_plugin.py
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet "pip>=25.1"
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.dev $(VENV)/.bench $(VENV)/.fuzz: $(VENV)/.%: $(VENV)/.runtime
	$(BIN)/python -m pip install --quiet --no-compile --editable ".[asyncssh,prompt-toolkit,testing,textual,urwid]" --group $*
	touch $@
