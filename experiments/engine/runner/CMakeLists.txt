find_package(TBB 2021 REQUIRED)
find_package(Threads REQUIRED)

tvnet_library(runner tvnet_store)
target_link_libraries(tvnet_runner PRIVATE TBB::tbb Threads::Threads)
