#include "text/unicode/accents.hpp"

#include <algorithm>
#include <array>

namespace anisopol::detail {
namespace {

struct Accent {
    char32_t mark;
    std::u32string_view pairs;  ///< Each letter that takes the mark, and then the two as one.
};

// The canonical compositions of the Unicode Character Database.
// clang-format off
constexpr std::array<Accent, 27> accents{{
    {0x0300, U"AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝĒḔēḕŌṐōṑWẀwẁÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ"},
    {0x0301, U"AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽØǾøǿΑΆΕΈΗΉΙΊΟΌΥΎ"
             U"ΩΏϊΐαάεέηήιίϋΰοόυύωώГЃКЌгѓкќÇḈçḉĒḖēḗÏḮïḯKḰkḱMḾmḿÕṌõṍŌṒōṓPṔpṕŨṸũṹWẂwẃÂẤâấĂẮăắÊẾêế"
             U"ÔỐôốƠỚơớƯỨưứ"},
    {0x0302, U"AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷZẐzẑẠẬạậẸỆẹệỌỘọộ"},
    {0x0303, U"AÃNÑOÕaãnñoõIĨiĩUŨuũVṼvṽÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ"},
    {0x0304, U"AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭÖȪöȫÕȬõȭȮȰȯȱYȲyȳGḠgḡḶḸḷḹṚṜṛṝ"},
    {0x0306, U"AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўȨḜȩḝẠẶạặ"},
    {0x0307, U"CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯBḂbḃDḊdḋFḞfḟHḢhḣMṀmṁNṄnṅPṖpṗRṘrṙSṠsṡŚṤśṥŠṦšṧṢṨṣṩTṪtṫWẆ"
             U"wẇXẊxẋYẎyẏſẛ"},
    {0x0308, U"AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёіїHḦhḧÕṎõṏŪṺūṻWẄwẅXẌxẍtẗ"},
    {0x0309, U"AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ"},
    {0x030A, U"AÅaåUŮuůwẘyẙ"},
    {0x030B, U"OŐoőUŰuű"},
    {0x030C, U"CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩƷǮʒǯjǰHȞhȟ"},
    {0x030F, U"AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕ"},
    {0x0311, U"AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ"},
    {0x031B, U"OƠoơUƯuư"},
    {0x0323, U"BḄbḅDḌdḍHḤhḥKḲkḳLḶlḷMṂmṃNṆnṇRṚrṛSṢsṣTṬtṭVṾvṿWẈwẉZẒzẓAẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưự"
             U"YỴyỵ"},
    {0x0324, U"UṲuṳ"},
    {0x0325, U"AḀaḁ"},
    {0x0326, U"SȘsșTȚtț"},
    {0x0327, U"CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţEȨeȩDḐdḑHḨhḩ"},
    {0x0328, U"AĄaąEĘeęIĮiįUŲuųOǪoǫ"},
    {0x032D, U"DḒdḓEḘeḙLḼlḽNṊnṋTṰtṱUṶuṷ"},
    {0x032E, U"HḪhḫ"},
    {0x0330, U"EḚeḛIḬiḭUṴuṵ"},
    {0x0331, U"BḆbḇDḎdḏKḴkḵLḺlḻNṈnṉRṞrṟTṮtṯZẔzẕhẖ"},
    {0x3099, U"かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべほぼ"
             U"うゔゝゞカガキギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビフブ"
             U"ヘベホボウヴワヷヰヸヱヹヲヺヽヾ"},
    {0x309A, U"はぱひぴふぷへぺほぽハパヒピフプヘペホポ"},
}};
// clang-format on

/// Zero if they do not combine. Hangul follows section 3.12 of the Unicode Standard.
char32_t combination_of(char32_t letter, char32_t mark) {
    constexpr char32_t syllables = 0xAC00, leads = 0x1100, vowels = 0x1161, tails = 0x11A7;
    constexpr char32_t lead_count = 19, vowel_count = 21, tail_count = 28;
    if (letter - leads < lead_count && mark - vowels < vowel_count) {
        return syllables + ((letter - leads) * vowel_count + mark - vowels) * tail_count;
    }
    if (letter - syllables < lead_count * vowel_count * tail_count &&
        (letter - syllables) % tail_count == 0 && mark != tails && mark - tails < tail_count) {
        return letter + mark - tails;
    }
    const auto* accent = std::ranges::find(accents, mark, &Accent::mark);
    for (std::size_t i = 0; accent != accents.end() && i < accent->pairs.size(); i += 2) {
        if (accent->pairs[i] == letter) {
            return accent->pairs[i + 1];
        }
    }
    return 0;
}

/// The character that two or three bytes of UTF-8 spell, or one of ASCII. Zero for any other.
char32_t code_point(std::string_view bytes) {
    constexpr std::array<unsigned, 4> lead_bits{0, 0x7F, 0x1F, 0x0F};
    if (bytes.size() >= lead_bits.size()) {
        return 0;
    }
    char32_t code = static_cast<unsigned char>(bytes[0]) & lead_bits.at(bytes.size());
    for (const char byte : bytes.substr(1)) {
        code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    return code;
}

/// For characters of two or three bytes, as all combinations are.
std::string utf8_of(char32_t code) {
    const auto tail = [](char32_t bits) { return static_cast<char>(0x80U | (bits & 0x3FU)); };
    if (code < 0x800) {
        return {static_cast<char>(0xC0U | (code >> 6U)), tail(code)};
    }
    return {static_cast<char>(0xE0U | (code >> 12U)), tail(code >> 6U), tail(code)};
}

}  // namespace

bool is_ascii(std::string_view text) {
    return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

std::string composed(std::string_view text) {
    if (is_ascii(text)) {
        return std::string(text);
    }
    std::string result;
    std::size_t last_start = 0;
    char32_t last = 0;
    while (!text.empty()) {
        std::size_t size = 1;
        while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80) {
            ++size;
        }
        const char32_t next = code_point(text.substr(0, size));
        if (const char32_t both = combination_of(last, next); both != 0) {
            result.resize(last_start);
            result += utf8_of(both);
            last = both;
        } else {
            last_start = result.size();
            result += text.substr(0, size);
            last = next;
        }
        text.remove_prefix(size);
    }
    return result;
}

}  // namespace anisopol::detail
