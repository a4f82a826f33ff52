# The warnings that every target is built with.
function(anisopol_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                                           $<$<BOOL:${ANISOPOL_WERROR}>:-Werror>)
endfunction()

# The library anisopol::NAME, from every source in the current folder's src/.
function(anisopol_library name)
  file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(anisopol_${name} ${sources})
  add_library(anisopol::${name} ALIAS anisopol_${name})
  target_include_directories(anisopol_${name}
                             PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  target_compile_features(anisopol_${name} PUBLIC cxx_std_20)
  set_target_properties(anisopol_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_precompile_headers(anisopol_${name} PRIVATE <Eigen/Core> <fmt/core.h>)
  anisopol_warnings(anisopol_${name})
endfunction()
