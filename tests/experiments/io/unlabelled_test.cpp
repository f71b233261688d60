// Text matrices whose names or times are absent, or not where they usually are.
#include "tests/experiments/io/input_files.hpp"

namespace tvnet {
namespace {

struct UnlabelledFiles : InputFiles {
  Key clean = load("time,A,B,C\n0,589,7,1\n0,1080,15,0\n6,292,7,4\n6,31,2,9\n").key;
  std::string genes_by_cells = "589\t1080\t292\t31\n7\t15\t7\t2\n1\t0\t4\t9\n";
  std::string cells_by_genes = "589 7 1\n1080 15 0\n292 7 4\n31 2 9\n";
};

TEST_CASE_FIXTURE(UnlabelledFiles, "a first gene whose counts all differ is not taken for names") {
  const std::string rows = ",B,C,time\n589,7,1,0\n1080,15,0,0\n292,7,4,6\n31,2,9,6\n";
  CHECK(load("A" + rows).key == clean);
  CHECK_SAYS(describe(load("A" + rows)),
             "read as values and not as names; if that is wrong, say --first-column names");
  CHECK(load("A" + rows, {.first_column = "names"}).cells == Names{"589", "1080", "292", "31"});
  CHECK(load("mouse_id" + rows).genes == Names{"B", "C"});

  for (const char* matrix :
       {"A,B,C,time\n3,7,1,0\n8,5,0,0\n20,7,4,6\n", "A,B,C,time\n8,7.5,1,0\n3,5,0,0\n20,7,4,6\n"}) {
    CHECK_SAYS(describe(load(matrix)),
               "read as names and not as values; if that is wrong, say --first-column values");
    CHECK(load(matrix, {.first_column = "values"}).genes == Names{"A", "B", "C"});
  }
}

TEST_CASE_FIXTURE(UnlabelledFiles,
                  "the bookkeeping of other tools is pointed out, and genes like it are not") {
  const auto warnings = [&](const std::string& name) {
    return describe(load("cell,time,A," + name + "\nx,0,1.5,3\ny,1,2,1\n"));
  };
  for (const std::string name :
       {"Unnamed: 0", "Unnamed: 0.1", "X", "X.1", "...1", "nCount_SCT", "percent.ribo", "RNA_snn_res.0.8",
        "PC_12", "Size_Factor", "num_genes_expressed", "slingPseudotime_2", "Lineage1", "pct_counts_ribo"}) {
    CHECK_SAYS(warnings(name), "(if so, list it in --ignore): \"" + name + "\"");
  }
  for (const char* name : {"PC", "PCNA", "XIST", "DCN", "UMPS", "ID1", "SLIT2"})
    CHECK(warnings(name).find("--ignore") == std::string::npos);

  std::string counted = "cell,time,A,n\n";
  for (int row = 0; row < 10; ++row)
    counted += "c,0,0." + std::to_string(row) + "," + std::to_string(row) + "\n";
  CHECK_SAYS(describe(load(counted)), "--ignore): \"n\"");
}

TEST_CASE_FIXTURE(UnlabelledFiles, "numbered genes are not joined to numbered cells") {
  const std::string cells = "cell,time\n0,0\n1,0\n2,6\n3,6\n";
  const std::string rows = "\n0,589,1080,292,31\n1,7,15,7,2\n2,1,0,4,9\n";
  for (const std::string header : {",0,0,0,0", ",a,a,b,b", ",t0,t0.1,t6,t6.1"}) {
    CHECK_REFUSED(load(header + rows, {}, cells), "--genes-in rows or --genes-in columns");
    CHECK(values_of(load(header + rows, {.genes_in = "rows", .by_position = true}, cells))[1] ==
          std::vector<float>{7, 15, 7, 2});
  }
  CHECK_REFUSED(load("gene,a,b,c,d" + rows, {}, cells + "4,6\n"), "are headed as genes");
  CHECK(load(",A,B\n0,1,2\n1,2,1\n2,5,5\n", {}, cells).genes == Names{"A", "B"});
}

TEST_CASE_FIXTURE(UnlabelledFiles, "a row of values is not taken for a header") {
  CHECK_REFUSED(load("1\t1.946\t1.386\n1\t2.485\t2.303\n2\t1.386\t2.398\n", {.time = "1"}),
                "is missing: its first row");
  CHECK_REFUSED(load("0,589,7\n0,1080,15\n6,292,7\n", {.time = "0"}), "is missing: its first row");
  CHECK_REFUSED(load("0h,589,7\n0h,1080,15\n6h,292,7\n", {.time = "0h"}), "is missing: its first row");
  CHECK_REFUSED(load("a,5,7\nb,1,15\nc,2,7\n", {}, "cell,time\na,0\nb,0\nc,1\n"),
                "is missing: its first row");
  CHECK_REFUSED(load(cells_by_genes), "if its header is missing, say --no-header");
  CHECK_REFUSED(load("gene,a,b,c\nY,1,2,3\nZ,3,1,2\n", {.time = "0"}, "a,0\nb,0\nc,1\n"),
                "line 1: the header is missing");
  CHECK(load("cell,101.5,202.3\na,1,2\nb,2,1\n", {}, "cell,time\na,0\nb,1\n").genes ==
        Names{"101.5", "202.3"});
  CHECK(load("time,7157,4609\n0,1,2\n1,2,1\n").genes == Names{"7157", "4609"});
  CHECK(load("0,1,2\n0,1,2\n1,2,1\n", {.time = "0"}).genes == Names{"1", "2"});
}

TEST_CASE_FIXTURE(UnlabelledFiles, "a bare matrix is joined by position to lists of its genes and times") {
  const InputOptions bare{.gene_names_file = write("genes.txt", "A\nB\nC\n"), .by_position = true};
  for (const std::string& matrix : {genes_by_cells, cells_by_genes}) {
    for (const char* times :
         {"0\n0\n6\n6\n", "time\n0\n0\n6\n6\n", "0,0,6,6\n", "batch,time\nx,0\nx,0\ny,6\ny,6\n"})
      CHECK(load(matrix, bare, times).key == clean);
  }
  InputOptions numbered = bare;
  numbered.time = "2";
  CHECK(load(genes_by_cells, numbered, "x,0\nx,0\ny,6\ny,6\n").key == clean);
  CHECK_REFUSED(load(genes_by_cells, bare, "0\n0\n6\n"), "has 3 rows and 4 columns of numbers, but");
  CHECK_REFUSED(load("1,2,3\n4,5,6\n9,8,7\n", bare, "0\n0\n6\n"), "as many rows as columns");
  CHECK_REFUSED(load(genes_by_cells, {}, "time\n0\n0\n6\n6\n"), "say --by-position");
  CHECK_SAYS(
      describe(load("gene,a,b\nA,1,2\nB,2,1\nC,0,1\n", {.by_position = true}, "cell,time\nb,0\na,1\n")),
      "in another order");

  const std::string timed = "0,589,7,1\n0,1080,15,0\n6,292,7,4\n6,31,2,9\n";
  CHECK(load(timed, {.time = "1", .gene_names_file = write("genes.txt", "gene\nA\nB\nC\n")}).key == clean);
  CHECK(load(timed, {.time = "1", .no_header = true}).genes == Names{"2", "3", "4"});
}

TEST_CASE_FIXTURE(UnlabelledFiles, "times are taken from the header, replicates included") {
  const std::string rows = "\nA,589,1080,292,31\nB,7,15,7,2\nC,1,0,4,9\n";
  CHECK(load("time,0,0,6,6" + rows).key == clean);
  CHECK(describe(load("time,0,0,6,6" + rows)).find("repeated") == std::string::npos);
  CHECK(load("time,0,NA,6,6" + rows).groups.sizes == std::vector{1, 2});
  CHECK_REFUSED(load("time,0,about 0,6,6" + rows), "not times on one scale (\"about 0\"");
  CHECK(load("gene,0,0,6,6" + rows, {.time = "header"}).key == clean);
  CHECK(load("gene,6h_rep1,0h_rep1,0h_rep2,6h_rep2" + rows, {.time = "header"}).cells ==
        Names{"0h_rep1", "0h_rep2", "6h_rep1", "6h_rep2"});
  CHECK(load("time,stem,stem,old,old" + rows, {.order = {"stem", "old"}}).groups.sizes == std::vector{2, 2});
  CHECK(load("time,0,0,6\n7157,1,2,3\n4609,3,1,2\n").genes == Names{"7157", "4609"});
  CHECK_REFUSED(load("gene,0h,0h,6h,6h" + rows), "say --time header");
  CHECK_SAYS(describe(load("time,0,0.1,6,6.1" + rows)), "numbered the replicates");
  CHECK_REFUSED(load("time,0,1\nstem,1,2\nstem,3,3\nold,2,1\n"), "are its header or its first column");
  CHECK(load("time,0,1\nstem,1,2\nold,2,1\n", {.order = {"stem", "old"}}).genes == Names{"0", "1"});
}

TEST_CASE_FIXTURE(UnlabelledFiles, "GEO's series matrix is read, with times from a table or from its notes") {
  std::string notes = "!Series_title\t\"Cells, over time; invented\"\n\n";
  for (int line = 0; line < 1200; ++line) notes += "!Series_contributor\t\"A,,B\"\n";
  notes +=
      "!Sample_characteristics_ch1\t\"sex: f\"\t\"time: 0\"\t\"sex: m\"\t\"sex: f\"\n"
      "!Sample_characteristics_ch1\t\"time: 0\"\t\"\"\t\"time: 6\"\t\"time: 6\"\n"
      "!series_matrix_table_begin\n\"ID_REF\"\t\"G1\"\t\"G2\"\t\"G3\"\t\"G4\"\n";
  const std::string rows = "\"A\"\t589\t1080\t292\t31\n\"B\"\t7\t15\t7\t2\n\"C\"\t1\t0\t4\t9\n";
  const std::string end = "!series_matrix_table_end\n";
  CHECK(load(notes + rows + end, {}, "sample,time\nG1,0\nG2,0\nG3,6\nG4,6\n").key == clean);
  CHECK(load(notes + rows + end).key == clean);
  CHECK_REFUSED(load(notes + rows + end, {.time = "day"}), "(it has \"sex\", \"time\")");
  CHECK(load(notes + rows + end, {.missing = "drop-cells", .covariates = {"sex"}}).cells ==
        Names{"G1", "G3", "G4"});
  CHECK_REFUSED(load(notes + rows), "cut short");
  CHECK_REFUSED(load(notes + end), "supplementary files");
}

TEST_CASE_FIXTURE(UnlabelledFiles, "a gene that is asked for by its other name gets the flag that finds it") {
  const Dataset data = load("gene_id,gene_name,a,b\nE1,A,1,2\nE2,B,2,1\n", {}, "cell,time\na,0\nb,1\n");
  CHECK_REFUSED(find_genes(data, {"B"}, "target"), "has it with --gene-names gene_name");
  CHECK_REFUSED(match_genes(data, {"B"}, "regulator"), "has it with --gene-names gene_name");
}

}  // namespace
}  // namespace tvnet
