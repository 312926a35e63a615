#pragma once

#include <circa/reader.hpp>

namespace circa::gis {

ReaderType reader();

}  // namespace circa::gis
