#include "support/site_tables.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

host::Input benchmark(const std::string& format, const std::string& bytes, Texts options = {}) {
    options["format"] = format;
    return input_of("ucflp", {{"data", bytes}}, options);
}

host::Input from_tables(const std::string& clients, const std::string& sites,
                        const std::string& costs = "", const Texts& options = {}) {
    Texts files{{"data", clients}, {"facilities", sites}};
    if (!costs.empty()) {
        files["costs"] = costs;
    }
    return input_of("ucflp", files, options);
}

/// The demands, the capacities, the opening costs, and each client's costs.
std::vector<double> numbers_of(const host::Input& input) {
    const FacilityInstance& instance = input.instance;
    std::vector<double> numbers;
    for (const std::span<const double> part :
         {instance.demand, instance.capacity, instance.opening_cost}) {
        numbers.insert(numbers.end(), part.begin(), part.end());
    }
    for (Index client = 0; client < instance.client_count(); ++client) {
        for (Index facility = 0; facility < instance.facility_count(); ++facility) {
            numbers.push_back(instance.service_cost(client, facility));
        }
    }
    return numbers;
}

TEST(FacilityInput, EveryFormatGivesTheSameInstance) {
    const std::string clients = "id,x,y,demand\na,0,3,2\nb,4,0,1\nc,0,0,3\n";
    const std::string sites = "id,x,y,capacity,opening_cost\nP,0,0,9,70\nQ,4,3,9,0\n";
    for (const host::Input& data :
         {benchmark("holmberg", "2 3\r\n9 70\r\n9 0\r\n2. 1. 3.\r\n6. 4. 0.\r\n8. 3. 15.\r\n"s +
                                    std::string(40, '\0') + "17. 4\r\n"),
          benchmark("orlib", "2 3\ncapacity 70.\ncapacity 0.\n2\n6 8\n1\n4 3\n3\n0 15\n",
                    {{"capacity", "9"}}),
          benchmark("tbed", "2\t3\r\n\r\n2\t1\t3\r\n\r\n9\t9\r\n70\t0\r\n\r\n3\t4\t0\r\n4\t3\t5"),
          from_tables(clients, sites),
          from_tables("Customers\nDemand;Y;X\n2,0;3;0\n1;0;4\n3;0;0\n",
                      "Opening Cost\tCAPACITY\tx\ty\tname\r\n70\t9\t0\t0\tP\r\n0\t9\t4\t3\tQ\r\n"),
          from_tables("id,demand\na,2\nb,1\nc,3\n", sites,
                      "cost,facility,client\n5,Q,c\n3,P,a\n4,Q,a\n4,P,b\n3,Q,b\n0,P,c\n")}) {
        EXPECT_THAT(numbers_of(data), ElementsAre(2, 1, 3, 9, 9, 70, 0, 6, 8, 4, 3, 0, 15));
        EXPECT_THAT(data.notes.warnings, testing::IsEmpty());
    }
    EXPECT_THAT(numbers_of(benchmark("coursera", "1 1\n70 9 0 0\n2 3 4\n")),
                ElementsAre(2, 9, 70, 5));
}

TEST(FacilityInput, MissingAndFarPairsAreForbidden) {
    const std::string sites = "id,x,y,capacity,required\nP,0,0,9,yes\nQ,4,3,9,\n";
    const host::Input listed = from_tables("id\na\n", sites, "a,Q,2\n");
    EXPECT_THAT(numbers_of(listed), ElementsAre(1, 9, 9, 0, 0, infinity, 2));
    EXPECT_THAT(listed.instance.facility().required, ElementsAre(1, 0));
    EXPECT_THAT(numbers_of(from_tables("x,y,demand\n0,3,0\n", sites, "", {{"max-distance", "3"}})),
                ElementsAre(0, 9, 9, 0, 0, 0, infinity));
}

TEST(FacilityInput, SharedOptionsAndRolesChangeTheCosts) {
    const std::string clients = "x,y,demand,weight,fixed\n0,2.5,2,7,\n4,0,1,0,Q\n";
    const std::string sites = "id,x,y,capacity\nP,0,0,9\nQ,4,2.5,9\n";
    const auto costs = [&](const Texts& options) {
        const std::vector<double> numbers = numbers_of(from_tables(clients, sites, "", options));
        return std::vector(numbers.begin() + 4, numbers.end());
    };
    EXPECT_THAT(costs({}), ElementsAre(0, 0, 5, 8, 4, 2.5));
    EXPECT_THAT(from_tables(clients, sites).notes.warnings,
                ElementsAre(HasSubstr("--use weight=weight"), HasSubstr("--use fixed=fixed")));
    EXPECT_THAT(costs({{"rate", "2"}, {"unweighted", ""}, {"opening-cost", "3"}}),
                ElementsAre(3, 3, 5, 8, 8, 5));
    EXPECT_THAT(costs({{"use", "weight=weight"}, {"round", "down"}}),
                ElementsAre(0, 0, 14, 28, 0, 0));
    EXPECT_THAT(costs({{"use", "fixed=fixed"}}), ElementsAre(0, 0, 5, 8, infinity, 2.5));
    EXPECT_THAT(
        numbers_of(benchmark("ufllib", "FILE: f\n2 1 0\n1 70 3\n2 0 4\n", {{"capacity", "9"}})),
        ElementsAre(1, 9, 9, 70, 0, 3, 4));
}

TEST(FacilityInput, WithoutATableOfSitesEveryClientIsOne) {
    for (const auto& [format, text] :
         Texts{{"points", "x,y\n0,0\n3,4\n"}, {"matrix", "0,5\n5,0\n"}, {"edges", "a b 5\n"}}) {
        EXPECT_THAT(numbers_of(benchmark(format, text, {{"capacity", "2"}})),
                    ElementsAre(1, 1, 2, 2, 0, 0, 0, 5, 5, 0))
            << format;
    }
    EXPECT_THAT(numbers_of(benchmark("points", "a,b,demand,capacity\n0,0,2,7\n3,4,1,8\n")),
                ElementsAre(2, 1, 7, 8, 0, 0, 0, 10, 5, 0));
}

TEST(FacilityInput, MistakesAreNamed) {
    const std::string clients = "id,x,y\na,0,0\nb,1,1\n";
    const std::string sites = "id,x,y,capacity\nP,0,0,9\n";
    const auto error = [](const std::string& first, const std::string& second,
                          const std::string& third = "") {
        return thrown([&] { site_tables(first, second, third); });
    };
    EXPECT_THAT(error("x,y,demand\n0,0,-1\n", sites),
                HasSubstr("c.csv, line 2, column 3 (demand): a demand cannot be negative"));
    EXPECT_THAT(error(clients, "x,y,capacity\n0,0,-9\n"), HasSubstr("s.csv, line 2, column 3"));
    EXPECT_THAT(error(clients + "a,2,2\n", sites),
                HasSubstr("line 4: the id \"a\" is already on line 2"));
    EXPECT_THAT(error(clients, "x,y\n0,0\n"),
                HasSubstr("s.csv: there is no column called capacity"));
    EXPECT_THAT(error(clients, "lat,lon,capacity\n0,0,9\n"),
                HasSubstr("the clients' are the columns x, y"));
    EXPECT_THAT(error(clients, "x,y,capacity,required\n0,0,9,2\n"),
                HasSubstr("line 2: required must be"));
    EXPECT_THAT(error(clients, sites, "a,P,1\nb,R,1\n"),
                HasSubstr("k.csv, line 2: no site has the id \"R\""));
    EXPECT_THAT(error(clients, sites, "a,P,1\na,P,2\n"),
                HasSubstr("line 2: this pair is already on line 1"));
    EXPECT_THAT(error(clients, sites, "a,P,-1\n"), HasSubstr("a cost cannot be negative"));
    EXPECT_THAT(thrown([] { benchmark("orlib", "1 2\n9 7\n2 6\n1"); }),
                HasSubstr("line 4: expected a cost, but the file ends"));
    EXPECT_THAT(thrown([] { benchmark("orlib", "1 1\ncapacity 7\n2 6"); }),
                HasSubstr("--capacity"));
    EXPECT_THAT(site_tables("x,y,demnad\n0,0,5\n", sites).notes.warnings,
                ElementsAre(HasSubstr("\"demnad\" is not used")));
}

}  // namespace
}  // namespace circa::test
