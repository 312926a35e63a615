#pragma once

#include "capacitated/model.hpp"

namespace circa::ucflp {

// Every part of this plugin works on the models that it shares with cflp.
using namespace engines::capacitated;  // NOLINT(*-using-namespace)

}  // namespace circa::ucflp
