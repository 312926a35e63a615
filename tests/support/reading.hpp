#pragma once

#include "io/formats/readers.hpp"
#include "support/solving.hpp"

namespace circa::test {

inline host::Space read_as(const std::string& name, const std::string& bytes,
                           const host::ReadOptions& options = {}) {
    return host::read_space(host::decode_text(name, bytes), options);
}

inline std::string read_error(const std::string& name, const std::string& bytes,
                              const host::ReadOptions& options = {}) {
    return thrown([&] { read_as(name, bytes, options); });
}

}  // namespace circa::test
