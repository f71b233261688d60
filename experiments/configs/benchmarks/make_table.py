"""Prints the tables of docs/benchmarks.md from the result folders of the benchmark studies.

    python3 experiments/configs/benchmarks/make_table.py results/benchmarks/*

Where a method has several settings, the one with the highest mean average precision in a scenario stands
for it there, in all the tables.
"""
import argparse
import csv
import json
from pathlib import Path
from typing import Callable

Row = dict[str, str]

REFERENCE = "published"
SCENARIO_LABELS = {"samples_per_time": "{} samples", "nodes": "{} nodes", "dropout_omega": "omega {}"}
METRICS = ["auc", "ap", "early_precision", "timing", "coefficient_rmse", "coverage", "edge_coverage"]


def read_rows(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def identity(row: Row) -> tuple[str, str, str]:
    return str(row["scenario"]), row["method"], row["setting"] or "NA"


def with_error(row: Row, name: str, sign: float = 1, form: str = ".3f") -> str:
    if row.get(name, "NA") == "NA":
        return "–"
    error = row[name + "_mcse"]
    return format(sign * float(row[name]), form) + ("" if error == "NA" else f" ({float(error):.3f})")


def print_table(title: str, header: list[str], lines: list[list[str]]) -> None:
    print(f"**{title}**\n")
    for line in [header, ["---"] * len(header), *lines]:
        print("| " + " | ".join(line) + " |")
    print()


class Study:
    """The best row of each method in each scenario of one result folder."""

    def __init__(self, folder: Path) -> None:
        manifest = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
        self.rows = read_rows(folder / "summary.csv")
        if manifest["partial"] or any(row["failed"] != "0" for row in self.rows):
            raise ValueError("the study is partial or has failures, so its means do not compare")
        self.seconds = {identity(timing): timing["seconds_per_fit"] for timing in manifest["timings"]}
        self.comparisons = {(*identity(row), row["versus"], row["versus_setting"], row["metric"]): row
                            for row in read_rows(folder / "comparisons.csv")}
        self.scenarios = list(dict.fromkeys(row["scenario"] for row in self.rows))
        self.methods = list(dict.fromkeys(row["method"] for row in self.rows))

    def settings(self, scenario: str, method: str) -> list[Row]:
        return [row for row in self.rows if (row["scenario"], row["method"]) == (scenario, method)]

    def best(self, scenario: str, method: str) -> Row:
        return max(self.settings(scenario, method), key=lambda row: float(row["ap"]))

    def label(self, scenario: str) -> str:
        """How a scenario differs from the first."""
        row = self.best(scenario, REFERENCE)
        changes = [form.format(row[key]) for key, form in SCENARIO_LABELS.items()
                   if row[key] != self.rows[0][key]]
        return ", ".join(changes) or "centre"

    def lead(self, row: Row, metric: str) -> str:
        """The paired lead of a row over the reference, whose own row shows its value."""
        reference = self.best(row["scenario"], REFERENCE)
        if row is reference:
            return with_error(row, metric)
        for first, second, sign in (row, reference, 1), (reference, row, -1):
            found = self.comparisons.get((*identity(first), second["method"], second["setting"], metric))
            if found:
                return with_error(found, "difference", sign, "+.3f")
        return "–"

    def milliseconds(self, row: Row) -> str:
        time = 1000 * self.seconds[identity(row)]
        return format(time, ".2f" if time < 10 else ".0f")

    def print_by_scenario(self, title: str, cell: Callable[[Row], str]) -> None:
        lines = [[method] + [cell(self.best(scenario, method)) for scenario in self.scenarios]
                 for method in self.methods]
        print_table(title, ["method"] + [self.label(scenario) for scenario in self.scenarios], lines)

    def print_tables(self) -> None:
        centre = [self.best(self.scenarios[0], method) for method in self.methods]
        print_table(f"The centre scenario, {self.rows[0]['repetitions']} repetitions", ["method", *METRICS],
                    [[row["method"]] + [with_error(row, metric) for metric in METRICS] for row in centre])
        for metric, name in ("ap", "Average precision"), ("timing", "Timing"):
            self.print_by_scenario(f"{name}: `{REFERENCE}`, then each method's paired lead over it",
                                   lambda row: self.lead(row, metric))
        self.print_by_scenario("Milliseconds per data set, for one setting", self.milliseconds)
        if any(row["setting"] != "NA" for row in self.rows):
            self.print_by_scenario("The best setting", lambda row: row["setting"].replace("NA", "–"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+", help="folders that tvnet run wrote")
    for folder in parser.parse_args().folders:
        try:
            study = Study(folder)
        except (OSError, ValueError) as error:
            parser.error(f"{folder}: {error}")
        print(f"### {folder.resolve().name}\n")
        study.print_tables()


if __name__ == "__main__":
    main()
