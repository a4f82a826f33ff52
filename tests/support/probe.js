// Runs inside a page under test, and leaves its findings there for browser.cpp.

/** Whether a figure has a size, data marks, a control to save it, and no number gone wrong. */
function isDrawn(figure) {
    const svg = figure.querySelector('svg');
    const marks = [...figure.querySelectorAll('.role-mark:not(.mark-text) > path')];
    return svg?.getBoundingClientRect().width > 100 &&
        marks.some(mark => mark.getTotalLength() > 0) && figure.querySelector('button') !== null &&
        !/NaN|undefined|Infinity/.test(figure.innerHTML);
}

/** The file that a figure's control would save, as {name, text}. */
async function savedFile(id) {
    const saved = {};
    // Reading a real Blob back takes real time, for which the browser's virtual clock does not
    // wait.
    window.Blob = function(parts) { saved.text = parts.join(''); };
    URL.createObjectURL = () => '#';
    HTMLAnchorElement.prototype.click = function() { saved.name = this.download; };
    document.getElementById(id).querySelector('button').click();
    return saved;
}

/** How far a label of a figure's first left axis lies below the top of the page. */
function heightOfLabel(id, label) {
    const labels =
        document.getElementById(id).querySelectorAll('.role-axis-label [text-anchor=end]');
    return [...labels].find(one => one.textContent === label).getBoundingClientRect().top;
}

function probe(question) {
    let blocked = 0;
    document.addEventListener('securitypolicyviolation', () => ++blocked);
    const report = async () => {
        await new Promise(resume => setTimeout(resume, 100));
        const figures = [...document.querySelectorAll('figure')];
        const header = document.querySelector('header');
        const opening = {
            figures: figures.filter(figure => !figure.closest('details:not([open])'))
                         .map(figure => figure.id)
                         .join(' '),
            height: header.getBoundingClientRect().bottom,
            text: header.innerText,
        };
        document.querySelector('footer button').click();
        const findings = {
            opening,
            answer: await question(),
            requests: blocked + performance.getEntriesByType('resource').length,
            figures: figures.filter(isDrawn).map(figure => figure.id).join(' '),
            faults: figures.filter(figure => !isDrawn(figure)).map(figure => figure.id),
            text: document.body.innerText,
        };
        const node = Object.assign(document.createElement('script'), {type: 'application/json'});
        node.id = 'findings';
        node.textContent = JSON.stringify(findings).replaceAll('<', '\\u003c');
        document.body.append(node);
    };
    new MutationObserver(report).observe(
        document.documentElement, {attributeFilter: ['data-state']});
}
