// FDSN StationXML 1.0 to 1.2.

#include <fmt/format.h>

#include "seismograms/stations/station_readers.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

void read_xml_roots(pugi::xml_node filter, ResponseStage& stage) {
    const std::string_view stated = text_at(filter, "PzTransferFunctionType");
    const std::string type = simplified(stated);
    if (type.starts_with("digital")) {
        return;
    }
    stage.is_in_hertz = type == "laplacehertz" || type == "laplacehz";
    for (const bool is_pole : {false, true}) {
        for (const pugi::xml_node root : children(filter, is_pole ? "Pole" : "Zero")) {
            (is_pole ? stage.poles : stage.zeros)
                .push_back(parse_root(text_at(root, "Real"), text_at(root, "Imaginary")));
        }
    }
    if (!stage.is_in_hertz && !type.starts_with("laplacerad") && stage.size() > 1) {
        throw InputError(fmt::format(
            "PzTransferFunctionType is {}; it must say whether the poles are in rad/s or in Hz",
            in_quotes(stated)));
    }
    stage.normalisation =
        parse_gain(text_at(filter, "NormalizationFactor"),
                   text_at(filter, "NormalizationFrequency"), "NormalizationFactor")
            .value_or(StatedGain{1});
}

void read_xml_stage(pugi::xml_node node, ResponseStage& stage) {
    for (const pugi::xml_node filter : node.children()) {
        if (const std::string_view unit = text_at(filter, "InputUnits/Name"); !unit.empty()) {
            stage.input = unit;
        }
    }
    stage.gain = parse_gain(text_at(node, "StageGain/Value"), text_at(node, "StageGain/Frequency"),
                            "a stage's gain");
    read_xml_roots(node_at(node, "PolesZeros"), stage);
    for (const pugi::xml_node row :
         children(node_at(node, "ResponseList"), "ResponseListElement")) {
        stage.add_row(text_at(row, "Frequency"), text_at(row, "Amplitude"), text_at(row, "Phase"));
    }
    const pugi::xml_node series = node_at(node, "Coefficients");
    if (simplified(text_at(series, "CfTransferFunctionType")).starts_with("analog") &&
        (children(series, "Numerator").size() > 1 || children(series, "Denominator").size() > 1)) {
        stage.unsupported = "an analogue filter given by coefficients";
    } else if (!node_at(node, "Polynomial").empty()) {
        stage.unsupported = "a polynomial";
    }
}

void add_xml_epoch(const XmlFile& xml, pugi::xml_node node, ChannelCode code, EpochList& epochs) {
    const auto read_response = [&](StatedResponse& response) {
        const pugi::xml_node all = node_at(node, "Response");
        const pugi::xml_node overall = node_at(all, "InstrumentSensitivity");
        response.input = text_at(overall.empty() ? node_at(all, "InstrumentPolynomial") : overall,
                                 "InputUnits/Name");
        for (const pugi::xml_node stage : children(all, "Stage")) {
            read_xml_stage(stage, response.stages.emplace_back());
            epochs.count(response.stages.back());
        }
        response.sensitivity =
            parse_gain(text_at(overall, "Value"), text_at(overall, "Frequency"), "the sensitivity");
    };
    epochs.add(xml.line_of(node), {std::move(code), node.attribute("startDate").value(),
                                   node.attribute("endDate").value(), text_at(node, "Latitude"),
                                   text_at(node, "Longitude"), text_at(node, "Azimuth"),
                                   text_at(node, "Dip"), read_response});
}

}  // namespace

void read_station_xml(const XmlFile& xml, EpochList& epochs) {
    const auto code = [](pugi::xml_node node) {
        return plain_code(node.attribute("code").value());
    };
    for (const pugi::xml_node network : children(xml.root(), "Network")) {
        for (const pugi::xml_node station : children(network, "Station")) {
            add_xml_epoch(xml, station, {code(network), code(station)}, epochs);
            for (const pugi::xml_node channel : children(station, "Channel")) {
                add_xml_epoch(
                    xml, channel,
                    {code(network), code(station),
                     plain_code(channel.attribute("locationCode").value()), code(channel)},
                    epochs);
            }
        }
    }
}

}  // namespace anisopol::detail
