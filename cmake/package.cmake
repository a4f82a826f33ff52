# `cpack` makes a Debian package of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The anisopol developers")
set(CPACK_PACKAGE_DESCRIPTION
    "A program and C++ libraries that measure surface-wave polarization from
seismograms, predict it for layered anisotropic media, and invert it, with
phase and group velocities, for the fabric beneath a station or a network.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
                                                GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)

# What the program needs is read from the binaries, by dpkg-shlibdeps.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

# Only to compile against the libraries: the packages of dependencies.cmake.
set(development_packages
    libarchive-dev libboost-dev libceres-dev libeigen3-dev libfmt-dev libgeographiclib-dev
    libpugixml-dev libssl-dev libtbb-dev libtomlplusplus-dev nlohmann-json3-dev
    pkg-config)
list(JOIN development_packages ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, gmt, nodejs")
if(TARGET anisopol_mpi)
  string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", openmpi-bin")
endif()

include(CPack)
