#include <cmath>

#include "tests/experiments/io/input_files.hpp"

namespace tvnet {
namespace {

TEST_CASE_FIXTURE(InputFiles, "repeated gene names get suffixes that no other gene has") {
  const Dataset data = load("time,A,A-1,A,A,2-Sep\n0,1,2,3,4,5\n1,0,0,0,0,0\n");
  CHECK(data.genes == Names{"A", "A-1", "A-2", "A-3", "2-Sep"});
  CHECK_SAYS(describe(data), "Renamed 2 genes whose name was repeated: \"A-2\", \"A-3\"");
  CHECK_SAYS(describe(data), "turned into a date: \"2-Sep\"");
}

TEST_CASE_FIXTURE(InputFiles, "repeated cell names are refused where they make the join ambiguous") {
  const std::string repeated = "cell,time,A,B\nc1,0,1,2\nc1,1,3,4\n";
  CHECK_SAYS(describe(load(repeated)), "Kept 1 cell whose name was repeated: \"c1\"");
  CHECK_REFUSED(load(repeated, {}, "cell,time\nc1,0\n"), "more than one cell named \"c1\"");
  const std::string matrix = "gene,c1,c2\nA,1,2\nB,4,3\n";
  CHECK_REFUSED(load(matrix, {}, "cell,time\nc1,0\nc2,1\nc1,1\n"), "line 4: cell \"c1\" is listed again");
  CHECK_SAYS(describe(load(matrix, {}, "cell,time\nc1,0\nc2,1\nc1,0\n")), "Ignored 1 repeated row");
}

TEST_CASE_FIXTURE(InputFiles, "cells on one side only are counted on each side") {
  const Dataset data = load("gene,c1,c2,c3\nA,1,2,3\nB,6,5,4\n", {}, "cell,time\nc3,0\nc1,1\nx,1\ny,1\n");
  CHECK(values_of(data) == GeneValues{{3, 1}, {4, 6}});
  CHECK_SAYS(describe(data), "Left out 1 cell of the data missing from");
  CHECK_SAYS(describe(data), "missing from the data: \"x\", \"y\"");
}

TEST_CASE_FIXTURE(InputFiles, "cell names in another case, or as R rewrites them, are still joined") {
  const Dataset data = load("gene,ac.1,X5G.1\nA,1,2\nB,4,3\n", {}, "cell,time\n5G-1,0\nAC-1,1\n");
  CHECK(values_of(data) == GeneValues{{2, 1}, {3, 4}});
  CHECK_SAYS(describe(data), "as R rewrites them");
}

TEST_CASE_FIXTURE(InputFiles, "missing and infinite values are refused until the user says what to do") {
  const std::string matrix =
      "cell,time,A,B,C\nc1,0,1,NA,2\nc2,0,2,5,3\nc3,1,3,1e39,5\nc4,1,4,6,7\nc5,NA,,1,1\n";
  CHECK_REFUSED(load(matrix), "2 missing or infinite values (the first is gene \"B\" in cell \"c1\")");
  CHECK(values_of(load(matrix, {.missing = "zero"}))[1] == std::vector<float>{0, 5, 0, 6});
  CHECK_SAYS(describe(load(matrix, {.missing = "zero"})), "Put zero for 2 missing");
  CHECK(load(matrix, {.missing = "drop-cells"}).cells == Names{"c2", "c4"});
  const Dataset data = load(matrix, {.missing = "drop-genes"});
  CHECK(data.genes == Names{"A", "C"});
  CHECK_REFUSED(find_genes(data, {"B"}, "target"), "target \"B\" has missing values");
  CHECK_REFUSED(load(matrix, {.missing = "mean"}), "--missing is \"mean\"");
}

TEST_CASE_FIXTURE(InputFiles, "genes that are constant over the cells in use are left out") {
  const Dataset data = load("time,A,Z,K,B\n0,1,0,2,3\n1,0,0,2,4\nNA,1,1,1,1\n");
  CHECK(data.genes == Names{"A", "B"});
  CHECK_SAYS(describe(data), "Left out 2 constant genes");
  CHECK_REFUSED(find_genes(data, {"K"}, "target"), "target \"K\" has the same value in every cell");
  CHECK_REFUSED(load("time,A,B\n0,1,2\n1,1,3\n"), "only one gene that varies");
}

TEST_CASE_FIXTURE(InputFiles, "cells are scaled to the median library size before the logarithm") {
  const std::string counts = "time,A,B\n0,1,3\n0,8,0\n1,4,12\n1,0,0\n";
  CHECK(values_of(load(counts, {.normalize = true})) == GeneValues{{2, 8, 2, 0}, {6, 0, 6, 0}});
  const auto log = [](double x) { return static_cast<float>(std::log(x)); };
  CHECK(values_of(load(counts, {.log1p = true}))[0] == std::vector<float>{log(2), log(9), log(5), 0});
  const Dataset data = load(counts, {.normalize = true, .log1p = true});
  CHECK(values_of(data)[0] == std::vector<float>{log(3), log(9), log(3), 0});
  CHECK(data.warnings == Names{"Kept 1 cell in which every gene is zero: \"4\"."});
}

TEST_CASE_FIXTURE(InputFiles, "values on a doubtful scale are pointed out") {
  const std::string counts = "time,A,B\n0,1,3\n1,8,0\n";
  CHECK_SAYS(describe(load(counts)), "raw counts (whole numbers up to 8); consider --normalize and --log1p");
  CHECK_SAYS(describe(load(counts, {.log1p = true})), "consider --normalize, as");
  CHECK_SAYS(describe(load("time,A,B\n0,1.5,3\n1,800,0\n")), "do not look like logarithms");
  CHECK_SAYS(describe(load("time,A,B\n0,1.5,3\n1,8,0\n", {.log1p = true})), "may be logarithms already");
  CHECK_REFUSED(load("cell,time,A,B\nx,0,1,3\ny,1,-0.5,0\n", {.log1p = true}),
                "gene \"A\" in cell \"y\" is -0.5");
}

TEST_CASE_FIXTURE(InputFiles, "targets are found exactly, and an absent one gets near matches") {
  const Dataset data = load("time,MYOG,MYOD1,DES\n0,1,2,3\n1,0,0,0\n");
  CHECK(find_genes(data, {"DES", " MYOG", "DES"}, "target") == std::vector{2, 0});
  CHECK_REFUSED(find_genes(data, {"Des"}, "target"),
                "target \"Des\" is not in the data; did you mean \"DES\"");
  CHECK_REFUSED(find_genes(data, {"Des", "MYDO1"}, "target"), "did you mean \"MYOD1\"");

  const GeneMatches matches = match_genes(data, {"DES", "SOX2", "MYOG", "DES"}, "regulator");
  CHECK(matches.rows == std::vector{0, 2});
  CHECK_SAYS(matches.warning.value(), "Ignored 1 of 4 regulators");
  CHECK(!match_genes(data, {"DES"}, "regulator").warning);
  CHECK_REFUSED(match_genes(data, {"Myog"}, "regulator"), "did you mean \"MYOG\"");
}

}  // namespace
}  // namespace tvnet
