// The folders of counters other than Cell Ranger, and samples that a sheet joins.
#include <filesystem>

#include "tests/experiments/io/input_files.hpp"

namespace tvnet {
namespace {

constexpr const char* market_genes_by_cells =
    "%%MatrixMarket matrix coordinate unsigned-integer general\n2 3 4\n1 1 5\n1 3 2\n2 2 7\n2 3 1\n";
constexpr const char* market_cells_by_genes =
    "%%MatrixMarket matrix array real general\n3 2\n5\n0\n2\n0\n7\n1\n";

struct CounterFolder : InputFiles {
  using Files = std::vector<std::pair<std::string, std::string>>;

  void write_all(const Files& files) {
    for (const auto& [name, text] : files) {
      std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
      write(name, text);
    }
  }

  Dataset load_files(const Files& files, InputOptions options = {}) {
    std::filesystem::remove_all(path());
    write_all(files);
    options.data = path();
    return load_dataset(options);
  }

  void check_reads(const Files& files) {
    CAPTURE(files[1].first);
    CAPTURE(files[1].second);
    const Dataset data = load_files(files);
    CHECK(data.genes == Names{"A", "B"});
    CHECK(data.cells == Names{"a", "b", "c"});
    CHECK(values_of(data) == GeneValues{{5, 0, 2}, {0, 7, 1}});
  }
};

TEST_CASE_FIXTURE(CounterFolder, "lists of genes and cells may have spaces, a header or row numbers") {
  for (const char* genes : {"E1 A\nE2 B\n", "E1 A Gene Expression\nE2 B Gene Expression\n",
                            "A\tGene Expression\nB\tGene Expression\n",
                            "ENSEMBL\tSYMBOL\tCHR\nE1\tA\t1\nE2\tB\t1\n", "\"x\"\n\"1\" \"A\"\n\"2\" \"B\"\n",
                            ",0\n0,A\n1,B\n", "gene\tlength\nA\t10\nB\t20\n", "symbol,id\nA,E1\nB,E2\n"}) {
    check_reads({{"matrix.mtx", market_genes_by_cells}, {"genes.tsv", genes}, {"barcodes.tsv", "a\nb\nc\n"}});
  }
  for (const char* cells : {"barcode\na\nb\nc\n", "\"x\"\n\"1\" \"a\"\n\"2\" \"b\"\n\"3\" \"c\"\n",
                            "\"\",\"x\"\n1,a\n2,b\n3,c\n", "sample,bc_wells\ns,a\ns,b\ns,c\n"}) {
    check_reads({{"matrix.mtx", market_genes_by_cells}, {"barcodes.tsv", cells}, {"genes.tsv", "A\nB\n"}});
  }
  const Dataset spaced = load_files({{"matrix.mtx", market_genes_by_cells},
                                     {"genes.tsv", "gene 1\ngene 2\n"},
                                     {"barcodes.tsv", "a 1\nb 1\nc 1\n"}});
  CHECK(spaced.genes == Names{"gene 1", "gene 2"});
  CHECK(spaced.cells == Names{"a 1", "b 1", "c 1"});
  CHECK_REFUSED(
      load_files(
          {{"matrix.mtx", market_genes_by_cells}, {"genes.tsv", "Z\nA\nB\n"}, {"barcodes.tsv", "a\nb\nc\n"}}),
      "list 3 genes and 3 barcodes");
}

TEST_CASE_FIXTURE(CounterFolder, "the lists are found under the names that counters and archives give them") {
  const std::string cells = "a\nb\nc\n";
  const std::string genes = "A\nB\n";
  check_reads(
      {{"GSE9_counts.mtx", market_genes_by_cells}, {"GSE9_genes.tsv", genes}, {"GSE9_barcodes.tsv", cells}});
  check_reads({{"matrix_d0.mtx.gz", market_genes_by_cells},
               {"features_d0.txt.gz", genes},
               {"barcodes_d0.txt", cells}});
  check_reads({{"E-1.counts.mtx", market_genes_by_cells},
               {"E-1.counts.mtx_rows", "A\tA\nB\tB\n"},
               {"E-1.counts.mtx_cols", cells}});
  check_reads({{"alevin/quants_mat.mtx", market_cells_by_genes},
               {"alevin/quants_mat_cols.txt", genes},
               {"alevin/quants_mat_rows.txt", cells}});
  check_reads({{"cells_x_genes.mtx", market_cells_by_genes},
               {"cells_x_genes.genes.txt", "E1\nE2\n"},
               {"cells_x_genes.genes.names.txt", genes},
               {"cells_x_genes.barcodes.txt", cells}});
  CHECK(load_dataset({.data = path(), .gene_names = "id"}).genes == Names{"E1", "E2"});
  CHECK_REFUSED(find_genes(load_dataset({.data = path()}), {"E1"}, "target"), "with --gene-names id");

  check_reads({{"count_matrix.mtx", market_cells_by_genes},
               {"all_genes.csv", "gene_id,gene_name,genome\nE1,A,mm\nE2,B,mm\n"},
               {"cell_metadata.csv", "bc_wells,day\na,0\nb,2\nc,2\n"}});
  CHECK(load_dataset({.data = path(), .time = "day"}).groups.sizes == std::vector{1, 2});

  write_all({{"two/d0_matrix.mtx", market_genes_by_cells},
             {"two/d2_matrix.mtx", market_genes_by_cells},
             {"two/GSE1_genes.tsv", genes},
             {"two/d0_barcodes.tsv", cells}});
  CHECK(load_dataset({.data = path("two/d0_matrix.mtx")}).genes == Names{"A", "B"});
  CHECK_REFUSED(load_dataset({.data = path("two/d2_matrix.mtx")}), "needs d2_barcodes.tsv");
}

TEST_CASE_FIXTURE(CounterFolder, "a square matrix says which way it was read") {
  const Files files{{"matrix.mtx", "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n"},
                    {"genes.tsv", "A\nB\n"},
                    {"barcodes.tsv", "a\nb\n"}};
  CHECK(values_of(load_files(files)) == GeneValues{{1, 3}, {2, 4}});
  CHECK_SAYS(describe(load_files(files)), "say --genes-in columns");
  CHECK(values_of(load_files(files, {.genes_in = "columns"})) == GeneValues{{1, 2}, {3, 4}});
}

struct SampleFolder : CounterFolder {
  SampleFolder() {
    write_all({{"GSM1_d1_matrix.mtx", market_genes_by_cells},
               {"GSM1_d1_features.tsv", "E1\tA\nE2\tB\n"},
               {"GSM1_d1_barcodes.tsv", "a\nb\nc\n"},
               {"d10/outs/filtered_feature_bc_matrix/matrix.mtx",
                "%%MatrixMarket matrix array real general\n3 1\n8\n9\n3\n"},
               {"d10/outs/filtered_feature_bc_matrix/features.tsv", "E3\tC\nE2\tB_renamed\nE1\tA\n"},
               {"d10/outs/filtered_feature_bc_matrix/barcodes.tsv", "a\n"}});
  }

  Dataset load_sheet(const std::string& sheet, InputOptions options = {.time = "day"}) {
    options.data = path();
    options.samples = write("sheet.csv", sheet);
    return load_dataset(options);
  }
};

TEST_CASE_FIXTURE(SampleFolder,
                  "samples are joined by gene, with times from the sheet and barcodes kept apart") {
  for (const char* sheet :
       {"sample,day\nd1,1\nd10,10\n", "day;sample;file\n1;d1;GSM1_d1_matrix.mtx\n10,0;d10;d10\\outs\n",
        "My samples\n,run,day\n0,d1,1\n1,d10,10\n"}) {
    CAPTURE(sheet);
    const Dataset data = load_sheet(sheet);
    CHECK(data.genes == Names{"A", "B"});
    CHECK(data.cells == Names{"d1_a", "d1_b", "d1_c", "d10_a"});
    CHECK(values_of(data) == GeneValues{{5, 0, 2, 3}, {0, 7, 1, 9}});
    CHECK(data.groups.times == std::vector{1.0, 10.0});
    CHECK_SAYS(describe(data), "Left out 1 gene that not every sample has: \"C\"");
    CHECK(describe(data).find("missing from") == std::string::npos);
  }
  const std::string cells = write("cells.csv", "cell,t\nd10_a,0\nGSM1_b,1\n");
  CHECK(values_of(load_sheet("sample\nGSM1\nd10\n", {.cells = cells, .time = "t"})) ==
        GeneValues{{3, 0}, {9, 7}});
  CHECK_SAYS(describe(load_sheet("sample,day\nGSM1,1\n")), "sheet.csv: \"d10\"");
}

TEST_CASE_FIXTURE(SampleFolder, "the other columns of a sheet are covariates") {
  const InputOptions options{.time = "day", .covariates = {"donor", "dose"}};
  const Dataset data = load_sheet("sample,day,donor,dose\nd1,3,x,0.5\nd10,2,y,1.5\n", options);
  REQUIRE(data.covariates.size() == 2);
  CHECK(data.covariates[0].categorical);
  CHECK(data.covariates[0].values == std::vector<double>{0, 1, 1, 1});
  CHECK(data.covariates[1].values == std::vector<double>{1.5, 0.5, 0.5, 0.5});
  CHECK_REFUSED(load_sheet("sample,day,donor,dose\nd1,3,x,1\nd10,2,y,-2147483648\n", options),
                "\"dose\" is missing in 1 cell");
  CHECK_REFUSED(load_sheet("sample,day,donor,doses\nd1,3,x,1\n", options), "did you mean \"doses\"");
}

TEST_CASE_FIXTURE(SampleFolder,
                  "a sample that is absent, unclear, repeated or of other genes is refused by line") {
  CHECK_REFUSED(load_dataset({.data = path("."), .time = "day", .samples = path("none.csv")}), "cannot read");
  CHECK_REFUSED(load_sheet("sample,day\nd1,1\nd2,2\n"), "line 3: \"d2\" is no file");
  CHECK_REFUSED(load_sheet("sample,day\nd1,1\nGSM1,2\n"), "line 3: \"GSM1\" is the sample of line 2 again");
  CHECK_REFUSED(load_sheet("sample,days\nd1,1\n"), "did you mean \"days\"");
  write_all({{"GSM2_d1_matrix.mtx", market_genes_by_cells},
             {"GSM2_d1_genes.tsv", "Y\nZ\n"},
             {"GSM2_d1_barcodes.tsv", "a\nb\nc\n"}});
  CHECK_REFUSED(load_sheet("sample,day\nd1,1\n"), "may be any of");
  CHECK_REFUSED(load_sheet("sample,day\nGSM1,1\nGSM2,2\n"), "line 3: sample \"GSM2\": its genes");
  CHECK_REFUSED(load_dataset({.data = path(), .time = "day"}), "join them with --samples");
}

}  // namespace
}  // namespace tvnet
