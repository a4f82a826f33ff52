// The figures of `medium`.

const bodyWaveStyles = {
    P: {colour: ink.black},
    S1: {colour: ink.blue},
    S2: {colour: ink.red}
};
const specimenTitle = ({layer, depth}) => `Layer ${layer}, at ${short(depth, 4)} km`;

/** One reading against depth: a layer given once is uniform, down to the next. */
function readingPath(rows, floor, factor) {
    const layers = groups(rows, 'layer');
    return layers.flatMap((own, i) => {
        const last = own.at(-1);
        const points = [
            ...own,
            {...last, depth: own.length > 1 ? last.depth : layers[i + 1]?.[0].depth ?? floor}
        ];
        return points.map(
            row => ({x: row.value === null ? null : factor * row.value, y: row.depth}));
    });
}

function mediaFigures(table) {
    const depths = distinct(table, 'depth');
    if (depths.length < 2) {
        return [];
    }
    // A uniform half-space needs some room, but not one that only continues a gradient.
    const atBase = groups(alike(table, {depth: greatest(depths)}, 'depth'), 'layer');
    const floor = (atBase.length > 1 ? 1 : 1.15) * greatest(depths);
    const legend = [];
    const panel = (title, set, factor, readings) => {
        const layers = Object.entries(readings).map(([name, [label, style]]) => {
            legend.push(...(label ? [lineKey(label, style)] : []));
            return line(
                readingPath(alike(table, {set, name}, 'set', 'name'), floor, factor), style);
        });
        return {width: 200, height: 280, x: {title}, y: depthAxis(floor), layers};
    };
    const along = {colour: ink.blue};
    const across = {colour: ink.red, dash: [5, 3]};
    const panels = [
        panel(
            'P speed (km/s)', 'speeds', 1,
            {vpv: ['Along the axis', along], vph: ['Across the axis', across]}),
        panel('S speed (km/s)', 'speeds', 1, {vsv: ['', along], vsh: ['', across]}),
        panel('Thomsen’s parameters (%)', 'thomsen', 100, {
            epsilon: ['ε', {colour: ink.green}],
            delta: ['δ', {colour: ink.orange, dash: [5, 3]}],
            gamma: ['γ', {colour: ink.purple, dash: [2, 2]}],
        }),
        panel('Density (g/cm³)', 'isotropic', 1, {density: ['', {}]}),
    ];
    return [{
        id: 'media',
        title: 'The medium against depth',
        caption: 'Of the nearest hexagonal medium, about its own axis. The S wave across the ' +
            'axis is the one that also moves across it. A layer of one value is drawn down to the next.',
        legend,
        ...tiled(panels, 4),
    }];
}

function bodyWaveFigures(table) {
    const weakStyle = {colour: ink.grey, dash: [3, 3], width: 1.2};
    return groups(having(table, 'speed'), 'layer', 'depth', 'azimuth').map(rows => {
        const path = (own, column) =>
            sorted(own, 'plunge').map(row => ({x: row.plunge, y: row[column]}));
        const panel = (name, waves) => {
            const all = groups(rows.filter(row => waves.includes(row.wave)), 'wave');
            return {
                width: 185,
                height: 170,
                x: {title: 'Plunge of travel (°)', domain: [-90, 90], ticks: steps(-90, 90, 45)},
                y: {title: `${name} speed (km/s)`},
                layers: [
                    ...all.map(own => line(path(own, 'speed'), bodyWaveStyles[own[0].wave])),
                    lines(
                        groups(all.flat(), 'weak_wave').map(own => path(own, 'weak_speed')),
                        weakStyle),
                ],
            };
        };
        return {
            id: `speeds-${rows[0].layer}-${rows[0].depth}km-${rows[0].azimuth}`,
            heading: specimenTitle(rows[0]),
            title: 'Phase speeds',
            caption:
                `In the vertical plane at an azimuth of ${short(rows[0].azimuth)}°. The dashed ` +
                'lines are to first order in Thomsen’s parameters.',
            panels: [panel('P', ['P']), panel('S', ['S1', 'S2'])],
            legend: [
                ...Object.entries(bodyWaveStyles).map(([wave, style]) => lineKey(wave, style)),
                lineKey('If weak', weakStyle),
            ],
        };
    });
}

/** `cells` are {azimuth, plunge, value}, at the centres of an even grid. */
function hemispherePanel(title, unit, cells, overlay) {
    const across = 180 / distinct(cells, 'azimuth').length;
    const down = 45 / distinct(cells, 'plunge').length;
    const rows = cells.map(({azimuth, plunge, value}) => ({
                               from: azimuth - across,
                               to: azimuth + across,
                               inner: radiusAtPlunge(plunge + down),
                               outer: radiusAtPlunge(plunge - down),
                               value,
                           }));
    const colour = {scale: 'colour', field: 'value'};
    const layers =
        [wedges(rows, {fill: colour, stroke: colour, strokeWidth: {value: 0.6}}), ...overlay];
    const values = cells.map(cell => cell.value);
    return {
        ...compassPanel(title, 270, [], layers),
        colourBar: {title: unit, domain: [least(values), greatest(values)]}
    };
}

/** A bar for the fast S wave's motion, turned with its ray until that is vertical. */
function fastBar(row) {
    const [level, steeper] =
        [{trend: row.azimuth + 90, plunge: 0}, {trend: row.azimuth, plunge: row.plunge + 90}].map(
            axis =>
                sum(axisVector(axis).map((part, i) => part * [row.north, row.east, row.down][i])));
    const centre = onStereonet({trend: row.azimuth, plunge: row.plunge});
    return [-0.05, 0.05].map(length => {
        const end = onCompass(row.azimuth + atan2(level, -steeper), length);
        return {x: centre.x + end.x, y: centre.y + end.y};
    });
}

function bodyWaveMaps(table) {
    return groups(having(table, 'speed'), 'layer', 'depth').map(rows => {
        const [p, fast, slow] = ['P', 'S1', 'S2'].map(wave => alike(rows, {wave}, 'wave'));
        const speeds = p.map(row => ({...row, value: row.speed}));
        const splits = fast.map(
            (row, i) =>
                ({...row, value: 200 * (row.speed - slow[i].speed) / (row.speed + slow[i].speed)}));
        const rings = groups(having(fast, 'north'), 'plunge').filter((_, i) => i % 3 === 1);
        const bars =
            rings
                .flatMap(
                    own => own.filter(
                        (_, i) =>
                            i % Math.round(own.length / (24 * radiusAtPlunge(own[0].plunge))) ===
                            0))
                .map(fastBar);
        const overlay = [lines(bars, {colour: '#ffffff', width: 3}), lines(bars, {width: 1.2})];
        return splits.some(cell => cell.value > 1e-6) && {
            id: `hemisphere-${rows[0].layer}-${rows[0].depth}km`,
            heading: specimenTitle(rows[0]),
            title: 'Body waves by direction of travel',
            caption: 'Lower hemisphere, equal area. Bars show the motion of the faster S wave.',
            panels: [
                hemispherePanel('P speed', 'km/s', speeds, []),
                hemispherePanel('S splitting', '%', splits, overlay)
            ],
        };
    });
}
