#pragma once

#include <map>

#include "network/sites.hpp"
#include "text/note_counter.hpp"

namespace anisopol::detail {

/// Why each station that failed did so, by its place among the sites.
using Failures = std::map<std::size_t, std::string>;

/// Writes the tables and the map of the whole network aside, from the folders of its stations, one
/// at a time. Fills in `not_converged`, the findings, the notes and the warnings of the summary.
void stage_tables(const Network& network, std::span<const Site> sites, const Failures& failures,
                  NoteCounter notes, NetworkSummary& summary);

/// Moves them in, with `summary.json` last.
void publish_tables(const std::filesystem::path& out);

}  // namespace anisopol::detail
