// One use of each public declaration of anisopol/io in release 3fec4e2. See README.md.

#include "anisopol/io/figures.hpp"
#include "anisopol/io/media.hpp"
#include "anisopol/io/network.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/read.hpp"
#include "anisopol/io/results.hpp"
#include "anisopol/io/run.hpp"
#include "anisopol/io/seismograms.hpp"
#include "anisopol/io/tables.hpp"
#include "calls.hpp"

namespace anisopol::released {

// figures.hpp
PlotTable io_32(const PlotTable& a) {
    return {.kind = same<PlotTable::Kind>(a.kind), .text = same<std::string>(a.text)};
}
static_assert(are_in_order({PlotTable::Kind::predictions, PlotTable::Kind::harmonics,
                            PlotTable::Kind::eigenfunctions, PlotTable::Kind::kernels,
                            PlotTable::Kind::tanimoto_terms, PlotTable::Kind::orbits,
                            PlotTable::Kind::media, PlotTable::Kind::body_waves,
                            PlotTable::Kind::body_wave_map}));
std::string io_33(const std::string_view& a, const std::span<const PlotTable>& b) {
    return format_plots(a, b);
}
std::string io_34(const std::string_view& a, const HarmonicAnalysis& b,
                  const std::span<const Measurement>& c) {
    return format_plots(a, b, c);
}
std::string io_35(const StationMeasurements& a) {
    return format_plots(a);
}

// media.hpp
static_assert(are_in_order({Stability::required, Stability::optional}));
Model io_36(const std::filesystem::path& a, const ReadOptions& b, const Stability& c) {
    return read_model(a, b, c);
}
Material io_37(const std::string_view& a) {
    return parse_medium(a);
}
Material io_38(const std::string_view& a, const Stability& b) {
    return parse_medium(a, b);
}
ParameterValues io_39(const std::string_view& a) {
    return parse_parameter_values(a);
}

// network.hpp
Network io_68(const Network& a) {
    return {.run = same<Run>(a.run),
            .stations = same<std::filesystem::path>(a.stations),
            .models = same<std::filesystem::path>(a.models)};
}
Team io_69(const Team& a) {
    return {
        .rank = same<int>(a.rank),
        .size = same<int>(a.size),
        .exchange = same<std::function<std::vector<std::string>(const std::string&)>>(a.exchange)};
}
NetworkOptions io_70(const NetworkOptions& a) {
    return {.overwrite = same<Overwrite>(a.overwrite),
            .team = same<Team>(a.team),
            .progress = same<ProgressCallback>(a.progress),
            .on_failure = same<std::function<void(const std::string&)>>(a.on_failure),
            .around_writing =
                same<std::function<void(const std::function<void()>&)>>(a.around_writing)};
}
NetworkSummary io_71(const NetworkSummary& a) {
    return {.inverted = same<int>(a.inverted),
            .reused = same<int>(a.reused),
            .failed = same<int>(a.failed),
            .not_converged = same<int>(a.not_converged),
            .notes = same<std::vector<std::string>>(a.notes),
            .warnings = same<std::vector<std::string>>(a.warnings)};
}
NetworkSummary io_72(const Network& a) {
    return invert_network(a);
}
NetworkSummary io_73(const Network& a, const NetworkOptions& b) {
    return invert_network(a, b);
}
std::string io_74(const NetworkSummary& a) {
    return summarise(a);
}

// parse.hpp
double io_75(const std::string_view& a, const std::string_view& b) {
    return parse_number(a, b);
}
std::int64_t io_76(const std::string_view& a, const std::string_view& b, const std::int64_t& c,
                   const std::int64_t& d) {
    return parse_integer(a, b, c, d);
}
std::vector<double> io_77(const std::string_view& a, const std::string_view& b) {
    return parse_list(a, b);
}
std::vector<double> io_78(const std::string_view& a) {
    return parse_periods(a);
}
std::vector<Azimuth> io_79(const std::string_view& a) {
    return parse_azimuths(a);
}
std::vector<int> io_80(const std::string_view& a) {
    return parse_modes(a);
}
std::vector<std::string> io_81(const std::string_view& a) {
    return parse_names(a);
}
std::size_t io_82(const std::string_view& a, const std::span<const std::string_view>& b,
                  const std::string_view& c) {
    return parse_choice(a, b, c);
}
std::string io_83(const std::string_view& a, const std::span<const std::string_view>& b) {
    return suggestion(a, b);
}
Observable io_84(const std::string_view& a) {
    return parse_observable(a);
}
std::vector<Observable> io_85(const std::string_view& a) {
    return parse_observables(a);
}
std::vector<Parameter> io_86(const std::string_view& a) {
    return parse_parameters(a);
}
Tie io_87(const std::string_view& a) {
    return parse_tie(a);
}
Theory io_88(const std::string_view& a) {
    return parse_theory(a);
}
Earth io_89(const std::string_view& a) {
    return parse_earth(a);
}
std::vector<Series> io_90(const std::span<const Observable>& a, const std::span<const int>& b,
                          const std::span<const double>& c) {
    return all_series(a, b, c);
}

// read.hpp
ReadOptions io_1(const ReadOptions& a) {
    return {.columns = same<std::vector<std::string>>(a.columns),
            .station = same<std::optional<std::string>>(a.station),
            .angles_from_east = same<bool>(a.angles_from_east),
            .allow_plan = same<bool>(a.allow_plan),
            .on_note = same<std::function<void(const std::string&)>>(a.on_note),
            .on_warning = same<std::function<void(const std::string&)>>(a.on_warning)};
}
Model io_2(const std::filesystem::path& a) {
    return read_model(a);
}
Model io_3(const std::filesystem::path& a, const ReadOptions& b) {
    return read_model(a, b);
}
bool io_4(const std::filesystem::path& a) {
    return is_built_in_model(a);
}
Model io_5() {
    return prem();
}
Model io_6() {
    return ak135();
}
DataFiles io_7(const DataFiles& a) {
    return {.data = same<Data>(a.data), .has_values = same<bool>(a.has_values)};
}
DataFiles io_8(const std::span<const std::filesystem::path>& a) {
    return read_data(a);
}
DataFiles io_9(const std::span<const std::filesystem::path>& a, const ReadOptions& b) {
    return read_data(a, b);
}

// results.hpp
static_assert(are_in_order({Overwrite::no, Overwrite::yes}));
static_assert(std::is_const_v<decltype(format_version)>);
std::string_view io_52() {
    return version();
}
void io_53(const std::filesystem::path& a, const Overwrite& b) {
    check_file(a, b);
}
void io_54(const Run& a, const Overwrite& b) {
    check_folder(a, b);
}
void io_55(const std::filesystem::path& a, const std::string_view& b, const Overwrite& c) {
    write_file(a, b, c);
}
void io_56(const Run& a, const Inputs& b, const Inversion& c) {
    write_results(a, b, c);
}
void io_57(const Run& a, const Inputs& b, const Inversion& c, const Overwrite& d) {
    write_results(a, b, c, d);
}
void io_58(const Run& a, const Inputs& b, const Resolution& c) {
    write_results(a, b, c);
}
void io_59(const Run& a, const Inputs& b, const Resolution& c, const Overwrite& d) {
    write_results(a, b, c, d);
}
void io_60(const Run& a, const Inputs& b, const Recovery& c) {
    write_results(a, b, c);
}
void io_61(const Run& a, const Inputs& b, const Recovery& c, const Overwrite& d) {
    write_results(a, b, c, d);
}
ResultOrigin io_62(const ResultOrigin& a) {
    return {.command = same<std::string>(a.command),
            .sources = same<std::vector<Source>>(a.sources)};
}
std::optional<ResultOrigin> io_63(const std::filesystem::path& a) {
    return origin_of(a);
}
std::string io_64(const Inversion& a) {
    return summarise(a);
}
std::string io_65(const Resolution& a) {
    return summarise(a);
}
std::string io_66(const Recovery& a) {
    return summarise(a);
}
std::string io_67(const ErrorReport& a) {
    return summarise(a);
}

// run.hpp
static_assert(are_in_order({Job::invert, Job::resolution, Job::recover}));
std::string_view io_40(const Job& a) {
    return name(a);
}
Plan io_41(const Plan& a) {
    return {.periods = same<std::vector<double>>(a.periods),
            .azimuths = same<std::vector<Azimuth>>(a.azimuths),
            .modes = same<std::vector<int>>(a.modes),
            .sigma = same<double>(a.sigma),
            .velocity_sigma = same<double>(a.velocity_sigma)};
}
Run io_42(const Run& a) {
    return {.model = same<std::filesystem::path>(a.model),
            .data = same<std::vector<std::filesystem::path>>(a.data),
            .out = same<std::filesystem::path>(a.out),
            .earth = same<std::optional<Earth>>(a.earth),
            .observables = same<std::vector<Observable>>(a.observables),
            .model_columns = same<std::vector<std::string>>(a.model_columns),
            .reading = same<ReadOptions>(a.reading),
            .settings = same<InversionSettings>(a.settings),
            .plan = same<Plan>(a.plan),
            .truth = same<std::filesystem::path>(a.truth),
            .recovery = same<RecoverySettings>(a.recovery),
            .report = same<bool>(a.report)};
}
Setting io_43(const Setting& a) {
    return {.key = same<std::string_view>(a.key),
            .form = same<Setting::Form>(a.form),
            .placeholder = same<std::string_view>(a.placeholder),
            .help = same<std::string_view>(a.help)};
}
static_assert(are_in_order({Setting::Form::single, Setting::Form::list, Setting::Form::repeated,
                            Setting::Form::boolean}));
std::vector<Setting> io_44(const Job& a) {
    return settings_of(a);
}
void io_45(Run& a, const std::string_view& b, const std::span<const std::string>& c) {
    apply_setting(a, b, c);
}
void io_46(Run& a, const std::string_view& b, const std::span<const std::string>& c,
           const std::filesystem::path& d) {
    apply_setting(a, b, c, d);
}
Run io_47(const std::filesystem::path& a) {
    return read_run(a);
}
std::string io_48(const Run& a, const Job& b) {
    return format_run(a, b);
}
Source io_49(const Source& a) {
    return {.role = same<std::string>(a.role),
            .path = same<std::string>(a.path),
            .sha256 = same<std::string>(a.sha256)};
}
Inputs io_50(const Inputs& a) {
    return {.model = same<Model>(a.model),
            .data = same<Data>(a.data),
            .has_values = same<bool>(a.has_values),
            .recovery = same<RecoverySettings>(a.recovery),
            .sources = same<std::vector<Source>>(a.sources),
            .notes = same<std::vector<std::string>>(a.notes),
            .warnings = same<std::vector<std::string>>(a.warnings)};
}
Inputs io_51(const Run& a, const Job& b) {
    return load_inputs(a, b);
}

// seismograms.hpp
ChannelCode io_10(const ChannelCode& a) {
    return {.network = same<std::string>(a.network),
            .station = same<std::string>(a.station),
            .location = same<std::string>(a.location),
            .channel = same<std::string>(a.channel)};
}
std::string io_11(const ChannelCode& a) {
    return describe(a);
}
std::string io_12(const double& a) {
    return format_time(a);
}
Orientation io_13(const Orientation& a) {
    return {.azimuth = same<Degrees>(a.azimuth), .dip = same<Degrees>(a.dip)};
}
ChannelEpoch io_14(const ChannelEpoch& a) {
    return {.code = same<ChannelCode>(a.code),
            .start = same<double>(a.start),
            .end = same<double>(a.end),
            .location = same<std::optional<Location>>(a.location),
            .orientation = same<std::optional<Orientation>>(a.orientation),
            .response = same<std::optional<InstrumentResponse>>(a.response)};
}
Seismogram io_15(const Seismogram& a) {
    return {.channel = same<ChannelEpoch>(a.channel),
            .trace = same<Trace>(a.trace),
            .event = same<std::optional<Event>>(a.event)};
}
std::vector<std::filesystem::path> io_16(const std::span<const std::filesystem::path>& a) {
    return files_within(a);
}
std::vector<Seismogram> io_17(const std::filesystem::path& a) {
    return read_seismograms(a);
}
std::vector<Seismogram> io_18(const std::filesystem::path& a, const ReadOptions& b) {
    return read_seismograms(a, b);
}
std::string io_19(const Seismogram& a) {
    return format_sac(a);
}
std::vector<ChannelEpoch> io_20(const std::filesystem::path& a) {
    return read_stations(a);
}
std::vector<ChannelEpoch> io_21(const std::filesystem::path& a, const ReadOptions& b) {
    return read_stations(a, b);
}
std::vector<Event> io_22(const std::filesystem::path& a) {
    return read_events(a);
}
std::vector<Event> io_23(const std::filesystem::path& a, const ReadOptions& b) {
    return read_events(a, b);
}
SeismogramFiles io_24(const SeismogramFiles& a) {
    return {.seismograms = same<std::vector<std::filesystem::path>>(a.seismograms),
            .stations = same<std::vector<std::filesystem::path>>(a.stations),
            .events = same<std::vector<std::filesystem::path>>(a.events),
            .station = same<std::string>(a.station),
            .channels = same<std::string>(a.channels),
            .shown_event = same<std::optional<std::string>>(a.shown_event)};
}
ShownEvent io_25(const ShownEvent& a) {
    return {.event = same<Event>(a.event), .trains = same<std::optional<EventTrains>>(a.trains)};
}
StationMeasurements io_26(const StationMeasurements& a) {
    return {.station = same<std::string>(a.station),
            .location = same<Location>(a.location),
            .events = same<int>(a.events),
            .settings = same<MeasureSettings>(a.settings),
            .measurements = same<std::vector<Measurement>>(a.measurements),
            .rejections = same<std::vector<Rejection>>(a.rejections),
            .misorientation = same<std::optional<Misorientation>>(a.misorientation),
            .notes = same<std::vector<std::string>>(a.notes),
            .warnings = same<std::vector<std::string>>(a.warnings),
            .shown = same<std::optional<ShownEvent>>(a.shown)};
}
StationMeasurements io_27(const SeismogramFiles& a, const MeasureSettings& b) {
    return measure_files(a, b);
}
StationMeasurements io_28(const SeismogramFiles& a, const MeasureSettings& b,
                          const ProgressCallback& c) {
    return measure_files(a, b, c);
}
std::string io_29(const StationMeasurements& a) {
    return format_measurements(a);
}
std::string io_30(const std::span<const Rejection>& a) {
    return format_rejections(a);
}
std::string io_31(const StationMeasurements& a) {
    return summarise(a);
}

// tables.hpp
Csv io_91(const std::string_view& a) {
    return Csv(a);
}
const std::string& io_92(const Csv& self) {
    return self.text();
}
std::string io_93(const Model& a) {
    return format_model(a);
}
std::string io_94(const std::span<const Measurement>& a) {
    return format_measurements(a);
}
std::string io_95(const HarmonicAnalysis& a) {
    return format_harmonics(a);
}
std::string io_96(const HarmonicAnalysis& a) {
    return format_harmonic_covariance(a);
}
std::string io_97(const ErrorReport& a) {
    return format_errors(a);
}

}  // namespace anisopol::released
