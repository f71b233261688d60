#include "experiments/engine/drawing/write_figures.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <cstdlib>

#include "experiments/engine/files/files.hpp"
#include "experiments/engine/files/process.hpp"

namespace tvnet {
namespace {

bool mentions(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

Figure line_figure(const std::string& name, const std::string& text) {
  return {.name = name,
          .panels = {
              {.title = text,
               .x = {.label = text, .ticks = {{1, text}}},
               .series = {guide_line(0, 0, 1, 1), {.label = text, .x = {1, 2}, .y = {0.5, std::nan("")}}}}}};
}

/// Hides gnuplot, or puts another in its place.
class SearchPath {
 public:
  explicit SearchPath(const std::filesystem::path& folder) {
    const char* path = std::getenv("PATH");
    before_ = path == nullptr ? "" : path;
    setenv("PATH", folder.c_str(), 1);
  }
  SearchPath(const SearchPath&) = delete;
  SearchPath& operator=(const SearchPath&) = delete;
  ~SearchPath() { setenv("PATH", before_.c_str(), 1); }

 private:
  std::string before_;
};

TEST_CASE("a figure's data are written as a tidy table, without its decoration") {
  const TemporaryFolder out;
  write_figures(out.path(), {line_figure("a", "=1,x")});
  CHECK(read_file(out.path() / "a.csv") ==
        "panel,title,series,label,x,y,lower,upper,value\n"
        "1,\"'=1,x\",1,\"'=1,x\",1,0.5,NA,NA,NA\n"
        "1,\"'=1,x\",1,\"'=1,x\",2,NA,NA,NA,NA\n");
  CHECK(read_file(out.path() / "a.pdf").starts_with("%PDF"));
}

TEST_CASE("users' text reaches the picture as it is") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"`echo x`", "`echo x`"},       {"\"1 '2 \"", "\"1 '2 \""},       {"@a $b #c ; }", "@a $b #c ; }"},
      {"a_b^{c} ~d", "a_b^{c} ~d"},   {"5% %s \\n \\", "5% %s \\n \\"}, {"a\nEND\nb", "a END b"},
      {"<b>&lt;", "&lt;b>&amp;lt;"},  {"&#x3c;", "&amp;\u2060#x3c;"},   {"]]>", "]]\u2060>"},
      {"Pearson's r", "Pearson's r"}, {"#1234 $08;7", "#1234 $08;7"}};
  Figure figure{.name = "text"};
  for (const auto& [text, shown] : cases) figure.panels.push_back(line_figure("", text).panels[0]);
  const TemporaryFolder out;
  const DrawnFigure drawn = write_figures(out.path(), {figure}).at(0);
  REQUIRE(drawn.problem == "");
  for (const auto& [text, shown] : cases) CHECK_MESSAGE(mentions(drawn.svg, '>' + shown + '<'), text);
  // Versions of gnuplot disagree on an escape that a digit follows.
  CHECK(mentions(read_file(out.path() / "text.gp"), R"("\043\061\062\063\064 \044\060\070\073\067")"));
}

TEST_CASE("every mark is drawn, even from constant, missing or single values") {
  const double gap = std::nan("");
  Figure figure{.name = "marks", .columns = 5};
  for (const std::vector<double>& y : {std::vector{1.0, 1.0}, {gap, gap}, {0.0}, {-1e280, 1e-280}}) {
    for (const Mark mark : {Mark::line, Mark::points, Mark::joined_points, Mark::dots, Mark::bars}) {
      figure.panels.push_back({.y = {.log = mark == Mark::points}, .series = {{"s", mark, y, y, y, y}}});
    }
    const std::vector<double> x = y.size() == 1 ? std::vector{1.0} : std::vector{1.0, 2.0};
    figure.panels.push_back({.x = {.log = true}, .heat_map = HeatMap{x, {1}, y}});
  }
  const TemporaryFolder out;
  CHECK(write_figures(out.path(), {figure}).at(0).problem == "");
}

TEST_CASE("names that clash or leave the folder are changed") {
  const TemporaryFolder out;
  const SearchPath hidden(out.path());
  const auto drawn =
      write_figures(out.path(), {line_figure("../a", ""), line_figure("b", ""), line_figure("B", "")});
  CHECK(drawn.at(0).name == "___a");
  CHECK(drawn.at(2).name == "B_2");
}

TEST_CASE("without gnuplot the data are written, and the script draws the same picture later") {
  const TemporaryFolder out;
  const std::string svg = write_figures(out.path(), {line_figure("a", "x")}).at(0).svg;
  {
    const SearchPath hidden(out.path());
    CHECK(mentions(write_figures(out.path(), {line_figure("a", "x")}).at(0).problem,
                   "gnuplot is not installed"));
  }
  CHECK(std::filesystem::exists(out.path() / "a.csv"));
  CHECK_FALSE(std::filesystem::exists(out.path() / "a.svg"));
  REQUIRE(run_process({.arguments = {"gnuplot", "-d", "a.gp"}, .folder = out.path()}).succeeded());
  CHECK(read_file(out.path() / "a.svg") == svg);
}

TEST_CASE("a gnuplot that fails is quoted") {
  const TemporaryFolder out;
  write_file(out.path() / "gnuplot", "#!/bin/sh\necho 'unknown terminal' >&2\nexit 1\n");
  std::filesystem::permissions(out.path() / "gnuplot", std::filesystem::perms::owner_all);
  const SearchPath replaced(out.path());
  CHECK(mentions(write_figures(out.path(), {line_figure("a", "x")}).at(0).problem, "unknown terminal"));
}

}  // namespace
}  // namespace tvnet
