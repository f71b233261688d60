#include "sim/description.hpp"

namespace tvnet {
namespace {

void describe_times(const Settings& settings, Description& text) {
  const bool is_even = settings.is_default("group_sizes");
  text.idle_unless(is_even, {"samples_per_time"});
  if (settings.integer("time_points") == 1) {
    text.say(is_even ? "There was one group of {samples_per_time} samples."
                     : "There was one group of {group_sizes} samples.");
    text.tells({"time_points"});
  } else {
    text.say(is_even ? "There were {time_points} times, each with {samples_per_time} samples."
                     : "There were {time_points} times, with groups of {group_sizes} samples.");
  }
  if (!settings.is_default("times")) text.say("The times were {times}.");
  if (!settings.is_default("parents"))
    text.say("The groups formed a tree, in which their parents were {parents}.");
}

void describe_noise(const Settings& settings, Description& text) {
  if (!settings.has("sampling")) return;
  const bool is_chain = settings.text("sampling") == "chain";
  text.say(
      "At each time the nodes followed the Gaussian graphical model of that network, with a conditional "
      "standard deviation of {noise_sd}.");
  text.say(is_chain
               ? "Its samples were the last states, {chain_thin} steps apart, of a Gibbs chain of at least "
                 "{chain_steps} steps."
               : "Its samples were independent draws.");
  text.tells({"sampling"});
  text.idle_unless(is_chain, {"chain_steps", "chain_thin"});
}

void describe_counts(const Settings& settings, Description& text) {
  const bool counts = settings.flag("counts");
  const bool by_total = settings.is_default("zero_share");
  text.idle_unless(counts, {"library_sd", "count_transform", "dispersion", "zero_share", "other_counts"});
  text.idle_unless(counts && (by_total || settings.text("count_transform") == "normalized"),
                   {"library_size"});
  if (!counts) return;
  text.tells({"counts", "count_transform"});
  text.say(settings.is_default("dispersion")
               ? "The values were taken as log expression, and Poisson counts were drawn."
               : "The values were taken as log expression, and negative binomial counts with dispersion "
                 "{dispersion} were drawn.");
  text.say(by_total
               ? "A cell's total had the mean {library_size}, and a standard deviation of {library_sd} on "
                 "the log scale."
               : "The depth was set so that a share of {zero_share} of the counts were 0, and had a standard "
                 "deviation of {library_sd} on the log scale.");
}

void describe_dropout(const Settings& settings, Description& text) {
  const bool by_share = !settings.is_default("dropout_share");
  text.idle_unless(!by_share, {"dropout_omega"});
  text.idle_unless(by_share || !settings.is_default("dropout_omega"), {"dropout_order"});
  if (by_share) {
    text.say(
        "A value x dropped out with probability exp(−ωx²) (Pierson and Yau, 2015), with ω set in each data "
        "set "
        "so that a share of {dropout_share} of the values were 0.");
  } else if (!settings.is_default("dropout_omega")) {
    text.say(
        "A value x dropped out with probability exp(−ωx²) (Pierson and Yau, 2015), where ω was "
        "{dropout_omega}.");
  }
}

}  // namespace

void describe_stage(const Settings& settings, Description& text) {
  const auto is_set = [&](const char* key) { return !settings.is_default(key); };
  if (is_set("tail_df"))
    text.say("The noise was stretched to Student's t with {tail_df} degrees of freedom.");
  if (is_set("replicates")) {
    text.say(settings.flag("shared_replicates")
                 ? "The samples of every time came from the same {replicates} replicates."
                 : "The samples of each time came from {replicates} replicates of its own.");
    text.say(
        "Each replicate had {replicate_edges} edges of its own, and shifts of its nodes and modules with a "
        "standard "
        "deviation of {replicate_sd}.");
    text.tells({"shared_replicates"});
  }
  text.idle_unless(is_set("replicates"), {"shared_replicates", "replicate_edges", "replicate_sd"});
  if (is_set("batches"))
    text.say("The samples fell into {batches} batches, whose shifts had a standard deviation of {batch_sd}.");
  if (is_set("hidden_factors"))
    text.say(
        "Hidden factors were added, {hidden_factors} in number, whose loadings had a standard deviation of "
        "{factor_sd}.");
  text.idle_unless(is_set("batches"), {"batch_sd"});
  text.idle_unless(is_set("hidden_factors"), {"factor_sd"});
  describe_counts(settings, text);
  describe_dropout(settings, text);
  if (settings.text("count_transform") == "normalized")
    text.say("Each cell was scaled to a total of {library_size}.");
  if (is_set("count_transform")) text.say("The methods saw log(1 + count).");
  if (settings.flag("shuffle_nodes")) text.say("The nodes came in a random order.");
  text.tells({"shuffle_nodes"});
}

Description describe_scenario(const Generator& generator, const Settings& settings) {
  Description text;
  generator.describe(settings, text);
  if (settings.flag("fixed_network")) text.say("All repetitions of a scenario shared one network.");
  text.tells({"fixed_network"});
  describe_times(settings, text);
  describe_noise(settings, text);
  describe_stage(settings, text);
  return text;
}

}  // namespace tvnet
