/// Indices, errors, and the conversion between exceptions and the codes of abi.h.
#pragma once

#include <circa/abi.h>

#include <algorithm>
#include <array>
#include <limits>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>

namespace circa {

using Index = circa_index;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

template <class Container>
Index size_of(const Container& container) {
    return static_cast<Index>(container.size());
}

/// Bad usage or input, which the user can change. Exit status 2.
class Refusal : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A bug in circa or a plugin. Exit status 1, like any other exception.
class Fault : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The user's name for an item, from one of the id lists of abi.h.
inline std::string id_of(const char* const* ids, Index index) {
    return ids != nullptr ? ids[index] : std::to_string(index + 1);
}

namespace detail {

inline void write_message(circa_message* message, std::string_view text) noexcept {
    if (message == nullptr || message->capacity == 0) {
        return;
    }
    const std::size_t length = std::min(text.size(), message->capacity - 1);
    text.copy(message->text, length);
    message->text[length] = '\0';
}

/// The callee's side of the boundary: runs `body`, and turns what it throws into a code.
template <class Body>
circa_code guarded(circa_message* why, const Body& body) noexcept {
    try {
        body();
        return CIRCA_OK;
    } catch (const Refusal& refusal) {
        write_message(why, refusal.what());
        return CIRCA_REFUSED;
    } catch (const std::bad_alloc&) {
        write_message(why, "it ran out of memory");
    } catch (const std::exception& error) {
        write_message(why, error.what());
    } catch (...) {
        write_message(why, "it threw an unknown exception");
    }
    return CIRCA_FAILED;
}

/// The caller's side: `call` takes a message and returns a code. Throws unless the code is
/// CIRCA_OK, and returns the message's text.
template <class Call>
std::string checked(const Call& call) {
    std::array<char, 2048> text{};
    circa_message why{sizeof(circa_message), text.data(), text.size() - 1};
    const circa_code code = call(&why);
    if (code == CIRCA_OK) {
        return text.data();
    }
    const char* reason = text[0] != '\0' ? text.data() : "it gave no reason";
    if (code == CIRCA_REFUSED) {
        throw Refusal(reason);
    }
    throw Fault(reason);
}

}  // namespace detail
}  // namespace circa
