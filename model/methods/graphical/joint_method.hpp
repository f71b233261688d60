#pragma once

#include <exception>
#include <mutex>
#include <span>

#include "model/methods/graphical/precision_solver.hpp"
#include "model/methods/method.hpp"

namespace tvnet {

/// A method that estimates the precision matrix of all genes at once. A pair's weight is its partial
/// correlation, and screening only limits which pairs are reported.
class JointMethod : public Method {
 public:
  explicit JointMethod(const MethodInput& input) : input_(input) {}

  /// The first call does the work for all, since `adopt` could not be cancelled.
  [[nodiscard]] TargetEstimate fit(int target, std::span<const int> predictors, Workspace& workspace,
                                   const Context& context) const final;

  /// With these, screen = "auto" keeps every gene.
  static MethodTraits traits(const Settings& settings);
  /// Throws InputError if `copies` matrices for each time would be too large.
  static void check_entries(const ProblemSize& size, int copies);

 protected:
  [[nodiscard]] const MethodInput& input() const { return input_; }

 private:
  /// One matrix for each time, or one for all.
  [[nodiscard]] virtual MatrixPath precisions(const Context& context) const = 0;
  [[nodiscard]] const MatrixPath& shared_precisions(const Context& context) const;

  const MethodInput& input_;
  mutable std::mutex mutex_;
  mutable MatrixPath precisions_;
  mutable std::exception_ptr refusal_;
};

}  // namespace tvnet
