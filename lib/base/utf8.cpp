#include "base/utf8.hpp"

#include <boost/locale/utf.hpp>

namespace muster::detail {

std::string well_formed_utf8(std::string_view bytes) {
    namespace utf = boost::locale::utf;
    std::string text;
    text.reserve(bytes.size());
    const char* const end = bytes.data() + bytes.size();
    for (const char* start = bytes.data(); start != end;) {
        const char* next = start;
        if (utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, end))) {
            text.append(start, next);
            start = next;
        } else {
            text += "\uFFFD";
            ++start;
        }
    }
    return text;
}

} // namespace muster::detail
