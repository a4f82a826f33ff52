// Draws a page's figures in Node.js, which has neither a document nor fonts.

/**
 * Vega measures text on a canvas that it asks the document for as it loads, so this is called
 * first. Without one it guesses widths so large that it drops labels which would have fitted.
 */
function standInForDocument() {
    const context = {measureText: text => ({width: textWidth(String(text), context.font)})};
    globalThis.document = {createElement: () => ({getContext: () => context})};
}

/** Prints a JSON list with an {id, caption, svg} or a {failure} for each figure. */
async function printFigures(content) {
    const printed = [];
    let figures = [];
    try {
        figures = figuresOf(planOf(readPage(content)));
    } catch (error) {
        printed.push({failure: `its tables could not be drawn: ${error.message}`});
    }
    for (const figure of figures) {
        try {
            const svg = svgFile(await figureSvg(figure));
            printed.push({id: figure.id, caption: `${titleOf(figure)} ${figure.caption}`, svg});
        } catch (error) {
            printed.push({failure: `${figure.title} could not be drawn: ${error.message}`});
        }
    }
    process.stdout.write(JSON.stringify(printed));
}
