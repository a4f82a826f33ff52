// The layers of a panel. Rows are in the units of its axes, and a style may hold colour, width,
// dash, opacity, shape, size and hollow. Each layer also gives the rows that its axes must hold.

/** A shape for hollow dots. */
const saltire = 'M-1,-1L1,1M-1,1L1,-1';

const scaled = (channel, field = channel) => ({scale: channel, field});

function layer(type, rows, enter, clip = true) {
    return {rows, mark: {type, clip, aria: false, interactive: false, encode: {enter}}};
}

function strokeOf({colour = ink.black, width = 1.5, dash = [], opacity = 1}) {
    return {
        stroke: {value: colour},
        strokeWidth: {value: width},
        strokeOpacity: {value: opacity},
        ...(dash.length > 0 && {strokeDash: {value: dash}}),
    };
}

function fillOf({colour = ink.grey, opacity = 1}) {
    return {fill: {value: colour}, fillOpacity: {value: opacity}};
}

/** Rows for one mark that breaks between the paths, and wherever one lacks a value. */
function joinedPaths(paths) {
    return paths.flatMap(
        path =>
            [...path.map(point => ({...point, isDrawn: point.x != null && point.y != null})),
             {isDrawn: false},
    ]);
}

/** Each path is a list of {x, y}. */
function lines(paths, style = {}) {
    return layer('line', joinedPaths(paths), {
        x: scaled('x'),
        y: scaled('y'),
        defined: {field: 'isDrawn'},
        strokeJoin: {value: 'round'},
        ...strokeOf(style),
    });
}

const line = (path, style) => lines([path], style);

/** Error bars of x, or of y, from rows of {x, y, error}. */
function errorBars(rows, channel, style) {
    const end = (row, sign) => ({x: row.x, y: row.y, [channel]: row[channel] + sign * row.error});
    return lines(rows.map(row => [end(row, -1), end(row, 1)]), {width: 1, ...style});
}

/** Each path is a list of {x, y, y2}. */
function bands(paths, style) {
    const sides = {x: scaled('x'), y: scaled('y'), y2: scaled('y', 'y2')};
    return layer(
        'area', joinedPaths(paths), {...sides, defined: {field: 'isDrawn'}, ...fillOf(style)});
}

function dots(rows, {colour = ink.black, shape = 'circle', size = 28, hollow, opacity = 1} = {}) {
    const paint = hollow ? strokeOf({colour, width: 1.1, opacity}) : fillOf({colour, opacity});
    const symbol = {x: scaled('x'), y: scaled('y'), shape: {value: shape}, size: {value: size}};
    return layer('symbol', rows, {...symbol, ...paint}, false);
}

/** Rows of {x, x2, y, y2}. */
function boxes(rows, style) {
    const sides = {x: scaled('x'), x2: scaled('x', 'x2'), y: scaled('y'), y2: scaled('y', 'y2')};
    return layer('rect', rows, {...sides, ...fillOf(style)});
}

/** As `boxes`, but of one outline, so that no seam shows where two of them meet. */
function joinedBoxes(rows, style) {
    const corners = ({x, x2, y, y2}) => [{x, y}, {x: x2, y}, {x: x2, y: y2}, {x, y: y2}];
    return layer(
        'line', joinedPaths(rows.map(corners)),
        {x: scaled('x'), y: scaled('y'), defined: {field: 'isDrawn'}, ...fillOf(style)});
}

/** Rows of {x, y, text}. */
function words(rows, {colour = ink.black, size = 11, align = 'center'} = {}) {
    const font = {
        fontSize: {value: size},
        align: {value: align},
        baseline: {value: 'middle'},
        fill: {value: colour},
    };
    return layer(
        'text', rows, {x: scaled('x'), y: scaled('y'), text: {field: 'text'}, ...font}, false);
}

/** A line right across the panel, where `channel` has the given value. */
function guide(channel, value, style = {
    colour: ink.grey,
    width: 0.6
}) {
    const [other, extent] = channel === 'x' ? ['y', 'height'] : ['x', 'width'];
    return layer('rule', [{[channel]: value}], {
        [channel]: scaled(channel),
        [other]: {value: 0},
        [other + '2']: {field: {group: extent}},
        ...strokeOf(style),
    });
}

/** A line through points, with a symbol on each. */
const dottedLine =
    (path, style) => [line(path, {width: 1.2, ...style}), dots(having(path, 'y'), style)];

/** The corners of a quantity that is constant in each layer, broken where layers do not meet. */
function stairs(rows, valueOf) {
    const layers = sorted(rows, 'top');
    return layers.flatMap(
        (row, i) =>
            [...(i > 0 && layers[i - 1].bottom !== row.top ? [{}] : []),
             {x: valueOf(row), y: row.top},
             {x: valueOf(row), y: row.bottom},
    ]);
}

/** A legend's entries, in the styles of `lines`, `dots` and `boxes`. */
function lineKey(label, {colour = ink.black, dash = []} = {}) {
    return {label, shape: 'stroke', size: 330, stroke: colour, strokeWidth: 2, strokeDash: dash};
}

function dotKey(label, {colour = ink.black, shape = 'circle', hollow, opacity} = {}) {
    return {label, shape, size: 45, opacity, [hollow ? 'stroke' : 'fill']: colour};
}

function boxKey(label, {colour, opacity}) {
    return {label, shape: 'square', size: 150, fill: colour, opacity};
}
