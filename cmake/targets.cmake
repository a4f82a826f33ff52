option(ANISOPOL_UNITY "Compile each target as one file; Eigen makes that several times faster" ON)

# The settings that every target is built with.
function(anisopol_target target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                                           $<$<BOOL:${ANISOPOL_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ANISOPOL_UNITY}
                                             UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# The library anisopol::NAME, from every source below the current folder's src/. A folder named
# isa/ holds sources that are compiled for one instruction set, which the library adds itself.
function(anisopol_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/isa/[^/]*$")
  add_library(anisopol_${name} ${sources})
  add_library(anisopol::${name} ALIAS anisopol_${name})
  target_include_directories(
    anisopol_${name}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    PRIVATE src)
  target_compile_features(anisopol_${name} PUBLIC cxx_std_20)
  set_target_properties(anisopol_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME ${name})
  # Only the solver's inner loops gain from -O3, which takes much longer to compile.
  if(NOT name STREQUAL "forward")
    target_compile_options(anisopol_${name} PRIVATE $<$<CONFIG:Release>:-O2>)
  endif()
  anisopol_target(anisopol_${name})
endfunction()
