#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <sstream>

#include "anisopol/inverse/detail/limits.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/results.hpp"
#include "run/setting_keys.hpp"
#include "run/stored_inputs.hpp"
#include "run/toml_text.hpp"
#include "text/strings.hpp"
#include "text/text_file.hpp"

namespace anisopol {

std::string detail::toml_string(std::string_view text) {
    std::ostringstream stream;
    stream << toml::toml_formatter(toml::value<std::string>(std::string(text)),
                                   toml::format_flags::allow_unicode_strings);
    return stream.str();
}

namespace {

using namespace detail;

constexpr std::string_view backslash_cure = "in a path between double quotes, write / for \\";

std::string word_of(const toml::node& node, std::string_view key) {
    if (const auto* text = node.as_string()) {
        if (text->get().find_first_of("\t\n\r\b\f") != std::string::npos) {
            throw InputError(fmt::format("{} holds a control character; {}", key, backslash_cure));
        }
        return text->get();
    }
    if (const auto* whole = node.as_integer()) {
        return fmt::to_string(whole->get());
    }
    if (const auto* number = node.as_floating_point()) {
        return fmt::to_string(number->get());
    }
    if (const auto* truth = node.as_boolean()) {
        return fmt::to_string(truth->get());
    }
    throw InputError(fmt::format("{} must be a string, a number, true or false", key));
}

/// An array gives a word for each item, and a table one of the form `name=value`.
std::vector<std::string> words_of(const toml::node& node, std::string_view key, bool takes_many) {
    if (!takes_many || node.is_value()) {
        return {word_of(node, key)};
    }
    std::vector<std::string> words;
    if (const toml::array* array = node.as_array()) {
        for (const toml::node& item : *array) {
            words.push_back(word_of(item, key));
        }
    } else {
        for (const auto& [name, item] : *node.as_table()) {
            words.push_back(fmt::format("{}={}", name.str(), word_of(item, key)));
        }
    }
    return words;
}

std::size_t line_of(const toml::node& node) {
    return std::max(node.source().begin.line, toml::source_index{1}) - 1;
}

void read_layer_key(LayerSettings& layer, std::string_view name, const toml::node& node) {
    constexpr std::array<std::string_view, 5> names{"top", "bottom", "parameters", "tie",
                                                    "prior_sigma"};
    const std::size_t choice = parse_choice(name == "ties" ? "tie" : name, names, "key of a layer");
    const std::vector<std::string> all = words_of(node, name, choice >= 2);
    const std::filesystem::path no_base;
    const Words words{name, all, no_base};
    if (choice < 2) {
        (choice == 0 ? layer.top : layer.bottom) = words.number();
    } else if (choice == 2) {
        layer.parameters = all.empty() ? std::vector<Parameter>{} : parse_parameters(words.text());
    } else if (choice == 3) {
        layer.ties = read_ties(words);
    } else {
        read_prior_sigmas(words, layer.prior_sigma, layer.prior_sigmas, nullptr);
    }
}

void read_layers(const TextFile& file, const toml::node& node, InversionSettings& settings) {
    if (!node.is_array_of_tables()) {
        throw InputError("write each layer as a [[layer]] table; the list of edges is \"layers\"");
    }
    if (node.as_array()->size() > most_layers) {
        throw InputError(fmt::format("there are {} [[layer]] tables, over the limit of {}",
                                     node.as_array()->size(), most_layers));
    }
    for (const toml::node& item : *node.as_array()) {
        const toml::table& table = *item.as_table();
        if (!table.contains("top") || !table.contains("bottom")) {
            file.fail(line_of(item), "a layer needs a top and a bottom, in km");
        }
        LayerSettings& layer = settings.by_layer.emplace_back();
        for (const auto& entry : table) {
            file.at(line_of(entry.second),
                    [&] { read_layer_key(layer, entry.first.str(), entry.second); });
        }
        file.at(line_of(item), [&] { validate(settings); });
    }
}

std::filesystem::path path_in(const toml::node& node, std::string_view key,
                              const std::filesystem::path& base) {
    return Words{key, {}, base}.path(word_of(node, key));
}

void read_model_files(const toml::node& node, const std::filesystem::path& base, Run& run) {
    const toml::table* table = node.as_table();
    if (table == nullptr) {
        throw InputError(R"(model_files must be a table, like { "old/a.csv" = "new/a.csv" })");
    }
    for (const auto& [cell, file] : *table) {
        run.model_files[std::string(cell.str())] = path_in(file, "model_files", base);
    }
}

void read_entry(const TextFile& file, std::string_view name, const toml::node& node,
                const std::filesystem::path& base, Run& run) {
    if (name == "format_version") {
        if (parse_integer(word_of(node, name), name, 1, 1'000'000) > format_version) {
            throw InputError("this run file is from a newer release of anisopol");
        }
    } else if (name == "layer") {
        read_layers(file, node, run.settings);
        run.given.emplace(name);
    } else if (name == "stations" || name == "models") {
        (name == "models" ? run.models : run.stations) = path_in(node, name, base);
    } else if (name == "model_files") {
        read_model_files(node, base, run);
    } else {
        const Setting& setting = find_key(name).setting;
        const bool takes_many =
            setting.form == Setting::Form::list || setting.form == Setting::Form::repeated;
        apply_setting(run, name, words_of(node, name, takes_many), base);
    }
}

/// Puts the value of `key = value` in quotes. False unless it has none, and is no array.
bool quote_value(std::string& line) {
    const std::size_t sign = line.find('=');
    const std::string value(
        trimmed(std::string_view(line).substr(sign + 1, line.find(" #") - sign - 1)));
    if (sign == std::string::npos || value.empty() ||
        value.find_first_of("\"'[{") != std::string::npos) {
        return false;
    }
    line = line.substr(0, sign + 1) + toml_string(value);
    return true;
}

/// As TOML, but a value may be written as it is after a flag, without quotes.
toml::table parse_leniently(const TextFile& file) {
    std::vector<std::string> lines(file.lines().begin(), file.lines().end());
    for (std::size_t parsed = 0;; parsed += file.text().size()) {
        try {
            return toml::parse(fmt::format("{}\n", fmt::join(lines, "\n")));
        } catch (const toml::parse_error& error) {
            const std::size_t line =
                std::clamp<std::size_t>(error.source().begin.line, 1, lines.size()) - 1;
            if (parsed < 2'000'000 && quote_value(lines[line])) {
                continue;
            }
            if (file.name().ends_with(".csv")) {
                file.fail("is a table, where a run file belongs; give it as `data` or `model`");
            }
            file.fail(line,
                      fmt::format("this is not valid TOML: {}; {}", error.description(),
                                  lines[line].find('\\') != std::string::npos
                                      ? backslash_cure
                                      : "a line is like layers = [0, 35] or parameters = [\"G\"]"));
        }
    }
}

}  // namespace

std::string_view name(Job job) {
    constexpr std::array names{"invert", "resolution", "recover", "sample"};
    return names.at(static_cast<std::size_t>(job));
}

std::vector<Setting> settings_of(Job job) {
    std::vector<Setting> settings;
    for (const Key& key : all_keys()) {
        if (key.belongs_to(job, method_of({}, job))) {
            settings.push_back(key.setting);
        }
    }
    return settings;
}

void apply_setting(Run& run, std::string_view key, std::span<const std::string> words,
                   const std::filesystem::path& base) {
    const Key& found = find_key(key);
    found.read(run, {found.setting.key, words, base});
    validate(run.settings);
    if (found.only == Method::sample) {
        // By itself, since a key that it must agree with may be yet to come.
        Run alone;
        found.read(alone, {found.setting.key, words, base});
        validate(sample_settings(alone));
    }
    run.given.emplace(found.setting.key);
}

Run read_run(const std::filesystem::path& path) {
    const TextFile file(path, {}, {.megabytes = 4});
    const toml::table table = parse_leniently(file);
    Run run;
    const std::filesystem::path base = path.has_parent_path() ? path.parent_path() : ".";
    for (const auto& entry : table) {
        file.at(line_of(entry.second),
                [&] { read_entry(file, entry.first.str(), entry.second, base, run); });
    }
    if (table.contains("truth") && table.contains("pattern") &&
        table["pattern"].value_or(std::string()) != "truth") {
        file.fail(line_of(*table.get("pattern")), "give a truth or a pattern, not both");
    }
    run.file = path;
    prefer_nearby_inputs(run);
    return run;
}

std::string format_run(const Run& run, Job job) {
    return format_run_with(run, job, name(job), {});
}

std::string detail::run_file_heading(std::string_view command) {
    return fmt::format("# To repeat this result: anisopol {} run.toml --out FOLDER", command);
}

std::string detail::format_run_with(const Run& run, Job job, std::string_view command,
                                    TomlValues values) {
    std::string text =
        fmt::format("{}\nformat_version = {}\n", run_file_heading(command), format_version);
    const auto add = [&](std::string_view key, const std::string& value) {
        text += value.empty() ? "" : fmt::format("{} = {}\n", key, value);
    };
    Run used = run;
    used.method = method_of(run, job);
    for (const Key& key : all_keys()) {
        if (key.belongs_to(job, used.method)) {
            const auto given = values.extract(std::string(key.setting.key));
            add(key.setting.key, given ? given.mapped() : key.write(used));
        }
    }
    for (const auto& [key, value] : values) {
        add(key, value);
    }
    if (used.method == Method::sample) {
        return text;
    }
    for (const LayerSettings& layer : run.settings.by_layer) {
        text += fmt::format("\n[[layer]]\ntop = {}\nbottom = {}\n", layer.top, layer.bottom);
        if (layer.parameters) {
            text += fmt::format("parameters = {}\n", toml_parameters(*layer.parameters));
        }
        if (layer.ties) {
            text += fmt::format("tie = {}\n", toml_ties(*layer.ties));
        }
        if (layer.prior_sigma || !layer.prior_sigmas.empty()) {
            text += fmt::format("prior_sigma = {}\n",
                                toml_prior_sigmas(layer.prior_sigma, layer.prior_sigmas, false));
        }
    }
    return text;
}

}  // namespace anisopol
