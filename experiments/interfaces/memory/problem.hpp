#pragma once

#include <string>
#include <vector>

#include "experiments/input/dataset.hpp"
#include "experiments/interfaces/memory/call.hpp"
#include "experiments/interfaces/memory/named_values.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet::memory {

/// The caller's data and method, after the steps that the command line takes with a file and its flags.
class Problem {
 public:
  /// Takes all options that are left. `defaults` are those of `make_method_spec`. Throws InputError.
  Problem(Request& request, NamedValues& options, const Values& defaults, Context::Options run);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  ~Problem() = default;

  [[nodiscard]] Labels gene_column(std::vector<int> genes) const { return {std::move(genes), data.genes}; }
  [[nodiscard]] Column time_column(std::vector<int> groups) const;
  /// With the tables "times" and "chosen", the genes' names, the notes and the warnings.
  [[nodiscard]] Answer answer(const Chosen& chosen) const;

  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  Context context;
  MethodSpec spec;
  Dataset data;
  PipelineInput input;

 private:
  Context::Options completed(Context::Options run, NamedValues& options);
  void read_data(Request& request, const LineagePlan& lineages);
  void read_lambdas(NamedValues table);
};

}  // namespace tvnet::memory
