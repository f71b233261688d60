# A project of its own that uses tvnet: installed or, given -DTVNET_GIT_URL=..., fetched and built.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(TVNET_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(tvnet GIT_REPOSITORY ${TVNET_GIT_URL} GIT_TAG ${TVNET_GIT_TAG})
  FetchContent_MakeAvailable(tvnet)
else()
  find_package(tvnet 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE tvnet::tvnet)
