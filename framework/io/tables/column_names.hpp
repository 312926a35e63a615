/// What a column's name says about it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace circa::host {

/// The name in lower case, without a unit in brackets, and with '_' between words.
std::string column_key(std::string_view name);

/// Its words in lower case, also where only a capital parts them: "CustomerID" has two.
std::vector<std::string> column_words(std::string_view name);

/// Whether it says that the column names the rows: id, name, customer, store_id.
bool is_id_name(std::string_view name);

/// Whether it says only that, and not of what: id, name, index.
bool is_generic_id_name(std::string_view name);

/// Whether it says that the column holds codes of any kind: an id, zip, CustomerNo, fips.
bool is_code_name(std::string_view name);

/// Whether it says that the column holds labels, such as known classes.
bool is_label_name(std::string_view name);

}  // namespace circa::host
