find_package(Catch2 REQUIRED) # 2.13 or 3

file(GLOB cases CONFIGURE_DEPENDS support/*.cpp forward/*.cpp inverse/*.cpp io/*.cpp apps/*.cpp)
# A few tests reach private headers, by their whole path. Those include each other from src/.
set(private_headers ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/forward/src
                    ${PROJECT_SOURCE_DIR}/inverse/src ${PROJECT_SOURCE_DIR}/io/src)
add_library(anisopol_cases STATIC ${cases})
target_include_directories(anisopol_cases PRIVATE . ${private_headers})
target_link_libraries(anisopol_cases PRIVATE anisopol::io Catch2::Catch2 fmt::fmt
                                             nlohmann_json::nlohmann_json Boost::headers)
target_compile_definitions(anisopol_cases PRIVATE ANISOPOL_SOURCE="${PROJECT_SOURCE_DIR}"
                                                  ANISOPOL_PROGRAM="$<TARGET_FILE:anisopol>")
anisopol_target(anisopol_cases)

# Optimising the assertions would only slow the build. The libraries are linked first, so that
# their optimised copies of Eigen's templates are the ones kept.
if(APPLE)
  set(whole_archives -Wl,-all_load)
else()
  set(whole_archives -Wl,--whole-archive)
  set(end_whole_archives -Wl,--no-whole-archive)
endif()
add_executable(anisopol_tests main.cpp)
target_compile_options(anisopol_cases PRIVATE -O0)
target_compile_options(anisopol_tests PRIVATE -O0)
target_link_libraries(
  anisopol_tests
  PRIVATE Catch2::Catch2 ${whole_archives} $<TARGET_FILE:anisopol_forward>
          $<TARGET_FILE:anisopol_inverse> $<TARGET_FILE:anisopol_io> $<TARGET_FILE:anisopol_cases>
          ${end_whole_archives} anisopol_cases)
add_dependencies(anisopol_tests anisopol)

include(Catch)
catch_discover_tests(anisopol_tests PROPERTIES SKIP_REGULAR_EXPRESSION "no external data|no browser")

add_subdirectory(released)

find_package(benchmark QUIET)
if(benchmark_FOUND)
  file(GLOB benchmarks CONFIGURE_DEPENDS benchmarks/*.cpp)
  add_executable(anisopol_benchmarks EXCLUDE_FROM_ALL ${benchmarks} support/core_records.cpp
                                                      support/models.cpp support/stations.cpp)
  target_include_directories(anisopol_benchmarks PRIVATE . ${private_headers})
  target_link_libraries(anisopol_benchmarks PRIVATE anisopol::io benchmark::benchmark TBB::tbb)
  target_compile_definitions(anisopol_benchmarks PRIVATE ANISOPOL_SOURCE="${PROJECT_SOURCE_DIR}")
  anisopol_target(anisopol_benchmarks)
endif()

# Built by fuzz/run.sh; listed here so that it is linted.
add_library(anisopol_fuzzer OBJECT EXCLUDE_FROM_ALL fuzz/readers.cpp)
target_include_directories(anisopol_fuzzer PRIVATE ${private_headers})
target_link_libraries(anisopol_fuzzer PRIVATE anisopol::io)
