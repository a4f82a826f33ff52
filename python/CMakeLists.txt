find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
if(NOT pybind11_DIR)
  # pip's pybind11 lies among the interpreter's packages, where CMake does not look.
  execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE pybind11_hint
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
find_package(pybind11 2.10 REQUIRED CONFIG HINTS ${pybind11_hint})

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
pybind11_add_module(anisopol_python MODULE NO_EXTRAS ${sources})
target_link_libraries(anisopol_python PRIVATE anisopol_commands)
target_compile_options(anisopol_python PRIVATE $<$<CONFIG:Release>:-O1>)
anisopol_target(anisopol_python)

# Another module may hold another Eigen or fmt, so the libraries' symbols are kept to this one.
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:--exclude-libs,ALL ANISOPOL_LINKER_EXCLUDES)
if(ANISOPOL_LINKER_EXCLUDES)
  target_link_options(anisopol_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

# This build folder holds the whole package, for PYTHONPATH.
set(package ${CMAKE_CURRENT_BINARY_DIR}/anisopol)
set_target_properties(anisopol_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS anisopol/*.py anisopol/*.pyi anisopol/py.typed)
add_custom_target(
  anisopol_python_modules
  COMMAND ${CMAKE_COMMAND} -E make_directory ${package}
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${modules} ${package})
add_dependencies(anisopol_python anisopol_python_modules)

# A wheel holds the package and the program, which find their libraries where this build did.
if(SKBUILD)
  set_target_properties(anisopol anisopol_python PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS anisopol_python DESTINATION anisopol)
  install(TARGETS anisopol DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
