// Particle orbits round the compass, from the table of `orbit`.

const senseStyles = {
    retrograde: {colour: ink.blue},
    prograde: {colour: ink.red},
    clockwise: {colour: ink.blue},
    anticlockwise: {colour: ink.red},
    linear: {colour: ink.grey},
};

/** One component of the motion when ωt is `phase`. */
const motionOf = (row, part, phase) =>
    row[`major_${part}`] * cos(phase) + row[`minor_${part}`] * sin(phase);
const amplitudeOf = (row, part) => Math.hypot(row[`major_${part}`], row[`minor_${part}`]);

/** The round factor, at least 1, that makes one component nearly as large as the orbit. */
function magnification(rows, part, size) {
    const room = 0.8 * size / greatest(rows.map(row => amplitudeOf(row, part)));
    return room < 1e6 ? greatest([1, ...roundNumbers([1, room])]) : 1;
}

/** `place(row, phase)` is where the particle is, about its centre, in the orbit's own units. */
function orbitPanel(title, rows, size, place, styleOf) {
    const radius = Math.min(0.2, 2.6 / rows.length);
    const path = row => steps(0, 360, 10).map(phase => {
        const [centre, {x, y}] = [onCompass(row.azimuth, 1), place(row, phase)];
        return {x: centre.x + radius * x / size, y: centre.y + radius * y / size};
    });
    const ticks =
        steps(0, 330, 30).map(bearing => [onCompass(bearing, 0.68), onCompass(bearing, 0.73)]);
    return roundPanel(title, 330, 1.04 + radius, [
        lines([ring(0.73), ...ticks], {colour: ink.grey, width: 0.6}),
        compassPoints(0.6),
        ...groups(rows, 'sense').map(own => lines(own.map(path), {width: 1.3, ...styleOf(own[0])})),
    ]);
}

/** One mode at one period and depth. */
function orbitFigure(all) {
    const rows = all.filter((_, i) => i % Math.ceil(all.length / 24) === 0);
    const {wave, mode, period, depth} = rows[0];
    const isLove = wave === 'love';
    const size = greatest(
        rows.flatMap(row => ['radial', 'transverse', 'up'].map(part => amplitudeOf(row, part))));
    const [main, stray] = isLove ? ['transverse', 'radial'] : ['radial', 'transverse'];
    const gains = {
        [main]: 1,
        [stray]: magnification(rows, stray, size),
        up: isLove ? magnification(rows, 'up', size) : 1
    };
    const part = (row, name, phase) => gains[name] * motionOf(row, name, phase);
    const upright = (row, phase) => ({x: part(row, main, phase), y: part(row, 'up', phase)});
    const fromAbove = (row, phase) => {
        const along = onCompass(row.azimuth, part(row, 'radial', phase));
        const across = onCompass(row.azimuth + 90, part(row, 'transverse', phase));
        return {x: along.x + across.x, y: along.y + across.y};
    };
    const times = (letter, gain) => gain > 1 ? `, ${letter} × ${gain}` : '';
    const side = isLove ? 'T to the right, Z up' : 'R to the right, Z up';
    const name = withMode(`${capitalised(wave)} wave`, mode);
    return {
        id: `orbit-${wave}-${mode}-${period}s-${depth}km`,
        heading: `${name}, ${seconds(period)}, ${
            depth > 0 ? `${short(depth)} km deep` : 'at the station'}`,
        title: `Orbits of the ${name}`,
        caption:
            'Each orbit lies at its azimuth of travel. (a) In the wave’s own vertical plane, ' +
            `seen ${
                isLove ? 'along the direction of travel' :
                         'with the wave travelling to the right'}. (b) In map view.` +
            (rows.length < all.length ? ` ${rows.length} of the ${all.length} azimuths are shown.` :
                                        ''),
        panels: [
            orbitPanel(
                side + times('Z', gains.up), rows, size, upright, row => senseStyles[row.sense]),
            orbitPanel(
                `From above${times(isLove ? 'R' : 'T', gains[stray])}`, rows, size, fromAbove,
                () => ({})),
        ],
        legend:
            distinct(rows, 'sense').map(sense => lineKey(capitalised(sense), senseStyles[sense])),
    };
}

function orbitFigures(table) {
    return groups(having(table, 'major_up'), 'wave', 'mode', 'period', 'depth').map(orbitFigure);
}
