// The control headers of a SEED volume (SEED manual 2.4, chapters 3 to 6). They are blockettes of
// text, run together through records of one length.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "anisopol/io/parse.hpp"
#include "seismograms/stations/seed_stages.hpp"
#include "seismograms/stations/station_readers.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

constexpr std::size_t seed_record_head = 8;     ///< Its number, its type, and `*` if it continues.
constexpr std::size_t seed_blockette_head = 7;  ///< Its type and its length.

/// Takes a blockette's fields in order.
class SeedFields {
public:
    explicit SeedFields(std::string_view text) : rest_(text) {}

    std::string_view fixed(std::size_t width) {
        if (width > rest_.size()) {
            throw InputError("a blockette is shorter than its fields");
        }
        const std::string_view field = rest_.substr(0, width);
        rest_.remove_prefix(width);
        return trimmed(field);
    }

    /// Up to the next `~`.
    std::string_view variable() {
        const std::string_view field = fixed(rest_.find('~'));
        rest_.remove_prefix(1);
        return field;
    }

    /// A blank one is zero.
    int whole(std::size_t width) {
        const std::string_view field = fixed(width);
        return field.empty() ? 0
                             : static_cast<int>(parse_integer(field, "a count or a code", 0, 9999));
    }

    std::string_view real() { return fixed(12); }
    [[nodiscard]] std::size_t left() const { return rest_.size(); }

private:
    std::string_view rest_;
};

/// The exponent is in the volume's identifier, which is among the first blockettes.
std::size_t seed_record_length(std::string_view bytes) {
    SeedFields fields(bytes.substr(seed_record_head));
    for (;;) {
        const int type = fields.whole(3);
        const int length = fields.whole(4);
        if (type == 5 || type == 8 || type == 10) {
            fields.fixed(4);
            return std::size_t{1} << parse_integer(fields.fixed(2), "the record length's exponent",
                                                   8, 16);
        }
        fields.fixed(length - seed_blockette_head);
    }
}

class SeedVolumeReader {
public:
    explicit SeedVolumeReader(EpochList& epochs) : epochs_(epochs) {}

    void run(std::string_view bytes) {
        try {
            join_records(bytes);
        } catch (const InputError& error) {
            throw InputError(epochs_.log().located(0, error.what()));
        }
        for (std::size_t at = 0; at < text_.size();) {
            record_ = at / payload_;
            const std::string_view to_end =
                std::string_view(text_).substr(at, payload_ - at % payload_);
            if (to_end.find_first_not_of(std::string_view(" \0\r\n", 4)) ==
                std::string_view::npos) {
                at += to_end.size();
            } else if (text_[at] == '\n' || text_[at] == '\r') {
                at = text_.find_first_not_of("\r\n", at);
            } else {
                at = read_blockette(at);
            }
        }
        finish_channel();
    }

private:
    struct DictionaryEntry {
        ResponseStage stage;
        std::string fault;
        std::string_view unread;  ///< Read at its first use, as its units may be defined after it.
        int kind = 0;
    };

    void join_records(std::string_view bytes) {
        const std::size_t length = seed_record_length(bytes);
        payload_ = length - seed_record_head;
        for (std::size_t at = 0; at + seed_record_head < bytes.size(); at += length) {
            const char type = bytes[at + 6];
            if (std::string_view("TDRQM").find(type) != std::string_view::npos) {
                break;  // The time spans and the data come after all the stations.
            }
            if (at >= TextLimits().megabytes << 20U) {
                throw InputError(fmt::format("the headers are larger than the limit of {} MB",
                                             TextLimits().megabytes));
            }
            text_ += bytes.substr(at + seed_record_head, payload_);
            continues_.push_back(bytes[at + 7] == '*');
        }
    }

    /// Returns where the next one starts.
    std::size_t read_blockette(std::size_t at) {
        const std::string_view rest = std::string_view(text_).substr(at);
        const double type = to_number(rest.substr(0, 3)).value_or(0);
        const double length =
            rest.size() < seed_blockette_head ? 0 : to_number(rest.substr(3, 4)).value_or(0);
        if (type < 1 || type > 999 || length < seed_blockette_head ||
            length > static_cast<double>(rest.size())) {
            // Nothing says where the next blockette is, until a record starts afresh.
            const char* cause = "the blockettes are cut off or corrupt";
            stages_.add_fault(cause);
            finish_channel();
            station_ = {};
            epochs_.log().add_fault(record_, cause, "the rest of the station is passed over");
            const auto next =
                std::find(continues_.begin() + static_cast<std::ptrdiff_t>(record_) + 1,
                          continues_.end(), false);
            return (next - continues_.begin()) * payload_;
        }
        const auto size = static_cast<std::size_t>(length);
        read_fields(static_cast<int>(type),
                    rest.substr(seed_blockette_head, size - seed_blockette_head));
        return at + size;
    }

    void read_fields(int type, std::string_view text) {
        SeedFields fields(text);
        const int kind = response_blockette(type);
        EntryLog& log = epochs_.log();
        if (type == 34) {
            log.attempt(record_, "the unit is passed over", [&] {
                const int code = fields.whole(3);
                units_[code] = fields.variable();
            });
        } else if (type >= 41 && type <= 49) {
            log.attempt(record_, "the dictionary's entry is passed over", [&] {
                const int key = fields.whole(4);
                fields.variable();
                dictionary_[key] = {{}, {}, text.substr(text.size() - fields.left()), kind};
            });
        } else if (type == 50 || type == 52) {
            finish_channel();
            log.attempt(record_,
                        type == 50 ? "the station is passed over" : "the channel is passed over",
                        [&] { type == 50 ? read_station(fields) : read_channel(fields); });
        } else if (type >= blockette::roots && type <= blockette::polynomial) {
            try {
                read_response_part(fields, kind);
            } catch (const LimitError& error) {
                throw LimitError(log.located(record_, error.what()));
            } catch (const InputError& error) {
                stages_.add_fault(fmt::format("in blockette {}, {}", type, error.what()));
            }
        }
    }

    void read_station(SeedFields& fields) {
        station_ = {};
        StatedEpoch station;
        station.code.station = fields.fixed(5);
        station.latitude = fields.fixed(10);
        station.longitude = fields.fixed(11);
        fields.fixed(7 + 4 + 3);  // the elevation, and the counts of channels and comments
        fields.variable();        // the site
        fields.fixed(3 + 4 + 2);  // the owner, and the byte orders
        station.start = fields.variable();
        station.end = fields.variable();
        if (fields.left() >= 3) {  // Before version 2.3 there is no network code.
            fields.fixed(1);
            station.code.network = plain_code(fields.fixed(2));
        }
        station_ = station.code;
        epochs_.add(record_, station);
    }

    void read_channel(SeedFields& fields) {
        if (station_.station.empty()) {
            throw InputError("a channel belongs to no station");
        }
        StatedEpoch channel{station_};
        channel.code.location = plain_code(fields.fixed(2));
        channel.code.channel = fields.fixed(3);
        fields.fixed(4 + 3);  // the subchannel and the instrument
        fields.variable();    // a comment
        const std::string unit = unit_of(fields);
        fields.fixed(3);
        channel.latitude = fields.fixed(10);
        channel.longitude = fields.fixed(11);
        fields.fixed(7 + 5);  // the elevation and the depth
        channel.azimuth = fields.fixed(5);
        channel.dip = fields.fixed(5);
        fields.fixed(4 + 2 + 10 + 10 + 4);  // the format, record length, rate, drift and comments
        fields.variable();                  // flags
        channel.start = fields.variable();
        channel.end = fields.variable();
        channel.read_response = [this, unit](StatedResponse& response) {
            response.input = unit;
            stages_.move_to(response);
        };
        channel_ = std::move(channel);
        channel_record_ = record_;
    }

    void finish_channel() {
        if (channel_) {
            epochs_.add(channel_record_, *channel_);
        }
        channel_.reset();
        stages_ = {};
    }

    std::string unit_of(SeedFields& fields) const {
        const auto found = units_.find(fields.whole(3));
        return std::string(found == units_.end() ? "" : found->second);
    }

    static bool has_type(int kind) {
        return kind == blockette::roots || kind == blockette::coefficients ||
               kind == blockette::polynomial;
    }

    static bool is_evaluated(int kind) {
        return has_type(kind) || kind == blockette::list || kind == blockette::corners ||
               kind == blockette::gain;
    }

    void read_response_part(SeedFields& fields, int kind) {
        if (kind == blockette::reference) {
            for (int stages = fields.whole(2); stages > 0; --stages) {
                const int number = fields.whole(2);
                for (int left = fields.whole(2); left > 0; --left) {
                    add_part(number, entry_of(fields.whole(4)));
                }
            }
        } else if (is_evaluated(kind)) {
            const std::string_view type = fields.fixed(has_type(kind) ? 1 : 0);
            const int number = fields.whole(2);
            add_part(number, stage_of(fields, kind, type));
        }
    }

    void add_part(int number, const ResponseStage& part) {
        epochs_.count(part);
        stages_.add(number, part);
    }

    const ResponseStage& entry_of(int key) {
        const auto found = dictionary_.find(key);
        if (found == dictionary_.end()) {
            throw InputError(fmt::format("the dictionary has no response {}", key));
        }
        DictionaryEntry& entry = found->second;
        if (const int kind = std::exchange(entry.kind, 0); is_evaluated(kind)) {
            try {
                SeedFields fields(entry.unread);
                const std::string_view type = fields.fixed(has_type(kind) ? 1 : 0);
                entry.stage = stage_of(fields, kind, type);
            } catch (const InputError& error) {
                entry.fault = error.what();
            }
        }
        if (!entry.fault.empty()) {
            throw InputError(entry.fault);
        }
        return entry.stage;
    }

    /// From the fields after the type and the stage's number.
    ResponseStage stage_of(SeedFields& fields, int kind, std::string_view type) const {
        ResponseStage stage;
        const auto gain = [&](std::string_view what) {
            const std::string_view value = fields.real();
            return parse_gain(value, fields.real(), what);
        };
        if (kind == blockette::gain) {
            stage.gain = gain("a gain");
            return stage;
        }
        stage.input = unit_of(fields);
        stage.output = unit_of(fields);
        set_blockette_kind(stage, kind);
        if (kind == blockette::roots) {
            stage.normalisation = gain("A0").value_or(StatedGain{1});
            for (auto* roots : {&stage.zeros, &stage.poles}) {
                for (int count = fields.whole(3); count > 0; --count) {
                    const std::array row{fields.real(), fields.real(), fields.real(),
                                         fields.real()};
                    roots->push_back(parse_root(row[0], row[1]));
                }
            }
            set_root_type(stage, type);
        } else if (kind == blockette::coefficients && type != "D") {
            const std::size_t numerators = fields.whole(4);
            fields.fixed(24 * numerators);
            set_coefficient_type(stage, type, std::max<std::size_t>(numerators, fields.whole(4)));
        } else if (kind == blockette::list) {
            for (int count = fields.whole(4); count > 0; --count) {
                const std::array row{fields.real(), fields.real(), fields.real(), fields.real(),
                                     fields.real()};
                stage.add_row(row[0], row[1], row[3]);
            }
        }
        return stage;
    }

    EpochList& epochs_;
    std::string text_;  ///< The records without their heads, each `payload_` long.
    std::size_t payload_ = 1;
    std::vector<bool> continues_;
    std::size_t record_ = 0, channel_record_ = 0;
    std::map<int, std::string_view> units_;
    std::map<int, DictionaryEntry> dictionary_;
    ChannelCode station_;
    std::optional<StatedEpoch> channel_;
    SeedStages stages_;
};

}  // namespace

bool is_seed_volume(std::string_view bytes) {
    const auto is_number = [&](std::size_t from, std::size_t count) {
        return bytes.substr(from, count).find_first_not_of("0123456789 ") == std::string_view::npos;
    };
    return bytes.size() > seed_record_head + seed_blockette_head && bytes.substr(6, 2) == "V " &&
           is_number(0, 6) && is_number(seed_record_head, seed_blockette_head);
}

void read_seed_volume(std::string_view bytes, EpochList& epochs) {
    SeedVolumeReader(epochs).run(bytes);
}

}  // namespace anisopol::detail
