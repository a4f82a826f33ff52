anisopol_library(forward)
target_link_libraries(anisopol_forward PUBLIC Eigen3::Eigen PRIVATE fmt::fmt TBB::tbb)

# The SIMD kernels are compiled for each instruction set, and one is chosen when the program runs.
# Debian's xsimd target links a library that does not exist, so only its headers are sought.
find_path(XSIMD_INCLUDE_DIR xsimd/xsimd.hpp REQUIRED)
target_include_directories(anisopol_forward SYSTEM PRIVATE ${XSIMD_INCLUDE_DIR})
set(lanes src/simd/isa/baseline.cpp)
set(lane_flags -ffp-contract=fast)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND lanes src/simd/isa/avx2.cpp)
  list(APPEND lane_flags -mno-avx512f)
  set_source_files_properties(src/simd/isa/avx2.cpp PROPERTIES COMPILE_FLAGS "-mavx2 -mfma")
endif()
target_sources(anisopol_forward PRIVATE ${lanes})
set_source_files_properties(${lanes} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS
                                                "${lane_flags}")
