// Axes for directions, which repeat after a turn of 360°, 180°, 120° or 90°.

/** From 0° to 180°, or to 360° for a term of odd order. A shorter turn shows more than once. */
function directionAxis(turn, title) {
    const [end, step] = 180 % turn === 0 ? [180, 30] : [360, 90];
    return {title, turn, domain: [0, end], ticks: steps(0, end, step)};
}

/** The whole turns that bring any part of a range of directions onto such an axis. */
function shiftsOnto({domain: [, end], turn}, low, high) {
    return steps(Math.ceil(-high / turn), Math.ceil((end - low) / turn) - 1, 1)
        .map(lap => lap * turn);
}

/** Each place where a direction lies on it. */
function placesOn(axis, direction) {
    return shiftsOnto(axis, direction, direction).map(shift => direction + shift);
}

/** The parts of an interval, which leaves the axis at one end and comes back at the other. */
function spansOn(axis, direction, error) {
    if (2 * error >= axis.turn) {
        return [axis.domain];
    }
    return shiftsOnto(axis, direction - error, direction + error)
        .map(shift => [-error, error].map(end => clamp(direction + shift + end, axis.domain)))
        .filter(([low, high]) => high > low);
}

/**
 * Paths through rows of {x, y} that join directions in y by the shorter way round. They break
 * where neither way is much shorter, as when a term changes sign.
 */
function directionRuns({turn}, rows) {
    const runs = [];
    for (const {x, y, ...rest} of rows) {
        const last = runs.at(-1)?.at(-1).y;
        const step = wrapped(y - last + turn / 2, turn) - turn / 2;
        if (Math.abs(step) < turn / 3) {
            runs.at(-1).push({x, y: last + step, ...rest});
        } else {
            runs.push([{x, y: wrapped(y, turn), ...rest}]);
        }
    }
    return runs;
}

/** Those paths, each drawn wherever it, or a band of `margin` about it, lies on the axis. */
function pathsOn(axis, rows, margin = 0) {
    return directionRuns(axis, rows).flatMap(run => {
        const [low, high] = [least, greatest].map(end => end(run.map(({y}) => y)));
        return shiftsOnto(axis, low - margin, high + margin)
            .reverse()
            .map(shift => run.map(point => ({...point, y: point.y + shift})));
    });
}
