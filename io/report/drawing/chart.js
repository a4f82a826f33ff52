// Turns a figure into a Vega specification, and that into SVG.
//
// A figure is {id, title, caption, panels, columns, heading, legend}. A panel is
// {title, width, height, x, y, layers, colourBar, colourScale}. An axis is {title, domain, ticks,
// log, reverse, names, bare, hidden}. Without a domain it holds all that the layers draw;
// `names` label the ticks.

const fontFamily = 'Helvetica, Arial, sans-serif';

const chartConfig = {
    background: '#ffffff',
    text: {font: fontFamily},
    title: {font: fontFamily, fontSize: 12, fontWeight: 'normal', anchor: 'start', offset: 5},
    axis: {
        aria: false,
        domain: false,
        labelFont: fontFamily,
        labelFontSize: 11,
        labelOverlap: 'greedy',
        labelSeparation: 4,
        tickColor: '#000000',
        tickSize: 4,
        tickWidth: 0.8,
        titleFont: fontFamily,
        titleFontSize: 12,
        titleFontWeight: 'normal',
    },
    legend: {
        aria: false,
        columnPadding: 14,
        labelFont: fontFamily,
        labelFontSize: 11,
        labelLimit: 0,
        offset: 10,
        titleFont: fontFamily,
        titleFontSize: 12,
        titleFontWeight: 'normal',
        titleLimit: 0,
    },
};

const backazimuthAxis = {
    title: 'Back-azimuth (°)',
    domain: [0, 360],
    ticks: [0, 90, 180, 270, 360]
};
const periodAxis = {
    title: 'Period (s)',
    log: true
};

/** Downward, from the station. */
function depthAxis(deepest) {
    return {title: 'Depth (km)', domain: [0, deepest > 0 ? deepest : 1], reverse: true};
}

/** The range of the values with a margin, which never takes them across zero if they end there. */
function padded(values, isLog = false) {
    if (isLog) {
        return padded(values.filter(value => value > 0).map(Math.log)).map(Math.exp);
    }
    const [low, high] = values.length > 0 ? [least(values), greatest(values)] : [0, 1];
    const isFlat = high - low <= 1e-9 * Math.abs(high);
    const margin = isFlat ? 0.05 * Math.abs(high) || 1 : 0.06 * (high - low);
    return [low === 0 && !isFlat ? 0 : low - margin, high + margin];
}

/** The values that some layers draw along x or y. */
function reach(layers, channel) {
    const values = [];
    for (const {rows} of layers) {
        for (const field of [channel, `${channel}2`]) {
            rows.forEach(row => Number.isFinite(row[field]) && values.push(row[field]));
        }
    }
    return values;
}

/** The numbers in a range that are a power of ten times one of `leading`. */
function roundNumbers([low, high], leading = [1, 2, 5]) {
    return steps(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)), 1)
        .flatMap(power => leading.map(digit => Number(`${digit}e${power}`)))
        .filter(value => value >= low && value <= high);
}

/** As many in each decade as there is room for. Vega chooses them for a short axis. */
function logTicks(domain) {
    const decades = Math.log10(domain[1] / domain[0]);
    const leading = decades > 2.5 ? [1] : decades > 1 ? [1, 2, 5] : [1, 2, 3, 5, 7];
    return decades < 0.4 ? undefined : roundNumbers(domain, leading);
}

/** The label of a tick, in Vega's language. */
function labelExpression({names, ticks, log}) {
    if (names) {
        return `${JSON.stringify(names)}[indexof(${JSON.stringify(ticks)}, datum.value)]`;
    }
    return log ? `format(datum.value, '~g')` : `replace(replace(datum.label, '-', '−'), ',', '')`;
}

function scaleAndAxis(panel, channel) {
    const {title, ticks, log, reverse, bare, hidden} = panel[channel];
    const domain = panel[channel].domain ?? padded(reach(panel.layers, channel), log);
    const length = channel === 'x' ? panel.width : panel.height;
    const scale = {
        name: channel,
        type: log ? 'log' : 'linear',
        domain,
        range: channel === 'x' || reverse ? [0, length] : [length, 0],
        zero: false,
    };
    const values = ticks ?? (log ? logTicks(domain) : undefined);
    const axis = {
        scale: channel,
        orient: channel === 'x' ? 'bottom' : 'left',
        title: bare ? undefined : title,
        labels: !bare,
        values,
        tickCount: values?.length ?? clamp(Math.round(length / 50), [4, 10]),
        encode: {labels: {update: {text: {signal: labelExpression(panel[channel])}}}},
    };
    return {scale, axis: hidden ? null : axis};
}

function panelSpec(panel, letter, name) {
    const parts = ['x', 'y'].map(channel => scaleAndAxis(panel, channel));
    const layers = panel.layers.filter(one => one.rows.length > 0);
    const size = {width: {value: panel.width}, height: {value: panel.height}};
    const frame = panel.x.hidden ? {} : strokeOf({width: 0.8});
    const text = [letter, panel.title].filter(Boolean).join(' ');
    const title = {text: {value: text}, y: {value: -8}, fontSize: {value: 12}};
    const spills = one => parts.some(
        ({scale}) => reach([one], scale.name).some(value => value !== clamp(value, scale.domain)));
    const markOf = (one, i) =>
        ({...one.mark, clip: one.mark.clip && spills(one), from: {data: `${name}_${i}`}});
    const spec = {
        type: 'group',
        aria: false,
        encode: {enter: {...size, ...frame}},
        signals: ['width', 'height'].map(side => ({name: side, value: panel[side]})),
        data: layers.map((one, i) => ({name: `${name}_${i}`, values: one.rows})),
        scales: parts.map(part => part.scale),
        axes: parts.map(part => part.axis).filter(Boolean),
        marks: [
            ...layers.map(markOf),
            // Vega's own title would sit higher on a panel whose axis has labels.
            {type: 'text', aria: false, encode: {enter: title}},
        ],
    };
    const {domain, ...bar} = panel.colourBar ?? {};
    if (panel.colourBar || panel.colourScale) {
        spec.scales.push({
            name: 'colour',
            domain,
            zero: false,
            range: {scheme: 'viridis'},
            ...panel.colourScale
        });
    }
    if (panel.colourBar) {
        spec.legends = [{fill: 'colour', gradientLength: 0.6 * panel.height, tickCount: 6, ...bar}];
    }
    return spec;
}

function legendSpec(entries, width) {
    const domain = entries.map(entry => entry.label);
    const defaults = {
        fill: 'transparent',
        stroke: 'transparent',
        shape: 'circle',
        size: 45,
        strokeWidth: 1.1,
        strokeDash: [],
        opacity: 1,
    };
    const channels = Object.keys(defaults);
    const range = name => entries.map(entry => entry[name] ?? defaults[name]);
    const room = 34 + 5.4 * greatest(domain.map(label => label.length));
    return {
        scales: channels.map(name => ({name, type: 'ordinal', domain, range: range(name)})),
        legends: [{
            ...Object.fromEntries(channels.map(name => [name, name])),
            orient: 'bottom',
            direction: 'horizontal',
            clipHeight: 14,
            columns: width > room * domain.length * 0.85 ? 0 :
                                                           Math.max(1, Math.floor(width / room)),
        }],
    };
}

function figureSpec({panels, columns = panels.length, heading, legend = []}) {
    const letter = i =>
        panels.length > 1 && panels.length <= 26 ? `(${String.fromCharCode(97 + i)})` : '';
    const width = sum(panels.slice(0, columns).map(panel => panel.width + 45));
    const title = {text: heading, fontSize: 13, fontWeight: 'bold', offset: 8, limit: width + 200};
    return {
        padding: 6,
        config: chartConfig,
        layout: {columns, padding: {row: 12, column: 16}, align: 'each', bounds: 'full'},
        marks: panels.map((panel, i) => panelSpec(panel, letter(i), `panel${i}`)),
        ...(heading && {title}),
        ...(legend.length > 0 && legendSpec(legend, Math.max(width, 320))),
    };
}

/** The figure as an `svg` element. */
async function figureSvg(figure) {
    const view = new vega.View(vega.parse(figureSpec(figure)), {renderer: 'none', logLevel: 2});
    const svg = await view.toSVG();
    view.finalize();
    // A hundredth of a pixel is fine enough, and XML has no way to write the characters below.
    return svg.replace(/<path [^>]*>/g, path => path.replace(/(\.\d\d)\d{5,}(?![\de])/g, '$1'))
        .replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, '\ufffd');
}

const svgFile = svg => `<?xml version="1.0" encoding="UTF-8"?>\n${svg}\n`;

/** Gives the panels one domain along x or y, which holds what any of them draws. */
function sharing(channel, panels) {
    const values = panels.flatMap(panel => reach(panel.layers, channel));
    const domain = padded(values, panels[0]?.[channel].log);
    return panels.map(panel => ({...panel, [channel]: {...panel[channel], domain}}));
}

/**
 * Panels of one y axis in rows, labelled only at the left. If their x axes mean the same, pass
 * `sameX` to title only the lowest. If each has its own range of y, pass `ownY`.
 */
function tiled(panels, columns, {sameX = false, ownY = false} = {}) {
    const tile = (panel, i) => ({
        ...panel,
        x: sameX && i + columns < panels.length ? {...panel.x, title: undefined} : panel.x,
        y: i % columns === 0 ? panel.y : {...panel.y, title: undefined, bare: !ownY},
    });
    return {panels: panels.map(tile), columns: Math.min(columns, panels.length)};
}

/** The number of columns, up to `most`, that fills the fewest rows most evenly. */
const evenColumns = (count, most) => Math.ceil(count / Math.ceil(count / most));
