/// The two rules of simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983): how the temperature
/// falls, and which moves a temperature lets pass.
#pragma once

#include <circa/random.hpp>

#include <cmath>
#include <cstdint>

namespace circa::engines {

enum class Cooling : std::uint8_t {
    geometric,  ///< By the same factor at each step. Both temperatures must be above 0.
    linear,     ///< By the same amount at each step.
};

/// Falls from `hottest` at step 0 towards `coldest` at step `length`. The caller chooses what a
/// step is, and the unit of the temperatures.
struct AnnealingSchedule {
    std::int64_t length = 0;
    double hottest = 0;
    double coldest = 0;
    Cooling cooling = Cooling::geometric;

    double progress(std::int64_t step) const {
        return static_cast<double>(step) / static_cast<double>(length);
    }

    double temperature(std::int64_t step) const {
        const double done = progress(step);
        return cooling == Cooling::geometric ? hottest * std::pow(coldest / hottest, done)
                                             : hottest * (1 - done) + coldest * done;
    }
};

/// Metropolis's rule: accept a move that raises the cost by less than this draw. A rise of r then
/// passes with probability exp(-r / temperature).
inline double tolerated_rise(double temperature, Random& random) {
    return -temperature * std::log(1 - random.uniform());
}

}  // namespace circa::engines
