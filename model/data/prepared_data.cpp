#include "model/data/prepared_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>
#include <utility>

#include "model/base/error.hpp"
#include "model/base/revision.hpp"
#include "model/data/group_products.hpp"
#include "model/data/measurement.hpp"
#include "model/data/regression.hpp"
#include "model/data/resampled_data.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

ScreeningScore screening_score(const Settings& settings, const ScreeningRule& rule) {
  const auto found = std::ranges::find(screening_score_names, settings.text("screen_score"));
  return found == screening_score_names.end()
             ? rule.score
             : static_cast<ScreeningScore>(found - screening_score_names.begin());
}

/// The sampler holds sums of squares in single precision.
void refuse_huge_values(const DataView& data) {
  constexpr double largest = 1e12F;
  std::vector<float> values(data.values.samples());
  for (int gene = 0; gene < data.values.genes(); ++gene) {
    data.values.read(gene, 0, values);
    const auto huge = std::ranges::find_if(values, [](float value) { return std::abs(value) > largest; });
    if (huge == values.end()) continue;
    throw InputError(
        fmt::format("gene \"{}\" has the value {}, but values that are not standardised may have a size of "
                    "{:.0e} at most",
                    data.names.empty() ? std::to_string(gene) : data.names[gene], *huge, largest));
  }
}

Transformed transformed_by(const Settings& settings, DataView data, const BlockedSamples& blocked,
                           Context* lent, bool true_levels) {
  Context silent;
  Context& context = lent != nullptr ? *lent : silent;
  Transformed transformed = transform_data(std::move(data), settings.text("transform"), context,
                                           {true_levels, settings.value("remove_factors")});
  // A transform has done that already.
  if (transformed.transform == "none" && blocked.replicates.show_spread())
    transformed.data.values =
        cached_view(with_even_spreads(transformed.data.values, blocked, context), context);
  return transformed;
}

}  // namespace

const std::vector<Parameter>& data_parameters() {
  using enum ParameterType;
  std::vector<std::string> scores{"auto"};
  for (const std::string_view name : screening_score_names) scores.emplace_back(name);
  static const std::vector<Parameter> parameters = listed_if_set(
      {{.key = "screen",
        .type = integer,
        .fallback = std::string("none"),
        .min = 1,
        .max = std::numeric_limits<int>::max(),
        .words = {"auto", "none"},
        .help = "predictors to keep per target; \"auto\" is n / ln n for n samples, at most 300"},
       {.key = "screen_score",
        .type = text,
        .fallback = scores.front(),
        .words = scores,
        .help = "the correlation to screen by"},
       {.key = "standardize",
        .type = boolean,
        .fallback = true,
        .help = "scale each gene to mean 0 and variance 1"},
       transform_parameter(),
       factors_parameter(),
       {.key = "as_measured",
        .type = boolean,
        .fallback = false,
        .help = "switching: edges between the values as measured, with no correction for counting noise"}});
  return parameters;
}

int predictors_per_target(const Settings& settings, const ScreeningRule& rule, int genes, int regulators,
                          const TimeGroups& groups) {
  const bool screens = !settings.is_default("screen");
  int keep = std::min(genes - 1, regulators > 0 ? regulators : genes);
  if (screens)
    keep =
        std::min(keep, settings.number("screen") ? settings.integer("screen") : rule.size(groups.samples()));
  check_regression_size(keep, groups.count());
  if (!screens && !settings.is_default("screen_score"))
    throw InputError("screen_score is set, but applies only with screen");
  if (screens && screening_score(settings, rule) != ScreeningScore::pooled &&
      std::ranges::max(groups.sizes) < 3) {
    throw InputError(fmt::format("screen_score {} needs a time group of at least 3 cells",
                                 screening_score_names[static_cast<int>(screening_score(settings, rule))]));
  }
  return keep;
}

PreparedData::PreparedData(DataView data, const Settings& settings, const ScreeningRule& rule,
                           std::vector<int> regulators, Context* context, bool true_levels)
    : standardized_(settings.flag("standardize")),
      screened_(!settings.is_default("screen") || !regulators.empty()),
      screening_{predictors_per_target(settings, rule, data.values.genes(),
                                       static_cast<int>(regulators.size()), data.groups),
                 screening_score(settings, rule)},
      blocked_(samples_by_replicate(data)),
      transformed_(transformed_by(settings, std::move(data), blocked_, context, true_levels)),
      builder_(view(), standardized_) {
  if (!regulators.empty()) screening_.regulators = std::move(regulators);
  if (measurement() != nullptr) {
    const auto weights = measurement()->weight.transpose().reshaped();
    screening_.weights.assign(weights.begin(), weights.end());
  }
  if (!standardized_) refuse_huge_values(view());
  if (!screened_) {
    builder_.share_products();
  } else if (screening_.score == ScreeningScore::windows &&
             GroupProducts::fit_in_memory(genes(), view().groups.count())) {
    builder_.share_group_products();
  }
  if (!replicates().show_spread()) return;
  block_builder_.emplace(DataView{subset_view(view().values, blocked_.samples), blocked_.groups()}, false);
  if (GroupProducts::fit_in_memory(genes(), block_builder_->groups().count()))
    block_builder_->share_group_products();
}

std::vector<Screened> PreparedData::screen(std::span<const int> targets, Context& context) const {
  std::vector<Screened> screened(targets.size());
  if (!screened_ || targets.empty()) {
    for (std::size_t i = 0; i < targets.size(); ++i) {
      screened[i].predictors = first_numbers(genes());
      std::erase(screened[i].predictors, targets[i]);
    }
    return screened;
  }
  if (GroupProducts* products = builder_.group_products())
    return products->screen(targets, screening_, context);
  const Screener screener(view(), screening_);
  const std::int64_t size = screener.block_size();
  const std::int64_t blocks = (std::ssize(targets) + size - 1) / size;
  const bool long_enough_to_show = blocks > 4;
  context.for_each(blocks, long_enough_to_show ? "screening blocks" : "", [&](std::int64_t i) {
    const auto block = targets.subspan(i * size, std::min(size, std::ssize(targets) - i * size));
    std::ranges::move(screener.screen(block), screened.begin() + i * size);
  });
  return screened;
}

GroupCorrelations PreparedData::correlations(int target, std::span<const int> predictors,
                                             Spreads spreads) const {
  GroupCorrelations data = group_correlations(builder_.build(target, predictors), spent_degrees(), spreads);
  if (measurement() == nullptr) return data;
  std::vector<int> genes(predictors.begin(), predictors.end());
  genes.push_back(target);
  measurement()->restore(data, genes);
  return data;
}

GroupCorrelations PreparedData::block_correlations(int target, std::span<const int> predictors) const {
  const std::vector<ReplicateBlock>& blocks = replicates().blocks;
  std::vector<int> spent;
  for (const ReplicateBlock& block : blocks) {
    // Each block's own mean is among its time's.
    const int others = spent_degrees()[block.time] + 1 - static_cast<int>(replicates().at(block.time).size());
    spent.push_back(
        static_cast<int>(1.0 * std::max(others, 0) * block.cells / view().groups.sizes[block.time]));
  }
  GroupCorrelations data = group_correlations(block_builder_->build(target, predictors), spent, Spreads::own);
  for (int b = 0; b < data.times() && measurement() != nullptr; ++b) {
    const auto weights = measurement()->weight.col(blocks[b].time);
    for (int j = 0; j < data.predictors(); ++j) {
      data.xy(j, b) *= weights[predictors[j]] * weights[target];
      for (int i = 0; i < data.predictors(); ++i)
        data.xx[b](i, j) *= i == j ? 1 : weights[predictors[i]] * weights[predictors[j]];
    }
  }
  return data;
}

PreparedData PreparedData::random_half(const Key& key) const {
  PreparedData half = *this;
  half.builder_ = builder_.random_half(key);
  for (int& spent : half.transformed_.spent_degrees) spent /= 2;
  if (!screened_) half.builder_.share_products();
  return half;
}

Key PreparedData::hashed_into(Key key) const {
  key = screened_ ? key.with("screen", screening_.keep) : key.with("screen", "none");
  if (transformed_.key != Key()) key = key.with("transformed", transformed_.key);
  if (!standardized_) key = key.with("no_standardize");
  if (screening_.score == ScreeningScore::within_group) key = key.with("within_group");
  if (screened_ && screening_.score == ScreeningScore::windows) key = key.with("stretches");
  for (const int gene : screening_.regulators.value_or(std::vector<int>())) key = key.with("regulator", gene);
  return with_data_revisions(key, transformed_.key != Key(), screened_);
}

Key with_data_revisions(Key key, bool transformed, bool screened) {
  if (transformed) key = with_revision(key, "revision of the transform", current_revisions.transform);
  return screened ? with_revision(key, "revision of the screening", current_revisions.screening) : key;
}

}  // namespace tvnet
