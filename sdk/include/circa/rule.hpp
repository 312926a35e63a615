/// Writing a rule; ext/rules.h documents each field and call.
#pragma once

#include <circa/ext/rules.h>
#include <circa/problem.hpp>

#include <memory>

namespace circa {

/// Join them with |.
namespace rule_trait {
inline constexpr std::uint64_t repeats = CIRCA_RULE_REPEATS;
inline constexpr std::uint64_t limits_sites = CIRCA_RULE_LIMITS_SITES;
}  // namespace rule_trait

struct RuleColumn {
    std::span<const double> values{};
    std::span<const char* const> labels{};  ///< If it has texts.

    double operator[](Index row) const { return values[row]; }

    /// For texts the position in `labels`, and for sites the site. It is -1 for a blank cell.
    Index code(Index row) const { return static_cast<Index>(values[row]); }
};

/// One use of a rule. The one that `rows` is given lives as long as those rows.
struct RuleInput {
    Instance instance;
    std::string value{};
    std::vector<RuleColumn> columns{};

    /// Fills `out` with the client's distances from the sites from `first` on. Not set if the input
    /// has only total costs.
    std::function<void(Index client, Index first, std::span<double> out)> distances{};

    const FacilityInstance& sites() const { return instance.facility(); }

    double distance(Index client, Index site) const {
        double found = 0;
        distances(client, site, {&found, 1});
        return found;
    }

    static RuleInput from_abi(const circa_rule_input& raw) {
        RuleInput input{Instance::from_abi(*raw.instance), raw.value};
        for (const circa_column* column : std::span(raw.columns, raw.column_count)) {
            input.columns.push_back(
                {{column->values, column->count}, {column->labels, column->label_count}});
        }
        if (raw.distances != nullptr) {
            input.distances = [call = raw.distances, self = raw.self](Index client, Index first,
                                                                      std::span<double> out) {
                if (call(self, client, first, size_of(out), out.data()) != CIRCA_OK) {
                    throw Fault("the input failed to compute a distance");
                }
            };
        }
        return input;
    }
};

/// A rule, as circa_rule defines it. Fill it with designated initialisers. Its functions throw a
/// Refusal for a value that is wrong.
struct RuleType {
    std::string name{};
    std::string value{};
    std::string help{};
    std::uint64_t traits = 0;
    std::vector<std::string> examples{};
    std::function<std::vector<ColumnRole>(const std::string& value)> columns{};  ///< Optional.
    std::function<Rows(const RuleInput&)> rows{};
    std::function<void(const RuleInput&, const Solution&, const SolutionReport&)> check{};
    std::function<std::string(const RuleInput&, double step)> loosen{};  ///< Optional.
};

namespace detail {

/// A RuleType as a circa_rule. It points into itself, so it never moves.
class ExportedRule {
public:
    explicit ExportedRule(RuleType type)
        : type_(std::move(type)),
          examples_(name_list(type_.examples)),
          raw_{.struct_size = sizeof(circa_rule),
               .self = &type_,
               .name = type_.name.c_str(),
               .value = type_.value.c_str(),
               .help = type_.help.c_str(),
               .traits = type_.traits,
               .examples = examples_.data(),
               .columns = type_.columns ? columns : nullptr,
               .rows = type_.rows ? rows : nullptr,
               .release = release,
               .check = type_.check ? check : nullptr,
               .loosen = type_.loosen ? loosen : nullptr} {}
    ExportedRule(const ExportedRule&) = delete;
    ExportedRule& operator=(const ExportedRule&) = delete;

    const circa_rule* abi() const { return &raw_; }

private:
    /// Rows, with the input that they may refer to.
    struct Kept : circa_rows {
        RuleInput input;
        Rows own{};
    };

    static const RuleType& type_at(void* self) { return *static_cast<RuleType*>(self); }

    static circa_code columns(void* self, const char* value, void* receiver,
                              circa_code (*need)(void*, const circa_role*), circa_message* why) {
        return guarded(why, [&] {
            for (const ColumnRole& column : type_at(self).columns(value)) {
                if (const circa_role raw = column.to_abi(); need(receiver, &raw) != CIRCA_OK) {
                    throw Fault("the host did not take its column " + column.name);
                }
            }
        });
    }

    static circa_code rows(void* self, const circa_rule_input* input, const circa_rows** made,
                           circa_message* why) {
        return guarded(why, [&] {
            auto kept = std::make_unique<Kept>(Kept{{}, RuleInput::from_abi(*input)});
            kept->own = type_at(self).rows(kept->input);
            static_cast<circa_rows&>(*kept) = kept->own.to_abi();
            *made = kept.release();
        });
    }

    static void release(void* /*self*/, const circa_rows* made) {
        delete static_cast<const Kept*>(made);
    }

    static circa_code check(void* self, const circa_rule_input* input,
                            const circa_solution* solution, const circa_evaluation* evaluation,
                            circa_message* why) {
        return guarded(why, [&] {
            type_at(self).check(RuleInput::from_abi(*input), Solution::from_abi(*solution),
                                SolutionReport(*evaluation));
        });
    }

    static circa_code loosen(void* self, const circa_rule_input* input, double step,
                             circa_message* value) {
        return guarded(value, [&] {
            write_message(value, type_at(self).loosen(RuleInput::from_abi(*input), step));
        });
    }

    RuleType type_;
    std::vector<const char*> examples_;
    circa_rule raw_;
};

}  // namespace detail
}  // namespace circa
