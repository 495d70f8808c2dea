PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --constraint requirements.txt --editable
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4

.PHONY: run install pango test test-long test-processes simulate check translations

run: .venv/product pango  ## build the demo and serve it
	@$(BIN)/python manage.py demo --port $(PORT)

install: .venv/tools pango  ## the product, and the tools to test it

pango: .venv/product
	@$(BIN)/python -m portal.documents.pango

.venv/product: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed." if sys.version_info < (3, 11) else 0)'
	@echo "Installing the portal into .venv …"
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(INSTALL) .
	@touch $@

.venv/tools: .venv/product
	@echo "Installing the tools for its tests …"
	@$(INSTALL) '.[dev]'
	@touch $@

test: install
	$(PYTEST) -m 'not long and not processes' $(ARGS)

test-long: install  ## the slower ones: browsers, years of billing, every route
	$(PYTEST) -m long $(ARGS)

test-processes: install  ## real servers and workers, and their faults: see docs/operations.md
	$(BIN)/pytest -m processes --numprocesses 2 tests/operations $(ARGS)

simulate: install  ## customers' whole lives: LIVES=2000 SEED=1 PROCESSES=2, or REPLAY=KEY
	$(BIN)/python -m tests.simulation $(if $(LIVES),--lives $(LIVES)) $(if $(SEED),--seed $(SEED)) \
		$(if $(PROCESSES),--processes $(PROCESSES)) $(if $(REPLAY),--replay $(REPLAY)) $(ARGS)

check: install  ## all that CI asks for besides the tests
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

translations: install  ## bring the German catalog up to date with the code
	$(BIN)/python -m tools.translations
