"""The benchmark. bench/run prepares it, and starts it."""

import argparse
import subprocess
from collections.abc import Iterator
from pathlib import Path

from cases import FREE_RACE, RACE, SITING_RACE, SPLIT_RACE
from growth import growth_tables
from holes import hole_tables
from race import Terms, race
from report import kernel_table, race_plot, race_table
from roads import road_tables

RACES = {"race": RACE, "siting": SITING_RACE, "split": SPLIT_RACE, "free": FREE_RACE}
PARTS = [*RACES, "growth", "holes", "roads", "kernels"]


def tables_of(part: str, given: argparse.Namespace, results: Path) -> Iterator[str]:
    if part in RACES:
        scores, terms = {}, Terms(given.seconds or 60, given.runs)
        for case in RACES[part]:
            if given.only in (title := " ".join(case.words())):
                scores[title] = race(case, given.data, given.build, terms)
                print(race_table({title: scores[title]}), flush=True)
        if part == "race":
            race_plot(scores, terms.seconds, results / "race.png")
        yield race_table(scores)
    elif part == "growth":
        yield from growth_tables(given.build, given.data, given.seconds or 10)
    elif part == "holes":
        yield from hole_tables(given.build, range(*given.seeds), given.seconds or 10)
    elif part == "roads":
        yield from road_tables(given.build, given.data)
    else:
        command = [given.build / "bench/kernel_bench", "--benchmark_format=json"]
        yield kernel_table(
            subprocess.run(command, capture_output=True, text=True, check=True).stdout
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="bench/run", description="Measures circa beside its peers."
    )
    parser.add_argument("data", type=Path, help="the folder of public instances")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--part", action="append", choices=PARTS, help="default: all")
    parser.add_argument("--seconds", type=float, help="each solver's limit: 60 in a race, else 10")
    parser.add_argument("--runs", type=int, default=3, choices=[1, 3, 5], help="for the median")
    parser.add_argument("--only", default="", help="race only the cases with this text")
    parser.add_argument(
        "--seeds", type=int, nargs=2, default=[0, 300], help="the range of the random instances"
    )
    given = parser.parse_args()
    if missing := [
        case.file
        for cases in RACES.values()
        for case in cases
        if not (given.data / case.file).is_file()
    ]:
        parser.error(f"{given.data} lacks {missing[0]}; see docs/reference/performance.md")
    results = given.build / "results"
    results.mkdir(exist_ok=True)
    for part in given.part or PARTS:
        with (results / f"{part}.md").open("w") as file:
            for text in tables_of(part, given, results):
                print(text, flush=True)
                file.write(text + "\n")
    print(f"The tables and the plot are in {results}")


if __name__ == "__main__":
    main()
