PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run test test-oldest test-js lint format reference bench system

run: .venv/.app
	$(BIN)/psipm app $(ARGS)

test: system .venv/.dev
	$(BIN)/python -c "import sksparse.cholmod" 2>/dev/null || $(cholmod)
	$(BIN)/pytest $(ARGS)

# Numba gets a cache of its own, so that this can run at the same time as `make test`.
# pip compiles no bytecode below, so Python must be allowed to cache the modules that it imports.
test-oldest: .venv-oldest/.installed
	PYTHONPATH="$(CURDIR)" NUMBA_CACHE_DIR="$(CURDIR)/.venv-oldest/numba" PYTHONDONTWRITEBYTECODE= \
		.venv-oldest/bin/pytest -p no:cacheprovider $(or $(ARGS),tests/core)

test-js:
	node --test tests/js/*/*.test.js

lint: .venv/.dev node_modules/.installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	node_modules/.bin/biome check --error-on-warnings
	node_modules/.bin/tsc --checkJs

format: .venv/.dev node_modules/.installed
	$(BIN)/ruff format
	$(BIN)/ruff check --fix
	node_modules/.bin/biome check --write

reference: .venv/.dev
	$(BIN)/python -m scripts.api_reference

bench: system .venv/.dev
	$(BIN)/python -c "import sksparse.cholmod" 2>/dev/null || $(cholmod)
	$(PIP) -e ".[bench]"
	$(BIN)/python -m benchmarks.solver $(ARGS)
	$(BIN)/python -m benchmarks.field
	$(BIN)/python -m benchmarks.reading
	$(BIN)/python -m benchmarks.analysis
	$(BIN)/python -m benchmarks.sweeping
	$(BIN)/python -m benchmarks.latency
	$(BIN)/python -m benchmarks.classroom

system:
	sh scripts/system-packages.sh

# scikit-sparse needs a compiler and SuiteSparse's headers. The app runs without it.
cholmod = $(PIP) -e ".[cholmod]" >.venv/cholmod.log 2>&1 \
	|| echo "scikit-sparse was not built (see .venv/cholmod.log), so Cholesky is by SuperLU."

.venv/.app: pyproject.toml requirements.txt
	@$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('psipm needs Python 3.11 or later: try make PYTHON=python3.11')"
	$(PYTHON) -m venv .venv
	$(PIP) -e ".[gis]"
	@$(cholmod)
	touch $@

.venv/.dev: .venv/.app
	$(PIP) -e ".[dev]"
	touch $@

# The oldest version of each dependency that requirements.txt allows.
.venv-oldest/.installed: requirements.txt
	$(PYTHON) -m venv --clear .venv-oldest
	sed 's/>=/==/' requirements.txt >.venv-oldest/requirements.txt
	.venv-oldest/bin/python -m pip install --quiet --disable-pip-version-check --no-compile \
		-r .venv-oldest/requirements.txt pytest hypothesis
	touch $@

node_modules/.installed: package.json package-lock.json
	@command -v npm >/dev/null || { echo "Linting the JavaScript needs Node.js 20 or later, with npm."; exit 1; }
	npm ci --no-audit --no-fund
	touch $@
