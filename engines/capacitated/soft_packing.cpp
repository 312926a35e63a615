#include "capacitated/soft_packing.hpp"

#include "capacitated/tuning.hpp"

#include <cmath>

namespace circa::engines::capacitated {
namespace {

Window widened(Window window, const Copies& copies, double count) {
    window.most += count * copies.capacity;
    return window;
}

/// With split items. It is concave in the count.
double relaxed_profit(Knapsack& knapsack, std::span<Item> items, const Window& window,
                      const Copies& copies, double count) {
    return knapsack.relax(items, widened(window, copies, count)).relaxed - count * copies.cost;
}

Packing packing_with(Knapsack& knapsack, std::span<Item> items, const Window& window,
                     const Copies& copies, double count, double tolerance) {
    Window wide = widened(window, copies, count);
    wide.most = copies.whole_weights ? std::floor(wide.most) : wide.most;
    Packing packing =
        wide.most < wide.least ? Packing{-infinity} : knapsack.solve(items, wide, tolerance);
    packing.bound -= count * copies.cost;
    packing.copies = count;
    return packing;
}

}  // namespace

double priced_profit(std::span<const Item> items, double room, double price) {
    double profit = price * room;
    for (const Item& item : items) {
        profit += std::max(0.0, item.profit - price * item.weight);
    }
    return profit;
}

Packing pack_softly(Knapsack& knapsack, std::span<Item> items, const Window& window,
                    const Copies& copies, double tolerance) {
    const double fewest = std::max(0.0, std::ceil((window.least - window.most) / copies.capacity));
    if (fewest > copies.most) {
        return {-infinity};
    }
    const double unit_cost = copies.cost / copies.capacity;
    double paying = 0;  // The weight of the items that pay for their room.
    for (const Item& item : items) {
        paying += item.profit > unit_cost * item.weight ? item.weight : 0;
    }
    // The relaxed profit has its peak between this count and the next, and falls away from there.
    const double peak =
        std::clamp(std::floor((paying - window.most) / copies.capacity), fewest, copies.most);
    Packing best = packing_with(knapsack, items, window, copies, peak, tolerance);
    double bound = best.bound;
    bool is_in_front = true;
    for (const double way : {1.0, -1.0}) {
        for (int step = 1; peak + way * step >= fewest && peak + way * step <= copies.most;
             ++step) {
            const double count = peak + way * step;
            const double hope = relaxed_profit(knapsack, items, window, copies, count);
            is_in_front = false;
            if (hope <= best.bound + tolerance || step > knapsack_tuning.copies_each_way) {
                bound = std::max(bound, hope);
                break;
            }
            const Packing packing = packing_with(knapsack, items, window, copies, count, tolerance);
            bound = std::max(bound, packing.bound);
            best = packing.bound > best.bound ? packing : best;
        }
    }
    if (!is_in_front) {
        best = packing_with(knapsack, items, window, copies, best.copies, tolerance);
    }
    best.bound = bound;
    // Up to this price no copy pays, so the priced profit holds for any number of them.
    best.price = std::clamp(best.price, 0.0, unit_cost);
    best.relaxed = priced_profit(items, window.most, best.price);
    return best;
}

std::vector<double> losses_of_copies(Knapsack& knapsack, std::vector<Item> items, double room,
                                     const Copies& copies, const Packing& packing) {
    constexpr int most_losses = 3;
    std::vector<double> losses;
    double here =
        std::min(packing.bound, relaxed_profit(knapsack, items, {room}, copies, packing.copies));
    // Once all items fit, each further copy loses just its cost.
    for (bool all_fit = false; !all_fit && size_of(losses) < most_losses;) {
        const double count = packing.copies + size_of(losses);
        const double next = relaxed_profit(knapsack, items, {room}, copies, count + 1);
        all_fit = here - next >= copies.cost * (1 - 1e-9);
        losses.push_back(std::max(0.0, here - next));
        here = std::min(here, next);
    }
    return losses;
}

}  // namespace circa::engines::capacitated
