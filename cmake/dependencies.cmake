# What a program that links the library needs. The installed package includes this file too.
find_package(PkgConfig REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Iconv REQUIRED)
find_package(pugixml REQUIRED)
pkg_check_modules(iabc_nauty REQUIRED IMPORTED_TARGET GLOBAL nauty)
pkg_check_modules(iabc_sodium REQUIRED IMPORTED_TARGET GLOBAL libsodium)
pkg_check_modules(iabc_utf8proc REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)
find_library(IABC_CADICAL_LIBRARY cadical REQUIRED)

set(IABC_LIBRARIES ${CMAKE_DL_LIBS} ${IABC_CADICAL_LIBRARY} fmt::fmt TBB::tbb ZLIB::ZLIB Iconv::Iconv pugixml::pugixml PkgConfig::iabc_nauty PkgConfig::iabc_sodium PkgConfig::iabc_utf8proc)
