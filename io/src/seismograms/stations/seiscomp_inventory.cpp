// SeisComP XML: a stream refers by `publicID` to its sensor and datalogger, and they to responses.

#include <fmt/format.h>

#include "seismograms/stations/station_readers.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// From `(-0.037,0.037) (-0.037,-0.037)`.
std::vector<std::complex<double>> seiscomp_roots(pugi::xml_node node, std::string_view name,
                                                 std::string_view count_name) {
    const std::vector<std::string_view> words = split(text_at(node, name), "(), \t\n");
    const std::optional<double> count = parse_optional(text_at(node, count_name), count_name);
    if (words.size() % 2 != 0 || (count && 2 * *count != static_cast<double>(words.size()))) {
        throw InputError(fmt::format("the {} are not as many pairs as {} says", name, count_name));
    }
    std::vector<std::complex<double>> roots;
    for (std::size_t i = 0; i < words.size(); i += 2) {
        roots.push_back(parse_root(words[i], words[i + 1]));
    }
    return roots;
}

ResponseStage seiscomp_stage(pugi::xml_node node) {
    ResponseStage stage;
    stage.gain =
        parse_gain(text_at(node, "gain"), text_at(node, "gainFrequency"), "a stage's gain");
    const std::string_view type = text_at(node, "type");
    if (local_name(node) == "responsePAZ" && type != "D") {
        stage.zeros = seiscomp_roots(node, "zeros", "numberOfZeros");
        stage.poles = seiscomp_roots(node, "poles", "numberOfPoles");
        if (type != "A" && type != "B" && stage.size() > 1) {
            throw InputError(
                fmt::format("the type of a responsePAZ is {}; it must be A (rad/s), B (Hz) or D",
                            in_quotes(type)));
        }
        stage.is_in_hertz = type == "B";
        stage.normalisation =
            parse_gain(text_at(node, "normalizationFactor"),
                       text_at(node, "normalizationFrequency"), "normalizationFactor")
                .value_or(StatedGain{1});
    } else if (local_name(node) == "responseFAP") {
        const std::vector<std::string_view> words = split(text_at(node, "tuples"), " \t\n");
        if (words.size() % 3 != 0) {
            throw InputError("the tuples are not triples of frequency, amplitude and phase");
        }
        for (std::size_t i = 0; i < words.size(); i += 3) {
            stage.add_row(words[i], words[i + 1], words[i + 2]);
        }
    } else if (local_name(node) == "responsePolynomial") {
        stage.unsupported = "a polynomial";
    } else if (local_name(node) == "responseIIR" && (type == "A" || type == "B")) {
        stage.unsupported = "an analogue filter given by coefficients";
    }
    return stage;
}

class InventoryReader {
public:
    InventoryReader(const XmlFile& xml, EpochList& epochs) : xml_(xml), epochs_(epochs) {}

    void run(pugi::xml_node inventory) {
        for (const pugi::xml_node part : inventory.children()) {
            parts_[part.attribute("publicID").value()] = part;
        }
        for (const pugi::xml_node network : children(inventory, "network")) {
            for (const pugi::xml_node station : children(network, "station")) {
                read_station(station, code_of(network));
            }
        }
    }

private:
    /// A stage is read once, however many streams refer to it.
    struct KnownStage {
        ResponseStage stage;
        std::string fault;
    };

    static std::string code_of(pugi::xml_node node) {
        return plain_code(node.attribute("code").value());
    }

    void read_station(pugi::xml_node station, const std::string& network) {
        epochs_.add(xml_.line_of(station), {{network, code_of(station)},
                                            text_at(station, "start"),
                                            text_at(station, "end"),
                                            text_at(station, "latitude"),
                                            text_at(station, "longitude")});
        for (const pugi::xml_node site : children(station, "sensorLocation")) {
            const pugi::xml_node place = text_at(site, "latitude").empty() ? station : site;
            const std::string_view latitude = text_at(place, "latitude");
            const std::string_view longitude = text_at(place, "longitude");
            for (const pugi::xml_node stream : children(site, "stream")) {
                epochs_.add(xml_.line_of(stream),
                            {{network, code_of(station), code_of(site), code_of(stream)},
                             text_at(stream, "start"),
                             text_at(stream, "end"),
                             latitude,
                             longitude,
                             text_at(stream, "azimuth"),
                             text_at(stream, "dip"),
                             [&](StatedResponse& response) { read_response(stream, response); }});
            }
        }
    }

    [[nodiscard]] pugi::xml_node part(std::string_view id) const {
        const auto found = parts_.find(id);
        return id.empty() || found == parts_.end() ? pugi::xml_node() : found->second;
    }

    void add_stage(std::string_view id, StatedResponse& response) {
        if (part(id).empty()) {
            throw InputError(fmt::format("the file does not hold the response {}", in_quotes(id)));
        }
        const auto [known, is_new] = stages_.try_emplace(id);
        if (is_new) {
            try {
                known->second.stage = seiscomp_stage(part(id));
            } catch (const InputError& error) {
                known->second.fault = error.what();
            }
        }
        if (!known->second.fault.empty()) {
            throw InputError(known->second.fault);
        }
        epochs_.count(known->second.stage);
        response.stages.push_back(known->second.stage);
    }

    void read_response(pugi::xml_node stream, StatedResponse& response) {
        const pugi::xml_node sensor = part(stream.attribute("sensor").value());
        response.input = text_at(stream, "gainUnit");
        response.input = response.input.empty() ? text_at(sensor, "unit") : response.input;
        response.sensitivity =
            parse_gain(text_at(stream, "gain"), text_at(stream, "gainFrequency"), "the gain");
        // An inventory that was asked for without responses has only the stream's gain.
        const std::string_view id = sensor.attribute("response").value();
        if (part(id).empty()) {
            return;
        }
        add_stage(id, response);
        response.stages.back().input = text_at(sensor, "unit");
        const std::string_view logger_id = stream.attribute("datalogger").value();
        const pugi::xml_node logger = part(logger_id);
        if (logger.empty()) {
            if (!response.sensitivity) {
                throw InputError("the stream has neither a gain nor a datalogger");
            }
            return;
        }
        add_stage(logger_id, response);
        for (const pugi::xml_node decimation : children(logger, "decimation")) {
            const auto agrees = [&](const char* name) {
                return text_at(stream, name) == decimation.attribute(name).value();
            };
            epochs_.count({});
            if (agrees("sampleRateNumerator") && agrees("sampleRateDenominator")) {
                for (const char* chain : {"analogueFilterChain", "digitalFilterChain"}) {
                    for (const std::string_view filter :
                         split(text_at(decimation, chain), " \t\n")) {
                        add_stage(filter, response);
                    }
                }
                return;
            }
        }
    }

    const XmlFile& xml_;
    EpochList& epochs_;
    std::map<std::string_view, pugi::xml_node> parts_;
    std::map<std::string_view, KnownStage> stages_;
};

}  // namespace

void read_seiscomp_inventory(const XmlFile& xml, EpochList& epochs) {
    InventoryReader(xml, epochs).run(node_at(xml.root(), "Inventory"));
}

}  // namespace anisopol::detail
