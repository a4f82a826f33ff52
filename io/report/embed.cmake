# Joins the files of this folder and Vega into the page that io/src/results/page.hpp declares, and adds it
# to a target. This happens while configuring, so that clang-tidy finds the source unbuilt.
function(anisopol_embed_page target)
  find_path(ANISOPOL_VEGA_DIR vega-view.min.js PATH_SUFFIXES share/javascript/vega
            DOC "The folder of Vega's browser modules")
  if(NOT ANISOPOL_VEGA_DIR)
    message(FATAL_ERROR "Vega is not found: install libjs-vega, or set ANISOPOL_VEGA_DIR")
  endif()
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  macro(read_part file variable)
    file(READ "${file}" ${variable})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")
  endmacro()

  # Debian ships Vega's modules but no bundle. drawing/bundle.js links these.
  set(vega "")
  foreach(module util canvas time format loader dataflow statistics transforms scale scenegraph
                 encode view-transforms expression event-selector selection functions runtime
                 parser view)
    read_part(${ANISOPOL_VEGA_DIR}/vega-${module}.min.js code)
    string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" code "${code}")
    string(APPEND vega "'vega-${module}': (exports, module, require) => {\n${code}},\n")
  endforeach()
  set(licence "Vega is copyright of the UW Interactive Data Lab, under the BSD 3-Clause licence.")
  if(EXISTS ${ANISOPOL_VEGA_DIR}/../../doc/libjs-vega/copyright)
    read_part(${ANISOPOL_VEGA_DIR}/../../doc/libjs-vega/copyright licence)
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
