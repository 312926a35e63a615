/// Opening a file with GDAL, and nothing but that file.
#pragma once

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <string>
#include <vector>

namespace circa::gis {

/// The extensions that this plugin reads, each with its dot.
std::vector<std::string> extensions();

/// A file that is open. While it lives, GDAL prints nothing and uses no network on this thread.
class Dataset {
public:
    /// Throws a Refusal.
    explicit Dataset(const std::string& path);
    ~Dataset();
    Dataset(const Dataset&) = delete;
    Dataset& operator=(const Dataset&) = delete;

    /// The layer of that name or position from 1; without one, the only one that has rows.
    OGRLayer& layer(const std::string& sheet);

    /// Throws a Refusal if GDAL has met an error since the last call, as in a file that is cut
    /// short.
    static void require_no_error(const std::string& place);

private:
    CPLErrorHandlerPusher quiet_{CPLQuietErrorHandler};
    CPLConfigOptionSetter any_feature_size_{"OGR_GEOJSON_MAX_OBJ_SIZE", "0", false};
    GDALDatasetUniquePtr dataset_;
};

}  // namespace circa::gis
