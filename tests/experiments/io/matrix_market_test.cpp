#include "tests/experiments/io/input_files.hpp"

namespace tvnet {
namespace {

struct TenxFolder : InputFiles {
  TenxFolder() {
    write("GSM1_features.tsv.gz",
          "E1\tA\tGene Expression\nE2\tCD3\tAntibody Capture\nE3\tB\tGene Expression\n");
    write("GSM1_barcodes.tsv", "AA-1\nAC-1\n");
  }

  Dataset load_matrix(const std::string& body, InputOptions options = {},
                      const std::string& kind = "integer general") {
    write("GSM1_matrix.mtx.gz", "%%MatrixMarket matrix coordinate " + kind + "\n%comment\n" + body);
    options.data = path();
    return load_dataset(options);
  }
};

TEST_CASE_FIXTURE(TenxFolder,
                  "a 10x folder gives its genes, in any order of entries and either orientation") {
  for (const char* body : {"3 2 4\n3 2 7\n2 1 9\n1 2 2\n1 1 5\n",
                           "3 2 5\n1 2 2\n1\t1\t4\n3 2 7e0\n1 1 1\n3 1 0\n", "2 3 3\n1 1 5\n2 1 2\n2 3 7"}) {
    const Dataset data = load_matrix(body);
    CHECK(data.genes == Names{"A", "B"});
    CHECK(data.cells == Names{"AA-1", "AC-1"});
    CHECK(values_of(data) == GeneValues{{5, 2}, {0, 7}});
    CHECK(data.matrix.nonzeros() == 3);
    CHECK_SAYS(describe(data), "another type than Gene Expression: \"CD3\"");
  }
  const Dataset pattern = load_matrix("3 2 2\n1 1\n3 2\n", {.gene_names = "id"}, "pattern general");
  CHECK(pattern.genes == Names{"E1", "E3"});
  CHECK(values_of(pattern) == GeneValues{{1, 0}, {0, 1}});
}

TEST_CASE_FIXTURE(TenxFolder, "a Matrix Market file that is wrong or cut short is refused by line") {
  CHECK_REFUSED(load_matrix("3 2 3\n1 1 5\n"), "ends after 1 of its 3 entries");
  CHECK_REFUSED(load_matrix("3 2 1\n1 1 5\n1 2 5\n"), "line 5: there are more entries");
  CHECK_REFUSED(load_matrix("3 2 1\n4 1 5\n"), "line 4: \"4\" is not a whole number from 1 to 3");
  CHECK_REFUSED(load_matrix("3 2 1\n1 0 5\n"), "\"0\" is not a whole number from 1 to 2");
  CHECK_REFUSED(load_matrix("3 2 1\n1 1\n"), "is not 3 numbers");
  CHECK_REFUSED(load_matrix("4 2 0\n"), "is 4 x 2, but the files beside it list 3 genes and 2 barcodes");
  CHECK_REFUSED(load_matrix("3 2 0\n", {}, "real symmetric"), "line 1");
}

TEST_CASE_FIXTURE(TenxFolder, "10x data says what it lacks") {
  CHECK_REFUSED(load_dataset({.data = path()}), "neither 10x's matrix.mtx nor");
  CHECK_REFUSED(load_matrix("3 2 0\n", {.time = "day"}), "holds no times; give a table of barcodes");
  CHECK_REFUSED(load_matrix("3 2 0\n", {.layer = "raw"}), "--layer does not apply");
  std::filesystem::remove(path("GSM1_barcodes.tsv"));
  CHECK_REFUSED(load_matrix("3 2 0\n"), "needs GSM1_barcodes.tsv beside it");
}

}  // namespace
}  // namespace tvnet
