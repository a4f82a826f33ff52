// The figures of `recover`, from the rows of recovery.csv.

const recoveryWords = {
    line: 'Mean estimate',
    bands: '± 1, 2 × scatter',
    caption: 'The bands are the scatter of the trials.',
    spread: 'the trials, if trend and plunge scatter independently',
};

const isPolar = row => row.parameter in pairs || row.parameter.endsWith('_direction');

/** The one case of a model or a checkerboard. */
function recoveredFabricFigures(rows) {
    const estimates = rows.map(row => ({...row, value: row.mean, sigma: row.scatter}));
    const truth = rows.map(row => ({...row, value: row.truth}));
    // An amplitude hides the sign that a checkerboard alternates.
    const parts = distinct(rows, 'parameter').filter(name => /^[A-Z][cs]$/.test(name));
    const deepest = greatest(rows.map(row => row.bottom));
    const profile = {rows: estimates, truth, deepest, words: recoveryWords};
    const partsFigure =
        parts.length > 0 && scalarFigure(profile, parts, 'parts', 'The cosine and sine parts');
    const isChecker = rows[0].case === 'checkerboard';
    const kept = some => isChecker ? some.filter(row => !isPolar(row)) : some;
    return [
        ...fabricFigures(kept(estimates), kept(truth), recoveryWords),
        partsFigure &&
            {...partsFigure, ...tiled(sharing('x', partsFigure.panels), partsFigure.columns)},
    ];
}

/** The row of the unknown that a spike's case is named for. */
function spikeOf(rows) {
    const own = named(rows, rows[0].case.split(' ')[0]);
    return own.reduce((a, b) => Math.abs(b.truth) > Math.abs(a.truth) ? b : a);
}

function spikeFigure(cases) {
    const responses = cases.flatMap(rows => {
        const spike = spikeOf(rows);
        const target = {target_top: spike.top, target_bottom: spike.bottom};
        return named(rows, spike.parameter)
            .map(row => ({...row, ...target, value: row.mean / spike.truth}));
    });
    return {
        id: 'spikes',
        title: 'The response to a spike',
        caption: 'Each curve is the mean estimate when the truth is a spike in the layer of its ' +
            'colour. Full recovery is 1 there, and 0 elsewhere.',
        ...responseFigure(responses, 'Mean estimate / spike', 1),
    };
}

function honestyFigure(rows, isFromPrior) {
    return rows.length > 0 && {
        id: 'honesty',
        title: 'Are the errors honest?',
        caption: 'Honest errors scatter about the grey lines at 1, 68 % and 95 %.' +
            (isFromPrior ? '' :
                           ' A fixed truth departs from them where the prior biases it, or ' +
                     'where the data hardly see it.'),
        ...layerMeasures(
            rows,
            [
                {title: 'Stated σ (%)', of: row => 100 * row.sigma},
                {title: 'Rms of error / σ', of: row => row.rms_normalised, guide: 1},
                {title: 'Within the 68 % interval (%)', of: row => 100 * row.within_68, guide: 68},
                {title: 'Within the 95 % interval (%)', of: row => 100 * row.within_95, guide: 95},
            ]),
    };
}

function recoverySections(table) {
    const rows = table.filter(row => row.bottom > 0);
    if (rows.length === 0) {
        return [];
    }
    const cases = groups(rows, 'case');
    const isFromPrior = rows[0].truth === null;
    const isSpikes = !['truth', 'checkerboard', 'prior'].includes(rows[0].case);
    const judged = isSpikes ? cases.map(spikeOf) :
                              rows.filter(row => !isPolar(row) && !isAngle(row.parameter));
    return [
        section(
            'Recovery',
            isSpikes        ? [spikeFigure(cases)] :
                isFromPrior ? [] :
                              recoveredFabricFigures(rows)),
        section('Errors', [honestyFigure(judged, isFromPrior)]),
    ];
}
