// The fabric against depth. A profile is {rows, truth, deepest, words}, where rows are those of
// profile.csv and `words` names the line, the bands and the caption's account of them.

const truthStyle = {
    colour: ink.red,
    dash: [5, 3],
    width: 1.8
};
const bandStyle = (sigmas, colour = ink.blue) => ({colour, opacity: sigmas === 1 ? 0.28 : 0.14});
const isWeak = row => row.p_value >= 0.05;
const named = (rows, name) => rows.filter(row => row.parameter === name);

function depthPanel(profile, x, layers) {
    return {width: 185, height: 270, x, y: depthAxis(profile.deepest), layers};
}

/** Bands of one and two sigmas, from `spans(row, error)`. They are grey where a fabric is weak. */
function errorBoxes(rows, spans) {
    return [false, true].flatMap(weak => [2, 1].map(sigmas => {
        const sides = rows.filter(row => isWeak(row) === weak)
                          .flatMap(
                              row => spans(row, sigmas * row.sigma)
                                         .map(([x, x2]) => ({x, x2, y: row.top, y2: row.bottom})));
        return boxes(sides, bandStyle(sigmas, weak ? ink.grey : ink.blue));
    }));
}

function strengthPanel(profile, name) {
    const rows = named(profile.rows, name);
    const floor = name in pairs ? 0 : -Infinity;
    const percent = row => 100 * row.value;
    const spans =
        (row, error) => [[Math.max(floor, 100 * (row.value - error)), 100 * (row.value + error)]];
    return depthPanel(profile, {title: `${parameterSymbol(name)} (%)`}, [
        guide('x', 0),
        ...errorBoxes(rows, spans),
        line(stairs(rows, percent), {colour: ink.blue, width: 2}),
        line(stairs(named(profile.truth, name), percent), truthStyle),
    ]);
}

/** Layers are not joined, since a direction may turn either way between them. */
function anglePanel(profile, name, x, places, spans) {
    const rows = named(profile.rows, name);
    const marks = some => some.flatMap(row => places(row).map(place => stairs([row], () => place)));
    return depthPanel(profile, x, [
        ...errorBoxes(rows, spans),
        lines(marks(rows.filter(isWeak)), {colour: '#555555', width: 1.5}),
        lines(marks(rows.filter(row => !isWeak(row))), {colour: ink.blue, width: 2}),
        lines(marks(named(profile.truth, name)), truthStyle),
    ]);
}

function directionPanel(profile, name, turn, title) {
    const x = directionAxis(turn, title);
    return anglePanel(
        profile, name, x, row => placesOn(x, row.value),
        (row, error) => spansOn(x, row.value, error));
}

function plungePanel(profile) {
    const rises = [...profile.rows, ...profile.truth].some(
        row => row.parameter === 'plunge' && row.value - row.sigma < 0);
    const domain = [rises ? -30 : 0, 90];
    const x = {title: 'Plunge (°)', domain, ticks: steps(...domain, 30)};
    return anglePanel(
        profile, 'plunge', x, row => [row.value],
        (row, error) => [[row.value - error, row.value + error].map(end => clamp(end, domain))]);
}

function profileFigure(profile, names, id, title, panels, remark) {
    const has = rows => rows.filter(row => names.includes(row.parameter));
    const legend = [
        lineKey(profile.words.line, {colour: ink.blue}),
        ...(has(profile.rows).every(isWeak) ? [] : [boxKey(profile.words.bands, bandStyle(1))]),
        ...(has(profile.rows).some(isWeak) ?
                [boxKey(`${profile.words.bands}; p ≥ 0.05`, bandStyle(1, ink.grey))] :
                []),
        ...(has(profile.truth).length > 0 ? [lineKey('Truth', truthStyle)] : []),
    ];
    const grey = ' They are grey where the fabric does not differ from zero at the 5 % level.';
    const caption =
        `${remark} ${profile.words.caption}${has(profile.rows).some(isWeak) ? grey : ''}`;
    return {id, title, caption, legend, ...tiled(panels, evenColumns(panels.length, 4))};
}

function pairFigure(profile, name) {
    const {order} = pairs[name];
    const tie = profile.words.ties?.find(one => one.startsWith(`${name}=`));
    const direction = `${name}_direction`;
    const title = name === 'G' ? 'Fast direction (° from north)' : 'Direction (° from north)';
    const panels =
        [strengthPanel(profile, name), directionPanel(profile, direction, 360 / order, title)];
    return profileFigure(
        profile, [name, direction], `fabric-${name}`, `Strength and direction of ${name}`, panels,
        `The direction of this ${order}θ term repeats after ${360 / order}°${
            order > 2 ? `, so it shows ${order === 4 ? 'twice' : 'three times'}` : ''}.` +
            (tie ? ` It is tied: ${minus(tie.replace('=', ' = ').replace('*', ' '))}.` : ''));
}

/** Each of the parameters on its own. */
function scalarFigure(profile, names, id, title) {
    const panels = names.map(name => strengthPanel(profile, name));
    return profileFigure(profile, names, id, title, panels, 'Changes to the reference model.');
}

/** A {top, bottom, trend, plunge} for each layer that has an axis. */
function axesOf(rows) {
    return named(rows, 'trend').map(row => {
        const [plunge] = alike(named(rows, 'plunge'), row, 'top');
        return {...row, trend: row.value, plunge: plunge.value, plungeSigma: plunge.sigma};
    });
}

/** Leaves out the direction of no fabric, and names a shallow axis by the estimate's end. */
function comparableTruth(truth, estimates) {
    const strengthsOf = row => row.parameter.endsWith('_direction') ?
        [row.parameter[0]] :
        ['gamma', 'epsilon', 'delta_tilde'];
    const hasFabric = row =>
        alike(truth, row, 'top')
            .some(one => strengthsOf(row).includes(one.parameter) && Math.abs(one.value) > 1e-6);
    const isReversed = row => {
        const [[a], [b]] = [truth, estimates].map(rows => axesOf(alike(rows, row, 'top')));
        return a.plunge < 30 && sum(axisVector(a).map((part, i) => part * axisVector(b)[i])) < 0;
    };
    const reversed = {trend: value => wrapped(value + 180), plunge: value => -value};
    return truth.filter(row => !isAngle(row.parameter) || hasFabric(row))
        .map(
            row => row.parameter in reversed && isReversed(row) ?
                {...row, value: reversed[row.parameter](row.value)} :
                row);
}

function hexagonalFigure(profile, strengths) {
    const panels = [
        ...strengths.map(name => strengthPanel(profile, name)),
        directionPanel(profile, 'trend', 360, 'Trend (° from north)'),
        plungePanel(profile),
    ].map(panel => ({...panel, width: 165}));
    const figure = profileFigure(
        profile, [...strengths, 'trend', 'plunge'], 'fabric-hexagonal', 'The hexagonal fabric',
        panels, 'A fast axis has negative γ and ε.');
    return {...figure, ...tiled(panels, 5)};
}

/** The hexagonal fabric in the room of one pair. */
function briefHexagonalFigure(profile, strength) {
    const panels = [
        strengthPanel(profile, strength),
        directionPanel(profile, 'trend', 360, 'Trend (° from north)'),
        plungePanel(profile),
    ].map(panel => ({...panel, width: 122}));
    return profileFigure(
        profile, [strength, 'trend', 'plunge'], 'fabric', 'The fabric against depth', panels,
        'A fast axis has negative γ and ε.');
}

/** `errors` are the rows of axis_errors.csv, and `others` the profiles that fit as well. */
function stereonetFigure(profile, errors, others) {
    const axes = axesOf(profile.rows);
    const colourOf = rampOver(axes.map(axis => axis.top));
    const rival = {hollow: true, size: 60};
    const truth = {shape: saltire, size: 70, hollow: true};
    const layers = axes.flatMap(axis => {
        const colour = colourOf(axis.top);
        const own = alike(errors, axis, 'top')[0] ??
            {trend: axis.sigma ** 2, plunge: axis.plungeSigma ** 2, cross: 0};
        const placesIn = rows => alike(axesOf(rows), axis, 'top').map(onStereonet);
        return [
            line(errorOutline(axis, own, 2.448), {colour, dash: isWeak(axis) ? [2, 3] : []}),
            dots(others.flatMap(placesIn), {...rival, colour}),
            dots([onStereonet(axis)], {colour, size: 30}),
            dots(placesIn(profile.truth), {...truth, colour: ink.red}),
        ];
    });
    const legend = [
        ...axes.map(
            axis => dotKey(depthRange(axis.top, axis.bottom), {colour: colourOf(axis.top)})),
        ...(others.length > 0 ? [dotKey('Fits as well', rival)] : []),
        ...(axesOf(profile.truth).length > 0 ? [dotKey('Truth', {...truth, colour: ink.red})] : []),
    ];
    return {
        id: 'stereonet',
        title: 'The symmetry axis',
        caption: 'Lower hemisphere, equal area; rings mark the plunge. Each outline holds 95 % ' +
            `of ${profile.words.spread}.` +
            (axes.some(isWeak) ? ' It is dotted where the fabric does not differ from zero.' : ''),
        panels: [stereonetPanel(layers)],
        legend,
    };
}

/** The first can open a report. */
function fabricFigures(rows, truth, words, errors = [], others = []) {
    const deepest = greatest(rows.map(row => row.bottom));
    const profile = {rows, truth: comparableTruth(truth, rows), deepest, words};
    const present = names => names.filter(name => named(rows, name).length > 0);
    const strengths = present(['gamma', 'epsilon', 'delta_tilde']);
    const scalars = present(['vs', 'vp', 'density', 'xi', 'phi', 'eta']);
    return [
        strengths.length > 0 && briefHexagonalFigure(profile, strengths[0]),
        strengths.length > 0 && hexagonalFigure(profile, strengths),
        strengths.length > 0 && stereonetFigure(profile, errors, others),
        ...present(Object.keys(pairs)).map(name => pairFigure(profile, name)),
        scalars.length > 0 && scalarFigure(profile, scalars, 'order-0', 'Parameters of order 0'),
    ].filter(Boolean);
}
