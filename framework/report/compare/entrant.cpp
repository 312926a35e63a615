#include "report/compare/entrant.hpp"

#include "core/text/strings.hpp"

#include <circa/basics.hpp>

namespace circa::host {

Entrant Entrant::parse(const std::string& text) {
    const std::vector<std::string> parts = split(text, ':');
    Entrant entrant{parts.empty() ? "" : parts[0]};
    for (std::size_t i = 1; i < parts.size(); ++i) {
        // A comma ends a setting too, unless it is within a list of values.
        const std::size_t before = entrant.settings.size();
        for (const std::string& part : split(parts[i], ',')) {
            if (part.find('=') != std::string::npos) {
                entrant.settings.push_back(part);
            } else if (entrant.settings.size() > before) {
                entrant.settings.back() += "," + part;
            } else {
                throw Refusal("--solver takes NAME or NAME:KEY=VALUE, but got " + in_quotes(text));
            }
        }
    }
    return entrant;
}

std::string Entrant::label() const {
    std::string text = solver;
    for (const std::string& setting : settings) {
        text += ":" + setting;
    }
    return text;
}

}  // namespace circa::host
