// Coverage, residuals and the 180° symmetry test.

const farColour = '#909090';
const sectorOf = backazimuth => Math.floor(wrapped(backazimuth) / 15);

/** Lists of rows, one for each sector of 15°. */
function bySector(rows) {
    const sectors = steps(0, 23, 1).map(() => []);
    rows.forEach(row => sectors[sectorOf(row.backazimuth)].push(row));
    return sectors;
}

/** An {x, y} at the middle of each sector that holds at least `fewest` values. */
function sectorMedians(rows, fewest = 1) {
    const median = sector => quantile(sector.map(row => row.value), 0.5);
    return bySector(rows).flatMap(
        (sector, i) => sector.length < fewest ? [] : [{x: 15 * i + 7.5, y: median(sector)}]);
}

function coverageFigure(rows) {
    if (rows.length === 0) {
        return null;
    }
    const events = groups(rows, 'event', 'backazimuth').map(([first]) => first);
    const counts = bySector(events).map(sector => sector.length);
    const most = greatest(counts);
    const held = counts.filter(Boolean).length;
    const petals = counts.map(
        (count, i) => ({from: 15 * i, to: 15 * i + 15, inner: 0, outer: Math.sqrt(count / most)}));
    const round = roundNumbers([Math.max(1, most / 12), most]);
    const rings = picked(round, 3).map(count => ({radius: Math.sqrt(count / most), text: count}));
    const paint = {...fillOf({colour: ink.sky}), ...strokeOf({colour: '#ffffff', width: 0.6})};
    const bearings = ascending(events.map(row => row.backazimuth));
    const gap = greatest(bearings.map((one, i) => (bearings[i + 1] ?? bearings[0] + 360) - one));
    return {
        id: 'coverage',
        title: 'Coverage',
        caption: `${counted(events.length, 'event')} by back-azimuth, in ${held} of 24 ` +
            `sectors. Area shows their number. The largest gap is ${gap.toFixed(0)}°.`,
        panels: [compassPanel(
            'Events in each 15° of back-azimuth', 280, rings, [wedges(petals, paint)])],
    };
}

/** Layers and a legend with a line for each observable and mode, against period. */
function linesBySeries(rows, valueOf) {
    const all = bySeries(rows);
    const path = own => groups(sorted(own, 'period'), 'period')
                            .map(series => ({x: series[0].period, y: valueOf(series)}));
    return {
        layers: all.flatMap((own, i) => dottedLine(path(own), kindStyle(i))),
        legend: all.map((own, i) => dotKey(seriesTitle(own[0]), kindStyle(i))),
    };
}

function residualHistogram(residuals) {
    const width = residuals.length > 400 ? 0.25 : 0.5;
    const bars = steps(-5, 5 - width, width).map(x => ({x, x2: x + width, y: 0, y2: 0}));
    for (const residual of residuals) {
        bars[clamp(Math.floor((residual + 5) / width), [0, bars.length - 1])].y2 += 1;
    }
    const peak = residuals.length * width / Math.sqrt(2 * Math.PI);
    const normal = steps(-5, 5, 0.1).map(x => ({x, y: peak * Math.exp(-x * x / 2)}));
    return {
        x: {title: 'Residual / σ', domain: [-5, 5]},
        y: {title: 'Number of data'},
        layers: [boxes(bars, {colour: ink.faint}), line(normal, {width: 1.2})],
    };
}

function residualsBySector(rows) {
    const marks = bySector(rows).flatMap((sector, i) => {
        const at = share => quantile(sector.map(row => row.normalised_residual), share);
        return sector.length > 0 ?
            [{x: 15 * i, x2: 15 * i + 15, y: at(0.16), y2: at(0.84), median: at(0.5)}] :
            [];
    });
    const medians = marks.map(({x, x2, median}) => [{x, y: median}, {x: x2, y: median}]);
    return {
        x: backazimuthAxis,
        y: {title: 'Residual / σ'},
        layers: [boxes(marks, {colour: ink.faint}), guide('y', 0), lines(medians)],
    };
}

function residualFigure(fit) {
    const rows = having(fit, 'normalised_residual');
    if (rows.length === 0) {
        return null;
    }
    const residuals = some => some.map(row => row.normalised_residual);
    const events = having(rows, 'backazimuth');
    const {layers, legend} = linesBySeries(rows, series => rms(residuals(series)));
    const panels = [
        residualHistogram(residuals(rows)),
        {
            x: periodAxis,
            y: {title: 'Rms of residual / σ'},
            layers: [guide('y', 0), guide('y', 1), ...layers]
        },
        ...(events.length > 0 ? [residualsBySector(events)] : []),
    ];
    return {
        id: 'residuals',
        title: 'Residuals',
        caption: 'Observed less predicted, over the independent error; path errors are not ' +
            'counted. (a) Beside a unit normal; the end bins hold all beyond them. (b) By series.' +
            (events.length > 0 ? ' (c) The median and the central 68 % of each sector.' : ''),
        panels: panels.map(panel => ({...panel, width: 260, height: 190})),
        legend,
    };
}

/** One series, with the far half of the compass laid over the near one. */
function foldedPanel(rows) {
    const {observable, period} = rows[0];
    const sign = observables[observable].isOdd ? -1 : 1;
    const isFar = row => row.backazimuth >= 180;
    const turned = row => ({backazimuth: row.backazimuth - 180, value: sign * row.value});
    const halves = [rows.filter(row => !isFar(row)), rows.filter(isFar).map(turned)];
    const domain = bulkDomain(halves.flat(), [], rows.length > 100);
    const layers = halves.flatMap((own, i) => {
        const style = {colour: [ink.black, farColour][i]};
        const points = own.map(row => ({x: row.backazimuth, y: row.value}));
        return [
            dots(
                points.filter(({y}) => y === clamp(y, domain)),
                {...style, size: 10, opacity: 0.4, shape: ['circle', 'square'][i]}),
            lines(
                sectorMedians(own).map(({x, y}) => [{x: x - 7.5, y}, {x: x + 7.5, y}]),
                {...style, width: 3}),
        ];
    });
    return {
        title: `${seriesTitle(rows[0])}, ${seconds(period)}`,
        x: {title: 'Back-azimuth, modulo 180° (°)', domain: [0, 180], ticks: steps(0, 180, 45)},
        y: {title: valueTitle(observable), domain},
        layers,
    };
}

function symmetryFigure(rows, errors) {
    const tested = having(errors, 'symmetry_p_value');
    if (tested.length === 0) {
        return null;
    }
    const floor = 1e-6;
    const {layers, legend} =
        linesBySeries(tested, ([one]) => Math.max(floor, one.symmetry_p_value));
    const [worst] = sorted(tested, 'symmetry_p_value');
    const y = {
        title: 'p',
        log: true,
        domain: [floor / 2, 2],
        ticks: [1e-6, 1e-4, 0.01, 1],
        names: ['10⁻⁶', '10⁻⁴', '0.01', '1']
    };
    const panels = [
        {
            title: 'Every series',
            x: periodAxis,
            y,
            layers: [guide('y', 0.01, {width: 0.8, dash: [4, 3]}), ...layers]
        },
        foldedPanel(alike(rows, worst, 'observable', 'mode', 'period')),
    ];
    const far = observables[worst.observable].isOdd ? '180–360°, negated' : '180–360°';
    return {
        id: 'symmetry',
        title: 'The 180° symmetry test',
        caption: 'In a layered medium, even observables repeat after 180° and odd ones change ' +
            'sign. (a) A series below the dashed line breaks that rule; p under 10⁻⁶ is drawn ' +
            'at 10⁻⁶. (b) The series with the least p, and the median of each sector.',
        panels: panels.map(panel => ({...panel, width: 262, height: 200})),
        legend: [...legend, lineKey('From 0–180°'), lineKey(`From ${far}`, {colour: farColour})],
    };
}
