# Writes the pages' scripts, styles and markup, with d3 and its licence, into a source file of tvnet_report,
# so that the program needs none of them when it runs.

function(tvnet_embed_page_assets)
  file(GLOB assets CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*/assets/*)
  list(APPEND assets ${TVNET_D3})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})

  set(source ${CMAKE_CURRENT_BINARY_DIR}/page_assets.cpp)
  file(WRITE ${source}.new "#include <stdexcept>\n#include \"analysis/report/html/page.hpp\"\n"
    "#pragma GCC diagnostic ignored \"-Woverlength-strings\"\n"
    "std::string_view tvnet::page_asset(std::string_view name) {\n")
  foreach(asset IN LISTS assets)
    string(REGEX REPLACE "^.*/([^/]+)/assets/" "\\1/" name ${asset})
    if(asset STREQUAL TVNET_D3)
      set(name d3.min.js)
    endif()
    file(READ ${asset} text)
    file(APPEND ${source}.new "  if (name == \"${name}\") return R\"asset(${text})asset\";\n")
  endforeach()
  file(APPEND ${source}.new "  throw std::logic_error(\"no page asset is named \" + std::string(name));\n}\n")
  file(COPY_FILE ${source}.new ${source} ONLY_IF_DIFFERENT)
  target_sources(tvnet_report PRIVATE ${source})
endfunction()

tvnet_embed_page_assets()
