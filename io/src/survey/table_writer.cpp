#include "survey/table_writer.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <utility>

#include "results/result_folder.hpp"

namespace anisopol::detail {

bool is_stored(const TableDestination& destination) {
    const std::filesystem::path& file = destination.file;
    std::error_code ignored;
    return !file.empty() && !std::filesystem::is_other(file, ignored) && file != "/dev/stdout" &&
           file != "/dev/stderr";
}

TableWriter::TableWriter(const TableDestination& destination, std::string header)
    : destination_(destination), header_(std::move(header)) {}

TableWriter::~TableWriter() {
    if (std::error_code ignored; !staged_.empty()) {
        std::filesystem::remove(staged_, ignored);
    }
}

void TableWriter::write(std::string_view text) {
    if (destination_.file.empty()) {
        if (destination_.write) {
            destination_.write(text);
        }
        return;
    }
    if (!file_ && is_stored(destination_)) {
        const std::filesystem::path target = resolved(destination_.file);
        std::error_code ignored;  // Opening the file then says what is wrong.
        std::filesystem::create_directories(target.parent_path(), ignored);
        staged_ = target.parent_path() /
                  fmt::format(".{}.partial-{}", target.filename().string(), getpid());
    }
    if (!file_) {
        file_ = std::make_unique<OutputFile>(staged_.empty() ? destination_.file : staged_,
                                             destination_.file);
    }
    file_->append(text);
}

void TableWriter::append(std::string_view rows) {
    if (rows.empty()) {
        return;
    }
    if (!header_.empty()) {
        write(std::exchange(header_, {}));
    }
    write(rows);
}

void TableWriter::finish() {
    if (destination_.file.empty()) {
        return;
    }
    write(std::exchange(header_, {}));
    file_->finish();
    if (!staged_.empty()) {
        std::error_code error;
        if (std::filesystem::rename(staged_, resolved(destination_.file), error); error) {
            cannot_write(destination_.file, error);
        }
    }
}

}  // namespace anisopol::detail
