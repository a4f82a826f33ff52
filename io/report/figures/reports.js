// The pages of `sample`, `invert`, `resolution`, `recover` and `harmonics`. Each function gives
// the plan of its page: see `planOf`.

const posteriorWords = {
    line: 'Estimate',
    bands: '± 1σ, 2σ',
    caption: 'The bands are of the linearised posterior.',
    spread: 'the linearised posterior',
};

/** The lines of the printed summary that start in one of the given ways. */
function summaryLines(page, ...starts) {
    const all = page.text('summary').split('\n');
    return starts.flatMap(start => all.filter(one => one.startsWith(start)));
}

function inversionHeadline(summary) {
    if (!summary.converged) {
        return 'The fit did not converge, so its numbers are not to be trusted.';
    }
    const found = summary.isotropy_p_value === null ? 'These data cannot test for anisotropy' :
        summary.anisotropy_detected                 ? 'Anisotropy is detected' :
                                                      'No anisotropy is detected';
    if (summary.misfit_p_value === null) {
        return `${found}.`;
    }
    if (!summary.data_explained) {
        return `${found}. The model does not explain the data.`;
    }
    return summary.errors?.symmetry.broken ?
        `${found}. The data break the 180° symmetry of a layered medium.` :
        `${found}. The model explains the data.`;
}

/** The rows of fit.csv that are measurements, as the figures of measurements take them. */
function fittedEvents(fit) {
    return having(fit, 'backazimuth')
        .map(row => ({...row, value: row.observed, isSetAside: row.predicted === null}));
}

/** The predicted curves. A result's tables alone give them only at the data. */
function fittedCurves(page, fit) {
    const curves = page.table('curves');
    return curves.length > 0 ? curves :
                               having(having(fit, 'backazimuth'), 'predicted')
                                   .map(row => ({...row, value: row.predicted}));
}

function fitSections(page) {
    const fit = withOneSplittingPeriod(page.table('fit'));
    const errors = page.table('errors');
    const events = fittedEvents(fit);
    return [
        section(
            'Data and prediction',
            [
                ...measurementFigures(events, fittedCurves(page, fit), errors, 'Predicted'),
                ...harmonicFigures(harmonicData(page, fit), predictedHarmonics(fit)),
                splittingFigure(page, events.filter(isSplitting)),
            ]),
        section(
            'Coverage and residuals',
            [coverageFigure(events), symmetryFigure(events, errors), residualFigure(fit)]),
    ];
}

function samplePage(page) {
    const {answer, converged, data_explained, fabrics} = page.summary;
    const [fabric, ...more] = posteriorFigures(page);
    return {
        title: 'Posterior',
        verdict: answer,
        // The answer starts with each reason to distrust it, and then says where a fabric is
        // likely.
        shown: 1 + [converged, data_explained].filter(isSound => !isSound).length,
        table: layerTable(fabrics),
        opening: [fabric, fitFigure(page)],
        sections: [section('More of the fabric', more), ...fitSections(page)],
    };
}

function inversionPage(page) {
    const {summary} = page;
    const profile = page.table('profile');
    // Ties that differ from layer to layer are left to the settings.
    const words = {...posteriorWords, ties: summary.settings.layer ? [] : summary.settings.tie};
    const others = summary.alternatives.map((_, i) => page.table(`alternative_${i + 1}_profile`));
    const [fabric, ...more] =
        fabricFigures(profile, page.table('truth'), words, page.table('axis_errors'), others);
    return {
        title: 'Inversion',
        verdict: [
            inversionHeadline(summary),
            ...summaryLines(
                page, 'Anisotropy:', 'Layered medium:', 'Clearest fabric:', '180° symmetry:',
                'Fit:', 'Sensor ', 'For SKS,', 'The measured splitting', 'The surface waves alone'),
        ],
        opening: [fabric, fitFigure(page)],
        sections: [
            section('More of the fabric', more),
            ...fitSections(page),
            resolutionSection(page, summary.prior_sigma),
        ],
    };
}

function resolutionPage(page) {
    const {summary} = page;
    const unknowns = page.table('unknowns');
    const determined = summary.degrees_of_freedom.toFixed(1);
    const halved = unknowns.filter(row => row.sigma < row.prior_sigma / 2);
    return {
        title: 'Resolution',
        verdict: [
            `The data determine ${determined} of ${summary.unknowns} unknowns.`,
            ...(summary.converged ? [] : ['The fit behind this did not converge.']),
            `They at least halve the prior error of ${halved.length} of them.`,
            ...summaryLines(page, 'The most probable'),
        ],
        opening: [unknownsFigure(unknowns)],
        sections: [
            section('Contributions', [contributionFigure(page.table('contributions'))]),
            resolutionSection(page, summary.prior_sigma),
        ],
    };
}

function recoveryPage(page) {
    return openedByFirst({
        title: 'Recovery test',
        verdict: summaryLines(page, 'Over ', 'The rms of'),
        sections: recoverySections(page.table('recovery')),
    });
}

function harmonicsPage(page) {
    const errors = page.table('errors');
    const harmonics = page.table('harmonics');
    const rows = withOneSplittingPeriod(page.table('measurements'));
    const typical = new Map(errors.map(row => [`${seriesId(row)} ${row.period}`, row.sigma]));
    rows.forEach(row => row.sigma = row.sigma ?? typical.get(`${seriesId(row)} ${row.period}`));
    return openedByFirst({
        title: 'Harmonics',
        verdict: summaryLines(page, '180° symmetry:', 'Splitting'),
        sections: [
            section('Harmonics', harmonicFigures(having(harmonics, 'amplitude'), [])),
            section(
                'Data and fit',
                [
                    ...measurementFigures(rows, harmonicCurves(harmonics), errors, 'Orders 0–4'),
                    splittingFigure(page, rows.filter(isSplitting))
                ]),
            section('Coverage', [coverageFigure(rows), symmetryFigure(rows, errors)]),
        ],
    });
}
