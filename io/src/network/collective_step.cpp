#include "network/collective_step.hpp"

#include <fmt/format.h>

#include "anisopol/forward/cancellation.hpp"
#include "anisopol/forward/error.hpp"

namespace anisopol::detail {

std::vector<nlohmann::json> together(const Team& team,
                                     const std::function<nlohmann::json()>& step) {
    if (team.size == 1) {
        return std::vector<nlohmann::json>(1, step());
    }
    nlohmann::json own;
    try {
        own["value"] = step();
    } catch (const InputError& error) {
        own = {{"bad_input", error.what()}};
    } catch (const Cancelled&) {
        own = {{"cancelled", true}};
    } catch (const std::exception& error) {
        own = {{"fault", error.what()}};
    }
    // Unlike JSON text, CBOR carries a file name that is not UTF-8.
    std::string message;
    nlohmann::json::to_cbor(own, message);
    std::vector<nlohmann::json> values;
    const std::vector<std::string> messages = team.exchange(message);
    if (std::ssize(messages) != team.size) {
        throw InputError(fmt::format("the team should have {} processes, but {} answer", team.size,
                                     messages.size()));
    }
    for (const std::string& received : messages) {
        const nlohmann::json other = nlohmann::json::from_cbor(received, true, false);
        if (!other.is_object()) {
            throw InputError(fmt::format("rank {} is not running the same job", values.size()));
        }
        if (other.contains("bad_input")) {
            // What rank 0 does not meet too is a fault of that process's node, so it is named.
            throw InputError((values.empty() ? "" : fmt::format("rank {}: ", values.size())) +
                             other.at("bad_input").get<std::string>());
        }
        if (other.contains("cancelled")) {
            throw Cancelled();
        }
        if (other.contains("fault")) {
            throw std::runtime_error(other.at("fault").get<std::string>());
        }
        values.push_back(other.at("value"));
    }
    return values;
}

void require_agreement(const std::vector<nlohmann::json>& views) {
    const nlohmann::json& first = views.front();
    for (std::size_t rank = 1; rank < views.size(); ++rank) {
        const nlohmann::json& own = views[rank];
        for (std::size_t i = 0; i < first.size(); ++i) {
            if (!own.is_array() || i >= own.size() || own[i] != first[i]) {
                throw InputError(
                    fmt::format("ranks 0 and {} have different {}; all must run the same command "
                                "on the same files",
                                rank, first[i][0].get<std::string>()));
            }
        }
    }
}

}  // namespace anisopol::detail
