# workbook.reads tells the host which files need this plugin, so that no other run loads libzip.
add_library(circa_workbook STATIC archive.cpp cell_format.cpp ods.cpp reader.cpp sheet.cpp xlsx.cpp)
target_include_directories(circa_workbook PUBLIC ..)
target_link_libraries(circa_workbook PUBLIC circa::sdk PRIVATE fmt::fmt PkgConfig::Zip EXPAT::EXPAT)
circa_add_plugin(workbook plugin.cpp)
target_link_libraries(workbook PRIVATE circa_workbook)
circa_install_reader(workbook)
