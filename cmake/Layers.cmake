# Lets a target include the headers of one subfolder, as "FOLDER/name.hpp". The parent folder is on
# no include path: the target gets a folder that holds only a link to this one. So it sees its own
# headers and those of the targets that it links, and an #include of any other does not compile.
function(circa_show_headers target scope folder)
  set(links "${CMAKE_CURRENT_BINARY_DIR}/include/${folder}")
  file(MAKE_DIRECTORY "${links}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${folder}" "${links}/${folder}" SYMBOLIC)
  target_include_directories(${target} ${scope} "${links}")
endfunction()
