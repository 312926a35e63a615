/// The results of a sweep, in each form that it is written in.
#pragma once

#include "io/plans/scenarios.hpp"
#include "report/page/map_views.hpp"
#include "report/text/columns.hpp"

namespace circa::host {

class SweepTable {
public:
    /// Only a page needs the maps.
    SweepTable(std::string problem, std::vector<Variation> variations, bool keeps_maps)
        : problem_(std::move(problem)),
          variations_(std::move(variations)),
          keeps_maps_(keeps_maps && MapViews::can_be_drawn()) {}

    void add(const Scenario& scenario, const Input& input, const Result& result);
    void add_refusal(const Scenario& scenario, const std::string& reason);

    /// The result file of the scenario that was added at that place.
    const std::string& result_text(Index row) const { return rows_[row].result; }

    static std::vector<std::string> extensions() {
        return {".json", ".xlsx", ".csv", ".svg", ".html"};
    }
    std::string as(const std::string& extension) const;
    std::string text() const;

private:
    struct Row {
        std::vector<std::string> values{};
        std::string status{};
        Progress progress{};
        double groups = NAN;  ///< Clusters or open sites.
        double mean_distance = NAN;
        double max_distance = NAN;
        double mean = NAN;  ///< This and the next include the clients that are left out.
        double worst = NAN;
        double unserved = NAN;
        double saving = NAN;
        double covered = NAN;        ///< The share of the demand.
        double covered_bound = NAN;  ///< No plan covers more.
        std::vector<Index> open{};   ///< Places in sites_.
        Index view = -1;
        std::string reason{};
        std::string result{};
    };

    /// One that is open in some scenario.
    struct Site {
        std::string id;
        std::string name;
        Index times_open = 0;
    };

    struct Column {
        std::string title;
        std::function<Cell(const Row&)> cell;
    };

    Json scenario_json(const Scenario& scenario) const;
    std::string name_of(const Row& row, std::size_t first_variation = 0) const;
    bool loses_sites() const;
    void note_open_sites(const Input& input, const Result& result, Row& row);
    std::vector<Index> sites_by_use() const;

    /// In the order of the CSV, where later ones follow those that scripts already count on.
    std::vector<Column> columns(std::size_t most_named) const;
    Sheet scenario_sheet(std::size_t most_named) const;
    Sheet sheet_of_sites() const;
    /// For a reader: with a header, with units, and without the columns that no row fills.
    std::pair<TextRows, std::string> cells_and_alignment(bool for_page) const;

    std::string quantity() const;
    std::string svg() const;
    std::string html() const;

    std::string problem_;
    std::vector<Variation> variations_;
    bool keeps_maps_;
    std::string groups_name_ = "sites";
    std::string input_description_;
    Presentation words_;
    Measure measure_ = Measure::amount;
    bool counts_coverage_ = false;
    std::vector<Row> rows_;
    std::vector<Site> sites_;
    std::map<std::string, Index> site_places_;  ///< By id.
    MapViews views_;
};

}  // namespace circa::host
