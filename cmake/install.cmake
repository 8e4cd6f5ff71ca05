include(CMakePackageConfigHelpers)

install(TARGETS iabc EXPORT iabc_targets)
install(TARGETS iabc_program)
install(TARGETS iabc-node COMPONENT node)
if(TARGET iabc-mpi)
  install(TARGETS iabc-mpi COMPONENT mpi)
endif()
install(DIRECTORY include/iabc TYPE INCLUDE)
install(FILES docs/iabc.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion/iabc DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
# Debian's zsh looks here, and others in site-functions.
foreach(folder vendor-completions site-functions)
  install(FILES packaging/completion/_iabc DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
endforeach()
# systemd looks in lib, whatever the architecture.
install(FILES packaging/iabc-node.service DESTINATION lib/systemd/system COMPONENT node)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/iabc-node RENAME copyright COMPONENT node)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY examples TYPE DOC)
install(FILES packaging/iabc-alerts.yml TYPE DOC)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/iabc)
install(EXPORT iabc_targets NAMESPACE iabc:: FILE iabcTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(iabcConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/iabcConfig.cmake cmake/dependencies.cmake ${CMAKE_CURRENT_BINARY_DIR}/iabcConfigVersion.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The iabc maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# iabc-mpi and iabc-node are packages of their own, so that the main one needs no MPI, and a device little at all.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME iabc)
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS
    "pkg-config, libfmt-dev, libtbb-dev, libcadical-dev, libnauty2-dev, libpugixml-dev, libsodium-dev, libutf8proc-dev, zlib1g-dev")
# Loaded on demand, so dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_MAIN_PACKAGE_DEPENDS "libarchive13, libgvc6, libhwy1, libmatio11")
set(CPACK_DEBIAN_NODE_DESCRIPTION "The node of iabc alone, for devices, and its systemd unit")
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS iabc-node)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS openmpi-bin)
include(CPack)
