# Builds the examples against an installed Glyphfield.
cmake_minimum_required(VERSION 3.20)
project(glyphfield-examples C CXX)
find_package(glyphfield 0.1 REQUIRED)

add_executable(render render.c)
target_link_libraries(render glyphfield::glyphfield)

add_executable(dynamic_atlas dynamic_atlas.cpp)
target_compile_features(dynamic_atlas PRIVATE cxx_std_17)
target_link_libraries(dynamic_atlas glyphfield::static)

find_package(PkgConfig)
pkg_check_modules(HARFBUZZ IMPORTED_TARGET harfbuzz)
if(HARFBUZZ_FOUND)
  add_executable(text_view text_view.c)
  target_link_libraries(text_view glyphfield::glyphfield PkgConfig::HARFBUZZ)
endif()
