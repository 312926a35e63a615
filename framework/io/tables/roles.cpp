#include "io/tables/roles.hpp"

#include "core/text/strings.hpp"
#include "io/tables/axis_names.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// Users write opening-cost and opening_cost alike.
std::string role_key(std::string_view role) {
    return column_key(role);
}

}  // namespace

RoleChoices parse_role_choices(const std::vector<std::string>& settings) {
    RoleChoices use;
    for (const std::string& setting : settings) {
        const std::size_t cut = setting.find('=');
        const std::string role = setting.substr(0, cut);
        const std::string column = cut == std::string::npos ? role : setting.substr(cut + 1);
        if (!use.emplace(role_key(role), trim(column)).second) {
            throw Refusal("--use names the role " + in_quotes(role) + " twice");
        }
    }
    return use;
}

void check_role_choices(const RoleChoices& use, const std::vector<std::string>& roles) {
    for (const auto& [role, column] : use) {
        if (std::ranges::count(roles, role, role_key) == 0) {
            throw Refusal("--use: for this input, " + unknown_name("role", role, roles));
        }
    }
}

std::string use_option(std::string_view role, const Table& table, Index column) {
    const std::string name = table.unique_title(column);
    const bool plain = std::ranges::all_of(name, [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '.' || letter == '-';
    });
    return fmt::format("--use {0}{1}={2}{0}", plain ? "" : "'", role, name);
}

RoleTable::RoleTable(std::shared_ptr<const Table> rows, const RoleChoices& use,
                     const std::vector<std::string>& roles)
    : rows_(std::move(rows)), width_(rows_->width()), taken_(width_), warnings_(rows_->warnings()) {
    for (const std::string& role : roles) {
        if (const auto choice = use.find(role_key(role)); choice != use.end()) {
            chosen_.push_back(role);
            if (!choice->second.empty()) {
                assign(role, rows_->column_called(choice->second));
            }
        }
    }
}

bool RoleTable::is_chosen(const std::string& role) const {
    return std::ranges::count(chosen_, role) > 0;
}

std::optional<Index> RoleTable::column_of(const std::string& role) const {
    const auto found = std::ranges::find(roles_, role, &decltype(roles_)::value_type::first);
    return found != roles_.end() ? std::optional(found->second.front()) : std::nullopt;
}

std::vector<Index> RoleTable::columns_of(const std::string& role) const {
    const auto found = std::ranges::find(roles_, role, &decltype(roles_)::value_type::first);
    return found != roles_.end() ? found->second : std::vector<Index>{};
}

std::optional<Index> RoleTable::by_name(const std::string& role,
                                        const std::vector<std::string>& keys) {
    for (const std::string& key : keys) {
        if (!is_chosen(role) && !column_of(role)) {
            by_elimination(role,
                           free_columns([&](Index column) { return table().key(column) == key; }));
        }
    }
    return column_of(role);
}

std::optional<Index> RoleTable::by_elimination(const std::string& role,
                                               std::span<const Index> candidates) {
    if (candidates.size() > 1) {
        table().file().refuse(
            0, fmt::format("the {} could be any of {}; say which, as in {}", role,
                           titles(candidates), use_option(role, table(), candidates.back())));
    }
    if (!candidates.empty()) {
        assign(role, candidates.front());
    }
    return column_of(role);
}

void RoleTable::assign(const std::string& role, Index column) {
    auto found = std::ranges::find(roles_, role, &decltype(roles_)::value_type::first);
    if (found == roles_.end()) {
        found = roles_.insert(found, {role, {}});
    }
    if (!taken_[column] || std::ranges::count(found->second, column) == 0) {
        found->second.push_back(column);
    }
    taken_[column] = true;
}

void RoleTable::release(const std::string& role) {
    if (const std::optional<Index> column = column_of(role)) {
        taken_[*column] = false;
        std::erase_if(roles_, [&](const auto& entry) { return entry.first == role; });
    }
}

std::vector<Index> RoleTable::free_columns(const std::function<bool(Index)>& fits) const {
    std::vector<Index> columns;
    for (Index column = 0; column < width_; ++column) {
        if (is_free(column) && fits(column)) {
            columns.push_back(column);
        }
    }
    return columns;
}

std::vector<Index> RoleTable::free_amounts() const {
    const std::vector<AxisPair> axes = axis_pairs(table());
    return free_columns([&](Index column) {
        return !is_axis(axes, column) && !table().names_rows(column) &&
               !is_code_name(table().name(column)) && !is_label_name(table().name(column)) &&
               table().is_numeric(column);
    });
}

std::string RoleTable::titles(std::span<const Index> columns) const {
    return (columns.size() == 1 ? "the column " : "the columns ") +
           table().title_list(columns, true);
}

void RoleTable::warn(std::string_view text) {
    warnings_.push_back(fmt::format("{}: {}", printable(table().file().name), text));
}

void RoleTable::report(ReadNotes& notes) const {
    std::string line = printable(table().file().name) + ":";
    for (const auto& [role, columns] : roles_) {
        line += fmt::format(" {} = {};", role, table().title_list(columns, false));
    }
    std::vector<Index> unused;
    for (Index column = 0; column < table().width(); ++column) {
        if (is_free(column) && !table().is_blank(column)) {
            unused.push_back(column);
        }
    }
    line += unused.empty() ? "" : " not used: " + table().title_list(unused, false) + ";";
    line.pop_back();
    notes.columns.push_back(std::move(line));
    for (const std::string& warning : warnings_) {
        if (std::ranges::count(notes.warnings, warning) == 0) {  // One file can be two tables.
            notes.warnings.push_back(warning);
        }
    }
}

}  // namespace circa::host
