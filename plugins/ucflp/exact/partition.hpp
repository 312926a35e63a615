#pragma once

#include "ucflp/exact/root.hpp"

namespace circa::ucflp {

struct Part {
    Model model;
    Prices prices;
    Assignment start;  ///< What the best plan does here.
};

/// A model cut into parts that share nothing. No plan costs less than `offset` plus their optima.
///
/// Each part has its own sites, at a surcharge in place of the limit on their count. A client is in
/// every part that has a site which it pays, and may stay out of each at its price; the offset
/// refunds all but one of those. A client that is in one part alone may stay out only at what
/// another part would cost it.
struct Partition {
    std::vector<Part> parts;
    double offset = 0;
};

/// Whether its sites interact only through its clients, and their count.
bool can_be_cut(const Model& model);

/// The root's shares of each part's sites add up to at most `most_open`.
Partition partition(const Model& model, const Root& root, const Assignment& plan, double most_open,
                    Random& random);

}  // namespace circa::ucflp
