#pragma once

#include <map>
#include <string>
#include <string_view>

namespace anisopol::detail {

/// What a page's scripts draw from, by name: CSV tables, whose names end in `.csv`, and plain text.
using PageTexts = std::map<std::string, std::string>;

/// `kind` is one of `pages` in io/report/page.js. Any bytes may be given: they stay text.
[[nodiscard]] std::string format_page(std::string_view kind, std::string_view title,
                                      const PageTexts& texts);

/// The page before and after its data. The build makes these from io/report/ and Vega.
extern const std::string_view page_start, page_end;

}  // namespace anisopol::detail
