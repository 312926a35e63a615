#pragma once

#include "capacitated/model.hpp"
#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// A client of a complete model that no site can take, since the site could then not keep both its
/// load limits and a side row that concerns it alone. The relaxation misses this, because it may
/// spread that client over many sites.
std::optional<Client> client_that_fits_nowhere(const Model& model);

}  // namespace circa::ucflp
