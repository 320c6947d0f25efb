PYTHON ?= python3
BIN := .venv/bin
PANGO := libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0

SEED ?= 1
HOUSEHOLDS ?= 100
YEARS ?= 2

.PHONY: demo test town check pango

demo: .venv/.product pango
	$(BIN)/zaehlwerk demo $(ARGS)

test: .venv/.tools pango
	$(BIN)/pytest -n auto --dist loadfile -m "not services and not package and not town" $(ARGS)

town: .venv/.tools
	$(BIN)/python -m tests.town --seed $(SEED) --households $(HOUSEHOLDS) --years $(YEARS) $(ARGS)

check: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/zaehlwerk makemigrations --check --dry-run

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' \
		|| { echo "Zählwerk needs Python 3.11 or later: make PYTHON=python3.11 ..."; exit 1; }
	@$(PYTHON) -m venv .venv \
		|| { rm -rf .venv; echo "Please run: sudo apt-get install python3-venv"; exit 1; }

.venv/.product: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	@touch $@

.venv/.tools: requirements-dev.txt .venv/.product
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements-dev.txt
	@touch $@

# Root installs Pango; anyone else is told the command.
pango: .venv/.product
	@$(BIN)/python -c 'import weasyprint' >/dev/null 2>&1 \
		|| { [ "$$(id -u)" = 0 ] && apt-get update -qq && apt-get install -y -qq $(PANGO); } \
		|| { echo "PDFs need Pango. Please run: sudo apt-get install $(PANGO)"; exit 1; }
