anisopol_library(inverse)
target_link_libraries(anisopol_inverse PUBLIC anisopol::forward PRIVATE Ceres::ceres fmt::fmt
                                                                        PkgConfig::geographiclib)
