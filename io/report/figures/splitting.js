// SKS splitting: intensities against back-azimuth, and the page of `splitting`.

/** The curves of splitting_curves.csv, in the order in which they are drawn. */
const splittingCurves = {
    surface_waves: {label: 'From surface waves alone ± σ', colour: ink.green},
    implied: {label: 'Implied by the model ± σ', colour: ink.red},
    measured: {label: 'Fit of orders 1–4 ± σ', colour: ink.orange},
    sinusoid: {label: 'Measured 2θ term', colour: ink.black, dash: [5, 3]},
};

/** Splitting intensities are one series, which has the lower of their two middle periods. */
function withOneSplittingPeriod(rows) {
    const periods = ascending(rows.filter(isSplitting).map(row => row.period));
    const period = periods[Math.floor((periods.length - 1) / 2)];
    return rows.map(row => isSplitting(row) ? {...row, period} : row);
}

function splittingCurveLayers(curve) {
    const style = splittingCurves[curve[0].curve];
    const band = curve.map(
        row => ({x: row.backazimuth, y: row.value - row.sigma, y2: row.value + row.sigma}));
    return [
        bands([band], {colour: style.colour, opacity: 0.18}),
        line(curve.map(row => ({x: row.backazimuth, y: row.value})), {...style, width: 1.8}),
    ];
}

/** A result without splitting data still shows what it implies. */
function splittingFigure(page, rows, width = 640) {
    const all = page.table('splitting_curves');
    const hasModel = all.some(row => row.curve === 'implied');
    const curves = Object.keys(splittingCurves)
                       .filter(name => !(hasModel && name === 'measured'))
                       .map(curve => alike(all, {curve}, 'curve'))
                       .filter(curve => curve.some(row => row.value !== 0 || row.sigma > 0));
    if (curves.length === 0) {
        return null;
    }
    const reached = curves.flat().map(row => Math.abs(row.value) + row.sigma);
    const bulk = rows.length > 0 ? 1.4 * quantile(rows.map(row => Math.abs(row.value)), 0.95) : 0;
    const limit = 1.1 * greatest([0.2, bulk, ...reached]);
    const placed = test => rows.filter(test).map(
        row => ({x: row.backazimuth, y: clamp(row.value, [-limit, limit]), error: row.sigma}));
    const isInside = row => Math.abs(row.value) <= limit;
    const kinds = [
        {label: 'Measured ± σ', holds: row => row.phase !== 'SKKS' && !(row.weight < 0.5)},
        {
            label: 'SKKS ± σ',
            shape: 'square',
            colour: ink.purple,
            holds: row => row.phase === 'SKKS'
        },
        {label: 'Weight under ½', hollow: true, holds: row => row.weight < 0.5},
    ].map(kind => ({colour: ink.blue, size: 20, ...kind}));
    const off = {colour: ink.grey, shape: 'triangle-up'};
    const layers = [
        guide('y', 0),
        errorBars(
            placed(row => isInside(row) && row.sigma > 0), 'y', {colour: ink.sky, opacity: 0.6}),
        ...curves.flatMap(splittingCurveLayers),
        ...kinds.map(kind => dots(placed(row => isInside(row) && kind.holds(row)), kind)),
        dots(placed(row => row.value > limit), off),
        dots(placed(row => row.value < -limit), {...off, shape: 'triangle-down'}),
    ];
    return {
        id: 'splitting',
        heading: 'SKS splitting',
        title: 'Splitting intensity against back-azimuth',
        caption: (rows.length > 0 ? `${counted(rows.length, 'measurement')}. ` : '') +
            'A 2θ term rises through zero at its fast direction, and its height is the delay.' +
            (hasModel ? ' The model’s curve leaves out anisotropy below its layers.' : ''),
        panels: [{
            width,
            height: 280,
            x: {...backazimuthAxis, ticks: steps(0, 360, 45)},
            y: {title: 'Splitting intensity (s)', domain: [-limit, limit]},
            layers,
        }],
        legend: [
            ...kinds.filter(kind => rows.some(kind.holds)).map(kind => dotKey(kind.label, kind)),
            ...(rows.every(isInside) ? [] : [dotKey('Off the scale', off)]),
            ...curves.map(
                ([{curve}]) => lineKey(splittingCurves[curve].label, splittingCurves[curve])),
        ],
    };
}

/** The traces of one phase, and its horizontal motion within the window. */
function splitWavePanels(page, window) {
    const rows = alike(page.table('waveforms'), window, 'phase');
    const inside = rows.filter(row => row.time >= window.start && row.time <= window.end);
    const peak = peakOf(inside);
    const [kept] =
        alike(page.table('measurements'), {...window, event: page.text('event')}, 'phase', 'event');
    const fate = kept ? minus(`${kept.value.toFixed(2)} ± ${kept.sigma.toFixed(2)} s`) : 'rejected';
    const levels = {up: 2, radial: 0, transverse: -2};
    const path = (some, part, level) =>
        some.map(row => ({x: row.time, y: level + row[part] / peak}));
    const domain = [rows[0].time, rows.at(-1).time];
    const labels = Object.entries(levels).map(
        ([part, y]) =>
            ({x: domain[0] - 0.025 * (domain[1] - domain[0]), y, text: components[part]}));
    const axis = title => ({title, domain: [-1.25, 1.25], ticks: [-1, 0, 1]});
    return [
        {
            title: `${window.phase}: ${fate}`,
            width: 560,
            height: 200,
            x: {title: 'Time after the event (s)', domain},
            y: {domain: [-3.3, 3.3], hidden: true},
            layers: [
                boxes([{x: window.start, x2: window.end, y: -3.3, y2: 3.3}], splitWindowStyle),
                guide('x', window.arrival, splitArrivalStyle),
                lines(Object.entries(levels).map(([part, y]) => path(rows, part, y)), {width: 1.2}),
                line(path(inside, 'fitted', levels.transverse), curveStyle),
                words(labels, {size: 12}),
            ],
        },
        {
            title: 'In the window',
            width: 200,
            height: 200,
            x: axis('T / peak'),
            y: axis('R / peak'),
            layers: [line(
                inside.map(row => ({x: row.transverse / peak, y: row.radial / peak})),
                {width: 1.2})],
        },
    ];
}

const splitWindowStyle = {
    colour: ink.sky,
    opacity: 0.2
};
const splitArrivalStyle = {
    colour: ink.grey,
    width: 1,
    dash: [4, 3]
};

function splitWaveFigure(page) {
    const windows = page.table('windows');
    return windows.length > 0 && {
        id: 'core-phases',
        heading: `${page.text('event')} at ${page.title}`,
        title: 'Seismograms',
        caption:
            `${eventFacts(page)}. The record is filtered, and R is turned onto the wave’s own ` +
            'direction. Splitting puts the rate of change of R on T, and opens the motion into an ellipse.',
        panels: windows.flatMap(window => splitWavePanels(page, window)),
        columns: 2,
        legend: [
            lineKey('Record'), lineKey('Fitted T', curveStyle), boxKey('Window', splitWindowStyle),
            lineKey('Arrival in ak135', splitArrivalStyle)
        ],
    };
}

function splittingPage(page) {
    const rows = page.table('measurements');
    return {
        title: 'Splitting',
        verdict: [
            ...summaryLines(page, 'Splitting', `${page.title}: `, 'Rejected ', 'Misorientation:'),
            ...(page.table('windows').length > 0 ? [] : eventFaults(page)),
        ],
        opening: [splittingFigure(page, rows, 540), eventMapFigure(page, 340)],
        sections: [
            section('Coverage', [coverageFigure(rows)]),
            section('One event', [splitWaveFigure(page)]),
        ],
    };
}
