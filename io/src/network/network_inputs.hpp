#pragma once

#include <mutex>

#include "network/shared_inputs.hpp"
#include "run/input_shelf.hpp"
#include "run/stored_inputs.hpp"
#include "run/toml_text.hpp"

namespace anisopol::detail {

/// The copies of a network's inputs, and the run file that names them: with these, its folder
/// repeats or resumes wherever it is moved. Everything throws InputError if it cannot write.
class NetworkInputs {
public:
    /// Writes them aside. The folder must have been claimed.
    NetworkInputs(const Network& network, const NetworkData& data, const StationLoader& loader);

    /// Moves them in if the folder has no finished result, so that a first run which is killed has
    /// them too. May be called often, and from several threads.
    void publish_early();
    /// On what has changed since it was copied, and on what could not be copied.
    [[nodiscard]] std::vector<std::string> warnings() const;
    /// Lists them in the staged summary, takes the earlier summary away, and moves them in.
    void publish();

private:
    /// Each of these four returns the name by which the run file knows the input.
    std::string carry_source(const Source& source);
    std::string carry_file(const std::string& role, const std::filesystem::path& file);
    std::string carry_folder(const std::string& role, const std::filesystem::path& folder,
                             std::span<const std::filesystem::path> files);
    std::string carry_data(const DataInput& input);

    void add_file(const std::string& role, const std::filesystem::path& file,
                  const std::string& name, bool is_in_place);
    void add_copy(StoredInput input, const std::function<void(const ByteSink&)>& read);
    void carry_models(TomlValues& values);
    void stage_text(const std::string& name, std::string_view text) const;
    void move_in();

    const Network& network_;
    const NetworkData& data_;
    std::filesystem::path out_, staging_;
    InputShelf shelf_;
    std::vector<StoredInput> listed_;
    std::vector<std::string> staged_;
    /// The checksums of the files that stations read when their turn comes, as they were copied.
    std::map<std::string, std::string> read_later_;
    std::set<std::string> uncopied_;
    std::string run_file_;
    std::mutex mutex_;
    bool is_published_ = false;
};

}  // namespace anisopol::detail
