# `make audit` and `make test` need only Python 3.11 or later: the first run sets up .venv.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: audit test lint notebooks dev clean

audit: $(VENV)/.installed
	@$(BIN)/verify run

test: dev
	$(BIN)/pytest -q -n 2 tests proofs

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The derivations in notebooks/ are exported, and never edited.
DERIVATIONS = sherman-morrison q-inverse gamma-j-gamma min-matrix-norm equal-eigenvalues \
	sgs-symmetrization gbs-symmetrization

notebooks: $(VENV)/.installed
	@for id in $(DERIVATIONS); do $(BIN)/verify export $$id --rechecked -o notebooks/$$id.ipynb || exit 1; done

dev: $(VENV)/.installed-dev

clean:
	rm -rf .venv build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@$(BIN)/python -m compileall -q verify
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	@$(BIN)/python -m compileall -q verify
	@touch $@ $(VENV)/.installed
