#pragma once

#include <nlohmann/json.hpp>

#include "anisopol/io/network.hpp"

namespace anisopol::detail {

/// Every process of the team runs `step`, and gets what all of them returned, in order of rank.
/// If it throws in any, it throws in all, so that none is left waiting for another.
std::vector<nlohmann::json> together(const Team& team, const std::function<nlohmann::json()>& step);

}  // namespace anisopol::detail
