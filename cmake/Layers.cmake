if(FAIRSET_SANITIZE)
  add_compile_options(-fsanitize=${FAIRSET_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  if(FAIRSET_SANITIZE MATCHES "address,undefined")
    # A check at each use of a pointer doubles the time to compile, and ASan stops at a bad pointer anyway.
    add_compile_options(-fno-sanitize=null,alignment,pointer-overflow,vptr)
  endif()
  add_link_options(-fsanitize=${FAIRSET_SANITIZE})
endif()

# Settings for all of the project's code. On their own they suit a client of the library, which sees only the public
# headers.
function(fairset_client target)
  target_link_libraries(${target} PRIVATE fmt::fmt Threads::Threads)
  target_compile_options(${target} PRIVATE -Wall -Wextra -fno-semantic-interposition -fno-math-errno
    $<$<BOOL:${FAIRSET_WERROR}>:-Werror>)
  # GCC 12 sees overlapping copies in ordinary uses of std::string.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  # Boost 1.74 derives from std::unary_function, which libc++ has removed.
  target_compile_definitions(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang,AppleClang>:BOOST_NO_CXX98_FUNCTION_BASE=>)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(${target} PRIVATE -mpopcnt)
  endif()

  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FAIRSET_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    string(REPLACE "${CMAKE_CURRENT_SOURCE_DIR}" "" folder "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${folder}")
  endforeach()
endfunction()

# For the library and its tests. Private headers are included by their path from the root
# ("core/src/model/loads.hpp"), so the direction of every dependency shows.
function(fairset_internal target)
  fairset_client(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
endfunction()

# One layer of the library: every source below the current folder but those named, and its public headers.
function(fairset_layer target)
  file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
  list(REMOVE_ITEM sources "${ARGN}")
  add_library(${target} OBJECT ${sources})
  target_include_directories(${target} PUBLIC include)
  # The public headers mark what is exported.
  set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  fairset_internal(${target})
  # Each unit pays again for the same headers and templates, so a layer has few.
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE BATCH UNITY_BUILD_BATCH_SIZE 45)
  if(FAIRSET_SANITIZE AND NOT FAIRSET_UNITY)
    target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <functional> <map> <memory> <numeric> <span>
      <fmt/format.h> $<$<NOT:$<STREQUAL:${target},fairset_core>>:<nlohmann/json.hpp$<ANGLE-R>>)
  endif()
endfunction()
