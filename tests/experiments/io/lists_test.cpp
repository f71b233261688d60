#include "experiments/engine/files/csv.hpp"
#include "experiments/io/edge_table.hpp"
#include "experiments/io/gene_list.hpp"
#include "tests/experiments/io/input_files.hpp"

namespace tvnet {
namespace {

Names edges_as_text(const EdgeTable& table) {
  Names edges;
  for (const ListedEdge& row : table.edges) {
    edges.push_back(table.genes[row.from] + ">" + table.genes[row.to] +
                    (table.times.empty() ? "" : "@" + table.times[row.time]) +
                    (table.has_values ? "=" + format_number(row.score) : ""));
  }
  return edges;
}

TEST_CASE_FIXTURE(InputFiles, "a gene list is read with or without a header") {
  for (const std::string list :
       {"A\nB\n\nTF\nA\n", "A, B, TF\n", "A B TF", "# mine\nGene symbol\r\nA\r\nB\r\nTF", "TF\nA\nB\nTF\n",
        "\"\",\"x\"\n\"1\",\"A\"\n\"2\",\"B\"\n\"3\",\"TF\"\n", "rank,gene\n1,A\n2,B\n3,TF\n"}) {
    CAPTURE(list);
    CHECK(read_gene_list(write("genes.txt", list)) == Names{"A", "B", "TF"});
  }
  CHECK_REFUSED(read_gene_list(write("genes.txt", "gene\n")), "names no gene");
}

TEST_CASE_FIXTURE(InputFiles, "weighted edges are read from each tool's form") {
  for (const std::string edges : {
           "Gene1\tGene2\tEdgeWeight\nA\tB\t0.5\nB\tC\t-2\n",
           "TF,target,importance,regulation,rho\nA,B,0.5,1,0.3\nB,C,-2,-1,0.1\n",
           ",TF,target,importance\n7,A,B,0.5\n3,B,C,-2\n",
           "\"regulatoryGene\" \"targetGene\" \"weight\"\n\"1\" \"A\" \"B\" 0.5\n\"2\" \"B\" \"C\" -2\n",
           "lambda;target;regulator\n0,5;B;A\n-2;C;B\n",
           "My edges\n\nx,y,z\nA,B,0.5\nB,C,-2\n",
           "A B 0.5\nB C -2\n",
       }) {
    CAPTURE(edges);
    CHECK(edges_as_text(read_edge_table(write("edges.csv", edges))) == Names{"A>B=0.5", "B>C=-2"});
  }
}

TEST_CASE_FIXTURE(InputFiles, "a reference keeps its repeats and self-loops, and its signs are not weights") {
  for (const std::string edges : {"Gene1,Gene2,Type\nA,B,+\nA,A,-\nA,B,+\n",
                                  "source,target,sign\nA,B,1\nA,A,-1\nA,B,1\n", "A\tB\nA\tA\nA\tB\n"}) {
    const EdgeTable table = read_edge_table(write("edges.csv", edges));
    CHECK(edges_as_text(table) == Names{"A>B", "A>A", "A>B"});
    CHECK(table.warnings.empty());
  }
  CHECK_SAYS(read_edge_table(write("edges.csv", "left,right\nA,B\nB,C\n")).warnings.at(0),
             "if it is a header");
}

TEST_CASE_FIXTURE(InputFiles, "our own tables are read back with their times and unguarded names") {
  CsvWriter writer(path("edges.csv"), {"gene1", "gene2", "time", "weight"});
  writer.text("=1+1").text("a,\"b\"").text("12h").number(0.25).end_row();
  writer.text("`id`").text("<b>x</b>").text("0h").number(1).end_row();
  writer.commit();
  CHECK(edges_as_text(read_edge_table(path("edges.csv"))) ==
        Names{"=1+1>a,\"b\"@12h=0.25", "`id`><b>x</b>@0h=1"});

  const std::string coefficients = write("c.csv", "target,predictor,time,median,mean\nB,A,1,0.5,0.75\n");
  CHECK(edges_as_text(read_edge_table(coefficients)) == Names{"A>B@1=0.5"});
  CHECK(edges_as_text(read_edge_table(coefficients, {.value_column = "mean"})) == Names{"A>B@1=0.75"});
  CHECK(read_edge_table(write("none.csv", "gene1,gene2,time,weight\n")).edges.empty());
}

TEST_CASE_FIXTURE(InputFiles, "a file that is not a table of edges is refused") {
  const auto read = [&](const char* text) {
    return read_edge_table(write("e.csv", text), {.needs_values = true});
  };
  CHECK_REFUSED(read("A\nB\n"), "needs two columns of genes");
  CHECK_REFUSED(read("gene,score\nA,1\n"), "needs two columns of genes");
  CHECK_REFUSED(read(",A,B\nA,0,1\nB,1,0\n"), "looks like a matrix");
  CHECK_REFUSED(read("A,B\nB,C\n"), "no column of numbers");
  CHECK_REFUSED(read("A,B,1,2\nB,C,3,4\n"), "several columns of numbers");
  CHECK_REFUSED(read("A,B,1\nB,C,NaN\n"), "line 2: \"NaN\" in column 3");
  CHECK_REFUSED(read("A,B,1\n,C,2\nA,C,2\n"), "line 2: a gene's name is empty");
}

}  // namespace
}  // namespace tvnet
