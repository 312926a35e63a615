/// Which column of a table serves which role; docs/reference/input.md has the rules.
#pragma once

#include "io/tables/table.hpp"

#include <functional>
#include <memory>

namespace circa::host {

/// Parses the values of --use, each ROLE=COLUMN, or ROLE for the column of that name.
RoleChoices parse_role_choices(const std::vector<std::string>& settings);

/// Refuses a choice for a role that is not among these, which are all that the input has.
void check_role_choices(const RoleChoices& use, const std::vector<std::string>& roles);

/// "--use demand=POP2000", quoted for a shell where that is needed.
std::string use_option(std::string_view role, const Table& table, Index column);

/// A table while its columns are given their roles. It keeps what the user should be told.
class RoleTable {
public:
    /// Gives those of `roles` that the user chose their columns, so that no other role takes them.
    RoleTable(std::shared_ptr<const Table> rows, const RoleChoices& use,
              const std::vector<std::string>& roles);

    const Table& table() const { return *rows_; }
    const std::shared_ptr<const Table>& rows() const { return rows_; }

    /// Whether the user chose the role's column, or said that it has none.
    bool is_chosen(const std::string& role) const;

    /// The column that has the role so far.
    std::optional<Index> column_of(const std::string& role) const;

    /// All of them, for a role that takes several.
    std::vector<Index> columns_of(const std::string& role) const;

    /// The user's choice, or else the free column with the first of these keys that occurs.
    std::optional<Index> by_name(const std::string& role, const std::vector<std::string>& keys);

    /// Gives the role the only one of the candidates. Refuses several, and says how to choose.
    std::optional<Index> by_elimination(const std::string& role, std::span<const Index> candidates);

    void assign(const std::string& role, Index column);

    /// Frees the role's column, which then counts as not used.
    void release(const std::string& role);

    /// For a table that may be circa's own output: what was added to it gets no role unasked.
    void ignore_result_columns() { width_ = rows_->own_width(); }

    bool is_free(Index column) const { return !taken_[column]; }
    std::vector<Index> free_columns(const std::function<bool(Index)>& fits) const;

    /// The free columns of numbers that are no ids, codes, labels, row numbers or coordinates.
    std::vector<Index> free_amounts() const;

    /// `the columns "a" and "b"`.
    std::string titles(std::span<const Index> columns) const;

    /// Puts the file's name in front.
    void warn(std::string_view text);

    /// Adds the line that says which column served which role, and the warnings.
    void report(ReadNotes& notes) const;

private:
    std::shared_ptr<const Table> rows_;
    Index width_;
    std::vector<std::string> chosen_;
    std::vector<std::pair<std::string, std::vector<Index>>> roles_;
    std::vector<bool> taken_;
    std::vector<std::string> warnings_;
};

}  // namespace circa::host
