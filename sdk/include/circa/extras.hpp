#pragma once

#include <circa/ext/problems.h>
#include <circa/basics.hpp>
#include <circa/pairs.hpp>
#include <circa/plants.hpp>
#include <circa/rows.hpp>

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace circa {

/// What an instance has beyond its shape: the problem's own options, further columns, rows,
/// plants and a list of pairs. It is apart from the shape's fields, so that a sub-instance never
/// inherits a column by accident.
struct InstanceExtras {
    struct Value {
        double number = 0;  ///< 1 for a switch.
        std::string text{};
    };

    std::map<std::string, Value, std::less<>> options{};
    std::map<std::string, std::span<const double>, std::less<>> columns{};  ///< Borrowed.

    /// For a column of texts, whose values are positions in this list or -1. Borrowed.
    std::map<std::string, std::span<const char* const>, std::less<>> labels{};

    Rows rows{};  ///< That a plan on sites must keep.
    Plants plants{};
    Pairs pairs{};

    /// Nothing if the option is absent.
    std::optional<double> number(std::string_view name) const {
        const auto found = options.find(name);
        return found != options.end() ? std::optional(found->second.number) : std::nullopt;
    }

    /// A whole number, up to the largest Index; `otherwise` if the option is absent.
    Index count(std::string_view name, Index otherwise = 0) const {
        constexpr double largest = std::numeric_limits<Index>::max();
        return static_cast<Index>(std::clamp(number(name).value_or(otherwise), -largest, largest));
    }

    bool is_set(std::string_view name) const { return number(name).value_or(0) != 0; }

    std::string text(std::string_view name) const {
        const auto found = options.find(name);
        return found != options.end() ? found->second.text : "";
    }

    /// Empty if the input lacks it.
    std::span<const double> column(std::string_view name) const {
        const auto found = columns.find(name);
        return found != columns.end() ? found->second : std::span<const double>();
    }

    static InstanceExtras from_abi(const circa_instance_extras& raw, Index site_count = 0) {
        InstanceExtras extras;
        for (const circa_argument* option : std::span(raw.options->items, raw.options->count)) {
            extras.options[option->name] = {option->real, option->text};
        }
        for (const circa_column* column : std::span(raw.columns, raw.column_count)) {
            extras.columns[column->name] = {column->values, column->count};
            if (CIRCA_HAS_FIELD(column, circa_column, label_count) && column->labels != nullptr) {
                extras.labels[column->name] = {column->labels, column->label_count};
            }
        }
        if (CIRCA_HAS_FIELD(&raw, circa_instance_extras, rows) && raw.rows != nullptr) {
            extras.rows = Rows::from_abi(*raw.rows);
        }
        if (CIRCA_HAS_FIELD(&raw, circa_instance_extras, plants) && raw.plants != nullptr) {
            extras.plants = Plants::from_abi(*raw.plants, site_count);
        }
        if (CIRCA_HAS_FIELD(&raw, circa_instance_extras, pairs) && raw.pairs != nullptr) {
            extras.pairs = Pairs::from_abi(*raw.pairs);
        }
        return extras;
    }
};

namespace detail {

/// InstanceExtras as a circa_instance_extras. It points into them and itself, so it never moves.
class ExportedExtras {
public:
    explicit ExportedExtras(const InstanceExtras& extras) {
        options_.reserve(extras.options.size());
        for (const auto& [name, value] : extras.options) {
            constexpr double largest = 0x1p62;
            const auto whole =
                static_cast<std::int64_t>(std::clamp(value.number, -largest, largest));
            options_.push_back({sizeof(circa_argument), name.c_str(), value.text.c_str(), whole,
                                value.number, nullptr, 0});
            option_pointers_.push_back(&options_.back());
        }
        columns_.reserve(extras.columns.size());
        for (const auto& [name, values] : extras.columns) {
            const auto found = extras.labels.find(name);
            const auto labels =
                found != extras.labels.end() ? found->second : std::span<const char* const>();
            columns_.push_back({sizeof(circa_column), name.c_str(), values.data(), values.size(),
                                labels.data(), labels.size()});
            column_pointers_.push_back(&columns_.back());
        }
        arguments_ = {sizeof(circa_arguments), option_pointers_.data(), options_.size()};
        rows_ = extras.rows.to_abi();
        plants_ = extras.plants.to_abi();
        pairs_ = extras.pairs.to_abi();
        raw_ = {sizeof(circa_instance_extras),
                &arguments_,
                column_pointers_.data(),
                columns_.size(),
                extras.rows.empty() ? nullptr : &rows_,
                extras.plants.empty() ? nullptr : &plants_,
                extras.pairs.exist() ? &pairs_ : nullptr};
    }
    ExportedExtras(const ExportedExtras&) = delete;
    ExportedExtras& operator=(const ExportedExtras&) = delete;

    const circa_instance_extras* abi() const { return &raw_; }

private:
    std::vector<circa_argument> options_;
    std::vector<const circa_argument*> option_pointers_;
    std::vector<circa_column> columns_;
    std::vector<const circa_column*> column_pointers_;
    circa_arguments arguments_{};
    circa_rows rows_{};
    circa_plants plants_{};
    circa_pairs pairs_{};
    circa_instance_extras raw_{};
};

}  // namespace detail
}  // namespace circa
