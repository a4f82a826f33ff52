// Map projections that keep angles, so that a bar points along its true direction. A projection is
// {place, north, pixel, panel}: the {x, y} of a {longitude, latitude}, the bearing of north on the
// page there, the length of a pixel, and a function that puts layers on the map.

const graticuleStyle = {
    colour: ink.faint,
    width: 0.6
};

/** Pixels about the outermost stations, which hold half of the longest bar and a name. */
const mapMargin = 44;

function degreesText(angle, sides) {
    const size = Number(Math.abs(angle).toFixed(6));
    return `${size}°${size % 180 === 0 ? '' : sides[angle > 0 ? 0 : 1]}`;
}
const longitudeText = angle => degreesText(wrapped(angle + 180) - 180, 'EW');
const latitudeText = angle => degreesText(angle, 'NS');

/** About `count` round angles within a range. */
function roundAngles([low, high], count) {
    const step =
        [...roundNumbers([1e-4, 10]), 15, 30].find(one => one >= (high - low) / count) ?? 60;
    return steps(Math.ceil(low / step), Math.floor(high / step), 1).map(i => i * step);
}

/** The narrowest range of longitude that holds the places, which may run across 180°. */
function longitudeRange(places) {
    const all = ascending(places.map(one => wrapped(one.longitude + 180) - 180));
    const gaps = all.map((one, i) => one - (i > 0 ? all[i - 1] : all.at(-1) - 360));
    const west = all[gaps.indexOf(greatest(gaps))];
    return [west, west + 360 - greatest(gaps)];
}

/** Mercator's, at most `width` by `height` pixels. A place beyond 85° is drawn at 85°. */
function mercatorProjection(places, width, height) {
    const stretched = latitude => Math.atanh(sin(clamp(latitude, [-85, 85]))) * 180 / Math.PI;
    const [west, east] = longitudeRange(places);
    const middle = (west + east) / 2;
    const ranges = [
        [west, east], [least, greatest].map(end => end(places.map(one => stretched(one.latitude))))
    ];
    const sizes = ranges.map(([low, high]) => high - low);
    const pixel =
        greatest([width, height].map((side, i) => sizes[i] / (side - 2 * mapMargin))) || 0.005;
    const sides =
        [400, 220].map((side, i) => Math.max(side, Math.round(sizes[i] / pixel) + 2 * mapMargin));
    const [across, up] = ranges.map(
        ([low, high], i) => [-1, 1].map(sign => (low + high + sign * sides[i] * pixel) / 2));
    const meridians = roundAngles(across, sides[0] / 70);
    const parallels = roundAngles(
        up.map(y => clamp(atan2(Math.sinh(y * Math.PI / 180), 1), [-85, 85])), sides[1] / 55);
    const x = {domain: across, ticks: meridians, names: meridians.map(longitudeText)};
    const y = {domain: up, ticks: parallels.map(stretched), names: parallels.map(latitudeText)};
    const graticule = [
        ...x.ticks.map(one => guide('x', one, graticuleStyle)),
        ...y.ticks.map(one => guide('y', one, graticuleStyle)),
    ];
    return {
        name: 'Mercator',
        pixel,
        place: one =>
            ({x: middle + wrapped(one.longitude - middle + 180) - 180, y: stretched(one.latitude)}),
        north: () => 0,
        panel: layers =>
            ({width: sides[0], height: sides[1], x, y, layers: [...graticule, ...layers]}),
    };
}

/** Stereographic about the north pole if `sign` is 1, or about the south pole if it is −1. */
function polarProjection(places, sign, size) {
    const radius = latitude => Math.tan((90 - sign * latitude) * Math.PI / 360);
    const outermost =
        Math.max(radius(sign * 89.9), greatest(places.map(one => radius(one.latitude))));
    const pixel = outermost / (size / 2 - mapMargin - 20);
    const rim = outermost + (mapMargin - 20) * pixel;
    const bearing = longitude => sign > 0 ? 180 - longitude : longitude;
    const parallels = roundAngles([90 - 2 * atan2(rim, 1), 90 - 1e-6], 4).map(one => sign * one);
    const meridians = steps(0, 330, 30);
    const graticule = [
        lines(
            [
                ...parallels.map(one => ring(radius(one))),
                ...meridians.map(one => [{x: 0, y: 0}, onCompass(one, rim)]),
            ],
            graticuleStyle),
        line(ring(rim), {width: 0.8}),
        words(meridians.map(
            one => ({...onCompass(bearing(one), rim + 20 * pixel), text: longitudeText(one)}))),
        words(
            parallels.map(one => ({...onCompass(195, radius(one)), text: latitudeText(one)})),
            {colour: ink.grey, size: 10}),
    ];
    return {
        name: 'Polar stereographic',
        pixel,
        place: one => onCompass(bearing(one.longitude), radius(one.latitude)),
        north: one => sign > 0 ? -one.longitude : one.longitude,
        panel: layers => roundPanel('', size, pixel * size / 2, [...graticule, ...layers]),
    };
}

/** Polar for places that surround a pole or come close to it, and otherwise Mercator's. */
function projectionFor(places, width, height) {
    const [west, east] = longitudeRange(places);
    const latitudes = places.map(one => one.latitude);
    const sign = Math.sign(latitudes[0]);
    const isAtPole = latitudes.every(one => sign * one > 50) &&
        (east - west > 90 || largestSize(latitudes) > 85);
    return isAtPole ? polarProjection(places, sign, Math.min(width, height + 60)) :
                      mercatorProjection(places, width, height);
}

/** The {distance, bearing} of a place from a centre, on a sphere. Both are in degrees. */
function seenFrom(centre, {longitude, latitude}) {
    const turn = longitude - centre.longitude;
    const east = cos(latitude) * sin(turn);
    const north =
        cos(centre.latitude) * sin(latitude) - sin(centre.latitude) * cos(latitude) * cos(turn);
    const up =
        sin(centre.latitude) * sin(latitude) + cos(centre.latitude) * cos(latitude) * cos(turn);
    return {distance: atan2(Math.hypot(east, north), up), bearing: atan2(east, north)};
}
