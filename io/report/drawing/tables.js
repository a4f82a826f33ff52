// The tables of a page, and arithmetic on their rows.

const textColumns = new Set(['event', 'detail', 'case', 'station']);

/** The rows of a table that `Csv` wrote, as objects. An empty cell is null. */
function parseTable(text) {
    const cell = /(?:"((?:[^"]|"")*)"|([^,\n]*))(,|\r?\n|$)/y;
    const rows = [];
    let header = null;
    let cells = [];
    while (cell.lastIndex < text.length) {
        const [, quoted, plain, end] = cell.exec(text);
        cells.push(plain ?? quoted.replaceAll('""', '"'));
        if (end === ',') {
            continue;
        }
        if (header) {
            const row = {};
            header.forEach((column, i) => row[column] = parseCell(column, cells[i]));
            rows.push(row);
        }
        header = header ?? cells;
        cells = [];
    }
    return rows;
}

function parseCell(column, text) {
    if (!text) {
        return null;
    }
    const number = textColumns.has(column) ? NaN : Number(text);
    // An apostrophe keeps a spreadsheet from taking text for a formula.
    return Number.isNaN(number) ? text.replace(/^'(?=[=+@-])/, '') : number;
}

/** Lists of the rows that agree in the given columns, in the order in which they first appear. */
function groups(rows, ...columns) {
    const found = new Map();
    for (const row of rows) {
        const key = columns.reduce((text, column) => `${text}|${row[column]}`, '');
        (found.get(key) ?? found.set(key, []).get(key)).push(row);
    }
    return [...found.values()];
}

const sorted = (rows, column) => [...rows].sort((a, b) => a[column] - b[column]);
const distinct = (rows, column) => [...new Set(rows.map(row => row[column]))];
const ascending = values => [...values].sort((a, b) => a - b);
const having = (rows, column) => rows.filter(row => row[column] != null);

/** The rows that agree with `model` in the given columns. */
const alike = (rows, model, ...columns) =>
    rows.filter(row => columns.every(column => row[column] === model[column]));

const sum = values => values.reduce((total, value) => total + value, 0);
const rms = values => Math.sqrt(sum(values.map(value => value * value)) / values.length);
const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);
const greatest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
const largestSize = values => greatest(values.map(Math.abs));
const clamp = (value, [low, high]) => Math.min(high, Math.max(low, value));

function quantile(values, share) {
    const all = ascending(values);
    const place = share * (all.length - 1);
    const below = all[Math.floor(place)];
    return below + (place % 1) * (all[Math.ceil(place)] - below);
}

/** From `first` to `last`, both included. */
const steps = (first, last, step) =>
    Array.from({length: Math.floor((last - first) / step + 1e-9) + 1}, (_, i) => first + i * step);

/** At most `most` of the items, evenly picked, with the first and the last among them. */
const picked = (items, most) => items.length <= most ?
    items :
    steps(0, most - 1, 1).map(i => items[Math.round(i * (items.length - 1) / (most - 1))]);

// Angles are in degrees.
const sin = angle => Math.sin(angle * Math.PI / 180);
const cos = angle => Math.cos(angle * Math.PI / 180);
const atan2 = (y, x) => Math.atan2(y, x) * 180 / Math.PI;
const wrapped = (angle, turn = 360) => (angle % turn + turn) % turn;
