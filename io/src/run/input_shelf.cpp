#include "run/input_shelf.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "run/stored_inputs.hpp"
#include "text/checksum.hpp"
#include "text/paths.hpp"

namespace anisopol::detail {
namespace {

namespace fs = std::filesystem;

std::string caseless(const fs::path& name) {
    std::string text = name.string();
    for (char& letter : text) {
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    return text;
}

/// A link will not do: what is put behind it would not move with the result.
bool may_be_folder(const fs::path& path) {
    std::error_code ignored;
    const fs::file_status status = fs::symlink_status(path, ignored);
    return !fs::exists(status) || fs::is_directory(status);
}

/// `inputs`, unless that is no folder, or is one of stations, to which copies would add others.
fs::path shelf_root(const fs::path& out, std::span<const StoredInput> earlier,
                    std::span<const fs::path> inputs) {
    const auto will_do = [&](const fs::path& root) {
        return may_be_folder(out / root) && std::ranges::none_of(inputs, [&](const fs::path& one) {
                   std::error_code ignored;
                   return fs::equivalent(one, out / root, ignored);
               });
    };
    const auto carried =
        std::ranges::find_if(earlier, [](const StoredInput& one) { return !one.copy.empty(); });
    fs::path root = carried == earlier.end() ? "inputs" : *fs::path(carried->copy).begin();
    for (int number = 2; !will_do(root); ++number) {
        root = fmt::format("inputs-{}", number);
    }
    return root;
}

}  // namespace

InputShelf::InputShelf(fs::path out, std::span<const fs::path> inputs) : out_(std::move(out)) {
    const std::vector<StoredInput> earlier = stored_inputs(out_);
    root_ = shelf_root(out_, earlier, inputs);
    for (const fs::path& input : inputs) {
        if (const std::optional<std::string> name = name_of(input)) {
            reserve(*name);
        }
    }
    for (const StoredInput& one : earlier) {
        // No link on the way to it, and so within the folder.
        if (one.is_own && name_of(out_ / one.copy) == one.copy &&
            file_checksum(out_ / one.copy) == one.copy_sha256) {
            own_.insert(one.copy);
            if (!is_within_reserved(one.copy)) {
                stale_.insert(one.copy);
            }
        }
    }
}

std::optional<std::string> InputShelf::name_of(const fs::path& input) const {
    std::error_code no_input, no_folder;
    const fs::path name =
        fs::canonical(input, no_input).lexically_relative(fs::canonical(out_, no_folder));
    if (no_input || no_folder || !name.has_parent_path() || *name.begin() != root_) {
        return std::nullopt;
    }
    return name.string();
}

std::string InputShelf::place(const fs::path& input) {
    const fs::path full = full_path(input);
    const fs::path last = (full.has_filename() ? full : full.parent_path()).filename();
    for (int& tried = tried_[caseless(last)];;) {
        const fs::path name = ++tried == 1 ? root_ / last : root_ / std::to_string(tried) / last;
        if (is_free(name)) {
            reserve(name);
            return name.string();
        }
    }
}

void InputShelf::reserve(const fs::path& name) {
    reserved_.insert(caseless(name));
    for (fs::path above = name.parent_path(); !above.empty(); above = above.parent_path()) {
        parents_.insert(caseless(above));
    }
}

bool InputShelf::is_within_reserved(const fs::path& name) const {
    for (fs::path part = name; !part.empty(); part = part.parent_path()) {
        if (reserved_.contains(caseless(part))) {
            return true;
        }
    }
    return false;
}

bool InputShelf::is_free(const fs::path& name) const {
    if (is_within_reserved(name) || parents_.contains(caseless(name)) ||
        !may_be_folder(out_ / name.parent_path())) {
        return false;
    }
    std::error_code error;
    const fs::file_status status = fs::symlink_status(out_ / name, error);
    if (!fs::is_directory(status)) {
        return !fs::exists(status) || stale_.contains(name.string());
    }
    // A folder is free if `clear` will take it away: if it holds stale copies, and nothing else.
    bool has_copies = false;
    for (fs::directory_iterator entry(out_ / name, error); !error && entry != end(entry);
         entry.increment(error)) {
        if (!is_free(name / entry->path().filename())) {
            return false;
        }
        has_copies = true;
    }
    return has_copies && !error;
}

void InputShelf::clear() const {
    for (const fs::path name : stale_) {
        fs::remove(out_ / name);
        fs::path above = name.parent_path();
        while (!above.empty() && rmdir((out_ / above).c_str()) == 0) {
            above = above.parent_path();
        }
    }
}

void move_copy(const fs::path& staging, const fs::path& out, const std::string& name) {
    fs::create_directories((out / name).parent_path());
    fs::rename(staging / name, out / name);
}

}  // namespace anisopol::detail
