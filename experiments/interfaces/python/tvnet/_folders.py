"""Reads what the command line wrote."""
import os
from pathlib import Path

import pandas as pd

NAMES = ["gene", "gene1", "gene2", "Gene1", "Gene2", "target", "predictor", "neighbour", "method", "versus"]
# The command line puts an apostrophe before text that a spreadsheet would run as a formula.
GUARD = r"^'(?='*[-+=@\t\r])"


def read_table(file: Path) -> pd.DataFrame:
    with file.open(encoding="utf-8") as text:
        header = text.readline()
    separator = "\t" if "\t" in header and "," not in header else ","
    frame = pd.read_csv(file, sep=separator, dtype=dict.fromkeys(NAMES, str), keep_default_na=False,
                        na_values=["NA", "NaN"], float_precision="round_trip")
    for name in [name for name, dtype in frame.dtypes.items() if pd.api.types.is_string_dtype(dtype)]:
        # Only the predictor of a parameter other than rho is missing. Elsewhere NA is a name.
        if name in NAMES:
            named = name != "predictor" or "parameter" not in frame or frame["parameter"] == "rho"
            frame[name] = frame[name].mask(frame[name].isna() & named, "NA")
        frame[name] = frame[name].replace(GUARD, "", regex=True)
    return frame


def read_results(folder: str | os.PathLike[str]) -> dict[str, pd.DataFrame]:
    """Read the tables in a result folder of the command line: a study's, a fit's or an inference's.

    Each is named as its file: "summary", "coefficients", "edges". Those of the subfolders network and draws
    are named such as "network/edges".
    """
    folder = Path(folder)
    if not folder.is_dir():
        raise FileNotFoundError(f'`folder` is "{folder}", which is no folder')
    files = [file for part in ("", "network", "draws") for file in sorted((folder / part).glob("*.csv"))]
    if not files:
        raise ValueError(f'`folder` is "{folder}", which holds no tables')
    return {file.relative_to(folder).with_suffix("").as_posix(): read_table(file) for file in files}
