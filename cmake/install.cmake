# What `cmake --install` puts in place. The tree may be moved afterwards.
include(CMakePackageConfigHelpers)

set(libraries anisopol_forward anisopol_inverse anisopol_io)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/anisopol)

install(TARGETS ${libraries} EXPORT anisopolTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY forward/include/ inverse/include/ io/include/ TYPE INCLUDE)
install(EXPORT anisopolTargets NAMESPACE anisopol:: DESTINATION ${config_folder})

# Whether a missing dependency is an error is for the caller of find_package to say.
file(READ ${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake dependencies)
string(REGEX REPLACE "#[^\n]*\n| REQUIRED" "" dependencies "${dependencies}")
string(REPLACE "find_package(" "find_dependency(" dependencies "${dependencies}")
string(REPLACE " IMPORTED_TARGET" " QUIET IMPORTED_TARGET" dependencies "${dependencies}")
string(REGEX MATCHALL "pkg_check_modules\\([^ ]+" modules "${dependencies}")
string(REPLACE "pkg_check_modules(" "" modules "${modules}")
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/anisopolConfig.cmake.in
                              anisopolConfig.cmake INSTALL_DESTINATION ${config_folder})
write_basic_package_version_file(anisopolConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/anisopolConfig.cmake
              ${PROJECT_BINARY_DIR}/anisopolConfigVersion.cmake DESTINATION ${config_folder})

# Not under doc/, which slim Debian systems leave out. The pages link to one another as they lie.
set(shared_folder ${CMAKE_INSTALL_DATADIR}/anisopol)
install(DIRECTORY docs examples DESTINATION ${shared_folder} USE_SOURCE_PERMISSIONS)
install(FILES README.md LICENSE DESTINATION ${shared_folder} OPTIONAL)
include(${CMAKE_CURRENT_LIST_DIR}/copyright.cmake)
anisopol_write_copyright(${PROJECT_BINARY_DIR}/copyright)
install(FILES ${PROJECT_BINARY_DIR}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(BUILD_SHARED_LIBS)
  set_target_properties(${libraries} PROPERTIES INSTALL_RPATH $ORIGIN)
endif()

if(TARGET anisopol)
  install(TARGETS anisopol)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(anisopol PROPERTIES INSTALL_RPATH $ORIGIN/${to_libraries})
  endif()
endif()

if(TARGET anisopol_mpi)
  cmake_path(SET module_folder NORMALIZE ${CMAKE_INSTALL_BINDIR}/../lib/anisopol)
  install(TARGETS anisopol_mpi DESTINATION ${module_folder})
endif()

if(TARGET anisopol AND NOT CMAKE_CROSSCOMPILING)
  install(FILES ${PROJECT_BINARY_DIR}/completion/anisopol
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  # Under /usr, Debian's zsh looks in a folder of its own. The prefix is known only on installing.
  install(CODE [[
    set(zsh_folder site-functions)
    if(EXISTS /etc/debian_version AND CMAKE_INSTALL_PREFIX MATCHES "/usr$")
      set(zsh_folder vendor-completions)
    endif()]])
  install(FILES ${PROJECT_BINARY_DIR}/completion/_anisopol
          DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/\${zsh_folder}")
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(${CMAKE_CURRENT_LIST_DIR}/package.cmake)
endif()
