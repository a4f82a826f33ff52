# Joins the files of this folder and Vega into the page that io/src/results/page.hpp declares, and adds it
# to a target. This happens while configuring, so that clang-tidy finds the source unbuilt.
function(anisopol_embed_page target)
  # The prefixes are searched in turn, so that a conda environment's comes before the system's.
  find_path(
    ANISOPOL_VEGA_DIR
    NAMES vega.min.js vega-view.min.js
    PATH_SUFFIXES lib/node_modules/vega/build lib/node_modules/vega-cli/node_modules/vega/build
                  share/javascript/vega
    DOC "The folder of Vega's bundle, vega.min.js, or of its browser modules")
  if(NOT ANISOPOL_VEGA_DIR)
    message(FATAL_ERROR "Vega is not found: install Debian's libjs-vega or conda-forge's vega-cli 6, "
                        "or set ANISOPOL_VEGA_DIR to the folder `build` of npm's vega")
  endif()
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  macro(read_part file variable)
    file(READ "${file}" ${variable})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")
  endmacro()

  # npm and conda-forge ship a bundle, and Debian only the modules. drawing/bundle.js links either.
  if(EXISTS ${ANISOPOL_VEGA_DIR}/vega.min.js)
    set(modules vega)
    set(licence_file ${ANISOPOL_VEGA_DIR}/../LICENSE)
  else()
    set(modules util canvas time format loader dataflow statistics transforms scale scenegraph encode
                view-transforms expression event-selector selection functions runtime parser view)
    list(TRANSFORM modules PREPEND vega-)
    set(licence_file ${ANISOPOL_VEGA_DIR}/../../doc/libjs-vega/copyright)
  endif()
  set(vega "")
  foreach(module IN LISTS modules)
    read_part(${ANISOPOL_VEGA_DIR}/${module}.min.js code)
    string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" code "${code}")
    string(APPEND vega "'${module}': (exports, module, require) => {\n${code}},\n")
  endforeach()
  set(licence "Vega is copyright of the UW Interactive Data Lab, under the BSD 3-Clause licence.")
  if(EXISTS ${licence_file})
    read_part(${licence_file} licence)
  endif()

  set(scripts "")
  # Sorted by name, so that drawing/ comes before figures/, which use its constants.
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${here}/*.js)
  foreach(file IN LISTS files)
    read_part(${file} code)
    string(APPEND scripts "${code}\n")
  endforeach()
  read_part(${here}/page.css style)
  read_part(${here}/page.html page)

  # The data go where one C++ string ends and the next begins.
  set(content [[)anisopol_page"sv;
const std::string_view anisopol::detail::page_end = R"anisopol_page(]])
  string(CONFIGURE "${page}" page @ONLY)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/page_text.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
// Made by io/report/embed.cmake.
#include "@here@/../src/results/page.hpp"
using namespace std::string_view_literals;
const std::string_view anisopol::detail::page_start = R"anisopol_page(@page@)anisopol_page"sv;
]])
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                   COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
