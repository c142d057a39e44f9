PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
INSTALL = bin/pip install --quiet --disable-pip-version-check
# pyctcdecode pins an old NumPy, so it has an environment of its own. That NumPy has no wheel for 3.13.
CTC_VENV = $(VENV)-pyctcdecode
WITH_KENLM = PATH="$$PATH:$(abspath $(KENLM))/bin"
WITH_CTC = PYCTCDECODE_PYTHON=$(abspath $(CTC_VENV))/bin/python

# A missing space in the first word, a stray one in the verb کرتے, and a displaced one in طور پر.
TYPED = بچےمیدان میں عام طو رپر ورزش کر تے ہیں
LIGATURES = ہم نے کل د ر یا کے کنا ر ے سیر کی ۔

.PHONY: demo serve wheel test test-spark test-versions coverage reference hooks channel model kenlm clean
.PHONY: bench bench-build bench-corpus-effects bench-jobs bench-review
.PHONY: bench-scoring bench-server bench-sizes bench-speech

demo: $(VENV)/.installed
	@echo 'This sentence has a missing space, a displaced one and a stray one.'
	@echo 'typed:     $(TYPED)'
	@printf 'repaired:  ' && echo '$(TYPED)' | $(BIN)/wordseg-lm segment
	@echo 'This one is cut wherever its letters do not join, as OCR gives it.'
	@echo 'ligatures: $(LIGATURES)'
	@printf 'words:     ' && echo '$(LIGATURES)' | $(BIN)/wordseg-lm segment --input ligatures

serve: $(VENV)/.extra-serve
	$(BIN)/wordseg-lm serve --open

# The wheel holds our compiled modules, so installing it needs no compiler for them.
wheel:
	$(PYTHON) -m venv $(VENV)
	@echo 'Compiling wordseg-lm into dist/. It takes about a minute on two cores.'
	$(BIN)/pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir dist .

test: $(VENV)/.extra-test $(CTC_VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(WITH_KENLM) $(WITH_CTC) $(BIN)/pytest

# Needs Java 17 or later.
test-spark: $(VENV)/.extra-test $(VENV)/.extra-spark
	$(BIN)/pytest -m spark

# A short test on the oldest Python, with the lowest declared version of each dependency, and on the newest
# Python with the latest. Each gets a new environment. It takes a few minutes, most of them compiling.
OLDEST_PYTHON ?= python3.10
NEWEST_PYTHON ?= python3.14
SHORT_TESTS = tests/test_dependencies.py tests/runtime/test_api.py tests/runtime/test_options.py

# Its arguments are a Python, the environment to make, and more options for pip.
define short_test
	$(1) -m venv --clear $(2)
	$(2)/$(INSTALL) $(3) --editable '.[tables,serve]' pytest pytest-timeout hypothesis httpx
	$(2)/bin/pytest --quiet $(SHORT_TESTS)
endef

test-versions: build/lowest-versions.txt
	$(call short_test,$(OLDEST_PYTHON),$(VENV)-oldest,--constraint $<)
	$(call short_test,$(NEWEST_PYTHON),$(VENV)-newest)

build/lowest-versions.txt: setup.cfg
	mkdir -p build
	sed -nE 's/^ +([A-Za-z0-9_.-]+)(\[[a-z,]+\])?>=/\1==/p' $< >$@

# Coverage cannot see into a compiled module, so the tests run on a copy of the source that has none.
# TESTS chooses some of them, as in `make coverage TESTS=tests/runtime`. A test that fails does not stop the report.
UNCOMPILED = build/coverage
COVERAGE = PYTHONPATH=$(abspath $(UNCOMPILED)) $(abspath $(BIN))/coverage

coverage: $(VENV)/.extra-test
	rm -rf $(UNCOMPILED) && mkdir -p $(UNCOMPILED)
	tar -cf - --exclude '*.so' --exclude __pycache__ $(filter-out build dist,$(wildcard *)) | tar -xf - -C $(UNCOMPILED)
	-cd $(UNCOMPILED) && $(WITH_KENLM) $(COVERAGE) run -m pytest --quiet $(TESTS)
	cd $(UNCOMPILED) && $(COVERAGE) combine --quiet && $(COVERAGE) report && $(COVERAGE) html

# Writes docs/reference.md from the parsers. A test fails until this is run after a change to any option.
reference: $(VENV)/.installed
	$(BIN)/python -m tests.command_reference

# Makes git run the checks of .pre-commit-config.yaml before each commit.
hooks: $(VENV)/.extra-test
	$(BIN)/pre-commit install

# DATA is a folder laid out as docs/development.md describes.
NEED_DATA = @test -d '$(DATA)' || { echo 'Name the corpus folder: make $@ DATA=FOLDER' >&2; exit 2; }

bench: $(VENV)/.extra-bench
	$(NEED_DATA)
	$(BIN)/python -m tests.benchmarks.segmenting '$(DATA)'
	$(WITH_KENLM) $(BIN)/python -m tests.benchmarks.building '$(DATA)'

bench-build: $(VENV)/.installed
	$(NEED_DATA)
	$(WITH_KENLM) $(BIN)/python -m tests.benchmarks.building '$(DATA)' --all

# OTHERS names files of other languages, with a sentence on each line.
bench-scoring: $(VENV)/.installed
	$(NEED_DATA)
	$(WITH_KENLM) $(BIN)/python -m tests.benchmarks.scoring '$(DATA)' $(OTHERS)

bench-corpus-effects: $(VENV)/.installed
	$(NEED_DATA)
	$(BIN)/python -m tests.benchmarks.corpus_effects '$(DATA)'

bench-jobs: $(VENV)/.extra-tables
	$(NEED_DATA)
	$(BIN)/python -m tests.benchmarks.parallel '$(DATA)'

bench-review: $(VENV)/.extra-test
	$(NEED_DATA)
	$(BIN)/python -m tests.benchmarks.reviewing '$(DATA)'

bench-server: $(VENV)/.extra-test
	$(NEED_DATA)
	$(BIN)/python -m tests.benchmarks.serving '$(DATA)'

bench-speech: $(VENV)/.extra-test $(CTC_VENV)/.installed
	$(NEED_DATA)
	$(WITH_KENLM) $(WITH_CTC) $(BIN)/python -m tests.benchmarks.speech '$(DATA)'

bench-sizes: $(VENV)/.installed
	$(NEED_DATA)
	$(BIN)/python -m tests.benchmarks.sizes '$(DATA)'

# Learns the bundled channel again. It needs Tesseract's urd, and takes about half an hour of CPU time.
# Gulzar is nearest to the type of newspapers, so it is named most often.
FONTS ?= /usr/share/fonts/truetype
NASTALIQ = $(FONTS)/noto/NotoNastaliqUrdu-Regular.ttf $(FONTS)/noto/NotoNastaliqUrdu-Bold.ttf
GULZAR ?= build/package/files/gulzar-arabic-400-normal.woff
CHANNEL = build/channel.tsv

channel: $(VENV)/.extra-channel $(GULZAR)
	$(NEED_DATA)
	mkdir -p build
	$(BIN)/python -m lm_build.channel.rendering '$(DATA)/train/makhzan.tar.xz' build/rendered.tsv \
		$(foreach time,1 2 3 4,$(GULZAR)) $(foreach font,$(NASTALIQ),$(font) $(font)) \
		$(FONTS)/fonts-nafees/NafeesWeb.ttf
	$(BIN)/lm-build channel build/rendered.tsv --alone --longest 4 -o $(CHANNEL)

build/package/files/%.woff:
	mkdir -p build
	cd build && tar -xf "$$(npm pack --silent @fontsource/gulzar@5.3.0)"

# Rebuilds the bundled model, with the channel from `make channel` or else the one that it has.
# A first model and judge repair the corpus. The judge is then fitted again, against a model of the repaired
# text. Both of those models leave out half of the documents and one list of names, for the judge to meet
# as new. The last model has everything. Its correction lists quote the corpus, which may not be republished.
WORK = build/model
LISTS = $(foreach list,locations organizations multiwords,--words '$(DATA)/lists/$(list).txt')
NAMES = '$(DATA)/lists/cldr-names.txt'
MODEL = $(BIN)/lm-build model --gold '$(DATA)/train/zia-train.txt' --people '$(DATA)/lists/persons.txt' \
	$(LISTS) --no-repair --prune 0 1 1
SUPPLEMENT = $(BIN)/lm-build supplement --words '$(DATA)/lists/urduhack-words.txt'
JUDGE = $(BIN)/lm-build judge --names $(NAMES) --labels lm_build/training/judge/real-edits.tsv
# Modern text is scarce, so the simulated typists get it twice.
HELD_OUT = '$(DATA)/train/unseen' '$(DATA)/train/unseen' $(WORK)/text/*[0-4].xml

model: $(VENV)/.extra-judge $(VENV)/.extra-supplement
	$(NEED_DATA)
	rm -rf $(WORK) && mkdir -p $(WORK) && tar -xf '$(DATA)/train/makhzan.tar.xz' -C $(WORK)
	$(MODEL) -o $(WORK)/first $(WORK)/text/*[5-9].xml
	$(SUPPLEMENT) $(WORK)/first
	$(JUDGE) --simulate 1500000 $(WORK)/first $(HELD_OUT)
	$(BIN)/wordseg-lm segment $(WORK)/text --model $(WORK)/first --level written -o $(WORK)/repaired
	$(MODEL) --judge $(WORK)/first -o $(WORK)/second $(WORK)/repaired/*[5-9].xml
	$(SUPPLEMENT) $(WORK)/second
	$(JUDGE) $(WORK)/second $(HELD_OUT)
	$(MODEL) --words $(NAMES) --judge $(WORK)/second $(addprefix --channel ,$(wildcard $(CHANNEL))) \
		-o wordseg_lm/bundled $(WORK)/repaired
	cd wordseg_lm/bundled && rm space-insertion.txt space-removal.txt zwnj.txt
	$(SUPPLEMENT) wordseg_lm/bundled

# KenLM's own programs, from the source in its Python package. The tests compare ours with them.
# It needs CMake, Boost (program-options, system, thread and test), zlib, bzip2 and liblzma.
KENLM = build/kenlm

$(KENLM)/bin/lmplz: | $(VENV)/.extra-test
	rm -rf $(KENLM) && mkdir -p $(KENLM)/source
	$(BIN)/pip download --quiet --disable-pip-version-check --no-deps --no-binary kenlm --dest $(KENLM) kenlm
	tar -xf $(KENLM)/kenlm-*.tar.gz -C $(KENLM)/source --strip-components 1
	cmake -S $(KENLM)/source -B $(KENLM) -Wno-dev -DCMAKE_CXX_FLAGS=-w >/dev/null
	$(MAKE) --silent -C $(KENLM) -j 2 lmplz build_binary query filter >/dev/null

kenlm: $(KENLM)/bin/lmplz

clean:
	rm -rf $(VENV) $(CTC_VENV) $(VENV)-oldest $(VENV)-newest build dist *.egg-info $(TYPES:.pxd=.*.so)

# A module with a .pxd file is compiled in place, and so again whenever it changes.
TYPES = $(shell find wordseg_lm -name '*.pxd')

$(VENV)/.installed: setup.cfg setup.py $(TYPES) $(TYPES:.pxd=.py)
	@echo '1. Making a Python environment in $(VENV). It takes a few seconds.'
	@$(PYTHON) -m venv $(VENV)
	@echo '2. Installing the dependencies, and compiling KenLM and wordseg-lm. The first time, it takes two or'
	@echo '   three minutes on two cores, and prints nothing.'
	@$(VENV)/$(INSTALL) --editable .
	@touch $@

$(VENV)/.extra-%: $(VENV)/.installed
	@echo 'Installing the extra "$*". It can take a few minutes.'
	$(VENV)/$(INSTALL) --editable '.[$*]'
	@touch $@

$(CTC_VENV)/.installed:
	$(PYTHON) -m venv $(CTC_VENV)
	$(CTC_VENV)/$(INSTALL) --no-deps pyctcdecode pygtrie \
		'kenlm; python_version < "3.13"' 'numpy<2; python_version < "3.13"' \
		'ufal-kenlm; python_version >= "3.13"' 'numpy; python_version >= "3.13"'
	@touch $@
