// The widths of text, without a font to measure it in.

/** The widths of Helvetica and Arial from the space to the tilde, in thousandths of the size. */
const letterWidths = `
    278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556
    556 556 278 278 584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 722 778
    667 778 722 667 611 722 667 944 667 667 611 278 278 278 469 556 333 556 556 500 556 556 278 556
    556 222 222 500 222 833 556 556 556 556 333 500 278 556 500 722 500 500 500 334 260 334 584`
                         .trim()
                         .split(/\s+/)
                         .map(Number);

/** In pixels, for a font as CSS writes it. Any other letter counts as a digit. */
function textWidth(text, font) {
    const widthOf = letter =>
        letter === '°' ? 400 : letterWidths[letter.codePointAt(0) - 32] ?? 556;
    const size = Number(/([\d.]+)px/.exec(font)[1]);
    return size * (font.includes('bold') ? 1.08 : 1) * sum([...text].map(widthOf)) / 1000;
}
