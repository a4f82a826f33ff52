#include "terminal/flag_spelling.hpp"

#include <algorithm>
#include <optional>

#include "support/command.hpp"

namespace anisopol::app {
namespace {

/// Nothing unless some command has the flag, since backticks may also come from a user's file.
std::optional<std::string> flag_for(std::string_view setting) {
    const std::size_t equals = setting.find(" = ");
    std::string name(setting.substr(0, equals));
    std::ranges::replace(name, '_', '-');
    name = name == "overwrite" ? "force" : name;
    const auto has_it = [&](const Command& command) {
        return std::ranges::count(all_flags(command), name, &Flag::name) > 0;
    };
    if (std::ranges::none_of(all_commands(), has_it)) {
        return std::nullopt;
    }
    return "--" + name +
           std::string(equals == std::string_view::npos ? "" : setting.substr(equals + 2));
}

}  // namespace

std::string with_flags(std::string_view message) {
    std::string text;
    for (;;) {
        const std::size_t open = message.find('`');
        const std::size_t close =
            open == std::string_view::npos ? open : message.find('`', open + 1);
        if (close == std::string_view::npos) {
            return text.append(message);
        }
        const std::optional<std::string> flag =
            flag_for(message.substr(open + 1, close - open - 1));
        text.append(message.substr(0, flag ? open : close)).append(flag.value_or(""));
        message.remove_prefix(flag ? close + 1 : close);
    }
}

}  // namespace anisopol::app
