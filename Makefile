PYTHON ?= python3
TOOLS ?= $(or $(LISPREAD_TOOLS),$(or $(XDG_CACHE_HOME),$(HOME)/.cache)/lispread-tools)
export LISPREAD_TOOLS := $(TOOLS)

# .venv runs the source as it is. .venv-compiled holds the built wheel, as a user has it.
BIN := .venv/bin
COMPILED := .venv-compiled/bin
SOURCES := pyproject.toml setup.py $(shell find reader server -name '*.py' -o -name '*.txt' -not -path '*.egg-info/*')
EXTENSION := $(wildcard $(addprefix editors/vscode/,src/* syntaxes/* languages/* package.json))

.PHONY: run test test-all lint bench fuzz vscode tools clean

run: .venv/ready
ifdef FILES
	$(BIN)/lispread check $(FILES)
else
	@echo "Checking the examples. Those in examples/broken have slips on purpose."
	@$(BIN)/lispread check examples; test $$? = 1
endif

# Each test's server would compile the source anew, where Python is told to write no bytecode.
test: .venv/dev-ready
	$(BIN)/python -m compileall -q reader server
	$(BIN)/pytest -q -n auto --dist worksteal $(PLUGINS)

# The first pass is as on a platform without Linux's own calls. The second has them.
test-all: PLUGINS := -p other_platform
test-all: .venv-compiled/ready tools vscode test
	$(COMPILED)/pytest -q -n auto --dist worksteal -m ''

lint: .venv/dev-ready editors/vscode/node_modules/.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict reader server
	$(BIN)/lint-imports
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	cd editors/vscode && npm run --silent check

bench: tools .venv-compiled/ready
	$(COMPILED)/python bench/speed.py $(ROWS)

fuzz: .venv/dev-ready
	$(BIN)/pip install -q atheris
	$(BIN)/python bench/fuzz.py $(or $(SECONDS),600)

vscode: editors/vscode/lispread.vsix

tools:
	.ci/install-tools

clean:
	rm -rf .venv .venv-compiled build dist $(addprefix editors/vscode/,node_modules dist bundled lispread.vsix)

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	@touch $@

.venv/dev-ready: .venv/ready
	$(BIN)/pip install -q -e '.[dev]'
	@touch $@

.venv-compiled/ready: $(SOURCES) | .venv/dev-ready
	rm -rf dist .venv-compiled
	@mkdir -p build
	$(BIN)/python -m build >build/wheel.log 2>&1 || { cat build/wheel.log; exit 1; }
	$(PYTHON) -m venv .venv-compiled
	$(COMPILED)/pip install -q "$$(echo dist/*.whl)[dev]"
	$(COMPILED)/lispread --version | grep compiled
	@touch $@

editors/vscode/node_modules/.ready: editors/vscode/package.json
	cd editors/vscode && npm install --silent
	@touch $@

# From a copy, since pip builds in the folder that it is given, where the compiled wheel is built too.
editors/vscode/bundled/.ready: $(SOURCES)
	rm -rf editors/vscode/bundled build/bundled
	mkdir -p build/bundled
	cp -R reader server pyproject.toml setup.py README.md LICENSE build/bundled
	LISPREAD_INTERPRETED=1 $(PYTHON) -m pip install -q --no-compile -t editors/vscode/bundled build/bundled
	rm -rf editors/vscode/bundled/bin editors/vscode/bundled/*/direct_url.json
	@touch $@

editors/vscode/lispread.vsix: editors/vscode/node_modules/.ready editors/vscode/bundled/.ready $(EXTENSION)
	cd editors/vscode && npm run --silent package
