#pragma once

#include <bit>
#include <string_view>
#include <vector>

namespace anisopol::detail {

/// How a record stores its samples: the codes of SEED's blockette 1000, which miniSEED 3 keeps.
enum class SampleEncoding {
    text = 0,
    int16 = 1,
    int24 = 2,
    int32 = 3,
    float32 = 4,
    float64 = 5,
    steim1 = 10,
    steim2 = 11,
    geoscope24 = 12,
    geoscope_gain3 = 13,
    geoscope_gain4 = 14,
    cdsn = 16,
    sro = 30,
    dwwssn = 32,
};

/// Throws InputError if the encoding is unknown, or the payload is corrupt or too short.
[[nodiscard]] std::vector<double> decode_samples(std::string_view payload, SampleEncoding encoding,
                                                 std::endian order, std::size_t count);

}  // namespace anisopol::detail
