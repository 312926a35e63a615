#include "cflp/exact/neighbourhood_search.hpp"

#include "cflp/exact/tuning.hpp"

namespace circa::cflp {

NeighbourhoodSearch::NeighbourhoodSearch(const Root& root, Shared& shared, Experience& experience,
                                         Random random)
    : root_(root),
      shared_(shared),
      random_(random),
      brancher_(root.model, shared, experience, Random(random_.bits())),
      customers_(root.model.customers()),
      size_(Tuning::Neighbourhoods::first_size) {}

/// Walks from a client to its sites, and from one of those to the next client.
std::vector<Choice> NeighbourhoodSearch::choose_neighbourhood(const std::vector<bool>& open) {
    const Model& model = root_.model;
    std::vector<Choice> choices = root_.node.domain.facilities;
    for (Index site = 0; site < size_of(choices); ++site) {
        if (choices[site] == Choice::free) {
            choices[site] = open[site] ? Choice::open : Choice::closed;
        }
    }
    std::vector<bool> seen(choices.size());
    std::vector<Index> neighbourhood;
    for (Index walks = 0; walks < size_ && size_of(neighbourhood) < size_; ++walks) {
        // Now and then a leap, since room that is saved in one place can be used in another.
        constexpr double leap_chance = 0.1;
        const Index from =
            neighbourhood.empty() || random_.chance(leap_chance) ? -1 : random_.pick(neighbourhood);
        const Index client =
            from < 0 ? random_.below(model.client_count()) : random_.pick(customers_[from]).client;
        Index open_passed = 0;
        for (const Arc& arc : model.arcs(client)) {
            const Index site = arc.facility;
            if (!seen[site] && root_.node.domain.facilities[site] == Choice::free &&
                size_of(neighbourhood) < size_ &&
                (open[site] ||
                 random_.chance(root_.shares[site] + Tuning::Neighbourhoods::base_chance))) {
                choices[site] = Choice::free;
                neighbourhood.push_back(site);
            }
            seen[site] = true;
            if (open[site] && ++open_passed == 2) {
                break;
            }
        }
    }
    for (Index plant = model.facility_count(); plant < size_of(choices); ++plant) {
        const double chance = open[plant]
                                  ? Tuning::Neighbourhoods::open_plant_chance
                                  : root_.shares[plant] + Tuning::Neighbourhoods::base_plant_chance;
        if (random_.chance(chance)) {
            choices[plant] = root_.node.domain.facilities[plant];
        }
    }
    return choices;
}

void NeighbourhoodSearch::take_step(const engines::ShouldStop& should_stop) {
    using Settings = Tuning::Neighbourhoods;
    engines::Tree<Node> tree(
        {{choose_neighbourhood(shared_.best.value())}, root_.node.prices, root_.node.bound},
        engines::NodeOrder::depth_first);
    const auto expand = std::bind_front(&Brancher::expand, &brancher_);
    for (int nodes = 0;
         nodes < Settings::most_nodes && !should_stop() && tree.expand_next(0, expand); ++nodes) {
    }
    size_ = std::clamp(tree.is_exhausted() ? size_ * Settings::growth : size_ / Settings::growth,
                       2.0, 2.0 + root_.model.facility_count());
}

}  // namespace circa::cflp
