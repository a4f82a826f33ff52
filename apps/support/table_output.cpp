#include "support/table_output.hpp"

namespace anisopol::app {

TableOutput::TableOutput(const Arguments& arguments, std::string_view flag)
    : arguments_(arguments), file_(arguments.get(flag)) {
    if (file_ == "-") {
        file_.reset();
    }
    if (file_) {
        check_file(*file_, arguments.overwrite());
    }
}

void TableOutput::write(std::string_view text) const {
    if (file_) {
        arguments_.write(*file_, text);
    } else {
        arguments_.host.print(text);
    }
}

}  // namespace anisopol::app
