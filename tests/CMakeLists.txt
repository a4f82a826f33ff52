find_package(Catch2 2.13 REQUIRED)

# Seeded random models and trials, shared by the tests and by the long checks.
file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
file(GLOB cases CONFIGURE_DEPENDS forward/*.cpp inverse/*.cpp io/*.cpp apps/*.cpp)

add_library(anisopol_catch OBJECT main.cpp)
target_link_libraries(anisopol_catch PUBLIC Catch2::Catch2)
target_compile_options(anisopol_catch PRIVATE -O0)

add_executable(anisopol_tests ${support} ${cases})
target_include_directories(anisopol_tests PRIVATE . ${PROJECT_SOURCE_DIR})
target_link_libraries(anisopol_tests PRIVATE anisopol_catch anisopol::io fmt::fmt TBB::tbb
                                             nlohmann_json::nlohmann_json)
target_compile_definitions(anisopol_tests PRIVATE ANISOPOL_SOURCE="${PROJECT_SOURCE_DIR}"
                                                  ANISOPOL_PROGRAM="$<TARGET_FILE:anisopol>")
# The work is done in the libraries; optimising the assertions only slows the build.
target_compile_options(anisopol_tests PRIVATE -O0 -fvisibility-inlines-hidden)
anisopol_target(anisopol_tests 16)
add_dependencies(anisopol_tests anisopol)

include(Catch)
catch_discover_tests(anisopol_tests PROPERTIES SKIP_REGULAR_EXPRESSION "no external data")
