#!/bin/sh
# Orbits above a dipping fabric, and Momoi's sensitivities of a bare half-space.
set -eu
model=$(dirname "$0")/../dipping/truth.csv

anisopol orbit "$model" --periods 40 --depths 0,20,60 --out orbits.csv --force
anisopol orbit "$model" --periods 40 --azimuths 90 --points 36 --out points.csv --force
anisopol orbit "$model" --periods 40 --switches --out switches.csv --force
echo "Where the Love wave's rotation reverses at 40 s:"
cut -d, -f3,5 switches.csv

for lambda in 0.5 1 10 50; do
    p=$(awk "BEGIN { print $lambda + 2 }")
    anisopol orbit "density=1,A=$p,C=$p,F=$lambda,L=1,N=1" --periods 1 --wave rayleigh \
        --sensitivity --out half_space_$lambda.csv --force
done
printf '\nEvery derivative that is not zero:\n\n'
echo "| Quantity | Constant | λ/μ = 0.5 | 1 | 10 | 50 |"
echo "| --- | --- | --- | --- | --- | --- |"
paste -d, half_space_0.5.csv half_space_1.csv half_space_10.csv half_space_50.csv | awk -F, '
    NR > 1 && $5 != "rayleigh_group_velocity" && $11 * $11 > 1e-16 {
        printf "| `%s` | %s | %.4f | %.4f | %.4f | %.4f |\n", $5, $9, $11, $23, $35, $47
    }'
