#include "terminal/command_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <sstream>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"

namespace anisopol::app {
namespace {

namespace po = boost::program_options;

po::options_description describe(const std::vector<Flag>& flags) {
    po::options_description options("Flags", 100, 64);
    for (const Flag& flag : flags) {
        if (flag.takes == Flag::Takes::nothing) {
            options.add_options()(flag.name.c_str(), flag.help.c_str());
            continue;
        }
        auto* value = po::value<std::vector<std::string>>()->value_name(
            flag.takes == Flag::Takes::optional ? '[' + flag.placeholder + ']' : flag.placeholder);
        if (flag.takes == Flag::Takes::many) {
            value->multitoken();
        } else if (flag.takes == Flag::Takes::optional) {
            value->implicit_value({}, "");
        }
        options.add_options()(flag.name.c_str(), value, flag.help.c_str());
    }
    return options;
}

[[noreturn]] void refuse_unknown(const std::string& word, const std::vector<Flag>& flags) {
    std::vector<std::string> spelled;
    spelled.reserve(flags.size());
    for (const Flag& flag : flags) {
        spelled.push_back("--" + flag.name);
    }
    const std::string hint =
        suggestion(word, std::vector<std::string_view>(spelled.begin(), spelled.end()));
    throw InputError(fmt::format("unknown flag {}{}", word, hint.empty() ? "; see --help" : hint));
}

std::vector<po::option> tokenise(const std::vector<std::string>& words,
                                 const std::vector<Flag>& flags, const std::vector<Flag>& listed) {
    // Without short flags, a negative number is a value.
    namespace style = po::command_line_style;
    const po::options_description options = describe(flags);
    try {
        return po::command_line_parser(words)
            .options(options)
            .style(style::allow_long | style::long_allow_adjacent | style::long_allow_next)
            .run()
            .options;
    } catch (const po::unknown_option& error) {
        refuse_unknown(error.get_option_name().substr(0, error.get_option_name().find('=')),
                       listed);
    } catch (const po::error& error) {
        throw InputError(error.what());
    }
}

void name_standard_input(std::vector<std::string>& files) {
    std::ranges::replace(files, "-", "/dev/stdin");
}

}  // namespace

Arguments parse(const Command& command, const std::vector<std::string>& words, Host& host) {
    const std::vector<Flag> listed = all_flags(command);
    std::vector<Flag> flags = listed;
    flags.insert(flags.end(), command.unlisted.begin(), command.unlisted.end());
    Arguments arguments{host};
    for (const po::option& option : tokenise(words, flags, listed)) {
        const auto flag = std::find_if(flags.begin(), flags.end(), [&](const Flag& known) {
            return known.name == option.string_key;
        });
        if (flag == flags.end()) {
            if (option.value.front().starts_with('-') && option.value.front() != "-") {
                refuse_unknown(option.value.front(), listed);
            }
            arguments.positional.push_back(option.value.front());
            continue;
        }
        if (arguments.has(flag->name) && flag->takes != Flag::Takes::many) {
            throw InputError(fmt::format("--{} is given twice", flag->name));
        }
        if (!option.value.empty() && option.value.front().starts_with("--")) {
            throw InputError(fmt::format("--{} needs a value", flag->name));
        }
        std::vector<std::string>& values = arguments.flags[flag->name];
        values.insert(values.end(), option.value.begin(), option.value.end());
        if (flag->names_input()) {
            name_standard_input(values);
        }
    }
    name_standard_input(arguments.positional);
    if (arguments.positional.size() > command.most_positional) {
        throw InputError(
            fmt::format("unexpected word \"{}\"; a list is joined by commas, not spaces",
                        arguments.positional[command.most_positional]));
    }
    if (arguments.positional.size() < command.least_positional) {
        throw InputError(
            fmt::format("a file is missing; usage: anisopol {} {}", command.name, command.usage));
    }
    return arguments;
}

std::string help(const Command& command) {
    std::ostringstream flags;
    flags << describe(all_flags(command));
    const bool has_list = std::ranges::count(command.flags, "LIST", &Flag::placeholder) > 0;
    return fmt::format(
        "Usage: anisopol {} {}\n\n{}.\n\n{}\n{}Example:\n  {}\n", command.name, command.usage,
        command.summary, flags.str(),
        has_list ? "A LIST is 10,20,40 or 0:350:10 (start:stop:step) or log:5:150:40.\n\n" : "",
        command.example);
}

}  // namespace anisopol::app
