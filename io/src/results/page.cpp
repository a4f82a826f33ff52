#include "results/page.hpp"

#include <nlohmann/json.hpp>

#include "anisopol/io/results.hpp"

namespace anisopol::detail {

std::string format_page(std::string_view kind, std::string_view title, const PageTexts& texts) {
    nlohmann::ordered_json content{{"kind", kind}, {"title", title}, {"version", version()}};
    for (const auto& [name, text] : texts) {
        content["texts"][name] = text;
    }
    std::string page(page_start);
    // Only a "<" can end a script element, and in JSON it only occurs within a string.
    for (const char letter :
         content.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace)) {
        if (letter == '<') {
            page += "\\u003c";
        } else {
            page += letter;
        }
    }
    return page.append(page_end);
}

}  // namespace anisopol::detail
