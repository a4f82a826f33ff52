#include "anisopol/io/results.hpp"

#include <toml++/toml.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "results/report.hpp"
#include "results/result_tables.hpp"
#include "results/sample_answer.hpp"
#include "results/sample_tables.hpp"

namespace anisopol {
namespace {

using Json = nlohmann::ordered_json;

Json number_or_null(std::optional<double> value) {
    return value ? Json(*value) : Json();
}

Json to_json(const SymmetryTest& test) {
    return {{"sector_pairs", test.sector_pairs},
            {"chi2", test.chi2},
            {"p_value", number_or_null(test.p_value)},
            {"broken", test.is_broken()}};
}

Json to_json(const ErrorReport& report) {
    Json broken = Json::array();
    for (const SeriesErrors& one : report.series) {
        if (one.symmetry.is_broken()) {
            broken.push_back(describe(one.series));
        }
    }
    return {{"path_length", report.path_length.value()},
            {"period_correlation", report.period_correlation},
            {"symmetry", to_json(report.symmetry)},
            {"symmetry_broken_in", broken}};
}

Json to_json(const std::optional<SplittingEstimate>& estimate) {
    if (!estimate) {
        return {};
    }
    const AmplitudeAndDirection split = estimate->delay_and_fast_direction();
    const AmplitudeAndDirection dip = estimate->dip_term();
    return {{"fast_direction", split.direction.value()},
            {"sigma_fast_direction", split.sigma_direction.value()},
            {"delay", split.amplitude},
            {"sigma_delay", split.sigma_amplitude},
            {"dip_term", dip.amplitude},
            {"sigma_dip_term", dip.sigma_amplitude},
            {"dip_term_backazimuth", dip.direction.value()},
            {"sigma_dip_term_backazimuth", dip.sigma_direction.value()},
            {"slowness", estimate->slowness}};
}

Json to_json(const SplittingReport& report) {
    return {{"implied", to_json(report.implied)},
            {"deep_sigma", report.deep_sigma},
            {"measured", to_json(report.measured)},
            {"from_surface_waves", to_json(report.from_surface_waves)},
            {"agreement_p_value", number_or_null(report.agreement_p_value)}};
}

std::vector<std::string> joined(std::vector<std::string> texts,
                                const std::vector<std::string>& more) {
    texts.insert(texts.end(), more.begin(), more.end());
    return texts;
}

/// Not an object if the folder has none that can be read.
Json summary_in(const std::filesystem::path& folder) {
    const std::filesystem::path file = folder / detail::summary_file;
    std::error_code ignored;
    return std::filesystem::is_regular_file(file, ignored)
               ? Json::parse(std::ifstream(file), nullptr, false)
               : Json();
}

/// The files that an earlier result in the folder says are its own.
std::set<std::string> earlier_files(const std::filesystem::path& folder) {
    const Json summary = summary_in(folder);
    std::set<std::string> names;
    if (summary.is_object() && summary.contains("files")) {
        for (const Json& entry : summary["files"]) {
            const std::string name = entry.is_string() ? entry.get<std::string>() : "";
            if (name == detail::report_file ||
                (name.ends_with(".csv") && name.find('/') == std::string::npos)) {
                names.insert(name);
            }
        }
    }
    return names;
}

std::ptrdiff_t count_used(std::span<const FittedDatum> fit) {
    return std::ranges::count_if(fit,
                                 [](const FittedDatum& one) { return one.predicted.has_value(); });
}

Json to_json(const Marginal& marginal) {
    Json json{{"value", marginal.mean}, {"sigma", marginal.sigma}};
    for (std::size_t i = 0; i < marginal.quantiles.size(); ++i) {
        json[detail::quantile_names.at(i)] = marginal.quantiles.at(i);
    }
    json["prior_sigma"] = marginal.prior_sigma;
    json["from_prior"] = marginal.is_from_prior();
    return json;
}

Json to_json(const FabricSummary& fabric) {
    Json json{{"name", fabric.name},
              {"region", fabric.is_mantle ? "mantle" : "crust"},
              {"probability", fabric.probability},
              {"prior_probability", fabric.prior_probability},
              {"samples", fabric.samples}};
    if (fabric.samples > 0) {
        json["axis"] = fabric.is_fast ? "fast" : "slow";
        json["axis_probability"] = fabric.kind_probability;
        json["dip_probability"] = fabric.dip_probability;
        for (const auto& [name, member] : detail::fabric_numbers) {
            json[name] = to_json(fabric.*member);
        }
    }
    return json;
}

Run as_used(Run run, const InversionSettings& settings) {
    run.settings = settings;
    return run;
}

Run as_used(Run run, const SampleSettings& settings) {
    // The binding stops compiling if the settings gain a member that is not listed here.
    const auto& [prior, layers, station_terms, theory, errors, samples, runs, seed] = settings;
    run.settings = {.layers = layers, .theory = theory, .errors = errors, .seed = seed};
    run.sampling = {prior, station_terms, samples, runs};
    return run;
}

template <class Result>
void write(const Run& run, Job job, const Inputs& inputs, const Result& result, const Json& figures,
           Overwrite overwrite) {
    detail::Files files = detail::tables_of(result);
    const detail::CarriedInputs carried = detail::carry_inputs(run, job, inputs.sources);
    files["run.toml"] = carried.run_file;

    Json summary{{"format_version", format_version},
                 {"anisopol_version", version()},
                 {"command", name(job)},
                 {"converged", result.converged},
                 {"earth", inputs.model.earth == Earth::flat ? "flat" : "spherical"}};
    summary.update(figures);
    if constexpr (std::is_same_v<Result, Recovery>) {
        summary["text"] = summarise(result, run.method);
    } else {
        summary["text"] = summarise(result);
    }
    summary["warnings"] = joined(inputs.warnings, result.warnings);
    summary["notes"] = joined(inputs.notes, result.notes);
    std::stringstream settings;
    settings << toml::json_formatter(toml::parse(files["run.toml"]));
    summary["settings"] = Json::parse(settings);
    for (const auto& [name, text] : files) {
        summary["files"].push_back(name);
    }
    if (run.report) {
        summary["files"].push_back(detail::report_file);
    }
    detail::list_inputs(summary, carried.listed);
    files[detail::summary_file] =
        summary.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
    if (run.report) {
        files.emplace(detail::report_file, detail::report_of(run, inputs, result, files));
    }
    detail::write_folder(run, files, carried, earlier_files(run.out), overwrite);
}

}  // namespace

std::string_view version() {
    return ANISOPOL_VERSION;
}

std::optional<ResultOrigin> origin_of(const std::filesystem::path& folder) {
    try {
        const Json summary = summary_in(folder);
        ResultOrigin origin{summary.at("command")};
        for (const Json& input : summary.value("inputs", Json::array())) {
            const Json& sha256 = input.at("sha256");
            origin.sources.push_back(
                {input.at("role"), input.at("path"), sha256.is_null() ? "" : sha256});
        }
        return origin;
    } catch (const Json::exception&) {
        return std::nullopt;
    }
}

void write_results(const Run& run, const Inputs& inputs, const Inversion& result,
                   Overwrite overwrite) {
    const std::ptrdiff_t used = count_used(result.fit);
    Json figures{{"chi2_per_datum", result.chi2_per_datum},
                 {"weighted_chi2_per_datum", result.weighted_chi2_per_datum},
                 {"iterations", result.iterations},
                 {"data_used", used},
                 {"data_set_aside", std::ssize(result.fit) - used},
                 {"unknowns", result.unknowns.size()},
                 {"degrees_of_freedom", result.degrees_of_freedom},
                 {"prior_sigma", result.prior_sigma},
                 {"anisotropy_detected", result.verdict.is_anisotropic()},
                 {"isotropy_p_value", number_or_null(result.verdict.isotropy_p_value)},
                 {"data_explained", result.verdict.is_explained()},
                 {"misfit_p_value", number_or_null(result.verdict.misfit_p_value)},
                 {"errors", result.errors.series.empty() ? Json() : to_json(result.errors)},
                 {"splitting", to_json(result.splitting)},
                 {"station", Json::object()},
                 {"alternatives", Json::array()}};
    for (const Estimate& term : result.best.station) {
        figures["station"][term.quantity.name] = {{"value", term.value}, {"sigma", term.sigma}};
    }
    for (const Solution& other : result.alternatives) {
        figures["alternatives"].push_back({{"excess_chi2", other.excess_chi2}});
    }
    write(as_used(run, result.settings), Job::invert, inputs, result, figures, overwrite);
}

void write_results(const Run& run, const Inputs& inputs, const Resolution& result,
                   Overwrite overwrite) {
    write(as_used(run, result.settings), Job::resolution, inputs, result,
          {{"unknowns", result.unknowns.size()},
           {"degrees_of_freedom", result.degrees_of_freedom},
           {"prior_sigma", result.prior_sigma},
           {"best_prior_sigma", number_or_null(result.best_prior_sigma)}},
          overwrite);
}

void write_results(const Run& run, const Inputs& inputs, const Recovery& result,
                   Overwrite overwrite) {
    Json figures{{"rms_normalised", result.rms_normalised},
                 {"within_68", result.within_68},
                 {"within_95", result.within_95}};
    for (const RecoveryCase& one : result.cases) {
        figures["cases"].push_back({{"name", one.name},
                                    {"trials", one.trials},
                                    {"converged", one.converged},
                                    {"detected", one.detected}});
    }
    // The settings of sampled trials only describe the rows, and would not repeat the result.
    write(run.method == Method::sample ? run : as_used(run, result.settings), Job::recover, inputs,
          result, figures, overwrite);
}

void write_results(const Run& run, const Inputs& inputs, const PosteriorSample& result,
                   Overwrite overwrite) {
    const std::ptrdiff_t used = count_used(result.fit);
    const Convergence& convergence = result.convergence;
    Json figures{{"answer", detail::answer_of(result)},
                 {"mantle_fabric_probability", result.mantle_fabric_probability},
                 {"crust_fabric_probability", result.crust_fabric_probability},
                 {"prior_mantle_fabric_probability", result.prior_mantle_fabric_probability},
                 {"prior_crust_fabric_probability", result.prior_crust_fabric_probability},
                 {"chi2_per_datum", result.chi2_per_datum},
                 {"weighted_chi2_per_datum", result.weighted_chi2_per_datum},
                 {"data_used", used},
                 {"data_set_aside", std::ssize(result.fit) - used},
                 {"degrees_of_freedom", result.degrees_of_freedom},
                 {"data_explained", result.verdict.is_explained()},
                 {"misfit_p_value", number_or_null(result.verdict.misfit_p_value)},
                 {"errors", result.errors.series.empty() ? Json() : to_json(result.errors)},
                 {"splitting", to_json(result.splitting)},
                 {"convergence",
                  {{"samples", result.draws.size()},
                   {"r_hat", convergence.r_hat},
                   {"worst", convergence.worst},
                   {"effective_samples", convergence.effective_samples},
                   {"probability_error", convergence.probability_error},
                   {"exact_solutions", convergence.exact_solutions}}},
                 {"station", Json::object()},
                 {"fabrics", Json::array()}};
    for (const Marginal& term : result.station) {
        figures["station"][term.quantity.name] = to_json(term);
    }
    for (const FabricSummary& fabric : result.fabrics) {
        figures["fabrics"].push_back(to_json(fabric));
    }
    write(as_used(run, result.settings), Job::sample, inputs, result, figures, overwrite);
}

}  // namespace anisopol
