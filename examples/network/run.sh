#!/bin/sh
# Three stations above a lid whose fast axis turns from west to east.
set -eu
here=$(dirname "$0")

# station NAME CRUST_KM TREND
station() {
    cat >"truth/$1.csv" <<END
thickness,density,vp,vs,vpv,vph,vsv,vsh,eta,trend,plunge
$2,2.8,6.4,3.7,,,,,,,
$((100 - $2)),3.35,,,8.38,7.96,4.64,4.458,1.06,$3,0
120,3.38,8.0,4.4,,,,,,,
0,3.5,8.7,4.8,,,,,,,
END
    anisopol simulate "truth/$1.csv" --periods log:15:100:6 --seed "$3" --velocity-sigma 0.01 \
        --observables love_vertical,rayleigh_phase_velocity --out "data/$1.csv" --force
}

mkdir -p truth
station WEST 35 30
station MIDDLE 35 60
station EAST 45 90

anisopol network "$here/run.toml" --data data --stations "$here/stations.csv" --out map
printf '\nG from 35 to 100 km:\n'
awk -F, 'NR == 1 || ($3 == 35 && $13 == "G")' map/profiles.csv | cut -d, -f1,2,5-8,14
echo "Truth: the fast direction is 30° at WEST, 60° at MIDDLE and 90° at EAST."
