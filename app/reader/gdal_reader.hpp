#pragma once

#include <string>
#include <string_view>

namespace rbno::reader {

/// The job for a raster, as field/raster_job.hpp describes it. Only for a confined process.
/// @throws InputError
std::string read_with_gdal(std::string_view request);

} // namespace rbno::reader
