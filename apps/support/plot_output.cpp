#include "support/plot_output.hpp"

#include <fmt/format.h>

#include "anisopol/forward/error.hpp"

namespace anisopol::app {

std::vector<Flag> with_plot_flag(std::vector<Flag> flags) {
    flags.push_back({"plot", "FILE.html", "also write a page of figures, which saves each as SVG"});
    return flags;
}

PlotOutput::PlotOutput(const Arguments& arguments)
    : arguments_(arguments), file_(arguments.get("plot")) {
    if (!file_) {
        return;
    }
    if (file_->extension() != ".html" && file_->extension() != ".htm") {
        throw InputError(
            fmt::format("--plot is \"{}\"; it must end in .html. anisopol figures then writes "
                        "the figures of that page as SVG",
                        file_->string()));
    }
    check_file(*file_, arguments.overwrite());
    for (const std::string& input : arguments.positional) {
        title_ += (title_.empty() ? "" : ", ") + std::filesystem::path(input).filename().string();
    }
}

void PlotOutput::write(std::string_view page) const {
    if (file_) {
        arguments_.write(*file_, page);
        arguments_.host.note("wrote " + file_->string());
    }
}

std::string PlotOutput::draw(PlotTable::Kind kind, std::string table) const {
    if (file_) {
        write(format_plots(title_, std::array{PlotTable{kind, table}}));
    }
    return table;
}

}  // namespace anisopol::app
