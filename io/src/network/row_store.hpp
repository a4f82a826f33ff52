#pragma once

#include <cstdint>
#include <map>
#include <memory>

#include "data/data_table.hpp"
#include "text/checksum.hpp"
#include "text/output_file.hpp"

namespace anisopol::detail {

/// A temporary file that vanishes with the process. Throws InputError if it cannot be made.
[[nodiscard]] std::unique_ptr<OutputFile> nameless_file();

/// Hands on all that was written to such a file.
void read_back(const OutputFile& file, const ByteSink& sink);

/// Rows sorted into chains, in a temporary file that vanishes with the process. Each link points
/// to the one before, so memory holds one number for a chain however its rows were scattered.
class RowStore {
public:
    /// The end of a chain. The default is an empty one.
    struct Chain {
        std::int64_t last = -1;
    };

    /// Throws InputError if the temporary folder cannot be written.
    void add(Chain& chain, std::size_t table, const PickedRows& rows);

    /// False once `add` has failed.
    [[nodiscard]] bool is_sound() const { return is_sound_; }

    /// The rows of each table, in the order added. May be called from several threads.
    [[nodiscard]] std::map<std::size_t, PickedRows> read(Chain chain) const;

private:
    void read_at(std::int64_t offset, std::span<std::byte> bytes) const;

    std::unique_ptr<OutputFile> file_;
    std::int64_t size_ = 0;
    bool is_sound_ = true;
};

}  // namespace anisopol::detail
