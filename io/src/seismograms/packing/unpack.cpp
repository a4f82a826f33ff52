#include "seismograms/packing/unpack.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <clocale>
#include <optional>
#include <vector>

#include "seismograms/limit_error.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

constexpr std::size_t packed_head_size = 512;  ///< Enough to tell any of the formats.

bool is_compressed(std::string_view bytes) {
    using namespace std::string_view_literals;
    return bytes.starts_with("\x1f\x8b\x08") || bytes.starts_with("\xfd\x37zXZ\0"sv) ||
           (bytes.starts_with("BZh") && bytes.size() >= 10 &&
            (bytes.substr(4, 6) == "1AY&SY" || bytes.substr(4, 6) == "\x17rE8P\x90"));
}

bool is_zip_or_tar(std::string_view bytes) {
    using namespace std::string_view_literals;
    const std::string_view magic = bytes.size() < packed_head_size ? "" : bytes.substr(257, 8);
    return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6") ||
           magic.starts_with("ustar\0"sv) || magic == "ustar  \0"sv;
}

/// Takes off one layer: the compression, or else the archive.
class LayerReader {
public:
    explicit LayerReader(std::string_view bytes) : reader_(archive_read_new(), archive_read_free) {
        if (!reader_) {
            throw std::bad_alloc();
        }
        if (is_compressed(bytes)) {
            archive_read_support_filter_gzip(reader_.get());
            archive_read_support_filter_bzip2(reader_.get());
            archive_read_support_filter_xz(reader_.get());
            archive_read_support_format_raw(reader_.get());
            archive_read_support_format_empty(reader_.get());
        } else {
            archive_read_support_format_tar(reader_.get());
            archive_read_support_format_zip(reader_.get());
        }
        if (archive_read_open_memory(reader_.get(), bytes.data(), bytes.size()) != ARCHIVE_OK) {
            fail();
        }
    }

    /// Null after the last.
    archive_entry* next() {
        // libarchive drops a name that the thread's locale cannot spell.
        static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
        const locale_t usual = uselocale(unicode);
        archive_entry* entry = nullptr;
        const int status = archive_read_next_header(reader_.get(), &entry);
        uselocale(usual);
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN && status != ARCHIVE_EOF) {
            fail();
        }
        return status == ARCHIVE_EOF ? nullptr : entry;
    }

    /// The entry's next bytes: fewer than `most` only at its end.
    std::string_view read(std::size_t most) {
        buffer_.resize(std::max(buffer_.size(), most));
        const la_ssize_t size = archive_read_data(reader_.get(), buffer_.data(), most);
        if (size < 0) {
            is_broken_ = size == ARCHIVE_FATAL;
            fail();
        }
        return {buffer_.data(), static_cast<std::size_t>(size)};
    }

    /// Whether a failure to read has put the later entries out of reach too.
    [[nodiscard]] bool is_broken() const { return is_broken_; }
    /// How many compressions were taken off at once.
    [[nodiscard]] std::size_t filters() const { return archive_filter_count(reader_.get()) - 1; }

private:
    [[noreturn]] void fail() const {
        const char* cause = archive_error_string(reader_.get());
        throw InputError(fmt::format(
            "cannot be unpacked: {}",
            cause != nullptr ? trimmed(split(cause, "\n", true)[0]) : "it is cut off or corrupt"));
    }

    std::unique_ptr<archive, int (*)(archive*)> reader_;
    std::string buffer_;
    bool is_broken_ = false;
};

/// libarchive does not check gzip's trailer, so a changed bit would pass as other samples.
/// It gives the CRC-32 and the length, modulo 2³², of the last stream in the file (RFC 1952).
void check_gzip_trailer(std::string_view packed, std::string_view contents) {
    const auto word = [&](std::size_t from_end) {
        std::uint32_t value = 0;
        for (std::size_t i = 0; i < 4 && from_end <= packed.size(); ++i) {
            value |= std::uint32_t{static_cast<unsigned char>(packed[packed.size() - from_end + i])}
                     << (8 * i);
        }
        return value;
    };
    const std::size_t length =
        word(4) == static_cast<std::uint32_t>(contents.size()) ? contents.size() : word(4);
    boost::crc_32_type sum;
    if (length <= contents.size()) {
        sum.process_bytes(contents.data() + (contents.size() - length), length);
    }
    if (length > contents.size() || sum.checksum() != word(8)) {
        throw InputError("cannot be unpacked: its checksum is wrong, so it is corrupt");
    }
}

/// A path that stays within `folder`, whatever the archive says, and that is safe to print.
std::string member_path(std::string folder, const char* stated) {
    const std::size_t length = folder.size();
    constexpr std::size_t longest = 1024;
    const std::string_view text = stated != nullptr ? stated : "";
    for (const std::string_view part : split(text.substr(0, longest), "/\\")) {
        if (part != ".") {
            folder += folder.empty() ? "" : "/";
            folder += part == ".." ? "__" : part;
        }
    }
    if (folder.size() == length) {
        folder += folder.empty() ? "unnamed" : "/unnamed";
    }
    std::ranges::replace_if(
        folder, [](unsigned char letter) { return letter < ' '; }, '?');
    return folder;
}

class Unpacker {
public:
    Unpacker(const UnpackLimits& limits, std::size_t packed_size)
        : limits_(limits),
          allowed_(std::min(limits.total_megabytes << 20U,
                            std::max(limits.free_megabytes << 20U, limits.ratio * packed_size))),
          written_(limits.layers) {}

    Unpacked run(std::string_view bytes) && {
        open(bytes, "", 0);
        return {spool_.mapped(), std::move(members_)};
    }

private:
    void open(std::string_view bytes, const std::string& path, std::size_t layer) {
        LayerReader reader(bytes);
        if (layer + std::max<std::size_t>(reader.filters(), 1) > limits_.layers) {
            throw InputError(
                fmt::format("is packed in more than the limit of {} layers", limits_.layers));
        }
        if (!is_compressed(bytes)) {
            while (archive_entry* entry = reader.next()) {
                take_entry(reader, entry, path, layer);
            }
        } else if (reader.filters() == 0) {
            throw InputError("cannot be unpacked: it is cut off or corrupt");
        } else if (reader.next() == nullptr) {
            members_[path] = {};
        } else {
            const bool is_gzip = bytes.starts_with('\x1f') && reader.filters() == 1;
            take(reader, path, layer, is_gzip ? bytes : "");
        }
    }

    void take_entry(LayerReader& reader, archive_entry* entry, const std::string& folder,
                    std::size_t layer) {
        if (++entries_ > limits_.members) {
            throw LimitError(fmt::format("holds more than the limit of {} files", limits_.members));
        }
        const char* name = archive_entry_pathname(entry);
        const std::string path = member_path(
            folder, name != nullptr ? name : fmt::format("unnamed {}", entries_).c_str());
        if (const char* link = archive_entry_hardlink(entry)) {
            const auto target = members_.find(member_path(folder, link));
            if (target != members_.end()) {
                members_[path] = target->second;
            }  // or else it repeats an inner archive, whose files are listed already
        } else if (archive_entry_filetype(entry) == AE_IFREG) {
            try {
                take(reader, path, layer, "");
            } catch (const LimitError&) {
                throw;
            } catch (const InputError& error) {
                if (reader.is_broken()) {
                    throw InputError(fmt::format("{}, at its member {}", error.what(), path));
                }
                members_[path] = {.fault = error.what()};
            }
        } else if (archive_entry_filetype(entry) != AE_IFDIR) {
            members_[path] = {.fault =
                                  "is a link or a device, which is not followed in an archive"};
        }
    }

    /// Copies the reader's entry to the spool, or opens it in turn.
    void take(LayerReader& reader, const std::string& path, std::size_t layer,
              std::string_view gzip) {
        constexpr std::size_t block_size = 1U << 16U;
        std::string_view block = reader.read(block_size);
        std::optional<Spool> inner;
        Spool& spool = is_packed(block) ? inner.emplace() : spool_;
        const std::size_t offset = spool.size();
        for (; !block.empty(); block = reader.read(block_size)) {
            // Each layer holds the same data again, so each has the whole allowance.
            if ((written_[layer] += block.size()) > allowed_) {
                throw LimitError(
                    fmt::format("unpacks to more than {} MB, the limit for a file of its size",
                                allowed_ >> 20U));
            }
            if (!inner && spool.size() - offset + block.size() > limits_.member_megabytes << 20U) {
                throw InputError(fmt::format("unpacks to more than the limit of {} MB",
                                             limits_.member_megabytes));
            }
            spool.append(block);
        }
        if (!gzip.empty()) {
            check_gzip_trailer(gzip, spool.mapped()->bytes().substr(offset));
        }
        if (inner) {
            open(inner->mapped()->bytes(), path, layer + 1);
        } else {
            members_[path] = {offset, spool.size() - offset};
        }
    }

    UnpackLimits limits_;
    std::size_t allowed_;
    std::vector<std::size_t> written_;  ///< Bytes, by layer.
    std::size_t entries_ = 0;
    Spool spool_;
    std::map<std::string, Unpacked::Member> members_;
};

}  // namespace

bool is_packed(std::string_view bytes) {
    return is_compressed(bytes) || is_zip_or_tar(bytes);
}

bool may_be_archive(std::string_view bytes) {
    if (!is_compressed(bytes)) {
        return is_zip_or_tar(bytes);
    }
    LayerReader reader(bytes);
    return reader.next() != nullptr && is_packed(reader.read(packed_head_size));
}

Unpacked unpack(std::string_view bytes, const UnpackLimits& limits) {
    Unpacked unpacked = Unpacker(limits, bytes.size()).run(bytes);
    if (unpacked.members.empty()) {
        throw InputError("is an archive that holds no files");
    }
    return unpacked;
}

}  // namespace anisopol::detail
