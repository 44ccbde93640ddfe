# Builds check.c against an installed satsr, both ways:
#   PKG_CONFIG_PATH=PREFIX/lib/pkgconfig make

CFLAGS ?= -O2 -Wall -Wextra
SATSR_CFLAGS := $(shell pkg-config --cflags satsr)
SATSR_SHARED := $(shell pkg-config --libs satsr) -Wl,-rpath,$(shell pkg-config --variable=libdir satsr)
# Given -lsatsr, the linker prefers the shared library.
SATSR_STATIC := $(subst -lsatsr,-l:libsatsr.a,$(shell pkg-config --libs --static satsr))

all: check check-static

check: check.c
	$(CC) $(CFLAGS) $(SATSR_CFLAGS) $< $(SATSR_SHARED) -o $@

check-static: check.c
	$(CC) $(CFLAGS) $(SATSR_CFLAGS) $< $(SATSR_STATIC) -o $@

.PHONY: all
