if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen ${Eigen3_VERSION} was found, but 3.4 or later is needed")
endif()

anisopol_library(forward)
target_link_libraries(anisopol_forward PUBLIC Eigen3::Eigen PRIVATE fmt::fmt TBB::tbb)

# The SIMD code is compiled for each instruction set, and one is chosen when the program runs.
# Its general formulae hold many entries that are zero in a given case. The last flags let the
# compiler drop those; none lets it reorder a sum, and the callers check that results are finite.
set(lanes src/simd/isa/baseline.cpp)
set(lane_flags -ffp-contract=fast -fno-math-errno -fno-trapping-math -fno-signed-zeros
               -ffinite-math-only)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  # It cannot see that two loops over an element's points, one to set and one to use, are alike.
  list(APPEND lane_flags -Wno-maybe-uninitialized)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND lanes src/simd/isa/avx2.cpp)
  set_source_files_properties(src/simd/isa/avx2.cpp PROPERTIES COMPILE_FLAGS "-mavx2 -mfma")
endif()
target_sources(anisopol_forward PRIVATE ${lanes})
set_source_files_properties(${lanes} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS
                                                "${lane_flags}")
