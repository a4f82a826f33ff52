anisopol_library(io)
include(report/embed.cmake)
anisopol_embed_page(anisopol_io)
target_compile_definitions(anisopol_io PRIVATE ANISOPOL_VERSION="${PROJECT_VERSION}")
target_link_libraries(
  anisopol_io
  PUBLIC anisopol::inverse
  PRIVATE Boost::headers fmt::fmt Iconv::Iconv nlohmann_json::nlohmann_json OpenSSL::Crypto
          PkgConfig::libarchive pugixml::pugixml TBB::tbb tomlplusplus::tomlplusplus)
