# `make demo` builds everything and replays a sample; `make test` runs the quick tests. docs/building.md has the rest.

CARGO ?= cargo
PYTHON ?= python3
CFLAGS ?= -O2
PREFIX ?= /usr/local
# Relative to PREFIX.
LIBDIR = lib
TARGET_DIR = target
SATSR_FUZZ_SECONDS ?= 30

OUT := $(TARGET_DIR)/release
TOOLS := $(TARGET_DIR)/tools
FETCHED_CMAKE := $(TOOLS)/cmake/data/bin
WITH_TOOLS := PATH="$(abspath $(TOOLS))/bin:$(abspath $(TOOLS))/python/bin:$$PATH:$(abspath $(FETCHED_CMAKE))"
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
HAS_CARGO := $(shell command -v $(CARGO))

ifeq ($(shell uname -s),Darwin)
SHARED := libsatsr.dylib
SONAME := libsatsr.$(MAJOR).dylib
SHARED_FILE := libsatsr.$(VERSION).dylib
ORIGIN := @loader_path
else
SHARED := libsatsr.so
SONAME := $(SHARED).$(MAJOR)
SHARED_FILE := $(SHARED).$(VERSION)
ORIGIN := $$ORIGIN
endif

BENCHMARKS := $(patsubst c-tests/bench/%.c,$(OUT)/sr_bench_%,$(wildcard c-tests/bench/*.c))
LINK_PROGRAM = $(CC) -std=c99 -Wall -Wextra -Werror -pthread -Iinclude $(CPPFLAGS) $(CFLAGS) $(filter %.c,$^) \
	-L$(OUT) -Wl,-rpath,'$(ORIGIN)' $(LDFLAGS) -lsatsr -lm -o $@

SLOW_TESTS := test-valgrind test-packaging test-releases test-loom test-fuzz test-aarch64

.PHONY: all library replay bench demo test test-slow $(SLOW_TESTS) lint header hook-pages install dist clean \
	has-cargo has-cmake has-linters has-fuzzer

all: replay

# Make's job server is not open to cargo, which would warn of that.
library: has-cargo
	MAKEFLAGS= $(CARGO) build --release --lib --no-default-features --target-dir $(TARGET_DIR)
	@test -e $(OUT)/$(SONAME) || ln -sf $(SHARED) $(OUT)/$(SONAME)

replay: $(OUT)/sr_replay

bench: $(BENCHMARKS)

# The programs load the library when they start, so a new one is no reason to link them again.
$(OUT)/sr_replay: $(wildcard c-tests/replay/*.[ch]) include/satsr.h Makefile | library
	$(LINK_PROGRAM)

$(OUT)/sr_bench_%: c-tests/bench/%.c $(wildcard c-tests/bench/*.h) include/satsr.h Makefile | library
	$(LINK_PROGRAM)

demo: replay
	$(OUT)/sr_replay $(wildcard samples/*.sr samples/*.sr.gz)

CARGO_TEST = $(CARGO) test --locked --no-fail-fast --target-dir $(TARGET_DIR)
# Loom replaces the atomics, so its build has a folder of its own.
loom = RUSTFLAGS="--cfg loom" $(CARGO) $(1) --locked --lib --no-default-features --target-dir $(TARGET_DIR)/loom

test: has-cargo
	$(CARGO_TEST) -- --skip under_valgrind
	$(PYTHON) -B -m unittest discover --start-directory tests/hooks

test-slow: $(SLOW_TESTS)

test-valgrind: has-cargo
	$(CARGO_TEST) --tests under_valgrind

test-packaging: has-cargo has-cmake
	$(WITH_TOOLS) $(CARGO_TEST) --test packaging

test-releases: has-cargo has-cmake
	$(WITH_TOOLS) CARGO="$(CARGO)" bash tests/releases.sh

test-loom: has-cargo
	$(call loom,test) model_

FUZZ = $(WITH_TOOLS) $(CARGO) fuzz run --sanitizer none
FUZZ_OPTIONS = -max_total_time=$(SATSR_FUZZ_SECONDS) -seed=1 -verbosity=0 -print_funcs=0

test-fuzz: has-fuzzer
	mkdir -p fuzz/corpus/text
	$(FUZZ) text fuzz/corpus/text samples -- $(FUZZ_OPTIONS) -max_len=600 -dict=fuzz/dump.dict
	$(FUZZ) api -- $(FUZZ_OPTIONS)
	$(FUZZ) engines -- $(FUZZ_OPTIONS)

test-aarch64: has-cargo
	bash .ci/aarch64

CLIPPY = $(CARGO) clippy --locked --target-dir $(TARGET_DIR)
PYTHON_SOURCE = $(shell find bench integrations -name '*.py')
PYTHON_TESTS = $(shell find tests -name '*.py')

lint: has-cargo has-linters
	$(CARGO) fmt --check
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	rustfmt --check --edition 2024 tests/packaging/fixtures/*.rs
	@$(WITH_TOOLS) ruff format --no-cache --check $(PYTHON_SOURCE) $(PYTHON_TESTS)
	@$(WITH_TOOLS) ruff check --no-cache $(PYTHON_SOURCE) $(PYTHON_TESTS)
	@$(WITH_TOOLS) MYPYPATH=bench:integrations mypy --strict --explicit-package-bases \
		--cache-dir $(TARGET_DIR)/mypy $(PYTHON_SOURCE)
	$(CLIPPY) --all-targets -- -D warnings
	$(CLIPPY) --test packaging -- -D warnings
	$(CLIPPY) --all-targets --no-default-features -- -D warnings
	$(CLIPPY) --all-targets --manifest-path fuzz/Cargo.toml -- -D warnings
	$(call loom,clippy) --profile test -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --no-deps --lib --target-dir $(TARGET_DIR)

header: has-cargo
	SATSR_WRITE_HEADER=1 $(CARGO) test --test header

hook-pages:
	cd integrations && $(PYTHON) -B -m hooking.pages

# `sudo make install` seldom has cargo on its PATH, and then takes what `make` has built.
install: $(if $(HAS_CARGO),library,$(if $(wildcard $(OUT)/$(SHARED)),,library))
	@case "$(LIBDIR)" in /*) echo "LIBDIR is relative to PREFIX, as in LIBDIR=lib64" >&2; exit 1;; esac
	install -d "$(ROOT)/include" "$(LIB)/pkgconfig" "$(LIB)/cmake/satsr" "$(ROOT)/share/licenses/satsr"
	install -m 644 include/satsr.h include/satsr.hpp "$(ROOT)/include"
	install -m 644 LICENSE-APACHE LICENSE-MIT "$(ROOT)/share/licenses/satsr"
	install -m 644 cmake/satsrTargets.cmake "$(LIB)/cmake/satsr"
	sh cmake/place-libraries.sh $(OUT) "$(LIB)" $(SHARED) $(SONAME) $(SHARED_FILE)
	$(call fill_in,satsr.pc,$(LIB)/pkgconfig)
	$(call fill_in,satsrConfig.cmake,$(LIB)/cmake/satsr)
	$(call fill_in,satsrConfigVersion.cmake,$(LIB)/cmake/satsr)
	for folder in docs integrations/common integrations/e integrations/hooking integrations/vampire; do \
		install -d "$(DATA)/$$folder" && install -m 644 $$folder/[A-Za-z_]*.* "$(DATA)/$$folder" || exit; done
	install -m 755 integrations/hooks.py "$(DATA)/integrations"
	chmod 755 "$(DATA)"/integrations/*/check.py
	$(call fill_in,CMakeLists.txt,$(DATA))
	$(call fill_in,paths.mk,$(DATA))

# Shells such as dash and zsh leave the tilde of PREFIX=~/folder to the program.
ROOT = $(DESTDIR)$(if $(filter ~ ~/%,$(firstword $(PREFIX))),$(HOME)$(shell echo "$(PREFIX)" | cut -c 2-),$(PREFIX))
LIB = $(ROOT)/$(LIBDIR)
DATA = $(ROOT)/share/satsr
LIB_TO_PREFIX = $(shell echo "$(LIBDIR)" | sed 's|[^/][^/]*|..|g')

# Does for the template $(1) what configure_file does in cmake/Install.cmake, into the folder $(2).
fill_in = sed -e 's|@PROJECT_VERSION@|$(VERSION)|g' -e 's|@PROJECT_VERSION_MAJOR@|$(MAJOR)|g' \
	-e 's|@satsr_soname@|$(SONAME)|g' -e 's|@satsr_shared_file@|$(SHARED_FILE)|g' \
	-e 's|@satsr_lib_to_prefix@|$(LIB_TO_PREFIX)|g' -e 's|@satsr_lib_to_include@|$(LIB_TO_PREFIX)/include|g' \
	-e 's|@satsr_data_to_lib@|../../$(LIBDIR)|g' -e 's|@satsr_data_to_include@|../../include|g' \
	cmake/$(1).in >"$(2)/$(1)" && chmod 644 "$(2)/$(1)"

DIST = $(TARGET_DIR)/dist/satsr-$(VERSION)

# The files of the crate, as they are in the checkout, and every crate that they need.
dist: has-cargo
	rm -rf $(DIST) && mkdir -p $(DIST)/.cargo
	$(CARGO) package --list --locked --allow-dirty >$(DIST).files
	grep -v -x -e Cargo.toml.orig -e .cargo_vcs_info.json $(DIST).files | tar -cf - -T - | tar -xf - -C $(DIST)
	cd $(DIST) && $(CARGO) vendor --locked --respect-source-config >.cargo/config.toml
	tar -czf $(DIST).tar.gz -C $(dir $(DIST)) $(notdir $(DIST))
	rm -rf $(DIST) $(DIST).files
	@echo "$(DIST).tar.gz builds with no network."

clean: has-cargo
	$(CARGO) clean --target-dir $(TARGET_DIR)

has-cargo:
	@test -n "$(HAS_CARGO)" || { echo "satsr is written in Rust, and $(CARGO) was not found." \
		"Install Rust (https://rustup.rs), or set CARGO to the path of cargo." >&2; exit 1; }

has-cmake:
	@command -v cmake >/dev/null || test -x $(FETCHED_CMAKE)/cmake || { \
		echo "cmake was not found: fetching it into $(TOOLS) with pip."; \
		$(PYTHON) -m pip install --quiet --retries 1 --only-binary :all: --target $(TOOLS) 'cmake>=3.25,<5' || \
		echo "cmake could not be fetched, so the tests that need it will not run."; }

# Other versions would format and warn otherwise than CI's.
has-linters:
	@test -x $(TOOLS)/python/bin/mypy || { echo "Fetching ruff and mypy into $(TOOLS) with pip."; \
		$(PYTHON) -m venv $(TOOLS)/python && $(TOOLS)/python/bin/pip install --quiet 'ruff==0.17.*' 'mypy==2.5.*'; }

has-fuzzer: has-cargo
	@$(WITH_TOOLS) $(CARGO) fuzz --version >/dev/null 2>&1 || \
		$(CARGO) install cargo-fuzz --version '^0.13' --locked --debug --root $(TOOLS)
