#!/bin/sh
# Love-wave vertical polarization of Tanimoto's figure 3 under all three theories.
set -eu
here=$(dirname "$0")

echo "Largest error over azimuth, in % of the exact peak:"
echo
echo "| Model | Theory | 10 s | 20 s | 40 s | 80 s |"
echo "| --- | --- | --- | --- | --- | --- |"
for model in 3a 3b weak; do
    for theory in exact first-order two-mode; do
        anisopol forward "$here/$model.csv" --reference "$here/reference.csv" --theory $theory \
            --observables love_vertical --periods 10,20,40,80 --azimuths 0:180:5 \
            --out $model.$theory.csv --force --quiet
    done
    for theory in two-mode first-order; do
        paste -d, $model.exact.csv $model.$theory.csv | awk -F, -v row="| $model | $theory |" '
            function size(x) { return x < 0 ? -x : x }
            NR > 1 && size($5) > peak[$3] { peak[$3] = size($5) }
            NR > 1 && size($5 - $11) > error[$3] { error[$3] = size($5 - $11) }
            END {
                for (period = 10; period <= 80; period *= 2) {
                    share = 100 * error[period] / peak[period]
                    row = row sprintf(share < 1 ? " %.2f |" : " %.0f |", share)
                }
                print row
            }'
    done
done
anisopol kernels "$here/3a.csv" --reference "$here/reference.csv" --terms --periods 20 \
    --depths 0:60:1 --out terms.csv --force
