#!/bin/sh
# What would polarization add to phase velocities?
set -eu
here=$(dirname "$0")
velocities=rayleigh_phase_velocity,love_phase_velocity

printf 'Phase velocities alone. '
anisopol resolution "$here/run.toml" --observables $velocities --out velocity --force
printf 'With polarization. '
anisopol resolution "$here/run.toml" --out both --force \
    --observables $velocities,love_vertical,love_radial,rayleigh_hv,rayleigh_transverse
