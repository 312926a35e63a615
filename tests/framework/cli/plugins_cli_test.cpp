/// Outside plugins, sound and faulty, as real shared libraries under the real program.
#include "io/text/json.hpp"
#include "support/program.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

using host::Json;
using testing::ContainsRegex;
using testing::HasSubstr;

class Plugins : public ProgramTest {
protected:
    Plugins() { write("p.csv", "x,y\n0,0\n1,0\n2,0\n10,0\n12,0\n14,0\n"); }

    /// Runs `circa WORDS` with one fixture loaded.
    Outcome with(const std::string& fixture, const std::string& words) const {
        return shell("circa " + words + " --plugin-path $FIXTURES/" + fixture + ".so");
    }

    /// Each check's result and detail, by "subject: check".
    std::map<std::string, std::string> checks_of(const std::string& words, int status) const {
        const Outcome outcome = shell("export TMPDIR=$PWD; circa check-plugin --json " + words);
        EXPECT_EQ(outcome.status, status) << outcome.out;
        const Json report = Json::parse(outcome.out);
        std::map<std::string, std::string> checks;
        for (const Json& check : report["checks"]) {
            checks[check["subject"].get<std::string>() + ": " + check["check"].get<std::string>()] =
                check["result"].get<std::string>() + " " + check["detail"].get<std::string>();
        }
        return checks;
    }

    std::string depots_ = " ucflp $EXAMPLES/customers.csv --facilities $EXAMPLES/sites.csv";
};

TEST_F(Plugins, AFrozenVersionOnePluginStillLoadsAndPassesEveryCheck) {
    EXPECT_THAT(with("frozen_v1", "solve msr p.csv -k 2 --solver relay --metric along").out,
                ContainsRegex("Status +optimal\nObjective +3\n"));
    EXPECT_EQ(checks_of("$FIXTURES/frozen_v1.so", 0).size(), 12);
}

TEST_F(Plugins, TheTemplateBuiltByClangSolvesAndPassesEveryCheck) {
    EXPECT_THAT(with("by_clang", "solve msr p.csv -k 2 --solver farthest-first").out,
                ContainsRegex("Objective +3\n"));
    EXPECT_THAT(with("by_clang", "solve msr p.csv -k 2 --metric canberra").out,
                ContainsRegex("Status +optimal"));
    for (const auto& [check, result] : checks_of("$FIXTURES/by_clang.so", 0)) {
        EXPECT_THAT(result, testing::StartsWith("pass")) << check;
    }
}

TEST_F(Plugins, AnOutsideProblemGetsEveryCommandAndOutput) {
    write("w.csv", "x,y,importance\n0,0,1\n1,0,5\n2,0,1\n10,0,1\n");
    const std::string hubs = " hubs w.csv -k 2 --max-size 2";
    const Outcome solved =
        with("by_clang", "solve" + hubs + " -o r.json -o r.csv -o r.svg -o r.html -o r.geojson");
    EXPECT_THAT(solved.out, ContainsRegex("at most 2 clusters,.*max-size.*Objective +8\n.*reach"));
    EXPECT_EQ(Json::parse(read("r.json"))["options"]["max_size"], 2);
    EXPECT_EQ(with("by_clang", "verify r.json" + hubs).status, 0);
    EXPECT_THAT(with("by_clang", "verify r.json hubs w.csv -k 2 --max-size 1").err,
                HasSubstr("has too many points"));
    EXPECT_THAT(with("by_clang", "compare" + hubs).out,
                ContainsRegex("mine/random-hubs +feasible +8"));
    EXPECT_THAT(with("by_clang", "describe hubs").out, HasSubstr("--max-size: A hub serves"));
    EXPECT_THAT(with("by_clang", "solve --help").out, HasSubstr("Options of hubs"));
    EXPECT_THAT(with("by_clang", "list --json").out,
                HasSubstr(R"({"name":"hubs","aliases":[],"shape":"points")"));
    EXPECT_THAT(with("by_clang", "solve hubs w.csv -k 2 --max-size 0").err,
                HasSubstr("--max-size takes a whole number of at least 1"));
    EXPECT_THAT(with("by_clang", "solve msr w.csv -k 2 --max-size 2").err,
                HasSubstr("--max-size does not apply to msr"));
    EXPECT_THAT(with("by_clang", "solve hubs w.csv -k 2 --power 2").err,
                HasSubstr("--power does not apply to hubs"));
}

TEST_F(Plugins, AProblemInPlainCIsSolvedAndPassesEveryCheck) {
    EXPECT_THAT(with("in_c", "solve one-stop p.csv").out,
                ContainsRegex("Status +optimal\nObjective +33\n"));
    EXPECT_THAT(with("in_c", "solve one-stop p.csv --max-distance 20").err,
                HasSubstr("in-c/every-site does not honour forbidden pairs"));
    EXPECT_EQ(checks_of("$FIXTURES/in_c.so", 0).size(), 6);
}

TEST_F(Plugins, AnOutsideReaderIsChosenByExtensionOrNameAndItsCellsAreChecked) {
    write("m.xyz", "2\nremark\nO 0 0 0\nH 1 2 2\n");
    EXPECT_THAT(with("by_clang", "solve msd m.xyz -k 1").out, ContainsRegex("Objective +3\n"));
    write("m.txt", "2\nremark\nO 0 0 0\nH 1 2 2e999\n");
    EXPECT_THAT(with("by_clang", "solve msd m.txt -k 1 --format xyz").err,
                HasSubstr("m.txt, line 4, column 4 (c): expected a coordinate"));
    write("m.xyz", "3\nremark\nO 0 0 0\n");
    const Outcome cut_short = with("by_clang", "solve msd m.xyz -k 1");
    EXPECT_EQ(cut_short.status, 2);
    EXPECT_THAT(cut_short.err, HasSubstr("m.xyz: line 4: expected an element"));
}

TEST_F(Plugins, ASolverCanGoOnFromTheStartAndTheResultIsNeverWorse) {
    const auto cost = [&](const std::string& words) {
        return Json::parse(
                   with("by_clang", "solve" + depots_ + " --json " + words).out)["objective"]
            .get<double>();
    };
    const double best = cost("-o best.json");
    EXPECT_GT(cost("--solver nearest-fit"), best);
    EXPECT_EQ(cost("--solver nearest-fit --start best.json"), best);
    // A start that can be improved is.
    write("c.csv", "x,y\n0,0\n0,1\n");
    write("s.csv", "x,y,opening_cost\n0,0,1\n9,0,0\n0,50,0\n");
    write(
        "far.json",
        R"({"format_version": 1, "problem": "ucflp", "status": "feasible", "assignment": [2, 2]})");
    EXPECT_THAT(with("by_clang",
                     "solve ucflp c.csv --facilities s.csv --capacity 2 --solver nearest-fit "
                     "--start far.json")
                    .out,
                ContainsRegex("Objective +2 "));
    EXPECT_EQ(shell("circa solve" + depots_ + " --capacity 1 --start best.json").status, 3);
}

TEST_F(Plugins, AnOutsideSolverPlacesTheLargeClientsOfReduce) {
    const Outcome outcome = with(
        "frozen_v1",
        "solve" + depots_ + " --solver reduce -v --json --set epsilon=0.1 --set large=first-come");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("frozen/first-come: done"));
    EXPECT_EQ(Json::parse(outcome.out)["guarantee"], (Json{{"capacity", 1.1}}));
}

TEST_F(Plugins, ALibraryThatCannotBeUsedIsNamedAndTheOthersKeepWorking) {
    write("text.so", "not a library");
    for (const auto& [library, reason] : std::vector<std::pair<std::string, std::string>>{
             {"text.so", "it cannot be loaded"},
             {"$FIXTURES/no_entry.so", "it does not export circa_plugin_entry"},
             {"$FIXTURES/newer_abi.so", "it is built for ABI version 2"},
             {"$FIXTURES/short_struct.so", "its circa_solver is shorter"},
             {"$FIXTURES/repeated_name.so", "it has two solvers called one-ball"}}) {
        const std::string name = std::filesystem::path(library).filename();
        const Outcome solved =
            with("plain_c", "solve msr p.csv -k 2 --solver one-ball --plugin-path " + library);
        EXPECT_EQ(solved.status, 0);
        EXPECT_THAT(solved.err, HasSubstr((name + ": ").append(reason)));
        EXPECT_THAT(shell("circa list --plugin-path " + library).out,
                    ContainsRegex(("Skipped\n.*" + name).append(" +").append(reason)));
        EXPECT_THAT(checks_of(library, 1).begin()->second, HasSubstr("fail " + reason));
    }
    shell("cp $FIXTURES/plain_c.so copy.so");
    EXPECT_THAT(with("plain_c", "list --plugin-path copy.so").err,
                HasSubstr("the plugin name plain is already taken"));
}

TEST_F(Plugins, AFaultWhileSolvingNamesTheSolver) {
    for (const std::string solver : {"throws", "invalid", "false-bound", "endless", "crashes"}) {
        const Outcome outcome = with("scripted", "solve msr p.csv -k 2 --solver " + solver);
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(outcome.err, HasSubstr("circa: scripted/" + solver));
    }
}

TEST_F(Plugins, CheckPluginFindsEachFault) {
    auto checks = checks_of("$FIXTURES/faulty.so --time-limit 5", 1);
    for (const auto& [check, detail] : std::vector<std::pair<std::string, std::string>>{
             {"boastful: its bounds and guarantees hold", "its lower bound"},
             {"boastful: its description is complete", "it lacks a source"},
             {"boastful: it honours --no-singletons", "fail"},
             {"overpromising: its bounds and guarantees hold", "it promised the factor 1.01"},
             {"misdescribed: its description is complete", "a valid default for size"},
             {"crashing: its solutions verify", "it crashed"},
             {"sleepy: it stops when asked", "it went on"},
             {"squared: it has the traits that it claims", "it claims the triangle inequality"},
             {"lopsided: it has the traits that it claims", "it claims symmetry"}}) {
        EXPECT_THAT(checks["faulty/" + check],
                    testing::AllOf(testing::StartsWith("fail"), HasSubstr(detail)));
    }
    const std::string crash = checks["faulty/crashing: its solutions verify"];
    EXPECT_THAT(crash, ContainsRegex("it crashed .* at faulty"));
    const std::filesystem::path script = crash.substr(crash.rfind(' ') + 1);
    EXPECT_THAT(
        shell("cd " + script.parent_path().string() + "; eval \"$(tail -n 1 repeat.sh)\"").err,
        HasSubstr("faulty/crashing crashed"));
    EXPECT_THAT(checks["faulty/boastful: its solutions verify"], testing::StartsWith("pass"));
    EXPECT_THAT(checks_of("$FIXTURES/hang_at_entry.so --time-limit 0.3", 1).begin()->second,
                HasSubstr("fail it hung"));
    expect_refusal("circa check-plugin absent.so", "absent.so: there is no such file");
}

TEST_F(Plugins, CheckPluginFindsAnIgnoredConstraintAndRowsThatDifferFromTheirCheck) {
    write("twins.csv", "x,y,chain\n0,0,A\n1,1,A\n");
    auto checks = checks_of("$FIXTURES/careless.so --instance 'rivals twins.csv'", 1);
    EXPECT_THAT(checks["careless/one-site: it honours --chain"], testing::StartsWith("fail"));
    EXPECT_THAT(checks["careless/one-site: its claims hold on rivals twins.csv"],
                testing::StartsWith("fail"));
    EXPECT_THAT(checks["careless/one-site: it honours --idle"],
                testing::Not(testing::StartsWith("pass")));
    EXPECT_THAT(checks["--too-lax: its rows agree with its check"],
                testing::StartsWith("fail its rows allow, but its check forbids"));
}

TEST_F(Plugins, CompareRunsEverySolverThatAcceptsTheInstance) {
    const Outcome outcome =
        shell("circa compare msr p.csv -k 2 --power 2 --set rounds=1 -o t.csv -o t.json");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.out, ContainsRegex("Best bound +5\n.*msr/local-search +feasible +5 +0%"));
    EXPECT_THAT(outcome.out, testing::Not(HasSubstr("greedy")));
    EXPECT_EQ(Json::parse(read("t.json"))["results"].size(), 7);
    EXPECT_THAT(read("t.csv"), HasSubstr("\nmsr/exact,optimal,finished,5.0,"));
    EXPECT_THAT(shell("circa compare" + depots_ + " --solver rounding --solver exact").out,
                ContainsRegex("ucflp/rounding .* load 2 +[0-9.]+%"));
    expect_refusal("circa compare msr p.csv -k 2 --set speed=1", "names no parameter");
    expect_refusal("circa compare msr p.csv -k 2 -o t.xlsx", "must be .json, .csv, .svg or .html");
}

TEST_F(Plugins, InAComparisonOneSolversFailureIsARow) {
    const Outcome outcome =
        with("scripted",
             "compare msr p.csv -k 2 --json --time-limit 0.3 --plugin-path $FIXTURES/faulty.so "
             "--solver crashes --solver throws --solver deaf --solver boastful --solver graph-dp "
             "--solver exact");
    EXPECT_EQ(outcome.status, 0);
    const Json table = Json::parse(outcome.out);
    std::vector<std::string> statuses;
    for (const Json& row : table["results"]) {
        statuses.push_back(row["status"]);
    }
    EXPECT_THAT(statuses, testing::ElementsAre("failed", "failed", "feasible", "failed", "refused",
                                               "optimal"));
    EXPECT_THAT(table["results"][3]["message"].get<std::string>(),
                HasSubstr("is above a solution of cost 3"));
    EXPECT_NEAR(table["best_bound"].get<double>(), 3, 1e-6);
    EXPECT_EQ(with("scripted", "compare msr p.csv -k 2 --solver throws").status, 1);
}

TEST_F(Plugins, CtrlCEndsAComparisonWithTheRowsSoFar) {
    const Outcome outcome = interrupt(
        "circa compare msr p.csv -k 2 --plugin-path $FIXTURES/scripted.so --solver exact --solver "
        "idle --solver greedy",
        "waiting");
    EXPECT_EQ(outcome.status, 130);
    EXPECT_THAT(outcome.out,
                ContainsRegex("msr/exact +optimal.*scripted/idle +unknown .* interrupted\n$"));
}

}  // namespace
}  // namespace circa::test
