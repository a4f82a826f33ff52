# The commands, which the program and the Python package both run.
file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp support/*.cpp)
add_library(anisopol_commands STATIC ${commands})
target_include_directories(anisopol_commands PUBLIC .)
target_link_libraries(anisopol_commands PUBLIC anisopol::io fmt::fmt TBB::tbb)
target_compile_options(anisopol_commands PRIVATE $<$<CONFIG:Release>:-O2>)
set_target_properties(anisopol_commands PROPERTIES POSITION_INDEPENDENT_CODE ON)
anisopol_target(anisopol_commands)

find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS program_options)
find_package(spdlog REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp terminal/*.cpp)
add_executable(anisopol ${sources})
target_link_libraries(anisopol PRIVATE anisopol_commands Boost::program_options spdlog::spdlog
                                       ${CMAKE_DL_LIBS})
target_compile_definitions(anisopol PRIVATE BOOST_DLL_USE_STD_FS)
target_compile_options(anisopol PRIVATE $<$<CONFIG:Release>:-O2>)
anisopol_target(anisopol)

include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:--wrap=anisopol_unused ANISOPOL_LINKER_WRAPS)
if(ANISOPOL_LINKER_WRAPS)
  target_sources(anisopol PRIVATE terminal/wrap/malloc.cpp)
  target_link_options(anisopol PRIVATE LINKER:--wrap=malloc,--wrap=calloc)
endif()

# The program writes its own shell completion, each time that it is linked.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(
    TARGET anisopol
    POST_BUILD
    COMMAND anisopol completion bash --force --out ${PROJECT_BINARY_DIR}/completion/anisopol
    COMMAND anisopol completion zsh --force --out ${PROJECT_BINARY_DIR}/completion/_anisopol
    VERBATIM)
endif()

# Only this module links MPI. The program loads it from ../lib/anisopol, and only under a launcher.
if(ANISOPOL_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI 3 COMPONENTS CXX)
endif()
if(ANISOPOL_MPI AND MPI_CXX_FOUND)
  add_library(anisopol_mpi MODULE terminal/mpi/module.cpp)
  target_include_directories(anisopol_mpi PRIVATE .)
  target_link_libraries(anisopol_mpi PRIVATE MPI::MPI_CXX)
  target_compile_features(anisopol_mpi PRIVATE cxx_std_20)
  set_target_properties(
    anisopol_mpi
    PROPERTIES PREFIX ""
               LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/anisopol
               INSTALL_RPATH_USE_LINK_PATH ON)
  anisopol_target(anisopol_mpi)
  add_dependencies(anisopol anisopol_mpi)
else()
  # A module from an earlier configuration must not be found.
  file(REMOVE ${PROJECT_BINARY_DIR}/lib/anisopol/anisopol_mpi.so)
endif()
