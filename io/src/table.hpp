#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "columns.hpp"
#include "text_file.hpp"

namespace anisopol::detail {

struct TableForm {
    std::span<const Column> columns;
    std::span<const std::string> given_header;  ///< For a file that has none.
    std::string_view header_flag;               ///< The flag that gives it.
    bool allows_short_rows = false;
};

/// The one reader of every table: it finds the header and the delimiter, and converts units.
class Table {
public:
    Table(const TextFile& file, const TableForm& form);

    class Row {
    public:
        Row(const Table& table, std::size_t line, std::vector<std::string> cells)
            : table_(table), line_(line), cells_(std::move(cells)) {}

        [[nodiscard]] std::size_t line() const { return line_; }
        /// Empty if the column is absent.
        [[nodiscard]] std::string_view text(std::string_view column) const;
        /// Whether the cell holds something other than a mark for "missing".
        [[nodiscard]] bool has(std::string_view column) const;
        [[nodiscard]] std::optional<double> optional(std::string_view column) const;
        [[nodiscard]] double number(std::string_view column) const;
        [[nodiscard]] double positive(std::string_view column, std::string_view unit = {}) const;
        [[nodiscard]] int whole(std::string_view column, int most) const;
        /// Throws `column is "text"; rule`.
        [[noreturn]] void refuse(std::string_view column, std::string_view rule) const;

    private:
        const Table& table_;
        std::size_t line_;
        std::vector<std::string> cells_;
    };

    [[nodiscard]] bool has(std::string_view column) const { return places_.contains(column); }
    /// The factor that the header's unit applies to a column's numbers.
    [[nodiscard]] double factor(std::string_view column) const;
    [[nodiscard]] std::size_t header_line() const { return header_line_; }
    /// Returns the one of the columns that is present. Throws unless there is just one.
    std::string_view require(std::initializer_list<std::string_view> one_of) const;

    /// Errors thrown by `visit` get the row's file and line. Throws if there is no row.
    void for_each_row(const std::function<void(const Row&)>& visit) const;

private:
    struct Place {
        std::size_t index;
        double factor;
    };

    void find_header();
    void use_given_header();
    void set_header(std::vector<std::string> names);
    void check_width(const std::vector<std::string>& cells, std::size_t line) const;
    [[nodiscard]] std::string_view from_line(std::size_t line) const;
    [[nodiscard]] std::optional<double> to_decimal(std::string_view text) const;

    const TextFile& file_;
    TableForm form_;
    char delimiter_ = ',';
    std::size_t header_line_ = 0, first_row_ = 0;
    std::vector<std::string> header_;
    std::map<std::string, Place, std::less<>> places_;
    mutable char decimal_mark_ = 0;  ///< The first one met.
};

}  // namespace anisopol::detail
