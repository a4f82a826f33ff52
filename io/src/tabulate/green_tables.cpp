#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/io/tables.hpp"
#include "anisopol/io/tabulate.hpp"
#include "tabulate/row_limit.hpp"

namespace anisopol {
namespace {

constexpr std::string_view tensor_columns = "g_nn,g_ne,g_nd,g_ee,g_ed,g_dd";

template <class... Cells>
void add_tensor(Csv& table, const Eigen::Vector3d& where, double when, const Eigen::Matrix3d& g,
                const Cells&... last) {
    table.row(where[0], where[1], where[2], when, g(0, 0), g(0, 1), g(0, 2), g(1, 1), g(1, 2),
              g(2, 2), last...);
}

}  // namespace

std::string green_table(const GreenTensor& green, std::span<const GreenReceiver> receivers,
                        const Wavelet& wavelet) {
    Csv table(fmt::format("north,east,down,time,{}", tensor_columns));
    for (const auto& [place, times] : receivers) {
        detail::check_rows({receivers.size(), times.size()});
        for (const double time : times) {
            detail::throw_if_cancelled();
            add_tensor(table, place, time, green.at(place, time, wavelet));
        }
    }
    return table.text();
}

std::string green_spectrum_table(const Material& material,
                                 std::span<const Eigen::Vector3d> wavevectors,
                                 std::span<const double> periods) {
    detail::check_rows({wavevectors.size(), periods.size()});
    const Eigen::Matrix3cd none = Eigen::Matrix3cd::Constant(std::nan(""));
    Csv table(fmt::format("k_north,k_east,k_down,period,{},status", tensor_columns));
    for (const Eigen::Vector3d& wavevector : wavevectors) {
        for (const double period : periods) {
            detail::throw_if_cancelled();
            const auto tensor = green_spectrum(material, wavevector, 2 * std::numbers::pi / period);
            add_tensor(table, wavevector, period, tensor.value_or(none).real(),
                       tensor ? "ok" : "pole");
        }
    }
    return table.text();
}

}  // namespace anisopol
