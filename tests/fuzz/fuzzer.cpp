/// libFuzzer's target; scripts/fuzz builds and runs it. CIRCA_FUZZ names the parser.
#include "fuzz/any_reader.hpp"

#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const char* const parser = std::getenv("CIRCA_FUZZ");  // NOLINT(concurrency-mt-unsafe)
    try {
        circa::test::read_with(parser, {data, size});
    } catch (const circa::Refusal& refusal) {
        if (refusal.what()[0] != 'f') {
            std::abort();  // A message must name its file.
        }
    }
    return 0;
}
