# Builds the library with Cargo and installs it for C and C++.
cmake_minimum_required(VERSION 3.20)
get_filename_component(ROOT "${CMAKE_CURRENT_SOURCE_DIR}/../.." ABSOLUTE)
file(STRINGS "${ROOT}/Cargo.toml" VERSION_LINE REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" CRATE_VERSION "${VERSION_LINE}")
project(glyphfield VERSION ${CRATE_VERSION} LANGUAGES C)
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

option(GLYPHFIELD_TEXT "Shaping and layout" ON)
option(GLYPHFIELD_WOFF "WOFF and WOFF2 fonts" ON)
set(GLYPHFIELD_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
find_program(CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)

# The ABI only grows, so this never changes.
set(ABI_MAJOR 1)
set(FEATURES ffi)
foreach(feature TEXT WOFF)
  if(GLYPHFIELD_${feature})
    string(TOLOWER ",${feature}" name)
    string(APPEND FEATURES "${name}")
  endif()
endforeach()

set(BUILT "${GLYPHFIELD_TARGET_DIR}/dist")
set(SHARED "${CMAKE_SHARED_LIBRARY_PREFIX}glyphfield${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(STATIC "${CMAKE_STATIC_LIBRARY_PREFIX}glyphfield${CMAKE_STATIC_LIBRARY_SUFFIX}")
if(MSVC)
  set(SYSTEM_LIBRARIES ntdll userenv ws2_32 dbghelp)
  set(SONAME "${SHARED}")
  set(SHARED_FILE "${CMAKE_INSTALL_BINDIR}/${SHARED}")
  install(FILES "${BUILT}/${SHARED}" TYPE BIN)
  install(FILES "${BUILT}/${SHARED}.lib" TYPE LIB)
else()
  set(SYSTEM_LIBRARIES m pthread ${CMAKE_DL_LIBS})
  if(APPLE)
    set(SONAME "libglyphfield.${ABI_MAJOR}.dylib")
    set(REAL_NAME "libglyphfield.${ABI_MAJOR}.${PROJECT_VERSION}.dylib")
    set(LINK_FLAGS "-Clink-arg=-Wl,-install_name,@rpath/${SONAME}")
  else()
    set(SONAME "${SHARED}.${ABI_MAJOR}")
    set(REAL_NAME "${SONAME}.${PROJECT_VERSION}")
    set(LINK_FLAGS "-Clink-arg=-Wl,-soname,${SONAME}")
  endif()
  set(SHARED_FILE "${CMAKE_INSTALL_LIBDIR}/${REAL_NAME}")
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/links")
  file(CREATE_LINK "${REAL_NAME}" "${CMAKE_CURRENT_BINARY_DIR}/links/${SONAME}" SYMBOLIC)
  file(CREATE_LINK "${SONAME}" "${CMAKE_CURRENT_BINARY_DIR}/links/${SHARED}" SYMBOLIC)
  install(PROGRAMS "${BUILT}/${SHARED}" TYPE LIB RENAME "${REAL_NAME}")
  install(DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/links/" TYPE LIB)
endif()

# Leaving out the rlib lets link-time optimisation run, and the soname reaches only this link.
add_custom_target(libraries ALL
  COMMAND "${CARGO}" rustc --locked --profile dist -p glyphfield --lib --crate-type cdylib,staticlib
          --no-default-features --features ${FEATURES} --target-dir "${GLYPHFIELD_TARGET_DIR}" -- ${LINK_FLAGS}
  WORKING_DIRECTORY "${ROOT}" USES_TERMINAL VERBATIM)

list(TRANSFORM SYSTEM_LIBRARIES PREPEND -l OUTPUT_VARIABLE SYSTEM_FLAGS)
list(JOIN SYSTEM_FLAGS " " SYSTEM_FLAGS)
# Both descriptions find the files from their own place, so an installed tree can be moved.
file(RELATIVE_PATH LIB_TO_INCLUDE "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(glyphfield.pc.in glyphfield.pc @ONLY)
set(PACKAGE_DIR "${CMAKE_INSTALL_LIBDIR}/cmake/glyphfield")
configure_package_config_file(glyphfield-config.cmake.in glyphfield-config.cmake INSTALL_DESTINATION "${PACKAGE_DIR}"
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR SHARED_FILE)
write_basic_package_version_file(glyphfield-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(FILES "${BUILT}/${STATIC}" TYPE LIB)
install(FILES "${ROOT}/include/glyphfield.h" "${ROOT}/include/glyphfield.hpp" TYPE INCLUDE)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/glyphfield.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/glyphfield-config.cmake"
              "${CMAKE_CURRENT_BINARY_DIR}/glyphfield-config-version.cmake" DESTINATION "${PACKAGE_DIR}")
install(DIRECTORY "${ROOT}/bindings/shaders" DESTINATION "${CMAKE_INSTALL_DATADIR}/glyphfield")
install(FILES "${ROOT}/LICENSE-MIT" "${ROOT}/LICENSE-APACHE" TYPE DOC)
