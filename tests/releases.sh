#!/usr/bin/env bash
# Programs that were written against an earlier release must keep working. This takes each release's own examples and
# tests from git's history, and tries them on today's library, which it builds where the packaging tests do.
set -euo pipefail
cd "$(dirname "$0")/.."

releases=(0.1.0:65e28379a3f3166a0088265486e857544ec90632 0.2.0:c1a26328fb9c2f469aa12d9eb015b16f08abc3e8)
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset SATSR_DUMP MAKEFLAGS
link=(-pthread -L"$work/prefix/lib" -lsatsr -lm -Wl,-rpath,"$work/prefix/lib")

# Built with the release's header, as a program that is already compiled was.
old_binaries_run() {
    cc -Iinclude examples/c/check.c "${link[@]}" -o check
    ./check
    cc -Iinclude c-tests/replay/*.c "${link[@]}" -o sr_replay
    ./sr_replay samples/*.sr c-tests/abi/*.sr
    # Today's harness, since cases that wait for a budget to run out need a pair that the library still finds hard.
    cc -I"$checkout/include" -c "$checkout"/c-tests/harness/*.c
    # The one case that a later library must fail.
    sed -i '/CASE(the_version_is_the_headers)/d' c-tests/api/terms.c
    for name in terms checks sets callbacks reading inclusion choices demodulation; do
        [[ -f c-tests/api/$name.c ]] || continue
        cc -Iinclude -Ic-tests/harness "c-tests/api/$name.c" ./*.o "${link[@]}" -o "$name"
        SR_REPLAY=$PWD/sr_replay "./$name"
    done
}

old_sources_compile_and_run() {
    local strict=(-Wall -Wextra -Werror -I"$work/prefix/include")
    cc -std=c99 "${strict[@]}" -Ic-tests/harness -fsyntax-only c-tests/{abi,api,harness,hosts,replay}/*.c
    c++ -std=c++17 "${strict[@]}" tests/packaging/fixtures/wrapper.cpp "${link[@]}" -o wrapper
    ./wrapper recorded.sr
    cmake -S examples/cpp -B build -DCMAKE_PREFIX_PATH="$work/prefix"
    cmake --build build
    build/simplify
    build/simplify-static
}

old_rust_compiles() {
    cat >Cargo.toml <<MANIFEST
[package]
name = "user"
edition = "2024"
autotests = false
[workspace]
[[test]]
name = "library"
[dependencies]
satsr = { path = '$checkout', default-features = false }
batsat = "0.6"
flate2 = "1.1"
MANIFEST
    cp "$checkout/Cargo.lock" .
    "${CARGO:-cargo}" check --all-targets --target-dir "$checkout/target/packaging/releases"
}

for release in "${releases[@]}"; do
    if ! git cat-file -e "${release#*:}^{commit}" 2>/dev/null; then
        echo "satsr ${release%:*}: NOT RUN, since this folder lacks its commit"
        continue
    fi
    [[ -d $work/prefix ]] || make --silent install TARGET_DIR=target/packaging PREFIX="$work/prefix"
    mkdir "$work/${release%:*}"
    git archive "${release#*:}" c-tests docs examples include samples tests | tar -x -C "$work/${release%:*}"
    for trial in old_binaries_run old_sources_compile_and_run old_rust_compiles; do
        # Not in a condition, where bash would ignore failures inside the function.
        (
            cd "$work/${release%:*}"
            exec 3>&2 >log 2>&1
            trap '(($? == 0)) || { cat log; echo "satsr ${release%:*}: $trial FAILED"; } >&3' EXIT
            "$trial"
        )
        echo "satsr ${release%:*}: $trial ok"
    done
done
