#pragma once

#include <string_view>

/// What people and tools call the columns of their tables, as lists for is_one_of.
namespace tvnet::column_names {

inline constexpr std::string_view genes =
    "gene genes geneid geneids genename genenames genesymbol genesymbols geneshortname symbol symbols "
    "hgncsymbol feature features featureid featurename ensembl ensemblid ensemblgeneid entrez entrezid idref";
inline constexpr std::string_view cells =
    "cell cells cellid cellids cellname cellnames barcode barcodes cellbarcode sample samples sampleid "
    "samplename bcwells";
inline constexpr std::string_view any_names = "id name names index rownames unnamed:0";
inline constexpr std::string_view regulators =
    "gene1 genea tf tfs regulator regulators regulatorygene transcriptionfactor source sourcegene "
    "sourcegenesymbol from predictor node1 protein1";
inline constexpr std::string_view targets =
    "gene2 geneb target targets targetgene targetgenesymbol to node2 protein2";
/// Of the columns that name genes, those that hold symbols.
inline constexpr std::string_view gene_symbols =
    "genename genenames genesymbol genesymbols geneshortname symbol symbols hgncsymbol mgisymbol featurename "
    "externalgenename name names";
/// In order of preference.
inline constexpr std::string_view edge_values[] = {
    "weight edgeweight lambda", "importance", "score combinedscore", "median", "value", "correlation"};
/// Numbers beside an edge that do not grow with its strength.
inline constexpr std::string_view edge_labels =
    "type sign mor regulation p pval pvalue padj q qval qvalue fdr rank pmid pmids";
/// Numbers that often sit beside the genes, and are not genes.
inline constexpr std::string_view annotations =
    "time hours pseudotime batch cluster replicate ngenes ncounts ncountrna nfeaturerna totalcounts "
    "percentmt percentmito length start end total sum mean seuratclusters leiden louvain umap1 umap2 "
    "tsne1 tsne2 sscore g2mscore dptpseudotime pseudotime1 pseudotime2 ngenesbycounts pctcountsmt nofeature "
    "ambiguous toolowaqual notaligned alignmentnotunique x index level0 row rownames rownumber id origident "
    "numi ngene ccdifference phase ident state partition sizefactor sizefactors numgenesexpressed "
    "totalmrnas detected doubletscore predicteddoublet latenttime velocitypseudotime day days timepoint age "
    "stage rep sample donor plate lane branch lineage clusters cellweight";
/// The same, by how their names start. Those of the second list go on with a number: PC_1, curve2.
inline constexpr std::string_view annotation_starts[] = {
    "unnamed:",   "...",          "ncount_",          "nfeature_", "percent.", "percent_",
    "pct_counts", "total_counts", "log1p_",           "subsets_",  "sling",    "pseudotime",
    "leiden",     "louvain",      "prediction.score", "pann_"};
inline constexpr std::string_view numbered_annotations[] = {
    "pc_", "pca_", "umap", "tsne", "x_umap", "x_pca", "x.", "lineage", "curve", "harmony", "dc_"};

}  // namespace tvnet::column_names
