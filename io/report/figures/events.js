// The map of the events that `measure` or `splitting` considered.

const keptEventStyle = {
    colour: ink.blue,
    opacity: 0.75
};
const lostEventStyle = {
    colour: ink.red,
    hollow: true,
    opacity: 0.8
};

/** Parallels and meridians every 30°, as paths of {longitude, latitude}. */
function worldGraticule() {
    return [
        ...steps(-60, 60, 30)
            .map(latitude => steps(0, 360, 1).map(longitude => ({longitude, latitude}))),
        ...steps(0, 330, 30)
            .map(longitude => steps(-90, 90, 1).map(latitude => ({longitude, latitude}))),
    ];
}

/** Dots whose area doubles with each half unit of magnitude. */
function eventDots(rows, style) {
    const sizeOf = magnitude => 14 * 4 ** clamp((magnitude ?? 6) - 6, [-1, 2]);
    const {mark} = dots([], style);
    const enter = {...mark.encode.enter, size: {field: 'size'}};
    return {
        rows: rows.map(row => ({...row, size: sizeOf(row.magnitude)})),
        mark: {...mark, encode: {enter}}
    };
}

/** An event of a catalogue that the station did not record is left out. */
function eventMapFigure(page, size) {
    const [station] = page.table('station');
    const kept = new Set(distinct(page.table('measurements'), 'event'));
    const unrecorded = new Set(
        distinct(alike(page.table('rejections'), {reason: 'no_record'}, 'reason'), 'event'));
    const all = having(page.table('events'), 'distance');
    const events = all.filter(row => kept.has(row.event) || !unrecorded.has(row.event));
    if (events.length === 0) {
        return null;
    }
    const rim = clamp(30 * Math.ceil(greatest(events.map(row => row.distance)) / 30), [30, 180]);
    const placed = isKept =>
        events.filter(row => kept.has(row.event) === isKept)
            .map(
                row => (
                    {...onCompass(row.backazimuth, row.distance / rim), magnitude: row.magnitude}));
    // Near the antipode, a step of 1° would cut right across the map.
    const graticule = worldGraticule().map(path => path.map(one => {
        const {distance, bearing} = seenFrom(station, one);
        return distance < Math.min(rim, 174) ? onCompass(bearing, distance / rim) : {};
    }));
    const distances = rim > 30 ? steps(30, rim - 30, 30) : [10, 20];
    const [good, bad] = [true, false].map(placed);
    const panel = roundPanel('Events about the station', size, 1.14, [
        lines(graticule, {colour: ink.faint, width: 0.6}),
        lines(distances.map(one => ring(one / rim)), {colour: ink.grey, width: 0.6, dash: [2, 3]}),
        line(ring(1), {width: 0.9}),
        eventDots(bad, lostEventStyle),
        eventDots(good, keptEventStyle),
        dots([{x: 0, y: 0}], {shape: 'triangle-up', size: 90}),
        compassPoints(1.07),
        words(
            distances.map(one => ({...onCompass(170, one / rim), text: `${one}°`})),
            {colour: '#444444', size: 10}),
    ]);
    const sized = having(events, 'magnitude').length > 0 ? [6, 7] : [];
    const where = `${latitudeText(Number(station.latitude.toFixed(2)))}, ${
        longitudeText(Number(station.longitude.toFixed(2)))}`;
    return {
        id: 'events',
        title: 'The events',
        caption: `Distance and back-azimuth are true from the station, at ${where}. The faint ` +
            'lines are meridians and parallels, 30° apart.' +
            (all.length > events.length ?
                 ` Left out: ${counted(all.length - events.length, 'event')} with no record.` :
                 ''),
        panels: [panel],
        legend: [
            dotKey(`Kept: ${good.length}`, keptEventStyle),
            dotKey(`Rejected: ${bad.length}`, lostEventStyle),
            ...sized.map(magnitude => ({
                             ...dotKey(`M ${magnitude}`, {colour: ink.grey}),
                             size: eventDots([{magnitude}]).rows[0].size
                         })),
        ],
    };
}
