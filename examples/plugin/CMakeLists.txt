cmake_minimum_required(VERSION 3.22)
project(auction LANGUAGES CXX)

find_package(fairset 1.0 REQUIRED)
add_library(auction MODULE auction.cpp)
target_link_libraries(auction PRIVATE fairset::fairset)
