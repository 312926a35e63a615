#include "gis/feature_text.hpp"

#include <cpl_json.h>

#include <memory>

namespace circa::gis {

std::optional<std::string> geojson_id(const OGRFeature& feature) {
    CPLJSONDocument document;
    if (feature.GetNativeData() == nullptr ||
        !document.LoadMemory(std::string(feature.GetNativeData()))) {
        return std::nullopt;
    }
    const CPLJSONObject id = document.GetRoot().GetObj("id");
    return id.IsValid() ? std::optional(id.ToString()) : std::nullopt;
}

bool recode_to_utf8(std::vector<std::string>& texts) {
    bool recoded = false;
    for (std::string& text : texts) {
        if (CPLIsUTF8(text.c_str(), -1) == 0) {
            const std::unique_ptr<char, void (*)(void*)> utf8(
                CPLRecode(text.c_str(), "CP1252", CPL_ENC_UTF8), VSIFree);
            text = utf8.get();
            recoded = true;
        }
    }
    return recoded;
}

}  // namespace circa::gis
