#include <cpp11.hpp>
#include <cpp11/declarations.hpp>
// After cpp11, which keeps R from defining short macros.
#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "experiments/interfaces/memory/call.hpp"

namespace tvnet::memory {
namespace {

/// From a named list, with `convert` of each of its items.
template <typename Map>
Map map_of_list(const cpp11::list& items, const auto& convert) {
  Map map;
  if (items.empty()) return map;
  const auto names = cpp11::as_cpp<std::vector<std::string>>(items.names());
  for (R_xlen_t i = 0; i < items.size(); ++i) map[names[i]] = convert(items[i]);
  return map;
}

/// The reverse, from pairs of a name and an item.
cpp11::sexp list_of_pairs(const auto& pairs, const auto& convert) {
  cpp11::writable::list items(std::ssize(pairs));
  std::vector<std::string> names;
  for (const auto& [name, item] : pairs) {
    items[std::ssize(names)] = convert(item);
    names.push_back(name);
  }
  items.names() = cpp11::sexp(cpp11::as_sexp(names));
  return static_cast<SEXP>(items);
}

Given given_in_r(SEXP value) {
  if (TYPEOF(value) == LGLSXP) return cpp11::as_cpp<bool>(value);
  if (TYPEOF(value) == REALSXP) return cpp11::as_cpp<std::vector<double>>(value);
  return cpp11::as_cpp<std::vector<std::string>>(value);
}

std::span<const int> integers_in_r(SEXP vector) {
  return {cpp11::safe[INTEGER](vector), static_cast<std::size_t>(Rf_xlength(vector))};
}

/// `arrays` are none, a matrix, or the slots x, p and i of a dgCMatrix. `by_gene` says that genes are
/// columns.
GivenMatrix matrix_in_r(const cpp11::list& arrays, bool by_gene) {
  if (arrays.empty()) return {};
  SEXP values = arrays[0];
  if (arrays.size() > 1) {
    return GivenSparse{std::span<const double>(cpp11::safe[REAL](values), Rf_xlength(values)),
                       integers_in_r(arrays[1]), integers_in_r(arrays[2]), by_gene};
  }
  const std::ptrdiff_t rows = Rf_nrows(values);
  GivenDense matrix{.cell_stride = by_gene ? 1 : rows, .gene_stride = by_gene ? rows : 1};
  if (TYPEOF(values) == INTSXP) {
    matrix.values = integers_in_r(values).data();
  } else {
    matrix.values = cpp11::safe[REAL](values);
  }
  return matrix;
}

cpp11::sexp r_column(const auto& values) { return cpp11::as_sexp(values); }

cpp11::sexp r_column(const Factor& labels) {
  cpp11::writable::list parts(3);
  parts[0] = r_column(labels.codes);
  parts[1] = r_column(labels.levels);
  parts[2] = r_column(labels.ordered);
  return static_cast<SEXP>(parts);
}

cpp11::sexp r_tables(const Frames& tables) {
  return list_of_pairs(tables, [](const Frame& table) {
    return list_of_pairs(table, [](const Series& column) {
      return std::visit([](const auto& values) { return r_column(values); }, column);
    });
  });
}

SEXP call_from_r(SEXP command, SEXP parts, SEXP arrays, SEXP by_gene, SEXP progress) {
  BEGIN_CPP11
  Host host{.check_interrupt = cpp11::check_user_interrupt};
  if (cpp11::as_cpp<bool>(progress))
    host.show = [](const std::string& text) { REprintf("%s", text.c_str()); };
  const auto part = [](SEXP values) { return map_of_list<GivenByName>(values, given_in_r); };
  const Answer answer = call(
      cpp11::as_cpp<std::string>(command),
      {matrix_in_r(arrays, cpp11::as_cpp<bool>(by_gene)), map_of_list<decltype(Request::parts)>(parts, part)},
      host);
  cpp11::writable::list result(3);
  result[0] = r_tables(answer.tables);
  result[1] = r_tables(answer.draws);
  result[2] = list_of_pairs(answer.texts, [](const auto& texts) { return r_column(texts); });
  return result;
  END_CPP11
}

}  // namespace
}  // namespace tvnet::memory

// NOLINTNEXTLINE(readability-identifier-naming): R looks for this name.
extern "C" attribute_visible void R_init_tvnet(DllInfo* library) {
  static const std::array<R_CallMethodDef, 2> routines{
      {{"tvnet_call", reinterpret_cast<DL_FUNC>(reinterpret_cast<void (*)()>(&tvnet::memory::call_from_r)),
        5},
       {}}};
  R_registerRoutines(library, nullptr, routines.data(), nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
}
