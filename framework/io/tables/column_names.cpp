#include "io/tables/column_names.hpp"

#include "core/text/strings.hpp"

#include <set>

namespace circa::host {
namespace {

std::string_view without_unit(std::string_view name) {
    return trim(name.substr(0, name.find_first_of("([")));
}

}  // namespace

std::string column_key(std::string_view name) {
    std::string key;
    for (const char letter : lower_case(without_unit(name))) {
        if (letter != ' ' && letter != '-' && letter != '_' && letter != '\n') {
            key += letter;
        } else if (!key.ends_with('_')) {
            key += '_';
        }
    }
    return key;
}

std::vector<std::string> column_words(std::string_view name) {
    const auto is_upper = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
    const auto is_lower = [](char letter) { return letter >= 'a' && letter <= 'z'; };
    name = without_unit(name);
    std::string spaced;
    for (std::size_t i = 0; i < name.size(); ++i) {
        const bool lower_follows = i + 1 < name.size() && is_lower(name[i + 1]);
        if (i > 0 && is_upper(name[i]) && (is_lower(name[i - 1]) || lower_follows)) {
            spaced += ' ';
        }
        const bool parts = std::string_view("_-./:\n").find(name[i]) != std::string_view::npos;
        spaced += parts ? ' ' : name[i];
    }
    std::vector<std::string> words = split(lower_case(spaced), ' ');
    std::erase(words, "");
    return words;
}

bool is_generic_id_name(std::string_view name) {
    static const std::set<std::string> names{
        "id",        "ids",        "name",       "index",    "idx", "row", "rownames",
        "row.names", "row_number", "fid",        "objectid", "no",  "no.", "nr",
        "nr.",       "number",     "unnamed:_0", "rowid",    "#"};
    return names.contains(column_key(name));
}

bool is_id_name(std::string_view name) {
    const std::string key = column_key(name);
    return is_generic_id_name(name) || key.ends_with("_id") || key == "client" ||
           key == "customer" || key == "facility" || key == "site";
}

bool is_code_name(std::string_view name) {
    static const std::set<std::string> last_words{
        "id",       "code",       "key", "no",  "nr",   "#",     "zip",   "zipcode", "zip5",
        "postcode", "postalcode", "plz", "cep", "fips", "geoid", "phone", "uid",     "zcta"};
    const std::vector<std::string> words = column_words(name);
    return is_id_name(name) || (!words.empty() && last_words.contains(words.back()));
}

bool is_label_name(std::string_view name) {
    static const std::set<std::string> names{"label", "labels",   "class",   "cluster",
                                             "group", "category", "species", "target"};
    return names.contains(column_key(name));
}

}  // namespace circa::host
