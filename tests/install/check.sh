#!/bin/bash
# Packs a finished build as a .deb, unpacks that outside the checkout, and uses it as others would.
set -euo pipefail

if [[ $# -lt 1 || $# -gt 2 || ! -f $1/CPackConfig.cmake || ! ${2:-} =~ ^(--fetch|--fetch-configure|)$ ]]; then
    cat >&2 <<'END'
Usage: tests/install/check.sh BUILD_DIR [--fetch | --fetch-configure]
  --fetch            also build the consumer through FetchContent, from the checkout's last commit;
                     this compiles the libraries again
  --fetch-configure  only configure that build
END
    exit 2
fi
build=$(realpath "$1")
checkout=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
prefix=$work/root/usr

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Shows a command's output only if it fails.
quietly() {
    "$@" >log 2>&1 || { cat log >&2 && fail "$*"; }
}

check_package() {
    quietly cpack --config "$build/CPackConfig.cmake" -B package
    local deb=(package/anisopol_*.deb) depends name
    dpkg-deb --extract "${deb[0]}" root
    depends=$(dpkg-deb --field "${deb[0]}" Depends)
    [[ $depends == *libstdc++* && $depends == *libtbb* ]] || fail "Depends is \"$depends\""
    dpkg-checkbuilddeps -d "$depends, $(dpkg-deb --field "${deb[0]}" Recommends)" /dev/null ||
        fail "the package names others that this build did not use"
    for name in share/anisopol/docs/install.md share/doc/anisopol/copyright \
        share/bash-completion/completions/anisopol share/zsh/vendor-completions/_anisopol; do
        [[ -s $prefix/$name ]] || fail "the package lacks $name"
    done
    for name in "MIT License" "licence of Vega" "licence of Ceres" CHOLMOD "General Public License"; do
        grep -qF "$name" "$prefix/share/doc/anisopol/copyright" || fail "the copyright file lacks $name"
    done
    if grep -rlF -e "$checkout/" -e "$build/" "$prefix/bin" "$prefix"/lib*/ \
        --exclude='*.a' --exclude='lib*.so'; then
        fail "these name the checkout or the build"
    fi
    echo "ok: ${deb[0]##*/}, which depends on $depends"
}

check_program() {
    [[ $(command -v anisopol) == "$prefix/bin/anisopol" ]] || fail "the package has no program"
    anisopol completion bash | cmp - "$prefix/share/bash-completion/completions/anisopol"
    quietly "$prefix/share/anisopol/examples/station/run.sh"
    grep -q 'Anisotropy: detected' log || fail "the station example found no fabric"
    mkdir network
    (cd network && quietly "$prefix/share/anisopol/examples/network/run.sh")
    if [[ -f $build/lib/anisopol/anisopol_mpi.so ]]; then
        quietly mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader \
            --mca oob_tcp_if_include lo -n 2 anisopol network \
            "$prefix/share/anisopol/examples/network/run.toml" --data network/data --out ranks
        grep -q '3 inverted' log || fail "the installed program does not run under mpirun"
    fi
    echo "ok: the installed $(anisopol --version) runs the examples"
}

# configure_consumer FOLDER CMAKE_FLAGS...
configure_consumer() {
    quietly cmake -S consumer -B "$1" -DCMAKE_BUILD_TYPE=Release "${@:2}"
}

# It inverts the station example's data, and must print what the program does.
check_consumer() {
    quietly cmake --build "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
    quietly "$1/consumer"
    diff expected log || fail "the consumer through $1 differs from the program"
    echo "ok: a C++ program inverts a station through $1"
}

check_package
PATH=$prefix/bin:$PATH
check_program

cp -r "$checkout/tests/install/consumer" "$prefix/share/anisopol/examples/station/reference.csv" .
anisopol invert --model reference.csv --data data.csv --layers 0,35,100,220 --parameters G \
    --out compared >expected 2>log
configure_consumer find_package -DCMAKE_PREFIX_PATH="$prefix"
grep -q "^anisopol_DIR:PATH=$prefix/" find_package/CMakeCache.txt || fail "found another anisopol"
check_consumer find_package

if [[ $# == 2 ]]; then
    configure_consumer FetchContent -DURL="file://$checkout" -DTAG="$(git -C "$checkout" rev-parse HEAD)"
    echo "ok: FetchContent configures"
    [[ $2 != --fetch ]] || check_consumer FetchContent
fi
