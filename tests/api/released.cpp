// A use of every public name. It is compiled and never linked: if a change stops it compiling, that
// change would break a user's program.

#include <type_traits>

/// A named value of this type, as a caller would pass it.
template <class T>
std::conditional_t<std::is_reference_v<T>, T, T&&> a();

template <class T>
constexpr bool exists = !std::is_void_v<T*>;

template <class Released, class Now>
constexpr bool gives = std::is_same_v<Released, Now>;

#include "released.inc"

#include <iostream>

namespace muster {

task<void> use_call_templates(client on, stream<int> numbers) {
    const result<int> one = co_await numbers.next();
    const result<std::vector<int>> all = co_await collect(numbers);
    const result<std::vector<int>> some = co_await collect(numbers, 3);
    numbers.close();

    const auto write = [numbers](call_options) { return numbers.next(); };
    const std::function<task<std::optional<int>>(call_options)> query;
    const result<int> written = co_await reconcile<int>(on, write, query);
    const auto shows = [](int number) { return number > 0; };
    const result<int> shown = co_await eventually(on, write, shows, {.timeout = duration(1)});

    const last_known<int, int> cache(on, {.capacity = 1});
    cache.remember(1, *one);
    cache.forget(1);
    const result<known<int>> seen = co_await cache.read(1, numbers.next());
    std::cout << seen->value << seen->stale << seen->age.count() << *seen->failure;
    co_return result<void>();
}

void use_value_templates(const testing::manual_clock& clock, task<int> work) {
    const result<int> ran = clock.run(std::move(work), duration(1));

    const text_id<struct released_tag> word("word");
    std::cout << word << word.str() << word.empty() << (word < decltype(word)());
    using number = xbox::number_id<released_tag, std::uint64_t>;
    const number two = number::parse("2").value_or(number(2));
    std::cout << two << two.str() << two.empty() << two.value() << (two < number());
    std::cout << std::hash<number>()(two) << std::hash<text_id<released_tag>>()(word);

    enum class colour : std::uint8_t { unknown, red };
    const open_enum<colour> mauve(colour::unknown, "Mauve");
    std::cout << mauve << mauve.text() << (mauve == colour::red) << (mauve.value() == colour{});

    const playfab::linear_expansion<int> linear{.delta = 1, .limit = *ran, .interval = {}};
    const playfab::custom_expansion<int> custom{.steps = {linear.delta}, .interval = {}};
}

} // namespace muster
