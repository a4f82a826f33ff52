#!/bin/sh
# Makes SAC records at the station of ../station, then goes from them to a model in two commands.
set -eu
station=$(dirname "$0")/../station

anisopol synthesise "$station/truth.csv" --count 48 --noise 0.01 --turn 25 --out records --force

anisopol measure records --periods 15,20,25,32,40,50,65,80,100 --out data.csv --force
anisopol invert "$station/run.toml" --data data.csv --parameters G,B,H,E,xi,vs --out result --force
echo "Truth: G is 4.0 % at 30° from 35 to 100 km, and 3.0 % at 110° from 100 to 220 km."
