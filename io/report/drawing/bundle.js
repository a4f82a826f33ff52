// Links Vega's bundle or its modules, which the build puts in `vegaModules`.

/** The parts of Vega that the figures use. */
function linkVega() {
    const linked = new Map();
    const link = name => {
        if (!linked.has(name)) {
            const exports = {};
            // Debian names one file differently from its module.
            vegaModules[name.replace(/selections$/, 'selection')](exports, {exports}, link);
            linked.set(name, exports);
        }
        return linked.get(name);
    };
    if ('vega' in vegaModules) {
        return link('vega');
    }
    Object.assign(
        link('vega-dataflow').transforms, link('vega-transforms'), link('vega-view-transforms'),
        link('vega-encode'));
    return {...link('vega-scale'), ...link('vega-parser'), ...link('vega-view')};
}

const vega = linkVega();
