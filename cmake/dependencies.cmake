# What the libraries need. The installed anisopolConfig.cmake is made from these lines.
# Eigen 3.4 or 5: no range of versions suits both their packages.
find_package(Eigen3 REQUIRED NO_MODULE)
# The package of Ceres 2.2 looks for SuiteSparse with the C compiler.
enable_language(C)
find_package(Ceres 2.1 REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(pugixml REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libarchive REQUIRED IMPORTED_TARGET libarchive>=3.4)
pkg_check_modules(geographiclib REQUIRED IMPORTED_TARGET geographiclib)
