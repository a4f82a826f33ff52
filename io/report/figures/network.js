// The maps of `network`. A map is {stations, projection}, where `stations` holds the rows of
// stations.csv by name. A bar is {station, strength, direction}.

const clearBarStyle = {
    colour: ink.blue,
    width: 2.6
};
const unclearBarStyle = {
    colour: ink.grey,
    width: 1.3
};
const fanStyle = {
    colour: ink.sky,
    opacity: 0.4
};
const barlessStyle = {
    colour: ink.red,
    shape: saltire,
    hollow: true
};

/** Pixels for each unit of strength, such that nearly all bars are shorter than the spacing. */
function barScale(map, bars) {
    const {width, height} = map.projection.panel([]);
    const spacing =
        Math.sqrt((width - 2 * mapMargin) * (height - 2 * mapMargin) / map.stations.size);
    const typical = quantile(bars.map(bar => bar.strength), bars.length > 20 ? 0.95 : 1) || 1;
    const reference = roundNumbers([typical / 3, typical]).at(-1);
    return {reference, pixels: clamp(0.9 * spacing, [6, 60]) / typical};
}

/** The centre of a bar, its bearing on the page, and half of its length in pixels. */
function placedBar({stations, projection}, scale, bar) {
    const station = stations.get(bar.station);
    const bearing = projection.north(station) + bar.direction;
    return {...projection.place(station), bearing, half: scale.pixels * bar.strength / 2};
}

function barLayer(map, scale, bars, style) {
    const ends = ({x, y, bearing, half}) => [-half, half].map(length => {
        const offset = onCompass(bearing, length * map.projection.pixel);
        return {x: x + offset.x, y: y + offset.y};
    });
    const width = style.width * (map.stations.size > 400 ? 0.5 : 1);
    return lines(bars.map(bar => ends(placedBar(map, scale, bar))), {...style, width});
}

/** A fan about each end of a bar, of two sigmas to either side. */
function fanLayer(map, scale, bars) {
    const fans = bars.flatMap(bar => {
        const {bearing, ...fan} = placedBar(map, scale, bar);
        const error = 2 * bar.sigma_direction;
        return [bearing, bearing + 180].map(end => ({...fan, from: end - error, to: end + error}));
    });
    return layer('arc', fans, {
        x: scaled('x'),
        y: scaled('y'),
        startAngle: {field: 'from', mult: Math.PI / 180},
        endAngle: {field: 'to', mult: Math.PI / 180},
        outerRadius: {field: 'half'},
        ...fillOf(fanStyle),
    });
}

/**
 * The names of a few stations. Each takes the first free place about its station, clear of the
 * other names and of `bars`, which `placedBar` gives. A name that finds none is left out.
 */
function nameLayer({stations, projection: {pixel, place, panel}}, bars) {
    const few = stations.size <= 60 ? [...stations.values()] : [];
    const along = ({x, y, bearing, half}) => steps(-half, half, 3).map(length => {
        const offset = onCompass(bearing, length * pixel);
        return {x: x + offset.x, y: y + offset.y, width: 4, height: 4};
    });
    const taken = few.length > 0 ?
        [...few.map(one => ({...place(one), width: 6, height: 6})), ...bars.flatMap(along)] :
        [];
    const [left, right] = panel([]).x.domain;
    const isFree = box => box.x - box.width * pixel / 2 > left &&
        box.x + box.width * pixel / 2 < right &&
        taken.every(
            one => 2 * Math.abs(one.x - box.x) > (one.width + box.width) * pixel ||
                2 * Math.abs(one.y - box.y) > (one.height + box.height) * pixel);
    const sides = [[0, -1], [1, 0], [-1, 0], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];
    const shown = few.flatMap(station => {
        const text = [...station.station].slice(0, 16).join('');
        const [width, height] = [textWidth(text, '10px'), 11];
        const {x, y} = place(station);
        const box = [5, 10]
                        .flatMap(gap => sides.map(([across, up]) => ({
                                                      text,
                                                      width,
                                                      height,
                                                      x: x + across * (width / 2 + gap) * pixel,
                                                      y: y + up * (height / 2 + gap) * pixel,
                                                  })))
                        .find(isFree);
        taken.push(...(box ? [box] : []));
        return box ? [box] : [];
    });
    return words(shown, {size: 10, colour: '#333333'});
}

/** The panel, with the stations and with a bar of `key` above its right corner. */
function mapPanel(map, scale, key, bars, layers) {
    const {pixel, place, panel} = map.projection;
    const drawn = new Set(bars.map(bar => bar.station));
    const places =
        has => [...map.stations.values()].filter(one => drawn.has(one.station) === has).map(place);
    const {x, y} = panel([]);
    const [right, top] = [x.domain[1], y.domain[1] + 11 * pixel];
    const left = right - scale.reference * scale.pixels * pixel;
    const keyBar = line([{x: left, y: top}, {x: right, y: top}], {width: 2.6});
    return panel([
        ...layers,
        dots(map.stations.size <= 400 ? places(true) : [], {size: 12}),
        dots(places(false), barlessStyle),
        nameLayer(map, bars.map(bar => placedBar(map, scale, bar))),
        {...keyBar, mark: {...keyBar.mark, clip: false}},
        words([{x: left - 6 * pixel, y: top, text: key}], {align: 'right'}),
    ]);
}

function barlessKeys(map, bars, label) {
    return distinct(bars, 'station').length < map.stations.size ? [dotKey(label, barlessStyle)] :
                                                                  [];
}

function fabricMapFigure(map, scale, bars) {
    const [{depth, parameter}] = bars;
    const [clear, unclear] = [1, 0].map(is_clear => alike(bars, {is_clear}, 'is_clear'));
    const fanned = map.stations.size <= 400 ? clear : [];
    const symbol = parameter === 'G' ? 'G/L' : '|γ|';
    const layers = groups(bars, 'top', 'bottom');
    const panel = mapPanel(map, scale, `${symbol} = ${short(100 * scale.reference)} %`, bars, [
        fanLayer(map, scale, fanned),
        barLayer(map, scale, unclear, unclearBarStyle),
        barLayer(map, scale, clear, clearBarStyle),
    ]);
    return {
        id: `map-${depth}km`,
        title: `Fast directions at ${short(depth, 4)} km`,
        caption: (parameter === 'G' ? 'Each bar lies along the fast direction of G' :
                                      'Each bar lies along a fast axis, or across a slow one') +
            (layers.length === 1 ? `, in the layer of ${depthRange(bars[0].top, bars[0].bottom)}` :
                                   '') +
            `. Its length is ${
                     symbol}. A fabric is clear if it is found at the 5 % level, and its ` +
            `direction is known to 20°. ${map.projection.name} projection.`,
        panels: [{...panel, title: `Fast direction at ${short(depth, 4)} km`}],
        legend: [
            ...(clear.length > 0 ? [lineKey('Clear', clearBarStyle)] : []),
            ...(fanned.length > 0 ? [boxKey('Direction ± 2σ', fanStyle)] : []),
            ...(unclear.length > 0 ? [lineKey('Unclear', unclearBarStyle)] : []),
            ...barlessKeys(map, bars, 'No result'),
        ],
    };
}

function splittingMapFigure(map, bars) {
    const scale = barScale(map, bars);
    const kinds = [
        {source: 'measured', label: 'Measured', colour: ink.orange, width: 4.5},
        {source: 'implied', label: 'Implied by the model', colour: ink.black, width: 1.5},
    ].filter(kind => alike(bars, kind, 'source').length > 0);
    const layers = kinds.map(kind => barLayer(map, scale, alike(bars, kind, 'source'), kind));
    const panel = mapPanel(map, scale, `Delay = ${seconds(scale.reference)}`, bars, layers);
    return {
        id: 'map-splitting',
        title: 'SKS splitting',
        caption: 'Each bar lies along the fast direction, and its length is the delay. All are ' +
            `drawn, whatever their errors, which station_splitting.csv gives. ${
                     map.projection.name} projection.`,
        panels: [{...panel, title: 'SKS splitting'}],
        legend:
            [...kinds.map(kind => lineKey(kind.label, kind)), ...barlessKeys(map, bars, 'None')],
    };
}

function stationMapFigure(map) {
    const {place, panel, name} = map.projection;
    return {
        id: 'stations',
        title: 'The stations',
        caption: `None has a fast direction at the depths of the maps. ${name} projection.`,
        panels: [panel([dots([...map.stations.values()].map(place)), nameLayer(map, [])])],
    };
}

function networkPage(page) {
    const [rows, bars, splitting] = ['stations', 'bars', 'splitting_bars'].map(page.table);
    const map = {
        stations: new Map(rows.map(row => [row.station, row])),
        projection: projectionFor(rows, 900, 440),
    };
    // One scale lets the depths be compared.
    const scale = bars.length > 0 && barScale(map, bars);
    const [first = stationMapFigure(map), ...others] =
        groups(bars, 'depth').map(own => fabricMapFigure(map, scale, own));
    return {
        title: 'Network',
        verdict: page.text('verdict').split('\n').filter(Boolean),
        opening: [first],
        sections: [
            section('Other depths', others),
            section('Splitting', [splitting.length > 0 && splittingMapFigure(map, splitting)]),
        ],
    };
}
