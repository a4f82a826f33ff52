#pragma once

#include <map>

#include "anisopol/inverse/data.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

/// Looks over data as they are read, for what is legal but is probably a mistake: the wrong unit,
/// or a row given twice.
class DataWarnings {
public:
    /// Lines count from 0.
    void add(const Measurement& measurement, std::size_t line);
    void add(const HarmonicDatum& datum, std::size_t line);
    /// One that the header says nothing of, and that is therefore taken for degrees.
    void add_angle(std::string_view column, double angle, std::size_t line);
    /// Warns of the rows that were added since the last file.
    void finish(const TextFile& file);

private:
    /// How many rows are of a kind, and where the first is.
    struct Tally {
        std::size_t count = 0, line = 0;

        void add(std::size_t at) { line = count++ == 0 ? at : line; }
    };
    struct InFile {
        std::map<Observable, std::pair<std::size_t, Tally>> ratios;  ///< All, and the large ones.
        Tally strong;
        std::string_view angle_column;
        Tally angles, like_radians;
        bool has_fraction = false;
        std::vector<std::pair<std::size_t, std::size_t>> hashes;  ///< With their lines.
    };

    void add_hash(std::size_t hash, const Series& series, std::size_t line);
    void warn_of_units(const TextFile& file) const;
    void warn_of_repeats(const TextFile& file);

    InFile own_;
    std::vector<std::size_t> earlier_;  ///< The sorted hashes of the earlier files' rows.
};

}  // namespace anisopol::detail
