#!/bin/bash
# Checks that a folder of a library includes private headers only from itself and from the folders
# listed before it, and that no folder of code has grown too large to take in at a glance.
set -euo pipefail
cd "$(dirname "$0")/../.."

declare -A order=(
    [forward/src]="numerics elasticity model body waveguide solver kernels simd surface"
    [inverse/src]="numerics data errors trains measure core_phases parameters rocks terms problem fit sampler posterior synthetic tasks"
    [io/src]="text tables data models seismograms archive run results survey tabulate network figures"
    [apps]="support commands terminal"
)
most_files=26
faults=0

for root in "${!order[@]}"; do
    allowed="anisopol"
    for folder in ${order[$root]}; do
        allowed+="|$folder"
        if grep -rnE '^#include "' "$root/$folder" | grep -vE "#include \"($allowed)/"; then
            echo "$root/$folder may include only from: ${allowed//|/, }" >&2
            faults=1
        fi
    done
    for path in "$root"/*/; do
        if [[ " ${order[$root]} " != *" $(basename "$path") "* ]]; then
            echo "$path is not in the order that $0 lists" >&2
            faults=1
        fi
    done
done

while read -r count folder; do
    if [ "$count" -gt $most_files ]; then
        echo "$folder holds $count files; split it" >&2
        faults=1
    fi
done < <(find forward inverse io apps python tests docs examples -type f -printf '%h\n' | sort | uniq -c)
exit $faults
