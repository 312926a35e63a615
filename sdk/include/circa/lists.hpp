/// The C++ layer's lists in the forms that the ABI wants. They point into what they were made of.
#pragma once

#include <circa/arguments.hpp>

#include <deque>
#include <string>
#include <vector>

namespace circa::detail {

/// Ends in NULL.
inline std::vector<const char*> name_list(const std::vector<std::string>& names) {
    std::vector<const char*> list(names.size() + 1);
    std::ranges::transform(names, list.begin(),
                           [](const std::string& name) { return name.c_str(); });
    return list;
}

/// Structs, and the array of pointers to them.
template <class Raw>
class StructList {
public:
    StructList() = default;
    StructList(const StructList&) = delete;
    StructList& operator=(const StructList&) = delete;

    void add(const Raw& raw) { pointers_.push_back(&items_.emplace_back(raw)); }
    const Raw* const* data() const { return pointers_.data(); }
    std::size_t size() const { return pointers_.size(); }

private:
    std::deque<Raw> items_;
    std::vector<const Raw*> pointers_;
};

inline void add_parameters(const std::vector<Parameter>& parameters,
                           StructList<circa_parameter>& list) {
    for (const Parameter& parameter : parameters) {
        const auto& preset = parameter.default_value;
        list.add({sizeof(circa_parameter), parameter.name.c_str(), parameter.help.c_str(),
                  preset ? preset->c_str() : nullptr, parameter.minimum, parameter.maximum,
                  static_cast<std::int32_t>(parameter.type)});
    }
}

}  // namespace circa::detail
