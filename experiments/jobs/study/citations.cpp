#include "experiments/jobs/study/citations.hpp"

#include <string_view>

namespace tvnet {
namespace {

struct CitedWork {
  std::string_view citation;
  std::string_view reference;
};

constexpr CitedWork cited_works[] = {
    {"Bartlett, Kosmidis and Silva, 2021",
     "Bartlett, T. E., Kosmidis, I. and Silva, R. (2021). Two-way sparsity for time-varying networks, with "
     "applications in genomics. Annals of Applied Statistics 15, 856–879."},
    {"Carvalho, Polson and Scott, 2010",
     "Carvalho, C. M., Polson, N. G. and Scott, J. G. (2010). The horseshoe estimator for sparse signals. "
     "Biometrika 97, 465–480."},
    {"Friedman, Hastie and Tibshirani, 2008",
     "Friedman, J., Hastie, T. and Tibshirani, R. (2008). Sparse inverse covariance estimation with the "
     "graphical lasso. Biostatistics 9, 432–441."},
    {"Hallac et al., 2017",
     "Hallac, D., Park, Y., Boyd, S. and Leskovec, J. (2017). Network inference via the time-varying "
     "graphical lasso. Proceedings of KDD 2017, 205–213."},
    {"Kolar et al., 2010",
     "Kolar, M., Song, L., Ahmed, A. and Xing, E. P. (2010). Estimating time-varying networks. Annals of "
     "Applied Statistics 4, 94–123."},
    {"Matthews, 1975",
     "Matthews, B. W. (1975). Comparison of the predicted and observed secondary structure of T4 phage "
     "lysozyme. Biochimica et Biophysica Acta 405, 442–451."},
    {"McClish, 1989",
     "McClish, D. K. (1989). Analyzing a portion of the ROC curve. Medical Decision Making 9, 190–195."},
    {"Meinshausen and Bühlmann, 2006",
     "Meinshausen, N. and Bühlmann, P. (2006). High-dimensional graphs and variable selection with the "
     "lasso. Annals of Statistics 34, 1436–1462."},
    {"Morris, White and Crowther, 2019",
     "Morris, T. P., White, I. R. and Crowther, M. J. (2019). Using simulation studies to evaluate "
     "statistical methods. Statistics in Medicine 38, 2074–2102."},
    {"Park and Casella, 2008",
     "Park, T. and Casella, G. (2008). The Bayesian lasso. Journal of the American Statistical Association "
     "103, 681–686."},
    {"Pierson and Yau, 2015",
     "Pierson, E. and Yau, C. (2015). ZIFA: dimensionality reduction for zero-inflated single-cell gene "
     "expression analysis. Genome Biology 16, 241."},
    {"Schäfer and Strimmer, 2005",
     "Schäfer, J. and Strimmer, K. (2005). A shrinkage approach to large-scale covariance matrix estimation "
     "and implications for functional genomics. Statistical Applications in Genetics and Molecular Biology "
     "4, 32."},
};

}  // namespace

std::vector<std::string> references_of(const std::vector<ProseSection>& sections) {
  std::string text;
  for (const ProseSection& section : sections) {
    for (const std::string& paragraph : section.paragraphs) text += paragraph;
  }
  std::vector<std::string> references;
  for (const auto& [citation, reference] : cited_works) {
    if (text.find(citation) != std::string::npos) references.emplace_back(reference);
  }
  return references;
}

}  // namespace tvnet
