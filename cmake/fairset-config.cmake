# What find_package(fairset) reads. It defines the target fairset::fairset.
include(CMakeFindDependencyMacro)
find_dependency(nlohmann_json 3.11)
include(${CMAKE_CURRENT_LIST_DIR}/fairset-targets.cmake)
