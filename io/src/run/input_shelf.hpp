#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>

namespace anisopol::detail {

/// The sub-folder in which a result carries its inputs. It decides where each copy goes, and which
/// earlier ones may be deleted. Names count from the result folder, as in `inputs/data.csv`.
///
/// A file there is the result's own if its summary lists it and it still has the listed checksum.
/// Any other is the user's, and is neither replaced nor deleted. Nor is an input of this run.
class InputShelf {
public:
    /// `inputs` are all the files and folders that the run names.
    InputShelf(std::filesystem::path out, std::span<const std::filesystem::path> inputs);

    /// The name of an input that lies here already, and so needs no copy.
    [[nodiscard]] std::optional<std::string> name_of(const std::filesystem::path& input) const;
    [[nodiscard]] bool owns(const std::string& name) const { return own_.contains(name); }

    /// Reserves a name for the copy of a file or a folder. The last part stays as it is, since it
    /// may name a station: a second `data.csv` becomes `inputs/2/data.csv`.
    [[nodiscard]] std::string place(const std::filesystem::path& input);

    /// Deletes the earlier result's own copies, but for those that this run reads.
    /// Throws `filesystem_error`.
    void clear() const;

private:
    void reserve(const std::filesystem::path& name);
    [[nodiscard]] bool is_within_reserved(const std::filesystem::path& name) const;
    [[nodiscard]] bool is_free(const std::filesystem::path& name) const;

    std::filesystem::path out_, root_;
    std::set<std::string> own_, stale_;
    /// In lower case, so that the folder can be moved to a file system that ignores case.
    std::set<std::string> reserved_, parents_;
    std::map<std::string, int> tried_;  ///< For each last part, how many places are ruled out.
};

/// Moves a staged copy into the result folder. Throws `filesystem_error`.
void move_copy(const std::filesystem::path& staging, const std::filesystem::path& out,
               const std::string& name);

}  // namespace anisopol::detail
