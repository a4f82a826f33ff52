// Round panels of radius 1, with north up and east to the right.

const onCompass = (bearing, radius) => ({x: radius * sin(bearing), y: radius * cos(bearing)});
const ring = radius => steps(0, 360, 3).map(bearing => onCompass(bearing, radius));

/** A square panel without axes that reaches `extent` from its centre. */
function roundPanel(title, size, extent, layers) {
    const axis = {domain: [-extent, extent], hidden: true};
    return {title, width: size, height: size, x: axis, y: axis, layers};
}

function compassPoints(radius) {
    return words([...'NESW'].map((text, i) => ({...onCompass(90 * i, radius), text})), {size: 12});
}

/** A panel with a rim, and with `rings` of {radius, text} and spokes beneath its layers. */
function compassPanel(title, size, rings, layers) {
    const spokes = steps(0, 330, 30).map(bearing => [{x: 0, y: 0}, onCompass(bearing, 1)]);
    const labels = rings.map(({radius, text}) => ({...onCompass(195, radius), text}));
    return roundPanel(title, size, 1.2, [
        lines([...spokes, ...rings.map(one => ring(one.radius))], {colour: ink.faint, width: 0.6}),
        ...layers,
        line(ring(1), {width: 0.9}),
        compassPoints(1.11),
        words(labels, {colour: '#444444', size: 10}),
    ]);
}

/** Rows of {from, to, inner, outer}: two bearings and two radii. `paint` is Vega's encoding. */
function wedges(rows, paint) {
    const radius = field => ({signal: `scale('x', datum.${field}) - scale('x', 0)`});
    return layer('arc', rows, {
        x: {scale: 'x', value: 0},
        y: {scale: 'y', value: 0},
        startAngle: {field: 'from', mult: Math.PI / 180},
        endAngle: {field: 'to', mult: Math.PI / 180},
        innerRadius: radius('inner'),
        outerRadius: radius('outer'),
        ...paint,
    });
}

/** In the equal-area projection of the lower hemisphere. */
const radiusAtPlunge = plunge => Math.SQRT2 * sin((90 - plunge) / 2);

function onStereonet({trend, plunge}) {
    return onCompass(plunge < 0 ? trend + 180 : trend, radiusAtPlunge(Math.abs(plunge)));
}

/** North, east and down. */
function axisVector({trend, plunge}) {
    return [cos(plunge) * cos(trend), cos(plunge) * sin(trend), sin(plunge)];
}

/**
 * The outline of the axes that lie `size` standard deviations from one. `errors` is the covariance
 * of {trend, plunge, cross} in square degrees. What rises past the rim returns on the far side.
 */
function errorOutline(axis, errors, size) {
    const shrink = Math.max(cos(axis.plunge), 1e-3);
    const along = shrink * Math.sqrt(errors.trend);
    const lean = along > 0 ? shrink * errors.cross / along : 0;
    const rest = Math.sqrt(Math.max(0, errors.plunge - lean ** 2));
    const [centre, level, steeper] = [
        axis, {trend: axis.trend + 90, plunge: 0}, {trend: axis.trend, plunge: axis.plunge + 90}
    ].map(axisVector);
    const points = steps(0, 360, 2).map(phase => {
        const [a, b] = [along * cos(phase), lean * cos(phase) + rest * sin(phase)];
        const turn = Math.min(size * Math.hypot(a, b), 90);
        const bearing = atan2(b, a);
        const [north, east, down] = centre.map(
            (part, i) => part * cos(turn) +
                sin(turn) * (level[i] * cos(bearing) + steeper[i] * sin(bearing)));
        return {trend: atan2(east, north), plunge: atan2(down, Math.hypot(north, east))};
    });
    const crossesRim = i => i > 0 && (points[i].plunge < 0) !== (points[i - 1].plunge < 0);
    return points.flatMap((point, i) => [...(crossesRim(i) ? [{}] : []), onStereonet(point)]);
}

function stereonetPanel(layers) {
    const rings = [30, 60].map(plunge => ({radius: radiusAtPlunge(plunge), text: `${plunge}°`}));
    return compassPanel('', 420, rings, layers);
}
