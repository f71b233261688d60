#pragma once

#include <string_view>

/// What people and tools call the columns of their tables, as lists for is_one_of.
namespace tvnet::column_names {

inline constexpr std::string_view genes =
    "gene genes geneid geneids genename genenames genesymbol genesymbols geneshortname symbol symbols "
    "hgncsymbol feature features featureid featurename ensembl ensemblid ensemblgeneid entrez entrezid";
inline constexpr std::string_view cells =
    "cell cells cellid cellids cellname cellnames barcode barcodes cellbarcode sample samples sampleid "
    "samplename";
inline constexpr std::string_view any_names = "id name names index rownames unnamed:0";
inline constexpr std::string_view regulators =
    "gene1 genea tf tfs regulator regulators regulatorygene transcriptionfactor source sourcegene "
    "sourcegenesymbol from predictor node1 protein1";
inline constexpr std::string_view targets =
    "gene2 geneb target targets targetgene targetgenesymbol to node2 protein2";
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
    "ambiguous toolowaqual notaligned alignmentnotunique";

}  // namespace tvnet::column_names
