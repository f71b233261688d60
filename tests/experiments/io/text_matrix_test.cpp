#include "tests/experiments/io/input_files.hpp"

namespace tvnet {
namespace {

constexpr std::string_view gene_rows = "gene,c1,c2,c3,c4\nA,1.5,0,2.25,4\nB,0,3,0.1,-2\nC,7,8,0,1\n";
constexpr std::string_view cell_times = "cell,time\nc1,12\nc2,0\nc3,12\nc4,0\n";

void check_is_the_example(const Dataset& data) {
  CHECK(data.genes == Names{"A", "B", "C"});
  CHECK(data.cells == Names{"c2", "c4", "c1", "c3"});
  CHECK(values_of(data) == GeneValues{{0, 4, 1.5F, 2.25F}, {3, -2, 0, 0.1F}, {8, 1, 7, 0}});
  CHECK(data.time_labels == Names{"0", "12"});
  CHECK(data.groups.sizes == std::vector{2, 2});
  CHECK(data.groups.times == std::vector{0.0, 12.0});
}

TEST_CASE_FIXTURE(InputFiles, "a clean matrix is sorted by time, holds no zeros and raises no warning") {
  const Dataset data = load(gene_rows, {}, cell_times);
  check_is_the_example(data);
  CHECK(data.matrix.nonzeros() == 9);
  CHECK(describe(data) == "3 genes and 4 cells in 2 time groups:\n   0: 2 cells\n  12: 2 cells");

  std::vector<double> stretch(3, 99);
  data.matrix.view().read(1, 1, stretch);
  CHECK(stretch == std::vector<double>{-2, 0, 0.1F});
}

TEST_CASE_FIXTURE(InputFiles, "a matrix as people save it gives the clean file's result") {
  const Key clean = load(gene_rows, {}, cell_times).key;
  for (const std::string matrix : {
           "\tc1\tc2\tc3\tc4\r\nA\t1.5\t0\t2.25\t4\r\nB\t-0\t3\t1e-1\t-2\r\nC\t7\t8\t0.0\t1",
           "c1,c2,c3,c4\nA,1.5,0,2.25,4\nB,0,3,0.1,-2\nC,7,8,0,1\n",
           "\"c1\" \"c2\" \"c3\" \"c4\"\n\"A\" 1.5 0 2.25 4\n\"B\" 0 3 0.1 -2\n\"C\" 7 8 0 1\n",
           "c1;c2;c3;c4\n\nA;1,5;0;2,25;4\nB;0;3;0,1;-2\nC;7;8;0;1\n",
           "sep=;\ngene;c1;c2;c3;c4;\nA;1,5;0;2,25;4;\nB;0;3;0,1;-2;\nC;7;8;0;1;\n;;;;;\n",
           "gene,c1,c2,c3,c4\nA,\"1,5\",0,\"2,25\",4\nB,0,3,\"0,1\",-2\nC,7,8,0,1\n",
           "Fig; 1,,,,\nBy,me,,,\n,,,,\ngene,c1,c2,c3,c4\nA,1.5,0,2.25,4\n\nB,0,3,0.1,-2\nC,7,8,0,1\n",
           "# a, b, c, d, e\n#gene, c1, c2, c3, c4\nA, 1.5, 0, 2.25, 4\nB,0,3,.1,-2\n# note\nC,7,8,0,1\n",
           "```csv\ngene,c1,c2,c3,c4\nA,1.5,0,2.25,4\nB,0,3,0.1,-2\nC,7,8,0,1\nTotal,8.5,11,2.35,3\n```\n",
           ",symbol,c1,c2,c3,c4\n0,A,1.5,0,2.25,4\n1,B,0,3,0.1,-2\n2,C,7,8,0,1\n",
           "c2,c1,c3,c4,gene\n0,1.5,2.25,4,A\n3,0,0.1,-2,B\n8,7,0,1,C\n",
           "gene,kind,c1,c2,c3,c4\n,,tpm,tpm,tpm,tpm\nA,x,1.5,0,2.25,4\nB,x,0,3,0.1,-2\nC,y,7,8,0,1\n",
           ",A,B,C\nc1,1.5,0,7\nc2,0,3,8\nc3,2.25,0.100000001490116,0\nc4,4,-2,1\n",
           "cell,time,A,B,C\nc1,5,1.5,0,7\nc2,6,0,3,8\nc3,7,2.25,0.1,0\nc4,8,4,-2,1\n",
       }) {
    CAPTURE(matrix);
    const Dataset data = load(matrix, {}, cell_times);
    check_is_the_example(data);
    CHECK(data.key == clean);
  }
}

TEST_CASE_FIXTURE(InputFiles, "the time may be a column or a row of the matrix") {
  check_is_the_example(load("cell,A,Time,B,C\nc1,1.5,12.0,0,7\nc2,0,0,3,8\nc3,2.25,12,0.1,0\nc4,4,0,-2,1\n"));
  check_is_the_example(load("gene,c1,c2,c3,c4\nA,1.5,0,2.25,4\ntime,12,0,12,0\nB,0,3,0.1,-2\nC,7,8,0,1\n"));
  const Key clean = load(gene_rows, {}, cell_times).key;
  CHECK(load("time,A,B,C\n12,1.5,0,7\n0,0,3,8\n12,2.25,0.1,0\n0,4,-2,1\n").key == clean);
  CHECK(load("A,B,C,time\n1.5,0,7,12\n0,3,8,0\n2.25,0.1,0,12\n4,-2,1,0\n").key == clean);
  CHECK(load("cell,time,A,B,C\n1,12,1.5,0,7\n2,0,0,3,8\n3,12,2.25,0.1,0\n4,0,4,-2,1\n").key == clean);
}

TEST_CASE_FIXTURE(InputFiles, "a cell table as people save it gives the clean file's result") {
  for (const std::string cells : {
           "time\nc4,0\nc3,12\nc2,0\nc1,12\n",
           "My cells\ncell,time\nc1,12\nc2,0\nc3,12\nc4,0\n",
           "Exported;today\nCell ID;TIME\nc1;12,0\nc2;0\nc3;12\nc4;0\n",
           ",time,kind,barcode\n0,12,x,c1\n1,0,x,c2\n2,12,y,c3\n3,0,y,c4\n",
       }) {
    CAPTURE(cells);
    check_is_the_example(load(gene_rows, {}, cells));
  }
}

TEST_CASE_FIXTURE(InputFiles, "the key changes with any value, name or time") {
  const auto key = [&](const char* matrix) { return load(matrix).key; };
  const Key clean = key("time,A,B\n0,1,2\n0,0,3\n1,4,0\n");
  CHECK(key("time,A,B\n0,1,2\n0,0,3\n1,4.000001,0\n") != clean);
  CHECK(key("time,A,B\n0,0,2\n0,1,3\n1,4,0\n") != clean);
  CHECK(key("time,A,b\n0,1,2\n0,0,3\n1,4,0\n") != clean);
  CHECK(key("time,A,B\n0,1,2\n0,0,3\n2,4,0\n") != clean);
  CHECK(key("time,A,B\n0,1,2\n1,0,3\n1,4,0\n") != clean);
}

TEST_CASE_FIXTURE(InputFiles,
                  "an orientation that the names leave open is refused, and the flag settles it") {
  const std::string matrix = ",0,1,2\n0,1,2,3\n1,4,6,5\n2,9,8,7\n";
  const std::string cells = "cell,time\n0,5\n1,5\n2,6\n";
  CHECK_REFUSED(load(matrix, {}, cells), "--genes-in rows or --genes-in columns");
  CHECK(values_of(load(matrix, {.genes_in = "rows"}, cells))[0] == std::vector<float>{1, 2, 3});
  CHECK(values_of(load(matrix, {.genes_in = "columns"}, cells))[0] == std::vector<float>{1, 4, 9});
  CHECK_REFUSED(load(gene_rows, {}, "cell,time\nx,1\n"), "cells are joined by name");
  CHECK_REFUSED(load("cell,time,A\nc,1,2\n", {.genes_in = "rows"}), "--genes-in rows does not fit");
  CHECK_REFUSED(load(gene_rows), "give it as --cells");
}

TEST_CASE_FIXTURE(InputFiles,
                  "text among numbers, and commas that may separate thousands, are refused by line") {
  CHECK_REFUSED(load("time,A,B\n0,1,2\n0,3,#DIV/0!\n1,4,5\n"), "line 3: \"#DIV/0!\" in column \"B\"");
  CHECK_REFUSED(load("time\tA\tB\n0\t1\t2\n1\t1,234\t5\n"), "line 3: the comma in \"1,234\"");
  CHECK_REFUSED(load("time;A;B\n0;1.234;2\n1;1,5;5\n"),
                "line 3: \"1,5\" has a comma, but \"1.234\" on line 2");
  CHECK_REFUSED(load("time;A;B\n0;589;2\n1;1.080;5\n"), "line 3: the point in \"1.080\" may mark");
  CHECK(values_of(load("time;A;B\n0;589;0.125\n1;1.080;5\n"))[0][1] == 1.08F);
  CHECK(values_of(load("time;A;B\n0;1.946;2.000\n120;1.080;5.125\n"))[0][1] == 1.08F);
  CHECK(values_of(load("time;A;B\n0;1;2\n1;1,234;5\n"))[0][1] == 1.234F);
  CHECK(values_of(load("time\tA\tB\n0\t0,125\t2\n1\t1,234\t5\n"))[0][1] == 1.234F);
  CHECK_REFUSED(load("time,A,B\n"), "no row of numbers");
}

TEST_CASE_FIXTURE(InputFiles, "what is not a gene is left out and named") {
  const std::string matrix = "A title\ncell,time,kind,pseudotime,A,B\nc1,0,x,.1,1,2\nc2,1,y,.2,3,4\n";
  const std::string report = describe(load(matrix));
  CHECK_SAYS(report, "\"A title\"");
  CHECK_SAYS(report, "Left out 1 column of text");
  CHECK_SAYS(report, "--ignore): \"pseudotime\"");
  CHECK(load(matrix, {.ignore = {"pseudotime"}}).genes == Names{"A", "B"});
  CHECK(load(gene_rows, {.ignore = {"B"}}, cell_times).genes == Names{"A", "C"});
  CHECK_REFUSED(load(matrix, {.ignore = {"pseudotme"}}), "did you mean \"pseudotime\"");
}

TEST_CASE_FIXTURE(InputFiles, "gene names stay text, whatever they look like") {
  const std::string matrix =
      "id,symbol,c1,c2\n<b>x</b>,P,1,2\n=1+1,NA,2,1\n\"a,\"\"b\"\"\",3,3,1\n`id`,Q,1,4\nNA,R,0,1\n7,S,5,1\n";
  CHECK(load(matrix, {.ignore = {"symbol"}}, cell_times).genes ==
        Names{"<b>x</b>", "=1+1", "a,\"b\"", "`id`", "NA", "7"});
  CHECK(load(matrix, {.gene_names = "symbol"}, cell_times).genes == Names{"P", "NA", "3", "Q", "R", "S"});
}

TEST_CASE_FIXTURE(InputFiles, "a BEELINE folder is read with its pseudotime") {
  write("ExpressionData.csv", gene_rows);
  write("PseudoTime.csv", "PseudoTime1,PseudoTime2\nc1,0.9,NA\nc2,NA,0.3\nc3,0.2,0.1\nc4,0.4,NA\n");
  const Dataset data = load_dataset({.data = path(), .time = "PseudoTime1", .bins = 3});
  CHECK(data.cells == Names{"c3", "c4", "c1"});
  CHECK_SAYS(describe(data), "Left out 1 cell with a missing or infinite time: \"c2\"");
}

}  // namespace
}  // namespace tvnet
