#pragma once

#include <memory>
#include <optional>

#include "solver/eigenmode.hpp"

namespace anisopol::detail {

/// From the shear speed at about a third of a wavelength down: where a search starts.
[[nodiscard]] double typical_speed(const WaveFrameModel& medium);

/// The trapped modes of one medium. It keeps its meshes and counts between calls, but no answer
/// depends on what was asked before.
class ModeSearch {
public:
    ModeSearch() = default;
    ModeSearch(const ModeSearch&) = delete;
    ModeSearch& operator=(const ModeSearch&) = delete;
    virtual ~ModeSearch() = default;

    [[nodiscard]] static std::unique_ptr<ModeSearch> of(const WaveFrameModel& medium);

    /// The mode with `index` slower ones; null if the medium traps no more than `index`.
    [[nodiscard]] virtual std::shared_ptr<const Eigenmode> mode(int index) = 0;

    /// The number of modes with a larger wavenumber; nothing if a wave with this one radiates.
    [[nodiscard]] virtual std::optional<int> count(double wavenumber) = 0;

    /// The motion that a load on the surface causes; nothing if it radiates.
    [[nodiscard]] virtual std::optional<Field> response(double wavenumber,
                                                        const Displacement& load) = 0;
};

}  // namespace anisopol::detail
