PYTHON ?= python3
BIN := .venv/bin
LOCK := uv pip compile --universal --python-version 3.11 --no-header --no-annotate --quiet
INSTALL := $(BIN)/python -m pip install --quiet --no-compile
# pip would compile on one core, and the libraries' own tests too. Like pip, pass over any failure.
COMPILE := $(BIN)/python -m compileall -qq -j 0 -x '/tests/|/pyspark/' .venv/lib analysis_py || true
PYTEST := $(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder --durations 12 \
	--ignore tests/browser --ignore tests/spark
# sqlfluff's rule LT07 reports one bracket of a query, chosen in hash order, and none if a macro wrote
# that one. With a fixed seed, every machine gives the same verdict.
SQLFLUFF := mkdir -p build/lint && ESKD_WORKSPACE=build/lint PYTHONHASHSEED=0 \
	$(BIN)/sqlfluff lint models tests/dbt
# Each of these lays out the whole of a compiled model, so they take most of sqlfluff's time.
# WITH_LAYOUT=1 adds them to `lint`, which spares CI from parsing every model twice.
LAYOUT := layout.spacing,layout.indent,layout.long_lines,layout.keyword_newline
AXE := axe-core@4.14.1
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: demo test test-long test-browser test-spark test-spark-core pytest lint lint-layout bench bench-fits \
	bench-national bench-small bench-load lock

demo: .venv/installed
	$(BIN)/eskd demo demo

# pytest runs `dbt build` itself, with every dbt test, and shares that warehouse among its tests.
test: .venv/with-dev
	$(MAKE) --jobs 2 lint pytest

pytest: .venv/with-dev
	$(PYTEST) -m "not long"

# The connectors, and most of the tests that need a build of their own. CI runs them too.
test-long: .venv/with-dev
	$(PYTEST) -m long

# Needs npm, and Chromium on the PATH or named by CHROMIUM.
test-browser: .venv/with-browser build/axe/$(AXE)
	$(BIN)/pytest tests/browser

# Needs Java 17 or 21. The tests start and stop Spark themselves.
test-spark: .venv/with-spark
	$(BIN)/pytest --durations 6 tests/spark

test-spark-core: .venv/with-spark
	ESKD_TEST_SPARK=core $(BIN)/pytest --durations 6 tests/spark

lint: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(SQLFLUFF) $(if $(WITH_LAYOUT),,--exclude-rules $(LAYOUT))

lint-layout: .venv/with-dev
	$(SQLFLUFF) --rules $(LAYOUT)

# Only what runs the product.
.venv/installed: requirements.lock pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(INSTALL) --requirement requirements.lock
	$(INSTALL) --no-deps --no-build-isolation --editable .
	$(COMPILE)
	touch $@

# Each adds one extra of pyproject.toml. Make them one at a time, since they share .venv.
.venv/with-browser .venv/with-spark: .venv/with-dev
.venv/with-dev .venv/with-browser .venv/with-spark: .venv/with-%: .venv/installed requirements-dev.lock
	$(INSTALL) --constraint requirements-dev.lock --editable '.[$*]'
	$(COMPILE)
	touch $@

# The accessibility rules, from their makers. They have no dependencies, and only the tests use them.
build/axe/$(AXE):
	npm install --prefix build/axe --no-save --ignore-scripts --no-audit --no-fund $(AXE)
	touch $@

bench:
	$(MAKE) --jobs 1 --keep-going bench-fits $(if $(WORK),,bench-national)

# Needs R with survival and cmprsk. WORK="cox fine_gray" runs only those.
bench-fits: .venv/installed build/peers/installed
	$(BIN)/python benchmarks/run.py build/peers/bin/python $(WORK)

# WORK is some of: registry everything long_histories. The registries are kept in BENCH.
BENCH ?= build/bench
bench-national: .venv/with-dev
	$(BIN)/python benchmarks/national.py $(BENCH) $(WORK)

bench-small: .venv/installed
	PYTHONPATH=scripts $(BIN)/python benchmarks/small.py 151a0e4

bench-load: .venv/installed
	$(BIN)/python benchmarks/run.py $(BIN)/python load_csv load_parquet load_sas7bdat load_xpt

# Lists what differs between the results of the commit REV and those of the working tree.
# WORK is some of: worked no_claims no_deaths outside_us demo. REV's builds are kept in COMPARE.
COMPARE ?= build/compare
.PHONY: compare
compare: .venv/installed
	$(BIN)/python scripts/compare.py --rev $(or $(REV),HEAD) --folder $(COMPARE) $(WORK)

build/peers/installed: benchmarks/peers.lock
	$(PYTHON) -m venv build/peers
	build/peers/bin/python -m pip install --quiet --requirement benchmarks/peers.lock
	touch $@

# Needs uv. Run it after changing the dependencies in pyproject.toml.
# Without the last item, every machine would get the older cryptography that Intel Macs need.
ALSO := hatchling editables 'cryptography>=49; sys_platform != "darwin" or platform_machine != "x86_64"'
lock:
	printf '%s\n' $(ALSO) | $(LOCK) pyproject.toml - --all-extras -o requirements-dev.lock
	printf '%s\n' $(ALSO) | $(LOCK) pyproject.toml - -c requirements-dev.lock -o requirements.lock
	printf '%s\n' comprisk lifelines statsmodels survival | $(LOCK) - -o benchmarks/peers.lock
