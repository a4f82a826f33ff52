#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "anisopol/forward/model.hpp"
#include "anisopol/io/media.hpp"
#include "anisopol/io/read.hpp"
#include "models/material_input.hpp"
#include "tables/columns.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

// Each returns nothing if the file is not of its format.

[[nodiscard]] std::optional<Model> read_axisem(const TextFile& file);
[[nodiscard]] std::optional<Model> read_crust1(const TextFile& file);
[[nodiscard]] std::optional<Model> read_emc_reference(const TextFile& file);
[[nodiscard]] std::optional<Model> read_geopsy(const TextFile& file);
[[nodiscard]] std::optional<Model> read_litho1(const TextFile& file);
[[nodiscard]] std::optional<Model> read_mineos(const TextFile& file);
[[nodiscard]] std::optional<Model> read_model96(const TextFile& file);
[[nodiscard]] std::optional<Model> read_taup(const TextFile& file);
/// It makes a second text of the file, whose notes and warnings go where `options` says.
[[nodiscard]] std::optional<Model> read_geocsv(const TextFile& file, const ReadOptions& options);

/// Who wrote a table. A tomographic model is of a sphere, and gives only the speeds it solved for.
enum class TableSource { anyone, tomography };

[[nodiscard]] const std::vector<Column>& model_columns();
[[nodiscard]] Model read_model_table(const TextFile& file, std::span<const std::string> header,
                                     Stability stability, TableSource source = TableSource::anyone);

// What those readers share.

/// The numbers that start a line, as Fortran reads them: parted by blanks or by commas, and ended
/// by any other word.
[[nodiscard]] std::vector<double> leading_numbers(std::string_view line);
/// Those of a line of the file, which must be at least `least`. `meaning` names them in the error.
[[nodiscard]] std::vector<double> numbers_on(const TextFile& file, std::size_t line,
                                             std::size_t least, std::string_view meaning);
/// How many numbers start a line; zero if it does not exist.
[[nodiscard]] std::size_t count_on(const TextFile& file, std::size_t line);
/// The lines from `first` on that are neither blank nor comments.
[[nodiscard]] std::vector<std::size_t> written_lines(const TextFile& file, std::size_t first = 0);

/// From SI units and in Mineos's order: density, vpv, vsv, Qκ, Qμ, and then vph, vsh and eta if
/// there are eight numbers.
[[nodiscard]] MaterialInput material_in_si(std::span<const double> numbers);

}  // namespace anisopol::detail
