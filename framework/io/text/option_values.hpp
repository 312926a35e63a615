/// Options as a user gave them, on the command line or from Python.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace circa::host {

struct Option {
    std::string name;   ///< "time-limit", or "output,o" with a short form.
    std::string value;  ///< What the help calls its value; empty for a switch.
    std::string help;
    bool repeatable = false;
};

/// Every method throws a Refusal that names the option at fault.
class OptionValues {
public:
    void add(const std::string& name, std::string value) {
        values_[name].push_back(std::move(value));
    }
    bool has(const std::string& name) const { return values_.contains(name); }
    const std::map<std::string, std::vector<std::string>>& all() const { return values_; }

    /// Empty if the option is absent.
    std::string text(const std::string& name) const;
    std::vector<std::string> texts(const std::string& name) const;
    std::optional<double> real(const std::string& name) const;
    std::optional<std::int64_t> integer(const std::string& name) const;

    /// A whole number of at least `least`.
    std::optional<std::int64_t> count(const std::string& name, std::int64_t least) const;

    /// A number from 0 to `most`.
    std::optional<double> amount(const std::string& name, double most) const;

private:
    std::map<std::string, std::vector<std::string>> values_;
};

}  // namespace circa::host
