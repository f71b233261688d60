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

                                                            {U'µ', "$\\mu$"},
                                                            {U'–', "--"},
                                                            {U'—', "---"},
                                                            {U'‘', "`"},
                                                            {U'’', "'"},
                                                            {U'“', "``"},
                                                            {U'”', "''"},
                                                            {U'ℓ', "$\\ell$"},
                                                            {U'ϵ', "$\\epsilon$"},
                                                            {U'ϑ', "$\\vartheta$"},
                                                            {U'ϕ', "$\\phi$"},
                                                            {U'ϖ', "$\\varpi$"},
                                                            {U'ϱ', "$\\varrho$"},
                                                            {U'\u2206', "$\\Delta$"},
                                                            {U'\u2126', "$\\Omega$"},
                                                            {U'∑', "$\\Sigma$"},
                                                            {U'∏', "$\\Pi$"},
                                                            {U'∞', "$\\infty$"},
                                                            {U'≈', "$\\approx$"},
                                                            {U'≠', "$\\neq$"},
                                                            {U'∼', "$\\sim$"},
                                                            {U'∝', "$\\propto$"},
                                                            {U'∈', "$\\in$"},
                                                            {U'∂', "$\\partial$"},
                                                            {U'∇', "$\\nabla$"},
                                                            {U'√', "$\\surd$"},
                                                            {U'‖', "$\\|$"},
                                                            {U'·', "$\\cdot$"},
                                                            {U'÷', "$\\div$"},
                                                            {U'°', "$^\\circ$"},
                                                            {U'†', "$\\dagger$"},
                                                            {U'‡', "$\\ddagger$"},
                                                            {U'←', "$\\leftarrow$"},
                                                            {U'↔', "$\\leftrightarrow$"},
                                                            {U'½', "$\\frac12$"},
                                                            {U'…', "\\dots{}"},
                                                            {U'\u00a0', "~"}};
  const auto found = symbols.find(c);
  return found == symbols.end() ? std::string_view() : found->second;
}

/// From α to ω.
constexpr std::array<std::string_view, 25> greek_letters{
    "\\alpha", "\\beta", "\\gamma", "\\delta",    "\\varepsilon", "\\zeta", "\\eta",
    "\\theta", "\\iota", "\\kappa", "\\lambda",   "\\mu",         "\\nu",   "\\xi",
    "o",       "\\pi",   "\\rho",   "\\varsigma", "\\sigma",      "\\tau",  "\\upsilon",
    "\\phi",   "\\chi",  "\\psi",   "\\omega"};

/// From Α to Ω, with a gap in Unicode before Σ. Those without a command are drawn as Latin letters.
constexpr std::array<std::string_view, 25> greek_capitals{
    "A",         "B",          "$\\Gamma$",   "$\\Delta$", "E",      "Z",       "H",        "$\\Theta$", "I",
    "K",         "$\\Lambda$", "M",           "N",         "$\\Xi$", "O",       "$\\Pi$",   "P",         "",
    "$\\Sigma$", "T",          "$\\Upsilon$", "$\\Phi$",   "X",      "$\\Psi$", "$\\Omega$"};

constexpr std::u32string_view superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁱⁿ";
constexpr std::u32string_view subscripts = U"₀₁₂₃₄₅₆₇₈₉₊₋ᵢₙⱼₖₜ";
constexpr std::string_view script_characters = "0123456789+-injkt";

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
    } else if (c >= U'Α' && c <= U'Ω' && !greek_capitals[c - U'Α'].empty()) {
      escaped += greek_capitals[c - U'Α'];
    } else if (const auto raised = superscripts.find(c); raised != std::u32string_view::npos) {
      escaped += fmt::format("$^{}$", script_characters[raised]);
    } else if (const auto lowered = subscripts.find(c); lowered != std::u32string_view::npos) {
      escaped += fmt::format("$_{}$", script_characters[lowered]);
    } else if (c < 127 || accented_letters.find(c) != std::u32string_view::npos) {
      escaped.append(start, next);
    } else {
      escaped += fmt::format("{{[}}U+{:04X}{{]}}", static_cast<unsigned>(c));
    }
  }
  return escaped;
}

}  // namespace tvnet
