#include "support/browser.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>
#include "support/catch.hpp"

namespace anisopol::test {

Visit visit_page(const Scratch& scratch, const std::string& file, const std::string& question) {
    if (std::getenv("ANISOPOL_NO_BROWSER") != nullptr) {
        FAIL("no browser");  // ctest counts this as a skip.
    }
    std::string page = text_of(scratch / file);
    page.insert(page.find("<title>"),
                fmt::format("<script>{}probe(async () => ({}));</script>",
                            text_of(source_file("tests/support/probe.js")), question));
    const auto outcome = scratch.run(fmt::format(
        "timeout 300 chromium --headless {} --disable-gpu --disable-quic --no-first-run "
        "--disable-background-networking --disable-component-update --disable-sync "
        "--no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=browser "
        "--window-size=1100,900 --enable-logging=stderr --virtual-time-budget=50000 "
        "--dump-dom 'file://{}'",
        geteuid() == 0 ? "--no-sandbox" : "", scratch.write("probed.html", page).string()));
    REQUIRE(outcome.status == 0);

    const std::string opening = R"(id="findings">)";
    const std::size_t place = outcome.out.rfind(opening);
    REQUIRE(place != std::string::npos);
    const std::size_t start = place + opening.size();
    const nlohmann::json found =
        nlohmann::json::parse(outcome.out.substr(start, outcome.out.find('<', start) - start));
    Visit visit{{},
                found["requests"].get<int>(),
                found["figures"].get<std::string>(),
                found["faults"].get<std::vector<std::string>>(),
                found["text"].get<std::string>(),
                found["answer"],
                found["opening"]};
    std::istringstream log(outcome.err);
    for (std::string line; std::getline(log, line);) {
        if (line.find(":CONSOLE") != std::string::npos) {
            visit.console.push_back(line);
        }
    }
    return visit;
}

Visit check_page(const Scratch& scratch, const std::string& file, const std::string& figures,
                 const std::string& question) {
    INFO(file);
    Visit visit = visit_page(scratch, file, question);
    CAPTURE(visit.console, visit.faults);
    CHECK(visit.console.empty());
    CHECK(visit.faults.empty());
    CHECK(visit.requests == 0);
    CHECK(visit.figures == figures);
    return visit;
}

}  // namespace anisopol::test
