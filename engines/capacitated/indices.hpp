#pragma once

#include <circa/basics.hpp>

namespace circa::engines::capacitated {

/// A position in one kind of list. It can be used as a plain index, but a plain index becomes one
/// only on request, and one of another kind never does.
template <class Kind>
class TypedIndex {
public:
    constexpr TypedIndex() = default;
    constexpr explicit TypedIndex(Index value) : value_(value) {}

    template <class Other>
    explicit TypedIndex(TypedIndex<Other>) = delete;

    constexpr operator Index() const { return value_; }

    constexpr TypedIndex& operator++() {
        ++value_;
        return *this;
    }

private:
    Index value_ = 0;
};

using Client = TypedIndex<struct ClientKind>;

/// The position of a `Facility`.
using Site = TypedIndex<struct SiteKind>;

}  // namespace circa::engines::capacitated
