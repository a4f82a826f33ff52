#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/files.hpp"

namespace anisopol::test {

/// What headless Chromium found in a page, once that had drawn itself.
struct Visit {
    std::vector<std::string> console;  ///< Every message, of any level.
    int requests = 0;                  ///< For anything at all, whether or not it was blocked.
    std::string figures;               ///< The names of those that are drawn, joined by spaces.
    std::vector<std::string> faults;   ///< The names of those that are not.
    std::string text;                  ///< All that a reader sees, once it is unfolded.
    nlohmann::json answer;
    /// What shows before it is unfolded: its `figures`, and the `text` and `height` of its top.
    nlohmann::json opening;
};

/// `question` is a JavaScript expression. It may await, and use the functions of probe.js and of
/// the page. The browser can resolve no host.
Visit visit_page(const Scratch& scratch, const std::string& file,
                 const std::string& question = "null");

/// As `visit_page`, and checks for a silent console, no request, and just these figures.
Visit check_page(const Scratch& scratch, const std::string& file, const std::string& figures,
                 const std::string& question = "null");

}  // namespace anisopol::test
