/// Numbers as people write them in a cell: 1.5, 1,5, $1,234.50, 1 234,5 EUR.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace circa::host {

/// A cell without what only decorates its number. Points and commas remain, since their meaning
/// depends on the file.
class NumberText {
public:
    explicit NumberText(std::string_view cell);

    /// The number if `decimal_mark` is the mark, and the other one stands between thousands.
    std::optional<double> value(char decimal_mark) const;

    /// The decimal mark that the cell allows, if it allows only one; or else 0.
    char proven_mark() const;

    /// Whether it is like 1,234, which is a different number under each mark.
    bool is_doubtful() const;

    /// Whether it has a thousands separator that cannot be a decimal mark.
    bool shows_grouping() const;

    const std::string& digits() const { return digits_; }
    std::string_view currency() const { return currency_; }

private:
    std::string digits_;
    std::string_view currency_;
};

/// Whether someone meant the cell as a number, in any spelling; NaN too.
bool looks_numeric(std::string_view cell);

/// Whether the cell says that there is no value: it is blank, NULL, NaN, NA and the like.
bool looks_missing(std::string_view cell);

/// Whether it says inf, or unlimited.
bool looks_infinite(std::string_view cell);

/// Yes or no, as spreadsheets in several languages and ArcGIS write it. A blank is no.
std::optional<bool> parse_mark(std::string_view cell);

}  // namespace circa::host
