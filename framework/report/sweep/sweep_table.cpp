#include "report/sweep/sweep_table.hpp"

#include "core/text/strings.hpp"
#include "report/result_json.hpp"
#include "report/shapes/site_accounts.hpp"
#include "report/shapes/trips.hpp"
#include "report/sheets/xlsx.hpp"
#include "report/text/summary.hpp"

#include <fmt/format.h>

#include <numeric>

namespace circa::host {

namespace {

bool is_text_column(const std::string& title) {
    return title == "status" || title == "reason" || title == "open_sites" || title == "closed";
}

}  // namespace

Json SweepTable::scenario_json(const Scenario& scenario) const {
    Json values = Json::object();
    for (std::size_t i = 0; i < variations_.size(); ++i) {
        const std::string& text = scenario.values[i];
        const double number = parse_real(text).value_or(NAN);
        values[variations_[i].name()] = std::isfinite(number) ? Json(number) : Json(text);
        if (const std::optional<std::int64_t> whole = parse_integer(text)) {
            values[variations_[i].name()] = *whole;
        }
    }
    return values;
}

std::string SweepTable::name_of(const Row& row, std::size_t first_variation) const {
    std::vector<std::string> parts;
    for (std::size_t i = first_variation; i < variations_.size(); ++i) {
        parts.push_back(variations_[i].name() + " " + row.values[i]);
    }
    return listed(parts);
}

bool SweepTable::loses_sites() const {
    return std::ranges::any_of(variations_, &Variation::loses_sites);
}

void SweepTable::note_open_sites(const Input& input, const Result& result, Row& row) {
    for (const OpenFacility& site : open_facilities(result)) {
        const auto [place, is_new] = site_places_.emplace(
            input.instance.facility().facility_id(site.index), size_of(sites_));
        if (is_new) {
            sites_.push_back({place->first, site_name(input, site.index)});
        }
        ++sites_[row.open.emplace_back(place->second)].times_open;
    }
}

void SweepTable::add(const Scenario& scenario, const Input& input, const Result& result) {
    Json fields = result_fields(input, result);
    fields["scenario"] = scenario_json(scenario);
    if (!result.reason.empty()) {
        fields["reason"] = result.reason;
    }
    const auto number = [&](const char* pointer) {
        const Json::json_pointer path(pointer);
        return fields.contains(path) && fields[path].is_number() ? fields[path].get<double>() : NAN;
    };
    Row row{
        .values = scenario.values,
        .status = status_name(result),
        .progress = {result.seconds, result.objective, result.lower_bound},
        .mean_distance = number("/service/mean_distance"),
        .max_distance = number("/service/max_distance"),
        .unserved = number("/service/unserved_demand"),
        .saving = number("/start/saving"),
        .covered = number("/covered_share"),
        .covered_bound = 1 - result.lower_bound / (result.objective + number("/covered_demand")),
        .reason = result.reason,
        .result = json_text(fields)};
    if (result.solution) {
        row.groups = size_of(result.solution->clusters) + size_of(result.solution->facilities);
        measure_ = objective_measure(input, result);
        note_open_sites(input, result, row);
        const Trips trips(reporting_for(input.instance).trips(input, *result.solution));
        row.mean = std::isnan(row.unserved) ? NAN : trips.mean();
        row.worst = trips.worst();
        keeps_maps_ =
            keeps_maps_ && views_.add(name_of(row), map_data(input, result, {start_of(result)}));
        row.view = keeps_maps_ ? views_.size() - 1 : -1;
    }
    rows_.push_back(std::move(row));
    groups_name_ = reporting_for(input.instance).words.groups;
    input_description_ = input.description;
    words_ = input.presentation;
    counts_coverage_ = counts_coverage(input);
}

void SweepTable::add_refusal(const Scenario& scenario, const std::string& reason) {
    const Json fields{{"problem", problem_},
                      {"status", "refused"},
                      {"reason", reason},
                      {"objective", nullptr},
                      {"lower_bound", nullptr},
                      {"gap", nullptr},
                      {"scenario", scenario_json(scenario)}};
    rows_.push_back({.values = scenario.values,
                     .status = "refused",
                     .reason = reason,
                     .result = json_text(fields)});
}

std::vector<SweepTable::Column> SweepTable::columns(std::size_t most_named) const {
    std::vector<Column> all;
    for (std::size_t i = 0; i < variations_.size(); ++i) {
        all.push_back(
            {variations_[i].name(), [i, is_id = variations_[i].loses_sites](const Row& row) {
                 Cell cell(row.values[i]);
                 cell.number = is_id ? NAN : parse_real(cell.text).value_or(NAN);
                 return cell;
             }});
    }
    const auto figure = [&](const std::string& title, double Row::* field, Measure measure) {
        all.push_back({title, [=](const Row& row) { return Cell(row.*field, measure); }});
    };
    all.insert(
        all.end(),
        {{"status", [](const Row& row) { return row.status; }},
         {"objective", [&](const Row& row) { return Cell(row.progress.objective, measure_); }},
         {"lower_bound", [&](const Row& row) { return Cell(row.progress.lower_bound, measure_); }},
         {"gap",
          [](const Row& row) { return Cell(row.progress.gap().value_or(NAN), Measure::share); }}});
    figure(groups_name_, &Row::groups, Measure::amount);
    figure("mean_distance", &Row::mean_distance, Measure::distance);
    figure("max_distance", &Row::max_distance, Measure::distance);
    all.insert(all.end(), {{"seconds",
                            [](const Row& row) {
                                Cell cell(fmt::format("{:.2f}", row.progress.seconds));
                                cell.number = parse_real(cell.text).value_or(0);
                                return cell;
                            }},
                           {"reason", [](const Row& row) { return row.reason; }}});
    const auto is_filled = [&](double Row::* field) {
        return std::ranges::any_of(rows_, [&](const Row& row) { return !std::isnan(row.*field); });
    };
    if (is_filled(&Row::saving)) {
        const bool is_loss = loses_sites();
        const std::array titles{"saving", "extra_cost", "demand_gained", "demand_lost"};
        all.push_back({is_loss && measure_ == Measure::distance
                           ? "extra_distance"
                           : titles.at(2 * int{counts_coverage_} + int{is_loss}),
                       [&, is_loss](const Row& row) {
                           return Cell(is_loss ? 0 - row.saving : row.saving, measure_);
                       }});
    }
    if (is_filled(&Row::covered)) {
        figure("covered_share", &Row::covered, Measure::share);
    }
    if (is_filled(&Row::unserved)) {
        figure("unserved_demand", &Row::unserved, Measure::amount);
        figure("worst_distance", &Row::worst, Measure::distance);
        all.push_back({"open_sites", [&, most_named](const Row& row) {
                           std::string names;
                           for (const Index site :
                                std::span(row.open).first(std::min(most_named, row.open.size()))) {
                               names += (names.empty() ? "" : ", ") + sites_[site].name;
                           }
                           return names +
                                  (row.open.size() > most_named
                                       ? fmt::format(" and {} more", row.open.size() - most_named)
                                       : "");
                       }});
    }
    return all;
}

Sheet SweepTable::scenario_sheet(std::size_t most_named) const {
    std::vector<std::string> titles;
    std::vector<CellRow> rows(rows_.size());
    for (const Column& column : columns(most_named)) {
        titles.push_back(column.title);
        for (std::size_t row = 0; row < rows.size(); ++row) {
            rows[row].push_back(column.cell(rows_[row]));
        }
    }
    return sheet_of("Scenarios", std::move(titles), std::move(rows));
}

std::vector<Index> SweepTable::sites_by_use() const {
    std::vector<Index> order(sites_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&](Index site) { return sites_[site].times_open; });
    return order;
}

Sheet SweepTable::sheet_of_sites() const {
    Sheet sheet{"Sites", {"site", "label", "times_open"}};
    std::ranges::transform(rows_, std::back_inserter(sheet.titles),
                           [&](const Row& row) { return name_of(row); });
    sheet.rows = [this](const AddRow& add) {
        for (const Index site : sites_by_use()) {
            CellRow cells{sites_[site].id, sites_[site].name,
                          Cell(sites_[site].times_open, Measure::amount)};
            for (const Row& row : rows_) {
                cells.emplace_back(std::isnan(row.groups)
                                       ? NAN
                                       : static_cast<double>(std::ranges::count(row.open, site)),
                                   Measure::amount);
            }
            add(cells);
        }
    };
    return sheet;
}

std::pair<TextRows, std::string> SweepTable::cells_and_alignment(bool for_page) const {
    constexpr std::size_t most_named = 12;
    static const std::vector<std::string> last{
        "sites", "clusters", "mean_distance", "worst_distance", "seconds", "open_sites", "reason"};
    std::vector<Column> all = columns(most_named);
    std::erase_if(all, [&](const Column& column) {
        const std::string& title = column.title;
        return title == "max_distance" || (for_page && title == "seconds") ||
               ((for_page || counts_coverage_) && title == "lower_bound") ||
               (counts_coverage_ && title == "objective");
    });
    std::ranges::stable_sort(all, {}, [](const Column& column) {
        const auto found = std::ranges::find(last, column.title);
        return found != last.end() ? found - last.begin() : -1;
    });
    TextRows rows(rows_.size() + 1);
    std::string alignment;
    for (auto& [title, cell_of] : all) {
        std::vector<std::string> texts;
        for (const Row& row : rows_) {
            const Cell cell =
                title == "mean_distance" ? Cell(row.mean, Measure::distance) : cell_of(row);
            const std::string number =
                title == "gap" ? gap_text(cell.number) : shown(words_, cell.number, cell.measure);
            texts.push_back(cell.text.empty() && std::isfinite(cell.number) ? number : cell.text);
        }
        if (std::ranges::all_of(texts, &std::string::empty) ||
            (title == "unserved_demand" &&
             std::ranges::none_of(rows_, [](const Row& row) { return row.unserved > 0; }))) {
            continue;
        }
        alignment += is_text_column(title) ? 'l' : 'r';
        std::ranges::replace(title, '_', title.find(':') == std::string::npos ? ' ' : '_');
        rows[0].push_back(title);
        for (std::size_t row = 0; row < texts.size(); ++row) {
            rows[row + 1].push_back(std::move(texts[row]));
        }
    }
    return {rows, alignment};
}

std::string SweepTable::text() const {
    const auto [rows, alignment] = cells_and_alignment(false);
    return aligned(rows, alignment);
}

std::string SweepTable::as(const std::string& extension) const {
    constexpr std::size_t most_in_a_cell = 200;
    if (extension == ".svg" || extension == ".html") {
        return extension == ".svg" ? svg() : html();
    }
    if (extension == ".csv") {
        // Scripts read this table, and a byte-order mark would change its first title.
        constexpr std::string_view mark = "\ufeff";
        const std::string text = csv_of(scenario_sheet(sites_.size()));
        return text.substr(text.starts_with(mark) ? mark.size() : 0);
    }
    if (extension == ".xlsx") {
        std::vector sheets{scenario_sheet(most_in_a_cell), sheet_of_sites()};
        sheets.resize(sites_.empty() ? 1 : 2);
        return xlsx_of(sheets, words_);
    }
    std::string text = "[";
    for (const Row& row : rows_) {
        text += (text.size() > 1 ? ",\n" : "\n") + row.result.substr(0, row.result.size() - 1);
    }
    return text + "\n]\n";
}

}  // namespace circa::host
