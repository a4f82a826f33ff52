anisopol_library(forward)
target_link_libraries(anisopol_forward PUBLIC Eigen3::Eigen PRIVATE fmt::fmt TBB::tbb)
