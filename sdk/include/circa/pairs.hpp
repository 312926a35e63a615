#pragma once

#include <circa/ext/pairs.h>
#include <circa/basics.hpp>

#include <cstdint>
#include <span>

namespace circa {

/// The pairs that may be allowed, as circa_pairs defines them. It borrows its arrays.
struct Pairs {
    std::span<const std::int64_t> starts{};  ///< Empty if there is no such list.
    const Index* sites = nullptr;

    bool exist() const { return !starts.empty(); }

    std::span<const Index> of_client(Index client) const {
        return {sites + starts[client], sites + starts[client + 1]};
    }

    static Pairs from_abi(const circa_pairs& raw) {
        return {{raw.starts, raw.client_count + 1}, raw.sites};
    }

    circa_pairs to_abi() const {
        return {sizeof(circa_pairs), exist() ? starts.size() - 1 : 0, starts.data(), sites};
    }
};

}  // namespace circa
