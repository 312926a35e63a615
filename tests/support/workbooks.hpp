/// Workbooks made from the XML of their parts.
#pragma once

#include <fmt/format.h>
#include <zip.h>

#include <map>
#include <string>
#include <vector>

namespace circa::test {

/// The bytes of a zip archive with these parts, by name.
inline std::string zip_of(const std::map<std::string, std::string>& parts) {
    zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
    zip_source_keep(memory);
    for (const auto& [name, text] : parts) {
        const zip_int64_t entry = zip_file_add(
            archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
        zip_set_file_compression(archive, entry, ZIP_CM_STORE, 0);
    }
    zip_close(archive);
    zip_stat_t whole{};
    zip_source_stat(memory, &whole);
    std::string bytes(whole.size, '\0');
    zip_source_open(memory);
    zip_source_read(memory, bytes.data(), bytes.size());
    zip_source_close(memory);
    zip_source_free(memory);
    return bytes;
}

struct XlsxParts {
    /// Each sheet's name, and the content of its <worksheet>.
    std::vector<std::pair<std::string, std::string>> sheets;
    std::string strings{};
    std::string styles{};
    std::string settings{};  ///< Further tags of the <workbook>.
};

inline std::string xlsx_of(const XlsxParts& given) {
    std::map<std::string, std::string> parts{
        {"xl/strings.xml", "<sst>" + given.strings + "</sst>"},
        {"xl/styles.xml", "<styleSheet>" + given.styles + "</styleSheet>"}};
    std::string list;
    std::string relations = R"(<Relationship Id="t" Type="a/sharedStrings" Target="strings.xml"/>)"
                            R"(<Relationship Id="s" Type="a/styles" Target="styles.xml"/>)";
    for (const auto& [name, content] : given.sheets) {
        list += fmt::format(R"(<sheet name="{0}" r:id="{0}"/>)", name);
        relations +=
            fmt::format(R"(<Relationship Id="{0}" Type="a/worksheet" Target="{0}.xml"/>)", name);
        parts["xl/" + name + ".xml"] = "<worksheet>" + content + "</worksheet>";
    }
    parts["xl/workbook.xml"] =
        fmt::format("<workbook><sheets>{}</sheets>{}</workbook>", list, given.settings);
    parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
    return zip_of(parts);
}

inline std::string ods_of(const std::string& tables) {
    return zip_of({{"content.xml", "<document>" + tables + "</document>"}});
}

}  // namespace circa::test
