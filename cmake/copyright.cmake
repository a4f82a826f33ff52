# Writes the copyright file of an installation: what the binaries hold, anisopol's licence, and the
# system's notices of the two works that are built in whole.
function(anisopol_write_copyright file)
  file(READ ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/copyright.txt text)
  set(titles anisopol Vega "Ceres Solver")
  set(notices ${PROJECT_SOURCE_DIR}/LICENSE ${ANISOPOL_VEGA_DIR}/../../doc/libjs-vega/copyright
              /usr/share/doc/libceres-dev/copyright)
  foreach(title notice IN ZIP_LISTS titles notices)
    if(EXISTS ${notice})
      file(READ ${notice} words)
      string(APPEND text "\n==== The licence of ${title} ====\n\n${words}")
    endif()
  endforeach()
  file(WRITE ${file} "${text}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/LICENSE
                                         ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/copyright.txt)
endfunction()
