#pragma once

#include <cstdint>
#include <vector>

#include "model/methods/method.hpp"

namespace tvnet {

/// The key `kind`.
Parameter kind_parameter();
/// The key `symmetrize`, which outside methods have too.
const Parameter& symmetrize_parameter();
/// The key `lambda_direction`.
const Parameter& lambda_direction_parameter();
/// Every key that a kind takes: its own, those of the sampler if it samples, and the pipeline's. TOML keys,
/// flags, help, the library's options and result keys all follow from these.
std::vector<Parameter> method_parameters(const MethodKind& kind);

/// With `kind`. A key that several kinds have comes once for each.
std::vector<Parameter> parameters_of_any_method();

/// The keys of the method that `infer` runs, without those that choose or tune a prior of the paper's model.
std::vector<Parameter> infer_parameters();

/// A kind with a value for each of its `method_parameters`.
struct MethodSpec {
  const MethodKind* kind = nullptr;
  Settings settings{};

  [[nodiscard]] MethodTraits traits() const { return kind->traits(settings); }
  /// The kind's own sentences, between those of the steps before and after it.
  [[nodiscard]] Description description() const;
  /// What a lambda table is relative to: the lambda that was given or, for "auto", the default. Throws
  /// InputError for a kind that takes no such table.
  [[nodiscard]] double common_lambda() const;
  /// Throws InputError for values that do not go together.
  void check() const;
  /// Throws InputError if data of this shape are too large. `regulators` is 0 if all genes may be predictors.
  /// `held_whole` is for a caller that keeps all targets' estimates in memory.
  void check_size(int genes, int targets, int regulators, const TimeGroups& groups, bool held_whole) const;

  /// Adds the kind's own settings, which are all that its random streams depend on.
  [[nodiscard]] Key own_settings_into(const Key& key) const {
    return settings.part(kind->parameters).hashed_into(key);
  }
  /// Adds the method's revision. The first stays out.
  [[nodiscard]] Key revision_into(const Key& key) const;
};

/// A checked spec from the values that a user gave, `kind` among them. `defaults` replace those of the
/// parameters, and are skipped where the kind has no such key. Throws InputError.
MethodSpec make_method_spec(const Values& given, const Values& defaults = {});

/// Where a fit to real data differs from a study by default: longer chains, screening, two-way lambda tables.
const Values& fit_defaults();
/// Where `infer` differs: the prior "switching" with short chains, and a transform that suits the data.
const Values& infer_defaults();
/// The key of the random streams of such a fit.
Key fit_streams(std::int64_t seed, const MethodSpec& spec);

}  // namespace tvnet
