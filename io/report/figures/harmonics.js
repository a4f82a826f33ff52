// Harmonic amplitude and direction against period. Rows are {observable, mode, period, order,
// amplitude, direction}, and may have a `unit`, errors and a `p_value`.

/** The amplitude and direction that rows of fit.csv predict. */
function predictedHarmonics(fit) {
    const rows = having(fit, 'order');
    return rows.flatMap((row, i) => {
        if (row.term !== 'cos' || row.predicted === null) {
            return [];
        }
        const [c, s] = [row.predicted, row.order > 0 ? rows[i + 1].predicted : 0];
        const amplitude = row.order > 0 ? Math.hypot(c, s) : c;
        const errors = isSampled([row]) ? harmonicErrors(row, rows[i + 1]) : {};
        return [{...row, ...errors, amplitude, direction: atan2(s, c) / Math.max(row.order, 1)}];
    });
}

/** The harmonic data as they were stated, or else as fit.csv holds them. */
function harmonicData(page, fit) {
    const stated = page.table('harmonic_data');
    const rows = stated.length > 0 ? [] : having(fit, 'order');
    const derived = rows.flatMap((row, i) => {
        if (row.term !== 'cos') {
            return [];
        }
        if (row.order === 0) {
            return [{...row, amplitude: row.observed, sigma_amplitude: row.sigma}];
        }
        const sine = rows[i + 1];
        const phase = atan2(sine.observed, row.observed);
        const along = angle => Math.hypot(cos(angle) * row.sigma, sin(angle) * sine.sigma);
        const amplitude = Math.hypot(row.observed, sine.observed);
        return [{
            ...row,
            amplitude,
            sigma_amplitude: along(phase),
            direction: phase / row.order,
            sigma_direction:
                180 / Math.PI * along(phase + 90) / Math.hypot(amplitude, along(phase)) / row.order,
        }];
    });
    return [...stated, ...derived];
}

/** The series of rows of harmonics.csv, every 3°. */
function harmonicCurves(harmonics) {
    return groups(having(harmonics, 'cos'), 'observable', 'mode', 'period').flatMap(terms => {
        const {observable, mode, period} = terms[0];
        const at = azimuth => sum(terms.map(
            term => term.cos * cos(term.order * azimuth) + term.sin * sin(term.order * azimuth)));
        return steps(0, 357, 3).map(
            backazimuth => ({observable, mode, period, backazimuth, value: at(backazimuth + 180)}));
    });
}

/** Calls `draw(observed, predicted, style)` for each mode, and joins the layers that it gives. */
function byMode(observed, predicted, draw) {
    return distinct([...observed, ...predicted], 'mode').flatMap(mode => {
        const own = rows => sorted(alike(rows, {mode}, 'mode'), 'period');
        return draw(own(observed), own(predicted), kindStyle(mode));
    });
}

function harmonicDots(rows, style) {
    return [
        dots(rows.filter(row => !isWeak(row)), style),
        dots(rows.filter(isWeak), {...style, hollow: true})
    ];
}

/** A line, or a symbol where there is only one period to join. */
function predictionLayers(paths, {colour}) {
    const lone = paths.filter(path => path.length === 1).flat();
    return [lines(paths, {colour}), dots(lone, {colour, shape: 'stroke', size: 200, hollow: true})];
}

/** Without `predictedStyle`, a prediction has the colour of its mode. */
function amplitudePanel(observed, predicted, predictedStyle) {
    const {observable, order, unit} = observed[0] ?? predicted[0];
    const factor = unit === 'fraction' ? 100 : 1;
    const point = row => ({
        x: row.period,
        y: factor * row.amplitude,
        error: factor * row.sigma_amplitude,
        errors: row.amplitudeErrors?.map(error => factor * error),
        p_value: row.p_value,
    });
    const layers = byMode(
        observed, predicted,
        (data, model, style) =>
            [...predictiveLayers([model.map(point)], order > 0 ? 0 : -Infinity),
             errorBars(data.map(point), 'y', style),
             ...predictionLayers([model.map(point)], predictedStyle ?? style),
             ...harmonicDots(data.map(point), style),
    ]);
    const units = unit === 'fraction' ? '%' : observables[observable].unit;
    const isForbidden = order > 0 && !isSplitting({observable}) &&
        (order % 2 === 1) !== Boolean(observables[observable].isOdd);
    return {
        title: order === 0 ? 'Mean' : `${order}θ${isForbidden ? ', not from layers' : ''}`,
        y: {
            title: withUnit(order === 0 ? observables[observable].symbol : 'Amplitude', units),
            domain: order > 0 ? padded([0, greatest(reach(layers, 'y'))]) : undefined,
        },
        layers,
    };
}

function harmonicDirectionPanel(observed, predicted) {
    const {order} = observed[0] ?? predicted[0];
    const y = directionAxis(360 / order, 'Direction (° from north)');
    const point = row =>
        ({x: row.period, y: row.direction, errors: row.directionErrors, p_value: row.p_value});
    const everyPlace = row => placesOn(y, row.direction).map(place => ({...point(row), y: place}));
    const bars = row => spansOn(y, row.direction, row.sigma_direction)
                            .map(span => span.map(end => ({x: row.period, y: end})));
    const layers = byMode(
        observed, predicted,
        (data, model, style) =>
            [...predictiveLayers(pathsOn(y, model.map(point), y.turn / 2)),
             lines(data.flatMap(bars), {...style, width: 1}),
             ...predictionLayers(pathsOn(y, model.map(point)), style),
             ...harmonicDots(data.flatMap(everyPlace), style),
    ]);
    return {title: `${order}θ`, y, layers};
}

function harmonicFigure(observed, predicted) {
    const all = [...observed, ...predicted];
    const terms = groups(sorted(all, 'order'), 'order', 'unit')
                      .map(
                          ([first]) => [observed, predicted].map(
                              rows => alike(rows, first, 'order', 'unit')));
    const varying = terms.filter(([data, model]) => (data[0] ?? model[0]).order > 0);
    const means = terms.filter(term => !varying.includes(term));
    // A term of a few periods is shown among those of the rest.
    const wide = {...periodAxis, domain: padded(all.map(row => row.period), true)};
    const periodsOf = panel => new Set(reach(panel.layers, 'x')).size < 4 ? wide : periodAxis;
    const panels = [
        ...varying.map(term => amplitudePanel(...term)),
        ...varying.map(term => harmonicDirectionPanel(...term)),
        ...means.map(term => amplitudePanel(...term)),
    ].map(panel => ({...panel, x: periodsOf(panel), width: 178, height: 150}));
    const modes = ascending(distinct(all, 'mode'));
    const keys = (rows, key, label) =>
        modes.filter(mode => rows.some(row => row.mode === mode))
            .map(mode => key(modes.at(-1) > 0 ? `${label}, mode ${mode}` : label, kindStyle(mode)));
    return {
        id: `harmonics-${all[0].observable}`,
        heading: observables[all[0].observable].title,
        title: `Harmonics of ${all[0].observable}`,
        caption: varying.length === 0 ?
            'The mean over azimuth.' :
            'Each term is amplitude × cos n(θ − direction), where θ is the azimuth of travel.' +
                (all.some(row => row.order > 2) ?
                     ' A 3θ direction shows three times, and a 4θ direction twice.' :
                     ''),
        panels,
        columns: varying.length > 1 ? varying.length : 3,
        legend: [
            ...keys(observed, dotKey, 'Data ± σ'),
            ...(observed.some(isWeak) ? [dotKey('p ≥ 0.05', {colour: ink.blue, hollow: true})] :
                                        []),
            ...keys(predicted, lineKey, 'Predicted'),
            ...(isSampled(predicted) ? predictiveKeys() : []),
        ],
    };
}

function harmonicFigures(observed, predicted) {
    return groups([...observed, ...predicted], 'observable')
        .map(
            ([first]) => harmonicFigure(
                ...[observed, predicted].map(rows => alike(rows, first, 'observable'))));
}
