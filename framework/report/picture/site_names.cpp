#include "report/picture/site_names.hpp"

#include "io/text/escape.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

constexpr double name_height = 17;
constexpr double half_marker = 9;

struct Box {
    Spot low;
    Spot high;

    bool meets(const Box& other) const {
        return low.x < other.high.x && other.low.x < high.x && low.y < other.high.y &&
               other.low.y < high.y;
    }
};

/// A guess, since the font is the viewer's. Letters of three bytes and more are mostly wide ones.
double name_width(std::string_view name) {
    double letters = 0;
    for (const unsigned char byte : name) {
        letters += byte < 0x80U ? 1 : 0.55;
    }
    return 0.58 * name_height * letters;
}

}  // namespace

std::string site_names(std::span<const NamedSpot> sites, double width) {
    std::vector<Box> taken;
    for (const auto& [spot, name] : sites) {
        taken.push_back({{spot.x - half_marker, spot.y - half_marker},
                         {spot.x + half_marker, spot.y + half_marker}});
    }
    constexpr double gap = half_marker + 3;
    constexpr std::array<Spot, 4> sides{{{1, 0}, {-1, 0}, {0, -1}, {0, 1}}};
    std::string text;
    for (const auto& [spot, name] : sites) {
        const Spot half{name_width(name) / 2, name_height / 2};
        for (const Spot& side : sides) {
            const Spot middle{spot.x + side.x * (gap + half.x), spot.y + side.y * (gap + half.y)};
            const Box box{{middle.x - half.x, middle.y - half.y},
                          {middle.x + half.x, middle.y + half.y}};
            if (box.low.x < 0 || box.high.x > width ||
                std::ranges::any_of(taken, [&](const Box& other) { return other.meets(box); })) {
                continue;
            }
            // It is anchored at the square, so a wrong guess of its width cannot move it away.
            const char* anchor = side.x > 0 ? "start" : (side.x < 0 ? "end" : "middle");
            text += fmt::format(
                R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" font-size="{}" stroke="#fff" stroke-width="4" paint-order="stroke">{}</text>)"
                "\n",
                spot.x + side.x * gap, middle.y + name_height / 3, anchor, name_height,
                markup_text(name));
            taken.push_back(box);
            break;
        }
    }
    return text;
}

}  // namespace circa::host
