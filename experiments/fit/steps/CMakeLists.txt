# The steps of a fit that need no store and no file, which the bindings take too.
tvnet_library(fit_steps tvnet_analysis tvnet_dataset)
