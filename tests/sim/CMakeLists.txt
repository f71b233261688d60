tvnet_suite(sim tvnet_sim)
# The literal Markov chain and the dense algebra that the generators are held against are slow unoptimised.
target_compile_options(sim_tests PRIVATE $<$<CONFIG:Dev>:-O1>)
