# `make demo` builds everything and replays a sample; `make test` runs every test.

CARGO ?= cargo
CFLAGS ?= -O2
STRICT := -Wall -Wextra -Werror
OUT := target/release

.PHONY: all library replay demo test header

all: replay

library:
	$(CARGO) build --release --lib --no-default-features --target-dir target

replay: library
	$(CC) -std=c99 $(STRICT) $(CFLAGS) -Iinclude c-tests/replay/*.c -L$(OUT) -lsatsr -lm -Wl,-rpath,'$$ORIGIN' -o $(OUT)/sr_replay

demo: replay
	$(OUT)/sr_replay samples/*.sr

test:
	$(CARGO) test

header:
	SATSR_WRITE_HEADER=1 $(CARGO) test --test header
