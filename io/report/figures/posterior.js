// The fabric that `sample` finds. A posterior is {profile, densities, truth, deepest}, where the
// first three are the rows of profile.csv, densities.csv and truth.csv.

/** Square roots let the prior's thin spread and a narrow peak show on one scale. */
const densityScale = {
    type: 'sqrt',
    clamp: true,
    range: ['#ffffff', '#b5dbf2', ink.sky, ink.blue, '#003a5c'],
    interpolate: 'lab',
};
const medianLineStyle = {
    width: 1.3
};

/** A cell for each bin that holds a sample. `factor` brings the bins to the unit of the axis. */
function densityLayer(histograms, factor) {
    const cells = histograms.flatMap(
        row => binsOf(row).filter(bin => row[bin] > 0).map(bin => ({
                                                               x: factor * row.width * bin,
                                                               x2: factor * row.width * (bin + 1),
                                                               y: row.top,
                                                               y2: row.bottom,
                                                               share: 100 * row[bin] / row.samples,
                                                           })));
    const sides = {x: scaled('x'), x2: scaled('x', 'x2'), y: scaled('y'), y2: scaled('y', 'y2')};
    const paint = scaled('colour', 'share');
    // The stroke closes the seams between cells.
    return layer('rect', cells, {...sides, fill: paint, stroke: paint, strokeWidth: {value: 0.5}});
}

const binsOf = histogram => Object.keys(histogram).map(Number).filter(Number.isInteger);

/** The posterior's panel and the prior's, with `over` and `overBoth` drawn on the cells. */
function densityPanels(posterior, name, x, factor, over, overBoth) {
    const histograms = named(posterior.densities, name);
    const panel = (source, title, layers) => ({
        ...depthPanel(
            posterior, x, [densityLayer(alike(histograms, {source}, 'source'), factor), ...layers]),
        title,
        width: 350,
        height: 300,
        colourScale: {...densityScale, domain: [0, 40]},
    });
    const colourBar = {title: 'Samples (%)', values: [0, 1, 5, 10, 20, 40]};
    return tiled(
        [
            panel('posterior', 'With the data', [...over, ...overBoth]),
            {...panel('prior', 'The prior alone', overBoth), colourBar},
        ],
        2);
}

const truthKeys = rows => rows.length > 0 ? [lineKey('Truth', truthStyle)] : [];

function strengthDensityFigure(posterior) {
    const [first] = named(posterior.densities, 'G');
    const x = {title: 'G/L (%)', domain: [0, 100 * first.width * binsOf(first).length]};
    const truth = named(posterior.truth, 'G');
    const median =
        line(stairs(named(posterior.profile, 'G'), row => 100 * row.q50), medianLineStyle);
    return {
        id: 'density-strength',
        title: 'Strength against depth',
        caption: `The share of the samples in each ${short(100 * first.width)} % of G, the 2θ ` +
            'anisotropy of vertically polarized shear waves. Isotropic samples lie at the left ' +
            'edge. Where the two panels look alike, the data have said nothing.',
        legend: [lineKey('Median', medianLineStyle), ...truthKeys(truth)],
        ...densityPanels(
            posterior, 'G', x, 100, [median],
            [line(stairs(truth, row => 100 * row.value), truthStyle)]),
    };
}

function trueDirectionPaths(posterior) {
    // The direction of a true G under 0.1 % means nothing.
    const strong = named(posterior.truth, 'G').filter(row => row.value > 1e-3);
    const truth = strong.flatMap(row => alike(named(posterior.truth, 'G_direction'), row, 'top'));
    return groups(truth.map(row => ({...row, place: wrapped(Math.round(row.value), 180)})), 'place')
        .map(rows => stairs(rows, row => row.place));
}

function directionDensityFigure(posterior) {
    const [first] = named(posterior.densities, 'G_direction');
    const x = directionAxis(180, 'Fast direction (° from north)');
    const paths = trueDirectionPaths(posterior);
    return {
        id: 'density-direction',
        title: 'Direction against depth',
        caption: `The share of the samples in each ${short(first.width)}° of the direction of G, ` +
            'which repeats after 180°. An isotropic sample has none, so a depth is pale where a ' +
            'fabric is unlikely.',
        legend: truthKeys(paths),
        ...densityPanels(posterior, 'G_direction', x, 1, [], [lines(paths, truthStyle)]),
    };
}

function quantilePanel(posterior, name) {
    const rows = named(posterior.profile, name);
    const between = (low, high) =>
        rows.map(row => ({x: 100 * row[low], x2: 100 * row[high], y: row.top, y2: row.bottom}));
    // The site's speed varies by several times as much as any other, and would flatten the rest.
    const deeper = between('q025', 'q975').slice(rows.length > 1 ? 1 : 0);
    const domain = padded([0, ...deeper.flatMap(row => [row.x, row.x2])]);
    return depthPanel(posterior, {title: `${parameterSymbol(name)} (%)`, domain}, [
        guide('x', 0),
        joinedBoxes(between('q025', 'q975'), bandStyle(2)),
        joinedBoxes(between('q16', 'q84'), bandStyle(1)),
        line(stairs(rows, row => 100 * row.q50), {colour: ink.blue, width: 2}),
    ]);
}

/**
 * The quantiles of the fast direction. It is unknown where most samples are isotropic, or where
 * the data have not narrowed it by a fifth.
 */
function directionQuantilePanel(posterior) {
    const x = directionAxis(180, 'Fast direction (° from north)');
    const hasFabric = row => alike(named(posterior.profile, 'G'), row, 'top')[0].q50 > 0;
    const rows = named(posterior.profile, 'G_direction');
    const known = rows.filter(row => hasFabric(row) && row.sigma < 0.8 * row.prior_sigma);
    const between = (low, high) => known.flatMap(
        row => spansOn(x, (row[low] + row[high]) / 2, (row[high] - row[low]) / 2)
                   .map(([x, x2]) => ({x, x2, y: row.top, y2: row.bottom})));
    // The line breaks where it leaves the axis, or turns so far that either way round would do.
    const medians =
        stairs(known, row => wrapped(row.q50, 180))
            .flatMap(
                (point, i, all) => Math.abs(point.x - all[i - 1]?.x) > 60 ? [{}, point] : [point]);
    const unknown = rows.filter(row => !known.includes(row));
    return depthPanel(posterior, x, [
        joinedBoxes(
            unknown.map(row => ({x: 0, x2: 180, y: row.top, y2: row.bottom})), unknownStyle),
        joinedBoxes(between('q025', 'q975'), bandStyle(2)),
        joinedBoxes(between('q16', 'q84'), bandStyle(1)),
        line(medians, {colour: ink.blue, width: 2}),
        lines(trueDirectionPaths(posterior), truthStyle),
    ]);
}

const unknownStyle = {
    colour: ink.grey,
    opacity: 0.2
};

function posteriorFabricFigure(posterior) {
    const truth = named(posterior.truth, 'G');
    const strength = quantilePanel(posterior, 'G');
    strength.layers.push(line(stairs(truth, row => 100 * row.value), truthStyle));
    strength.x.domain[1] =
        Math.max(strength.x.domain[1], 106 * greatest(truth.map(row => row.value)));
    return {
        id: 'fabric',
        title: 'The fabric against depth',
        caption: 'The strength and the fast direction of G, the 2θ anisotropy of vertically ' +
            'polarized shear waves. The direction is unknown where most samples are isotropic, or ' +
            'where the data have hardly narrowed it.',
        legend: [
            lineKey('Median', {colour: ink.blue}),
            boxKey('68 %, 95 %', bandStyle(1)),
            boxKey('Unknown', unknownStyle),
            ...truthKeys(truth),
        ],
        ...tiled([strength, directionQuantilePanel(posterior)], 2),
    };
}

/** `prior` is the prior's probability of a fabric, in rows of {top, bottom, value}. */
function backgroundFigure(posterior, prior) {
    const priorStyle = {colour: ink.grey, dash: [4, 3]};
    const percent = row => 100 * row.value;
    const x = {title: 'Probability of a fabric (%)', domain: [-3, 103], ticks: steps(0, 100, 25)};
    const panels = [
        depthPanel(
            posterior, x,
            [
                line(stairs(prior, percent), priorStyle),
                line(
                    stairs(named(posterior.profile, 'fabric'), percent),
                    {colour: ink.blue, width: 2}),
            ]),
        ...['vs', 'xi'].map(name => quantilePanel(posterior, name)),
    ];
    return {
        id: 'background',
        title: 'Where a fabric lies, the speed and the radial anisotropy',
        caption: '(b, c) The median change to the reference, once its Moho is moved to the ' +
            'sample\'s. ξ includes what the fabrics cause. The top layer may run off the scale.',
        legend: [
            lineKey('With the data', {colour: ink.blue}),
            boxKey('68 % and 95 % intervals', bandStyle(1)),
            ...(prior.length > 0 ? [lineKey('The prior alone', priorStyle)] : []),
        ],
        ...tiled(panels.map(panel => ({...panel, width: 228})), 3),
    };
}

function percentText(probability) {
    return probability > 0.99 ? 'over 99 %' :
        probability < 0.01    ? 'under 1 %' :
                                `${(100 * probability).toFixed(0)} %`;
}

/**
 * The medians of the `fabrics` of summary.json, under a header. Only the six most probable fit on
 * the first screen, and only a fabric that is more likely than not has its axis described.
 */
function layerTable(fabrics) {
    const likeliest = sorted(fabrics, 'probability').slice(-6);
    // The error is half of the 68 % interval.
    const cell = ({from_prior, q16, q50, q84}, text) =>
        from_prior ? 'unknown' : text(q50, (q84 - q16) / 2);
    const percent = (value, error) => `${(100 * value).toFixed(1)} ± ${(100 * error).toFixed(1)} %`;
    const whole = angle => wrapped(Math.round(angle));
    const degrees = (value, error) => `${whole(value)} ± ${Math.max(1, Math.round(error))}°`;
    const axisCells = ({axis, axis_probability, dip_probability, strength, trend, plunge}) =>
        [axis_probability < 0.9 ? `${axis} (${percentText(axis_probability)})` : axis,
         cell(strength, percent),
         cell(trend, degrees) +
             (dip_probability < 0.9 && !trend.from_prior ? `, or ${whole(trend.q50 + 180)}°` : ''),
         cell(plunge, degrees),
    ];
    const rows = fabrics.filter(one => likeliest.includes(one))
                     .map(
                         one =>
                             [capitalised(one.name),
                              one.samples > 0 ?
                                  depthRange(Math.round(one.top.q50), Math.round(one.bottom.q50)) :
                                  '',
                              percentText(one.probability),
                              percentText(one.prior_probability),
                              ...(one.probability > 0.5 ? axisCells(one) : ['', '', '', '']),
    ]);
    const header = [
        'Layer', 'Depth', 'Probability of a fabric', 'Before the data', 'Axis', 'Strength, |γ|',
        'Trend', 'Plunge'
    ];
    return [header, ...rows];
}

/** `fabrics` are those of summary.json. `axes` and `trueAxes` are {layer, trend, plunge}. */
function axesFigure(fabrics, axes, trueAxes) {
    const kinds = [
        {axis: 'fast', colour: ink.blue},
        {axis: 'slow', colour: ink.orange, shape: 'square'},
    ];
    const truth = {shape: saltire, size: 110, hollow: true, colour: ink.black};
    const panels = fabrics.map(({name, probability}) => {
        const own = rows => alike(rows, {layer: name}, 'layer');
        const layers = kinds.map(
            kind => dots(
                alike(own(axes), kind, 'axis').map(onStereonet),
                {...kind, size: 9, opacity: 0.45}));
        return {
            ...stereonetPanel([...layers, dots(own(trueAxes).map(onStereonet), truth)]),
            title: `${capitalised(name)}: ${percentText(probability)}`,
            width: 228,
            height: 228,
        };
    });
    return panels.length > 0 && {
        id: 'axes',
        title: 'The axis of each layer',
        caption: 'Lower hemisphere, equal area; rings mark the plunge. Each title gives the ' +
            'probability of a fabric, and each dot is a sample that has one. Two clusters on ' +
            'opposite sides are the two senses of dip. The prior favours no trend.',
        panels,
        columns: evenColumns(panels.length, 4),
        legend: [
            ...kinds.map(kind => dotKey(`${capitalised(kind.axis)} axis`, kind)),
            ...(trueAxes.length > 0 ? [dotKey('Truth', truth)] : []),
        ],
    };
}

/** The first can open a report. The samples themselves are only in a report, not in its tables. */
function posteriorFigures(page) {
    const [profile, densities, truth] = ['profile', 'densities', 'truth'].map(page.table);
    const posterior =
        {profile, densities, truth, deepest: greatest(profile.map(row => row.bottom))};
    return [
        posteriorFabricFigure(posterior),
        densities.length > 0 && strengthDensityFigure(posterior),
        densities.length > 0 && directionDensityFigure(posterior),
        densities.length > 0 &&
            axesFigure(page.summary.fabrics, page.table('axes'), page.table('true_axes')),
        backgroundFigure(posterior, page.table('prior_fabric')),
    ];
}
