#pragma once

#include <circa/basics.hpp>

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace circa::engines {

/// A set of points below `capacity`, as bits.
class PointMask {
public:
    static constexpr Index capacity = 256;

    static PointMask first(Index count) {
        PointMask mask;
        for (Index point = 0; point < count; ++point) {
            mask.add(point);
        }
        return mask;
    }

    void add(Index point) { words_[point / 64] |= bit(point); }
    void remove(Index point) { words_[point / 64] &= ~bit(point); }
    bool has(Index point) const { return (words_[point / 64] & bit(point)) != 0; }
    bool empty() const { return (words_[0] | words_[1] | words_[2] | words_[3]) == 0; }

    /// The lowest point; the set must not be empty.
    Index lowest() const {
        Index word = 0;
        while (words_[word] == 0) {
            ++word;
        }
        return 64 * word + std::countr_zero(words_[word]);
    }

    /// Calls `visit` with each point, in rising order.
    template <class Visit>
    void for_each(const Visit& visit) const {
        for (Index word = 0; word < 4; ++word) {
            for (std::uint64_t bits = words_[word]; bits != 0; bits &= bits - 1) {
                visit(64 * word + std::countr_zero(bits));
            }
        }
    }

    std::vector<Index> points() const {
        std::vector<Index> list;
        for_each([&](Index point) { list.push_back(point); });
        return list;
    }

    double sum(std::span<const double> weights) const {
        double total = 0;
        for_each([&](Index point) { total += weights[point]; });
        return total;
    }

    PointMask operator&(const PointMask& other) const {
        return with(other, [](auto a, auto b) { return a & b; });
    }
    PointMask operator|(const PointMask& other) const {
        return with(other, [](auto a, auto b) { return a | b; });
    }
    PointMask operator-(const PointMask& other) const {
        return with(other, [](auto a, auto b) { return a & ~b; });
    }
    auto operator<=>(const PointMask&) const = default;

    struct Hash {
        std::size_t operator()(const PointMask& mask) const {
            return std::hash<std::string_view>()({reinterpret_cast<const char*>(mask.words_.data()),
                                                  sizeof mask.words_});  // NOLINT(*-cast)
        }
    };

private:
    static std::uint64_t bit(Index point) {
        return std::uint64_t{1} << static_cast<unsigned>(point % 64);
    }

    template <class Combine>
    PointMask with(const PointMask& other, const Combine& combine) const {
        PointMask result;
        std::ranges::transform(words_, other.words_, result.words_.begin(), combine);
        return result;
    }

    std::array<std::uint64_t, 4> words_{};
};

/// A cluster that an enumeration may use.
struct Candidate {
    double cost = 0;
    PointMask members{};

    auto operator<=>(const Candidate&) const = default;
};

}  // namespace circa::engines
