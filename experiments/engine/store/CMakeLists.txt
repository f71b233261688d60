find_package(SQLite3 3.31 REQUIRED)

tvnet_library(store tvnet_files tvnet_records)
# Newer versions of CMake have renamed the target.
target_link_libraries(tvnet_store PRIVATE $<IF:$<TARGET_EXISTS:SQLite3::SQLite3>,SQLite3::SQLite3,SQLite::SQLite3>)
