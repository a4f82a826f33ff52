#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {
namespace {

enum class Offer { nothing, files, folders };

Offer offer_for(const Flag& flag) {
    if (flag.names_file()) {
        return Offer::files;
    }
    return flag.placeholder == "DIR" ? Offer::folders : Offer::nothing;
}

/// Where it offers nothing and does not opt out, bash offers file names.
constexpr std::string_view bash_frame = R"(# Written by: anisopol completion bash
_anisopol() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} last=${{COMP_WORDS[COMP_CWORD - 1]}} flags= not_files=
    COMPREPLY=()
    case $COMP_CWORD:${{COMP_WORDS[1]}} in
    1:*) flags='{}--help --version' not_files=$last ;;
{}    esac
    if [[ $word == -* || $COMP_CWORD == 1 ]]; then
        COMPREPLY=($(compgen -W "$flags" -- "$word"))
    fi
    if [[ " $not_files " == *" $last "* ]]; then
        compopt +o default 2>/dev/null
    fi
    return 0
}}
complete -o default -F _anisopol anisopol
)";

std::string bash_completion(const std::vector<Command>& commands) {
    std::string names, cases;
    for (const Command& command : commands) {
        std::vector<std::string> flags, not_files;
        for (const Flag& flag : all_flags(command)) {
            flags.push_back("--" + flag.name);
            if (flag.takes != Flag::Takes::nothing && offer_for(flag) == Offer::nothing) {
                not_files.push_back(flags.back());
            }
        }
        names += fmt::format("{} ", command.name);
        cases += fmt::format("    *:{})\n        flags='{}'\n        not_files='{}' ;;\n",
                             command.name, fmt::join(flags, " "), fmt::join(not_files, " "));
    }
    return fmt::format(bash_frame, names, cases);
}

constexpr std::string_view zsh_frame = R"(#compdef anisopol
# Written by: anisopol completion zsh
_anisopol() {{
    if (( CURRENT == 2 )); then
        local -a names=(
{}            '--help:List the commands'
            '--version:Print the release'
        )
        _describe command names
        return
    fi
    shift words
    (( CURRENT-- ))
    case $words[1] in
{}    esac
}}
if [[ $funcstack[1] == _anisopol ]]; then
    _anisopol "$@"
else
    compdef _anisopol anisopol
fi
)";

/// For a description between single quotes.
std::string zsh_escaped(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
        if (letter == '\'') {
            escaped += "'\\'";
        } else if (std::string_view("[]:\\").find(letter) != std::string_view::npos) {
            escaped += '\\';
        }
        escaped += letter;
    }
    return escaped;
}

std::string zsh_specification(const Flag& flag) {
    constexpr std::array actions{" ", "_files", "_files -/"};
    const std::string value = fmt::format(
        "{}:{}:{}", flag.takes == Flag::Takes::optional ? ":" : "", zsh_escaped(flag.placeholder),
        actions.at(static_cast<std::size_t>(offer_for(flag))));
    return fmt::format("'{}--{}[{}]{}'", flag.takes == Flag::Takes::many ? "*" : "", flag.name,
                       zsh_escaped(flag.help), flag.takes == Flag::Takes::nothing ? "" : value);
}

std::string zsh_completion(const std::vector<Command>& commands) {
    std::string names, cases;
    for (const Command& command : commands) {
        names += fmt::format("            '{}:{}'\n", command.name, zsh_escaped(command.summary));
        cases += fmt::format("    {})\n        _arguments \\\n", command.name);
        for (const Flag& flag : all_flags(command)) {
            cases += fmt::format("            {} \\\n", zsh_specification(flag));
        }
        cases += "            '*:file:_files' ;;\n";
    }
    return fmt::format(zsh_frame, names, cases);
}

Exit run_completion(const Arguments& arguments) {
    constexpr std::array<std::string_view, 2> shells{"bash", "zsh"};
    if (arguments.positional.empty()) {
        throw InputError("name the shell: anisopol completion bash, or zsh");
    }
    const bool is_bash = parse_choice(arguments.positional.front(), shells, "shell") == 0;
    TableOutput(arguments).write(is_bash ? bash_completion(all_commands())
                                         : zsh_completion(all_commands()));
    return Exit::done;
}

}  // namespace

Command completion_command() {
    return {"completion",
            "bash|zsh [--out FILE]",
            "Print the script with which a shell completes commands and flags",
            "anisopol completion bash --out anisopol.bash",
            0,
            1,
            {{"out", "FILE", "in place of standard output"}},
            run_completion};
}

}  // namespace anisopol::app
