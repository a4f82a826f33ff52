#!/bin/bash
# Usage: tests/fuzz/run.sh SECONDS [READER...]
# Fuzzes each reader under AddressSanitizer and UndefinedBehaviorSanitizer. Needs the plain build.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
seconds=$1
shift
[ $# -gt 0 ] || set -- sac miniseed stations events packed model table \
    axisem crust1 emc geocsv geopsy litho1 mineos page profiles
mkdir -p "$root/build/fuzz"
cd "$root/build/fuzz"

# Only the readers are instrumented; the rest comes from the libraries.
{
    echo "#include \"$root/tests/fuzz/readers.cpp\""
    for file in "$root"/io/src/{data,models,seismograms,seismograms/*,tables,text,text/*}/*.cpp \
        "$root"/io/src/{figures/stored_page,network/fast_directions,network/written_table}.cpp; do
        echo "#include \"$file\""
    done
} >all.cpp
[ fuzzer -nt "$root/build/io/libanisopol_io.a" ] ||
    clang++ -std=c++20 -O1 -gline-tables-only -fsanitize=fuzzer,address,undefined \
        -fno-sanitize-recover=all -fno-sanitize-coverage=trace-cmp -D_GLIBCXX_ASSERTIONS \
        -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION \
        -I"$root" -I"$root"/io/src -I"$root"/{forward,inverse,io}/include \
        $(pkg-config --cflags eigen3) all.cpp \
        "$root"/build/{io/libanisopol_io,inverse/libanisopol_inverse,forward/libanisopol_forward}.a \
        -Wl,--allow-multiple-definition -o fuzzer \
        -lceres -lglog -lfmt -ltbb -lpugixml -lGeographicLib -lcrypto -ltomlplusplus \
        -larchive

for reader in "$@"; do
    mkdir -p "$reader"
    case $reader in
    sac) cp "$root"/tests/formats/*.sac* "$reader" ;;
    miniseed) cp "$root"/tests/formats/*.mseed* "$reader" ;;
    stations) cp "$root"/tests/formats/station.* "$reader" ;;
    events) cp "$root"/tests/formats/event.* "$reader" ;;
    packed)
        cp "$root"/tests/formats/{event.txt,record.sac} .
        gzip -c event.txt >"$reader/event.gz"
        cmake -E tar cf "$reader/plain.tar" event.txt "$reader/event.gz"
        cmake -E tar cf "$reader/plain.zip" --format=zip event.txt record.sac
        for filter in z j J; do
            cmake -E tar "c${filter}f" "$reader/nested.$filter" record.sac "$reader/plain.zip"
        done
        ;;
    model) cp "$root"/tests/formats/{model.*,models/*} "$root"/examples/*/truth.csv "$root"/tests/reference/{.,*}/*.model.csv -n "$reader" ;;
    page | profiles) cp "$root/tests/formats/stored/$reader".* "$reader" ;;
    table) cp "$root"/tests/formats/data.* "$reader" ;;
    mineos) cp "$root"/tests/formats/{model.card,models/mineos.*} "$reader" ;;
    *) cp "$root/tests/formats/models/$reader".* "$reader" ;;
    esac
    echo "== $reader"
    READER=$reader ./fuzzer "$reader" -max_total_time="$seconds" -max_len=6000 -timeout=20 \
        -artifact_prefix="$reader-" -verbosity=0 -print_funcs=0 -print_final_stats=1
done
