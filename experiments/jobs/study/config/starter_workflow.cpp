#include "experiments/jobs/study/config/starter_workflow.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr const char* workflow_head =
    R"yaml(# Runs the study and checks it. Set the repository variable TVNET_REPOSITORY to the OWNER/NAME that holds
# tvnet's source, and TVNET_REF to a commit of it.
#
# To hold the study to a baseline too, commit summary.csv, repetitions.csv and manifest.json of a good run in
# the folder baseline/. The check then passes only if a fall of TOLERANCE is ruled out.
name: tvnet
on:
  pull_request:
  workflow_dispatch:
permissions:
  contents: read
env:
)yaml";

constexpr const char* workflow_jobs = R"yaml(  TOLERANCE: "0.02"
jobs:
  study:
    runs-on: ubuntu-latest
    container: debian:12
    defaults:
      run:
        shell: bash
    steps:
      - if: vars.TVNET_REPOSITORY == ''
        run: echo "::error::Set the repository variable TVNET_REPOSITORY" && exit 1
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.TVNET_REPOSITORY }}
          ref: ${{ vars.TVNET_REF }}
          path: .tvnet
      - name: Install what the study's scripts need
        run: apt-get update && apt-get install -y --no-install-recommends python3
      - name: Run and check
        run: |
          flags=(--check --strict --junit check.xml --markdown check.md)
          if [ -d baseline ]; then flags+=(--baseline baseline --tolerance "$TOLERANCE"); fi
          .tvnet/tvnet run "./$STUDY" --out tvnet-results "${flags[@]}"
      - if: always()
        run: if [ -f check.md ]; then cat check.md >> "$GITHUB_STEP_SUMMARY"; fi
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: tvnet-results
          path: |
            tvnet-results
            check.xml
)yaml";

}  // namespace

std::string starter_workflow(const std::filesystem::path& study) {
  const std::filesystem::path path = std::filesystem::relative(std::filesystem::absolute(study));
  if (path.empty() || *path.begin() == "..") {
    throw InputError(
        fmt::format("<<workflow>> is for the repository in the current folder, but {} lies outside it",
                    cite(study.string())));
  }
  if (path.string().find("${{") != std::string::npos)
    throw InputError(fmt::format("a workflow would read {} as an expression; name the file otherwise",
                                 cite(path.string())));
  // A string of JSON is one of YAML.
  const std::string name =
      nlohmann::json(path.string()).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return fmt::format("{}  STUDY: {}\n{}", workflow_head, name, workflow_jobs);
}

}  // namespace tvnet
