#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "anisopol/io/results.hpp"

// The figures of a stored result or page, as SVG files. docs/figures.md describes them.

namespace anisopol {

struct FigureOptions {
    Overwrite overwrite = Overwrite::no;
    /// The program of Node.js. By default it is `node`, or else `nodejs`, on the PATH.
    std::filesystem::path node = {};
    /// Of a network's maps, in km. By default they are those of its stored map.
    std::vector<double> map_depths = {};
};

struct FigureFiles {
    std::vector<std::filesystem::path> written;  ///< The SVG files, in the order of the page.
    std::vector<std::string> notes;
    std::vector<std::string> failures;  ///< For each figure that could not be drawn, the cause.
};

/// Writes an SVG file for each figure into the folder `out`, and their captions in `captions.txt`.
///
/// `source` is a result folder, a network's folder, or a page of any release. Only its numbers are
/// read: they are drawn by this release's scripts, which Node.js 18 or later runs. A folder without
/// its page gives the figures that its tables hold, and a note. Throws InputError if the source
/// cannot be read or has nothing to draw, if Node.js is missing, or if a file cannot be written or
/// is already there.
[[nodiscard]] FigureFiles write_figures(const std::filesystem::path& source,
                                        const std::filesystem::path& out,
                                        const FigureOptions& options = {});

}  // namespace anisopol
