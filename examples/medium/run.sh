#!/bin/sh
# Each layer of a model in every description, an inversion's fabric as a tensor, and body waves.
set -eu
here=$(dirname "$0")

anisopol medium "$here/layers.csv" --out layers.csv --force
echo "The nearest hexagonal medium of each layer:"
grep -E ',nearest,(trend|plunge|share),' layers.csv

anisopol medium density=3.35,vp=8.1,vs=4.55 --out fabric.csv --force \
    --change gamma=-0.04,epsilon=-0.05,delta_tilde=-0.05,trend=60,plunge=35
printf '\nA dipping fast axis, in the terms of a model table:\n'
grep ',speeds,' fabric.csv

anisopol medium "$here/layers.csv" --depths 0 --waves --plunges 0:90:15 --out waves.csv \
    --force
anisopol medium "$here/layers.csv" --depths 0 --matrices --azimuths 30 --plunges 45 \
    --out matrices.csv --force
printf '\nBody waves in the shale, exact and for weak anisotropy:\n'
cut -d, -f5-7,11,12 waves.csv
