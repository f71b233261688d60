#include <iostream>
#include <tvnet/tvnet.hpp>

int main() {
  const tvnet::SimulatedData simulated = tvnet::generate({{"generator", "four-type"}, {"noise_sd", 0.2}});
  const tvnet::FittedNetwork network =
      tvnet::fit(simulated.data, {{"lambda", 50}, {"k", 20}}, {0, 10, 20, 30});
  std::cout << "AUC " << tvnet::score(network, simulated.truth).at("auc") << '\n';
}
