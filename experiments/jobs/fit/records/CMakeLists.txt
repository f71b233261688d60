# The first step of a fit, and the way back from its records. The C++ library links it, so it reads no file.
tvnet_library(fit_records tvnet_analysis tvnet_checks tvnet_records)
