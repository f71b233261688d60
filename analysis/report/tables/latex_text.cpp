#include <fmt/format.h>
#include <utf8.h>

#include <array>
#include <map>
#include <string_view>

#include "analysis/report/figures/lettering.hpp"
#include "analysis/report/tables/sheet.hpp"

namespace tvnet {
namespace {

/// Braces keep [ and * from being read as part of the \\ before them, and break up ligatures.
std::string_view latex_symbol(char32_t c) {
  static const std::map<char32_t, std::string_view> symbols{{U'\\', "\\textbackslash{}"},
                                                            {U'{', "\\{"},
                                                            {U'}', "\\}"},
                                                            {U'#', "\\#"},
                                                            {U'$', "\\$"},
                                                            {U'%', "\\%"},
                                                            {U'&', "\\&"},
                                                            {U'_', "\\_"},
                                                            {U'~', "\\textasciitilde{}"},
                                                            {U'^', "\\textasciicircum{}"},
                                                            {U'<', "\\textless{}"},
                                                            {U'>', "\\textgreater{}"},
                                                            {U'|', "\\textbar{}"},
                                                            {U'"', "\\texttt{\"}"},
                                                            {U'[', "{[}"},
                                                            {U']', "{]}"},
                                                            {U'*', "{*}"},
                                                            {U'`', "{}`{}"},
                                                            {U'±', "$\\pm$"},
                                                            {U'′', "$'$"},
                                                            {U'×', "$\\times$"},
                                                            {U'≤', "$\\leq$"},
                                                            {U'≥', "$\\geq$"},
                                                            {U'→', "$\\to$"},
                                                            {U'−', "$-$"},
                                                            {U'²', "$^2$"},
                                                            {U'µ', "$\\mu$"},
                                                            {U'–', "--"},
                                                            {U'—', "---"},
                                                            {U'‘', "`"},
                                                            {U'’', "'"},
                                                            {U'“', "``"},
                                                            {U'”', "''"},
                                                            {U'Γ', "$\\Gamma$"},
                                                            {U'Δ', "$\\Delta$"},
                                                            {U'Θ', "$\\Theta$"},
                                                            {U'Λ', "$\\Lambda$"},
                                                            {U'Σ', "$\\Sigma$"},
                                                            {U'Φ', "$\\Phi$"},
                                                            {U'Ψ', "$\\Psi$"},
                                                            {U'Ω', "$\\Omega$"}};
  const auto found = symbols.find(c);
  return found == symbols.end() ? std::string_view() : found->second;
}

/// From α to ω.
constexpr std::array<std::string_view, 25> greek_letters{
    "\\alpha", "\\beta", "\\gamma", "\\delta",    "\\varepsilon", "\\zeta", "\\eta",
    "\\theta", "\\iota", "\\kappa", "\\lambda",   "\\mu",         "\\nu",   "\\xi",
    "o",       "\\pi",   "\\rho",   "\\varsigma", "\\sigma",      "\\tau",  "\\upsilon",
    "\\phi",   "\\chi",  "\\psi",   "\\omega"};

/// Those that LaTeX builds from its standard fonts.
constexpr std::u32string_view accented_letters =
    U"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĂăĆćČčĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž";

}  // namespace

std::string escape_latex(std::string_view text) {
  const std::string valid = printable_text(text);
  std::string escaped;
  char32_t last = 0;
  for (auto next = valid.begin(); next != valid.end();) {
    const auto start = next;
    const char32_t c = utf8::next(next, valid.end());
    if (c == last && (c == U'-' || c == U'\'')) escaped += "{}";
    last = c;
    if (const std::string_view symbol = latex_symbol(c); !symbol.empty()) {
      escaped += symbol;
    } else if (c >= U'α' && c <= U'ω') {
      escaped += fmt::format("${}$", greek_letters[c - U'α']);
    } else if (c < 127 || accented_letters.find(c) != std::u32string_view::npos) {
      escaped.append(start, next);
    } else {
      escaped += fmt::format("{{[}}U+{:04X}{{]}}", static_cast<unsigned>(c));
    }
  }
  return escaped;
}

}  // namespace tvnet
