#!/bin/sh
# Uses every command and flag of release 3fec4e2, in the current folder, with anisopol on the path.
set -eu
cp "$(dirname "$0")"/inputs/*.csv .
tail -n +2 reference.csv >bare_model.csv
columns=thickness,vp,vs,density

anisopol --version
anisopol --help
run() {
    anisopol "$1" --help
    anisopol "$@" --force --threads 1 --seed 3 --quiet
}

run forward truth.csv --periods 20,40 --observables love_vertical --mode 0 --theory first-order \
    --reference reference.csv --earth flat --azimuths 0:90:45 --out table.csv --plot plot.html
run forward truth.csv --periods 30 --harmonics
run forward bare_model.csv --columns $columns --periods 30 --eigenfunctions --depths 0,20

run kernels truth.csv --periods 30 --observables love_vertical --mode 0 --theory exact --earth flat \
    --parameters G,c45 --depths 10,50 --azimuth 30 --out table.csv --plot plot.html
run kernels bare_model.csv --columns $columns --periods 30 --layers 0,35,120
run kernels truth.csv --reference reference.csv --periods 30 --terms

run simulate truth.csv --periods 25,50 --observables love_vertical,love_radial,rayleigh_hv --mode 0 \
    --theory first-order --reference reference.csv --earth flat --azimuths 0:345:15 --sigma 0.01 \
    --velocity-sigma 0.01 --path-noise 0.5 --path-length 20 --misorientation 2 --tilt 1 \
    --tilt-direction 40 --gain 1.02 --out data.csv
run simulate bare_model.csv --columns $columns --periods 30 --no-noise

run synthesise bare_model.csv --columns $columns --out records --count 3 --distance 70,100 \
    --band 15,150 --interval 1 --noise 0.01 --turn 20 --misorientation 1 --tilt 0.5 \
    --tilt-direction 10 --gain 1.01

run inspect records --out traces.csv
code=$(awk -F, 'NR == 2 { print $2 }' traces.csv)
network=${code%%.*}
station=$(echo "$code" | cut -d. -f2)
band=$(echo "${code##*.}" | cut -c1-2)
cp "$(dirname "$0")"/../formats/station.txt "$(dirname "$0")"/../formats/event.txt .
run inspect --stations station.txt
run inspect --events event.txt

run measure records --periods 30,50 --station "$network.$station" --channels "$band" \
    --misorientation 1 --distance 20,150 --max-depth 100 --min-snr 4 --max-misfit 0.4 \
    --max-sigma 0.2 --max-overlap 0.5 --group-velocity 2.5,5 --out measured.csv \
    --rejected rejected.csv
event=$(awk -F, 'NR == 2 { print $7 }' measured.csv)
awk -F, -v OFS='|' -v event="$event" 'NR == 2 { print "#Network|Station|Latitude|Longitude"
    split($8, codes, "."); print codes[1], codes[2], $9, $10 }' measured.csv >own_station.txt
run measure records --periods 30 --stations own_station.txt --plot plot.html --plot-event "$event"
run measure records --periods 30 --events event.txt

awk -F, -v OFS=, 'NR > 1 { print "A", $1, $3, $4, $5, $6 }' data.csv >bare_data.csv
reading="--columns station,observable,period,backazimuth,value,sigma --station A"
run harmonics bare_data.csv $reading --observables love_vertical --robust --path-errors \
    --path-ratio 0.5 --path-length 20 --angles-from-east --out table.csv --covariance covariance.csv \
    --coverage coverage.csv --plot plot.html
run harmonics data.csv --no-robust --no-path-errors --no-angles-from-east

# These four commands share the settings of a run.
for command in invert network resolution recover; do
    case $command in
    invert) own="--truth truth.csv" ;;
    recover) own="--truth truth.csv --trials 2 --noise --path-noise 0.5 --data-theory first-order" ;;
    *) own= ;;
    esac
    run $command --model bare_model.csv --model-columns $columns --data bare_data.csv $reading \
        --out $command --layers 35,120 --parameters G,B --tie 'B=1.25*G' --prior-sigma 0.03 \
        --correlation-length 50 --observables polarization --theory first-order --earth flat \
        --station-terms misorientation,tilt,gain --robust --path-errors --path-ratio 0.5 \
        --path-length 20 --bootstrap 3 --max-iterations 100 --no-angles-from-east --report $own
    [ $command != recover ] || own="--trials 2"
    run $command --model reference.csv --data bare_data.csv $reading --out $command --layers 35,120 \
        --parameters G --theory first-order --no-robust --no-path-errors --angles-from-east \
        --no-report $own
done
run invert invert/run.toml --out again

mkdir -p models
cp reference.csv models/A.csv
printf 'station,longitude,latitude\nA,7,46\n' >stations.csv
run network --models models --stations stations.csv --data bare_data.csv $reading --out network \
    --layers 35,120 --parameters G --theory first-order

plan="--model reference.csv --layers 35,120 --parameters G --theory first-order --periods 30,60"
plan="$plan --azimuths 0:330:30 --mode 0 --sigma 0.02 --velocity-sigma 0.02"
run resolution $plan --out resolution
run recover $plan --out recover --pattern prior --trials 2
run recover $plan --out recover --spike G --amplitude 0.01 --no-noise
run recover $plan --out recover --checkerboard --trials 2

run medium truth.csv --sets thomsen,hexagonal --depths 50 --reference reference.csv --out table.csv \
    --plot plot.html
run medium bare_model.csv --columns $columns --change Gc=0.02 --waves --azimuths 0,45 --plunges 0,30
run medium density=3.3,vp=8,vs=4.5,epsilon=0.1,delta=0.05,gamma=0.08 --matrices

run green bare_model.csv --columns $columns --depth 10 --receiver 30,0,10 --wavelet gaussian \
    --period 2 --times 4:10:1 --out table.csv
run green density=2.7,vp=6,vs=3.5 --wavevector 0.1,0,0.2

run orbit truth.csv --periods 30 --wave love --mode 0 --azimuths 0,45 --depths 0,10 --earth flat \
    --points 8 --out table.csv --plot plot.html
run orbit truth.csv --periods 30 --switches
run orbit bare_model.csv --columns $columns --periods 30 --sensitivity

run completion bash --out completion.txt
run completion zsh
