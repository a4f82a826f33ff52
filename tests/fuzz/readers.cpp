// One libFuzzer target for every reader; $READER says which. See run.sh.

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <map>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/seismograms.hpp"
#include "io/src/figures/stored_page.hpp"
#include "io/src/models/model_formats.hpp"
#include "io/src/network/fast_directions.hpp"
#include "io/src/seismograms/packing/unpack.hpp"
#include "io/src/seismograms/waveform_formats.hpp"

namespace {

using namespace anisopol;

/// A file in memory that holds the bytes.
std::filesystem::path as_file(std::string_view bytes) {
    static const int file = memfd_create("input", 0);
    if (ftruncate(file, 0) != 0 ||
        pwrite(file, bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
        std::abort();
    }
    return "/proc/self/fd/" + std::to_string(file);
}

/// Reads from the fuzzer's own buffer, whose ends the sanitizer guards.
void decode(decltype(detail::visit_sac) visit, std::string_view bytes) {
    std::vector<Trace> traces;
    visit(
        bytes,
        [&](const detail::Block& block) {
            traces.push_back({block.head.trace.start, block.head.trace.interval, block.samples()});
            if (traces.back().samples.size() != block.count || format_time(block.end()).empty()) {
                std::abort();
            }
        },
        [](const std::string&) {});
    static_cast<void>(joined(std::move(traces)));
}

/// With small limits, which the fuzzer can reach. Every member must lie within what was unpacked.
void unpack_all(std::string_view bytes) {
    if (!detail::is_packed(bytes)) {
        return;
    }
    static_cast<void>(detail::may_be_archive(bytes));
    const detail::Unpacked all = detail::unpack(
        bytes, {.member_megabytes = 1, .total_megabytes = 2, .members = 20, .layers = 4});
    for (const auto& [path, member] : all.members) {
        if (member.offset + member.size > all.contents->bytes().size() || path.starts_with('/') ||
            ("/" + path + "/").find("/../") != std::string::npos) {
            std::abort();
        }
    }
}

/// One format's reader, without those that `read_model` tries before it.
template <auto Read>
void read_format(std::string_view bytes) {
    static_cast<void>(Read(detail::TextFile("input", std::string(bytes), {})));
}

std::optional<Model> read_geocsv_quietly(const detail::TextFile& file) {
    return detail::read_geocsv(file, {});
}

const std::map<std::string, std::function<void(std::string_view)>> readers{
    {"sac", [](std::string_view bytes) { decode(detail::visit_sac, bytes); }},
    {"miniseed", [](std::string_view bytes) { decode(detail::visit_miniseed, bytes); }},
    {"stations", [](std::string_view bytes) { return read_stations(as_file(bytes)); }},
    {"events", [](std::string_view bytes) { return read_events(as_file(bytes)); }},
    {"packed", unpack_all},
    {"model", [](std::string_view bytes) { return read_model(as_file(bytes)); }},
    {"axisem", read_format<detail::read_axisem>},
    {"crust1", read_format<detail::read_crust1>},
    {"emc", read_format<detail::read_emc_reference>},
    {"geocsv", read_format<read_geocsv_quietly>},
    {"geopsy", read_format<detail::read_geopsy>},
    {"litho1", read_format<detail::read_litho1>},
    {"mineos", read_format<detail::read_mineos>},
    {"page", [](std::string_view bytes) { return detail::read_stored_page(as_file(bytes), {}); }},
    {"profiles",
     [](std::string_view bytes) {
         return detail::describe_slices(detail::read_slices(as_file(bytes), {}));
     }},
    {"table", [](std::string_view bytes) { return read_data(std::array{as_file(bytes)}); }}};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const char* const name = std::getenv("READER");
    static const auto& read = readers.at(name != nullptr ? name : "table");
    try {
        read({data, size});
    } catch (const InputError&) {
        return 0;  // A refusal is the right answer to most of these.
    }
    return 0;
}
