// The figures of `forward` and `kernels`, and the page of any printed tables.

/** Rows without a value break the line, and one that stands alone is a dot. */
function curveLayers(path, style) {
    const lone = path.filter(
        (point, i) => point.y !== null && path[i - 1]?.y == null && path[i + 1]?.y == null);
    return [line(path, style), dots(lone, style)];
}

/** Panels of different observables, each with its own y axis. */
function observableFigure(id, title, caption, panels, legend) {
    const sized = panels.map(panel => ({...panel, width: 255, height: 160}));
    return panels.length > 0 &&
        {id, title, caption, legend, panels: sized, columns: evenColumns(panels.length, 3)};
}

function azimuthFigure(rows) {
    const {colourOf, legend} = periodColours(rows);
    const azimuths = distinct(rows, 'azimuth');
    const [first, last] = [least(azimuths), greatest(azimuths)];
    const isCompass = first >= 0 && last <= 360 && last - first > 180;
    const goesRound =
        isCompass && first === 0 && Math.abs(last + 360 / azimuths.length - 360) < 1e-6;
    const x = {...(isCompass && backazimuthAxis), title: 'Azimuth of travel (°)'};
    const panels =
        groups(rows, 'observable', 'mode')
            .filter(own => having(own, 'value').length > 0)
            .map(own => {
                const mean = series => sum(having(series, 'value').map(row => row.value)) /
                    having(series, 'value').length;
                const {symbol} = observables[own[0].observable];
                const isRelative = hasMean(own[0].observable) && legend.length > 1;
                const layers = groups(own, 'period').flatMap(series => {
                    const level = mean(series);
                    const y = ({value}) => isRelative && value !== null ?
                        Number((100 * (value / level - 1)).toFixed(7)) :
                        value;
                    const path =
                        sorted(series, 'azimuth').map(row => ({x: row.azimuth, y: y(row)}));
                    const closing = goesRound ? [{...path[0], x: 360}] : [];
                    return curveLayers([...path, ...closing], {colour: colourOf(series[0].period)});
                });
                const title =
                    isRelative ? `${symbol}, from its mean (%)` : valueTitle(own[0].observable);
                return {title: seriesTitle(own[0]), x, y: {title}, layers};
            });
    return observableFigure(
        'azimuth', 'Against azimuth', 'A line breaks where its mode does not exist.', panels,
        legend);
}

function dispersionFigure(rows, hasSpread) {
    const panels =
        groups(rows, 'observable').filter(own => having(own, 'value').length > 0).map(own => {
            const layers = groups(own, 'mode').flatMap(branch => {
                const style = kindStyle(branch[0].mode);
                const spans = groups(sorted(branch, 'period'), 'period').map(series => {
                    const values = having(series, 'value').map(row => row.value);
                    const of = measure => values.length > 0 ? measure(values) : null;
                    return {
                        x: series[0].period,
                        y: of(least),
                        y2: of(greatest),
                        mean: of(all => sum(all) / all.length)
                    };
                });
                return [
                    bands(hasSpread ? [spans] : [], {...style, opacity: 0.25}),
                    ...dottedLine(spans.map(({x, mean}) => ({x, y: mean})), {...style, size: 14}),
                ];
            });
            const {observable} = own[0];
            return {
                title: observables[observable].title,
                x: periodAxis,
                y: {title: valueTitle(observable)},
                layers
            };
        });
    const legend = distinct(having(rows, 'value'), 'mode')
                       .map(mode => dotKey(`Mode ${mode}`, kindStyle(mode)));
    const caption = hasSpread ? 'The mean and the range over the azimuths.' :
                                `At an azimuth of ${short(rows[0].azimuth)}°.`;
    return observableFigure('dispersion', 'Against period', caption, panels, legend);
}

/** Sets round-off to zero, and leaves out an observable that is then zero throughout. */
function withoutZeros(rows, column, noise) {
    const cleared = rows.map(
        row => row[column] !== null && Math.abs(row[column]) < noise ? {...row, [column]: 0} : row);
    const kept = groups(cleared, 'observable').filter(own => own.some(row => row[column]));
    return kept.length > 0 ? kept.flat() : cleared;
}

function predictionFigures(table) {
    const rows = withoutZeros(table, 'value', 1e-9);
    const hasAzimuths = distinct(rows, 'azimuth').length > 1;
    const hasPeriods = distinct(rows, 'period').length > 1;
    return [
        hasAzimuths && azimuthFigure(rows),
        (hasPeriods || !hasAzimuths) && dispersionFigure(rows, hasAzimuths)
    ];
}

function eigenfunctionFigures(table) {
    const parts = [['radial', 'R'], ['transverse', 'T'], ['up', 'Z']].flatMap(
        ([name, letter]) => [[`${name}_real`, `Re ${letter}`], [`${name}_imag`, `Im ${letter}`]]);
    return groups(having(table, 'up_real'), 'wave', 'mode', 'azimuth').map(rows => {
        const {wave, mode, azimuth} = rows[0];
        const size = column => largestSize(rows.map(row => row[column]));
        const peak = greatest(parts.map(([column]) => size(column)));
        const panels =
            parts.filter(([column]) => size(column) >= 1e-8 * peak)
                .map(
                    ([column, title]) =>
                        ({title, unit: '', rows: rows.map(row => ({...row, value: row[column]}))}));
        return kernelFigure(
            `eigenfunctions-${wave}-${mode}-${azimuth}`,
            `${capitalised(wave)} mode ${mode}, azimuth ${short(azimuth)}°`,
            'Scaled to ∫ρ|u|² dz = 1, in g/cm³ and km. Parts that vanish are left out.', panels,
            'Motion');
    });
}

/** A row for each number of a table of kernels, named for the term that it belongs to. */
function kernelTerms(table) {
    const edges = having(table, 'top').map(row => row.bottom ?? row.top);
    // The half-space has no bottom.
    const floor = 1.25 * greatest(edges) || 1;
    return table.flatMap(row => {
        const place = row.depth == null ? {...row, bottom: row.bottom ?? floor} : row;
        const terms = 'kernel' in row ? [[`at ${short(row.azimuth)}°`, row.kernel]] :
            row.order === 0           ? [['mean', row.cos]] :
                                        [[`cos ${row.order}θ`, row.cos], [`sin ${row.order}θ`, row.sin]];
        return terms.filter(([, value]) => value !== null).map(([
                                                                   term, value
                                                               ]) => ({...place, term, value}));
    });
}

function kernelFigures(table) {
    return groups(kernelTerms(table), 'observable', 'mode').map(rows => {
        const peak = largestSize(rows.map(row => row.value));
        const unit = kernelUnit(rows[0].observable, rows[0].depth == null);
        const per = name => /^c\d\d$/.test(name) ? ' per GPa' : name === 'rho' ? ' per g/cm³' : '';
        const panels = groups(rows, 'parameter', 'term')
                           .filter(own => largestSize(own.map(row => row.value)) > 1e-9 * peak)
                           .map(own => ({
                                    title: `${parameterSymbol(own[0].parameter)}, ${own[0].term}`,
                                    unit: (unit + per(own[0].parameter)).trim(),
                                    rows: own,
                                }));
        return panels.length > 0 &&
            kernelFigure(
                   `kernels-${seriesId(rows[0])}`, `Kernels of ${seriesTitle(rows[0])}`,
                   'The change per unit of each parameter. Those that vanish are left out.',
                   panels);
    });
}

function tanimotoFigures(table) {
    return groups(having(having(table, 'depth'), 'value'), 'mode').map(rows => {
        const panels =
            groups(rows, 'term')
                .filter(own => own.some(row => row.value !== 0))
                .map(own => ({
                         title: own[0].term.replace(/_(\d)/, (_, digit) => '₀₁₂₃₄'[digit]),
                         unit: 's⁻² per km',
                         rows: own
                     }));
        return panels.length > 0 &&
            kernelFigure(
                   `terms-${rows[0].mode}`, withMode('Tanimoto’s terms', rows[0].mode),
                   'Those that vanish are left out.', panels, 'Integrand');
    });
}

function tablesPage(page) {
    const drawn = (title, name, draw) => {
        const rows = page.table(name);
        return section(title, rows.length > 0 ? draw(rows) : []);
    };
    const harmonics = rows =>
        harmonicFigures([], rows.filter(row => Math.abs(row.amplitude) > 1e-9));
    const sections = [
        drawn('Predictions', 'predictions', predictionFigures),
        drawn('Harmonics', 'harmonics', harmonics),
        drawn('Eigenfunctions', 'eigenfunctions', eigenfunctionFigures),
        drawn('Kernels', 'kernels', kernelFigures),
        drawn('Terms', 'tanimoto_terms', tanimotoFigures),
        drawn('Orbits', 'orbits', orbitFigures),
        drawn('Media', 'media', mediaFigures),
        drawn('Body waves', 'body_waves', bodyWaveFigures),
        drawn('Body waves by direction', 'body_wave_map', bodyWaveMaps),
    ];
    return {
        title: sections.find(one => one.figures.length > 0)?.title ?? 'Figures',
        verdict: [],
        sections
    };
}
