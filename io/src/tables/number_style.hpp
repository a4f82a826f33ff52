#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "text/text_file.hpp"

namespace anisopol::detail {

/// Reads the numbers of one table, which may have decimal points or decimal commas, but not both.
class NumberStyle {
public:
    /// Nothing if the text is no number. Throws InputError for a second kind of mark.
    /// `may_be_thousands` is for a column in a small unit, such as metres.
    [[nodiscard]] std::optional<double> read(std::string_view text, std::size_t line,
                                             bool may_be_thousands);

    /// Throws InputError if every mark that was read could as well stand between thousands.
    void check(const TextFile& file) const;

private:
    char mark_ = 0;
    bool is_decimal_ = false;  ///< Whether some number has shown the mark to be.
    std::string doubtful_;
    std::size_t doubtful_line_ = 0;
};

}  // namespace anisopol::detail
