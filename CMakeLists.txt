cmake_minimum_required(VERSION 3.22)
project(
  anisopol
  VERSION 0.1.0
  DESCRIPTION "Elastic anisotropy beneath a station from surface-wave polarization and velocity"
  LANGUAGES CXX)

option(ANISOPOL_APPS "Build the program" ${PROJECT_IS_TOP_LEVEL})
option(ANISOPOL_MPI "Let the program use MPI, if that is found" ON)
option(ANISOPOL_INSTALL "Make the rules to install and to package" ${PROJECT_IS_TOP_LEVEL})
option(ANISOPOL_PYTHON "Build the Python package" OFF)
option(ANISOPOL_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ANISOPOL_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

add_subdirectory(forward)
add_subdirectory(inverse)
add_subdirectory(io)

if(ANISOPOL_APPS OR ANISOPOL_TESTS OR ANISOPOL_PYTHON)
  add_subdirectory(apps)
endif()

if(ANISOPOL_PYTHON)
  add_subdirectory(python)
endif()

if(ANISOPOL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(ANISOPOL_INSTALL)
  include(cmake/install.cmake)
endif()
