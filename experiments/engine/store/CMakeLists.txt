find_package(SQLite3 3.31 REQUIRED)

tvnet_library(store tvnet_files tvnet_records)
target_link_libraries(tvnet_store PRIVATE SQLite::SQLite3)
