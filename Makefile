PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
INSTALL = bin/pip install --quiet --disable-pip-version-check
# pyctcdecode pins an old NumPy, so it has an environment of its own. That NumPy has no wheel for 3.13.
CTC_VENV = $(VENV)-pyctcdecode

TYPED = بچےمیدان میں کھیل رہےتھے
LIGATURES = ہم نے کل د ر یا کے کنا ر ے سیر کی ۔

.PHONY: demo test test-spark bench bench-build bench-sizes channel model clean

demo: $(VENV)/.installed
	@echo 'typed:     $(TYPED)'
	@printf 'repaired:  ' && echo '$(TYPED)' | $(BIN)/wordseg-lm segment
	@echo 'ligatures: $(LIGATURES)'
	@printf 'words:     ' && echo '$(LIGATURES)' | $(BIN)/wordseg-lm segment --input ligatures

test: $(VENV)/.extra-test $(CTC_VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYCTCDECODE_PYTHON=$(abspath $(CTC_VENV))/bin/python $(BIN)/pytest

# Needs Java 17 or later.
test-spark: $(VENV)/.extra-test $(VENV)/.extra-spark
	$(BIN)/pytest -m spark

# DATA is a folder laid out as docs/development.md describes.
NEED_DATA = @test -d '$(DATA)' || { echo 'Name the corpus folder: make $@ DATA=FOLDER' >&2; exit 2; }

bench: $(VENV)/.extra-bench
	$(NEED_DATA)
	$(BIN)/python -m tests.benchmarks.segmenting '$(DATA)'

bench-build: $(VENV)/.installed
	$(NEED_DATA)
	$(BIN)/python -m tests.benchmarks.building '$(DATA)'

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
# Its correction lists quote the corpus, which may not be republished.
TUNED_ON = zia-ligatures zia-unspaced news-ligatures treebank-ligatures ocr-naskh ocr-nastaliq

model: $(VENV)/.installed
	$(NEED_DATA)
	$(BIN)/lm-build model '$(DATA)/train/makhzan.tar.xz' --gold '$(DATA)/train/zia-train.txt' \
		--people '$(DATA)/lists/persons.txt' \
		$(foreach list,locations organizations cldr-names multiwords,--words '$(DATA)/lists/$(list).txt') \
		$(addprefix --channel ,$(wildcard $(CHANNEL))) --no-repair --prune 0 1 1 -o wordseg_lm/bundled
	cd wordseg_lm/bundled && rm space-insertion.txt space-removal.txt zwnj.txt
	$(BIN)/lm-build tune wordseg_lm/bundled $(foreach set,$(TUNED_ON),'$(DATA)/eval/$(set).tsv')

clean:
	rm -rf $(VENV) $(CTC_VENV) build dist *.egg-info $(TYPES:.pxd=.*.so)

# A module with a .pxd file is compiled in place, and so again whenever it changes.
TYPES = $(shell find wordseg_lm -name '*.pxd')

$(VENV)/.installed: setup.cfg setup.py $(TYPES) $(TYPES:.pxd=.py)
	$(PYTHON) -m venv $(VENV)
	$(VENV)/$(INSTALL) --editable .
	@touch $@

$(VENV)/.extra-%: $(VENV)/.installed
	$(VENV)/$(INSTALL) --editable '.[$*]'
	@touch $@

$(CTC_VENV)/.installed:
	$(PYTHON) -m venv $(CTC_VENV)
	$(CTC_VENV)/$(INSTALL) --no-deps pyctcdecode pygtrie \
		'kenlm; python_version < "3.13"' 'numpy<2; python_version < "3.13"' \
		'ufal-kenlm; python_version >= "3.13"' 'numpy; python_version >= "3.13"'
	@touch $@
