PYTHON ?= python3
BIN = .venv/bin

.PHONY: app lab quick test test-install lint chromium node docs bench

app: .venv/app
	$(BIN)/pgnb app $(ARGS)

lab: .venv/app
	$(BIN)/pgnb lab $(ARGS)

# Under a minute: the core without its sweeps, and each panel once.
SLOW = browser course widgets bench/test_rehearsals.py gum/test_monte_carlo.py test_kinetic.py test_project.py test_released.py
quick: .venv/test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pytest -q tests $(addprefix --ignore=tests/,$(SLOW))
	$(BIN)/pytest -q tests/widgets/test_each_panel.py

test: lint chromium
	$(BIN)/pytest --doctest-modules --nbval --nbval-current-env pgnb tests notebooks

# Installs the wheel (with the lowest allowed versions), a git URL and binder/ in clean environments, and runs a
# JupyterHub. Needs the indexes of pip and npm.
test-install: chromium node
	$(BIN)/pytest tests/install/check_installs.py tests/install/check_hub.py

lint: .venv/test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

chromium: .venv/test
	@[ -n "$$PGNB_CHROMIUM" ] || command -v chromium || command -v chromium-browser || command -v google-chrome \
	|| { [ "$$(id -u)" = 0 ] && apt-get update -qq && apt-get install -y -qq chromium fonts-dejavu-core; } \
	|| $(BIN)/playwright install chromium

node:
	@{ command -v node && command -v npm; } \
	|| { [ "$$(id -u)" = 0 ] && apt-get update -qq && apt-get install -y -qq --no-install-recommends nodejs npm; } \
	|| { echo "JupyterHub's proxy needs Node.js and npm: install them."; exit 1; }

docs: .venv/app
	$(BIN)/pgnb validate --markdown > docs/validation.md

bench: chromium
	$(BIN)/pip install -q -e '.[peers]'
	for name in monte_carlo chain gap_flow deformation devices tables coverage panels bench; do $(BIN)/python -m benchmarks.$$name || exit; done

$(BIN)/python:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "pgnb needs Python 3.11 or later: set PYTHON")'
	$(PYTHON) -m venv .venv

.venv/app: pyproject.toml $(wildcard widgets/voila_template/*) | $(BIN)/python
	$(BIN)/pip install -q -e .
	touch $@

.venv/test: pyproject.toml $(wildcard widgets/voila_template/*) | $(BIN)/python
	$(BIN)/pip install -q -e '.[test]'
	touch $@ .venv/app
