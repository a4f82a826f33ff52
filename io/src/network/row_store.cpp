#include "network/row_store.hpp"

#include <unistd.h>

#include <array>
#include <cstdlib>

namespace anisopol::detail {
namespace {

constexpr std::size_t largest_chain = std::size_t{128} << 20U;

/// In the file, the line numbers and then the text follow it.
struct ChainLink {
    std::int64_t previous;
    std::size_t table, lines, letters;
};

template <class Item>
std::string_view as_letters(std::span<const Item> items) {
    return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

}  // namespace

std::unique_ptr<OutputFile> nameless_file() {
    const char* given = std::getenv("TMPDIR");
    const std::string folder = given != nullptr && *given != '\0' ? given : "/tmp";
    std::string name = folder + "/anisopol-XXXXXX";
    std::filesystem::path shown = "the temporary folder (TMPDIR) " + folder;
    auto file = std::make_unique<OutputFile>(mkstemp(name.data()), std::move(shown));
    unlink(name.c_str());
    return file;
}

void read_back(const OutputFile& file, const ByteSink& sink) {
    std::array<char, 1U << 16U> block{};
    for (off_t offset = 0;;) {
        const ssize_t size = pread(file.descriptor(), block.data(), block.size(), offset);
        if (size < 0) {
            throw std::runtime_error("a temporary file could not be read back");
        }
        if (size == 0) {
            return;
        }
        sink({block.data(), static_cast<std::size_t>(size)});
        offset += size;
    }
}

void RowStore::add(Chain& chain, std::size_t table, const PickedRows& rows) {
    is_sound_ = false;
    if (!file_) {
        file_ = nameless_file();
    }
    const ChainLink link{chain.last, table, rows.lines.size(), rows.text.size()};
    std::string bytes(as_letters<ChainLink>({&link, 1}));
    bytes.append(as_letters<std::size_t>(rows.lines)).append(rows.text);
    file_->append(bytes);
    chain.last = size_;
    size_ += std::ssize(bytes);
    is_sound_ = true;
}

std::map<std::size_t, PickedRows> RowStore::read(Chain chain) const {
    std::vector<std::pair<std::size_t, PickedRows>> newest_first;
    std::size_t letters = 0;
    ChainLink link{};
    for (std::int64_t offset = chain.last; offset >= 0; offset = link.previous) {
        read_at(offset, std::as_writable_bytes(std::span(&link, 1)));
        letters += link.letters;
        if (letters > largest_chain) {
            throw InputError("its rows are more than the limit of 128 MB");
        }
        PickedRows rows{std::string(link.letters, '\0'), std::vector<std::size_t>(link.lines)};
        const auto numbers = std::as_writable_bytes(std::span(rows.lines));
        read_at(offset + sizeof link, numbers);
        read_at(offset + sizeof link + numbers.size(),
                std::as_writable_bytes(std::span(rows.text)));
        newest_first.emplace_back(link.table, std::move(rows));
    }
    std::map<std::size_t, PickedRows> tables;
    for (; !newest_first.empty(); newest_first.pop_back()) {
        const auto& [table, rows] = newest_first.back();
        PickedRows& all = tables[table];
        all.text += rows.text;
        all.lines.insert(all.lines.end(), rows.lines.begin(), rows.lines.end());
    }
    return tables;
}

void RowStore::read_at(std::int64_t offset, std::span<std::byte> bytes) const {
    if (pread(file_->descriptor(), bytes.data(), bytes.size(), offset) != std::ssize(bytes)) {
        throw std::runtime_error("a temporary file could not be read back");
    }
}

}  // namespace anisopol::detail
