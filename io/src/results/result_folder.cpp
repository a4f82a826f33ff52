#include "results/result_folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <system_error>

#include "anisopol/forward/error.hpp"
#include "text/output_file.hpp"

namespace anisopol {
namespace {

namespace fs = std::filesystem;

using detail::cannot_write;
using detail::is_there;
using detail::last_error;
using detail::resolved;

void write_through(const fs::path& path, std::string_view text, const fs::path& shown) {
    detail::OutputFile file(path, shown);
    file.append(text);
    file.finish();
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
                            "another `out`",
                            file.string()));
        }
    }
    check_file(file, overwrite);
}

}  // namespace

bool detail::is_there(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(fs::symlink_status(path, ignored));
}

fs::path detail::resolved(const fs::path& path) {
    std::error_code error;
    const fs::path full = fs::weakly_canonical(fs::absolute(path), error);
    if (error) {
        cannot_write(path, error);
    }
    return full.has_filename() ? full : full.parent_path();
}

void check_file(const fs::path& file, Overwrite overwrite) {
    if (file.empty()) {
        throw InputError("the name of a file to write is empty");
    }
    if (is_stream(file)) {
        return;
    }
    if (std::error_code ignored; fs::is_directory(file, ignored)) {
        cannot_write(file, std::make_error_code(std::errc::is_a_directory));
    }
    if (overwrite == Overwrite::no && is_there(file)) {
        throw InputError(
            fmt::format("{}: already exists; choose another `out`, or use `overwrite` to "
                        "replace it",
                        file.string()));
    }
    check_writable(resolved(file).parent_path(), file);
}

void check_folder(const Run& run, Overwrite overwrite) {
    if (run.out.empty()) {
        throw InputError("no folder is given for the results; give one as `out`");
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

void detail::write_folder(const Run& run, const Files& files, const CarriedInputs& carried,
                          const std::set<std::string>& stale, Overwrite overwrite) {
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
        for (const auto& [name, bytes] : carried.copies) {
            fs::create_directories((staging.path() / name).parent_path());
            write_through(staging.path() / name, *bytes, run.out / name);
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
        carried.shelf.clear();
        for (const auto& [name, bytes] : carried.copies) {
            move_copy(staging.path(), target, name);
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
