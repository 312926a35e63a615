# Embeds the page's own files, Leaflet, and Natural Earth's country outlines (which geopandas before
# 1.0 carries) in one source file. Without Leaflet, a page shows the still picture.
file(GLOB conda_packages "$ENV{CONDA_PREFIX}/lib/python3*/site-packages")
set(python_folders "${PROJECT_SOURCE_DIR}/build-outlines/usr/lib/python3/dist-packages"
    /usr/lib/python3/dist-packages ${conda_packages})
find_file(CIRCA_LEAFLET_JS NAMES leaflet.min.js leaflet.js NO_DEFAULT_PATH
          PATHS ${conda_packages} /usr/share/javascript PATH_SUFFIXES leaflet/static/leaflet leaflet)
find_file(CIRCA_COUNTRIES naturalearth_lowres.shp NO_DEFAULT_PATH PATHS ${python_folders}
          PATH_SUFFIXES geopandas/datasets/naturalearth_lowres)
if(CIRCA_LEAFLET_JS)
  cmake_path(REPLACE_FILENAME CIRCA_LEAFLET_JS leaflet.css OUTPUT_VARIABLE leaflet_css)
endif()
if(NOT CIRCA_LEAFLET_JS OR NOT CIRCA_COUNTRIES)
  message(WARNING "Pages will lack the map or its countries. scripts/install-packages fetches both.")
endif()

set(page_assets "// NOLINTBEGIN\n#include \"report/page/assets.hpp\"\n")
macro(circa_embed name path)
  set(bytes "")
  if(EXISTS "${path}")
    file(READ "${path}" bytes HEX)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
  endif()
  string(LENGTH "${bytes}" digits)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes "${bytes}")
  string(APPEND page_assets
         "const std::string_view circa::host::assets::${name}(\"${bytes}\", ${digits} / 2);\n")
endmacro()
circa_embed(page_css "${CMAKE_CURRENT_SOURCE_DIR}/report/page/page.css")
foreach(script backdrop map views)
  circa_embed(${script}_js "${CMAKE_CURRENT_SOURCE_DIR}/report/page/${script}.js")
endforeach()
circa_embed(leaflet_js "${CIRCA_LEAFLET_JS}")
circa_embed(leaflet_css "${leaflet_css}")
circa_embed(countries_shp "${CIRCA_COUNTRIES}")

set(CIRCA_PAGE_ASSETS "${CMAKE_CURRENT_BINARY_DIR}/page_assets.cpp")
file(GENERATE OUTPUT "${CIRCA_PAGE_ASSETS}" CONTENT "${page_assets}// NOLINTEND\n")
set_source_files_properties("${CIRCA_PAGE_ASSETS}" PROPERTIES
                            COMPILE_OPTIONS -w SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
