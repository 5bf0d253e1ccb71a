// `shapes NAME INPUT...` parses each input and prints all that the views of its tree reach: each
// child but literals, `(` before an iteration, and the number of each alternative.
#include <cstdlib>
#include <iostream>
#include <map>
#include <string>

#include "readback/runtime/fold.hpp"
#include "readback/runtime/trivia.hpp"

namespace shapes {

namespace typed = readback::runtime::detail::typed;
using readback::runtime::Node;
using typed::Is;

template <class View, class Shape>
void show(View view, Is<Shape> shape);

template <class View, std::uint32_t From, class Inner, std::uint32_t To>
void show(View view, Is<typed::At<From, Inner, To>> /*shape*/);

template <class View, class Inner>
void show(std::optional<View> view, Is<typed::Option<Inner>> /*shape*/) {
  if (view) shapes::show(*view, Is<Inner>());
}

template <class Shape>
constexpr bool kIsList = false;
template <std::uint32_t Size, std::uint32_t Between, class Inner>
constexpr bool kIsList<typed::List<Size, Between, Inner>> = true;

/// The element of a list stands first, and its other iterations are the repeat's.
template <class View, class Shape>
void show_range(View range, Is<Shape> /*shape*/) {
  bool is_iteration = !kIsList<Shape>;
  for (const auto element : range) {
    if (std::exchange(is_iteration, true)) std::cout << "( ";
    shapes::show(element, Is<typename typed::Elements<Shape>::Element>());
  }
}

template <class View, class... Fields>
void show_fields([[maybe_unused]] View view, typed::Types<Fields...> /*fields*/) {
  (shapes::show(typed::Reader<Fields>::read(typed::slice_of(view)), Is<Fields>()), ...);
}

template <class View, std::uint32_t From, class Inner, std::uint32_t To>
void show(View view, Is<typed::At<From, Inner, To>> /*shape*/) {
  shapes::show(view, Is<Inner>());
}

template <class View, class Shape>
void show(View view, Is<Shape> shape) {
  if constexpr (typed::IsRange<Shape>) {
    show_range(view, shape);
  } else if constexpr (std::is_same_v<View, Node>) {
    if (view.name().front() != '"') std::cout << view.name() << '@' << view.span().begin << ' ';
  } else {
    if constexpr (typed::kIsRule<View>) std::cout << view.node().name() << ' ';
    if constexpr (typed::kIsChoice<View>) {
      std::cout << view.index() + 1 << ' ';
      view.visit([](auto chosen) -> void { shapes::show(chosen, Is<decltype(chosen)>()); });
    } else {
      show_fields(view, typed::FieldsOf<View>());
    }
  }
}

template <class Parser, class Root>
void run(const char* text) {
  const auto result = Parser().parse(text);
  if (!result.ok()) std::exit(1);
  shapes::show(*result.tree().root().template as<Root>(), Is<Root>());
  std::cout << '\n';
}

}  // namespace shapes

// Includes all parsers, and defines kPrograms.
#include "parsers.inc"

int main(int argc, char** argv) {
  for (int i = 2; i < argc; ++i) kPrograms.at(argv[1])(argv[i]);
}
