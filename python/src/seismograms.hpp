#pragma once

#include "anisopol/io/held.hpp"
#include "bindings.hpp"

namespace anisopol::python {

/// From an `anisopol._obspy.HeldTrace`. The samples are not copied, so that must outlive the
/// result.
[[nodiscard]] HeldSeismogram held_seismogram(const py::handle& trace);

}  // namespace anisopol::python
