# The jobs on a result folder, which only the program has.
tvnet_library(folders tvnet_jobs tvnet_study tvnet_io tvnet_drawing tvnet_runner)
