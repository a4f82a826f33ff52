// One use of each public declaration of anisopol/inverse in release 3fec4e2. See README.md.

#include "anisopol/inverse/conversion.hpp"
#include "anisopol/inverse/data.hpp"
#include "anisopol/inverse/errors.hpp"
#include "anisopol/inverse/harmonics.hpp"
#include "anisopol/inverse/invert.hpp"
#include "anisopol/inverse/measure.hpp"
#include "anisopol/inverse/quantity.hpp"
#include "anisopol/inverse/record.hpp"
#include "anisopol/inverse/recover.hpp"
#include "anisopol/inverse/resolution.hpp"
#include "anisopol/inverse/sensitivity.hpp"
#include "anisopol/inverse/sensor.hpp"
#include "anisopol/inverse/settings.hpp"
#include "anisopol/inverse/simulate.hpp"
#include "anisopol/inverse/synthesise.hpp"
#include "anisopol/inverse/trains.hpp"
#include "calls.hpp"

namespace anisopol::released {

// conversion.hpp
static_assert(std::is_same_v<ParameterParts, std::array<double, property::count>>);
ParameterValues inverse_1(const ParameterValues& a) {
    return {.parts = same<ParameterParts>(a.parts),
            .strength = same<ThomsenStrength>(a.strength),
            .axis = same<Axis>(a.axis)};
}
const std::array<std::string, property::count>& inverse_2() {
    return parameter_names();
}
Material inverse_3(const Material& a, const ParameterValues& b) {
    return with_parameters(a, b);
}
ParameterParts inverse_4(const Material& a, const Material& b) {
    return parameters_of(a, b);
}

// data.hpp
Measurement inverse_5(const Measurement& a) {
    return {.series = same<Series>(a.series),
            .azimuth = same<Azimuth>(a.azimuth),
            .value = same<double>(a.value),
            .sigma = same<std::optional<double>>(a.sigma),
            .event = same<std::string>(a.event)};
}
HarmonicDatum inverse_6(const HarmonicDatum& a) {
    return {.series = same<Series>(a.series),
            .order = same<int>(a.order),
            .value = same<Eigen::Vector2d>(a.value),
            .covariance = same<Eigen::Matrix2d>(a.covariance),
            .is_relative = same<bool>(a.is_relative)};
}
Data inverse_7(const Data& a) {
    return {.measurements = same<std::vector<Measurement>>(a.measurements),
            .harmonics = same<std::vector<HarmonicDatum>>(a.harmonics)};
}
AmplitudeAndDirection inverse_8(const AmplitudeAndDirection& a) {
    return {.amplitude = same<double>(a.amplitude),
            .sigma_amplitude = same<double>(a.sigma_amplitude),
            .direction = same<Degrees>(a.direction),
            .sigma_direction = same<Degrees>(a.sigma_direction)};
}
HarmonicDatum inverse_9(const Series& a, const int& b, const AmplitudeAndDirection& c) {
    return harmonic_datum(a, b, c);
}
AmplitudeAndDirection inverse_10(const Eigen::Vector2d& a, const Eigen::Matrix2d& b, const int& c) {
    return amplitude_and_direction(a, b, c);
}
void inverse_11(const Measurement& a) {
    validate(a);
}
void inverse_12(const HarmonicDatum& a) {
    validate(a);
}

// errors.hpp
ErrorSettings inverse_13(const ErrorSettings& a) {
    return {.robust = same<bool>(a.robust),
            .path_errors = same<bool>(a.path_errors),
            .path_ratio = same<std::optional<double>>(a.path_ratio),
            .path_length = same<Degrees>(a.path_length)};
}
SymmetryTest inverse_14(const SymmetryTest& a) {
    return {.sector_pairs = same<int>(a.sector_pairs),
            .chi2 = same<double>(a.chi2),
            .p_value = same<std::optional<double>>(a.p_value)};
}
bool inverse_15(const SymmetryTest& self) {
    return self.is_broken();
}
SeriesErrors inverse_16(const SeriesErrors& a) {
    return {.series = same<Series>(a.series),
            .events = same<int>(a.events),
            .sectors = same<int>(a.sectors),
            .largest_gap = same<Degrees>(a.largest_gap),
            .sigma = same<double>(a.sigma),
            .is_estimated = same<bool>(a.is_estimated),
            .inflation = same<double>(a.inflation),
            .path_sigma = same<double>(a.path_sigma),
            .symmetry = same<SymmetryTest>(a.symmetry)};
}
ErrorReport inverse_17(const ErrorReport& a) {
    return {.series = same<std::vector<SeriesErrors>>(a.series),
            .path_length = same<Degrees>(a.path_length),
            .period_correlation = same<double>(a.period_correlation),
            .symmetry = same<SymmetryTest>(a.symmetry),
            .warnings = same<std::vector<std::string>>(a.warnings)};
}
std::string inverse_18(const Series& a) {
    return describe(a);
}

// harmonics.hpp
HarmonicFit inverse_19(const HarmonicFit& a) {
    return {.series = same<Series>(a.series),
            .is_supported = same<std::array<bool, highest_order + 1>>(a.is_supported),
            .coefficients = same<Harmonics>(a.coefficients),
            .covariance = same<Eigen::Matrix<double, 9, 9>>(a.covariance),
            .chi2_per_datum = same<double>(a.chi2_per_datum)};
}
HarmonicAnalysis inverse_20(const HarmonicAnalysis& a) {
    return {.fits = same<std::vector<HarmonicFit>>(a.fits), .errors = same<ErrorReport>(a.errors)};
}
HarmonicAnalysis inverse_21(const std::span<const Measurement>& a) {
    return fit_harmonics(a);
}
HarmonicAnalysis inverse_22(const std::span<const Measurement>& a, const ErrorSettings& b) {
    return fit_harmonics(a, b);
}

// invert.hpp
Estimate inverse_42(const Estimate& a) {
    return {.quantity = same<Quantity>(a.quantity),
            .value = same<double>(a.value),
            .sigma = same<double>(a.sigma),
            .prior_sigma = same<std::optional<double>>(a.prior_sigma),
            .p_value = same<std::optional<double>>(a.p_value),
            .bootstrap_sigma = same<std::optional<double>>(a.bootstrap_sigma),
            .turn = same<double>(a.turn)};
}
Solution inverse_43(const Solution& a) {
    return {.model = same<Model>(a.model),
            .profile = same<std::vector<Estimate>>(a.profile),
            .station = same<std::vector<Estimate>>(a.station),
            .excess_chi2 = same<double>(a.excess_chi2)};
}
FittedDatum inverse_44(const FittedDatum& a) {
    return {.series = same<Series>(a.series),
            .azimuth = same<std::optional<Azimuth>>(a.azimuth),
            .order = same<int>(a.order),
            .is_sine = same<bool>(a.is_sine),
            .is_relative = same<bool>(a.is_relative),
            .event = same<std::string>(a.event),
            .observed = same<double>(a.observed),
            .sigma = same<double>(a.sigma),
            .path_sigma = same<double>(a.path_sigma),
            .predicted = same<std::optional<double>>(a.predicted),
            .weight = same<double>(a.weight),
            .status = same<std::string>(a.status)};
}
FittedCurve inverse_45(const FittedCurve& a) {
    return {.series = same<Series>(a.series),
            .azimuths = same<std::vector<Azimuth>>(a.azimuths),
            .values = same<std::vector<double>>(a.values)};
}
Verdict inverse_46(const Verdict& a) {
    return {.isotropy_p_value = same<std::optional<double>>(a.isotropy_p_value),
            .misfit_p_value = same<std::optional<double>>(a.misfit_p_value),
            .is_against_fabric = same<bool>(a.is_against_fabric)};
}
bool inverse_47(const Verdict& self) {
    return self.is_anisotropic();
}
bool inverse_48(const Verdict& self) {
    return self.is_explained();
}
BootstrapSample inverse_49(const BootstrapSample& a) {
    return {.converged = same<bool>(a.converged), .values = same<std::vector<double>>(a.values)};
}
Inversion inverse_50(const Inversion& a) {
    return {.settings = same<InversionSettings>(a.settings),
            .prior_sigma = same<double>(a.prior_sigma),
            .best = same<Solution>(a.best),
            .alternatives = same<std::vector<Solution>>(a.alternatives),
            .converged = same<bool>(a.converged),
            .iterations = same<int>(a.iterations),
            .fit = same<std::vector<FittedDatum>>(a.fit),
            .chi2_per_datum = same<double>(a.chi2_per_datum),
            .weighted_chi2_per_datum = same<double>(a.weighted_chi2_per_datum),
            .unknowns = same<std::vector<Quantity>>(a.unknowns),
            .covariance = same<Eigen::MatrixXd>(a.covariance),
            .degrees_of_freedom = same<double>(a.degrees_of_freedom),
            .errors = same<ErrorReport>(a.errors),
            .verdict = same<Verdict>(a.verdict),
            .ensemble = same<std::vector<BootstrapSample>>(a.ensemble),
            .notes = same<std::vector<std::string>>(a.notes),
            .warnings = same<std::vector<std::string>>(a.warnings),
            .curves = same<std::vector<FittedCurve>>(a.curves),
            .resolution = same<Resolution>(a.resolution)};
}
Inversion inverse_51(const Model& a, const Data& b) {
    return invert(a, b);
}
Inversion inverse_52(const Model& a, const Data& b, const InversionSettings& c,
                     const ProgressCallback& d) {
    return invert(a, b, c, d);
}

// measure.hpp
Interval inverse_66(const Interval& a) {
    return {.low = same<double>(a.low), .high = same<double>(a.high)};
}
MeasureSettings inverse_67(const MeasureSettings& a) {
    return {.periods = same<std::vector<double>>(a.periods),
            .distance = same<Interval>(a.distance),
            .max_depth = same<double>(a.max_depth),
            .min_snr = same<double>(a.min_snr),
            .max_misfit = same<double>(a.max_misfit),
            .max_sigma = same<double>(a.max_sigma),
            .max_overlap = same<double>(a.max_overlap),
            .group_velocity = same<std::optional<Interval>>(a.group_velocity),
            .misorientation = same<Degrees>(a.misorientation)};
}
void inverse_68(const MeasureSettings& a) {
    validate(a);
}
Rejection inverse_69(const Rejection& a) {
    return {.event = same<std::string>(a.event),
            .reason = same<std::string>(a.reason),
            .detail = same<std::string>(a.detail),
            .period = same<std::optional<double>>(a.period),
            .observables = same<std::vector<Observable>>(a.observables)};
}
Misorientation inverse_70(const Misorientation& a) {
    return {.angle = same<Degrees>(a.angle),
            .sigma = same<Degrees>(a.sigma),
            .events = same<int>(a.events)};
}
EventMeasurements inverse_71(const EventMeasurements& a) {
    return {.measurements = same<std::vector<Measurement>>(a.measurements),
            .rejections = same<std::vector<Rejection>>(a.rejections),
            .azimuth = same<Azimuth>(a.azimuth),
            .misorientation = same<std::optional<Misorientation>>(a.misorientation)};
}
std::optional<Rejection> inverse_72(const Event& a, const Location& b,
                                    const std::span<const Event>& c, const MeasureSettings& d) {
    return screen_event(a, b, c, d);
}
Interval inverse_73(const Event& a, const Location& b, const MeasureSettings& c) {
    return useful_times(a, b, c);
}
EventMeasurements inverse_74(const Record& a, const MeasureSettings& b) {
    return measure_event(a, b);
}
std::optional<Misorientation> inverse_75(const std::span<const EventMeasurements>& a) {
    return estimate_misorientation(a);
}

// quantity.hpp
Quantity inverse_23(const Quantity& a) {
    return {.top = same<double>(a.top),
            .bottom = same<double>(a.bottom),
            .name = same<std::string>(a.name)};
}

// record.hpp
Location inverse_53(const Location& a) {
    return {.latitude = same<Degrees>(a.latitude), .longitude = same<Degrees>(a.longitude)};
}
Event inverse_54(const Event& a) {
    return {.name = same<std::string>(a.name),
            .time = same<double>(a.time),
            .location = same<Location>(a.location),
            .depth = same<std::optional<double>>(a.depth),
            .magnitude = same<std::optional<double>>(a.magnitude)};
}
Path inverse_55(const Path& a) {
    return {.length = same<double>(a.length),
            .arc = same<Degrees>(a.arc),
            .azimuth = same<Azimuth>(a.azimuth)};
}
Path inverse_56(const Location& a, const Location& b) {
    return path_between(a, b);
}
Trace inverse_57(const Trace& a) {
    return {.start = same<double>(a.start),
            .interval = same<double>(a.interval),
            .samples = same<std::vector<double>>(a.samples)};
}
double inverse_58(const Trace& self) {
    return self.end();
}
std::vector<Trace> inverse_59(const std::vector<Trace>& a) {
    return joined(a);
}
std::vector<Trace> inverse_60(const std::vector<Trace>& a, const double& b) {
    return joined(a, b);
}
InstrumentResponse inverse_61(const InstrumentResponse& a) {
    return {.gain = same<double>(a.gain),
            .zeros = same<std::vector<std::complex<double>>>(a.zeros),
            .poles = same<std::vector<std::complex<double>>>(a.poles)};
}
std::complex<double> inverse_62(const InstrumentResponse& self, const double& a) {
    return self.at(a);
}
Channel inverse_63(const Channel& a) {
    return {.name = same<std::string>(a.name),
            .azimuth = same<Degrees>(a.azimuth),
            .dip = same<Degrees>(a.dip),
            .traces = same<std::vector<Trace>>(a.traces),
            .response = same<std::optional<InstrumentResponse>>(a.response)};
}
Record inverse_64(const Record& a) {
    return {.event = same<Event>(a.event),
            .station = same<Location>(a.station),
            .channels = same<std::array<Channel, 3>>(a.channels)};
}
std::optional<Eigen::Matrix3d> inverse_65(const std::array<Channel, 3>& a) {
    return to_north_east_up(a);
}

// recover.hpp
static_assert(are_in_order({Pattern::model, Pattern::spikes, Pattern::checkerboard,
                            Pattern::prior}));
RecoverySettings inverse_76(const RecoverySettings& a) {
    return {.pattern = same<Pattern>(a.pattern),
            .truth = same<std::optional<Model>>(a.truth),
            .parameter = same<std::optional<Parameter>>(a.parameter),
            .amplitude = same<double>(a.amplitude),
            .trials = same<int>(a.trials),
            .noise = same<bool>(a.noise),
            .has_values = same<bool>(a.has_values),
            .path_noise = same<std::optional<double>>(a.path_noise),
            .data_theory = same<Theory>(a.data_theory)};
}
Recovered inverse_77(const Recovered& a) {
    return {.quantity = same<Quantity>(a.quantity),
            .truth = same<std::optional<double>>(a.truth),
            .bias = same<double>(a.bias),
            .scatter = same<double>(a.scatter),
            .sigma = same<double>(a.sigma),
            .rms_normalised = same<double>(a.rms_normalised),
            .within_68 = same<double>(a.within_68),
            .within_95 = same<double>(a.within_95)};
}
RecoveryCase inverse_78(const RecoveryCase& a) {
    return {.name = same<std::string>(a.name),
            .spike = same<std::optional<Quantity>>(a.spike),
            .profile = same<std::vector<Recovered>>(a.profile),
            .trials = same<int>(a.trials),
            .converged = same<int>(a.converged),
            .detected = same<int>(a.detected)};
}
Recovery inverse_79(const Recovery& a) {
    return {.settings = same<InversionSettings>(a.settings),
            .cases = same<std::vector<RecoveryCase>>(a.cases),
            .rms_normalised = same<double>(a.rms_normalised),
            .within_68 = same<double>(a.within_68),
            .within_95 = same<double>(a.within_95),
            .converged = same<bool>(a.converged),
            .notes = same<std::vector<std::string>>(a.notes),
            .warnings = same<std::vector<std::string>>(a.warnings)};
}
std::vector<Estimate> inverse_80(const Model& a, const Model& b, const InversionSettings& c) {
    return true_profile(a, b, c);
}
Recovery inverse_81(const Model& a, const Data& b, const InversionSettings& c,
                    const RecoverySettings& d) {
    return recover(a, b, c, d);
}
Recovery inverse_82(const Model& a, const Data& b, const InversionSettings& c,
                    const RecoverySettings& d, const ProgressCallback& e) {
    return recover(a, b, c, d, e);
}

// resolution.hpp
ResolvedUnknown inverse_33(const ResolvedUnknown& a) {
    return {.quantity = same<Quantity>(a.quantity),
            .prior_sigma = same<double>(a.prior_sigma),
            .sigma = same<double>(a.sigma),
            .resolution = same<double>(a.resolution),
            .area = same<double>(a.area),
            .centre = same<std::optional<double>>(a.centre),
            .spread = same<std::optional<double>>(a.spread),
            .leakage = same<std::vector<std::pair<std::string, double>>>(a.leakage)};
}
Contribution inverse_34(const Contribution& a) {
    return {.series = same<Series>(a.series),
            .degrees_of_freedom = same<double>(a.degrees_of_freedom)};
}
LayerKernel inverse_35(const LayerKernel& a) {
    return {.series = same<Series>(a.series),
            .quantity = same<Quantity>(a.quantity),
            .value = same<double>(a.value)};
}
TradeOff inverse_36(const TradeOff& a) {
    return {.prior_sigma = same<double>(a.prior_sigma),
            .degrees_of_freedom = same<double>(a.degrees_of_freedom),
            .rms_sigma = same<double>(a.rms_sigma),
            .weighted_chi2_per_datum = same<std::optional<double>>(a.weighted_chi2_per_datum),
            .rms_value = same<std::optional<double>>(a.rms_value),
            .log_evidence = same<std::optional<double>>(a.log_evidence)};
}
Resolution inverse_37(const Resolution& a) {
    return {.settings = same<InversionSettings>(a.settings),
            .unknowns = same<std::vector<ResolvedUnknown>>(a.unknowns),
            .matrix = same<Eigen::MatrixXd>(a.matrix),
            .covariance = same<Eigen::MatrixXd>(a.covariance),
            .degrees_of_freedom = same<double>(a.degrees_of_freedom),
            .contributions = same<std::vector<Contribution>>(a.contributions),
            .trade_off = same<std::vector<TradeOff>>(a.trade_off),
            .best_prior_sigma = same<std::optional<double>>(a.best_prior_sigma),
            .converged = same<bool>(a.converged),
            .notes = same<std::vector<std::string>>(a.notes),
            .warnings = same<std::vector<std::string>>(a.warnings),
            .kernels = same<std::vector<LayerKernel>>(a.kernels),
            .prior_sigma = same<double>(a.prior_sigma)};
}
Resolution inverse_38(const Model& a, const Data& b) {
    return resolve(a, b);
}
Resolution inverse_39(const Model& a, const Data& b, const InversionSettings& c,
                      const ProgressCallback& d) {
    return resolve(a, b, c, d);
}
Resolution inverse_40(const Model& a, const Data& b) {
    return resolve_plan(a, b);
}
Resolution inverse_41(const Model& a, const Data& b, const InversionSettings& c) {
    return resolve_plan(a, b, c);
}

// sensitivity.hpp
ParameterChange inverse_83(const ParameterChange& a) {
    return {.name = same<std::string>(a.name),
            .order = same<int>(a.order),
            .change = same<Properties>(a.change)};
}
std::vector<ParameterChange> inverse_84(const std::span<const Parameter>& a, const Material& b) {
    return parameter_changes(a, b);
}

// sensor.hpp
Sensor inverse_85(const Sensor& a) {
    return {.misorientation = same<Degrees>(a.misorientation),
            .tilt_north = same<Degrees>(a.tilt_north),
            .tilt_east = same<Degrees>(a.tilt_east),
            .gain = same<double>(a.gain)};
}
Motion inverse_86(const Motion& a, const Azimuth& b, const Sensor& c) {
    return recorded(a, b, c);
}

// settings.hpp
static_assert(are_in_order({Parameter::vs, Parameter::vp, Parameter::density, Parameter::xi,
                            Parameter::phi, Parameter::eta, Parameter::G, Parameter::B,
                            Parameter::H, Parameter::E, Parameter::J, Parameter::K, Parameter::M,
                            Parameter::D, Parameter::gamma, Parameter::epsilon,
                            Parameter::delta_tilde}));
static_assert(std::is_const_v<decltype(all_parameters)>);
static_assert(std::is_const_v<decltype(hexagonal_parameters)>);
std::string_view inverse_24(const Parameter& a) {
    return name(a);
}
int inverse_25(const Parameter& a) {
    return order_of(a);
}
bool inverse_26(const Parameter& a) {
    return is_hexagonal(a);
}
Tie inverse_27(const Tie& a) {
    return {.target = same<Parameter>(a.target),
            .factor = same<double>(a.factor),
            .source = same<Parameter>(a.source)};
}
LayerSettings inverse_28(const LayerSettings& a) {
    return {.top = same<double>(a.top),
            .bottom = same<double>(a.bottom),
            .parameters = same<std::optional<std::vector<Parameter>>>(a.parameters),
            .ties = same<std::optional<std::vector<Tie>>>(a.ties),
            .prior_sigma = same<std::optional<double>>(a.prior_sigma),
            .prior_sigmas = same<std::map<Parameter, double>>(a.prior_sigmas)};
}
StationTerms inverse_29(const StationTerms& a) {
    return {.misorientation = same<bool>(a.misorientation),
            .tilt = same<bool>(a.tilt),
            .gain = same<bool>(a.gain)};
}
InversionSettings inverse_30(const InversionSettings& a) {
    return {.layers = same<std::vector<double>>(a.layers),
            .parameters = same<std::vector<Parameter>>(a.parameters),
            .ties = same<std::vector<Tie>>(a.ties),
            .prior_sigma = same<double>(a.prior_sigma),
            .prior_sigmas = same<std::map<Parameter, double>>(a.prior_sigmas),
            .correlation_length = same<double>(a.correlation_length),
            .automatic_prior = same<bool>(a.automatic_prior),
            .by_layer = same<std::vector<LayerSettings>>(a.by_layer),
            .theory = same<Theory>(a.theory),
            .station_terms = same<StationTerms>(a.station_terms),
            .errors = same<ErrorSettings>(a.errors),
            .max_iterations = same<int>(a.max_iterations),
            .bootstrap = same<int>(a.bootstrap),
            .seed = same<std::uint64_t>(a.seed)};
}
void inverse_31(const InversionSettings& a) {
    validate(a);
}
Progress inverse_32(const Progress& a) {
    return {.stage = same<std::string_view>(a.stage),
            .done = same<int>(a.done),
            .total = same<int>(a.total)};
}
static_assert(std::is_same_v<ProgressCallback, std::function<void(const Progress&)>>);

// simulate.hpp
Data inverse_87(const std::span<const Series>& a, const std::span<const Azimuth>& b,
                const double& c, const double& d) {
    return plan_data(a, b, c, d);
}
Data inverse_88(const Model& a, const Data& b) {
    return simulate(a, b);
}
Data inverse_89(const Model& a, const Data& b, const PredictOptions& c, const Sensor& d) {
    return simulate(a, b, c, d);
}
NoiseSettings inverse_90(const NoiseSettings& a) {
    return {.path_ratio = same<double>(a.path_ratio),
            .path_length = same<Degrees>(a.path_length),
            .seed = same<std::uint64_t>(a.seed)};
}
Data inverse_91(const Data& a) {
    return add_noise(a);
}
Data inverse_92(const Data& a, const NoiseSettings& b) {
    return add_noise(a, b);
}

// synthesise.hpp
SynthesisSettings inverse_93(const SynthesisSettings& a) {
    return {.station = same<Location>(a.station),
            .band = same<Interval>(a.band),
            .interval = same<double>(a.interval),
            .noise = same<double>(a.noise),
            .turn = same<Degrees>(a.turn),
            .sensor = same<Sensor>(a.sensor),
            .seed = same<std::uint64_t>(a.seed)};
}
std::vector<Event> inverse_94(const int& a, const Interval& b) {
    return synthetic_events(a, b);
}
std::vector<Event> inverse_95(const int& a, const Interval& b, const SynthesisSettings& c) {
    return synthetic_events(a, b, c);
}
Record inverse_96(const Model& a, const Event& b) {
    return synthesise(a, b);
}
Record inverse_97(const Model& a, const Event& b, const SynthesisSettings& c) {
    return synthesise(a, b, c);
}

// trains.hpp
Waveforms inverse_98(const Waveforms& a) {
    return {.start = same<double>(a.start),
            .interval = same<double>(a.interval),
            .samples = same<Eigen::MatrixX3d>(a.samples)};
}
FittedTrains inverse_99(const FittedTrains& a) {
    return {.period = same<double>(a.period),
            .observed = same<Waveforms>(a.observed),
            .love = same<Waveforms>(a.love),
            .rayleigh = same<Waveforms>(a.rayleigh),
            .love_arrival = same<double>(a.love_arrival),
            .rayleigh_arrival = same<double>(a.rayleigh_arrival)};
}
EventTrains inverse_100(const EventTrains& a) {
    return {.path = same<Path>(a.path),
            .seismograms = same<Waveforms>(a.seismograms),
            .bands = same<std::vector<FittedTrains>>(a.bands)};
}
std::optional<EventTrains> inverse_101(const Record& a, const MeasureSettings& b,
                                       const std::span<const double>& c) {
    return fit_trains(a, b, c);
}

}  // namespace anisopol::released
