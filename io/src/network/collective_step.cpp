#include "network/collective_step.hpp"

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
    for (const std::string& received : team.exchange(message)) {
        const nlohmann::json other = nlohmann::json::from_cbor(received);
        if (other.contains("bad_input")) {
            throw InputError(other.at("bad_input").get<std::string>());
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

}  // namespace anisopol::detail
