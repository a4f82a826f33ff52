// The page of `measure`: one event's waveforms, and what the station kept.

const components = {
    up: 'Z',
    radial: 'R',
    transverse: 'T'
};
const trainStyles = {
    love: {colour: ink.red, width: 1.1},
    rayleigh: {colour: ink.blue, width: 1.1}
};
const observedStyle = {
    colour: '#b0b0b0',
    width: 2.6
};
const peakOf = rows =>
    largestSize(rows.flatMap(row => Object.keys(components).map(part => row[part])));

/** Z, R and T, at the scale of the first of `traces`: lists of rows, each with its style. */
function tracePanel(title, traces, height, domain) {
    const levels = Object.keys(components).map((part, i) => ({part, level: 2 - 2 * i}));
    const peak = peakOf(traces[0][0]);
    const paths = rows => levels.map(
        ({part, level}) => rows.map(row => ({x: row.time, y: level + 0.95 * row[part] / peak})));
    const x = domain[0] - 0.015 * (domain[1] - domain[0]);
    return {
        title,
        width: 900,
        height,
        x: {title: 'Time after the event (s)', domain},
        y: {domain: [-3.1, 3.1], hidden: true},
        layers: [
            ...traces.map(([rows, style]) => lines(paths(rows), style)),
            words(
                levels.map(({part, level}) => ({x, y: level, text: components[part]})), {size: 12}),
        ],
    };
}

/** When and where the shown event was. */
function eventFacts(page) {
    const [{distance, backazimuth, depth, magnitude}] = page.table('geometry');
    const facts = [
        page.text('event_time').slice(0, 21).replace('T', ' '),
        magnitude !== null && `M ${magnitude.toFixed(1)}`,
        depth !== null && `${short(depth)} km deep`,
        `distance ${distance.toFixed(1)}°`,
        `back-azimuth ${backazimuth.toFixed(1)}°`,
    ];
    return facts.filter(Boolean).join(', ');
}

/** A sentence for each fault that cost the shown event all of its values, or a whole phase. */
function eventFaults(page) {
    return page.table('event_rejections')
        .filter(row => row.period === null)
        .map(
            row => `The event shown, ${page.text('event')}, was rejected (${row.reason}): ${
                row.detail}.`);
}

function seismogramFigure(page, rows, times) {
    return {
        id: 'seismograms',
        heading: `${page.text('event')} at ${page.title}`,
        title: 'Seismograms',
        caption:
            'Turned to Z, R and T, filtered to the measured periods, and drawn at one scale. ' +
            `The peak is ${peakOf(rows).toExponential(2)} in the units of the record.`,
        panels: [tracePanel(eventFacts(page), [[rows, {width: 0.9}]], 240, times)],
    };
}

const concerns = (rejection, wave) =>
    rejection.observables === 'all' || rejection.observables.includes(wave);

/** What became of one wave of the shown event at one period. */
function fateOf(page, wave, period) {
    const own = page.table('event_rejections')
                    .filter(row => concerns(row, wave) && (row.period ?? period) === period);
    const isPart = own.length === 1 && own[0].observables.split(' ').length === 2;
    return own.length === 0 ? 'kept' : `${isPart ? 'partly ' : ''}rejected (${own[0].reason})`;
}

function trainFigure(page, bands, times) {
    const panels = bands.map(
        ({period, observed, love, rayleigh}) => tracePanel(
            `${seconds(period)}: Love ${fateOf(page, 'love', period)}, Rayleigh ${
                fateOf(page, 'rayleigh', period)}`,
            [[observed, observedStyle], [love, trainStyles.love], [rayleigh, trainStyles.rayleigh]],
            150, times));
    return {
        id: 'trains',
        title: 'The fitted trains',
        caption:
            'The record in the band of each period, and the two trains whose sum was fitted to it.',
        legend: [
            lineKey('Record', observedStyle), lineKey('Love train', trainStyles.love),
            lineKey('Rayleigh train', trainStyles.rayleigh)
        ],
        ...tiled(panels, 1, {sameX: true}),
    };
}

/** The motion within one period of a train's arrival, on equal axes. */
function motionPanel(band, wave) {
    const [across, other] = wave === 'love' ? ['transverse', 'rayleigh'] : ['radial', 'love'];
    const near =
        band[wave]
            .map((_, i) => i)
            .filter(i => Math.abs(band[wave][i].time - band.arrivals[wave]) <= band.period);
    const train = near.map(i => band[wave][i]);
    const peak = peakOf(train);
    const fitted = train.map(row => ({x: row[across] / peak, y: row.up / peak}));
    const recorded = near.map(i => {
        const rest = part => (band.observed[i][part] - band[other][i][part]) / peak;
        return {x: rest(across), y: rest('up')};
    });
    const axis = title => ({title, domain: [-1.25, 1.25], ticks: [-1, 0, 1]});
    return {
        title: `${capitalised(wave)}, ${seconds(band.period)}`,
        width: 130,
        height: 130,
        x: axis(`${components[across]} / peak`),
        y: axis('Z / peak'),
        layers: [
            line(recorded, observedStyle), line(fitted, trainStyles[wave]),
            dots(fitted.slice(-1), trainStyles[wave])
        ],
    };
}

function motionFigure(bands) {
    return {
        id: 'orbits',
        title: 'Orbits',
        caption: 'Two periods about each train’s arrival. A dot marks the end of the motion.',
        legend: [
            lineKey('Record less the other train', observedStyle),
            lineKey('Love train', trainStyles.love), lineKey('Rayleigh train', trainStyles.rayleigh)
        ],
        ...tiled(
            ['love', 'rayleigh'].flatMap(wave => bands.map(band => motionPanel(band, wave))),
            Math.max(2, bands.length)),
    };
}

function eventFigures(page) {
    const rows = page.table('waveforms');
    const bands = page.table('arrivals').map(arrivals => {
        const own = alike(rows, arrivals, 'period');
        const [observed, love, rayleigh] =
            ['observed', 'love', 'rayleigh'].map(trace => alike(own, {trace}, 'trace'));
        return {period: arrivals.period, arrivals, observed, love, rayleigh};
    });
    const times = [least, greatest].map(end => end(rows.map(row => row.time)));
    return [
        rows.length > 0 && seismogramFigure(page, rows.filter(row => row.period === null), times),
        bands.length > 0 && trainFigure(page, bands, times),
        bands.length > 0 && motionFigure(bands),
    ];
}

/** For each period, the events that gave one observable and the reasons of those that did not. */
function fatePanel(observable, periods, measurements, rejections, fates) {
    const applies = (row, period) => (row.period ?? period) === period &&
        (row.observables === 'all' || row.observables.split(' ').includes(observable));
    const bars = periods.flatMap((period, i) => {
        const kept = alike(measurements, {observable, period}, 'observable', 'period').length;
        const lost = rejections.filter(row => applies(row, period));
        let height = 0;
        return fates.map((fate, n) => {
            const count =
                n === 0 ? kept : lost.filter(row => fate.reasons.includes(row.reason)).length;
            return {fate, x: i - 0.4, x2: i + 0.4, y: height, y2: height += count};
        });
    });
    return {
        title: observables[observable].title,
        width: 205,
        height: 200,
        x: {
            title: 'Period (s)',
            domain: [-0.6, periods.length - 0.4],
            ticks: periods.map((_, i) => i),
            names: periods.map(period => short(period))
        },
        y: {title: 'Events'},
        layers: fates.map(
            fate => boxes(
                bars.filter(bar => bar.fate === fate).map(({x, x2, y, y2}) => ({x, x2, y, y2})),
                fate)),
    };
}

function fateFigure(periods, measurements, rejections) {
    const toll = rows => sum(rows.map(row => row.period === null ? 2 * periods.length : 1));
    const ranked =
        groups(rejections, 'reason').sort((a, b) => toll(b) - toll(a)).map(([row]) => row.reason);
    const colours = [ink.orange, ink.sky, ink.red, ink.green, ink.purple, ink.black];
    const rest = ranked.slice(colours.length);
    const fates = [
        {label: 'Kept', colour: ink.blue},
        ...ranked.slice(0, colours.length)
            .map((reason, i) => ({label: reason, reasons: [reason], colour: colours[i]})),
        ...(rest.length > 0 ? [{label: rest.join(', '), reasons: rest, colour: ink.faint}] : []),
    ];
    const panels = ['love_vertical', 'love_radial', 'rayleigh_hv', 'rayleigh_transverse'].map(
        observable => fatePanel(observable, periods, measurements, rejections, fates));
    return {
        id: 'kept',
        title: 'What was kept, and why not',
        caption:
            'Each event counts once at each period, under the first test that it failed. The ' +
            'other part of each ratio shares its fate.',
        legend: fates.map(fate => boxKey(fate.label, fate)),
        ...tiled(sharing('y', panels), 4),
    };
}

function measurePage(page) {
    const measurements = page.table('measurements');
    const periods = ascending(distinct(page.table('periods'), 'period'));
    return {
        title: 'Measurements',
        verdict: [
            ...summaryLines(page, `${page.title}: `, 'Rejected events'),
            ...eventFaults(page),
            ...summaryLines(page, 'Misorientation:', 'Rejected periods'),
        ],
        opening: [eventMapFigure(page, 420), coverageFigure(measurements)],
        sections: [
            section('One event', eventFigures(page)),
            section(
                'What was kept',
                [fateFigure(periods, measurements, having(page.table('rejections'), 'event'))]),
            section('Measurements', measurementFigures(measurements)),
        ],
    };
}
