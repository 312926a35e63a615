#include "io/tables/number_text.hpp"

#include "core/text/strings.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace circa::host {
namespace {

/// A sign that ends in another one comes before it.
constexpr auto currency_signs = std::to_array<std::string_view>(
    {"US$", "CA$", "AU$", "NZ$", "HK$", "MX$", "R$",  "C$",  "A$",  "S$",  "$",   "€",
     "£",   "¥",   "￥",  "₹",   "₩",   "₽",   "₺",   "₪",   "₫",   "₴",   "₦",   "₱",
     "฿",   "zł",  "Kč",  "kr.", "kr",  "Rs.", "USD", "EUR", "GBP", "CHF", "JPY", "CNY",
     "INR", "CAD", "AUD", "BRL", "MXN", "SEK", "NOK", "DKK", "PLN", "CZK", "ZAR"});

/// What stands between thousands in SI, French and Swiss usage.
constexpr auto thousands_gaps =
    std::to_array<std::string_view>({" ", "\u00a0", "\u202f", "\u2009", "'", "\u2019"});

bool all_digits(std::string_view text) {
    return std::ranges::all_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

/// Whether the text is like 12,345,678, or 1,23,45,678 as in India.
bool is_grouped(std::string_view text, std::string_view separator) {
    if (text.starts_with('-') || text.starts_with('+')) {
        text.remove_prefix(1);
    }
    std::vector<std::string_view> groups;
    for (std::size_t end = 0; end != std::string_view::npos;) {
        end = text.find(separator);
        groups.push_back(text.substr(0, end));
        text.remove_prefix(std::min(groups.back().size() + separator.size(), text.size()));
    }
    if (groups.size() < 2 || !std::ranges::all_of(groups, all_digits)) {
        return false;
    }
    const std::size_t usual = groups[1].size();
    return !groups[0].empty() && groups[0].size() <= usual && groups[0][0] != '0' &&
           (usual == 3 || usual == 2) && groups.back().size() == 3 &&
           std::all_of(groups.begin() + 1, groups.end() - 1,
                       [&](std::string_view group) { return group.size() == usual; });
}

/// Takes the separator out of the whole part, which ends at `end`, if it stands between thousands.
void ungroup(std::string& text, std::string_view separator, std::size_t end) {
    std::string whole = text.substr(0, end);
    if (whole.find(separator) == std::string::npos || !is_grouped(whole, separator)) {
        return;
    }
    const std::size_t length = whole.size();
    for (std::size_t at = 0; (at = whole.find(separator, at)) != std::string::npos;) {
        whole.erase(at, separator.size());
    }
    text.replace(0, length, whole);
}

/// Takes a minus sign off the front, and says whether there was one.
bool take_minus(std::string_view& text) {
    for (const std::string_view minus : {"-", "\u2212"}) {
        if (text.starts_with(minus)) {
            text.remove_prefix(minus.size());
            return true;
        }
    }
    return false;
}

std::string_view take_currency(std::string_view& text) {
    for (const std::string_view sign : currency_signs) {
        if (text.starts_with(sign) || text.ends_with(sign)) {
            text = trim(text.starts_with(sign) ? text.substr(sign.size())
                                               : text.substr(0, text.size() - sign.size()));
            return sign;
        }
    }
    return {};
}

}  // namespace

NumberText::NumberText(std::string_view cell) {
    if (cell.find_first_not_of("0123456789.,-") == std::string_view::npos) {
        digits_ = cell;
        return;
    }
    const bool negative = take_minus(cell);
    currency_ = take_currency(cell);
    if (!currency_.empty() && cell == "-") {  // A spreadsheet's accounting format for zero.
        cell = "0";
    }
    digits_ = negative || take_minus(cell) ? "-" : "";
    digits_ += cell;
    for (const std::string_view gap : thousands_gaps) {
        ungroup(digits_, gap, digits_.find_first_of(".,"));
    }
}

std::optional<double> NumberText::value(char decimal_mark) const {
    const std::string_view separator = decimal_mark == '.' ? "," : ".";
    std::string plain = digits_;
    ungroup(plain, separator, plain.find(decimal_mark));
    if (plain.find(separator) != std::string::npos || plain.ends_with(',')) {
        return std::nullopt;
    }
    std::ranges::replace(plain, decimal_mark, '.');
    return parse_real(plain);
}

char NumberText::proven_mark() const {
    const bool point = value('.').has_value();
    if (point == value(',').has_value()) {
        return 0;
    }
    return point ? '.' : ',';
}

bool NumberText::is_doubtful() const {
    return digits_.find_first_of(".,") != std::string::npos && value('.') && value(',');
}

bool NumberText::shows_grouping() const {
    return proven_mark() != 0 && digits_.find_first_of(".,") != digits_.find_last_of(".,");
}

bool looks_numeric(std::string_view cell) {
    if (parse_real(cell)) {
        return true;
    }
    const NumberText text(cell);
    return text.value('.') || text.value(',');
}

bool looks_missing(std::string_view cell) {
    constexpr auto words = std::to_array<std::string_view>(
        {"", "-", "null", "nan", "na", "n/a", "#n/a", "<na>", "none", "\\n", "\u2013", "\u2014"});
    return std::ranges::count(words, lower_case(cell)) > 0;
}

std::optional<bool> parse_mark(std::string_view cell) {
    static const std::set<std::string> yes{"true",     "yes",      "y",         "x",   "t",
                                           "required", "existing", "mandatory", "ja",  "wahr",
                                           "oui",      "vrai",     "fixed",     "open"};
    static const std::set<std::string> no{"false",    "no",   "n",         "f",     "candidate",
                                          "optional", "new",  "potential", "nein",  "falsch",
                                          "non",      "faux", "proposed",  "closed"};
    const std::string word = lower_case(cell);
    const std::optional<double> number =
        NumberText(cell).value(cell.find(',') < cell.size() ? ',' : '.');
    if (number == 1 || yes.contains(word)) {
        return true;
    }
    return number == 0 || no.contains(word) || looks_missing(cell) ? std::optional(false)
                                                                   : std::nullopt;
}

bool looks_infinite(std::string_view cell) {
    constexpr auto words =
        std::to_array<std::string_view>({"inf", "+inf", "infinity", "unlimited", "\u221e"});
    return std::ranges::count(words, lower_case(cell)) > 0;
}

}  // namespace circa::host
