#include "folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "anisopol/forward/error.hpp"

namespace anisopol {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& path, std::error_code error) {
    throw InputError(fmt::format("{}: cannot be written: {}", path.string(), error.message()));
}

std::error_code last_error() {
    return {errno, std::generic_category()};
}

bool is_there(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(fs::symlink_status(path, ignored));
}

/// `shown` is the name for messages.
void write_through(const fs::path& path, std::string_view text, const fs::path& shown) {
    const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    std::error_code error = file < 0 ? last_error() : std::error_code();
    while (!error && !text.empty()) {
        const ssize_t written = write(file, text.data(), text.size());
        error = written < 0 && errno != EINTR ? last_error() : std::error_code();
        text.remove_prefix(written > 0 ? written : 0);
    }
    if (!error && fsync(file) != 0 && errno != EINVAL && errno != EROFS) {  // a pipe has no disk
        error = last_error();
    }
    if (file >= 0 && close(file) != 0 && !error) {
        error = last_error();
    }
    if (error) {
        cannot_write(shown, error);
    }
}

/// A hidden name in a folder, and whatever is left under it at the end is removed.
class Staging {
public:
    Staging(const fs::path& folder, const fs::path& name)
        : path_(folder / fmt::format(".{}.partial-{}", name.string(), getpid())) {}
    Staging(const Staging&) = delete;
    Staging& operator=(const Staging&) = delete;
    ~Staging() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }

    [[nodiscard]] const fs::path& path() const { return path_; }

private:
    fs::path path_;
};

fs::path resolved(const fs::path& path) {
    std::error_code error;
    const fs::path full = fs::weakly_canonical(fs::absolute(path), error);
    if (error) {
        cannot_write(path, error);
    }
    return full.has_filename() ? full : full.parent_path();
}

/// The folder, or its nearest ancestor that exists, must take new files.
void check_writable(fs::path folder, const fs::path& shown) {
    while (!is_there(folder)) {
        folder = folder.parent_path();
    }
    if (!fs::is_directory(folder)) {
        cannot_write(shown, std::make_error_code(std::errc::not_a_directory));
    }
    if (access(folder.c_str(), W_OK | X_OK) != 0) {
        cannot_write(shown, last_error());
    }
}

bool is_stream(const fs::path& file) {
    std::error_code ignored;
    return fs::is_other(file, ignored) || file == "/dev/stdout" || file == "/dev/stderr";
}

void check_place(const Run& run, const std::string& name, Overwrite overwrite) {
    const fs::path file = run.out / name;
    if (!is_there(file)) {
        return;
    }
    std::vector<fs::path> inputs = run.data;
    inputs.insert(inputs.end(), {run.model, run.truth});
    for (const fs::path& input : inputs) {
        if (std::error_code ignored; fs::equivalent(input, file, ignored)) {
            throw InputError(
                fmt::format("{}: is an input, and the result would replace it; choose "
                            "another --out",
                            file.string()));
        }
    }
    check_file(file, overwrite);
}

}  // namespace

void check_file(const fs::path& file, Overwrite overwrite) {
    if (is_stream(file)) {
        return;
    }
    if (std::error_code ignored; fs::is_directory(file, ignored)) {
        cannot_write(file, std::make_error_code(std::errc::is_a_directory));
    }
    if (overwrite == Overwrite::no && is_there(file)) {
        throw InputError(
            fmt::format("{}: already exists; choose another --out, or add --force to "
                        "replace it",
                        file.string()));
    }
    check_writable(resolved(file).parent_path(), file);
}

void check_folder(const Run& run, Overwrite overwrite) {
    if (run.out.empty()) {
        throw InputError("no folder is given for the results; use --out DIR");
    }
    check_writable(resolved(run.out), run.out);
    for (const char* name : {detail::summary_file, "run.toml", "profile.csv", "model.csv"}) {
        check_place(run, name, overwrite);
    }
}

void write_file(const fs::path& file, std::string_view text, Overwrite overwrite) {
    check_file(file, overwrite);
    if (is_stream(file)) {
        write_through(file, text, file);
        return;
    }
    const fs::path target = resolved(file);
    try {
        fs::create_directories(target.parent_path());
        const Staging staging(target.parent_path(), target.filename());
        write_through(staging.path(), text, file);
        fs::rename(staging.path(), target);
    } catch (const fs::filesystem_error& error) {
        cannot_write(file, error.code());
    }
}

void detail::write_folder(const Run& run, const Files& files, const std::set<std::string>& stale,
                          Overwrite overwrite) {
    check_folder(run, overwrite);
    for (const auto& [name, text] : files) {
        check_place(run, name, overwrite);
    }
    for (const std::string& name : stale) {
        check_place(run, name, overwrite);
    }
    const fs::path target = resolved(run.out);
    try {
        const bool is_new = !is_there(target);
        const Staging staging(is_new ? target.parent_path() : target, target.filename());
        fs::create_directories(staging.path());
        for (const auto& [name, text] : files) {
            write_through(staging.path() / name, text, run.out / name);
        }
        if (is_new) {
            fs::rename(staging.path(), target);
            return;
        }
        // The summary goes first and returns last, so a folder that has one is never a mixture.
        fs::remove(target / summary_file);
        for (const std::string& name : stale) {
            fs::remove(target / name);
        }
        for (const auto& [name, text] : files) {
            if (name != summary_file) {
                fs::rename(staging.path() / name, target / name);
            }
        }
        fs::rename(staging.path() / summary_file, target / summary_file);
    } catch (const fs::filesystem_error& error) {
        cannot_write(run.out, error.code());
    }
}

}  // namespace anisopol
