#pragma once

#include <memory>
#include <string>
#include <vector>

#include "experiments/jobs/validate/cases.hpp"
#include "model/base/random.hpp"

namespace tvnet {

/// What the tests try: parameters and data from a model's joint distribution, drawn with no Markov chain, and
/// the sampler for that model.
class Subject {
 public:
  Subject() = default;
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  virtual ~Subject() = default;

  /// Draws the parameters from the prior.
  virtual void draw_parameters(Rng& rng) = 0;
  /// Draws y given the parameters. A chain that has been started goes on with it.
  virtual void draw_response(Rng& rng) = 0;
  /// Starts a chain as a fit does, or at the present parameters.
  virtual void start_chain(const Key& key, bool at_parameters) = 0;
  /// Runs the chain, and takes the parameters from it.
  virtual void advance(int sweeps) = 0;

  /// The functions of parameters and data that the tests compare. They have light tails, and never tie.
  [[nodiscard]] virtual std::vector<double> quantities() = 0;
  [[nodiscard]] virtual std::vector<std::string> quantity_names() const = 0;
};

std::unique_ptr<Subject> make_shrinkage_subject(const ValidationCase& setting, Rng& rng);
std::unique_ptr<Subject> make_switching_subject(const ValidationCase& setting, Rng& rng);

}  // namespace tvnet
