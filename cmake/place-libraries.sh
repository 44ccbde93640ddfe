#!/bin/sh
# Puts the libraries that cargo built in FROM into TO, in the form that is installed. Both CMake and make run it.
#
# usage: place-libraries.sh FROM TO LINK_NAME SONAME FILE_NAME
# LD, NM, OBJCOPY and AR name the tools.
set -eu
from=$1 to=$2 link_name=$3 soname=$4 file_name=$5

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Cargo's archive exports Rust's runtime, which clashes with that of another Rust library, and stand-ins for functions
# of libm, which would replace the host's. So link what sr_* needs into one object, and make all else local. Section
# groups go too: the linker would merge them by name with another library's.
seal_archive() {
    "${NM:-nm}" -D --defined-only "$from/$link_name" | sed -n 's/.* \(sr_.*\)/\1/p' >"$work/exports" &&
        test -s "$work/exports" &&
        sed 's/^/-u /' "$work/exports" >"$work/roots" &&
        "${LD:-ld}" -r --gc-sections "@$work/roots" "$from/libsatsr.a" -o "$work/satsr.o" &&
        "${OBJCOPY:-objcopy}" --keep-global-symbols="$work/exports" \
            -R .group -R .llvmbc -R .llvmcmd "$work/satsr.o" &&
        match_debug_information &&
        "${AR:-ar}" crsD "$work/libsatsr.a" "$work/satsr.o"
}

# Rust's standard library brings debug information even to a release build. Cargo only drops it from the shared library.
match_debug_information() {
    "${OBJCOPY:-objcopy}" --dump-section .debug_info="$work/debug" "$from/$link_name" "$work/copy" 2>/dev/null
    test -s "$work/debug" || "${OBJCOPY:-objcopy}" --strip-debug "$work/satsr.o"
}

mkdir -p "$to"
install -m 755 "$from/$link_name" "$to/$file_name"
ln -sf "$file_name" "$to/$soname"
ln -sf "$soname" "$to/$link_name"
if [ "$link_name" = libsatsr.so ] && seal_archive; then
    install -m 644 "$work/libsatsr.a" "$to/libsatsr.a"
else
    echo "satsr: note: without ELF binutils, libsatsr.a also exports the symbols of Rust's runtime" >&2
    install -m 644 "$from/libsatsr.a" "$to/libsatsr.a"
fi
