#!/bin/sh
# A dipping fabric: velocities cannot tell which way it dips, and polarization can.
set -eu
here=$(dirname "$0")

anisopol simulate "$here/truth.csv" --periods log:15:80:6 --sigma 0.01 --velocity-sigma 0.002 \
    --out data.csv --force
for observables in velocity polarization; do
    printf '\nFrom %s alone. ' $observables
    anisopol invert "$here/run.toml" --data data.csv --observables $observables \
        --out $observables --force
done
echo "Truth: gamma -4 %, epsilon -5 %, delta_tilde -5 %, trend 60°, plunge 35°."
