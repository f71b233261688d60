# The jobs that need no store and no HDF5, which the packages link too.
tvnet_library(jobs tvnet_fit_records tvnet_report tvnet_dataset tvnet_sim)
