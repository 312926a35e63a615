#pragma once

#include <circa/basics.hpp>

#include <cstdint>

namespace circa {

/// SplitMix64 (Steele, Lea and Flood 2014). Unlike the standard distributions, it draws the same
/// numbers with every compiler. Give each parallel task the stream of its own index, and the
/// result does not depend on the number of threads.
class Random {
public:
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
        : state_(mix(mix(seed + step) + stream)) {}

    std::uint64_t bits() { return mix(state_ += step); }

    /// Uniform on 0, ..., count - 1.
    Index below(Index count) {
        return static_cast<Index>(((bits() >> 32U) * static_cast<std::uint64_t>(count)) >> 32U);
    }

    /// Uniform on [0, 1).
    double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
    double uniform(double low, double high) { return low + (high - low) * uniform(); }
    bool chance(double probability) { return uniform() < probability; }

    template <class Container>
    auto pick(const Container& items) {
        return items[below(size_of(items))];
    }

    template <class Container>
    void shuffle(Container& items) {
        for (Index i = size_of(items); i > 1; --i) {
            std::swap(items[i - 1], items[below(i)]);
        }
    }

private:
    static constexpr std::uint64_t step = 0x9e3779b97f4a7c15;

    static std::uint64_t mix(std::uint64_t value) {
        value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9;
        value = (value ^ (value >> 27U)) * 0x94d049bb133111eb;
        return value ^ (value >> 31U);
    }

    std::uint64_t state_;
};

}  // namespace circa
