// library_fit [KEY VALUE]... < data.csv: fits what `tvnet simulate` wrote through the library, and prints
// each weight. With the key fdr it infers, and prints the findings, the edges and the changes. The keys
// parents, as in "-1 0 0", and category, which names the column after the time, describe the data.
#include <algorithm>
#include <cctype>
#include <iostream>
#include <sstream>
#include <string>
#include <tvnet/tvnet.hpp>
#include <vector>

namespace {

std::istringstream fields_of(std::string line) {
  std::replace(line.begin(), line.end(), ',', ' ');
  return std::istringstream(line.substr(line.find(' ')));
}

void print_inference(const tvnet::v2::Data& data, const tvnet::v2::Inference& inference) {
  for (const std::string& sentence : inference.findings) std::cout << sentence << '\n';
  std::cout << "\ngene1,gene2,time,weight,probability,fdr,q05,q95\n";
  for (const tvnet::v2::Edge& edge : inference.edges) {
    std::cout << data.genes[edge.gene1] << ',' << data.genes[edge.gene2] << ',' << inference.times[edge.time];
    for (const float value : {edge.weight, edge.probability, edge.fdr, edge.q05, edge.q95})
      std::cout << ',' << value;
    std::cout << '\n';
  }
  std::cout << "\ngene1,gene2,probability,fdr,change,from,to,step_probability\n";
  for (const tvnet::v2::Change& change : inference.changes) {
    std::cout << data.genes[change.gene1] << ',' << data.genes[change.gene2] << ',' << change.probability
              << ',' << change.fdr << ',' << change.change << ',' << inference.times[change.from] << ','
              << inference.times[change.to] << ',' << change.step_probability << '\n';
  }
}

void fit_and_print(const std::vector<std::string>& arguments) {
  tvnet::Options options;
  tvnet::v2::Data data;
  for (std::size_t i = 0; i + 1 < arguments.size(); i += 2) {
    if (arguments[i] == "parents") {
      std::istringstream parents(arguments[i + 1]);
      for (int parent = 0; parents >> parent;) data.parents.push_back(parent);
    } else if (arguments[i] == "category") {
      data.covariates.push_back({arguments[i + 1], {}, true});
    } else if (std::isdigit(arguments[i + 1][0]) != 0) {
      options[arguments[i]] = std::stod(arguments[i + 1]);
    } else {
      options[arguments[i]] = arguments[i + 1];
    }
  }
  std::vector<double> values;
  std::string line;
  std::getline(std::cin, line);
  std::istringstream header = fields_of(line);
  for (std::size_t i = 0; i <= data.covariates.size(); ++i) header >> line;
  while (header >> line) data.genes.push_back(line);
  while (std::getline(std::cin, line)) {
    std::istringstream row = fields_of(line);
    row >> data.times.emplace_back();
    for (tvnet::v2::Covariate& covariate : data.covariates) row >> covariate.values.emplace_back();
    for (double value = 0; row >> value;) values.push_back(value);
  }
  data.matrix = tvnet::v2::DenseMatrix{values.data(), std::ssize(data.genes), 1};
  if (options.contains("fdr")) return print_inference(data, tvnet::v2::infer(data, options));

  const tvnet::v2::Network network = tvnet::v2::fit(data, options);
  std::cout.precision(7);
  std::cout << "target,predictor,time,median\n";
  std::size_t entry = 0;
  for (std::size_t k = 0; k < network.targets.size(); ++k) {
    for (const double time : network.times) {
      std::cout << data.genes[network.targets[k]] << ',' << data.genes[network.predictors[k]] << ',' << time
                << ',' << network.columns.at("weight")[entry++] << '\n';
    }
  }
}

}  // namespace

int main(int argc, char** argv) try {
  fit_and_print({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
