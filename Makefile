PYTHON ?= $(shell command -v python3.11 || command -v python3)
PROCESSES ?= 2
VENV := .venv
PYTEST = $(VENV)/bin/pytest --numprocesses=$(PROCESSES) --dist=loadgroup --no-loadscope-reorder

.PHONY: run tune quick test lint

run: $(VENV)/.installed
	@exec $(VENV)/bin/manyways up $(ARGS)

# PyTorch is large, so `run` leaves it out. A server that is running needs no restart.
tune: $(VENV)/.installed
	@echo "Installing PyTorch into $(VENV) ..." >&2
	@$(INSTALL) '.[tune]'

quick: $(VENV)/.installed-dev
	$(PYTEST) --quick $(ARGS)

test: $(VENV)/.installed-dev
	$(PYTEST) $(ARGS)

lint: $(VENV)/.installed-dev
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports

$(VENV)/bin/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Manyways needs Python 3.11 or newer: name one with PYTHON=/path/to/python.")'
	$(PYTHON) -m venv $(VENV)

# requirements.txt pins every version; running needs only a part of what it lists.
INSTALL = $(VENV)/bin/pip install --quiet --constraint requirements.txt --editable
# pip compiles only what it copies, and under PYTHONDONTWRITEBYTECODE every start would pay for it.
COMPILE = $(VENV)/bin/python -m compileall -q manyways engine translation editors

$(VENV)/.installed: pyproject.toml requirements.txt | $(VENV)/bin/pip
	@echo "Installing into $(VENV) ..." >&2
	@$(INSTALL) .
	@$(COMPILE)
	@touch $@

$(VENV)/.installed-dev: pyproject.toml requirements.txt | $(VENV)/bin/pip
	@echo "Installing into $(VENV), with the test tools ..." >&2
	@$(INSTALL) '.[dev]'
	@$(COMPILE)
	@touch $@ $(VENV)/.installed
