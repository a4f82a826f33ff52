#pragma once

#include <stdexcept>

namespace anisopol {

/// Thrown for a model, datum or setting that cannot be used. The message names the value and the
/// rule that it breaks, after the file and line where they are known. Here and in every note or
/// warning, a setting stands in backticks, as `out` or `station_terms = gain`, so that a front end
/// can spell it as its own flag or argument.
class InputError : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

}  // namespace anisopol
