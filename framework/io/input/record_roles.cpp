#include "io/input/record_roles.hpp"

#include "core/text/strings.hpp"
#include "io/tables/ids.hpp"
#include "io/tables/numbers.hpp"

#include <fmt/format.h>
#include <utility>

namespace circa::host {
namespace {

bool has_words(const std::string& name, const std::string& key) {
    std::string joined = "_";
    for (const std::string& word : column_words(name)) {
        joined += word + "_";
    }
    return joined.find("_" + key + "_") != std::string::npos;
}

/// Whether every cell is a mark, and one passes the test.
template <class Test>
bool holds_marks(const Table& table, Index column, const Test& test) {
    bool found = false;
    for (Index row = 0; row < table.row_count(); ++row) {
        if (!parse_mark(table.cell(row, column))) {
            return false;
        }
        found = found || test(table.cell(row, column));
    }
    return found;
}

std::vector<std::uint8_t> read_marks(const Table& table, Index column, const std::string& role) {
    std::vector<std::uint8_t> marks;
    for (Index row = 0; row < table.row_count(); ++row) {
        const std::optional<bool> mark = parse_mark(table.cell(row, column));
        if (!mark) {
            table.refuse(row, fmt::format("{} must be 1 or 0, yes or no, or empty, but is {}", role,
                                          in_quotes(table.cell(row, column))));
        }
        marks.push_back(*mark ? 1 : 0);
    }
    return marks;
}

}  // namespace

std::vector<std::string> role_names(const ProblemEntry& problem, bool of_sites,
                                    std::vector<std::string> usual) {
    for (const circa_role* role : problem.roles()) {
        if ((role->of_sites != 0) == of_sites) {
            usual.emplace_back(role->name);
        }
    }
    return usual;
}

std::optional<Index> find_further_role(const ProblemEntry& problem, RoleTable& roles,
                                       const std::string& role, bool on_request) {
    if (!on_request && !problem.has(CIRCA_PROBLEM_ROLES_ON_REQUEST)) {
        return roles.by_name(role, {column_key(role)});
    }
    const std::vector<Index> named = roles.free_columns(
        [&](Index column) { return roles.table().key(column) == column_key(role); });
    if (!named.empty() && !roles.is_chosen(role)) {
        roles.warn(fmt::format("{} does not have that role unless you add {}",
                               roles.titles({named.data(), 1}),
                               use_option(role, roles.table(), named[0])));
    }
    return roles.column_of(role);
}

void read_own_roles(const ProblemEntry& problem, bool of_sites, RoleTable& roles,
                    RoleColumns& columns) {
    for (const circa_role* raw : problem.roles()) {
        const ColumnRole role = ColumnRole::from_abi(*raw);
        const std::optional<Index> column =
            role.of_sites == of_sites
                ? find_further_role(problem, roles, role.name, role.on_request)
                : std::nullopt;
        if (column && role.kind == ColumnKind::texts) {
            ColumnData texts = read_labels(roles, *column);
            columns[role.name] = std::move(texts.values);
            columns.labels[role.name] = std::make_shared<const IdList>(std::move(texts.labels));
        } else if (column && role.kind == ColumnKind::marks) {
            const std::vector<std::uint8_t> marks = read_marks(roles.table(), *column, role.name);
            columns[role.name].assign(marks.begin(), marks.end());
        } else if (column) {
            columns[role.name] =
                roles.table().numbers({&*column, 1}, "a value of " + role.name, Sign::not_negative);
        }
    }
}

void RoleColumns::lend_to(InstanceExtras& extras) const {
    extras.columns.insert(begin(), end());
    for (const auto& [name, list] : labels) {
        extras.labels[name] = {list->data(), list->size()};
    }
}

ColumnData read_labels(RoleTable& roles, Index column) {
    const Table& table = roles.table();
    ColumnData texts;
    std::map<std::string_view, Index> codes{{"", -1}};
    std::map<std::string, std::string_view> spellings;
    bool has_warned = false;
    for (Index row = 0; row < table.row_count(); ++row) {
        const std::string_view label = trim(table.cell(row, column));
        const auto [entry, is_new] = codes.try_emplace(label, size_of(texts.labels));
        texts.values.push_back(entry->second);
        if (!is_new) {
            continue;
        }
        texts.labels.emplace_back(label);
        if (const std::string_view first =
                spellings
                    .try_emplace(loose_form(label.substr(0, label.find_last_not_of('.') + 1)),
                                 label)
                    .first->second;
            first != label && !std::exchange(has_warned, true)) {
            roles.warn(fmt::format("{} has both {} and {}, which count as two groups",
                                   roles.titles({&column, 1}), in_quotes(first), in_quotes(label)));
        }
    }
    return texts;
}

std::vector<double> read_site_rows(const Table& table, Index column,
                                   const std::vector<std::string>& site_ids) {
    const IdLookup lookup(site_ids);
    std::vector<double> sites(table.row_count());
    for (Index row = 0; row < table.row_count(); ++row) {
        const std::string_view id = table.cell(row, column);
        sites[row] = id.empty() ? -1 : lookup.find(id);
        if (sites[row] < 0 && !looks_missing(id)) {
            table.refuse_cell(row, column, "no site has the id " + in_quotes(id));
        }
    }
    return sites;
}

std::optional<Index> find_amount(RoleTable& roles, const AmountRole& role) {
    if (roles.by_name(role.name, role.keys) || roles.is_chosen(role.name)) {
        return roles.column_of(role.name);
    }
    std::vector<Index> candidates = roles.free_amounts();
    std::erase_if(candidates, [&](Index column) {
        return std::ranges::none_of(role.keys, [&](const std::string& key) {
            return has_words(roles.table().name(column), key);
        });
    });
    if (roles.by_elimination(role.name, candidates)) {
        roles.warn(fmt::format("{} is taken as the {}; {} confirms that", roles.titles(candidates),
                               role.name, use_option(role.name, roles.table(), candidates[0])));
    }
    return roles.column_of(role.name);
}

std::vector<double> read_amounts(RoleTable& roles, const AmountRole& role) {
    const Table& table = roles.table();
    const std::optional<Index> column = roles.column_of(role.name);
    if (!column) {
        const std::vector<Index> unused = roles.free_amounts();
        const std::string remedy = unused.empty() ? fmt::format("--use {}=COLUMN", role.name)
                                                  : use_option(role.name, table, unused[0]);
        if (!role.preset) {
            table.file().refuse(
                0, fmt::format("there is no column called {0}; name one, as in {1}, "
                               "or give --{0}. Without capacities, the problem is uflp",
                               role.name, remedy));
        }
        if (!unused.empty() && !roles.is_chosen(role.name)) {
            roles.warn(
                fmt::format("{} is taken as {}, as no column has that name, and {} {} not "
                            "used; to change that, add for example {}",
                            role.name, *role.preset, roles.titles(unused),
                            unused.size() == 1 ? "is" : "are", remedy));
        }
        return std::vector(table.row_count(), *role.preset);
    }
    CellNumbers numbers = table.cell_numbers({&*column, 1});
    std::vector<double> values(table.row_count());
    for (Index row = 0; row < table.row_count(); ++row) {
        values[row] = role.may_be_infinite && looks_infinite(table.cell(row, *column))
                          ? infinity
                          : table.number(numbers, row, *column, role.what, Sign::not_negative);
    }
    return values;
}

void find_required(RoleTable& rows, const std::string& role) {
    if (rows.by_name(role, {"required"}) || rows.is_chosen(role)) {
        return;
    }
    const std::vector<Index> candidates = rows.free_columns([&](Index column) {
        return holds_marks(rows.table(), column,
                           [](std::string_view cell) { return lower_case(cell) == "required"; });
    });
    if (rows.by_elimination(role, candidates)) {
        rows.warn(fmt::format("{} is taken to mark the sites that must open; {} confirms that",
                              rows.titles(candidates),
                              use_option(role, rows.table(), candidates[0])));
    }
}

std::vector<std::uint8_t> read_required(RoleTable& rows, const std::string& role,
                                        std::string_view noun) {
    const Table& table = rows.table();
    const std::optional<Index> column = rows.column_of(role);
    const std::vector<Index> unused = rows.free_columns([&](Index other) {
        return !column && !rows.is_chosen(role) && !is_code_name(table.name(other)) &&
               !table.names_rows(other) && !table.counts_rows(other) &&
               holds_marks(table, other,
                           [](std::string_view cell) { return parse_mark(cell) == true; });
    });
    if (!unused.empty()) {
        rows.warn(fmt::format(
            "{} is not used, so the {} that it marks may close. To keep them open, add {}",
            rows.titles({unused.data(), 1}), noun, use_option(role, table, unused[0])));
    }
    return column ? read_marks(table, *column, role) : std::vector<std::uint8_t>();
}

std::vector<std::string> read_ids(RoleTable& roles, const std::string& role) {
    const Table& table = roles.table();
    for (const Index column : id_candidates(roles)) {
        if (!roles.is_chosen(role) && !roles.column_of(role) &&
            (table.key(column) == "id" || !first_repeat(table, column))) {
            roles.assign(role, column);
        }
    }
    const std::optional<Index> column = roles.column_of(role);
    if (!column) {
        return {};
    }
    require_unique(table, *column, role);
    return column_texts(table, *column);
}

}  // namespace circa::host
