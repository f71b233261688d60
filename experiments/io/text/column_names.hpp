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

}  // namespace tvnet::column_names
