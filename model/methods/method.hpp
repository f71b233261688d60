#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <array>
#include "model/base/context.hpp"
#include "model/base/description.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/data/prepared_data.hpp"
#include "model/methods/estimate.hpp"
#include "model/methods/pair_lambdas.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {

/// One thread's scratch memory. After a target's fit by a method that keeps draws, it holds them.
struct Workspace {
  Posterior posterior;
  /// If they were asked for, the latest target's scores from each half of the draws.
  std::array<TargetEstimate, 2> halves;
};

/// The random streams of one run. None depends on a thread or on which other targets there are.
struct Streams {
  /// Covers the seed and the method's own settings.
  Key key{};
  /// If not empty, a target's stream follows its name and not its number, and so survives another order of
  /// the genes.
  std::span<const std::string> names{};

  [[nodiscard]] Key of_target(int target) const {
    return names.empty() ? key.with("target", target + 1) : key.with("target", names[target]);
  }
};

/// All that a method is given. It outlives the method.
struct MethodInput {
  PreparedData data;
  /// The values of all of `method_parameters`.
  Settings settings;
  /// All that the run is about, whichever of them this process fits.
  std::vector<int> targets;
  PairLambdas lambdas;
  Streams streams;
  bool want_intervals = false;
  bool want_halves = false;
  /// Of a sampler that keeps no draws otherwise: those of the coefficients, in the workspace.
  bool want_draws = false;
  /// See MethodTraits::coefficients_if_asked.
  bool want_coefficients = false;
};

/// A method on one data set. It learns once what all targets share; after that, targets are independent.
class Method {
 public:
  Method() = default;
  Method(const Method&) = delete;
  Method& operator=(const Method&) = delete;
  virtual ~Method() = default;

  /// The targets that `learn` looks at. With none, there is nothing to learn.
  [[nodiscard]] virtual std::vector<int> learning_targets() const { return {}; }
  [[nodiscard]] virtual Chosen learn(Context& /*context*/) const { return {}; }
  /// Takes what `learn` gave, now or in an earlier run. It is called once, before `fit`.
  virtual void adopt(const Chosen& chosen) = 0;
  /// Safe to call from several threads, each with its own workspace.
  [[nodiscard]] virtual TargetEstimate fit(int target, std::span<const int> predictors, Workspace& workspace,
                                           const Context& context) const = 0;
};

/// What a method offers at some settings. Callers ask this, and never a method's name.
struct MethodTraits {
  /// Raise it when a change corrects the method's results, so that stored ones are not reused.
  int revision = 1;
  /// Its weights are regression coefficients.
  bool coefficients = true;
  bool intervals = false;
  bool probabilities = false;
  /// It leaves its draws in the workspace.
  bool draws = false;
  ScreeningRule screening{};
  /// It can fill a workspace's `halves`.
  bool halves = false;
  /// Keys that it takes, but that have no effect at these settings.
  std::vector<std::string> idle_keys{};
  /// It selects edges: those whose weight is not 0.
  bool selects = false;
  /// Its weights are no coefficients, but it can give those in their place, and keep its scores.
  bool coefficients_if_asked = false;
  /// It corrects for how the values were measured, so the transform adds no noise to them.
  bool true_levels = false;
};

/// The size of a problem, known before any data are read.
struct ProblemSize {
  int genes = 0;
  int time_points = 0;
  int targets = 0;
  /// Per target.
  int predictors = 0;
  bool screened = false;
  /// The samples of the largest time group.
  int largest_group = 0;
};

/// A method. Its name is the value of the key `kind`.
struct MethodKind {
  std::string name;
  /// For a method that has the name and the keys of an earlier one: the value of the key `prior` that chooses
  /// it.
  std::string prior{};
  /// Its own keys.
  std::vector<Parameter> parameters;
  /// It also takes the keys of [sampler], and a lambda table.
  bool samples = false;
  MethodTraits (*traits)(const Settings& settings) = nullptr;
  std::unique_ptr<Method> (*make)(const MethodInput& input) = nullptr;
  /// Throws InputError for values that are valid alone but not together. May be null.
  void (*check)(const Settings& settings) = nullptr;
  /// Throws InputError if the problem is too large for these settings. May be null.
  void (*check_size)(const Settings& settings, const ProblemSize& size) = nullptr;
  /// Call it through MethodSpec::description.
  void (*describe)(const Settings& settings, Description& text) = nullptr;
};

/// The first, "two-way", is the default.
const std::vector<MethodKind>& method_kinds();

/// The method that these values of a kind's keys choose.
const MethodKind& chosen_method(const MethodKind& kind, const Settings& settings);

template <typename Derived>
std::unique_ptr<Method> make_method(const MethodInput& input) {
  return std::make_unique<Derived>(input);
}

/// The value of that name, if there is one.
std::optional<double> find_chosen(const Chosen& chosen, std::string_view name);
/// At most `count` of the targets, spread evenly over them.
std::vector<int> spread_evenly(std::span<const int> targets, std::size_t count);

}  // namespace tvnet
