// Lists the places where Lua files assign to global variables.
#include <algorithm>
#include <cstddef>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lua.hpp"

using lua::Stat;

class GlobalFinder {
 public:
  std::vector<lua::Node> globals;

  void enter(Stat::Assignment assignment) {
    for (const lua::Var target : assignment.targets().vars()) {
      if (const auto variable = target.as<lua::Var::Name>()) assign(variable->name());
    }
  }
  void enter(Stat::Function function) {
    const lua::Funcname path = function.funcname();
    if (path.method()) {
      declare("self", function.funcbody().span());
    } else if (path.fields().empty()) {
      assign(path.name());
    }
  }

  void enter(lua::Block block) {
    scope_ends_.push_back(std::max(block.span().end, std::exchange(until_end_, 0)));
  }
  void leave(lua::Block) { scope_ends_.pop_back(); }
  // The condition after `until` still sees the locals of the block.
  void enter(Stat::Repeat loop) { until_end_ = loop.span().end; }

  void enter(Stat::Local local) {
    for (const auto variable : local.attnamelist().variables()) {
      declare(variable.name().text(), {local.span().end, scope_ends_.back()});
    }
  }
  void enter(Stat::LocalFunction local) {
    declare(local.name().text(), {local.span().begin, scope_ends_.back()});
  }
  void enter(Stat::NumericFor loop) { declare(loop.counter().text(), loop.body().span()); }
  void enter(Stat::GenericFor loop) {
    for (const lua::Node name : loop.variables().names()) declare(name.text(), loop.body().span());
  }
  void enter(lua::Funcbody function) {
    if (const auto parameters = function.parlist()) {
      for (const lua::Node token : parameters->node().tokens()) {
        declare(token.text(), function.span());
      }
    }
  }

 private:
  using Scope = readback::runtime::Span;

  void declare(std::string_view name, Scope scope) { locals_[name].push_back(scope); }

  void assign(lua::Node name) {
    const std::size_t at = name.span().begin;
    const auto reaches_it = [&](Scope scope) { return scope.begin <= at && at < scope.end; };
    if (std::ranges::none_of(locals_[name.text()], reaches_it)) globals.push_back(name);
  }

  std::map<std::string_view, std::vector<Scope>> locals_;
  std::vector<std::size_t> scope_ends_;
  std::size_t until_end_ = 0;
};

int main(int argc, char** argv) {
  lua::Parser parser;
  int status = 0;
  for (const std::string& path : std::vector<std::string>(argv + 1, argv + argc)) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) {
      std::cerr << path << ": cannot be read\n";
      return 2;
    }
    const std::string text = (std::ostringstream() << file.rdbuf()).str();

    const lua::Result result = parser.parse(text);
    for (const lua::Error& error : result.errors()) {
      std::cerr << path << ':' << error.line << ':' << error.column << ": " << error.message
                << '\n';
      status = 1;
    }
    if (result.tree().empty()) continue;
    GlobalFinder finder;
    lua::walk(lua::root(result), finder);
    for (const lua::Node name : finder.globals) {
      std::cout << path << ':' << name.line() << ':' << name.column() << ": ";
      std::cout << name.text() << '\n';
    }
  }
  return status;
}
