# What a wheel carries of the libraries that are loaded on demand.

# Graphviz would otherwise look for its layout plug-in on the system.
find_library(IABC_LAYOUT_LIBRARY gvplugin_neato_layout PATH_SUFFIXES graphviz REQUIRED)
list(APPEND IABC_GRAPHVIZ_LIBRARY ${IABC_LAYOUT_LIBRARY})

# Only the functions that are used. The whole libarchive needs 35 MB of XML libraries, and a newer C library than
# Ubuntu 22.04 has.
find_library(IABC_STATIC_LIBARCHIVE libarchive.a REQUIRED)
file(READ ${PROJECT_SOURCE_DIR}/src/files/bytes/archive.cpp source)
string(REGEX MATCHALL "archive_[a-z]+_[a-z_0-9]+" functions "${source}")
list(TRANSFORM functions PREPEND -Wl,--undefined=)
set(IABC_LIBARCHIVE_LIBRARY -Wl,--no-undefined ${functions} ${IABC_STATIC_LIBARCHIVE} nettle lzma zstd bz2 z)
