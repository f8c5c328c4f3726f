PYTHON ?= python3
BIN := .venv/bin
FOLDERS := data models pipelines reports transforms
PDF_PACKAGES := libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core fonts-open-sans
BENCHMARKS ?= pipeline intake remarks statistics_speed partial_lives statistics_coverage trends_and_bursts \
	systems fault_trees forecasts advice fixes

.PHONY: setup demo lint test test-cluster bench docs pins

# Without Pango a run still writes the HTML report, so a failure to install it stops nothing.
setup: .venv/.installed
	@$(BIN)/python -m compileall -q $(FOLDERS)
	-@scripts/system-packages $(PDF_PACKAGES)

.venv/.installed: pyproject.toml requirements.txt
	test -x $(BIN)/uv || { $(PYTHON) -m venv .venv && $(BIN)/pip install --quiet uv; }
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python -r requirements.txt -e .
	touch $@

demo: setup
	$(BIN)/wearline demo

# mypy and import-linter can't follow setuptools' package-dir, so they read a tree of links.
.typing/wearline/__init__.py:
	mkdir -p $(@D)
	for folder in $(FOLDERS); do ln -sfn ../../$$folder $(@D)/$$folder; done
	touch $@

lint: .venv/.installed .typing/wearline/__init__.py
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p wearline
	PYTHONPATH=.typing $(BIN)/lint-imports --no-cache

test: setup
	-@scripts/system-packages chromium
	$(BIN)/pytest -q -n 2

test-cluster: setup
	scripts/system-packages redis-server postgresql
	$(BIN)/pytest -q -m cluster

bench: setup
	for name in $(BENCHMARKS); do echo "== $$name"; $(BIN)/python benchmarks/$$name.py || exit 1; done

docs: .venv/.installed
	$(BIN)/python scripts/write_reference.py

pins: .venv/.installed
	$(BIN)/uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		--all-extras --group dev pyproject.toml -o requirements.txt
