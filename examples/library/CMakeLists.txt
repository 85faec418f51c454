cmake_minimum_required(VERSION 3.22)
project(fairset_examples LANGUAGES CXX)

set(FAIRSET_GIT_URL "" CACHE STRING "Fetch fairset from this repository instead of using an installed one")
if(FAIRSET_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(fairset GIT_REPOSITORY ${FAIRSET_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(fairset)
else()
  find_package(fairset 1.1 REQUIRED)
endif()

foreach(example rank defend match graph)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE fairset::fairset)
endforeach()

# Only fairset/independent_set.hpp needs Boost.
find_package(Boost REQUIRED)
target_link_libraries(graph PRIVATE Boost::headers)
