// Builds the page. Every word goes in as text, never as markup.

const pages = {
    sample: samplePage,
    invert: inversionPage,
    resolution: resolutionPage,
    recover: recoveryPage,
    harmonics: harmonicsPage,
    measure: measurePage,
    splitting: splittingPage,
    network: networkPage,
    tables: tablesPage,
};

/** Entries that are not figures are dropped, so a figure with nothing to show can be `false`. */
function section(title, figures) { return {title, figures: figures.filter(Boolean)}; }

/**
 * The plan of a page is {title, verdict, opening, sections}. The verdict is a list of paragraphs,
 * with the headline first. A plan may say how many are `shown`, and add a `table` of rows of text.
 * These fill the first screen together with the figures of `opening`, and the sections are folded
 * away below. A page without an opening has them unfolded.
 */
function planOf(page) {
    if (!Object.hasOwn(pages, page.kind)) {
        throw new Error(`this release has no page of the kind "${page.kind}"`);
    }
    const {opening = [], sections, ...rest} = pages[page.kind](page);
    return {
        ...rest,
        opening: opening.filter(Boolean),
        sections: sections.filter(one => one.figures.length > 0)
    };
}

/** The plan with the first figure of its sections as its opening. */
function openedByFirst(plan) {
    const first = plan.sections.flatMap(one => one.figures)[0];
    const others = one => section(one.title, one.figures.filter(figure => figure !== first));
    return {...plan, opening: [first], sections: plan.sections.map(others)};
}

const figuresOf = plan => [...plan.opening, ...plan.sections.flatMap(one => one.figures)];
const titleOf = figure => /[.?]$/.test(figure.title) ? figure.title : `${figure.title}.`;

function element(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
}

const anchorOf = title => title.toLowerCase().replaceAll(' ', '-');
const bullets = items => element('ul', {}, ...items.map(item => element('li', {}, item)));
const sentence = remark => remark.endsWith('.') ? remark : `${remark}.`;

/** What `format_page` embedded. A text that it lacks is empty, and so is such a table. */
function readPage(content = document.getElementById('content').textContent) {
    const {texts = {}, ...about} = JSON.parse(content);
    const text = name => texts[name] ?? '';
    const summary = JSON.parse(text('summary.json') || '{}');
    const remarks = name => summary[name] ?? text(name).split('\n').filter(Boolean);
    return {
        ...about,
        text,
        table: name => parseTable(text(`${name}.csv`)),
        summary,
        warnings: remarks('warnings'),
        notes: remarks('notes'),
    };
}

function saveSvg(name, svg) {
    const file = new Blob([svgFile(svg)], {type: 'image/svg+xml'});
    const href = URL.createObjectURL(file);
    element('a', {href, download: `${name}.svg`}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
}

async function drawFigure(figure, node) {
    const svg = await figureSvg(figure);
    const drawing = new DOMParser().parseFromString(svg, 'image/svg+xml');
    if (drawing.querySelector('parsererror')) {
        throw new Error('its SVG is not well formed');
    }
    drawing.documentElement.setAttribute('role', 'img');
    drawing.documentElement.setAttribute('aria-label', figure.title);
    const save = element('button', {onclick: () => saveSvg(figure.id, svg)}, 'Save as SVG');
    const title = element('b', {}, titleOf(figure));
    const [width, height] =
        ['width', 'height'].map(side => drawing.documentElement.getAttribute(side));
    const style = `width: ${width}px; aspect-ratio: ${width} / ${height}`;
    node.append(
        element('div', {style}, drawing.documentElement),
        element('figcaption', {}, title, ` ${figure.caption} `, save));
}

/** The printed summary, the notes, the inputs and the settings: those that the page has. */
function recordOf(page) {
    const input = ({role, path, sha256}) => element(
        'span', {}, `${capitalised(role)}: ${path}`,
        ...(sha256 ? [element('br', {}), element('code', {}, `SHA-256 ${sha256}`)] : []));
    const parts = [
        ['Summary', page.text('summary'), text => element('pre', {}, text)],
        ['Notes', page.notes.map(sentence), bullets],
        ['Inputs', (page.summary.inputs ?? []).map(input), bullets],
        ['Settings', page.text('run.toml'), text => element('pre', {}, text)],
    ];
    return parts.filter(([, content]) => content.length > 0)
        .flatMap(([title, content, show]) => [element('h3', {}, title), show(content)]);
}

/** With more paragraphs than this, a verdict is hard to take in and crowds out the figures. */
const mostParagraphs = 5;

function tableOf([header, ...rows]) {
    const row = (tag, cells) => element('tr', {}, ...cells.map(cell => element(tag, {}, cell)));
    return element('table', {}, row('th', header), ...rows.map(cells => row('td', cells)));
}

function verdictBox({verdict, shown = mostParagraphs, table = []}) {
    const paragraphs = verdict.map(one => element('p', {}, one));
    // A headline of several sentences would fill two lines in large type.
    paragraphs[0].className = verdict[0].length > 95 ? 'long headline' : 'headline';
    const rest = paragraphs.splice(shown);
    const parts = [
        table.length > 1 && tableOf(table),
        rest.length > 0 &&
            element('details', {}, element('summary', {}, 'The rest of the answer'), ...rest),
    ];
    return element('div', {id: 'verdict'}, ...paragraphs, ...parts.filter(Boolean));
}

/** Folded, it still shows their number and as much of the first as one line holds. */
function warningBox(warnings) {
    const summary = element(
        'summary', {}, element('b', {}, counted(warnings.length, 'warning')),
        element('span', {}, `: ${sentence(warnings[0])}`));
    return element('details', {className: 'warnings'}, summary, bullets(warnings.map(sentence)));
}

function foldedSection(title, contents, nodes, open) {
    const summary = element('summary', {}, element('h2', {}, title), element('span', {}, contents));
    return element(
        'details', {id: `section-${anchorOf(title)}`, className: 'section', open}, summary,
        ...nodes);
}

function unfoldAll() { document.querySelectorAll('details').forEach(one => one.open = true); }

/** Lays out all but the drawings, and gives each figure with the node that waits for it. */
function layOut(page) {
    const plan = planOf(page);
    const waiting =
        new Map(figuresOf(plan).map(figure => [figure, element('figure', {id: figure.id})]));
    const row = figures =>
        element('div', {className: 'figures'}, ...figures.map(figure => waiting.get(figure)));
    const isFolded = plan.opening.length > 0;
    const record = recordOf(page);
    const titles = record.filter(node => node.tagName === 'H3').map(node => node.textContent);
    document.title = page.title ? `${plan.title}: ${page.title}` : plan.title;
    const opening = [
        element('h1', {}, document.title),
        plan.verdict.length > 0 && verdictBox(plan),
        page.warnings.length > 0 && warningBox(page.warnings),
        isFolded && row(plan.opening),
    ];
    document.body.append(
        ...[element('header', {}, ...opening.filter(Boolean)),
            waiting.size === 0 && element('p', {}, 'There are no values to draw.'),
            ...plan.sections.map(
                ({title, figures}) => foldedSection(
                    title, counted(figures.length, 'figure'), [row(figures)], !isFolded)),
            record.length > 0 &&
                foldedSection('Record', titles.join(', ').toLowerCase(), record, false),
            element(
                'footer', {}, element('button', {onclick: unfoldAll}, 'Unfold all'),
                ` Made by anisopol ${page.version}, and drawn with Vega.`),
    ].filter(Boolean));
    addEventListener('beforeprint', unfoldAll);
    return waiting;
}

/** An address that ends in `#all` unfolds the page, and one that names a part unfolds that. */
function followAddress() {
    const name = location.hash.slice(1);
    if (name === 'all') {
        unfoldAll();
    }
    const target = document.getElementById(name);
    target?.closest('details')?.setAttribute('open', '');
    target?.scrollIntoView();
}

/** Ends by setting `data-state` of the document to "drawn". */
async function showPage() {
    let lastRest = 0;
    for (const [figure, node] of layOut(readPage())) {
        try {
            await drawFigure(figure, node);
        } catch (error) {
            node.append(`${figure.title} could not be drawn: ${error.message}`);
            console.error(error);
        }
        // Now and then the browser gets a turn, to show what is ready.
        if (performance.now() > lastRest + 250) {
            await new Promise(resume => setTimeout(resume));
            lastRest = performance.now();
        }
    }
    followAddress();
    document.documentElement.dataset.state = 'drawn';
}
