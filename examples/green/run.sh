#!/bin/sh
# A point force in a medium whose SH waves are fast across a vertical axis. Across the axis two
# shear waves arrive, and along it one.
set -eu

anisopol green density=2.7,vp=6,vs=3.5,epsilon=0,delta=0,gamma=0.2 --receiver 30,0,0 0,0,30 \
    --period 0.5 --out green.csv --force

# With epsilon or delta there is no closed form in time, but there is one in wavenumber.
anisopol green density=2.7,vp=6,vs=3.5,epsilon=0.1,delta=0.05,gamma=0.2 --wavevector 1,0,0 \
    --period 0.5,1,2,4 --out spectrum.csv --force
cat spectrum.csv
