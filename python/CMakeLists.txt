execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(pybind11 CONFIG REQUIRED HINTS ${pybind11_hint})

pybind11_add_module(_core NO_EXTRAS)
iabc_add_folder(_core ${CMAKE_CURRENT_SOURCE_DIR})
iabc_configure_front(_core)
target_link_libraries(_core PRIVATE iabc)

if(IABC_BUNDLE)
  set_target_properties(_core PROPERTIES INSTALL_RPATH $ORIGIN)
  # auditwheel moves the program to a folder beside the package.
  set_target_properties(iabc_program PROPERTIES INSTALL_RPATH $ORIGIN/../iabc)
endif()
if(SKBUILD)
  install(TARGETS _core DESTINATION iabc)
  install(TARGETS iabc_program DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  # Makes a package that the tests can import from the build folder.
  set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/iabc)
  file(GLOB package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} iabc/*.py)
  foreach(file IN LISTS package_files)
    configure_file(${file} ${file} COPYONLY)
  endforeach()
endif()
