#!/bin/bash
# Makes the environment of environment.yml. In it, builds a wheel and installs that, and runs every
# test, mypy and ruff. It takes no library from the system.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$PWD/build/conda
env=$work/env

if [[ ${1:-} != --inside ]]; then
    tool=$(type -P micromamba mamba conda | head -n 1) || true
    tool=${tool:-${MAMBA_EXE:-${CONDA_EXE:-}}}
    if [[ -z $tool ]]; then
        echo "This needs micromamba, mamba or conda on the PATH." >&2
        exit 2
    fi
    if ! cmp -s environment.yml "$work/environment.yml"; then
        rm -rf "$work"
        mkdir -p "$work"
        CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
            "$tool" env create --quiet --prefix "$env" --file environment.yml
        cp environment.yml "$work"
    fi
    live=()
    [[ ${tool##*/} != conda ]] || live=(--no-capture-output)
    exec "$tool" run "${live[@]}" --prefix "$env" tests/install/conda.sh --inside
fi

unset PYTHONPATH
export PYTHONNOUSERSITE=1 PKG_CONFIG_LIBDIR=$env/lib/pkgconfig:$env/share/pkgconfig
cores=$(getconf _NPROCESSORS_ONLN)
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}

ruff check --cache-dir "$work/ruff"
ruff format --check --cache-dir "$work/ruff"

# The wheel's build also makes the tests of C++, so that the libraries are compiled once.
rm -rf "$work/dist"
pip wheel --verbose --no-build-isolation --no-deps --no-index --wheel-dir "$work/dist" . \
    --config-settings build-dir="$work/build" --config-settings cmake.define.ANISOPOL_TESTS=ON \
    --config-settings cmake.define.CMAKE_IGNORE_PREFIX_PATH='/usr;/usr/local;/'
pip install --quiet --no-deps --no-index --force-reinstall "$work"/dist/anisopol-*.whl
if ldd "$env/bin/anisopol" 2>/dev/null | grep -vE "$env/|lib(c|m|dl|rt|pthread|mvec)\.so|ld-linux|vdso"; then
    echo "The installed program takes these libraries from outside the environment." >&2
    exit 1
fi

mypy --cache-dir "$work/mypy"
# conda-forge has no Chromium, so the tests that draw pages need the system's.
if ! command -v chromium >/dev/null; then
    echo "There is no chromium on the PATH, so the tests that need it are skipped." >&2
    export ANISOPOL_NO_BROWSER=1
fi
ctest --test-dir "$work/build" --parallel "$cores" --output-on-failure
ANISOPOL_NO_SKIPS=1 pytest
echo "Use the environment with: conda activate $env" >&2
