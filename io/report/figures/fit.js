// The whole fit in one small figure, for the opening of a report. Rows are those of fit.csv.

/** What each datum and its prediction vary by with azimuth, in units of the datum's whole error. */
function variations(fit) {
    const rows = having(fit, 'predicted').filter(row => row.order !== 0 && row.sigma > 0);
    return groups(rows, 'observable', 'mode', 'period', 'order', 'unit').flatMap(own => {
        const level = own[0].order ? 0 : sum(own.map(row => row.predicted)) / own.length;
        return own.map(row => {
            const error = Math.hypot(row.sigma, row.path_sigma);
            return {row, x: (row.predicted - level) / error, y: (row.observed - level) / error};
        });
    });
}

/**
 * The rows of the series, or of the harmonic term, whose prediction stands out most from the
 * errors.
 */
function strongestSeries(points) {
    const keyed = points.map(({row, x}) => ({...row, x, key: row.order ?? `${row.period} s`}));
    const signal = own => sum(own.map(row => row.x ** 2));
    return groups(keyed, 'observable', 'mode', 'key', 'unit')
        .reduce((a, b) => signal(b) > signal(a) ? b : a);
}

/** A panel for one series of measurements or one harmonic term. */
function exampleOfFit(page, fit, first) {
    if (first.order !== null) {
        const own = rows => alike(rows, first, 'observable', 'mode', 'order', 'unit');
        const panel =
            amplitudePanel(own(harmonicData(page, fit)), own(predictedHarmonics(fit)), curveStyle);
        return {...panel, x: periodAxis, title: `${seriesTitle(first)}, ${panel.title}`};
    }
    const own = rows => alike(rows, first, 'observable', 'mode', 'period');
    const rows = own(fittedEvents(fit)).map(row => ({...row, predicted_sigma: null}));
    const implied = alike(page.table('splitting_curves'), {curve: 'implied'}, 'curve');
    const curve = isSplitting(first) && implied.length > 0 ? implied : own(fittedCurves(page, fit));
    const isDense = rows.length > 100;
    const panel =
        seriesPanel(rows, curve, first.path_sigma, bulkDomain(rows, curve, isDense), isDense);
    return {...panel, title: seriesTitle(first) + (isSplitting(first) ? '' : `, ${panel.title}`)};
}

/** Observed against predicted. Among many data, medians show the trend that the scatter hides. */
function agreementPanel(points, total) {
    const ordered = sorted(points, 'x').map(({x, y}) => ({x, y}));
    const isDense = ordered.length > 100;
    const count = Math.min(12, Math.floor(ordered.length / 25));
    const medians = (isDense ? steps(0, count - 1, 1) : []).map(i => {
        const own = ordered.slice(i * ordered.length / count, (i + 1) * ordered.length / count);
        const [x, y] = ['x', 'y'].map(part => quantile(own.map(one => one[part]), 0.5));
        return {x, y};
    });
    const limitOf = part =>
        1.1 * Math.max(0.5, quantile(ordered.map(one => Math.abs(one[part])), isDense ? 0.99 : 1));
    const across = limitOf('x');
    const up = Math.max(across, limitOf('y'));
    const inside = ordered.filter(({x, y}) => Math.abs(x) <= across && Math.abs(y) <= up);
    return {
        title: ordered.length < total ? `${ordered.length} of ${total} data` : `All ${total} data`,
        x: {title: 'Predicted variation / error', domain: [-across, across]},
        y: {title: 'Observed variation / error', domain: [-up, up]},
        layers: [
            dots(
                picked(inside, 1500),
                {colour: ink.blue, size: isDense ? 6 : 16, opacity: isDense ? 0.3 : 1}),
            line([-across, across].map(x => ({x, y: x})), curveStyle),
            dots(medians, medianStyle),
        ],
        hasMedians: isDense,
    };
}

function fitWords({data_explained, misfit_p_value, errors, settings}) {
    if (misfit_p_value === null) {
        return 'The data are too few to test the model.';
    }
    const isAsymmetric = errors?.symmetry.broken;
    if (!data_explained || (isAsymmetric && !settings.path_errors)) {
        return 'The model does not explain the data.';
    }
    return `The model explains the data${isAsymmetric ? ', but only with path errors' : ''}.`;
}

function fitFigure(page) {
    const fit = withOneSplittingPeriod(page.table('fit'));
    const points = variations(fit);
    if (points.length === 0) {
        return null;
    }
    const [first] = strongestSeries(points);
    const panel = exampleOfFit(page, fit, first);
    const agreement = agreementPanel(points, having(fit, 'predicted').length);
    return {
        id: 'fit',
        title: 'The fit',
        caption:
            `${fitWords(page.summary)} (a) The data in which it predicts the clearest signal. ` +
            '(b) The variation with azimuth, in units of each datum’s error, path error included. ' +
            'A good fit scatters by 1 about the line.',
        panels: [{...panel, width: 232, height: 270}, {...agreement, width: 162, height: 270}],
        legend: [
            dotKey('Data', {colour: ink.blue}), lineKey('Predicted', curveStyle),
            ...(first.order === null && first.path_sigma > 0 ?
                    [boxKey('± path error', pathBandStyle)] :
                    []),
            ...(agreement.hasMedians ? [dotKey('Medians', medianStyle)] : [])
        ],
    };
}
