#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tables/columns.hpp"
#include "tables/number_style.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

struct TableForm {
    std::span<const Column> columns;
    std::span<const std::string> given_header;  ///< For a file that has none.
    std::string_view header_flag;               ///< The flag that gives it, if there is one.
    std::string_view example;                   ///< Of a header, for messages.
    bool allows_short_rows = false;
    /// Keeps `columns` alive, if they were made for one file.
    std::shared_ptr<const std::vector<Column>> own_columns = {};
};

/// The one reader of every table: it finds the header and the delimiter, and converts units.
class Table {
public:
    Table(const TextFile& file, const TableForm& form);

    /// What is learnt from the top of a file, and is needed to read rows from farther down.
    struct Layout {
        char delimiter;
        std::size_t header_line;
        std::vector<std::string> header;
    };
    /// From a line of a part of a file to the same line of the whole.
    using Numbering = std::function<std::size_t(std::size_t)>;

    /// Reads some of the rows of a larger table, or none.
    Table(const TextFile& part, const TableForm& form, const Layout& layout, Numbering numbering);

    class Row {
    public:
        Row(const Table& table, std::size_t line, std::string_view written,
            std::vector<std::string> cells)
            : table_(table), line_(line), written_(written), cells_(std::move(cells)) {}

        [[nodiscard]] std::size_t line() const { return line_; }
        /// As the file has it, without the last line break.
        [[nodiscard]] std::string_view written() const { return written_; }
        /// The same cells, under the names of a view of the table.
        [[nodiscard]] Row in(const Table& view) const { return {view, line_, written_, cells_}; }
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
        /// In the header's unit.
        [[nodiscard]] std::optional<double> as_written(std::string_view column) const;

        const Table& table_;
        std::size_t line_;
        std::string_view written_;
        std::vector<std::string> cells_;
    };

    [[nodiscard]] bool has(std::string_view column) const { return place_of(column) != nullptr; }
    /// The factor that the header's unit applies to a column's numbers.
    [[nodiscard]] double factor(std::string_view column) const;
    [[nodiscard]] std::size_t header_line() const { return header_line_; }
    [[nodiscard]] Layout layout() const { return {delimiter_, header_line_, header_}; }
    [[nodiscard]] bool is_first(std::string_view column) const;
    /// Returns the one of the columns that is present. Throws unless there is just one.
    std::string_view require(std::initializer_list<std::string_view> one_of) const;

    /// What a view shows under the name `column`: the text `fixed` in every row, or else the column
    /// `source`, or nothing if the table lacks that. The name must outlive the view.
    struct Alias {
        std::string_view column;
        std::string source = {};
        std::string fixed = {};
    };
    /// The table with some columns under other names, for `Row::in`.
    [[nodiscard]] Table view(std::span<const Alias> aliases) const;

    /// Errors thrown by `visit` get the row's file and line. Throws if there is no row.
    /// A row with too many or too few cells is an error, unless `excuse` takes it and says true.
    void for_each_row(const std::function<void(const Row&)>& visit,
                      const std::function<bool(const Row&, const InputError&)>& excuse = {}) const;

private:
    struct Place {
        std::string_view column;
        std::size_t index;
        double factor;
        std::string_view shown = {};  ///< In a view, the name that the file knows it by.
        std::string fixed = {};
    };

    /// Null if the column is absent.
    [[nodiscard]] const Place* place_of(std::string_view column) const;
    void find_header();
    void use_given_header();
    void refuse_foreign_header(std::size_t line) const;
    void set_header(std::vector<std::string> names);
    void take_units(std::vector<std::string>& names);
    void suit_rows(std::vector<std::string>& names);
    void note_commented_rows() const;
    void unify_names(std::vector<std::string>& cells) const;
    void warn_of_last_row(const Row& row, bool is_the_short_one) const;
    void check_width(std::size_t cells, std::size_t line) const;
    [[nodiscard]] std::size_t in_whole(std::size_t line) const;
    [[nodiscard]] std::string_view from_line(std::size_t line) const;

    const TextFile& file_;
    TableForm form_;
    Numbering numbering_;  ///< Empty unless the file is a part.
    char delimiter_ = ',';
    std::size_t header_line_ = 0, first_row_ = 0;
    std::vector<std::string> header_;
    std::vector<Place> places_;
    std::shared_ptr<NumberStyle> numbers_ = std::make_shared<NumberStyle>();  ///< Views share it.
    /// The first spelling of each name that Unicode can write in several ways.
    mutable std::map<std::string, std::string> spellings_;
};

}  // namespace anisopol::detail
