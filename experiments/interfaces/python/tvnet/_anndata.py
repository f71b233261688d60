"""Writes a result into an AnnData, in forms that an .h5ad file can hold."""
import re
from typing import Any

import pandas as pd
from scipy import sparse

from ._data import gene_names, is_anndata, names_of


def storable(frame: pd.DataFrame) -> pd.DataFrame:
    """anndata writes no column of text that is empty or has a missing value."""
    def as_categories(values: pd.Series) -> pd.Categorical:
        return pd.Categorical(values, categories=values.dropna().unique() if values.notna().any() else [""])

    return frame.assign(**{name: as_categories(values)
                           for name, values in frame.items()
                           if values.dtype == object or isinstance(values.dtype, pd.StringDtype)})


def write_cell_scores(adata: Any, key: str, scores: pd.DataFrame) -> None:
    """In place of those of an earlier result."""
    earlier = [name for name in adata.obs if re.fullmatch(re.escape(key) + r"_module_\d+", str(name))]
    own = scores.set_index("cell").drop(columns="time").add_prefix(f"{key}_")
    own = own.reindex(names_of(adata.obs.index, "cell")).set_axis(adata.obs.index)
    adata.obs = pd.concat([adata.obs.drop(columns=earlier), own], axis=1)


def write_network(adata: Any, key: str, names: Any, tables: dict[str, pd.DataFrame],
                  findings: list[str]) -> None:
    if not is_anndata(adata):
        raise TypeError(f"`adata` must be an AnnData, not {type(adata).__name__}")
    places = pd.Series(range(adata.n_vars), gene_names(adata.var, names))
    if "genes" in tables:
        modules = tables["genes"].groupby("gene")["module"].first()
        adata.var[f"{key}_module"] = places.index.map(modules).fillna(0).to_numpy(dtype=int)
    if "cell_scores" in tables:
        write_cell_scores(adata, key, tables["cell_scores"])
    places = places[~places.index.duplicated()]
    edges = tables["edges"]
    edges = edges[edges["gene1"].isin(places.index) & edges["gene2"].isin(places.index)]
    for earlier in adata.uns.get(key, {}).get("varp_keys", []):
        adata.varp.pop(earlier, None)
    keys = []
    for time in tables["times"]["time"]:
        own = edges[edges["time"] == time]
        ends = places.loc[own["gene1"]].to_numpy(), places.loc[own["gene2"]].to_numpy()
        weights = sparse.csr_matrix((own["weight"].to_numpy(), ends), shape=(adata.n_vars, adata.n_vars))
        keys.append(f"{key}_{time}".replace("/", "_"))
        adata.varp[keys[-1]] = weights + weights.T
    adata.uns[key] = {**{name: storable(frame) for name, frame in tables.items()},
                      "findings": list(findings), "varp_keys": keys}
