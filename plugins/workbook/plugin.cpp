#include "workbook/reader.hpp"

#include <circa/plugin.hpp>

CIRCA_PLUGIN(.name = "workbook", .version = CIRCA_VERSION, .readers = {circa::workbook::reader()})
