cmake_minimum_required(VERSION 3.22)
project(
  anisopol
  VERSION 0.1.0
  DESCRIPTION "Elastic anisotropy beneath a station from surface-wave polarization and velocity"
  LANGUAGES CXX)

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

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Ceres 2.1 REQUIRED)
find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(geographiclib REQUIRED IMPORTED_TARGET geographiclib)
pkg_check_modules(mseed REQUIRED IMPORTED_TARGET mseed>=2.19 mseed<3)

include(cmake/targets.cmake)

add_subdirectory(forward)
add_subdirectory(inverse)
add_subdirectory(io)
add_subdirectory(apps)

if(ANISOPOL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
