file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(anisopol ${sources})
target_link_libraries(anisopol PRIVATE anisopol::io Boost::program_options fmt::fmt spdlog::spdlog
                                       TBB::tbb)
target_compile_options(anisopol PRIVATE $<$<CONFIG:Release>:-O2>)
anisopol_target(anisopol 16)
