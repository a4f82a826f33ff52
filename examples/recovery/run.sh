#!/bin/sh
# Can these data recover a checkerboard, and are the stated errors honest?
set -eu
here=$(dirname "$0")

anisopol recover "$here/run.toml" --checkerboard --amplitude 0.03 --trials 20 \
    --out checkerboard --force
echo
anisopol recover "$here/run.toml" --pattern prior --path-noise 1 --trials 40 --out prior --force
