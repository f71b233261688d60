// library_fit [KEY VALUE]... < data.csv: fits what `tvnet simulate` wrote through the library, and prints
// each weight.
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

void fit_and_print(const std::vector<std::string>& arguments) {
  tvnet::Options options;
  for (std::size_t i = 0; i + 1 < arguments.size(); i += 2) {
    options[arguments[i]] = arguments[i + 1];
    if (std::isdigit(arguments[i + 1][0]) != 0) options[arguments[i]] = std::stod(arguments[i + 1]);
  }
  tvnet::v2::Data data;
  std::vector<double> values;
  std::string line;
  std::getline(std::cin, line);
  std::istringstream header = fields_of(line);
  header >> line;
  while (header >> line) data.genes.push_back(line);
  while (std::getline(std::cin, line)) {
    std::istringstream row = fields_of(line);
    row >> data.times.emplace_back();
    for (double value = 0; row >> value;) values.push_back(value);
  }
  data.matrix = tvnet::v2::DenseMatrix{values.data(), std::ssize(data.genes), 1};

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
