#include "story.hpp"

#include <exception>
#include <iostream>

int main() {
    try {
        muster::tool::tell_story({});
        return 0;
    } catch (const std::exception& thrown) {
        std::cerr << "muster: " << thrown.what() << '\n';
        return 1;
    }
}
