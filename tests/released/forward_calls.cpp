// One use of each public declaration of anisopol/forward in release 3fec4e2. See README.md.

#include "anisopol/forward/angles.hpp"
#include "anisopol/forward/body_waves.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/forward/fabric.hpp"
#include "anisopol/forward/green.hpp"
#include "anisopol/forward/harmonics.hpp"
#include "anisopol/forward/kernel.hpp"
#include "anisopol/forward/model.hpp"
#include "anisopol/forward/modes.hpp"
#include "anisopol/forward/observables.hpp"
#include "anisopol/forward/orbit.hpp"
#include "anisopol/forward/predict.hpp"
#include "anisopol/forward/probe.hpp"
#include "anisopol/forward/properties.hpp"
#include "anisopol/forward/stiffness.hpp"
#include "anisopol/forward/tanimoto.hpp"
#include "calls.hpp"

namespace anisopol::released {

// angles.hpp
Degrees forward_1(const double& a) {
    return Degrees(a);
}
Degrees forward_2(const double& a) {
    return Degrees::from_radians(a);
}
double forward_3(const Degrees& self) {
    return self.value();
}
double forward_4(const Degrees& self) {
    return self.radians();
}
double forward_5(const Degrees& self) {
    return self.cos();
}
double forward_6(const Degrees& self) {
    return self.sin();
}
Degrees forward_7(const Degrees& self) {
    return self.wrapped();
}
Degrees forward_8(const Degrees& self, const double& a) {
    return self.wrapped(a);
}
Azimuth forward_9(const Degrees& a) {
    return Azimuth(a);
}
Azimuth forward_10(const Degrees& a) {
    return Azimuth::from_backazimuth(a);
}
Degrees forward_11(const Azimuth& self) {
    return self.angle();
}
Degrees forward_12(const Azimuth& self) {
    return self.backazimuth();
}
Axis forward_13(const Axis& a) {
    return {.trend = same<Degrees>(a.trend), .plunge = same<Degrees>(a.plunge)};
}
Eigen::Vector3d forward_14(const Axis& a) {
    return unit_vector(a);
}
Axis forward_15(const Eigen::Vector3d& a) {
    return axis_along(a);
}
Degrees forward_16(const Axis& a, const Axis& b) {
    return angle_between(a, b);
}

// body_waves.hpp
Eigen::Matrix3d forward_62(const Stiffness& a, const Eigen::Vector3d& b) {
    return christoffel(a, b);
}
ThomsenMatrices forward_63(const ThomsenMatrices& a) {
    return {.strength = same<ThomsenStrength>(a.strength),
            .isotropic = same<Eigen::Matrix3d>(a.isotropic),
            .gamma = same<Eigen::Matrix3d>(a.gamma),
            .delta = same<Eigen::Matrix3d>(a.delta),
            .epsilon = same<Eigen::Matrix3d>(a.epsilon)};
}
Eigen::Matrix3d forward_64(const ThomsenMatrices& self) {
    return self.sum();
}
ThomsenMatrices forward_65(const LoveConstants& a, const Axis& b, const Eigen::Vector3d& c) {
    return thomsen_matrices(a, b, c);
}
BodyWave forward_66(const BodyWave& a) {
    return {.speed = same<double>(a.speed),
            .polarization = same<std::optional<Eigen::Vector3d>>(a.polarization)};
}
static_assert(std::is_same_v<BodyWaves, std::array<BodyWave, 3>>);
BodyWaves forward_67(const Material& a, const Eigen::Vector3d& b) {
    return body_waves(a, b);
}
BodyWaves forward_68(const ThomsenSpeeds& a, const Axis& b, const Eigen::Vector3d& c) {
    return weak_body_waves(a, b, c);
}
std::array<std::size_t, 3> forward_69(const BodyWaves& a, const BodyWaves& b) {
    return counterparts(a, b);
}

// fabric.hpp
HexagonalFit forward_70(const HexagonalFit& a) {
    return {.constants = same<LoveConstants>(a.constants),
            .axis = same<Axis>(a.axis),
            .share = same<double>(a.share)};
}
Fabric forward_71(const Fabric& a) {
    return {.average = same<IsotropicModuli>(a.average),
            .anisotropy = same<double>(a.anisotropy),
            .nearest = same<HexagonalFit>(a.nearest),
            .rival = same<std::optional<HexagonalFit>>(a.rival)};
}
Fabric forward_72(const Stiffness& a) {
    return analyse_fabric(a);
}
LoveConstants forward_73(const Stiffness& a, const Axis& b) {
    return love_constants(a, b);
}
double forward_74(const Stiffness& a) {
    return least_eigenvalue(a);
}

// green.hpp
Wavelet forward_75(const Wavelet& a) {
    return {.force = same<std::function<double(double)>>(a.force),
            .start = same<double>(a.start),
            .end = same<double>(a.end),
            .panels = same<int>(a.panels)};
}
Wavelet forward_76(const double& a) {
    return ricker_wavelet(a);
}
Wavelet forward_77(const double& a) {
    return gaussian_wavelet(a);
}
Wavelet forward_78(const double& a) {
    return step_wavelet(a);
}
Arrivals forward_79(const Arrivals& a) {
    return {.p = same<double>(a.p), .sv = same<double>(a.sv), .sh = same<double>(a.sh)};
}
GreenTensor forward_80(const Material& a) {
    return GreenTensor(a);
}
Arrivals forward_81(const GreenTensor& self, const Eigen::Vector3d& a) {
    return self.arrivals(a);
}
Eigen::Matrix3d forward_82(const GreenTensor& self, const Eigen::Vector3d& a, const double& b,
                           const Wavelet& c) {
    return self.at(a, b, c);
}
std::optional<Eigen::Matrix3cd> forward_83(const Material& a, const Eigen::Vector3d& b,
                                           const std::complex<double>& c) {
    return green_spectrum(a, b, c);
}

// harmonics.hpp
static_assert(std::is_const_v<decltype(highest_order)>);
static_assert(std::is_same_v<Harmonics, Eigen::Matrix<double, 2 * highest_order + 1, 1>>);
int forward_84(const int& a) {
    return cosine_row(a);
}
Eigen::VectorXd forward_85(const Azimuth& a) {
    return harmonic_terms(a);
}
Eigen::VectorXd forward_86(const Azimuth& a, const int& b) {
    return harmonic_terms(a, b);
}
Harmonics forward_87(const Properties& a, const Properties& b) {
    return harmonic_response(a, b);
}

// kernel.hpp
const Prediction& forward_102(const Kernel& self) {
    return self.prediction();
}
Properties forward_103(const Kernel& self, const double& a) {
    return self.at(a);
}
PropertyTable forward_104(const Kernel& self) {
    return self.by_node();
}

// model.hpp
Material forward_46(const Material& a) {
    return {.density = same<double>(a.density),
            .stiffness = same<Stiffness>(a.stiffness),
            .inverse_q_kappa = same<double>(a.inverse_q_kappa),
            .inverse_q_mu = same<double>(a.inverse_q_mu)};
}
Layer forward_47(const Layer& a) {
    return {.thickness = same<double>(a.thickness), .nodes = same<std::vector<Material>>(a.nodes)};
}
Ocean forward_48(const Ocean& a) {
    return {.thickness = same<double>(a.thickness),
            .speed = same<double>(a.speed),
            .density = same<double>(a.density)};
}
static_assert(are_in_order({Earth::flat, Earth::spherical}));
Model forward_49(const Model& a) {
    return {.layers = same<std::vector<Layer>>(a.layers),
            .ocean = same<std::optional<Ocean>>(a.ocean),
            .earth = same<Earth>(a.earth),
            .radius = same<double>(a.radius),
            .core_depth = same<std::optional<double>>(a.core_depth),
            .reference_period = same<double>(a.reference_period)};
}
Layer forward_50(const double& a, const std::function<Material(double)>& b) {
    return graded_layer(a, b);
}
Material forward_51(const Layer& a, const double& b) {
    return material_in(a, b);
}
Material forward_52(const Model& a, const double& b) {
    return material_at(a, b);
}
std::vector<double> forward_53(const Model& a) {
    return layer_tops(a);
}
std::vector<double> forward_54(const Model& a, const double& b) {
    return discontinuities(a, b);
}
PropertyTable forward_55(const Model& a) {
    return node_properties(a);
}
Model forward_56(const Model& a, const std::span<const double>& b) {
    return split_at(a, b);
}
Model forward_57(const Model& a) {
    return azimuthal_average(a);
}
Model forward_58(const Model& a, const Degrees& b) {
    return turned(a, b);
}
bool forward_59(const Model& a) {
    return has_vertical_axis(a);
}
bool forward_60(const Model& a, const double& b) {
    return has_vertical_axis(a, b);
}
void forward_61(const Model& a) {
    validate(a);
}

// modes.hpp
ModeName forward_105(const ModeName& a) {
    return {.wave = same<Wave>(a.wave), .number = same<int>(a.number)};
}
Status forward_106(const Mode& self) {
    return self.status();
}
bool forward_107(const Mode& self) {
    return self.exists();
}
Prediction forward_108(const Mode& self, const Observable& a) {
    return self.observe(a);
}
std::vector<Kernel> forward_109(const Mode& self, const std::span<const Observable>& a) {
    return self.kernels(a);
}
std::vector<Kernel> forward_110(const Mode& self, const std::span<const Observable>& a,
                                const Theory& b) {
    return self.kernels(a, b);
}
Kernel forward_111(const Mode& self, const Observable& a) {
    return self.kernel(a);
}
Kernel forward_112(const Mode& self, const Observable& a, const Theory& b) {
    return self.kernel(a, b);
}
double forward_113(const Mode& self) {
    return self.phase_velocity();
}
double forward_114(const Mode& self) {
    return self.group_velocity();
}
double forward_115(const Mode& self) {
    return self.transverse_share();
}
Motion forward_116(const Mode& self) {
    return self.motion();
}
Motion forward_117(const Mode& self, const double& a) {
    return self.motion(a);
}
double forward_118(const Mode& self, const double& a) {
    return self.depth_holding(a);
}
static_assert(are_in_order({Simd::off, Simd::baseline, Simd::best}));
SolverOptions forward_119(const SolverOptions& a) {
    return {.refinement = same<int>(a.refinement), .simd = same<Simd>(a.simd)};
}
ModeSolver forward_120(const Model& a) {
    return ModeSolver(a);
}
ModeSolver forward_121(const Model& a, const SolverOptions& b) {
    return ModeSolver(a, b);
}
const Model& forward_122(const ModeSolver& self) {
    return self.model();
}
Mode forward_123(const ModeSolver& self, const ModeName& a, const double& b) {
    return self.find(a, b);
}
Mode forward_124(const ModeSolver& self, const ModeName& a, const double& b, const Azimuth& c) {
    return self.find(a, b, c);
}
std::vector<Mode> forward_125(const ModeSolver& self, const std::span<const ModeName>& a,
                              const double& b) {
    return self.find_all(a, b);
}
std::vector<Mode> forward_126(const ModeSolver& self, const std::span<const ModeName>& a,
                              const double& b, const Azimuth& c) {
    return self.find_all(a, b, c);
}

// observables.hpp
static_assert(are_in_order({Wave::rayleigh, Wave::love}));
static_assert(are_in_order({Observable::rayleigh_phase_velocity,
                            Observable::rayleigh_group_velocity, Observable::rayleigh_hv,
                            Observable::rayleigh_tilt, Observable::rayleigh_transverse,
                            Observable::rayleigh_transverse_quadrature,
                            Observable::love_phase_velocity, Observable::love_group_velocity,
                            Observable::love_vertical, Observable::love_tilt,
                            Observable::love_radial, Observable::love_radial_quadrature}));
static_assert(std::is_const_v<decltype(all_observables)>);
static_assert(are_in_order({Theory::exact, Theory::first_order, Theory::two_mode}));
static_assert(std::is_const_v<decltype(all_theories)>);
static_assert(are_in_order({Status::ok, Status::mixed, Status::absent, Status::leaky,
                            Status::buried, Status::unpaired}));
Prediction forward_88(const Prediction& a) {
    return {.status = same<Status>(a.status), .value = same<std::optional<double>>(a.value)};
}
Motion forward_89(const Motion& a) {
    return {.radial = same<std::complex<double>>(a.radial),
            .transverse = same<std::complex<double>>(a.transverse),
            .up = same<std::complex<double>>(a.up)};
}
static_assert(are_in_order({Component::radial, Component::transverse, Component::up}));
Ratio forward_90(const Ratio& a) {
    return {.numerator = same<Component>(a.numerator),
            .denominator = same<Component>(a.denominator),
            .factor = same<std::complex<double>>(a.factor)};
}
Series forward_91(const Series& a) {
    return {.observable = same<Observable>(a.observable),
            .mode = same<int>(a.mode),
            .period = same<double>(a.period)};
}
std::string_view forward_92(const Observable& a) {
    return name(a);
}
std::string_view forward_93(const Theory& a) {
    return name(a);
}
std::string_view forward_94(const Status& a) {
    return name(a);
}
Wave forward_95(const Observable& a) {
    return wave_of(a);
}
std::optional<Ratio> forward_96(const Observable& a) {
    return ratio_of(a);
}
bool forward_97(const Observable& a) {
    return is_group_velocity(a);
}
bool forward_98(const Observable& a) {
    return is_odd(a);
}
bool forward_99(const Observable& a) {
    return has_mean(a);
}
bool forward_100(const Theory& a, const Observable& b) {
    return predicts(a, b);
}
double forward_101(const Observable& a, const Motion& b) {
    return polarization(a, b);
}

// orbit.hpp
static_assert(are_in_order({Sense::linear, Sense::retrograde, Sense::prograde, Sense::clockwise,
                            Sense::anticlockwise}));
std::string_view forward_127(const Sense& a) {
    return name(a);
}
Orbit forward_128(const Orbit& a) {
    return {.motion = same<Motion>(a.motion),
            .major = same<Eigen::Vector3d>(a.major),
            .minor = same<Eigen::Vector3d>(a.minor),
            .tilt = same<Degrees>(a.tilt),
            .out_of_plane = same<Degrees>(a.out_of_plane),
            .sense = same<Sense>(a.sense)};
}
Eigen::Vector3d forward_129(const Orbit& self, const Degrees& a) {
    return self.at(a);
}
Orbit forward_130(const Motion& a, const Wave& b) {
    return orbit_of(a, b);
}
ModeOrbit forward_131(const ModeOrbit& a) {
    return {.status = same<Status>(a.status), .orbit = same<std::optional<Orbit>>(a.orbit)};
}
ModeOrbit forward_132(const Mode& a) {
    return orbit_of(a);
}
ModeOrbit forward_133(const Mode& a, const double& b) {
    return orbit_of(a, b);
}
SenseSwitch forward_134(const SenseSwitch& a) {
    return {.azimuth = same<Azimuth>(a.azimuth),
            .after = same<Sense>(a.after),
            .is_jump = same<bool>(a.is_jump),
            .status = same<Status>(a.status)};
}
SenseSwitches forward_135(const SenseSwitches& a) {
    return {.switches = same<std::vector<SenseSwitch>>(a.switches),
            .status = same<Status>(a.status)};
}
SenseSwitches forward_136(const ModeSolver& a, const double& b) {
    return love_switches(a, b);
}
SenseSwitches forward_137(const ModeSolver& a, const double& b, const int& c) {
    return love_switches(a, b, c);
}
static_assert(std::is_same_v<ByLayer, std::vector<Stiffness>>);
OrbitSensitivity forward_138(const OrbitSensitivity& a) {
    return {.observables = same<std::vector<OrbitSensitivity::Entry>>(a.observables),
            .tilt = same<Prediction>(a.tilt),
            .tilt_derivative = same<ByLayer>(a.tilt_derivative)};
}
OrbitSensitivity::Entry forward_139(const OrbitSensitivity::Entry& a) {
    return {.observable = same<Observable>(a.observable),
            .prediction = same<Prediction>(a.prediction),
            .derivative = same<ByLayer>(a.derivative)};
}
OrbitSensitivity forward_140(const ModeSolver& a, const ModeName& b, const double& c) {
    return orbit_sensitivity(a, b, c);
}
OrbitSensitivity forward_141(const ModeSolver& a, const ModeName& b, const double& c,
                             const Azimuth& d) {
    return orbit_sensitivity(a, b, c, d);
}

// predict.hpp
PredictOptions forward_142(const PredictOptions& a) {
    return {.theory = same<Theory>(a.theory),
            .reference = same<std::optional<Model>>(a.reference),
            .solver = same<SolverOptions>(a.solver)};
}
HarmonicPrediction forward_143(const HarmonicPrediction& a) {
    return {.status = same<Status>(a.status),
            .harmonics = same<std::optional<Harmonics>>(a.harmonics)};
}
std::vector<std::vector<Prediction>> forward_144(const Model& a, const std::span<const Series>& b,
                                                 const std::span<const Azimuth>& c) {
    return predict(a, b, c);
}
std::vector<std::vector<Prediction>> forward_145(const Model& a, const std::span<const Series>& b,
                                                 const std::span<const Azimuth>& c,
                                                 const PredictOptions& d) {
    return predict(a, b, c, d);
}
std::vector<HarmonicPrediction> forward_146(const Model& a, const std::span<const Series>& b) {
    return predict_harmonics(a, b);
}
std::vector<HarmonicPrediction> forward_147(const Model& a, const std::span<const Series>& b,
                                            const PredictOptions& c) {
    return predict_harmonics(a, b, c);
}
std::vector<Kernel> forward_148(const ModeSolver& a, const std::span<const Series>& b) {
    return find_kernels(a, b);
}
std::vector<Kernel> forward_149(const ModeSolver& a, const std::span<const Series>& b,
                                const Theory& c, const Azimuth& d) {
    return find_kernels(a, b, c, d);
}

// probe.hpp
Probe forward_150(const Probe& a) {
    return {.series = same<Series>(a.series),
            .azimuth = same<Azimuth>(a.azimuth),
            .wants_derivative = same<bool>(a.wants_derivative)};
}
static_assert(
    std::is_same_v<ProbeVisitor,
                   std::function<void(std::size_t, const Prediction&, const PropertyTable&)>>);
void forward_151(const Model& a, const std::span<const Probe>& b, const ProbeVisitor& c) {
    probe(a, b, c);
}
void forward_152(const Model& a, const std::span<const Probe>& b, const ProbeVisitor& c,
                 const SolverOptions& d) {
    probe(a, b, c, d);
}

// properties.hpp
static_assert(are_in_order({property::Index::A,       property::Index::C,    property::Index::F,
                            property::Index::L,       property::Index::N,    property::Index::Gc,
                            property::Index::Gs,      property::Index::Bc,   property::Index::Bs,
                            property::Index::Hc,      property::Index::Hs,   property::Index::Ec,
                            property::Index::Es,      property::Index::Jc,   property::Index::Js,
                            property::Index::Kc,      property::Index::Ks,   property::Index::Mc,
                            property::Index::Ms,      property::Index::Dc,   property::Index::Ds,
                            property::Index::density, property::Index::count}));
property::Pair forward_40(const property::Pair& a) {
    return {.cosine = same<property::Index>(a.cosine), .order = same<int>(a.order)};
}
static_assert(std::is_const_v<decltype(property::pairs)>);
static_assert(std::is_same_v<Properties, Eigen::Matrix<double, property::count, 1>>);
static_assert(
    std::is_same_v<PropertyTable, Eigen::Matrix<double, property::count, Eigen::Dynamic>>);
Properties forward_41(const Stiffness& a) {
    return to_properties(a);
}
Properties forward_42(const Stiffness& a, const double& b) {
    return to_properties(a, b);
}
Stiffness forward_43(const Properties& a) {
    return to_stiffness(a);
}
Properties forward_44(const Properties& a, const Degrees& b) {
    return turned(a, b);
}
Stiffness forward_45(const Properties& a) {
    return by_elastic_constant(a);
}

// stiffness.hpp
static_assert(std::is_same_v<Stiffness, Eigen::Matrix<double, 6, 6>>);
LoveConstants forward_17(const LoveConstants& a) {
    return {.A = same<double>(a.A),
            .C = same<double>(a.C),
            .F = same<double>(a.F),
            .L = same<double>(a.L),
            .N = same<double>(a.N)};
}
HexagonalSpeeds forward_18(const HexagonalSpeeds& a) {
    return {.vpv = same<double>(a.vpv),
            .vph = same<double>(a.vph),
            .vsv = same<double>(a.vsv),
            .vsh = same<double>(a.vsh),
            .eta = same<double>(a.eta)};
}
ThomsenSpeeds forward_19(const ThomsenSpeeds& a) {
    return {.vp = same<double>(a.vp),
            .vs = same<double>(a.vs),
            .epsilon = same<double>(a.epsilon),
            .delta = same<double>(a.delta),
            .gamma = same<double>(a.gamma)};
}
IsotropicModuli forward_20(const IsotropicModuli& a) {
    return {.bulk = same<double>(a.bulk), .shear = same<double>(a.shear)};
}
ThomsenStrength forward_21(const ThomsenStrength& a) {
    return {.gamma = same<double>(a.gamma),
            .epsilon = same<double>(a.epsilon),
            .delta_tilde = same<double>(a.delta_tilde)};
}
LoveConstants forward_22(const HexagonalSpeeds& a, const double& b) {
    return love_constants(a, b);
}
LoveConstants forward_23(const ThomsenSpeeds& a, const double& b) {
    return love_constants(a, b);
}
LoveConstants forward_24(const ThomsenStrength& a, const IsotropicModuli& b) {
    return love_constants(a, b);
}
LoveConstants forward_25(const Stiffness& a) {
    return love_constants(a);
}
HexagonalSpeeds forward_26(const LoveConstants& a, const double& b) {
    return hexagonal_speeds(a, b);
}
std::optional<ThomsenSpeeds> forward_27(const LoveConstants& a, const double& b) {
    return thomsen_speeds(a, b);
}
IsotropicModuli forward_28(const LoveConstants& a) {
    return axial_moduli(a);
}
Stiffness forward_29(const double& a, const double& b, const double& c) {
    return isotropic(a, b, c);
}
Stiffness forward_30(const IsotropicModuli& a) {
    return isotropic(a);
}
Stiffness forward_31(const LoveConstants& a) {
    return hexagonal(a);
}
Stiffness forward_32(const LoveConstants& a, const Axis& b) {
    return hexagonal(a, b);
}
Stiffness forward_33(const LoveConstants& a, const Eigen::Vector3d& b, const Eigen::Vector3d& c) {
    return hexagonal_rate(a, b, c);
}
LoveConstants forward_34(const ThomsenStrength& a, const IsotropicModuli& b) {
    return thomsen_change(a, b);
}
LoveConstants forward_35(const ThomsenStrength& a, const IsotropicModuli& b) {
    return thomsen_terms(a, b);
}
ThomsenStrength forward_36(const LoveConstants& a, const IsotropicModuli& b) {
    return thomsen_strength(a, b);
}
IsotropicModuli forward_37(const Stiffness& a) {
    return voigt_average(a);
}
Stiffness forward_38(const Stiffness& a, const Degrees& b) {
    return turned(a, b);
}
bool forward_39(const Stiffness& a) {
    return is_positive_definite(a);
}

// tanimoto.hpp
TanimotoTerms forward_153(const TanimotoTerms& a) {
    return {.L = same<std::array<double, 5>>(a.L),
            .R = same<std::array<double, 5>>(a.R),
            .M = same<std::array<double, 5>>(a.M)};
}
TanimotoAnalysis forward_154(const TanimotoAnalysis& a) {
    return {.status = same<Status>(a.status),
            .wavenumber = same<double>(a.wavenumber),
            .rayleigh_period = same<double>(a.rayleigh_period),
            .at_depth = same<std::vector<TanimotoTerms>>(a.at_depth),
            .integrals = same<TanimotoTerms>(a.integrals),
            .E = same<std::array<double, 5>>(a.E)};
}
TanimotoAnalysis forward_155(const Model& a, const Model& b, const double& c,
                             const std::span<const double>& d) {
    return tanimoto_terms(a, b, c, d);
}
TanimotoAnalysis forward_156(const Model& a, const Model& b, const double& c,
                             const std::span<const double>& d, const int& e) {
    return tanimoto_terms(a, b, c, d, e);
}

}  // namespace anisopol::released
